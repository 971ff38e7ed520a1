//! The originals, as digests of their folded text, and a quick way to rule out most of a text.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::roles::Role;
use super::slots::{Filling, Pending, Slots};
use super::{digest, paired};

/// An original that is longer is known by this many bytes of its start.
pub const LONGEST: usize = 63;
/// How many bytes of an original's start tell which lengths are worth a look.
pub const START: usize = 4;
const START_BITS: u32 = 18;

/// How likely a text is to be met by chance.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    /// Several words, or a long code.
    #[default]
    Phrase,
    /// One word, or a short code.
    Word,
    Number,
}

#[derive(Clone, Copy, Default)]
pub struct Original {
    /// The index of its column among the sources.
    pub source: u32,
    /// A few bits of the person whose it is, or [`Self::SHARED`].
    pub owner: u16,
    pub role: Role,
    pub shape: Shape,
}

impl Original {
    pub const SHARED: u16 = 0;
    /// How many sources and owners fit, beside the role and the shape, into the four bytes that the index keeps.
    pub const SOURCES: usize = 1 << 18;
    const OWNERS: u32 = 1 << 9;

    pub fn owner_for(person: u64) -> u16 {
        ((person >> 32) as u32 % (Self::OWNERS - 1) + 1) as u16
    }

    fn packed(self) -> u32 {
        (self.source * Self::OWNERS + u32::from(self.owner)) << 5 | (self.role as u32) << 2 | self.shape as u32
    }

    fn unpacked(packed: u32) -> Self {
        let shape = [Shape::Phrase, Shape::Word, Shape::Number][packed as usize & 3];
        let (role, rest) = (Role::ALL[packed as usize >> 2 & 7], packed >> 5);
        Self { source: rest / Self::OWNERS, owner: (rest % Self::OWNERS) as u16, role, shape }
    }

    /// `rank` orders the sources of one role. The result doesn't depend on which came first.
    fn merge(&mut self, other: Self, rank: impl Fn(u32) -> bool) {
        let owner = if self.owner == other.owner { self.owner } else { Self::SHARED };
        let order = |one: &Self| (one.role, rank(one.source), std::cmp::Reverse((one.source, one.shape)));
        if (self.source, self.role, self.shape) != (other.source, other.role, other.shape)
            && order(&other) > order(self)
        {
            *self = other;
        }
        self.owner = owner;
    }
}

/// For each start, a bit for each length that an original with that start may have.
pub struct Lengths(Vec<AtomicU64>);

impl Lengths {
    #[inline]
    fn slot(&self, start: &[u8]) -> &AtomicU64 {
        let packed = start.iter().fold(0u32, |packed, &byte| packed << 8 | u32::from(byte));
        &self.0[(packed.wrapping_mul(0x9E37_79B1) >> (32 - START_BITS)) as usize]
    }

    #[inline]
    pub fn after(&self, start: &[u8]) -> u64 {
        self.slot(start).load(Relaxed)
    }
}

pub struct IndexBuilder {
    originals: Filling<u32>,
    owned: Filling<u32>,
    lengths: Lengths,
}

/// What one thread has yet to add.
#[derive(Default)]
pub struct Additions {
    originals: Pending<u32>,
    owned: Pending<u32>,
}

impl Additions {
    /// Notes that the value or day `what`, from `source`, is this person's own.
    pub fn own(&mut self, what: u64, person: u64, source: u32) {
        self.owned.push(paired(what, person), source);
    }
}

impl Default for IndexBuilder {
    fn default() -> Self {
        let lengths = Lengths((0..1 << START_BITS).map(|_| AtomicU64::new(0)).collect());
        Self { originals: Filling::default(), owned: Filling::default(), lengths }
    }
}

impl IndexBuilder {
    /// Returns the digest by which `folded` is known.
    #[inline]
    pub fn stage(&self, folded: &[u8], original: Original, additions: &mut Additions) -> u64 {
        let known = &folded[..folded.len().min(LONGEST)];
        let (slot, bit) = (self.lengths.slot(&known[..known.len().min(START)]), 1 << known.len());
        if slot.load(Relaxed) & bit == 0 {
            slot.fetch_or(bit, Relaxed);
        }
        let digest = digest(known);
        additions.originals.push(digest, original.packed());
        digest
    }

    /// A value that several sources have is put down to one for which `is_home` holds, or else to the first.
    pub fn add(&self, additions: &mut Additions, is_home: impl Fn(u32) -> bool) {
        self.originals.add(&mut additions.originals, |earlier, later| {
            if *earlier != later {
                let mut merged = Original::unpacked(*earlier);
                merged.merge(Original::unpacked(later), &is_home);
                *earlier = merged.packed();
            }
        });
        self.owned.add(&mut additions.owned, |earlier, later| {
            *earlier = std::cmp::min_by_key(*earlier, later, |&source| (!is_home(source), source));
        });
    }

    pub fn finish(self) -> Index {
        Index { originals: self.originals.finish(), owned: self.owned.finish(), lengths: self.lengths }
    }
}

pub struct Index {
    originals: Slots<u32>,
    owned: Slots<u32>,
    pub lengths: Lengths,
}

impl Index {
    #[inline]
    pub fn original(&self, digest: u64) -> Option<Original> {
        self.originals.get(digest).map(Original::unpacked)
    }

    pub fn originals(&self) -> impl Iterator<Item = Original> {
        self.originals.values().map(Original::unpacked)
    }

    /// The source in which the value or day `what` is this person's own.
    pub fn owned(&self, what: u64, person: u64) -> Option<u32> {
        self.owned.get(paired(what, person))
    }
}
