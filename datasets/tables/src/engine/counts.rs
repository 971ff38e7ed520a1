//! What is counted in one output column.

use std::ops::{Index, IndexMut};

use isomac::{Error, ErrorCode};

use super::crowd::{Commonest, Distinct};

/// A kind of cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Changed,
    /// For whatever reason, those below included.
    Empty,
    Missing,
    Invalid,
    /// Those among the invalid that only lack a setting.
    Ambiguous,
    Incomplete,
    WithoutPerson,
    Placeholder,
    Epoch,
    NoReference,
    ReferenceAsPerson,
    // Spellings that merge two people or split one.
    Filler,
    Damaged,
    Rounded,
    Reference,
    Decimal,
    Padded,
    Guarded,
    SpacedDigits,
    DoubleSpaced,
    Decomposed,
    // Found in a sample of the rows.
    OtherZeros,
    OtherCase,
    OtherMarks,
    Echo,
    Email,
    Ssn,
}

pub const KINDS: usize = Count::Ssn as usize + 1;

#[derive(Clone, Default)]
pub struct Counts {
    pub by_kind: [u64; KINDS],
    /// Of pseudonyms, or of dates that are shifted.
    pub commonest: Commonest,
    /// Of pseudonyms that are short enough to collide.
    pub distinct: Distinct,
}

impl Counts {
    pub fn add(&mut self, other: &Self) {
        self.by_kind.iter_mut().zip(other.by_kind).for_each(|(sum, count)| *sum += count);
        self.commonest.add(&other.commonest);
        self.distinct.add(&other.distinct);
    }
}

impl Index<Count> for Counts {
    type Output = u64;

    fn index(&self, kind: Count) -> &u64 {
        &self.by_kind[kind as usize]
    }
}

impl IndexMut<Count> for Counts {
    fn index_mut(&mut self, kind: Count) -> &mut u64 {
        &mut self.by_kind[kind as usize]
    }
}

/// Whether `on_invalid` covers this error.
pub fn is_unreadable(error: &Error) -> bool {
    matches!(error.code(), ErrorCode::InvalidValue | ErrorCode::AmbiguousInput | ErrorCode::IllFormedText)
}
