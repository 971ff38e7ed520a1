//! Guesses a legacy code page, and says whether the text bears the guess out.
//!
//! The detector always has an answer, and counts a repeated word each time, so that a column of `µg/L`
//! makes it sure of Chinese. Its answer is therefore held against the distinct words.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258,
};

use super::western::{is_plausible, is_telling, is_unit, is_well_spelled, may_be_icelandic, words};

/// In bytes: the shortest word that speaks for another script, and how much of its alphabet must be seen.
const SHORTEST_WORD: usize = 3;
const SMALLEST_ALPHABET: usize = 4;
/// Western text has fewer misspelled words than this.
const MISSPELLED_ONE_IN: usize = 6;

#[derive(Clone, Copy)]
pub struct Guess {
    pub encoding: &'static Encoding,
    pub confidence: Confidence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Confidence {
    Clear,
    /// Windows-1252 reads these lines the same, so later ones must tell.
    SoFar,
    Doubtful,
}

/// `lines` are those that are not UTF-8.
pub fn guess(lines: &[u8]) -> Guess {
    let (detected, words) = (detect(lines), Vec::from_iter(words(lines)));
    let odd = words.iter().filter(|word| !is_plausible(word)).count();
    let is_mostly_odd = 2 * odd > words.len();
    if detected == WINDOWS_1252 || (is_latin(detected) && reads_as_western(detected, lines)) {
        let confidence = if detected == WINDOWS_1252 { Confidence::Clear } else { Confidence::SoFar };
        return Guess { encoding: detected, confidence: if is_mostly_odd { Confidence::Doubtful } else { confidence } };
    }
    if is_latin(detected) {
        return latin_or_western(detected, &words);
    }
    let text = detected.decode_without_bom_handling(lines).0;
    let (native, telling) = (native_words(&text), words.iter().filter(|word| is_telling(word)).count());
    let has_long_word = native.iter().any(|word| byte_count(word.chars()) >= SHORTEST_WORD);
    if !has_long_word && telling > 0 && all_well_spelled(&words) {
        return clear_if(true, WINDOWS_1252);
    }
    let alphabet: BTreeSet<char> = native.iter().flat_map(|word| word.chars()).collect();
    let is_ample =
        (has_long_word || !detected.is_single_byte()) && byte_count(alphabet.into_iter()) >= SMALLEST_ALPHABET;
    clear_if(is_ample && is_mostly_odd && native.len() > telling, detected)
}

/// Judges another Latin code page by the words that Windows-1252 reads otherwise.
fn latin_or_western(detected: &'static Encoding, words: &[&[u8]]) -> Guess {
    let differing: Vec<_> = words.iter().copied().filter(|word| !reads_as_western(detected, word)).collect();
    let is_lone_mark = |word: &[u8]| matches!(word, [0xA0..0xC0]);
    if differing.iter().any(|word| is_unit(word)) && differing.iter().all(|word| is_unit(word) || is_lone_mark(word)) {
        return clear_if(true, WINDOWS_1252);
    }
    let may_be_icelandic = may_be_icelandic(words);
    let misspelled = differing.iter().filter(|word| !is_well_spelled(word, may_be_icelandic)).count();
    clear_if(misspelled * MISSPELLED_ONE_IN >= differing.len(), detected)
}

fn all_well_spelled(words: &[&[u8]]) -> bool {
    let may_be_icelandic = may_be_icelandic(words);
    words.iter().all(|word| is_well_spelled(word, may_be_icelandic))
}

fn clear_if(is_clear: bool, encoding: &'static Encoding) -> Guess {
    Guess { encoding, confidence: if is_clear { Confidence::Clear } else { Confidence::Doubtful } }
}

pub fn reads_as_western(encoding: &'static Encoding, bytes: &[u8]) -> bool {
    encoding.decode_without_bom_handling(bytes).0 == WINDOWS_1252.decode_without_bom_handling(bytes).0
}

fn detect(text: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(text, false);
    detector.guess(None, Utf8Detection::Deny)
}

fn is_latin(encoding: &'static Encoding) -> bool {
    [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258, ISO_8859_2, ISO_8859_4, ISO_8859_13].contains(&encoding)
}

/// The distinct words that are wholly in a script other than Latin.
fn native_words(text: &str) -> BTreeSet<&str> {
    let is_native = |c: char| matches!(c, '\u{370}'..'\u{2000}' | '\u{3005}'..);
    let words = text.split(|c: char| !is_native(c) && !c.is_ascii_alphabetic());
    words.filter(|word| !word.is_empty() && word.chars().all(is_native)).collect()
}

/// Chinese, Japanese and Korean characters take two bytes, but for half-width katakana.
fn byte_count(characters: impl Iterator<Item = char>) -> usize {
    characters.map(|c| if matches!(c, '\u{3005}'..'\u{FF61}') { 2 } else { 1 }).sum()
}
