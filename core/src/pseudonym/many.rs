//! Pseudonyms for a whole column: tile by tile within a thread, and slice by slice across threads.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Mutex;
use std::thread;

use super::value::TextBuffer;
use super::{Engine, Pseudonymizer, Value, without_padding};
use crate::normalize::{Normalizer, is_blank};
use crate::{Error, Hmac, Result};

/// Values hashed together: enough to fill every lane many times, few enough to stay in the L1 cache.
const TILE: usize = 256;
/// A tile also ends at this many bytes, so that long values are never all copied at once.
const TILE_BYTES: usize = 1 << 20;
/// Below this many values, a thread costs more than it saves.
const VALUES_PER_THREAD: usize = 4096;

/// What became of one value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Outcome {
    /// It was null and stays null.
    #[default]
    Null = 0,
    /// It was blank, and comes out empty.
    Empty = 1,
    /// It has a pseudonym.
    Hashed = 2,
}

/// A column of pseudonyms: those of the hashed values back to back, and an outcome for every value.
#[derive(Clone, Debug, Default)]
pub struct Pseudonyms {
    bytes: Vec<u8>,
    outcomes: Vec<Outcome>,
    width: usize,
}

impl Pseudonyms {
    /// One outcome for each value, in order.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The UTF-8 of the pseudonyms, [`Pseudonymizer::width`] bytes for each hashed value.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Gives up the buffers of [`Self::as_bytes`] and [`Self::outcomes`] without a copy.
    pub fn into_parts(self) -> (Vec<u8>, Vec<Outcome>) {
        (self.bytes, self.outcomes)
    }

    /// Each value's result, as [`Pseudonymizer::one`] gives it.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        let mut rest = str::from_utf8(&self.bytes).expect("text prefixes and ASCII tags");
        self.outcomes.iter().map(move |outcome| match outcome {
            Outcome::Null => None,
            Outcome::Empty => Some(""),
            Outcome::Hashed => {
                let (pseudonym, later) = rest.split_at(self.width);
                rest = later;
                Some(&pseudonym[..without_padding(pseudonym.as_bytes()).len()])
            }
        })
    }
}

impl Pseudonymizer {
    /// The pseudonyms of `values`. An error carries the index of the first value that failed.
    pub fn many<'a, T: Into<Value<'a>> + Copy + Sync>(&self, values: &[T]) -> Result<Pseudonyms> {
        self.many_by(values.len(), |index| Ok(values[index].into()))
    }

