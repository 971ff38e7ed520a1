//! How far a job is, and a way to stop it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use isomac::{ErrorCode, Result, Spelling};

/// Shared between a job and whoever watches it from another thread. Tables count bytes of input;
/// DICOM jobs count files.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    spelling: Spelling,
}

impl Progress {
    /// The progress of a job whose watcher spells options in this way.
    pub fn spelled(spelling: Spelling) -> Self {
        Self { spelling, ..Self::default() }
    }

    /// How the job's warnings should spell the options that they name.
    pub fn spelling(&self) -> Spelling {
        self.spelling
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
