//! The commonest values of a column, and its number of distinct values, in memory that doesn't grow.

use std::cmp::Reverse;

/// How many values of a batch are sampled for candidates, and how many of those are then counted in all of it.
const SAMPLE: usize = 256;
const CANDIDATES: usize = 5;
const REMEMBERED: usize = 64;
/// A value stands out if it has this many rows, and so many times those of the ordinary values.
const FEWEST_ROWS: u64 = 8;
const FACTOR: u64 = 5;
const MOST_OUTLIERS: usize = 3;

#[derive(Clone, Default)]
pub struct Commonest {
    /// Values, each with a count that may fall short, from the commonest down.
    counts: Vec<(u64, u64)>,
    total: u64,
}

impl Commonest {
    pub fn count(&mut self, values: &[u64]) {
        // An odd stride, so that rows which alternate are both seen.
        let mut sample: Vec<u64> = values.iter().copied().step_by((values.len() / SAMPLE) | 1).collect();
        sample.sort_unstable();
        let mut candidates: Vec<_> = sample.chunk_by(u64::eq).map(|run| (Reverse(run.len()), run[0])).collect();
        candidates.sort_unstable();
        let in_all =
            |&(_, candidate): &(_, u64)| (candidate, values.iter().filter(|&&value| value == candidate).count() as u64);
        self.add(&Self {
            counts: candidates.iter().take(CANDIDATES).map(in_all).collect(),
            total: values.len() as u64,
        });
    }

    pub fn add(&mut self, other: &Self) {
        for &(value, count) in &other.counts {
            match self.counts.iter_mut().find(|(known, _)| *known == value) {
                Some((_, sum)) => *sum += count,
                None => self.counts.push((value, count)),
            }
        }
        self.counts.sort_unstable_by_key(|&(value, count)| (Reverse(count), value));
        self.counts.truncate(REMEMBERED);
        self.total += other.total;
    }

    /// How many values are far commoner than the rest, and at least how many rows they have. Where the rest repeat
    /// too, as people do in a table of events, one must be `factor` times as common as they.
    pub fn outliers(&self, factor: u64) -> Option<(usize, u64)> {
        (1..=MOST_OUTLIERS.min(self.counts.len())).rev().find_map(|outliers| {
            let rows: u64 = self.counts[..outliers].iter().map(|(_, count)| count).sum();
            let (least, next) = (self.counts[outliers - 1].1, self.counts.get(outliers).map_or(0, |(_, count)| *count));
            // A column of a few categories has no crowd of rare values to stand out from.
            let has_crowd = if next == 0 { outliers == 1 } else { next == 1 || self.total - rows >= FACTOR * next };
            let factor = if next > 2 { factor } else { FACTOR };
            (has_crowd && least >= FEWEST_ROWS.max(factor * next)).then_some((outliers, rows))
        })
    }
}

/// A HyperLogLog sketch of 4,096 registers, whose estimate is usually within 2%.
#[derive(Clone, Default)]
pub struct Distinct(Vec<u8>);

const INDEX_BITS: u32 = 12;

impl Distinct {
    /// The values must be spread evenly over all 64 bits.
    pub fn count(&mut self, values: &[u64]) {
        self.0.resize(1 << INDEX_BITS, 0);
        for value in values {
            let register = &mut self.0[(value >> (64 - INDEX_BITS)) as usize];
            *register = (*register).max((value << INDEX_BITS).leading_zeros() as u8 + 1);
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours = (*ours).max(*theirs));
    }

    /// It is too high for fewer than about 10,000 values.
    pub fn estimate(&self) -> u64 {
        let registers = self.0.len() as f64;
        let sum: f64 = self.0.iter().map(|&rank| (-f64::from(rank)).exp2()).sum();
        (0.7213 * registers * registers / sum) as u64
    }
}

/// A number that stands for a pseudonym of at least 8 bytes, made from its two ends.
#[inline]
pub fn digest(pseudonym: &[u8]) -> u64 {
    let word = |bytes: Option<&[u8; 8]>| bytes.map_or(0, |&bytes| u64::from_le_bytes(bytes));
    let mix = |word: u64| (word ^ (word >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mix(mix(mix(word(pseudonym.first_chunk())) ^ word(pseudonym.last_chunk())))
}
