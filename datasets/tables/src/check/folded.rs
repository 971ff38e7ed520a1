//! Text as it is compared: its letters and digits alone, without case or accents, and where its words lay.

use std::ops::Range;
use std::sync::LazyLock;

use isomac::{Step, Steps};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Digits,
    Letters,
    /// Such as hexadecimal digits.
    Mixed,
    /// A number with a fraction, which keeps its point.
    Decimal,
}

/// A word, or the letters or the digits of one such as `MRN123`.
#[derive(Clone, Copy)]
pub struct Token {
    pub start: usize,
    pub end: usize,
    pub class: Class,
}

#[derive(Default)]
pub struct Folded {
    pub bytes: Vec<u8>,
    pub tokens: Vec<Token>,
}

/// A word that changes between letters and digits more often is one code, whose parts mean nothing.
const MOST_CHANGES: usize = 2;

static PLAIN: LazyLock<Steps> = LazyLock::new(|| Steps::from_iter([Step::Nfkc, Step::Upper, Step::StripAccents]));

impl Folded {
    pub fn read(&mut self, text: &str) {
        self.bytes.clear();
        self.tokens.clear();
        if text.is_ascii() { self.split(text.as_bytes()) } else { self.split(spaced(&PLAIN.apply(text)).as_bytes()) }
    }

    pub fn text_of(&self, token: Token) -> &[u8] {
        &self.bytes[token.start..token.end]
    }

    /// Every byte beyond ASCII in `text` belongs to a letter.
    fn split(&mut self, text: &[u8]) {
        let mut at = 0;
        while at < text.len() {
            if !is_in_word(text[at]) {
                at += 1;
                continue;
            }
            let (start, mut changes, mut in_digits) = (at, 0, text[at].is_ascii_digit());
            while let Some(byte) = text.get(at).filter(|&&byte| is_in_word(byte)) {
                changes += usize::from(byte.is_ascii_digit() != in_digits);
                in_digits = byte.is_ascii_digit();
                at += 1;
            }
            match changes {
                0 if in_digits => at = self.number(text, start..at),
                0 => self.push(&text[start..at], Class::Letters),
                1..=MOST_CHANGES => {
                    for part in text[start..at].chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
                        self.push(part, if part[0].is_ascii_digit() { Class::Digits } else { Class::Letters });
                    }
                }
                _ => self.push(&text[start..at], Class::Mixed),
            }
        }
    }

    /// Adds `digits` with any fraction, less its final zeros, and returns where that ends. `1.2.3` has no fraction.
    fn number(&mut self, text: &[u8], digits: Range<usize>) -> usize {
        let has_point = |at: usize| text.get(at) == Some(&b'.') && text.get(at + 1).is_some_and(u8::is_ascii_digit);
        let follows_point = digits.start > 1 && has_point(digits.start - 1) && text[digits.start - 2].is_ascii_digit();
        if has_point(digits.end) && !follows_point {
            let end = digits.end + 1 + text[digits.end + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            if !has_point(end) {
                match text[digits.end + 1..end].iter().rposition(|&digit| digit != b'0') {
                    Some(last) => self.push(&text[digits.start..digits.end + 2 + last], Class::Decimal),
                    None => self.push(&text[digits], Class::Digits),
                }
                return end;
            }
        }
        self.push(&text[digits.clone()], Class::Digits);
        digits.end
    }

    #[inline]
    fn push(&mut self, word: &[u8], class: Class) {
        let start = self.bytes.len();
        self.bytes.extend(word.iter().map(u8::to_ascii_lowercase));
        self.tokens.push(Token { start, end: self.bytes.len(), class });
    }
}

#[inline]
fn is_in_word(byte: u8) -> bool {
    static IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        table
    };
    IN_WORD[usize::from(byte)]
}

/// Spaces in place of marks beyond ASCII, and around each letter of the scripts that join their words.
fn spaced(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{E00}'..='\u{EFF}' | '\u{3040}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}' if character.is_alphabetic() => {
                spaced.extend([' ', character, ' ']);
            }
            _ if character.is_ascii() || character.is_alphanumeric() => spaced.push(character),
            _ => spaced.push(' '),
        }
    }
    spaced
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_lose_case_accents_and_marks() {
        let words = |text| {
            let mut folded = Folded::default();
            folded.read(text);
            folded
                .tokens
                .iter()
                .map(|&token| str::from_utf8(folded.text_of(token)).unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(words("José\u{A0}O’Neil-Strauß"), "jose o neil strauss");
        assert_eq!(words("MRN123, 3fa8b2 ４２"), "mrn 123 3fa8b2 42");
        assert_eq!(words("77.50 123.0 555.810.7203 9."), "77.5 123 555 810 7203 9");
        assert_eq!(words("见王伟"), "见 王 伟");
    }
}
