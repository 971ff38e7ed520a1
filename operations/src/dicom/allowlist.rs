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

/// Keeps only listed attributes and links by accession number, as dicom-pseudon does.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Allowlist"))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AllowlistRequest {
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
    /// The links' delimiter, one character; detected if unset.
    pub links_delimiter: Option<String>,
    /// Whether the links have a header.
    #[serde(default)]
    pub links_skip_first_line: bool,
    /// Whether the allow-list has a header.
    #[serde(default)]
    pub allowed_skip_first_line: bool,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
    /// Where files that are held back are copied; `quarantine` in the working directory if unset.
    pub quarantine: Option<PathBuf>,
    /// The CSV file that accounts for every input; `OUTPUT-report.csv` if unset.
    pub report: Option<PathBuf>,
    /// The most threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
    /// The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier
    /// in. Their files are written although they are likely to show text.
    #[serde(default)]
    pub release: Vec<String>,
}

impl AllowlistRequest {
    /// Runs the job.
    pub fn run(self, context: &Context<'_>) -> Result<Summary> {
        let Self { input, output, quarantine, report, threads, .. } = self;
        if let Some(report) = &report {
            refuse_overwrite(&self.links, report)?;
            refuse_overwrite(&self.allowed, report)?;
        }
        let delimiter = self.links_delimiter.as_deref();
        let links = Links::from_rows(rows(&self.links, delimiter, self.links_skip_first_line)?)
            .map_err(|error| error.at(self.links.display()))?;
        let allowed = read_allow_list(&self.allowed, self.allowed_skip_first_line)?;
        let loaded = self.key.map(|key| load_key(&key, report.as_deref(), context)).transpose()?;
        let (key, notes) = loaded.map(|loaded| (loaded.key, loaded.notes)).unzip();
        let job =
            AllowListJob::new(allowed, links, key.as_ref(), self.modalities.as_deref())?.releasing(&self.release)?;
        let quarantine = quarantine.or_else(|| Some(ALLOWLIST_QUARANTINE.into()));
        let folders = Folders { input, output, quarantine, report, threads };
        let mut summary = job.folder(&folders, context.progress.unwrap_or(&Progress::default()))?;
        summary.warnings.extend(notes.unwrap_or_default());
        Ok(summary)
    }
}

pub(super) fn read_allow_list(path: &Path, skip_first_line: bool) -> Result<AllowList> {
    AllowList::from_rows(rows(path, None, skip_first_line)?).map_err(|error| error.at(path.display()))
}

fn rows(path: &Path, delimiter: Option<&str>, skip_first_line: bool) -> Result<Vec<Row>> {
    let rows = isomac_tables::read_rows(path, delimiter)?;
    Ok(rows.into_iter().skip(skip_first_line.into()).map(|row| (row.line, row.cells)).collect())
}
