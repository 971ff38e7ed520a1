//! The fast path: every step keeps ASCII as ASCII and no longer, so all run in place.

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
}

impl Plan {
    pub(super) fn new(steps: &[Step]) -> Self {
        let mut plan = Self::default();
        for &step in steps {
            match step {
                Step::Upper => plan.changed_case = Some(b'a'),
                Step::Lower => plan.changed_case = Some(b'A'),
                Step::Nfc | Step::Nfkc | Step::StripAccents => {}
                Step::Trim | Step::Digits | Step::StripPunctuation | Step::Squeeze => plan.removals.push(step),
            }
        }
        plan
    }

    /// Appends `value` with its case changed, and says whether it is ASCII. If not, and there is a
    /// change of case, what was appended is of no use.
    #[inline(always)]
    pub(super) fn copy(&self, value: &[u8], out: &mut Vec<u8>) -> bool {
        match value.len() {
            4..8 => self.copy_ends::<4>(value, out),
            8..=16 => self.copy_ends::<8>(value, out),
            _ => {
                let start = out.len();
                out.extend_from_slice(value);
                match self.changed_case {
                    Some(b'a') => out[start..].make_ascii_uppercase(),
                    Some(_) => out[start..].make_ascii_lowercase(),
                    None => {}
                }
                value.is_ascii()
            }
        }
    }

    /// Most values are short. Two overlapping words cover them with no call and no loop.
    #[inline(always)]
    fn copy_ends<const N: usize>(&self, value: &[u8], out: &mut Vec<u8>) -> bool {
        let word = |bytes: &[u8]| {
            let mut word = [0; 8];
            word[..N].copy_from_slice(bytes);
            u64::from_ne_bytes(word)
        };
        let (head, tail, end) = (word(&value[..N]), word(&value[value.len() - N..]), out.len() + value.len());
        out.extend_from_slice(&self.change_case(head).to_ne_bytes()[..N]);
        out.truncate(end - N);
        out.extend_from_slice(&self.change_case(tail).to_ne_bytes()[..N]);
        (head | tail) & HIGH_BITS == 0
    }

    #[inline(always)]
    fn change_case(&self, word: u64) -> u64 {
        let Some(first) = self.changed_case else { return word };
        // Adding sets a byte's high bit if it is at least `bound`.
        let at_least = |bound: u8| word.wrapping_add(ONES * u64::from(0x80 - bound));
        word ^ ((at_least(first) & !at_least(first + 26) & HIGH_BITS) >> 2)
    }

    /// Runs the other steps on the ASCII text that `out` has from `start`.
    #[inline(always)]
    pub(super) fn remove(&self, out: &mut Vec<u8>, start: usize) {
        let mut len = out.len() - start;
        for step in &self.removals {
            let text = &mut out[start..start + len];
            len = match step {
                Step::Digits => retain(text, |byte| byte.is_ascii_digit()),
                Step::StripPunctuation => retain(text, |byte| !PUNCTUATION[usize::from(byte)]),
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

static PUNCTUATION: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_punctuation();
        byte += 1;
    }
    table
};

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

#[inline]
fn trim(text: &mut [u8]) -> usize {
    if text.first().zip(text.last()).is_some_and(|(&first, &last)| first.min(last) > b' ') {
        return text.len();
    }
    let is_kept = |byte: &u8| !matches!(byte, 0x09..=0x0D | 0x1C..=0x20);
    let end = text.iter().rposition(is_kept).map_or(0, |last| last + 1);
    let start = text[..end].iter().position(is_kept).unwrap_or(0);
    if start > 0 {
        text.copy_within(start..end, 0);
    }
    end - start
}
