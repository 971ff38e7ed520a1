//! Proves a delivery: that no original is left in it, that its tables still join, and how small its groups are.
//!
//! The originals are read first, and remembered as hashes. Then every cell of the delivery is searched for them.
//! Nothing is written but the report.

mod dates;
mod delivered;
mod distinct;
mod files;
mod folded;
#[cfg(feature = "arrow")]
mod frames;
mod groups;
mod hits;
mod index;
mod joins;
mod judge;
mod keys;
mod leaves;
mod originals;
mod outcome;
mod report;
mod roles;
mod scan;
mod search;
mod slots;
mod source;
mod words;

use std::hash::BuildHasher;
use std::num::NonZeroUsize;

pub use files::Check;
#[cfg(feature = "arrow")]
pub use frames::{Frame, check_frames};
pub use report::{CheckReport, CheckedColumn, CheckedTable, Finding, FindingKind, GroupSize, Groups, Join, Place};

/// What a check is asked beside the search for leaks.
#[derive(Clone, Debug, Default)]
pub struct CheckOptions {
    /// The columns whose values, taken together, put people into groups.
    pub groups: Vec<String>,
    /// The smallest group that is no finding; 5 if unset.
    pub min_group: Option<u64>,
    /// The column that says whose row it is, in the tables that have it.
    pub person: Option<String>,
    /// How many threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// What stands for a value in memory. It is never 0, which marks a free slot.
#[inline]
fn digest(bytes: &[u8]) -> u64 {
    foldhash::quality::FixedState::default().hash_one(bytes) | 1
}

/// One digest for two things together.
#[inline]
fn paired(one: u64, other: u64) -> u64 {
    foldhash::quality::FixedState::default().hash_one((one, other)) | 1
}

fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
