//! Whether bytes make sense as words of Western text in Windows-1252.

use std::collections::BTreeSet;

use encoding_rs::WINDOWS_1252;

/// Marks that can stand anywhere in a word.
const ANYWHERE: &str = "’‘´–—·•…×µ°€\u{A0}\u{AD}";
const BEFORE_LETTERS: &str = "“„«»¿¡";
const AFTER_LETTERS: &str = "”“»«ºª²³¹£±®™©";
/// Marks that stand beside numbers, and never beside a letter.
const APART: &str = "£¥¢¤§±¼½¾÷‰†‡¶¬¦¨";

/// The distinct runs of letters and bytes past ASCII that hold one of the latter.
pub fn words(lines: &[u8]) -> BTreeSet<&[u8]> {
    lines.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).filter(|word| !word.is_ascii()).collect()
}

/// Whether someone could have typed this word.
pub fn is_plausible(word: &[u8]) -> bool {
    let word: Vec<char> = WINDOWS_1252.decode_without_bom_handling(word).0.chars().collect();
    let fits = |at: usize| {
        let (before, after) =
            (word[..at].last().copied().filter(is_letter), word.get(at + 1).copied().filter(is_letter));
        match word[at] {
            c if c.is_ascii() || ANYWHERE.contains(c) => true,
            // A capital follows a small letter only to begin a new part, as in `McÉlroy`.
            c if is_letter(&c) && c.is_uppercase() => match (before, after) {
                (Some(before), Some(after)) => before.is_uppercase() != after.is_lowercase(),
                (before, _) => before.is_none_or(char::is_uppercase),
            },
            c if is_letter(&c) => {
                c == 'ß' || !(before.is_some_and(char::is_uppercase) && after.is_some_and(char::is_uppercase))
            }
            // As in `nºdoc`.
            'º' | 'ª' if before.is_some() => true,
            c => match (before, after) {
                (None, None) => [APART, BEFORE_LETTERS, AFTER_LETTERS].iter().any(|marks| marks.contains(c)),
                (None, Some(_)) => BEFORE_LETTERS.contains(c),
                (Some(_), None) => AFTER_LETTERS.contains(c),
                (Some(_), Some(_)) => false,
            },
        }
    };
    let accents = word.iter().filter(|c| !c.is_ascii() && is_letter(c)).count();
    let plain = word.iter().filter(|c| c.is_ascii()).count();
    let is_nordic_or_german = word.iter().all(|c| "äöüßåæøÄÖÜÅÆØ".contains(*c));
    (accents <= 2 * plain + 1 || is_nordic_or_german) && (0..word.len()).all(fits)
}

/// Whether a word keeps to the letters of one Western language, each where that language has it. Czech, Polish,
/// Turkish and Baltic words mostly don't. Icelandic looks like Turkish, and so needs other signs.
pub fn is_well_spelled(word: &[u8], may_be_icelandic: bool) -> bool {
    const ICELANDIC: &str = "áéíóúýðþæö";
    const ALPHABETS: [&str; 6] = ["àâçèéêëîïôùûüœ", "áéíóúñüàèòïç", "àáâãçéêíóôõú", "àèéìòù", "äöüßåæøéšž", ICELANDIC];
    let letters: Vec<char> = WINDOWS_1252.decode_without_bom_handling(word).0.to_lowercase().chars().collect();
    let is_vowel = |c: Option<&char>| c.is_some_and(|c| "aeiouyáéíóú".contains(*c));
    let is_in_place = |at: usize| {
        let (before, after) = (letters[..at].last(), letters.get(at + 1));
        match letters[at] {
            'ì' | 'ù' => after.is_none(),
            'õ' => after == Some(&'e'),
            'ñ' => is_vowel(after),
            'è' => !is_vowel(after) && (after.is_some() || !is_vowel(before)),
            'ë' => is_vowel(before),
            'æ' | 'ø' => !is_vowel(before),
            // As in `mm³`.
            '¹' | '³' => at <= 2,
            _ => true,
        }
    };
    let accents = || letters.iter().filter(|c| !c.is_ascii() && is_letter(c));
    let mut alphabets = ALPHABETS.iter().filter(|&&alphabet| may_be_icelandic || alphabet != ICELANDIC);
    is_plausible(word)
        && alphabets.any(|alphabet| accents().all(|c| alphabet.contains(*c)))
        && (0..letters.len()).all(is_in_place)
}

/// Whether there is an á, í, ó or ú, which Turkish lacks.
pub fn may_be_icelandic(words: &[&[u8]]) -> bool {
    words.iter().flat_map(|word| word.iter()).any(|byte| b"\xE1\xED\xF3\xFA".contains(&(byte | 0x20)))
}

/// Whether a plausible word is one that other scripts hardly give by chance: a unit, or letters with a lone accent.
pub fn is_telling(word: &[u8]) -> bool {
    let has_lone_accents = word.split(u8::is_ascii).all(|run| matches!(run, [] | [0xC0..=0xFF]));
    let plain = word.iter().filter(|byte| byte.is_ascii()).count();
    // In Chinese or Japanese, each of those bytes could have taken one letter as its second half.
    (is_unit(word) || (has_lone_accents && 2 * plain > word.len())) && is_plausible(word)
}

/// Whether the word is `°C`, or one such as `µg` or `µmol`.
pub fn is_unit(word: &[u8]) -> bool {
    const OF_MICRO: [&str; 14] = ["g", "l", "m", "mol", "u", "iu", "ui", "v", "s", "kat", "eq", "ci", "sv", "gy"];
    match word {
        [0xB5, unit @ ..] => OF_MICRO.iter().any(|known| unit.eq_ignore_ascii_case(known.as_bytes())),
        _ => matches!(word, [0xB0, b'C' | b'F']),
    }
}

fn is_letter(c: &char) -> bool {
    c.is_alphabetic() && !"ƒˆµºª".contains(*c)
}
