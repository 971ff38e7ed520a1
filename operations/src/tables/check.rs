//! The proof of a delivery.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::Result;
use isomac_tables::{Check, CheckOptions, CheckReport, InputOptions};
use serde::Deserialize;

use super::RulesRequest;
use crate::{Context, Progress};

/// Searches every row of a delivery for the originals, and tests its joins and the size of its groups.
#[derive(Clone, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TableCheck {
    /// The job's inputs: files, or folders of files.
    pub inputs: Vec<PathBuf>,
    /// The job's output: a file, or a folder, all of which is searched.
    pub output: PathBuf,
    /// The job's rules and keys.
    pub rules: RulesRequest,
    /// How to read the inputs, over what the rules say.
    #[serde(default)]
    pub input: InputOptions,
    /// The columns whose values, taken together, put people into groups.
    #[serde(default)]
    pub groups: Vec<String>,
    /// The smallest group that is no finding; 5 if unset.
    pub min_group: Option<u64>,
    /// The column that says whose row it is, where neither a shift nor its name tells.
    pub person: Option<String>,
    /// Where to write the report: as a page if the name ends in `.html`, and otherwise as JSON.
    pub report: Option<PathBuf>,
    /// How many threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Checks a delivery of files. A finding is no error.
pub fn check(request: TableCheck, context: &Context<'_>) -> Result<CheckReport> {
    let TableCheck { inputs, output, rules, input, groups, min_group, person, report, threads } = request;
    let (loaded, mut check) = (rules.load(Some(NonZeroUsize::MIN), context)?, Check::default());
    (check.inputs, check.output, check.input_options) = (inputs, output, input);
    (check.report, check.protected) = (report, loaded.files);
    check.options = CheckOptions { groups, min_group, person, threads };
    let mut report = check.run(&loaded.rules, context.progress.unwrap_or(&Progress::default()))?;
    report.warnings.extend(loaded.notes);
    Ok(report)
}
