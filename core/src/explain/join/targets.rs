//! Their pseudonyms, indexed by the first bits of the digests that they could stand for.

use super::column::{Column, Distinct};
use super::edit::is_digits;
use super::writing::{Family, INTEGER_BITS, Writing, integer};
use crate::trim;

/// How many of their values show which prefix and which families they use.
const SAMPLE: usize = 512;
/// Fewer values than this can agree by chance, so every reading of them is kept.
const FEW: usize = 32;
const MAX_PREFIX_BYTES: usize = 128;

pub(super) struct Targets {
    pub distinct: Distinct,
    /// How many rows had something around their pseudonym.
    pub tidied: u64,
    /// The chance that a random digest is among them.
    pub density: f64,
    /// A bit for each length of digest, in bytes, that some entry holds.
    lengths: u128,
    /// By their starts.
    entries: Vec<Entry>,
    /// Entries lie in buckets by the first bits of their starts. Each bucket has a word in which each of its entries
    /// sets two bits, so that nearly every miss costs one read.
    filter: Vec<u64>,
    bucket_starts: Vec<usize>,
    bucket_bits: u32,
}

/// One reading of one of their values.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    start: u32,
    pub target: usize,
    pub bits: u16,
    prefix_len: u8,
    family: Family,
}

impl Targets {
    pub fn new(column: &Column) -> Self {
        let mut tidied = 0;
        let distinct = Distinct::shuffled(column.values.iter().map(|value| {
            let bare = str::from_utf8(value).map_or(value, |text| tidy(text).as_bytes());
            tidied += u64::from(bare.len() < value.len());
            bare
        }));
        let sample: Vec<_> = distinct.values.iter().take(SAMPLE).collect();
        let shared = shared_prefix(&sample);
        let has_few = sample.len() < FEW;
        let mut entries = Vec::new();
        for length in (0..=shared.len()).filter(|&length| has_few || length == 0 || length == shared.len()) {
            let body = |value| match <[u8]>::strip_prefix(value, &shared[..length]) {
                Some(_) if !has_few && length < shared.len() && value.starts_with(shared) => None,
                body => body,
            };
            let families = families(&sample.iter().copied().filter_map(body).collect::<Vec<_>>());
            for (target, body) in distinct.values.iter().enumerate().filter_map(|(at, value)| Some((at, body(value)?)))
            {
                entries.extend(families.iter().filter_map(|&family| {
                    let (start, bits) = family.read(body)?;
                    Some(Entry { start, target, bits: bits as u16, prefix_len: length as u8, family })
                }));
            }
        }
        entries.sort_unstable_by_key(|entry| entry.start);
        Self::indexed(distinct, tidied, entries)
    }

    fn indexed(distinct: Distinct, tidied: u64, entries: Vec<Entry>) -> Self {
        let bucket_bits = (entries.len() / 2).max(1).ilog2().clamp(8, 20);
        let (mut filter, mut bucket_starts) = (vec![0; 1 << bucket_bits], vec![0; (1 << bucket_bits) + 1]);
        let (mut density, mut lengths) = (0.0, 0);
        for entry in &entries {
            let bucket = (entry.start >> (32 - bucket_bits)) as usize;
            filter[bucket] |= marks(entry.start);
            bucket_starts[bucket + 1] += 1;
            density += 0.5_f64.powi(entry.bits.into());
            lengths |= 1 << (entry.bits / 8);
        }
        for bucket in 0..filter.len() {
            bucket_starts[bucket + 1] += bucket_starts[bucket];
        }
        Self { distinct, tidied, density, lengths, entries, filter, bucket_starts, bucket_bits }
    }

    pub fn may_be_part_of(&self, digest_len: usize) -> bool {
        self.lengths.trailing_zeros() as usize <= digest_len
    }

    pub fn may_be_all_of(&self, digest_len: usize) -> bool {
        self.lengths >> digest_len & 1 == 1
    }

