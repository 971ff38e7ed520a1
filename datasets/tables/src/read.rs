//! Opens a file with the reader of its format.

use std::path::Path;

use isomac::{ErrorCode, Result, advice};

use crate::cells::OpenTable;
use crate::format::{self, FileKind, Format, split_name, way_to_read};
use crate::input::Input;
use crate::input::options::FORMAT;
use crate::{InputOptions, csv, fixed_width, jsonl, partitions};

/// The format that the options name, or else that of the file's extension or the dataset's parts.
pub fn format_of(path: &Path, options: &InputOptions) -> Result<Format> {
    match options.format.as_deref().map(|extension| extension.trim_start_matches('.')) {
        Some(extension) => Format::named(extension).ok_or_else(|| format::unsupported(extension)),
        None if path.is_dir() => {
            partitions::format_of(path, options).map_err(|error| error.at(partitions::shown(path)))
        }
        None => Format::of(path).map_err(|error| {
            let misnamed = || advice!("; if the file is one of those, say which with ", FORMAT);
            error.code().advise(advice!(error, way_to_read(&split_name(path).1).unwrap_or_else(misnamed)))
        }),
    }
}

/// The table of the file or the dataset, or the tables of a workbook's sheets.
pub fn tables<'a>(input: &'a Input<'a>) -> Result<Vec<OpenTable<'a>>> {
    if input.path.is_dir() {
        return Ok(vec![dataset(input)?]);
    }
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

fn dataset<'a>(input: &'a Input<'a>) -> Result<OpenTable<'a>> {
    let dataset = input.dataset()?;
    input
        .progress
        .expect(dataset.parts.iter().filter_map(|part| part.path.metadata().ok()).map(|file| file.len()).sum());
    let mut table = match dataset.format.kind {
        FileKind::Delimited(promised) if input.options.fixed_width.is_none() => {
            partitions::open_delimited(input, dataset, promised)?
        }
        #[cfg(feature = "formats")]
        FileKind::Parquet => crate::parquet::open_dataset(input, dataset)?,
        #[cfg(not(feature = "formats"))]
        FileKind::Parquet => return Err(format::not_built()),
        _ => {
            let cause = "only Parquet and delimited parts are read as one table; name the parts as inputs of their own";
            return Err(ErrorCode::InvalidArgument.error(cause));
        }
    };
    input.note(format!("parts that were read as one table: {}", dataset.parts.len()));
    if dataset.strays > 0 {
        let strays =
            format!("files and folders among the parts that are no parts, and were left out: {}", dataset.strays);
        table.layout.warnings.push(strays.into());
    }
    Ok(table)
}
