//! Opens a file as tables.

use std::fs::File;
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use isomac::{Error, ErrorCode, Result};
use isomac_files::Progress;
use serde::{Deserialize, Serialize};

use crate::cells::Table;
use crate::format::{Format, Kind};
use crate::names::Wanted;
use crate::{csv, fixed_width, jsonl};

/// How to read files. What is unset is detected or has a default.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct InputOptions {
    /// The character encoding, such as `utf-8` or `windows-1252`.
    pub encoding: Option<String>,
    /// One character, or `tab`.
    pub delimiter: Option<String>,
    /// Whether the table has a header row. It has, unless it is fixed-width.
    pub header: Option<bool>,
    /// How many lines or rows come before the header.
    pub skip_rows: Option<usize>,
    /// Whether any row may have empty fields past the header's last.
    pub trailing_separators: Option<bool>,
    /// The sheets of a workbook to take; all if unset.
    pub sheets: Option<Vec<String>>,
    /// The columns of a fixed-width file, as `NAME:WIDTH,NAME:WIDTH`.
    pub fixed_width: Option<String>,
    /// The longest record in bytes; 16 MiB if unset.
    pub max_record_bytes: Option<usize>,
    /// How many times its own size a gzip file may unpack to, past the first 64 MiB; 200 if unset.
    pub max_expansion: Option<u64>,
}

impl InputOptions {
    /// These options, with `fallback`'s where they are unset.
    #[must_use]
    pub fn or(self, fallback: Self) -> Self {
        Self {
            encoding: self.encoding.or(fallback.encoding),
            delimiter: self.delimiter.or(fallback.delimiter),
            header: self.header.or(fallback.header),
            skip_rows: self.skip_rows.or(fallback.skip_rows),
            trailing_separators: self.trailing_separators.or(fallback.trailing_separators),
            sheets: self.sheets.or(fallback.sheets),
            fixed_width: self.fixed_width.or(fallback.fixed_width),
            max_record_bytes: self.max_record_bytes.or(fallback.max_record_bytes),
            max_expansion: self.max_expansion.or(fallback.max_expansion),
        }
    }

    pub(crate) fn record_limit(&self) -> Result<usize> {
        match self.max_record_bytes.unwrap_or(16 << 20) {
            // Offsets into a chunk are 32 bits.
            limit @ 1..=0x4000_0000 => Ok(limit),
            _ => Err(ErrorCode::InvalidArgument.error("the limit on a record must be between 1 byte and 1 GiB")),
        }
    }
}

/// Text that stays in a core's cache with all that is made of it.
pub const CHUNK_BYTES: usize = 128 << 10;

/// One file to read, and how.
pub struct Input<'a> {
    /// `-` is standard input.
    pub path: &'a Path,
    pub options: &'a InputOptions,
    pub wanted: &'a Wanted,
    pub progress: &'a Progress,
    pub threads: NonZeroUsize,
    pub chunk_bytes: usize,
    /// Read and write CSV as HMACHasher does.
    pub like_python: bool,
    pub notes: Mutex<Vec<String>>,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path, options: &'a InputOptions, wanted: &'a Wanted, progress: &'a Progress) -> Self {
        let (threads, notes) = (NonZeroUsize::MIN, Mutex::default());
        Self { path, options, wanted, progress, threads, chunk_bytes: CHUNK_BYTES, like_python: false, notes }
    }

    pub fn tables(&self) -> Result<Vec<Table<'_>>> {
        match Format::of(self.path)?.kind {
            Kind::Delimited(promised) => match &self.options.fixed_width {
                Some(columns) => Ok(vec![fixed_width::open(self, columns)?]),
                None => Ok(vec![csv::open(self, promised)?]),
            },
            Kind::JsonLines => Ok(vec![jsonl::open(self)?]),
            #[cfg(feature = "formats")]
            Kind::Parquet => crate::engine::pipeline::guarded(|| Ok(vec![crate::parquet::open(self)?])),
            #[cfg(feature = "formats")]
            Kind::Xlsx => crate::engine::pipeline::guarded(|| crate::xlsx::open(self)),
            #[cfg(not(feature = "formats"))]
            Kind::Parquet | Kind::Xlsx => Err(crate::format::not_built()),
        }
    }

    pub fn file(&self) -> Result<File> {
        File::open(self.path).map_err(unreadable)
    }

    /// Tells the user of something that was assumed or left out, once.
    pub fn note(&self, note: String) {
        let mut notes = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut self.notes.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == "-"
    }

    pub fn name(&self) -> String {
        if self.is_standard_input() { "standard input".to_owned() } else { self.path.display().to_string() }
    }
}

pub fn unreadable(error: io::Error) -> Error {
    Error::from(error).at("cannot be read")
}
