//! dicom-pseudon's job, and reading its two CSV files.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use isomac::Result;
use isomac_dicom::{AllowList, AllowListJob, Folders, Links, Row};
use isomac_files::refuse_overwrite;
use serde::Deserialize;

use super::{Summary, load_key};
use crate::{Context, KeyRef, Progress};

/// Where dicom-pseudon has it.
const ALLOWLIST_QUARANTINE: &str = "quarantine";

/// The request of [`allowlist`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Allowlist {
    /// The folder to read, or one file.
    pub input: PathBuf,
    /// The folder to write.
    pub output: PathBuf,
    /// The CSV file of invitation numbers and serial numbers.
    pub links: PathBuf,
    /// The CSV file of tags that may stay.
    pub allowed: PathBuf,
    /// With a key, UIDs are keyed instead of emptied or dropped.
    pub key: Option<KeyRef>,
    /// One character; detected if unset.
    pub links_delimiter: Option<String>,
    /// Whether the links have a header.
    #[serde(default)]
    pub links_skip_first_line: bool,
    /// Whether the allow-list has a header.
    #[serde(default)]
    pub allowed_skip_first_line: bool,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
    /// `quarantine` in the working directory if unset.
    pub quarantine: Option<PathBuf>,
    /// `OUTPUT-report.csv` if unset.
    pub report: Option<PathBuf>,
    /// All cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Pseudonymizes a folder as dicom-pseudon does.
pub fn allowlist(request: Allowlist, context: &Context<'_>) -> Result<Summary> {
    let Allowlist { input, output, quarantine, report, threads, .. } = request;
    if let Some(report) = &report {
        refuse_overwrite(&request.links, report)?;
        refuse_overwrite(&request.allowed, report)?;
    }
    let delimiter = request.links_delimiter.as_deref();
    let links = Links::from_rows(rows(&request.links, delimiter, request.links_skip_first_line)?)
        .map_err(|error| error.at(request.links.display()))?;
    let allowed = read_allow_list(&request.allowed, request.allowed_skip_first_line)?;
    let loaded = request.key.map(|key| load_key(&key, report.as_deref(), context)).transpose()?;
    let (key, notes) = loaded.map(|loaded| (loaded.key, loaded.notes)).unzip();
    let job = AllowListJob::new(allowed, links, key.as_ref(), request.modalities.as_deref())?;
    let quarantine = quarantine.or_else(|| Some(ALLOWLIST_QUARANTINE.into()));
    let folders = Folders { input, output, quarantine, report, threads };
    let mut summary = job.folder(&folders, context.progress.unwrap_or(&Progress::default()))?;
    summary.warnings.extend(notes.unwrap_or_default());
    Ok(summary)
}

pub(super) fn read_allow_list(path: &Path, skip_first_line: bool) -> Result<AllowList> {
    AllowList::from_rows(rows(path, None, skip_first_line)?).map_err(|error| error.at(path.display()))
}

fn rows(path: &Path, delimiter: Option<&str>, skip_first_line: bool) -> Result<Vec<Row>> {
    let rows = isomac_tables::read_rows(path, delimiter)?;
    Ok(rows.into_iter().skip(skip_first_line.into()).map(|row| (row.line, row.cells)).collect())
}
