//! `isomac dicom allowlist`

use std::ffi::OsString;
use std::path::PathBuf;

use isomac::Result;
use isomac_operations::{KeyRef, dicom};

use super::job::{JobArgs, summarize};
use super::watch;
use crate::console::{Console, Verdict};
use crate::key_args::KeyArgs;

/// Keep only listed attributes and link by accession number, as dicom-pseudon does
#[derive(clap::Args)]
#[command(mut_arg("key", |key| key.help("Key the UIDs instead of emptying them: env:NAME, file:PATH or another source")))]
#[command(mut_arg("key_format", |format| format.requires("key")))]
#[command(after_help = "\
dicom-pseudon's own spellings work too: -sw, -sl, -dl, -l, -w, --white_list_skip_first_line and the rest.
Pixels are not cleaned. Files that are likely to show text are quarantined; look at the rest before you share them.

Example:
  isomac dicom allowlist scans shared links.csv allowed.csv --key env:SECRET")]
pub struct Args {
    #[command(flatten)]
    job: JobArgs,

    /// Rows of an invitation number and the serial number that replaces it
    #[arg(value_name = "LINKS.csv")]
    links: PathBuf,

    /// The tags that may stay, one a row
    #[arg(value_name = "ALLOWED.csv")]
    allowed: PathBuf,

    /// The allow-list has a header
    #[arg(long, alias = "white_list_skip_first_line")]
    allowed_skip_first_line: bool,

    /// The links have a header
    #[arg(long, alias = "links_skip_first_line")]
    links_skip_first_line: bool,

    /// The links' delimiter [default: detected]
    #[arg(long, alias = "links_delimiter", value_name = "CHARACTER")]
    links_delimiter: Option<String>,

    /// The modalities to let through, apart by commas or spaces, or all [default: MR,CT]
    #[arg(short, long, value_name = "M", num_args = 1..)]
    modalities: Option<Vec<String>>,

    /// Where files that are held back are copied [default: quarantine]
    #[arg(short, long, value_name = "DIR")]
    quarantine: Option<PathBuf>,

    /// Ignored: there is no index to keep
    #[arg(short, long, alias = "index_file", value_name = "FILE")]
    index_file: Option<PathBuf>,

    #[command(flatten)]
    key: KeyArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        // No key from the environment here: it would change the output of a script written for dicom-pseudon.
        let key = self.key.key.is_some().then(|| self.job.load_key(&self.key, console)).transpose()?;
        if self.index_file.is_some() {
            console.note("The index file is not used: a rerun recognizes its outputs by their bytes.");
        }
        let mut request = dicom::AllowlistRequest::default();
        request.input = self.job.input;
        request.output = self.job.output;
        request.links = self.links;
        request.allowed = self.allowed;
        request.key = key.is_some().then(|| KeyRef::handle(0));
        request.links_delimiter = self.links_delimiter;
        request.links_skip_first_line = self.links_skip_first_line;
        request.allowed_skip_first_line = self.allowed_skip_first_line;
        request.modalities = self.modalities;
        request.quarantine = self.quarantine;
        request.report = self.job.report;
        request.threads = self.job.threads;
        request.release = self.job.release;
        summarize(&watch(console, key.as_slice(), request, dicom::AllowlistRequest::run)?, console)
    }
}

/// Rewrites dicom-pseudon's two-letter flags, which clap cannot parse.
pub fn expand_legacy_flags(mut arguments: Vec<OsString>) -> Vec<OsString> {
    const FLAGS: [(&str, &str); 3] =
        [("-sw", "--allowed-skip-first-line"), ("-sl", "--links-skip-first-line"), ("-dl", "--links-delimiter")];
    if arguments.iter().skip(1).find(|argument| *argument != "--json").is_none_or(|command| command != "dicom") {
        return arguments;
    }
    for argument in arguments.iter_mut().take_while(|argument| *argument != "--") {
        let Some((flag, rest)) = argument.to_str().and_then(|text| text.split_at_checked(3)) else { continue };
        if let Some((_, long)) = FLAGS.iter().find(|(short, _)| *short == flag)
            && (rest.is_empty() || rest.starts_with('='))
        {
            *argument = format!("{long}{rest}").into();
        }
    }
    arguments
}
