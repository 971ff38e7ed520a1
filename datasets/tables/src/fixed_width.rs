//! Reads text whose columns stand at fixed places.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};
use isomac::{Error, ErrorCode, Result, Value, advice};

use crate::cells::{Cell, CellKind, Cells, Chunk, Layout, OpenTable, Visitor, boxed};
use crate::input::Input;
use crate::input::options::{DELIMITER, FIXED_WIDTH, SKIP_ROWS};
use crate::text::{Records, Text, lines, too_long, unsure};

/// `columns` is `NAME:WIDTH,NAME:WIDTH`, with widths in characters, or all in bytes, as in `6b`.
pub fn open<'a>(input: &'a Input<'a>, columns: &str) -> Result<OpenTable<'a>> {
    let in_bytes = columns.trim_end().ends_with('b');
    let column = |column: &str| {
        let (name, width) = column.rsplit_once(':')?;
        let width = width.trim().strip_suffix(if in_bytes { "b" } else { "" })?;
        Some((name.trim().to_owned(), width.parse::<usize>().ok().filter(|&width| width > 0)?))
    };
    let (names, widths): (Vec<_>, Vec<_>) = columns.split(',').map(column).collect::<Option<_>>().ok_or_else(|| {
        ErrorCode::InvalidArgument.error(
            "fixed-width columns are NAME:WIDTH joined by commas, such as id:6,ssn:11,name:30, or id:6b,name:30b in bytes",
        )
    })?;
    let widths: Arc<[usize]> = widths.into();
    let mut records = Records::open(input, true)?;
    records.is_json = false;
    for _ in 0..usize::from(input.options.header == Some(true)) + crate::header::label_rows(input) {
        records.skip_line()?;
    }
    let chunks = std::iter::from_fn(move || {
        let text = records.next()?;
        // In UTF-16 a count of bytes tells no more than one of characters.
        let multibyte =
            records.encoding().filter(|encoding| !encoding.is_single_byte() && encoding.is_ascii_compatible());
        let (widths, limit, is_guess) = (widths.clone(), records.limit, records.is_guessed_multibyte());
        Some(text.map(|text| FixedChunk { text, input, widths, in_bytes, multibyte, is_guess, limit }))
    });
    Ok(OpenTable { layout: Layout { names, ..Layout::default() }, chunks: boxed(chunks) })
}

struct FixedChunk<'a> {
    text: Text,
    input: &'a Input<'a>,
    widths: Arc<[usize]>,
    in_bytes: bool,
    /// The file's encoding, if its characters differ in length.
    multibyte: Option<&'static Encoding>,
    is_guess: bool,
    limit: usize,
}

impl Chunk for FixedChunk<'_> {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        let mut cells = FixedCells { chunk: self, offsets: Vec::new(), fields: Vec::new() };
        for (offset, line) in lines(&self.text.text).filter(|(_, line)| !line.trim().is_empty()) {
            self.split(line, &mut cells.fields).map_err(|error| error.at(self.text.place(offset)))?;
            cells.offsets.push(offset);
        }
        visitor(&cells)
    }
}

impl FixedChunk<'_> {
    fn split<'a>(&self, mut line: &'a str, fields: &mut Vec<&'a str>) -> Result<()> {
        if line.len() > self.limit {
            return Err(too_long(self.limit));
        }
        if line.contains('\t') {
            return Err(ErrorCode::MalformedInput.advise(advice!(
                "the line holds a tab, so its columns have no fixed place; if tabs separate them, use ",
                DELIMITER.set_to("\"tab\""),
                " instead"
            )));
        }
        let multibyte = self.multibyte.filter(|_| !line.is_ascii());
        if let Some(encoding) = multibyte.filter(|_| !self.in_bytes) {
            self.check_unit(line, encoding)?;
        }
        for &width in self.widths.iter() {
            let end = match multibyte.filter(|_| self.in_bytes) {
                Some(encoding) => end_in_bytes(line, width, encoding)?,
                None => line.char_indices().nth(width).map_or(line.len(), |(end, _)| end),
            };
            let (field, rest) = line.split_at(end);
            fields.push(field.trim_matches(' '));
            line = rest;
        }
        if !line.trim().is_empty() {
            return Err(wrong_widths("the line goes on past the last column"));
        }
        Ok(())
    }

    /// Widths in characters are in doubt where bytes would put the columns elsewhere.
    fn check_unit(&self, line: &str, encoding: &'static Encoding) -> Result<()> {
        let total = self.widths.iter().fold(0, |total: usize, &width| total.saturating_add(width));
        let last_start = total - self.widths.last().unwrap_or(&0);
        if line.bytes().take(last_start).all(|byte| byte.is_ascii()) || line.chars().count() >= total {
            return Ok(());
        }
        const BYTES: &str = "if the widths count bytes, write them as in id:6b,name:30b";
        if self.is_guess {
            let name = encoding.name();
            return Err(unsure(&format!(
                "the text seems to be {name}, and that guess would move the columns; {BYTES}"
            )));
        }
        if line.chars().map(|c| length_in(encoding, c)).sum::<usize>() == total {
            self.input.note(format!("some lines fill the columns in bytes and not in characters; {BYTES}"));
        }
        Ok(())
    }
}

/// Where the text ends that took `width` bytes in the file.
fn end_in_bytes(line: &str, width: usize, encoding: &'static Encoding) -> Result<usize> {
    let mut taken = 0;
    for (offset, c) in line.char_indices() {
        if taken == width {
            return Ok(offset);
        }
        taken += length_in(encoding, c);
        if taken > width {
            return Err(wrong_widths("a column ends in the middle of a character"));
        }
    }
    Ok(line.len())
}

fn length_in(encoding: &'static Encoding, c: char) -> usize {
    if c.is_ascii() || encoding == UTF_8 {
        return c.len_utf8();
    }
    let mut buffer = [0; 4];
    match encoding.encode(c.encode_utf8(&mut buffer)) {
        (bytes, _, false) => bytes.len(),
        // Some rare characters are only ever read, and not written.
        _ if encoding == encoding_rs::EUC_JP => 3,
        _ => 2,
    }
}

fn wrong_widths(cause: &str) -> Error {
    ErrorCode::MalformedInput.advise(advice!(
        cause,
        "; check the widths in ",
        FIXED_WIDTH,
        ", or pass over a title with ",
        SKIP_ROWS.set_to("N")
    ))
}

struct FixedCells<'a> {
    chunk: &'a FixedChunk<'a>,
    offsets: Vec<usize>,
    fields: Vec<&'a str>,
}

impl FixedCells<'_> {
    fn text(&self, row: usize, column: usize) -> &str {
        self.fields[row * self.chunk.widths.len() + column]
    }
}

impl Cells for FixedCells<'_> {
    fn rows(&self) -> usize {
        self.offsets.len()
    }

    fn value(&self, row: usize, column: usize) -> Result<Value<'_>> {
        Ok(Value::Text(self.text(row, column)))
    }

    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>> {
        Ok(Cell::new(CellKind::Text, self.text(row, column)))
    }

    fn place(&self, row: usize) -> String {
        self.chunk.text.place(self.offsets[row])
    }
}
