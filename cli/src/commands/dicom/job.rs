//! What the two commands that write a folder share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{Key, Result};
use isomac_operations::dicom::Summary;

use crate::console::{Console, Verdict};
use crate::key_args::KeyArgs;

#[derive(clap::Args)]
pub struct JobArgs {
    /// The folder to read, or one file
    #[arg(value_name = "IN")]
    pub input: PathBuf,

    /// The folder to write
    #[arg(value_name = "OUT")]
    pub output: PathBuf,

    /// Write these series although their pixels are likely to show text, since you have looked at them.
    /// The report's column `series` has their UIDs
    #[arg(long, value_name = "SERIES_UID,...")]
    pub release: Vec<String>,

    /// The CSV file that accounts for every input [default: OUT-report.csv]
    #[arg(long, short_alias = 'l', alias = "log_file", value_name = "FILE")]
    pub report: Option<PathBuf>,

    /// The most threads to use [default: all cores]
    #[arg(long, short_alias = 'w', alias = "num_workers", value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl JobArgs {
    /// The operation gets only the key, so it cannot tell that the report would replace the key's file.
    pub fn load_key(&self, key: &KeyArgs, console: &Console) -> Result<Key> {
        key.reference().refuse_overwrite(self.report.as_deref())?;
        key.load_for_pseudonyms(console)
    }
}

pub fn summarize(summary: &Summary, console: &Console) -> Result<Verdict> {
    summary.warnings.iter().for_each(|warning| console.warn(warning));
    if console.json {
        console.result(summary, "")?;
        return Ok(Verdict::Done);
    }
    console.note(format_args!("{} of {} files written to {}", summary.written, summary.files, summary.output));
    for (count, what) in [
        (summary.already_done, "already done"),
        (summary.duplicates, "the same as another"),
        (summary.released, "released after review"),
        (summary.skipped, "skipped"),
        (summary.quarantined, &format!("quarantined in {}", summary.quarantine)),
    ] {
        if count > 0 {
            console.note(format_args!("{count} {what}"));
        }
    }
    for (reason, count) in &summary.reasons {
        let advice = match *reason {
            "modality" => " (see --modalities)",
            "burned-in" => " (look at them; --release lets a series through)",
            _ => "",
        };
        console.note(format_args!("  {reason}: {count}{advice}"));
    }
    console.note(format_args!("The report, {}, names the original files: don't hand it over.", summary.report));
    Ok(Verdict::Done)
}
