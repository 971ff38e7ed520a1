//! The matches in a delivered column, added up for judging.

use std::collections::{BTreeMap, HashMap};

use super::roles::Role;
use super::search::{Evidence, NumberCounts};

/// Values beyond this many, of one kind in one column, are counted as one.
const MOST_VALUES: usize = 50_000;

/// One match, in a row of one chunk.
pub struct Hit {
    pub column: usize,
    /// That of the field in which it stands.
    pub role: Role,
    pub kind: HitKind,
    pub digest: u64,
    pub row: u64,
    pub person: Option<u64>,
    /// Whether the original is that person's own.
    pub is_own: bool,
    /// The path inside the cell.
    pub inner: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct HitKind {
    pub source: usize,
    /// That of the original.
    pub role: Role,
    pub evidence: Evidence,
    pub is_whole: bool,
}

/// Where one original stands in one column.
pub struct Stands {
    pub rows: u64,
    /// Rows of a person whose original it is.
    pub own: u64,
    pub first_row: u64,
    pub first_inner: String,
    first_person: Option<u64>,
    /// Whether it stands with more than one person.
    pub is_spread: bool,
}

/// What was looked up in one column, which tells how many matches chance would give.
#[derive(Clone, Copy, Default)]
pub struct Tried {
    pub values: u64,
    pub numbers: NumberCounts,
    pub dates: u64,
    /// Dates that would be their person's own if they were some weeks later.
    pub controls: u64,
}

/// The fields of one role in one column.
#[derive(Default)]
pub struct Target {
    pub tried: Tried,
    pub hits: BTreeMap<HitKind, HashMap<u64, Stands>>,
}

impl Tried {
    pub fn add(&mut self, other: &Self) {
        self.values += other.values;
        self.dates += other.dates;
        self.controls += other.controls;
        self.numbers
            .as_flattened_mut()
            .iter_mut()
            .zip(other.numbers.as_flattened())
            .for_each(|(sum, count)| *sum += count);
    }
}

impl Target {
    pub fn add(&mut self, hit: Hit, rows_before: u64) {
        let values = self.hits.entry(hit.kind).or_default();
        let digest = if values.len() < MOST_VALUES || values.contains_key(&hit.digest) { hit.digest } else { 0 };
        let stands = values.entry(digest).or_insert(Stands {
            rows: 0,
            own: 0,
            first_row: rows_before + hit.row + 1,
            first_inner: hit.inner,
            first_person: hit.person,
            is_spread: false,
        });
        stands.is_spread |= stands.rows > 0 && (hit.person.is_none() || hit.person != stands.first_person);
        stands.rows += 1;
        stands.own += u64::from(hit.is_own);
    }
}
