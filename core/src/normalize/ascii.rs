//! The fast path: the steps that keep ASCII as ASCII and no longer run in place.

use super::Step;

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

/// Steps as they act on ASCII. Letter case there is independent of the other steps, so only the last
/// change of case counts, and it is made while copying.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Plan {
    /// The first letter of the case that is changed: `a` or `A`.
    changed_case: Option<u8>,
    removals: Vec<Step>,
    /// What the removals leave of a value with no white space, if they take anything.
    kept: Option<&'static ByteSet>,
}

impl Plan {
    /// `None` if a step reads the value as a whole.
    pub(super) fn new(steps: &[Step]) -> Option<Self> {
        let mut plan = Self::default();
        for &step in steps {
            match step {
                Step::Upper => plan.changed_case = Some(b'a'),
                Step::Lower => plan.changed_case = Some(b'A'),
                Step::Nfc | Step::Nfkc | Step::StripAccents => {}
                Step::Trim | Step::Digits | Step::StripPunctuation | Step::Squeeze | Step::StripSpaces => {
                    plan.removals.push(step)
                }
                _ => return None,
            }
        }
        let filters = [(Step::Digits, &DIGITS), (Step::StripPunctuation, &NOT_PUNCTUATION)];
        plan.kept = filters.into_iter().find(|(step, _)| steps.contains(step)).map(|(_, kept)| kept);
        Some(plan)
    }

    /// Appends the normalized `value`, and says whether it is ASCII. If not, and there are steps, what
    /// was appended is of no use.
    #[inline(always)]
    pub(super) fn append(&self, value: &[u8], out: &mut Vec<u8>) -> bool {
        let start = out.len();
        let Seen { is_ascii, may_have_space } = match value.len() {
            4..=16 => self.copy_words::<4>(value, out),
            17..=32 => self.copy_words::<8>(value, out),
            _ => self.copy_any(value, out),
        };
        if self.removals.is_empty() {
            return is_ascii;
        }
        if may_have_space {
            self.remove(out, start);
        } else if let Some(kept) = self.kept {
            // Reading the source and not the copy spares each load a wait for the store before it.
            let (text, mut len) = (&mut out[start..], 0);
            for &byte in value {
                text[len] = self.change_case(byte.into()) as u8;
                len += usize::from(kept[usize::from(byte)]);
            }
            out.truncate(start + len);
        }
        is_ascii
    }

    /// Four overlapping words cover a short value with no call, and no branch on its length.
    #[inline(always)]
    fn copy_words<const N: usize>(&self, value: &[u8], out: &mut Vec<u8>) -> Seen {
        let (start, last, inner) = (out.len(), value.len() - N, value.len() / (2 * N) * N);
        out.extend_from_slice([[0; N]; 4].as_flattened());
        out.truncate(start + value.len());
        let (text, mut high, mut visible) = (&mut out[start..], 0, HIGH_BITS);
        for pair in [[0, last], [inner, last - inner]] {
            for offsets in pair.chunks(8 / N) {
                let mut word = [0; 8];
                for (part, &offset) in word.as_chunks_mut::<N>().0.iter_mut().zip(offsets) {
                    part.copy_from_slice(&value[offset..offset + N]);
                }
                let word = u64::from_ne_bytes(word);
                high |= word;
                visible &= at_least(word, b'!');
                for (part, &offset) in self.change_case(word).to_ne_bytes().as_chunks::<N>().0.iter().zip(offsets) {
                    text[offset..offset + N].copy_from_slice(part);
                }
            }
        }
        Seen { is_ascii: high & HIGH_BITS == 0, may_have_space: visible != HIGH_BITS }
    }

    fn copy_any(&self, value: &[u8], out: &mut Vec<u8>) -> Seen {
        let start = out.len();
        out.extend_from_slice(value);
        match self.changed_case {
            Some(b'a') => out[start..].make_ascii_uppercase(),
            Some(_) => out[start..].make_ascii_lowercase(),
            None => {}
        }
        Seen { is_ascii: value.is_ascii(), may_have_space: true }
    }

    #[inline(always)]
    fn change_case(&self, word: u64) -> u64 {
        let Some(first) = self.changed_case else { return word };
        word ^ ((at_least(word, first) & !at_least(word, first + 26) & HIGH_BITS) >> 2)
    }

    /// Runs the other steps on the ASCII text that `out` has from `start`.
    fn remove(&self, out: &mut Vec<u8>, start: usize) {
        let mut len = out.len() - start;
        for step in &self.removals {
            let text = &mut out[start..start + len];
            len = match step {
                Step::Digits => retain(text, |byte| DIGITS[usize::from(byte)]),
                Step::StripPunctuation => retain(text, |byte| NOT_PUNCTUATION[usize::from(byte)]),
                Step::StripSpaces => retain(text, |byte| !is_space(byte)),
                Step::Squeeze if text.iter().all(|&byte| byte != b' ') => len,
                Step::Squeeze => {
                    let mut previous = 0;
                    retain(text, |byte| (std::mem::replace(&mut previous, byte) != b' ') | (byte != b' '))
                }
                _ => trim(text),
            };
        }
        out.truncate(start + len);
    }
}

/// What copying a value showed.
struct Seen {
    is_ascii: bool,
    may_have_space: bool,
}

/// Sets the high bit of each ASCII byte of `word` that is at least `bound`.
#[inline(always)]
fn at_least(word: u64, bound: u8) -> u64 {
    word.wrapping_add(ONES * u64::from(0x80 - bound))
}

type ByteSet = [bool; 256];

macro_rules! byte_set {
    (|$byte:ident| $is_member:expr) => {{
        let (mut set, mut $byte) = ([false; 256], 0u8);
        while $byte < 128 {
            set[$byte as usize] = $is_member;
            $byte += 1;
        }
        set
    }};
}

static DIGITS: ByteSet = byte_set!(|byte| byte.is_ascii_digit());
static NOT_PUNCTUATION: ByteSet = byte_set!(|byte| !byte.is_ascii_punctuation());

/// Moves the kept bytes to the front, without a branch on the data, and counts them.
#[inline]
fn retain(text: &mut [u8], mut keep: impl FnMut(u8) -> bool) -> usize {
    let mut len = 0;
    for index in 0..text.len() {
        let byte = text[index];
        text[len] = byte;
        len += usize::from(keep(byte));
    }
    len
}

fn is_space(byte: u8) -> bool {
    matches!(byte, 0x09..=0x0D | 0x1C..=0x20)
}

#[inline]
fn trim(text: &mut [u8]) -> usize {
    if text.first().zip(text.last()).is_some_and(|(&first, &last)| first.min(last) > b' ') {
        return text.len();
    }
    let is_kept = |byte: &u8| !is_space(*byte);
    let end = text.iter().rposition(is_kept).map_or(0, |last| last + 1);
    let start = text[..end].iter().position(is_kept).unwrap_or(0);
    if start > 0 {
        text.copy_within(start..end, 0);
    }
    end - start
}
