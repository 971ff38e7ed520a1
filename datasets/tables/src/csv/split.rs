//! Splits one record into fields.

use std::borrow::Cow;

use isomac::{Error, ErrorCode, Result};
use memchr::{memchr, memchr2};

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

#[derive(Clone, Copy)]
pub struct Splitter {
    pub delimiter: u8,
    /// Take `"Jo" Doe` as Python does. It is still refused if the quotes span lines or fields.
    pub text_after_quote: bool,
}

impl Splitter {
    /// Adds the fields of the record at `start`, and returns where the next record starts.
    #[inline]
    pub fn record(self, text: &str, start: usize, fields: &mut Vec<Field>) -> Result<usize> {
        let bytes = text.as_bytes();
        let (mut position, most) = (start, fields.len() + MAX_COLUMNS);
        loop {
            let (end, escaped) = match bytes.get(position) {
                Some(b'"') => self.quoted_end(bytes, position)?,
                _ => (self.unquoted_end(bytes, position), false),
            };
            if fields.len() == most {
                return Err(ErrorCode::LimitExceeded.error(format!("the row has over {MAX_COLUMNS} fields")));
            }
            fields.push(Field { start: position as u32, end: end as u32, escaped });
            match bytes.get(end) {
                Some(&byte) if byte == self.delimiter => position = end + 1,
                Some(b'\r') if bytes.get(end + 1) == Some(&b'\n') => return Ok(end + 2),
                Some(_) => return Ok(end + 1),
                None => return Ok(end),
            }
        }
    }

    /// Fields are mostly too short to repay a call to `memchr`, so this tests eight bytes at a time.
    #[inline(always)]
    fn unquoted_end(self, bytes: &[u8], mut position: usize) -> usize {
        const ONES: u64 = u64::from_ne_bytes([1; 8]);
        while let Some(&eight) = bytes[position..].first_chunk() {
            let equal_to = |byte: u8| {
                let difference = u64::from_le_bytes(eight) ^ (ONES * u64::from(byte));
                difference.wrapping_sub(ONES) & !difference
            };
            let found = (equal_to(self.delimiter) | equal_to(b'\n') | equal_to(b'\r')) & (ONES << 7);
            if found != 0 {
                return position + found.trailing_zeros() as usize / 8;
            }
            position += 8;
        }
        position + bytes[position..].iter().take_while(|byte| ![self.delimiter, b'\n', b'\r'].contains(byte)).count()
    }

    fn quoted_end(self, bytes: &[u8], start: usize) -> Result<(usize, bool)> {
        let (close, doubled) = closing_quote(bytes, start + 1).ok_or_else(|| bad_quote("a quote is never closed"))?;
        let end = self.unquoted_end(bytes, close + 1);
        if end == close + 1 {
            return Ok((end, doubled));
        }
        let inside = &bytes[start..close];
        if self.text_after_quote && memchr2(b'\n', b'\r', inside).is_none() && !inside.contains(&self.delimiter) {
            return Ok((end, true));
        }
        Err(bad_quote("a quote is not closed at the end of its field"))
    }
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
