//! `isomac dicom`

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::slice;

use isomac::{Key, Result};
use isomac_operations::dicom::{self, Finding, Summary};
use isomac_operations::{Context, KeyRef};

use crate::console::{Console, Unit, Verdict};
use crate::key_args::KeyArgs;

/// De-identify DICOM files, or check that they are
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac dicom deidentify scans shared --key env:SECRET")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Deidentify(Deidentify),
    Allowlist(Allowlist),
    Validate(Validate),
}

/// Apply the Basic Profile of DICOM PS3.15, with keyed UIDs and patient IDs
#[derive(clap::Args)]
#[command(after_help = "\
Pixels are not cleaned. Files that are likely to show text are quarantined; look at the rest before you share them.

Example:
  isomac dicom deidentify scans shared --key env:SECRET --retain modified-dates")]
struct Deidentify {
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

/// Keep only listed attributes and link by accession number, as dicom-pseudon does
#[derive(clap::Args)]
#[command(mut_arg("key", |key| key.help("Key the UIDs instead of emptying them: env:NAME, file:PATH or another source")))]
#[command(mut_arg("key_format", |format| format.requires("key")))]
#[command(after_help = "\
dicom-pseudon's own spellings work too: -sw, -sl, -dl, -l, -w, --white_list_skip_first_line and the rest.
Pixels are not cleaned. Files that are likely to show text are quarantined; look at the rest before you share them.

Example:
  isomac dicom allowlist scans shared links.csv allowed.csv --key env:SECRET")]
struct Allowlist {
    #[command(flatten)]
    job: Job,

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

#[derive(clap::Args)]
struct Job {
    /// The folder to read, or one file
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The folder to write
    #[arg(value_name = "OUT")]
    output: PathBuf,

    /// The CSV file that accounts for every input [default: OUT-report.csv]
    #[arg(long, short_alias = 'l', alias = "log_file", value_name = "FILE")]
    report: Option<PathBuf>,

    /// The most threads to use [default: all cores]
    #[arg(long, short_alias = 'w', alias = "num_workers", value_name = "N")]
    threads: Option<NonZeroUsize>,
}

/// List what should not be in a folder, by file and tag; exit 1 if there is any
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac dicom validate shared")]
struct Validate {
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
        match self.command {
            Command::Deidentify(args) => args.run(console),
            Command::Allowlist(args) => args.run(console),
            Command::Validate(args) => args.run(console),
        }
    }
}

impl Deidentify {
    fn run(self, console: &Console) -> Result<Verdict> {
        let Self { job: Job { input, output, report, threads }, retain, keep, remove, modalities, quarantine, .. } =
            self;
        let loaded = self.key.load_for_pseudonyms(console)?;
        let key = KeyRef::handle(0);
        let request =
            dicom::Deidentify { key, input, output, retain, keep, remove, modalities, quarantine, report, threads };
        summarize(&watch(console, slice::from_ref(&loaded), request, dicom::deidentify)?, console)
    }
}

impl Allowlist {
    fn run(self, console: &Console) -> Result<Verdict> {
        // No key from the environment here: it would change the output of a script written for dicom-pseudon.
        let key = self.key.key.is_some().then(|| self.key.load_for_pseudonyms(console)).transpose()?;
        if self.index_file.is_some() {
            console.note("The index file is not used: a rerun recognizes its outputs by their bytes.");
        }
        let request = dicom::Allowlist {
            input: self.job.input,
            output: self.job.output,
            links: self.links,
            allowed: self.allowed,
            key: key.is_some().then(|| KeyRef::handle(0)),
            links_delimiter: self.links_delimiter,
            links_skip_first_line: self.links_skip_first_line,
            allowed_skip_first_line: self.allowed_skip_first_line,
            modalities: self.modalities,
            quarantine: self.quarantine,
            report: self.job.report,
            threads: self.job.threads,
        };
        summarize(&watch(console, key.as_slice(), request, dicom::allowlist)?, console)
    }
}

impl Validate {
    fn run(self, console: &Console) -> Result<Verdict> {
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
        Ok(if validation.findings.is_empty() { Verdict::Done } else { Verdict::Found })
    }
}

fn watch<Request, Reply>(
    console: &Console,
    keys: &[Key],
    request: Request,
    operation: fn(Request, &Context<'_>) -> Result<Reply>,
) -> Result<Reply> {
    console.with_progress(Unit::Files, |progress| {
        operation(request, &Context { keys, progress: Some(progress), ..Context::default() })
    })
}

fn describe(finding: &Finding) -> String {
    let words = [finding.tag.as_deref(), finding.name, Some(&finding.problem)];
    // A file's name could hold a line break or a terminal's control codes.
    let file = finding.file.replace(char::is_control, "\u{FFFD}");
    format!("{file}: {}", words.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

fn summarize(summary: &Summary, console: &Console) -> Result<Verdict> {
    summary.warnings.iter().for_each(|warning| console.warn(warning));
    if console.json {
        console.result(summary, "")?;
        return Ok(Verdict::Done);
    }
    console.note(format_args!("{} of {} files written to {}", summary.written, summary.files, summary.output));
    for (count, what) in [
        (summary.already_done, "already done"),
        (summary.duplicates, "the same as another"),
        (summary.skipped, "skipped"),
        (summary.quarantined, &format!("quarantined in {}", summary.quarantine)),
    ] {
        if count > 0 {
            console.note(format_args!("{count} {what}"));
        }
    }
    for (reason, count) in &summary.reasons {
        let advice = if *reason == "modality" { " (see --modalities)" } else { "" };
        console.note(format_args!("  {reason}: {count}{advice}"));
    }
    console.note(format_args!("The report, {}, names the original files: don't hand it over.", summary.report));
    Ok(Verdict::Done)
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
