//! `isomac key scan`

use std::path::{Path, PathBuf};

use isomac::cask::Scanner;
use isomac::{ErrorCode, Result};
use isomac_keystore::{ScanEvent, scan_path};
use isomac_operations::keys::{Leak, ScanReport};
use serde::Serialize;

use crate::console::{Console, Verdict, printable};
use crate::input;

/// Find CASK keys in files, folders or standard input; exit 1 if there are any
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  isomac key scan .\n  git log -p | isomac key scan")]
pub struct Args {
    /// Files and folders; standard input if there are none, or for -
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
}

#[derive(Default, Serialize)]
struct Tally {
    /// Findings are kept only for `--json`. Otherwise each is printed when it is found.
    #[serde(flatten)]
    report: ScanReport,
    unreadable: u64,
    #[serde(skip)]
    found: u64,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let (mut scanner, mut tally) = (Scanner::default(), Tally::default());
        let standard_input = Path::new("-");
        let paths = if self.paths.is_empty() { vec![standard_input.to_owned()] } else { self.paths };
        for path in &paths {
            if path == standard_input {
                let bytes = scanner.scan(input::standard(), |found| tally.add(ScanEvent::Found(path, found), console));
                tally.add(ScanEvent::Scanned(bytes?), console)?;
            } else {
                scan_path(&mut scanner, path, |event| tally.add(event, console))?;
            }
        }
        if console.json {
            console.result(&tally, "")?;
        } else {
            let Tally { found, report: ScanReport { files, bytes, .. }, .. } = tally;
            console.note(format_args!(
                "{found} found in {files} file{} ({bytes} bytes)",
                if files == 1 { "" } else { "s" }
            ));
        }
        match tally {
            Tally { found: 1.., .. } => Ok(Verdict::Found),
            Tally { unreadable: 0, .. } => Ok(Verdict::Done),
            _ => Err(ErrorCode::Io.error(format!("{} could not be read, so the scan is not whole", tally.unreadable))),
        }
    }
}

impl Tally {
    fn add(&mut self, event: ScanEvent<'_>, console: &Console) -> Result<()> {
        match event {
            ScanEvent::Found(path, finding) => {
                self.found += 1;
                let leak = Leak::new(Some(path), finding, None);
                if !console.json {
                    return console.print(line(&leak));
                }
                self.report.findings.push(leak);
            }
            ScanEvent::Scanned(bytes) => {
                self.report.files += 1;
                self.report.bytes += bytes;
            }
            ScanEvent::Unreadable(error) => {
                self.unreadable += 1;
                console.warn(error);
            }
        }
        Ok(())
    }
}

fn line(Leak { path, finding, age_seconds }: &Leak) -> String {
    let info = &finding.info;
    let path = printable(path.as_deref().unwrap_or_default());
    format!(
        "{path}:{}:{}: CASK {} ({}), provider {}{}, made {} ({}), fingerprint {}",
        finding.line,
        finding.column,
        super::role(info),
        info.layout,
        info.provider,
        super::manager(info).map(|manager| format!(", {manager}-managed")).unwrap_or_default(),
        info.created,
        super::age(*age_seconds),
        info.fingerprint,
    )
}
