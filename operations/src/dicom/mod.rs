//! DICOM jobs.

mod allowlist;
mod first_release;
mod profile;
mod validate;

use std::path::Path;

pub use allowlist::*;
pub use first_release::*;
use isomac::Result;
pub use isomac_dicom::{Deidentifier, Finding, NewUids, Options as DicomOptions, Summary, Validation};
use isomac_keystore::Loaded;
pub use profile::*;
pub use validate::*;

use crate::{Context, KeyRef, Operation, operation};

pub(crate) const OPERATIONS: &[Operation] = &[
    operation!("dicom_deidentify", DeidentifyRequest::run),
    operation!("dicom_deidentify_file", DeidentifyFileRequest::run),
    operation!("dicom_allowlist", AllowlistRequest::run),
    operation!("dicom_validate", validate),
];

/// Loads a job's key, unless the one file that the job `replaces` is the key's.
fn load_key(key: &KeyRef, replaces: Option<&Path>, context: &Context<'_>) -> Result<Loaded> {
    key.refuse_overwrite(replaces)?;
    key.load(context)
}
