//! CSV, TSV and their like.
//!
//! The `csv` crate forgives an unclosed quote and forgets how a field was quoted. We must refuse the
//! one and keep the other, so the splitting is our own.

mod cells;
mod detect;
mod marks;
mod read;
mod rows;
mod second_header;
mod split;
mod write;

pub use cells::{CsvCells, Oddities};
pub use read::open;
pub use rows::{Row, read_rows};
pub use write::CsvWriter;

/// How a file is written, which its output keeps.
#[derive(Clone)]
pub struct Dialect {
    pub delimiter: u8,
    pub line_ending: &'static str,
    pub bom: bool,
    /// Whether Excel's `sep=` line comes first.
    pub sep_line: bool,
    /// The header's fields with their quotes.
    pub raw_header: Vec<String>,
    /// Write as Python's `csv` module does after reading in text mode: minimal quotes, LF inside fields.
    pub like_python: bool,
}

impl Dialect {
    pub fn plain(delimiter: u8) -> Self {
        Self { delimiter, line_ending: "\n", bom: false, sep_line: false, raw_header: Vec::new(), like_python: false }
    }
}