    /// The entries that begin as `digest` does.
    #[inline]
    pub fn near(&self, digest: &[u8]) -> impl Iterator<Item = &Entry> {
        let start = u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]);
        let bucket = (start >> (32 - self.bucket_bits)) as usize;
        let may_hold = self.filter[bucket] & marks(start) == marks(start);
        let range = if may_hold { self.bucket_starts[bucket]..self.bucket_starts[bucket + 1] } else { 0..0 };
        self.entries[range].iter().filter(move |entry| entry.start == start)
    }

    /// The writings that turn `digest` into exactly the entry's value.
    pub fn writings<'a>(&'a self, entry: &Entry, digest: &[u8]) -> impl Iterator<Item = Writing<'a>> {
        let (prefix, body) = self.distinct.values.get(entry.target).split_at(entry.prefix_len.into());
        entry.family.styles().iter().filter_map(move |style| style.fit(digest, prefix, body))
    }
}

#[inline]
fn marks(start: u32) -> u64 {
    1 << (start & 63) | 1 << (start >> 6 & 63)
}

/// A pseudonym without what a file's way through a spreadsheet or a DataFrame may add.
fn tidy(text: &str) -> &str {
    let text = trim(text);
    let unguarded = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).or(text.strip_prefix('\''));
    unguarded.or(text.strip_suffix(".0").filter(|whole| is_digits(whole))).unwrap_or(text)
}

/// The longest start that most of the values share. A few may be stray, such as `NA`.
fn shared_prefix<'a>(sample: &[&'a [u8]]) -> &'a [u8] {
    let mut sorted = sample.to_vec();
    sorted.sort_unstable();
    let shared = |run: &[&'a [u8]]| {
        let (first, last) = (run[0], run[run.len() - 1]);
        &first[..first.iter().zip(last).take(MAX_PREFIX_BYTES).take_while(|(a, b)| a == b).count()]
    };
    // Not a mere half, since half of all signed integers begin with a minus.
    let most = if sample.len() < FEW { sample.len() / 2 + 1 } else { sample.len() * 3 / 4 };
    sorted.windows(most).map(shared).max_by_key(|prefix| prefix.len()).unwrap_or_default()
}

/// The families worth reading these values in. All hex is base64 too, and all digits are hex.
fn families(bodies: &[&[u8]]) -> Vec<Family> {
    let is_in = |family: Family, body: &[u8]| family.read(body).is_some();
    let some = |test: &dyn Fn(&[u8]) -> bool| bodies.len() < FEW || bodies.iter().any(|body| test(body));
    let is_plainer = |body: &[u8]| {
        integer(body).is_some() || [Family::Hex, Family::HexPairs, Family::Uuid].iter().any(|&other| is_in(other, body))
    };
    let mut families = vec![Family::HexPairs, Family::Uuid, Family::Guid];
    families.extend(some(&|body| is_in(Family::Hex, body) && integer(body).is_none()).then_some(Family::Hex));
    families.extend(some(&|body| is_in(Family::Base64, body) && !is_plainer(body)).then_some(Family::Base64));
    families.extend(bodies.iter().any(|body| str::from_utf8(body).is_err()).then_some(Family::Bytes));

    // Half of all integers of a width use its top bit, and hardly any leave the top 24 unused.
    let widths: Vec<_> = bodies.iter().filter_map(|body| Some(u64::BITS - integer(body)?.leading_zeros())).collect();
    let fits = |bits: u32| {
        let count = |spare: u32| widths.iter().filter(|&&width| (bits - spare..=bits).contains(&width)).count();
        if widths.len() < FEW { count(24) > 0 } else { 4 * count(0) > widths.len() }
    };
    families.extend(INTEGER_BITS.into_iter().filter(|&bits| fits(bits)).map(Family::Integer));
    families.extend(fits(64).then_some(Family::LittleEndian));
    families
}
