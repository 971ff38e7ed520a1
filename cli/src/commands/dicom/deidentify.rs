//! `isomac dicom deidentify`

use std::path::PathBuf;

use isomac::Result;
use isomac_operations::{KeyRef, dicom};

use super::job::{JobArgs, summarize};
use super::watch;
use crate::console::{Console, Verdict};
use crate::key_args::KeyArgs;

/// Apply the Basic Profile of DICOM PS3.15, with keyed UIDs and patient IDs
#[derive(clap::Args)]
#[command(after_help = "\
Pixels are not cleaned. Files that are likely to show text are quarantined; look at the rest before you share them.
descriptors keeps series, protocol and ROI names unless they hold something that was erased. It cannot catch a name
that stands nowhere else in the file.

Example:
  isomac dicom deidentify scans shared --key env:SECRET --retain modified-dates,safe-private,descriptors")]
pub struct Args {
    #[command(flatten)]
    job: JobArgs,

    /// modified-dates, full-dates, safe-private, descriptors, patient-characteristics, device, institution or uids
    #[arg(long, value_name = "OPTION,...")]
    retain: Vec<String>,

    /// Keep this tag, as 0008,103E or SeriesDescription, or a private one as '0019,SIEMENS MR HEADER,0C'; may be repeated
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

    /// Write each Patient ID beside its pseudonym into this CSV file, which is not for the recipient
    #[arg(long, value_name = "FILE")]
    crosswalk: Option<PathBuf>,

    #[command(flatten)]
    key: KeyArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        self.key.reference().refuse_overwrite(self.crosswalk.as_deref())?;
        let key = self.job.load_key(&self.key, console)?;
        let mut request = dicom::DeidentifyRequest::default();
        request.key = KeyRef::handle(0);
        request.input = self.job.input;
        request.output = self.job.output;
        request.retain = self.retain;
        request.keep = self.keep;
        request.remove = self.remove;
        request.modalities = self.modalities;
        request.quarantine = self.quarantine;
        request.report = self.job.report;
        request.threads = self.job.threads;
        request.release = self.job.release;
        request.crosswalk = self.crosswalk;
        summarize(&watch(console, &[key], request, dicom::DeidentifyRequest::run)?, console)
    }
}
