//! Looks for CASK keys in files and folders.

use std::fs::File;
use std::path::{MAIN_SEPARATOR_STR, Path};

use isomac::cask::{Finding, Scanner};
use isomac::{Error, ErrorCode, Result};
use walkdir::WalkDir;

/// What a scan of files has to tell.
pub enum ScanEvent<'a> {
    /// A key in this file.
    Found(&'a Path, Finding),
    /// A file of so many bytes was read to its end.
    Scanned(u64),
    /// A file or folder could not be read, so it may hold keys.
    Unreadable(Error),
}

/// Scans the file `root`, or every regular file under the folder `root` in the order of their names,
/// hidden ones included. Links inside a folder are not followed. An error from `report` ends the scan.
pub fn scan_path(
    scanner: &mut Scanner,
    root: &Path,
    mut report: impl FnMut(ScanEvent<'_>) -> Result<()>,
) -> Result<()> {
    // A pipe or a device is read only if it is named itself.
    if !root.is_dir() {
        return scan_file(scanner, root, &mut report);
    }
    // Siblings differ only in their names, so whole paths sort alike without being parsed.
    for entry in WalkDir::new(root).sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str())) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => scan_file(scanner, entry.path(), &mut report)?,
            Ok(_) => {}
            Err(error) => {
                let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                report(unreadable(error.path().unwrap_or(root), ErrorCode::Io.error(cause)))?;
            }
        }
    }
    Ok(())
}

fn scan_file(scanner: &mut Scanner, path: &Path, report: &mut impl FnMut(ScanEvent<'_>) -> Result<()>) -> Result<()> {
    let mut report_failed = false;
    let found = |finding| report(ScanEvent::Found(path, finding)).inspect_err(|_| report_failed = true);
    match File::open(path).map_err(Error::from).and_then(|file| scanner.scan(file, found)) {
        Ok(bytes) => report(ScanEvent::Scanned(bytes)),
        Err(error) if report_failed => Err(error),
        Err(error) => report(unreadable(path, error)),
    }
}

/// A path as it may be shown, since a file can be named after its key.
pub fn without_keys(path: &Path) -> String {
    let holds_key = |name: &str| name.len() > 60 && ["QJJQ", "JQQJ"].iter().any(|mark| name.contains(mark));
    let shown = |name| if holds_key(name) { "(a name that holds a key)" } else { name };
    path.to_string_lossy().split(MAIN_SEPARATOR_STR).map(shown).collect::<Vec<_>>().join(MAIN_SEPARATOR_STR)
}

fn unreadable(path: &Path, error: Error) -> ScanEvent<'static> {
    // A key that was passed in place of a path must not reach a log.
    let is_key = path.to_str().is_some_and(|text| text.parse::<isomac::cask::Cask>().is_ok());
    ScanEvent::Unreadable(match is_key {
        true => ErrorCode::InvalidArgument.error("that is a key, not a path; inspect it instead"),
        false => error.at(format_args!("cannot read {}", without_keys(path))),
    })
}
