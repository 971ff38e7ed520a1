//! Opens a file with the reader of its format.

use std::path::Path;

use isomac::Result;

use crate::cells::OpenTable;
use crate::format::{self, FileKind, Format};
use crate::input::Input;
use crate::{InputOptions, csv, fixed_width, jsonl};

/// The format that the options name, or else that of the file's extension.
pub fn format_of(path: &Path, options: &InputOptions) -> Result<Format> {
    match options.format.as_deref().map(|extension| extension.trim_start_matches('.')) {
        Some(extension) => Format::named(extension).ok_or_else(|| format::unsupported(extension)),
        None => Format::of(path),
    }
}

/// The file's table, or its sheets' tables.
pub fn tables<'a>(input: &'a Input<'a>) -> Result<Vec<OpenTable<'a>>> {
    match format_of(input.path, input.options)?.kind {
        FileKind::Delimited(promised) => match &input.options.fixed_width {
            Some(columns) => Ok(vec![fixed_width::open(input, columns)?]),
            None => Ok(vec![csv::open(input, promised)?]),
        },
        FileKind::JsonLines => Ok(vec![jsonl::open(input)?]),
        #[cfg(feature = "formats")]
        FileKind::Parquet => Ok(vec![crate::parquet::open(input)?]),
        #[cfg(feature = "formats")]
        FileKind::Xlsx => crate::xlsx::open(input),
        #[cfg(not(feature = "formats"))]
        FileKind::Parquet | FileKind::Xlsx => Err(format::not_built()),
    }
}
