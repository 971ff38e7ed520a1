//! Checking a folder against the profile or an allow-list.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{ErrorCode, OptionName, Result, advice};
use isomac_dicom::Validator;
use serde::Deserialize;

use super::Validation;
use super::allowlist::read_allow_list;
use crate::{Context, Progress};

/// Lists what should not be in a folder of de-identified DICOM files.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
            let [retain, keep] = ["retain", "keep"].map(OptionName::new);
            return Err(ErrorCode::InvalidArgument.advise(advice!(
                retain,
                " and ",
                keep,
                " belong to the profile, not to an allow-list"
            )));
        }
        Some(path) => Validator::allow_list(read_allow_list(path, request.allowed_skip_first_line)?),
    };
    validator.folder(&request.input, request.threads, context.progress.unwrap_or(&Progress::default()))
}
