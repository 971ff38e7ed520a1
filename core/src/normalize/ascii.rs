//! The fast path: every step keeps ASCII as ASCII and no longer, so all run in place.

use super::Step;

#[inline]
pub(super) fn append(steps: &[Step], value: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.extend_from_slice(value);
    let mut len = value.len();
    for step in steps {
        let text = &mut out[start..start + len];
        match step {
            Step::Trim => len = trim(text),
            Step::Upper => text.make_ascii_uppercase(),
            Step::Lower => text.make_ascii_lowercase(),
            Step::Digits => len = retain(text, |byte| byte.is_ascii_digit()),
            Step::StripPunctuation => len = retain(text, |byte| !PUNCTUATION[usize::from(byte)]),
            Step::Squeeze => {
                let mut previous = 0;
                len = retain(text, |byte| (std::mem::replace(&mut previous, byte) != b' ') | (byte != b' '));
            }
            Step::Nfc | Step::Nfkc | Step::StripAccents => {}
        }
    }
    out.truncate(start + len);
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
    let is_kept = |byte: &u8| !matches!(byte, 0x09..=0x0D | 0x1C..=0x20);
    let end = text.iter().rposition(is_kept).map_or(0, |last| last + 1);
    let start = text[..end].iter().position(is_kept).unwrap_or(0);
    if start > 0 {
        text.copy_within(start..end, 0);
    }
    end - start
}
