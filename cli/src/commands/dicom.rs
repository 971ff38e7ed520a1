//! `isomac dicom`

use isomac::{ErrorCode, Result};

use crate::console::{Console, Verdict};

#[derive(clap::Args)]
#[command(hide = true)]
pub struct Args {}

impl Args {
    pub fn run(self, _: &Console) -> Result<Verdict> {
        Err(ErrorCode::UnknownOperation.error("isomac dicom is not built yet"))
    }
}

/// Rewrites dicom-pseudon's two-letter flags, which clap cannot parse.
pub fn expand_legacy_flags(arguments: Vec<std::ffi::OsString>) -> Vec<std::ffi::OsString> {
    arguments
}
