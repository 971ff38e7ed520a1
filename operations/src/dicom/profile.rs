//! The Basic Profile, for a folder, a file or bytes.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{Key, Result};
use isomac_dicom::Folders;
use isomac_keystore::Loaded;
use serde::{Deserialize, Serialize};

use super::{Deidentifier, DicomOptions, NewUids, Summary, load_key};
use crate::{Context, KeyRef, Progress};

/// Applies the Basic Profile of DICOM PS3.15 to a folder.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Deidentify"))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DeidentifyRequest {
    /// The key.
    pub key: KeyRef,
    /// The folder to read, or one file.
    pub input: PathBuf,
    /// The folder to write.
    pub output: PathBuf,
    /// The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`,
    /// `patient-characteristics`, `device`, `institution` and `uids`.
    #[serde(default)]
    pub retain: Vec<String>,
    /// Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`.
    /// Their dates are still shifted, and their text is still searched.
    #[serde(default)]
    pub keep: Vec<String>,
    /// Single tags to remove.
    #[serde(default)]
    pub remove: Vec<String>,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
    /// Where files that are held back are copied; `OUTPUT-quarantine` if unset.
    pub quarantine: Option<PathBuf>,
    /// The CSV file that accounts for every input; `OUTPUT-report.csv` if unset.
    pub report: Option<PathBuf>,
    /// The most threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
    /// The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier
    /// in. Their files are written although they are likely to show text.
    #[serde(default)]
    pub release: Vec<String>,
    /// A CSV file to write each Patient ID into, beside its pseudonym. It is not for the recipient.
    pub crosswalk: Option<PathBuf>,
}

impl DeidentifyRequest {
    /// Runs the job.
    pub fn run(self, context: &Context<'_>) -> Result<Summary> {
        let Self { key, input, output, retain, keep, remove, modalities, quarantine, report, threads, .. } = self;
        key.refuse_overwrite(self.crosswalk.as_deref())?;
        let Loaded { key, notes } = load_key(&key, report.as_deref(), context)?;
        let options = DicomOptions { retain, keep, remove, modalities };
        let deidentifier = Deidentifier::new(&key, &options)?.releasing(&self.release)?;
        let (folders, unwatched) = (Folders { input, output, quarantine, report, threads }, Progress::default());
        let progress = context.progress.unwrap_or(&unwatched);
        let mut summary = deidentifier.folder_with_crosswalk(&folders, self.crosswalk.as_deref(), progress)?;
        summary.warnings.extend(notes);
        Ok(summary)
    }
}

/// Applies the Basic Profile to one file. What a folder job would quarantine is an error.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DeidentifyFile"))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DeidentifyFileRequest {
    /// The key.
    pub key: KeyRef,
    /// The file to read.
    pub input: PathBuf,
    /// The file to write.
    pub output: PathBuf,
    /// The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`,
    /// `patient-characteristics`, `device`, `institution` and `uids`.
    #[serde(default)]
    pub retain: Vec<String>,
    /// Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`.
    /// Their dates are still shifted, and their text is still searched.
    #[serde(default)]
    pub keep: Vec<String>,
    /// Single tags to remove.
    #[serde(default)]
    pub remove: Vec<String>,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
    /// The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier
    /// in. Their files are written although they are likely to show text.
    #[serde(default)]
    pub release: Vec<String>,
}

/// A file that was de-identified.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct DeidentifiedFile {
    /// The file that was written.
    pub output: String,
    /// Its UIDs.
    #[serde(flatten)]
    pub uids: NewUids,
    /// What the file lost that research may need, and what the key's source had to say.
    /// The JSON has it only if there is any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl DeidentifyFileRequest {
    /// Runs the job.
    pub fn run(self, context: &Context<'_>) -> Result<DeidentifiedFile> {
        let Self { key, input, output, retain, keep, remove, modalities, release } = self;
        let Loaded { key, notes } = load_key(&key, Some(&output), context)?;
        let options = DicomOptions { retain, keep, remove, modalities };
        let deidentifier = Deidentifier::new(&key, &options)?.releasing(&release)?;
        let spelling = context.progress.map(Progress::spelling).unwrap_or_default();
        let (uids, mut warnings) = deidentifier.file_with_warnings(&input, &output, spelling)?;
        warnings.extend(notes);
        Ok(DeidentifiedFile { uids, output: output.display().to_string(), warnings })
    }
}

/// Applies the Basic Profile to a file in memory. What a folder job would quarantine is an error.
pub fn deidentify_bytes(key: &Key, options: &DicomOptions, input: &[u8]) -> Result<Vec<u8>> {
    Deidentifier::new(key, options)?.bytes(input)
}
