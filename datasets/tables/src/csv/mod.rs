//! CSV, TSV and their like.
//!
//! The `csv` crate forgives an unclosed quote and forgets how a field was quoted. We must refuse the
//! one and keep the other, so the splitting is our own.

mod cells;
mod detect;
mod marks;
mod read;
mod rows;
mod split;
mod write;

pub use read::{open, open_file};
pub use rows::{Row, read_rows};
pub use write::CsvWriter;
