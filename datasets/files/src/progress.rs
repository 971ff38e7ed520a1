//! How far a job is, what it has to say, and a way to stop it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use isomac::{ErrorCode, Result, Spelling};

/// Shared between a job and whoever watches it from another thread. Tables count bytes of input;
/// DICOM jobs count files.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    messages: Mutex<Messages>,
}

#[derive(Debug, Default)]
struct Messages {
    spelling: Spelling,
    warnings: Vec<String>,
}

impl Progress {
    /// The progress of a job whose watcher spells options in this way.
    pub fn spelled(spelling: Spelling) -> Self {
        let progress = Self::default();
        progress.spell_as(spelling);
        progress
    }

    /// Sets how options are spelled, before the job starts.
    pub fn spell_as(&self, spelling: Spelling) {
        self.messages().spelling = spelling;
    }

    /// How the job's warnings should spell the options that they name.
    pub fn spelling(&self) -> Spelling {
        self.messages().spelling
    }

    /// Leaves warnings that the job's result has no place for.
    pub fn warn(&self, warnings: impl IntoIterator<Item = String>) {
        self.messages().warnings.extend(warnings);
    }

    /// Takes what [`Self::warn`] left.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.messages().warnings)
    }

    fn messages(&self) -> MutexGuard<'_, Messages> {
        self.messages.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds to the work that is known to lie ahead.
    pub fn expect(&self, amount: u64) {
        self.total.fetch_add(amount, Relaxed);
    }

    /// Counts work as done, and fails if the job was cancelled.
    pub fn advance(&self, amount: u64) -> Result<()> {
        self.done.fetch_add(amount, Relaxed);
        if self.cancelled.load(Relaxed) {
            return Err(ErrorCode::Interrupted.error("the job was interrupted"));
        }
        Ok(())
    }

    /// Makes the job fail at its next step.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// The work done, and the total or 0 if that is unknown.
    pub fn position(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}
