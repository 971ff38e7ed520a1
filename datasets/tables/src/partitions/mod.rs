//! A folder of parts that is one table, as Spark, Hive, PyArrow and DuckDB write it.
//!
//! Each folder named `key=value` gives the rows below it a column. That value can be someone's ID, so it
//! appears in no output's path and in no message.

mod delimited;
mod find;
mod paths;

use std::path::PathBuf;

pub use delimited::open as open_delimited;
pub use find::{format_of, holds_only_parts, is_partitioned, unreadable_kind};
use isomac::Error;
pub use paths::{dataset_name, is_partition, shown};

use crate::format::Format;

pub struct Dataset {
    pub format: Format,
    pub keys: Vec<Key>,
    /// In order of path.
    pub parts: Vec<Part>,
    /// How many files and folders are neither parts nor a writer's own notes.
    pub strays: usize,
}

pub struct Key {
    pub name: String,
    /// Whether all its values are integers, spelled as such.
    pub is_integer: bool,
}

pub struct Part {
    pub path: PathBuf,
    /// From 1.
    number: usize,
    /// The index of each key on its path, with the value unless that is null.
    values: Vec<(usize, Option<String>)>,
}

impl Part {
    pub fn value(&self, key: usize) -> Option<&str> {
        self.values.iter().rfind(|(own, _)| *own == key)?.1.as_deref()
    }

    pub fn name(&self) -> String {
        format!("part {} in order of path ({})", self.number, shown(&self.path))
    }

    pub fn locate(&self, error: Error) -> Error {
        if error.code() == isomac::ErrorCode::Interrupted { error } else { error.at(self.name()) }
    }
}
