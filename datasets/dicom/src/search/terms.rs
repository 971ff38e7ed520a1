//! The words that say nothing about a person, read from terms.txt.

use std::sync::LazyLock;

use foldhash::HashSet;

/// The longest word of the lists.
const LONGEST: usize = 32;

static FILLERS: LazyLock<HashSet<&[u8]>> = LazyLock::new(|| section("fillers"));
static TERMS: LazyLock<HashSet<&[u8]>> = LazyLock::new(|| section("terms"));

fn section(name: &str) -> HashSet<&'static [u8]> {
    let rows = crate::lists::rows(include_str!("terms.txt")).filter(|(heading, _)| *heading == name);
    rows.flat_map(|(_, row)| row.split_whitespace()).map(str::as_bytes).collect()
}

/// Whether it is a title, or stands in for a missing value.
pub fn is_filler(word: &[u8]) -> bool {
    has(&FILLERS, word)
}

/// Whether it is a defined term or a word of the trade, whatever its case and punctuation.
pub fn is_term(text: &[u8]) -> bool {
    has(&TERMS, text)
}

fn has(list: &HashSet<&[u8]>, text: &[u8]) -> bool {
    let (mut word, mut length) = ([0; LONGEST], 0);
    for byte in text.iter().filter(|byte| !byte.is_ascii() || byte.is_ascii_alphanumeric()) {
        let Some(place) = word.get_mut(length) else { return false };
        *place = byte.to_ascii_uppercase();
        length += 1;
    }
    list.contains(&word[..length])
}
