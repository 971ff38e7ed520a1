//! The first release's requests. Rust programs write these out field by field, so they can gain none.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::Result;
use serde::Deserialize;

use super::{AllowlistRequest, DeidentifiedFile, DeidentifyFileRequest, DeidentifyRequest, Summary};
use crate::{Context, KeyRef};

/// The request of [`deidentify`]. [`DeidentifyRequest`] has more options.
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

/// Applies the Basic Profile of DICOM PS3.15 to a folder.
pub fn deidentify(request: Deidentify, context: &Context<'_>) -> Result<Summary> {
    let Deidentify { key, input, output, retain, keep, remove, modalities, quarantine, report, threads } = request;
    DeidentifyRequest {
        key,
        input,
        output,
        retain,
        keep,
        remove,
        modalities,
        quarantine,
        report,
        threads,
        release: Vec::new(),
        crosswalk: None,
    }
    .run(context)
}

/// The request of [`deidentify_file`]. [`DeidentifyFileRequest`] has more options.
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

/// Applies the Basic Profile to one file. What a folder job would quarantine is an error.
pub fn deidentify_file(request: DeidentifyFile, context: &Context<'_>) -> Result<DeidentifiedFile> {
    let DeidentifyFile { key, input, output, retain, keep, remove, modalities } = request;
    DeidentifyFileRequest { key, input, output, retain, keep, remove, modalities, release: Vec::new() }.run(context)
}

/// The request of [`allowlist`]. [`AllowlistRequest`] has more options.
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

/// Keeps only listed attributes and links by accession number, as dicom-pseudon does.
pub fn allowlist(request: Allowlist, context: &Context<'_>) -> Result<Summary> {
    let Allowlist {
        input,
        output,
        links,
        allowed,
        key,
        links_delimiter,
        links_skip_first_line,
        allowed_skip_first_line,
        modalities,
        quarantine,
        report,
        threads,
    } = request;
    AllowlistRequest {
        input,
        output,
        links,
        allowed,
        key,
        links_delimiter,
        links_skip_first_line,
        allowed_skip_first_line,
        modalities,
        quarantine,
        report,
        threads,
        release: Vec::new(),
    }
    .run(context)
}
