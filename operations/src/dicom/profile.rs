//! The Basic Profile, for a folder, a file or bytes.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{Key, Result};
use isomac_dicom::Folders;
use isomac_keystore::Loaded;
use serde::{Deserialize, Serialize};

use super::{Deidentifier, DicomOptions, NewUids, Summary, load_key};
use crate::{Context, KeyRef, Progress};

/// The request of [`deidentify`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
    let Loaded { key, notes } = load_key(&key, report.as_deref(), context)?;
    let deidentifier = Deidentifier::new(&key, &DicomOptions { retain, keep, remove, modalities })?;
    let folders = Folders { input, output, quarantine, report, threads };
    let mut summary = deidentifier.folder(&folders, context.progress.unwrap_or(&Progress::default()))?;
    summary.warnings.extend(notes);
    Ok(summary)
}

/// The request of [`deidentify_file`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct DeidentifiedFile {
    /// The file that was written.
    pub output: String,
    /// Its UIDs.
    #[serde(flatten)]
    pub uids: NewUids,
    /// What the key's source had to say. The JSON has it only if there is any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// Applies the Basic Profile to one file. What a folder job would quarantine is an error.
pub fn deidentify_file(request: DeidentifyFile, context: &Context<'_>) -> Result<DeidentifiedFile> {
    let DeidentifyFile { key, input, output, retain, keep, remove, modalities } = request;
    let Loaded { key, notes: warnings } = load_key(&key, Some(&output), context)?;
    let deidentifier = Deidentifier::new(&key, &DicomOptions { retain, keep, remove, modalities })?;
    Ok(DeidentifiedFile { uids: deidentifier.file(&input, &output)?, output: output.display().to_string(), warnings })
}

/// Applies the Basic Profile to a file in memory. What a folder job would quarantine is an error.
pub fn deidentify_bytes(key: &Key, options: &DicomOptions, input: &[u8]) -> Result<Vec<u8>> {
    Deidentifier::new(key, options)?.bytes(input)
}
