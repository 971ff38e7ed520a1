//! Cuts decoded text into chunks of whole records.

use std::path::Path;

use encoding_rs::Encoding;
use isomac::{Error, ErrorCode, Result, advice};
use memchr::{memchr, memchr_iter, memchr2, memrchr2};

use super::decode::Decoder;
use super::structure::StructureGuard;
use crate::dialect::{FieldEnd, Syntax};
use crate::input::Input;
use crate::input::options::{MAX_RECORD_BYTES, QUOTE};

/// Whole records, and the number of their first line.
pub struct Text {
    pub text: String,
    pub first_line: u64,
}

impl Text {
    pub fn place(&self, offset: usize) -> String {
        format!("line {}", self.first_line + count_lines(&self.text.as_bytes()[..offset]))
    }
}

pub struct Records<'a> {
    decoder: Decoder<'a>,
    buffer: String,
    /// The number of the buffer's first line.
    line: u64,
    more: bool,
    pub chunk_bytes: usize,
    pub limit: usize,
    /// With a syntax, a line break inside a quoted field does not end a record.
    pub syntax: Option<Syntax>,
    /// Whether lines with no syntax are JSON.
    pub is_json: bool,
    guard: Option<StructureGuard>,
}

impl<'a> Records<'a> {
    /// Opens the file and passes over the lines that the user asked to skip.
    pub fn open(input: &'a Input<'a>, counted: bool) -> Result<Self> {
        Self::open_file(input, input.path, counted)
    }

    /// As [`Self::open`], for the input or one of its parts.
    pub fn open_file(input: &'a Input<'a>, path: &Path, counted: bool) -> Result<Self> {
        let (limit, decoder) = (input.options.record_limit()?, Decoder::open(input, path, counted)?);
        let chunk_bytes = input.chunk_bytes;
        let mut records = Self {
            decoder,
            buffer: String::new(),
            line: 1,
            more: true,
            chunk_bytes,
            limit,
            syntax: None,
            is_json: true,
            guard: None,
        };
        for _ in 0..input.options.skip_rows.unwrap_or(0) {
            if !records.skip_line()? {
                break;
            }
        }
        Ok(records)
    }

    pub fn had_bom(&self) -> bool {
        self.decoder.had_bom
    }

    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.decoder.encoding()
    }

    pub fn is_guessed_multibyte(&self) -> bool {
        self.decoder.guessed_multibyte().is_some()
    }

    /// The text ahead, with at least its first line whole, and whether that is all there is.
    pub fn peek(&mut self, bytes: usize) -> Result<(&str, bool)> {
        self.fill(bytes)?;
        while self.more && last_line_end(self.buffer.as_bytes()).is_none() {
            self.grow(Unfinished::Line)?;
        }
        Ok((&self.buffer, !self.more))
    }

    pub fn skip_bytes(&mut self, bytes: usize) {
        self.line += count_lines(&self.buffer.as_bytes()[..bytes]);
        self.buffer.drain(..bytes);
    }

    /// Returns false at the end of the file.
    pub fn skip_line(&mut self) -> Result<bool> {
        let (text, _) = self.peek(2)?;
        let next = lines(text).nth(1).map_or(text.len(), |(start, _)| start);
        self.skip_bytes(next);
        Ok(next > 0)
    }

    pub fn next_chunk(&mut self) -> Result<Option<Text>> {
        self.fill(self.chunk_bytes)?;
        let end = loop {
            // A wide table gets chunks smaller than what was read, so look at a window first.
            let bytes = self.buffer.as_bytes();
            let window = &bytes[..bytes.len().min(2 * self.chunk_bytes)];
            let early = (window.len() < bytes.len()).then(|| last_record_end(window, self.syntax).ok()).flatten();
            match early.map_or_else(|| last_record_end(bytes, self.syntax), Ok) {
                _ if !self.more && early.is_none() => break bytes.len(),
                Ok(end) => break end,
                Err(unfinished) => self.grow(unfinished)?,
            }
        };
        let mut rest = String::with_capacity(if self.more { self.chunk_bytes + (128 << 10) } else { 0 });
        rest.push_str(&self.buffer[end..]);
        let mut text = std::mem::replace(&mut self.buffer, rest);
        text.truncate(end);
        let first_line = self.line;
        self.line += count_lines(text.as_bytes());
        let text = Text { text, first_line };
        self.guard_structure(&text)?;
        Ok((end > 0).then_some(text))
    }

    fn guard_structure(&mut self, text: &Text) -> Result<()> {
        let Some(encoding) = self.decoder.guessed_multibyte() else { return Ok(()) };
        let guard = self.guard.get_or_insert_with(|| StructureGuard::new(encoding));
        match self.syntax {
            Some(syntax) => guard.check_delimited(text, syntax),
            None if self.is_json => guard.check_json(text),
            None => Ok(()),
        }
    }

    /// Reads on for a record that has not ended.
    fn grow(&mut self, unfinished: Unfinished) -> Result<()> {
        if self.buffer.len() > self.limit + 2 {
            let error = match unfinished {
                Unfinished::Line => too_long(self.limit),
                Unfinished::Quote => ErrorCode::LimitExceeded.advise(advice!(
                    "a quote is never closed, or ",
                    too_long(self.limit),
                    ", and ",
                    QUOTE.set_to("\"none\""),
                    " reads quotes as text"
                )),
            };
            return Err(error.at(format_args!("line {}", self.line)));
        }
        // Doubling keeps the repeated scans linear.
        self.fill((2 * self.buffer.len()).min(self.limit + 3).max(self.buffer.len() + 1))
    }

    fn fill(&mut self, bytes: usize) -> Result<()> {
        while self.more && self.buffer.len() < bytes {
            self.more = self.decoder.read_into(&mut self.buffer).map_err(|error| match error.code() {
                ErrorCode::Interrupted => error,
                _ => error.at(format_args!("line {}", self.line + count_lines(self.buffer.as_bytes()))),
            })?;
            // DOS programs end a file with Ctrl-Z.
            if !self.more && self.buffer.ends_with('\u{1A}') {
                self.buffer.pop();
            }
        }
        Ok(())
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Text>;

    fn next(&mut self) -> Option<Result<Text>> {
        self.next_chunk().transpose()
    }
}

