//! Finds the tables among the paths that a user gave.

use std::fs;
use std::path::{Path, PathBuf};

use isomac::{Advice, Error, ErrorCode, Result, advice};

use crate::InputOptions;
use crate::format::{Format, split_name, way_to_read};
pub use crate::partitions::shown;
use crate::partitions::{self, dataset_name, holds_only_parts, is_partition, is_partitioned};

/// Each input that is a file, and the tables in each that is a folder. A folder among the results is a dataset,
/// whose parts are one table. What is left out is warned of.
pub fn table_paths(inputs: &[PathBuf], options: &InputOptions, warnings: &mut Vec<Advice>) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for input in inputs {
        if input.is_dir() { paths.extend(tables_in(input, options, warnings)?) } else { paths.push(input.clone()) }
    }
    if paths.is_empty() {
        let refusal =
            warnings.iter().take(1).fold(advice!("there is no table among the inputs"), |refusal, left_out| {
                advice!(refusal, ": ", left_out.clone())
            });
        return Err(ErrorCode::InvalidArgument.advise(refusal));
    }
    Ok(paths)
}

/// The name by which rules know the table of a file or a dataset.
pub fn file_name(path: &Path) -> String {
    if path.file_name().is_none_or(is_partition) && path.is_dir() {
        return dataset_name(path);
    }
    path.file_name().filter(|&name| name != "-").unwrap_or_default().to_string_lossy().into_owned()
}

/// The tables and datasets directly in `folder`, in order of name, and then the folder itself if it has partitions.
fn tables_in(folder: &Path, options: &InputOptions, warnings: &mut Vec<Advice>) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|error| Error::from(error).at(format_args!("cannot read {}", shown(folder))))?;
    paths.sort();
    let has_partitions = is_partitioned(folder, options)?;
    let mut tables = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_partition = is_partition(name.as_ref().as_ref()) && path.is_dir();
        // Excel keeps a `~$` file beside a workbook that is open.
        if name.starts_with(['.', '~']) || (has_partitions && (is_partition || is_note(&path))) {
            continue;
        }
        match why_not_a_table(&path, is_partition, options) {
            None => tables.push(path),
            Some(way_out) => warnings.push(advice!(shown(&path), " is not a table, and was left out", way_out)),
        }
    }
    // With their values left out, many partitions read the same.
    warnings.dedup_by_key(|warning| warning.spelled(isomac::Spelling::Command));
    if let Some(kind) = partitions::unreadable_kind(folder).filter(|_| !has_partitions) {
        warnings.push(advice!(shown(folder), ": ", kind));
    }
    tables.extend(has_partitions.then(|| folder.to_owned()));
    Ok(tables)
}

/// Whether this is what a dataset's writer leaves beside the partitions, such as `_SUCCESS`.
fn is_note(path: &Path) -> bool {
    file_name(path).starts_with('_') && Format::named(&split_name(path).1).is_none()
}

/// What continues the warning that `path` was left out, if it must be.
fn why_not_a_table(path: &Path, is_partition: bool, options: &InputOptions) -> Option<Advice> {
    let extension = split_name(path).1;
    if !path.is_dir() {
        let is_table = path.is_file() && (options.format.is_some() || Format::named(&extension).is_some());
        return (!is_table).then(|| way_to_read(&extension).unwrap_or_default());
    }
    if let Some(kind) = partitions::unreadable_kind(path) {
        return Some(advice!("; ", kind));
    }
    match is_partitioned(path, options) {
        Err(error) => Some(advice!("; ", error)),
        Ok(true) => None,
        Ok(false) if !is_partition && holds_only_parts(path, options) => None,
        Ok(false) => Some("; to read the files in it, name it as an input".into()),
    }
}
