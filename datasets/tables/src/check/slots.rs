//! A map from digests to small values, which many threads fill at once.
//!
//! The standard map doubles as it grows, and holds both halves meanwhile. With tens of millions of originals that
//! would take three times the memory.

use std::sync::{Mutex, PoisonError};

use super::lock;

const SHARD_BITS: u32 = 6;
const FIRST_SLOTS: usize = 64;
/// A shard of this many slots grows by a third instead of doubling.
const LARGE_SLOTS: usize = 1 << 16;

/// The digest is in halves, so that a value of four bytes needs no padding.
#[derive(Clone, Copy, Default)]
struct Slot<V>([u32; 2], V);

impl<V> Slot<V> {
    fn digest(&self) -> u64 {
        u64::from(self.0[0]) << 32 | u64::from(self.0[1])
    }
}

struct Shard<V> {
    slots: Vec<Slot<V>>,
    filled: usize,
}

impl<V: Copy + Default> Shard<V> {
    fn with_slots(count: usize) -> Self {
        Self { slots: vec![Slot::default(); count], filled: 0 }
    }

    #[inline]
    fn home(&self, digest: u64) -> usize {
        ((u128::from(digest << SHARD_BITS) * self.slots.len() as u128) >> 64) as usize
    }

    /// The slot that has `digest`, or else the free one where it belongs.
    #[inline]
    fn find(&self, digest: u64) -> usize {
        let mut at = self.home(digest);
        while ![0, digest].contains(&self.slots[at].digest()) {
            at = if at + 1 == self.slots.len() { 0 } else { at + 1 };
        }
        at
    }

    fn add(&mut self, entries: &[(u64, V)], merge: impl Fn(&mut V, V)) {
        while (self.filled + entries.len()) * 5 > self.slots.len() * 4 {
            self.grow();
        }
        // Loads that don't depend on one another wait for memory together.
        std::hint::black_box(entries.iter().fold(0, |all, &(digest, _)| all ^ self.slots[self.home(digest)].0[0]));
        for &(digest, value) in entries {
            let at = self.find(digest);
            match &mut self.slots[at] {
                Slot([0, 0], _) => {
                    self.slots[at] = Slot([(digest >> 32) as u32, digest as u32], value);
                    self.filled += 1;
                }
                Slot(_, earlier) => merge(earlier, value),
            }
        }
    }

    fn grow(&mut self) {
        let count = self.slots.len();
        let mut grown = Self::with_slots(count + if count < LARGE_SLOTS { count } else { count / 3 });
        for slot in self.slots.iter().filter(|slot| slot.digest() != 0) {
            let at = grown.find(slot.digest());
            grown.slots[at] = *slot;
        }
        self.slots = grown.slots;
    }
}

fn shard_of(digest: u64) -> usize {
    (digest >> (64 - SHARD_BITS)) as usize
}

/// Entries that one thread has yet to add, by shard.
pub struct Pending<V>(Vec<Vec<(u64, V)>>);

impl<V> Default for Pending<V> {
    fn default() -> Self {
        Self((0..1 << SHARD_BITS).map(|_| Vec::new()).collect())
    }
}

impl<V> Pending<V> {
    #[inline]
    pub fn push(&mut self, digest: u64, value: V) {
        self.0[shard_of(digest)].push((digest, value));
    }
}

/// The map while it is filled.
pub struct Filling<V>(Vec<Mutex<Shard<V>>>);

impl<V: Copy + Default> Default for Filling<V> {
    fn default() -> Self {
        Self((0..1 << SHARD_BITS).map(|_| Mutex::new(Shard::with_slots(FIRST_SLOTS))).collect())
    }
}

impl<V: Copy + Default> Filling<V> {
    /// Takes all that is pending. `merge` settles a digest that is there already.
    pub fn add(&self, pending: &mut Pending<V>, merge: impl Fn(&mut V, V)) {
        // A shard that another thread holds is left for the second round.
        for waits in [false, true] {
            for (shard, entries) in self.0.iter().zip(&mut pending.0).filter(|(_, entries)| !entries.is_empty()) {
                if let Some(mut shard) = if waits { Some(lock(shard)) } else { shard.try_lock().ok() } {
                    shard.add(entries, &merge);
                    entries.clear();
                }
            }
        }
    }

    pub fn finish(self) -> Slots<V> {
        Slots(self.0.into_iter().map(|shard| shard.into_inner().unwrap_or_else(PoisonError::into_inner)).collect())
    }
}

/// The map once it is full.
pub struct Slots<V>(Vec<Shard<V>>);

impl<V: Copy + Default> Slots<V> {
    #[inline]
    pub fn get(&self, digest: u64) -> Option<V> {
        let shard = &self.0[shard_of(digest)];
        let slot = &shard.slots[shard.find(digest)];
        (slot.digest() == digest).then_some(slot.1)
    }

    pub fn values(&self) -> impl Iterator<Item = V> {
        self.0.iter().flat_map(|shard| &shard.slots).filter(|slot| slot.digest() != 0).map(|slot| slot.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::paired;

    #[test]
    fn it_counts_as_the_standard_map_does() {
        let (filling, mut expected) = (Filling::<u32>::default(), std::collections::HashMap::new());
        for round in 0..50 {
            let mut pending = Pending::default();
            for digest in (0..1000).map(|number| paired(0, number * round)) {
                pending.push(digest, 1);
                *expected.entry(digest).or_insert(0) += 1;
            }
            filling.add(&mut pending, |count, one| *count += one);
        }
        let slots = filling.finish();
        assert_eq!((slots.values().count(), slots.get(paired(1, 0))), (expected.len(), None));
        assert!(expected.into_iter().all(|(digest, count)| slots.get(digest) == Some(count)));
    }
}
