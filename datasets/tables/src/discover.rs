//! Finds the tables among the paths that a user gave.

use std::fs;
use std::path::{Path, PathBuf};

use isomac::{Advice, ErrorCode, Result, advice};
use isomac_files::io_error;

use crate::InputOptions;
use crate::format::{Format, split_name, way_to_read};

/// Each input that is a file, and the tables in each that is a folder. What is left out is warned of.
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

/// The name by which rules know a file's table.
pub fn file_name(path: &Path) -> String {
    path.file_name().filter(|&name| name != "-").unwrap_or_default().to_string_lossy().into_owned()
}

/// The files directly in `folder` whose extensions are those of tables, in order of name.
fn tables_in(folder: &Path, options: &InputOptions, warnings: &mut Vec<Advice>) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(io_error("read", folder))?;
    // Excel keeps a `~$` file beside a workbook that is open.
    paths.retain(|path| !file_name(path).starts_with(['.', '~']));
    paths.sort();
    let is_table = |path: &PathBuf| options.format.is_some() || Format::named(&split_name(path).1).is_some();
    let (tables, others): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| path.is_file() && is_table(path));
    warnings.extend(others.iter().map(|path| {
        let way_out = way_to_read(&split_name(path).1).unwrap_or_default();
        advice!(format!("{} is not a table, and was left out", path.display()), way_out)
    }));
    Ok(tables)
}
