//! `isomac dicom deidentify`

use std::path::PathBuf;

use isomac::Result;
use isomac_operations::{KeyRef, dicom};

use super::job::{Job, summarize};
use super::watch;
use crate::console::{Console, Verdict};
use crate::key_args::KeyArgs;

/// Apply the Basic Profile of DICOM PS3.15, with keyed UIDs and patient IDs
#[derive(clap::Args)]
#[command(after_help = "\
Pixels are not cleaned. Files that are likely to show text are quarantined; look at the rest before you share them.

Example:
  isomac dicom deidentify scans shared --key env:SECRET --retain modified-dates")]
pub struct Args {
    #[command(flatten)]
    job: Job,

    /// modified-dates, full-dates, uids, device, institution or patient-characteristics
    #[arg(long, value_name = "OPTION,...")]
    retain: Vec<String>,

    /// Keep this tag, as 0008,103E or SeriesDescription; may be repeated
    #[arg(long, value_name = "TAG")]
    keep: Vec<String>,

    /// Remove this tag; may be repeated
    #[arg(long, value_name = "TAG")]
    remove: Vec<String>,

    /// The modalities to let through, or all [default: MR,CT]
    #[arg(short, long, value_name = "M,...")]
    modalities: Option<Vec<String>>,

    /// Where files that are held back are copied [default: OUT-quarantine]
    #[arg(short, long, value_name = "DIR")]
    quarantine: Option<PathBuf>,

    #[command(flatten)]
    key: KeyArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let loaded = self.job.load_key(&self.key, console)?;
        let Self { job: Job { input, output, report, threads }, retain, keep, remove, modalities, quarantine, .. } =
            self;
        let key = KeyRef::handle(0);
        let request =
            dicom::Deidentify { key, input, output, retain, keep, remove, modalities, quarantine, report, threads };
        summarize(&watch(console, &[loaded], request, dicom::deidentify)?, console)
    }
}
