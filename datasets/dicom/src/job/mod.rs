//! A folder job: every input is written, recognized as done, quarantined or skipped.

mod folders;
pub mod inputs;
pub mod parallel;
mod report;
mod store;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

pub use folders::Folders;
use folders::Places;
use inputs::Input;
use isomac::Result;
use isomac_files::{Progress, io_error};
use parallel::{InOrder, Turn};
use report::Outcome;
pub use report::Summary;
use store::{NumberedFolder, Stored};

use crate::format::{Output, Source};
use crate::refusal::{Reason, Refusable, Refusal};

/// Where an output belongs within the output folder.
pub enum Destination {
    /// Under this path.
    Named(PathBuf),
    /// Under the next number in this folder.
    Numbered(PathBuf),
}

type Planner<'a> = dyn Fn(Source<'static>) -> Refusable<(Output<'static>, Destination)> + Sync + 'a;

/// The names given out so far. Inputs claim theirs in order, so every run gives the same ones.
#[derive(Default)]
struct Names {
    named: HashSet<PathBuf>,
    numbered: HashMap<PathBuf, NumberedFolder>,
}

pub fn run(folders: &Folders, progress: &Progress, planner: &Planner<'_>) -> Result<Summary> {
    let places = folders.resolve()?;
    let inputs = inputs::list(&folders.input, &[&places.output, &places.quarantine])?;
    fs::create_dir_all(&places.output).map_err(io_error("create", &places.output))?;
    let earlier_files = sweep(&places.output)?;
    sweep(&places.quarantine)?;
    // Opened now, so that a bad path stops the job before the work and not after it.
    let mut report = store::create_private_file(&places.report)?;

    let (job, names) = (Job { places: &places, planner }, InOrder::default());
    let first_pass =
        parallel::map(&inputs, folders.threads, progress, |index, input| job.process(input, Some(names.turn(index))))?;
    let mut outcomes = Vec::with_capacity(inputs.len());
    let (mut stored, mut renamed) = (HashSet::new(), 0);
    for (input, outcome) in inputs.iter().zip(first_pass) {
        progress.advance(0)?;
        let shares_name = outcome.is_none();
        let outcome = match outcome {
            Some(outcome) => outcome,
            None => job.process(input, None)?.expect("only a turn puts an input off"),
        };
        outcomes.push(match outcome {
            Outcome::AlreadyDone(path) if stored.contains(&path) => Outcome::Duplicate(path),
            Outcome::Written(ref path) | Outcome::AlreadyDone(ref path) => {
                stored.insert(path.clone());
                renamed += usize::from(shares_name);
                outcome
            }
            other => other,
        });
    }

    report::write(&mut report, &places, &inputs, &outcomes).map_err(io_error("write", &places.report))?;
    report.commit()?;
    let mut summary = Summary::new(&places, &outcomes);
    if renamed > 0 {
        summary
            .warnings
            .push(format!("files that share their UID with a different file got numbered names: {renamed}"));
    }
    if let strangers @ 1.. = earlier_files.saturating_sub(summary.already_done) {
        summary.warnings.push(format!(
            "the output folder holds files that are not from this input with these options: {strangers}"
        ));
    }
    Ok(summary)
}

/// Deletes the partial files that a kill leaves on some systems, and counts the rest.
fn sweep(folder: &Path) -> Result<usize> {
    let mut count = 0;
    for entry in walkdir::WalkDir::new(folder).into_iter().flatten().filter(|entry| !entry.file_type().is_dir()) {
        if entry.file_name().to_str().is_some_and(|name| name.starts_with(".isomac-") && name.ends_with(".partial")) {
            fs::remove_file(entry.path()).map_err(io_error("remove", entry.path()))?;
        } else {
            count += 1;
        }
    }
    Ok(count)
}

struct Job<'a> {
    places: &'a Places,
    planner: &'a Planner<'a>,
}

impl Job<'_> {
    /// `None` if an earlier input has claimed the name. That one may still be on its way to the disk,
    /// so this one must come again, without a turn, when all others are done.
    fn process(&self, input: &Input, turn: Option<Turn<'_, Names>>) -> Result<Option<Outcome>> {
        let planned = if input.is_hidden() {
            Err(Reason::Hidden.because("its name or its folder's starts with a dot"))
        } else {
            input.open().and_then(self.planner)
        };
        let (mut output, destination) = match planned {
            Ok(planned) => planned,
            Err(refusal) => {
                drop(turn);
                return self.hold_back(input, refusal).map(Some);
            }
        };
        let stored = match (destination, turn) {
            (Destination::Named(name), turn) => {
                if turn.is_some_and(|turn| turn.take(|names| !names.named.insert(name.clone()))) {
                    return Ok(None);
                }
                store::store(&mut output, &self.places.output.join(name))
            }
            (Destination::Numbered(name), turn) => {
                let claimed = turn.expect("a numbered input is never put off").take(|names| {
                    let read = |name: &PathBuf| NumberedFolder::read(self.places.output.join(name));
                    names.numbered.entry(name).or_insert_with_key(read).claim(&mut output)
                });
                if claimed.is_new { store::write_new(&mut output, claimed.path) } else { Ok(claimed) }
            }
        };
        match stored {
            Ok(Stored { path, is_new: true }) => Ok(Some(Outcome::Written(path))),
            Ok(Stored { path, is_new: false }) => Ok(Some(Outcome::AlreadyDone(path))),
            Err(error) => unless_unreadable(input, error).map(Some),
        }
    }

    /// A copy keeps the path that it had in the input, so files of one name stay apart.
    fn hold_back(&self, input: &Input, refusal: Refusal) -> Result<Outcome> {
        if matches!(refusal.reason, Reason::Hidden | Reason::Dicomdir | Reason::NotAFile) {
            return Ok(Outcome::Skipped(refusal));
        }
        let Ok(source) = input.open() else { return Ok(Outcome::Quarantined(refusal, None)) };
        store::create_private_folder(&self.places.quarantine)?;
        match store::store(&mut Output::unchanged(source), &self.places.quarantine.join(&input.relative)) {
            Ok(copy) => Ok(Outcome::Quarantined(refusal, Some(copy.path))),
            Err(error) => unless_unreadable(input, error),
        }
    }
}

/// A failed copy doesn't say which end failed. A bad input is one file's trouble; a bad output stops the job.
fn unless_unreadable(input: &Input, error: isomac::Error) -> Result<Outcome> {
    match input.open().and_then(|source| Ok(Output::unchanged(source).write_to(&mut io::sink())?)) {
        Ok(()) => Err(error),
        Err(refusal) => Ok(Outcome::Quarantined(refusal, None)),
    }
}
