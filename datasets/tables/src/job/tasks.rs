//! Pairs each input file with its output, and refuses outputs that would destroy something.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use isomac::{ErrorCode, Result};
use isomac_files::{io_error, refuse_overwrite};

use super::Job;
use crate::format::{Format, Kind, split_name};

pub struct Task {
    pub input: PathBuf,
    pub output: Option<PathBuf>,
}

impl Job {
    pub(super) fn tasks(&self, warnings: &mut Vec<String>) -> Result<Vec<Task>> {
        let output = self.output.as_deref().filter(|&output| output != "-");
        let names_folder = |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        if let [input] = &self.inputs[..]
            && !input.is_dir()
            && !output.is_some_and(names_folder)
        {
            return Ok(vec![Task { input: input.clone(), output: output.map(Path::to_owned) }]);
        }
        let looks_like_file =
            |path: &Path| !path.is_dir() && (path.exists() || Format::named(&split_name(path).1).is_some());
        let folder = output.filter(|folder| !looks_like_file(folder) && self.inputs.iter().all(|input| input != "-"));
        let folder = folder.ok_or_else(|| {
            ErrorCode::InvalidArgument.error(
                "several inputs need a folder for output (-o FOLDER), and a folder for output needs files for input",
            )
        })?;
        let mut inputs = Vec::new();
        for input in &self.inputs {
            if input.is_dir() { inputs.extend(tables_in(input, warnings)?) } else { inputs.push(input.clone()) }
        }
        if inputs.is_empty() {
            return Err(ErrorCode::InvalidArgument.error("there is no table among the inputs"));
        }
        fs::create_dir_all(folder).map_err(io_error("create", folder))?;
        let task = |input: PathBuf| Ok(Task { output: Some(folder.join(self.name_in_folder(&input)?)), input });
        inputs.into_iter().map(task).collect()
    }

    fn name_in_folder(&self, input: &Path) -> Result<PathBuf> {
        let (stem, extension) = split_name(input);
        let is_fixed =
            self.input_options.fixed_width.is_some() && matches!(Format::of(input)?.kind, Kind::Delimited(_));
        let implied = if is_fixed { Some("csv") } else { extension.eq_ignore_ascii_case("xlsm").then_some("xlsx") };
        Ok(match self.extension()?.or(implied) {
            Some(extension) => format!("{stem}.{extension}").into(),
            None => input.file_name().unwrap_or_default().into(),
        })
    }

    pub(super) fn refuse_collisions(&self, tasks: &[Task]) -> Result<()> {
        let mut taken = HashSet::new();
        for output in tasks.iter().filter_map(|task| task.output.as_ref()).chain(&self.report) {
            // In lower case, because many file systems ignore it.
            if !taken.insert(std::path::absolute(output)?.to_string_lossy().to_lowercase()) {
                return Err(
                    ErrorCode::UnsafeOutput.error(format!("two outputs would be written to {}", output.display()))
                );
            }
            let inputs =
                tasks.iter().map(|task| task.input.as_path()).chain(self.protected.iter().map(PathBuf::as_path));
            inputs.filter(|_| output.exists()).try_for_each(|input| refuse_overwrite(input, output))?;
        }
        tasks.iter().try_for_each(|task| isomac_files::refuse_redirected_overwrite(&task.input, task.output.as_deref()))
    }
}

/// The files directly in `folder` whose extensions are those of tables, in order of name.
fn tables_in(folder: &Path, warnings: &mut Vec<String>) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(io_error("read", folder))?;
    // Excel keeps a `~$` file beside a workbook that is open.
    paths.retain(|path| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with(['.', '~'])));
    paths.sort();
    let (tables, others): (Vec<_>, Vec<_>) =
        paths.into_iter().partition(|path| path.is_file() && Format::named(&split_name(path).1).is_some());
    warnings.extend(others.iter().map(|path| format!("{} is not a table, and was left out", path.display())));
    Ok(tables)
}
