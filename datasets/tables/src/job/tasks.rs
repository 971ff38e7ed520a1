//! Pairs each input file with its output, and refuses outputs that would destroy something.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use isomac::{Advice, ErrorCode, OptionName, Result, advice};
use isomac_files::{io_error, refuse_overwrite};

use super::settings::Job;
use crate::discover::table_paths;
use crate::format::{self, FileKind, Format, split_name};
use crate::{InputOptions, read};

pub struct Task {
    pub input: PathBuf,
    pub output: Option<PathBuf>,
}

impl Job {
    pub(super) fn tasks(&self, options: &InputOptions, warnings: &mut Vec<Advice>) -> Result<Vec<Task>> {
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
            ErrorCode::InvalidArgument.advise(advice!(
                "several inputs need a folder for output (",
                OptionName::new("output").flag("-o").set_to("\"FOLDER\""),
                "), and a folder for output needs files for input",
            ))
        })?;
        let inputs = table_paths(&self.inputs, options, warnings)?;
        fs::create_dir_all(folder).map_err(io_error("create", folder))?;
        let task =
            |input: PathBuf| Ok(Task { output: Some(folder.join(self.name_in_folder(&input, options)?)), input });
        inputs.into_iter().map(task).collect()
    }

    fn name_in_folder(&self, input: &Path, options: &InputOptions) -> Result<PathBuf> {
        let (stem, extension) = split_name(input);
        let is_fixed =
            options.fixed_width.is_some() && matches!(read::format_of(input, options)?.kind, FileKind::Delimited(_));
        let implied = if is_fixed { Some("csv") } else { extension.eq_ignore_ascii_case("xlsm").then_some("xlsx") };
        Ok(match self.extension()?.or(implied).or(options.format.as_deref()) {
            Some(extension) => format!("{stem}.{extension}").into(),
            None => input.file_name().unwrap_or_default().into(),
        })
    }

    /// The format that was asked for by its extension.
    pub(super) fn asked_format(&self) -> Result<Option<Format>> {
        Ok(self.extension()?.and_then(Format::named))
    }

    fn extension(&self) -> Result<Option<&str>> {
        match self.output_format.as_deref().map(|extension| extension.trim_start_matches('.')) {
            Some(extension) if Format::named(extension).is_none() => Err(format::unsupported(extension)),
            extension => Ok(extension),
        }
    }

    pub(super) fn refuse_collisions(&self, tasks: &[Task]) -> Result<()> {
        let mut taken = HashSet::new();
        for output in tasks.iter().filter_map(|task| task.output.as_ref()).chain(&self.report).chain(&self.crosswalk) {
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
