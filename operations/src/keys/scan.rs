//! Looking for leaked keys.

use std::path::{Path, PathBuf};

use isomac::cask::{Finding, Scanner};
use isomac::{ErrorCode, Result};
use isomac_keystore::{ScanEvent, scan_path, without_keys};
use serde::{Deserialize, Serialize};

use crate::{Bytes, Context};

/// The request of [`key_scan`]. It needs `data` or `paths`.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct KeyScan {
    /// Bytes to scan.
    pub data: Option<Bytes>,
    /// Files and folders to scan.
    #[serde(default)]
    pub paths: Vec<PathBuf>,
    /// The Unix time from which ages are taken; the clock's if unset.
    pub now: Option<i64>,
}

/// What a scan found.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct ScanReport {
    /// The keys and hashes, in the order of the input.
    pub findings: Vec<Leak>,
    /// How many files were read.
    pub files: u64,
    /// How many bytes were read.
    pub bytes: u64,
}

/// A key that was found. It holds no part of the secret.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Leak {
    /// The file, if it was in one.
    pub path: Option<String>,
    /// Its place and public fields.
    #[serde(flatten)]
    pub finding: Finding,
    /// The seconds since it was made.
    pub age_seconds: i64,
}

impl Leak {
    /// Takes the finding's age at the Unix time `now`, or else by the clock.
    pub fn new(path: Option<&Path>, finding: Finding, now: Option<i64>) -> Self {
        Self { path: path.map(without_keys), age_seconds: finding.info.age_seconds(now), finding }
    }
}

/// Finds CASK keys. A file that can't be read is an error, so that no findings means that there are none.
pub fn key_scan(request: KeyScan, context: &Context<'_>) -> Result<ScanReport> {
    if request.data.is_none() && request.paths.is_empty() {
        return Err(ErrorCode::InvalidArgument.error("give data or paths to scan"));
    }
    let (mut scanner, mut report) = (Scanner::default(), ScanReport::default());
    if let Some(data) = &request.data {
        report.bytes = scanner.scan(&*data.resolve(context)?, |finding| {
            report.findings.push(Leak::new(None, finding, request.now));
            Ok(())
        })?;
    }
    for root in &request.paths {
        scan_path(&mut scanner, root, |event| {
            match event {
                ScanEvent::Found(path, finding) => report.findings.push(Leak::new(Some(path), finding, request.now)),
                ScanEvent::Scanned(bytes) => (report.files, report.bytes) = (report.files + 1, report.bytes + bytes),
                ScanEvent::Unreadable(error) => return Err(error),
            }
            context.progress.map_or(Ok(()), |progress| progress.advance(0))
        })?;
    }
    Ok(report)
}