/// Why some text holds no whole record.
enum Unfinished {
    Line,
    Quote,
}

fn last_record_end(text: &[u8], syntax: Option<Syntax>) -> Result<usize, Unfinished> {
    match syntax {
        None => last_line_end(text).ok_or(Unfinished::Line),
        Some(syntax) if syntax.is_standard() => last_standard_end(text, syntax.delimiter),
        Some(syntax) => last_end_by_fields(text, syntax),
    }
}

fn last_end_by_fields(text: &[u8], syntax: Syntax) -> Result<usize, Unfinished> {
    let (mut end, mut start) = (None, 0);
    loop {
        let (FieldEnd::At(stop) | FieldEnd::AfterQuote(stop)) = syntax.read_field(text, start, drop) else {
            return end.ok_or(Unfinished::Quote);
        };
        start = stop + 1;
        match text[stop..] {
            [] | [b'\r'] => return end.ok_or(Unfinished::Line),
            [b'\r', b'\n', ..] => {}
            [b'\r' | b'\n', ..] => end = Some(start),
            _ => {}
        }
    }
}

fn last_standard_end(text: &[u8], delimiter: u8) -> Result<usize, Unfinished> {
    let (mut end, mut unquoted_from, mut next) = (None, 0, 0);
    while let Some(quote) = memchr(b'"', &text[next..]).map(|found| next + found) {
        next = quote + 1;
        // A quote inside an unquoted field is an ordinary character.
        if quote > 0 && ![delimiter, b'\n', b'\r'].contains(&text[quote - 1]) {
            continue;
        }
        end = last_line_end(&text[unquoted_from..=quote]).map(|found| unquoted_from + found).or(end);
        loop {
            let Some(found) = memchr(b'"', &text[next..]) else { return end.ok_or(Unfinished::Quote) };
            next += found + 1;
            if text.get(next) != Some(&b'"') {
                break;
            }
            next += 1;
        }
        unquoted_from = next;
    }
    last_line_end(&text[unquoted_from..]).map(|found| unquoted_from + found).or(end).ok_or(Unfinished::Line)
}

/// A final CR doesn't count, as its LF may be still to come.
fn last_line_end(text: &[u8]) -> Option<usize> {
    memrchr2(b'\n', b'\r', text.strip_suffix(b"\r").unwrap_or(text)).map(|line_break| line_break + 1)
}

pub fn count_lines(text: &[u8]) -> u64 {
    let lone_returns = memchr_iter(b'\r', text).filter(|&index| text.get(index + 1) != Some(&b'\n')).count();
    (memchr_iter(b'\n', text).count() + lone_returns) as u64
}

/// Each line's offset and its text, whether it ends in LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (next, text.get(next..).filter(|rest| !rest.is_empty())?);
        let length = memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        next += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some((start, &rest[..length]))
    })
}

pub fn too_long(limit: usize) -> Error {
    let limit = if limit.is_multiple_of(1 << 20) { format!("{} MiB", limit >> 20) } else { format!("{limit} bytes") };
    ErrorCode::LimitExceeded.advise(advice!(
        format!("the record is over the limit of {limit}; "),
        MAX_RECORD_BYTES,
        " raises it"
    ))
}
