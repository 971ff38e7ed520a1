//! DICOM jobs.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use isomac::{ErrorCode, Key, Result};
use isomac_dicom::{AllowList, AllowListJob, Folders, Links, Row, Validator};
pub use isomac_dicom::{Deidentifier, Finding, NewUids, Options as DicomOptions, Summary, Validation};
use isomac_files::{Progress, refuse_overwrite};
use serde::{Deserialize, Serialize};

use crate::{Context, KeyRef, Operation, operation};

pub(crate) const OPERATIONS: &[Operation] = &[
    operation!("dicom_deidentify", deidentify),
    operation!("dicom_deidentify_file", deidentify_file),
    operation!("dicom_allowlist", allowlist),
    operation!("dicom_validate", validate),
];

/// Where dicom-pseudon has it.
const ALLOWLIST_QUARANTINE: &str = "quarantine";

/// The request of [`deidentify`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Deidentify {
    /// The key.
    pub key: KeyRef,
    /// The folder to read, or one file.
    pub input: PathBuf,
    /// The folder to write.
    pub output: PathBuf,
    /// The profile's options.
    #[serde(default)]
    pub retain: Vec<String>,
    /// Single tags to keep.
    #[serde(default)]
    pub keep: Vec<String>,
    /// Single tags to remove.
    #[serde(default)]
    pub remove: Vec<String>,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
    /// `OUTPUT-quarantine` if unset.
    pub quarantine: Option<PathBuf>,
    /// `OUTPUT-report.csv` if unset.
    pub report: Option<PathBuf>,
    /// All cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Applies the Basic Profile to a folder.
pub fn deidentify(request: Deidentify, context: &Context<'_>) -> Result<Summary> {
    let Deidentify { key, input, output, retain, keep, remove, modalities, quarantine, report, threads } = request;
    let deidentifier = Deidentifier::new(&key.resolve(context)?, &DicomOptions { retain, keep, remove, modalities })?;
    let folders = Folders { input, output, quarantine, report, threads };
    deidentifier.folder(&folders, context.progress.unwrap_or(&Progress::default()))
}

/// The request of [`deidentify_file`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DeidentifyFile {
    /// The key.
    pub key: KeyRef,
    /// The file to read.
    pub input: PathBuf,
    /// The file to write.
    pub output: PathBuf,
    /// The profile's options.
    #[serde(default)]
    pub retain: Vec<String>,
    /// Single tags to keep.
    #[serde(default)]
    pub keep: Vec<String>,
    /// Single tags to remove.
    #[serde(default)]
    pub remove: Vec<String>,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
}

/// The result of [`deidentify_file`].
#[derive(Debug, Serialize)]
pub struct DeidentifiedFile {
    /// The file that was written.
    pub output: String,
    /// Its UIDs.
    #[serde(flatten)]
    pub uids: NewUids,
}

/// Applies the Basic Profile to one file. What a folder job would quarantine is an error.
pub fn deidentify_file(request: DeidentifyFile, context: &Context<'_>) -> Result<DeidentifiedFile> {
    let DeidentifyFile { key, input, output, retain, keep, remove, modalities } = request;
    let deidentifier = Deidentifier::new(&key.resolve(context)?, &DicomOptions { retain, keep, remove, modalities })?;
    Ok(DeidentifiedFile { uids: deidentifier.file(&input, &output)?, output: output.display().to_string() })
}

/// Applies the Basic Profile to a file in memory. What a folder job would quarantine is an error.
pub fn deidentify_bytes(key: &Key, options: &DicomOptions, input: &[u8]) -> Result<Vec<u8>> {
    Deidentifier::new(key, options)?.bytes(input)
}

/// The request of [`allowlist`].
#[derive(Deserialize)]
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
    let delimiter = request.links_delimiter.as_deref().map(parse_delimiter).transpose()?;
    let links = Links::from_rows(rows(&request.links, delimiter, request.links_skip_first_line)?)
        .map_err(|error| error.at(request.links.display()))?;
    let allowed = read_allow_list(&request.allowed, request.allowed_skip_first_line)?;
    let key = request.key.map(|key| key.resolve(context)).transpose()?;
    let job = AllowListJob::new(allowed, links, key.as_ref(), request.modalities.as_deref())?;
    let quarantine = quarantine.or_else(|| Some(ALLOWLIST_QUARANTINE.into()));
    let folders = Folders { input, output, quarantine, report, threads };
    job.folder(&folders, context.progress.unwrap_or(&Progress::default()))
}

/// The request of [`validate`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Validate {
    /// The folder to check, or one file.
    pub input: PathBuf,
    /// The allow-list to check against; the profile if unset.
    pub allowed: Option<PathBuf>,
    /// Whether the allow-list has a header.
    #[serde(default)]
    pub allowed_skip_first_line: bool,
    /// The profile's options; if unset, those that each file records.
    pub retain: Option<Vec<String>>,
    /// Single tags that the profile was told to keep.
    #[serde(default)]
    pub keep: Vec<String>,
    /// All cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Lists what should not be in a folder.
pub fn validate(request: Validate, context: &Context<'_>) -> Result<Validation> {
    let validator = match &request.allowed {
        None => Validator::profile(request.retain.as_deref(), &request.keep)?,
        Some(_) if request.retain.is_some_and(|retain| !retain.is_empty()) || !request.keep.is_empty() => {
            return Err(ErrorCode::InvalidArgument.error("retain and keep belong to the profile, not to an allow-list"));
        }
        Some(path) => Validator::allow_list(read_allow_list(path, request.allowed_skip_first_line)?),
    };
    validator.folder(&request.input, request.threads, context.progress.unwrap_or(&Progress::default()))
}

fn read_allow_list(path: &Path, skip_first_line: bool) -> Result<AllowList> {
    AllowList::from_rows(rows(path, None, skip_first_line)?).map_err(|error| error.at(path.display()))
}

fn rows(path: &Path, delimiter: Option<u8>, skip_first_line: bool) -> Result<Vec<Row>> {
    let rows = isomac_tables::read_rows(path, delimiter)?;
    Ok(rows.into_iter().skip(skip_first_line.into()).map(|row| (row.line, row.cells)).collect())
}

fn parse_delimiter(text: &str) -> Result<u8> {
    match text.as_bytes() {
        b"\\t" | b"tab" => Ok(b'\t'),
        &[delimiter] => Ok(delimiter),
        _ => Err(ErrorCode::InvalidArgument.error("the links' delimiter must be one ASCII character, or tab")),
    }
}
