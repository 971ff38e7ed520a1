//! Text without its case, accents and punctuation, but with a memory of where its words began.

use std::borrow::Cow;
use std::ops::Range;

use isomac::{Step, Steps};

use crate::format::charset;

/// What lay between two characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Joined,
    /// A new word with nothing before it, as in `T1`, `planSmith` and Chinese text.
    Word,
    /// Spaces or punctuation.
    Gap,
}

pub struct Folded {
    /// Upper-case letters, digits, and bytes beyond ASCII.
    pub text: Vec<u8>,
    /// The edge in front of each byte, and one after the last.
    pub edges: Vec<Edge>,
}

impl Folded {
    pub fn new(raw: &[u8]) -> Self {
        let (mut text, mut edges) = (Vec::with_capacity(raw.len()), Vec::with_capacity(raw.len() + 1));
        let mut before = b' ';
        for &byte in raw {
            if !is_gap(byte) {
                text.push(byte.to_ascii_uppercase());
                edges.push(match before {
                    _ if is_gap(before) => Edge::Gap,
                    b'0'..=b'9' if byte.is_ascii_digit() => Edge::Joined,
                    b'a'..=b'z' if byte.is_ascii_lowercase() => Edge::Joined,
                    b'A'..=b'Z' if byte.is_ascii_alphabetic() => Edge::Joined,
                    _ => Edge::Word,
                });
            }
            before = byte;
        }
        edges.push(Edge::Gap);
        Self { text, edges }
    }

    pub fn has_gaps(&self, range: Range<usize>) -> bool {
        self.edges[range].iter().skip(1).any(|&edge| edge == Edge::Gap)
    }

    /// Its runs of letters and of digits.
    pub fn tokens(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        let ends = (1..self.edges.len()).filter(|&end| self.edges[end] != Edge::Joined);
        ends.map(move |end| &self.text[std::mem::replace(&mut start, end)..end])
    }
}

fn is_gap(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_alphanumeric()
}

/// What stands between spaces and punctuation.
pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| is_gap(byte)).filter(|word| !word.is_empty())
}

/// The bytes as they are and, beyond ASCII, their text in upper case: without accents, and with `UE` for `Ü`.
pub fn readings<'a>(value: &'a [u8], terms: &[u8]) -> impl Iterator<Item = Cow<'a, [u8]>> + use<'a> {
    let decoded = (!charset::is_plain(value)).then(|| charset::decode(value, terms)).flatten();
    let folded = decoded.map(|text| {
        let upper = Steps::from_iter([Step::Nfc, Step::Upper]).apply(&text);
        let spelled_out = upper.replace('Ä', "AE").replace(['Ö', 'Ø'], "OE").replace('Ü', "UE").replace('Å', "AA");
        [upper, spelled_out].map(|text| Steps::from_iter([Step::StripAccents]).apply(&text).into_bytes().into())
    });
    std::iter::once(value.into()).chain(folded.into_iter().flatten())
}
