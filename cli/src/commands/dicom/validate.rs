//! `isomac dicom validate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::Result;
use isomac_operations::dicom::{self, Finding};

use super::watch;
use crate::console::{Console, Verdict, printable};

/// List what should not be in a folder, by file and tag; exit 1 if there is any
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac dicom validate shared")]
pub struct Args {
    /// The folder to check, or one file
    #[arg(value_name = "DIR")]
    input: PathBuf,

    /// The allow-list to check against [default: the Basic Profile]
    #[arg(value_name = "ALLOWED.csv")]
    allowed: Option<PathBuf>,

    /// The allow-list has a header
    #[arg(long, alias = "white_list_skip_first_line", requires = "allowed")]
    allowed_skip_first_line: bool,

    /// The profile's options to accept, or '' for none [default: those that each file records]
    #[arg(long, value_name = "OPTION,...", conflicts_with = "allowed")]
    retain: Option<Vec<String>>,

    /// Accept this tag; may be repeated
    #[arg(long, value_name = "TAG", conflicts_with = "allowed")]
    keep: Vec<String>,

    /// The most threads to use [default: all cores]
    #[arg(long, short_alias = 'w', alias = "num_workers", value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let Self { input, allowed, allowed_skip_first_line, retain, keep, threads } = self;
        if allowed.is_none() && retain.is_none() {
            console.note("accepting whatever options each file records; --retain names the ones to accept");
        }
        let request = dicom::Validate { input, allowed, allowed_skip_first_line, retain, keep, threads };
        let validation = watch(console, &[], request, dicom::validate)?;
        if validation.files == 0 {
            console.warn("the folder holds no file, so nothing was checked");
        }
        if console.json {
            console.result(&validation, "")?;
        } else {
            validation.findings.iter().try_for_each(|finding| console.print(describe(finding)))?;
            console.note(format_args!("files checked: {}; findings: {}", validation.files, validation.findings.len()));
        }
        Ok(Verdict::done_if(validation.findings.is_empty()))
    }
}

fn describe(finding: &Finding) -> String {
    let words = [finding.tag.as_deref(), finding.name, Some(&finding.problem)];
    format!("{}: {}", printable(&finding.file), words.into_iter().flatten().collect::<Vec<_>>().join(" "))
}
