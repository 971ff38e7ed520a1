//! Runs rules over files.

mod tasks;

use std::collections::HashSet;
use std::fs;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{Error, ErrorCode, Result};
use isomac_files::{AtomicFile, Progress};
use tasks::Task;

use crate::cells::Table;
use crate::engine::{Plan, Tally};
use crate::format::{self, Format, Kind};
use crate::input::{CHUNK_BYTES, Input};
use crate::output::Output;
use crate::{CompiledRules, InputOptions, Report, TableReport};

/// A chunk of text becomes one row group, and readers of Parquet want those large.
const PARQUET_CHUNK_BYTES: usize = 2 << 20;

/// Files to pseudonymize, and where the results go.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// Files, folders of files, or `-` for standard input.
    pub inputs: Vec<PathBuf>,
    /// A file; a folder where there are several inputs; or standard output if unset or `-`.
    pub output: Option<PathBuf>,
    /// The extension, such as `parquet`, that sets the format in a folder or on standard output.
    pub output_format: Option<String>,
    /// Where to write the report as JSON.
    pub report: Option<PathBuf>,
    /// How to read the inputs.
    pub input_options: InputOptions,
    /// Keep a spreadsheet from reading CSV text as a formula or a number.
    pub spreadsheet_safe: bool,
    /// How many threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
    /// Other files that the job reads, such as keys and rules, which no output may replace.
    pub protected: Vec<PathBuf>,
}

impl Job {
    /// Writes each output whole or not at all, and stops at the first input that fails.
    pub fn run(&self, rules: &CompiledRules, progress: &Progress) -> Result<Report> {
        self.run_as(rules, progress, false)
    }

    pub(crate) fn run_as(&self, rules: &CompiledRules, progress: &Progress, like_python: bool) -> Result<Report> {
        let mut report = Report::new(rules, Vec::new());
        let tasks = self.tasks(&mut report.warnings)?;
        self.refuse_collisions(&tasks)?;
        let report_file = self.report.as_deref().map(AtomicFile::create).transpose()?;
        progress.expect(tasks.iter().filter_map(|task| fs::metadata(&task.input).ok()).map(|file| file.len()).sum());
        let (wanted, mut matched) = (rules.wanted(), HashSet::new());
        for task in &tasks {
            let mut input = Input::new(&task.input, &self.input_options, &wanted, progress);
            let output = self.output(task)?;
            let chunk_bytes = if output.format.kind == Kind::Parquet { PARQUET_CHUNK_BYTES } else { CHUNK_BYTES };
            (input.threads, input.chunk_bytes, input.like_python) = (output.threads, chunk_bytes, like_python);
            let reports = run_one(rules, &input, &output, tasks.len() > 1, &mut matched);
            report.tables.extend(reports.map_err(|error| error.at(input.name()))?);
        }
        let unused = rules.columns.iter().filter(|rule| !rule.optional && !matched.contains(&rule.name));
        report.warnings.extend(unused.map(|rule| format!("no table has the column {:?}", rule.name)));
        if let Some(mut file) = report_file {
            let json =
                serde_json::to_string_pretty(&report).map_err(|error| ErrorCode::Internal.error(error.to_string()))?;
            writeln!(file, "{json}").map_err(|error| Error::from(error).at("cannot write the report"))?;
            file.commit()?;
        }
        Ok(report)
    }

    fn output<'a>(&self, task: &'a Task) -> Result<Output<'a>> {
        let input = Format::of(&task.input)?;
        let format = match (&task.output, self.extension()?) {
            (Some(path), asked) => match (Format::of(path)?, asked.and_then(Format::named)) {
                (Format { kind: Kind::Delimited(None), .. }, Some(asked)) => asked,
                (named, Some(asked)) if named != asked => {
                    return Err(
                        ErrorCode::InvalidArgument.error("--output-format disagrees with the output's extension")
                    );
                }
                (named, _) => named,
            },
            (None, Some(asked)) => Format::named(asked).unwrap_or(input),
            (None, None) if input.kind == Kind::JsonLines => Format { gzip: false, ..input },
            (None, None) => Format { kind: Kind::Delimited(None), gzip: false },
        };
        // An input whose extension promises nothing is most often a .csv by another name.
        let same_format = input.kind == format.kind
            || (input.kind, format.kind) == (Kind::Delimited(None), Kind::Delimited(Some(b',')));
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN);
        let threads = threads.min(NonZeroUsize::new(256).unwrap_or(threads));
        Ok(Output {
            path: task.output.as_deref(),
            format,
            same_format,
            spreadsheet_safe: self.spreadsheet_safe,
            threads,
        })
    }

    fn extension(&self) -> Result<Option<&str>> {
        match self.output_format.as_deref().map(|extension| extension.trim_start_matches('.')) {
            Some(extension) if Format::named(extension).is_none() => Err(format::unsupported(extension)),
            extension => Ok(extension),
        }
    }
}

fn run_one(
    rules: &CompiledRules,
    input: &Input<'_>,
    output: &Output<'_>,
    one_of_many: bool,
    matched: &mut HashSet<String>,
) -> Result<Vec<TableReport>> {
    let tables = input.tables()?;
    let several_sheets = tables.len() > 1;
    let plan = |table: &Table<'_>| {
        Plan::new(rules, &table.layout, one_of_many || several_sheets).map_err(|error| match &table.layout.sheet {
            Some(sheet) if several_sheets => error.at(format_args!("sheet {sheet:?} (--sheet chooses sheets)")),
            _ => error,
        })
    };
    let plans = tables.iter().map(plan).collect::<Result<Vec<_>>>()?;
    matched.extend(plans.iter().flat_map(|plan| plan.matched.iter().cloned()));
    let tallies = output.write(tables, &plans)?;
    let report = |(tally, plan): (Tally, &Plan)| {
        let counted = tally.report(plan);
        TableReport {
            input: (!input.is_standard_input()).then(|| input.name()),
            output: output.path.map(|path| path.display().to_string()),
            notes: [input.take_notes(), counted.notes].concat(),
            ..counted
        }
    };
    Ok(tallies.into_iter().zip(&plans).map(report).collect())
}
