//! One file or dataset to read, and how.

pub mod options;

use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use isomac::{Advice, Error, ErrorCode, Result};
use isomac_files::Progress;
use options::InputOptions;

use crate::dialect::Conventions;
use crate::names::Wanted;
use crate::partitions::{self, Dataset};

/// Text that stays in a core's cache with all that is made of it.
pub const CHUNK_BYTES: usize = 128 << 10;

pub struct Input<'a> {
    /// `-` is standard input, and a folder is a dataset.
    pub path: &'a Path,
    pub options: &'a InputOptions,
    pub wanted: &'a Wanted,
    pub progress: &'a Progress,
    pub threads: NonZeroUsize,
    pub chunk_bytes: usize,
    pub conventions: Conventions,
    notes: Mutex<Vec<String>>,
    found_empty: AtomicBool,
    dataset: OnceLock<Dataset>,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path, options: &'a InputOptions, wanted: &'a Wanted, progress: &'a Progress) -> Self {
        let (threads, chunk_bytes, conventions) = (NonZeroUsize::MIN, CHUNK_BYTES, Conventions::OURS);
        let (notes, found_empty, dataset) = Default::default();
        Self { path, options, wanted, progress, threads, chunk_bytes, conventions, notes, found_empty, dataset }
    }

    /// Opens a file of a format whose table of contents is at its end.
    #[cfg(feature = "formats")]
    pub fn seekable(path: &Path) -> Result<std::fs::File> {
        if path == "-" || (path.exists() && !path.is_file()) {
            return Err(ErrorCode::InvalidArgument
                .error("this format is read from its end, so it must be a file and not a pipe"));
        }
        std::fs::File::open(path).map_err(unreadable)
    }

    /// The parts of the folder that this input is.
    pub fn dataset(&self) -> Result<&Dataset> {
        let found = Dataset::find(self.path, self.options)?;
        Ok(self.dataset.get_or_init(|| found))
    }

    /// Tells the user of something that was assumed or left out, once.
    pub fn note(&self, note: impl Into<Advice>) {
        let note = note.into().spelled(self.progress.spelling());
        let mut notes = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn take_notes(&self) -> Vec<String> {
        std::mem::take(&mut self.notes.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The error for a file that holds no table at all. A job on several files passes over such a one.
    pub fn refuse_empty(&self, message: &str) -> Error {
        self.found_empty.store(true, Relaxed);
        ErrorCode::MalformedInput.error(message)
    }

    pub fn was_empty(&self) -> bool {
        self.found_empty.load(Relaxed)
    }

    /// As [`Self::was_empty`], for a part that is passed over.
    pub fn forget_empty(&self) -> bool {
        self.found_empty.swap(false, Relaxed)
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == "-"
    }

    pub fn name(&self) -> String {
        if self.is_standard_input() { "standard input".to_owned() } else { partitions::shown(self.path) }
    }
}

pub fn unreadable(error: io::Error) -> Error {
    Error::from(error).at("cannot be read")
}