    /// As [`Self::many`], for `count` values that are looked up by index, such as a column's.
    pub fn many_by<'a>(&self, count: usize, value: impl Fn(usize) -> Result<Value<'a>> + Sync) -> Result<Pseudonyms> {
        let width = self.width();
        let mut column = Pseudonyms { bytes: vec![0; count * width], outcomes: vec![Outcome::Null; count], width };
        let written = self.fill(value, &mut column.bytes, &mut column.outcomes)?;
        column.bytes.truncate(written);
        Ok(column)
    }

    /// As [`Self::many_by`], into the caller's buffers: one value for each of `outcomes`, and their
    /// pseudonyms back to back in `out`. Returns how many bytes of `out` they fill.
    ///
    /// Threads end with the call, so a process may fork at any other time.
    ///
    /// # Panics
    /// If `out` is shorter than [`Self::width`] bytes for each value.
    pub fn fill<'a>(
        &self,
        value: impl Fn(usize) -> Result<Value<'a>> + Sync,
        out: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<usize> {
        let (count, width) = (outcomes.len(), self.width());
        let out = &mut out[..count * width];
        let threads = self.threads_for(count);
        if threads == 1 {
            return self.fill_slice(0, &value, out, outcomes);
        }
        let share = count.div_ceil(threads);
        let mut written = vec![Ok(0); threads];
        let slices = out.chunks_mut(share * width).zip(outcomes.chunks_mut(share)).zip(&mut written);
        let queue = Mutex::new(slices.enumerate());
        let next = || queue.lock().expect("nothing panics under this lock").next();
        let work = || {
            while let Some((number, ((out, outcomes), written))) = next() {
                *written = self.fill_slice(number * share, &value, out, outcomes);
            }
        };
        thread::scope(|scope| {
            for _ in 1..threads {
                // Where the system refuses a thread, the others take its slice.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        close_gaps(out, share * width, written)
    }

    fn threads_for(&self, count: usize) -> usize {
        match count / VALUES_PER_THREAD {
            0 | 1 => 1,
            useful => {
                let allowed = self.options.threads.or_else(|| thread::available_parallelism().ok());
                useful.min(allowed.map_or(1, NonZeroUsize::get))
            }
        }
    }

    fn fill_slice<'a>(
        &self,
        first: usize,
        value: &impl Fn(usize) -> Result<Value<'a>>,
        out: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<usize> {
        let (mut tile, mut buffer) = (Tile::default(), [0; _]);
        let mut written = 0;
        for (index, outcome) in (first..).zip(outcomes) {
            let at_index = |error: Error| error.with_index(index);
            // By reference: moving a value that was just returned stalls the CPU for longer than normalizing takes.
            *outcome = match &value(index) {
                Ok(value) => tile.push(self, value, &mut buffer).map_err(at_index)?,
                Err(error) => return Err(at_index(error.clone())),
            };
            if tile.spans.len() == TILE || tile.messages.len() >= TILE_BYTES {
                written += tile.drain(self, &mut out[written..]);
            }
        }
        Ok(written + tile.drain(self, &mut out[written..]))
    }
}

/// Joins slices that began `stride` bytes apart, and fell short where values were not hashed.
fn close_gaps(out: &mut [u8], stride: usize, written: Vec<Result<usize>>) -> Result<usize> {
    let mut end = 0;
    for (number, length) in written.into_iter().enumerate() {
        let (start, length) = (number * stride, length?);
        if start != end && length > 0 {
            out.copy_within(start..start + length, end);
        }
        end += length;
    }
    Ok(end)
}

/// Normalized values that wait to be hashed together.
#[derive(Default)]
struct Tile {
    messages: Vec<u8>,
    spans: Vec<Range<usize>>,
    tags: Vec<[u8; 32]>,
    scratch: Normalizer,
}

impl Tile {
    #[inline(always)]
    fn push(&mut self, pseudonymizer: &Pseudonymizer, value: &Value<'_>, buffer: &mut TextBuffer) -> Result<Outcome> {
        let Some(bytes) = value.bytes(buffer)? else {
            return Ok(Outcome::Null);
        };
        let start = self.messages.len();
        pseudonymizer.options.normalize.append(bytes, &mut self.messages, &mut self.scratch)?;
        if is_blank(&self.messages[start..]) {
            self.messages.truncate(start);
            return Ok(Outcome::Empty);
        }
        self.spans.push(start..self.messages.len());
        Ok(Outcome::Hashed)
    }

    /// Writes the waiting values' pseudonyms to the front of `out`, and returns their length.
    fn drain(&mut self, pseudonymizer: &Pseudonymizer, out: &mut [u8]) -> usize {
        let width = pseudonymizer.width();
        let out = &mut out[..self.spans.len() * width];
        match &pseudonymizer.engine {
            Engine::Sha256(mac) => {
                // Spare bytes at the end let the kernels read short messages a block at a time.
                self.messages.extend_from_slice(&[0; 64]);
                self.tags.resize(self.spans.len(), [0; 32]);
                mac.many(&self.messages, &self.spans, &mut self.tags);
                let encoding = pseudonymizer.options.encoding;
                if encoding.is_hex() && pseudonymizer.options.prefix.is_empty() && width == 64 {
                    encoding.encode_into(self.tags.as_flattened(), out);
                } else {
                    self.tags
                        .iter()
                        .zip(out.chunks_exact_mut(width))
                        .for_each(|(tag, out)| pseudonymizer.format(tag, out));
                }
            }
            Engine::Other(mac) => {
                for (span, out) in self.spans.iter().zip(out.chunks_exact_mut(width)) {
                    pseudonymizer.format(Hmac::clone(mac).update(&self.messages[span.clone()]).tag().as_bytes(), out);
                }
            }
        }
        self.messages.clear();
        self.spans.clear();
        out.len()
    }
}
