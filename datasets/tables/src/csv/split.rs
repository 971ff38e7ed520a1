//! Splits records into fields.

use std::borrow::Cow;

use isomac::{Error, ErrorCode, Result};
use memchr::{memchr, memchr2};

use super::marks::Marks;
use crate::cells::MAX_COLUMNS;

/// A field's place in the text, with its quotes.
#[derive(Clone, Copy, Default)]
pub struct Field {
    pub start: u32,
    pub end: u32,
    /// Whether its value is more than the text between its quotes.
    pub escaped: bool,
}

impl Field {
    #[inline]
    pub fn raw(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }

    /// The value of a field that is not escaped.
    #[inline(always)]
    pub fn plain(self, text: &str) -> &str {
        let raw = self.raw(text);
        if raw.starts_with('"') { &raw[1..raw.len() - 1] } else { raw }
    }

    pub fn value(self, text: &str) -> Cow<'_, str> {
        if !self.escaped {
            return self.plain(text).into();
        }
        let raw = self.raw(text);
        let (close, _) = closing_quote(raw.as_bytes(), 1).unwrap_or((raw.len() - 1, true));
        (raw[1..close].replace("\"\"", "\"") + &raw[close + 1..]).into()
    }
}

pub struct Splitter<'a> {
    bytes: &'a [u8],
    marks: Marks<'a>,
    delimiter: u8,
    /// Take `"Jo" Doe` as Python does. It is still refused if the quotes span lines or fields.
    text_after_quote: bool,
    /// Whether the latest record had a field that begins with a quote, spaces aside.
    pub saw_quote: bool,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str, delimiter: u8, text_after_quote: bool) -> Self {
        let bytes = text.as_bytes();
        Self { bytes, marks: Marks::new(bytes, delimiter), delimiter, text_after_quote, saw_quote: false }
    }

    /// Adds the fields of the record at `start`, and returns where the next record starts.
    #[inline(always)]
    pub fn record(&mut self, start: usize, fields: &mut Vec<Field>) -> Result<usize> {
        let (bytes, delimiter, mut position) = (self.bytes, self.delimiter, start);
        self.saw_quote = false;
        for _ in 0..MAX_COLUMNS {
            let (end, escaped) = match bytes.get(position) {
                Some(b'"') => self.quoted_end(position)?,
                Some(b' ') => (self.spaced_end(position), false),
                _ => (self.marks.next_from(position), false),
            };
            fields.push(Field { start: position as u32, end: end as u32, escaped });
            match bytes.get(end) {
                Some(&byte) if byte == delimiter => position = end + 1,
                Some(b'\r') if bytes.get(end + 1) == Some(&b'\n') => return Ok(end + 2),
                Some(_) => return Ok(end + 1),
                None => return Ok(end),
            }
        }
        Err(ErrorCode::LimitExceeded.error(format!("the row has over {MAX_COLUMNS} fields")))
    }

    fn spaced_end(&mut self, start: usize) -> usize {
        let end = self.marks.next_from(start);
        self.saw_quote |= is_spaced_quote(&self.bytes[start..end]);
        end
    }

    fn quoted_end(&mut self, start: usize) -> Result<(usize, bool)> {
        self.saw_quote = true;
        let (close, doubled) =
            closing_quote(self.bytes, start + 1).ok_or_else(|| bad_quote("a quote is never closed"))?;
        let end = self.marks.next_from(close + 1);
        if end == close + 1 {
            return Ok((end, doubled));
        }
        let inside = &self.bytes[start..close];
        if self.text_after_quote && memchr2(b'\n', b'\r', inside).is_none() && !inside.contains(&self.delimiter) {
            return Ok((end, true));
        }
        Err(bad_quote("a quote is not closed at the end of its field"))
    }
}

/// After a space a quote is an ordinary character, which whoever wrote `1, "Ann"` did not mean.
pub fn is_spaced_quote(raw: &[u8]) -> bool {
    raw.starts_with(b" ") && raw.trim_ascii_start().starts_with(b"\"")
}

/// The quote that closes a field, and whether any before it were doubled.
fn closing_quote(bytes: &[u8], mut position: usize) -> Option<(usize, bool)> {
    let mut doubled = false;
    loop {
        position += memchr(b'"', &bytes[position..])?;
        if bytes.get(position + 1) != Some(&b'"') {
            return Some((position, doubled));
        }
        (position, doubled) = (position + 2, true);
    }
}

fn bad_quote(cause: &str) -> Error {
    ErrorCode::MalformedInput.error(format!("{cause}; inside a quoted field, write a quote twice"))
}
