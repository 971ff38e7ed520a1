//! A folder job: every input is written, recognized as done, quarantined or skipped.

mod folders;
pub mod inputs;
mod report;
mod store;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub use folders::Folders;
pub use folders::JobPaths;
use inputs::InputFile;
use isomac::{Result, advice};
use isomac_files::pool::{InOrder, Turn};
use isomac_files::{Progress, io_error};
pub use report::Summary;
use report::{Arrival, Fate};
use store::{NumberedFolder, StoredFile};

use crate::format::{FileBytes, PlannedFile};
use crate::refusal::{Reason, Refusable, Refusal};
use crate::screen::RELEASE;

/// Where an output belongs within the output folder.
pub enum Destination {
    /// Under this path.
    Named(PathBuf),
    /// Under the next number in this folder.
    Numbered(PathBuf),
}

/// What is to become of an input that passes.
pub struct Delivery {
    pub output: PlannedFile<'static>,
    pub destination: Destination,
    /// The refusal that a release has overruled.
    pub released: Option<Refusal>,
}

type Planner<'a> = dyn Fn(FileBytes<'static>) -> Refusable<Delivery> + Sync + 'a;

/// A job whose places are known to be apart, and its inputs.
pub struct Listing {
    pub places: JobPaths,
    pub inputs: Vec<InputFile>,
    pub threads: Option<NonZeroUsize>,
}

impl Listing {
    pub fn of(folders: &Folders) -> Result<Self> {
        let places = folders.resolve()?;
        let inputs = inputs::list(&folders.input, &[&places.output, &places.quarantine])?;
        Ok(Self { places, inputs, threads: folders.threads })
    }
}

/// The names given out so far. Inputs claim theirs in order, so every run gives the same ones.
#[derive(Default)]
struct Names {
    named: HashSet<PathBuf>,
    numbered: HashMap<PathBuf, NumberedFolder>,
}

/// `released` are the series that the planner was told to release.
pub fn run(
    listing: Listing,
    released: &BTreeSet<String>,
    progress: &Progress,
    planner: &Planner<'_>,
) -> Result<Summary> {
    let Listing { places, inputs, threads } = listing;
    fs::create_dir_all(&places.output).map_err(io_error("create", &places.output))?;
    let earlier_files = sweep(&places.output)?;
    sweep(&places.quarantine)?;
    // Opened now, so that a bad path stops the job before the work and not after it.
    let mut report = store::create_private_file(&places.report)?;

    let (job, names) = (FolderJob { places: &places, planner }, InOrder::default());
    progress.expect(inputs.len() as u64);
    let first_pass = inputs::map(&inputs, threads, |index, input| {
        let outcome = job.process(input, Some(names.turn(index)))?;
        progress.advance(1).map(|()| outcome)
    })?;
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
            Fate::Delivered(Arrival::AlreadyDone, path, released) if stored.contains(&path) => {
                Fate::Delivered(Arrival::Duplicate, path, released)
            }
            Fate::Delivered(_, ref path, _) => {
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
    let used: HashSet<&String> = outcomes.iter().filter_map(|outcome| outcome.release()?.series.as_ref()).collect();
    if let unused @ 1.. = released.iter().filter(|series| !used.contains(series)).count() {
        let warning = advice!("series in ", RELEASE, format!(" of which no file was released: {unused}"));
        summary.warnings.push(warning.spelled(progress.spelling()));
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

struct FolderJob<'a> {
    places: &'a JobPaths,
    planner: &'a Planner<'a>,
}

impl FolderJob<'_> {
    /// `None` if an earlier input has claimed the name. That one may still be on its way to the disk,
    /// so this one must come again, without a turn, when all others are done.
    fn process(&self, input: &InputFile, turn: Option<Turn<'_, Names>>) -> Result<Option<Fate>> {
        let planned = if input.is_hidden() {
            Err(Reason::Hidden.because("its name or its folder's starts with a dot"))
        } else {
            input.open().and_then(self.planner)
        };
        let Delivery { mut output, destination, released } = match planned {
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
            Ok(StoredFile { path, is_new }) => {
                let arrival = if is_new { Arrival::Written } else { Arrival::AlreadyDone };
                Ok(Some(Fate::Delivered(arrival, path, released.map(Box::new))))
            }
            Err(error) => unless_unreadable(input, error).map(Some),
        }
    }

    /// A copy keeps the path that it had in the input, so files of one name stay apart.
    fn hold_back(&self, input: &InputFile, refusal: Refusal) -> Result<Fate> {
        if matches!(refusal.reason, Reason::Hidden | Reason::Dicomdir | Reason::NotAFile) {
            return Ok(Fate::Skipped(refusal));
        }
        let Ok(source) = input.open() else { return Ok(Fate::Quarantined(refusal, None)) };
        store::create_private_folder(&self.places.quarantine)?;
        match store::store(&mut PlannedFile::unchanged(source), &self.places.quarantine.join(&input.relative)) {
            Ok(copy) => Ok(Fate::Quarantined(refusal, Some(copy.path))),
            Err(error) => unless_unreadable(input, error),
        }
    }
}

/// A failed copy doesn't say which end failed. A bad input is one file's trouble; a bad output stops the job.
fn unless_unreadable(input: &InputFile, error: isomac::Error) -> Result<Fate> {
    match input.open().and_then(|source| Ok(PlannedFile::unchanged(source).write_to(&mut io::sink())?)) {
        Ok(()) => Err(error),
        Err(refusal) => Ok(Fate::Quarantined(refusal, None)),
    }
}
