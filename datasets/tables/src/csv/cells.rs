//! Splits a chunk of delimited text into rows, and refuses those that could leak.

use std::ops::Range;
use std::sync::Arc;

use isomac::{Error, ErrorCode, Result, Value};

use super::second_header::SecondHeader;
use super::split::{Field, Splitter, is_spaced_quote};
use crate::cells::{Cell, Cells, Chunk, Kind, Native, Visitor};
use crate::text::{Text, count_lines, too_long};

/// What every row of a file is held to.
pub struct Shape {
    pub delimiter: u8,
    pub like_python: bool,
    pub width: usize,
    /// How many fields a row may have, if those past the width are empty.
    pub most_fields: usize,
    /// Unset where there is no header.
    pub second_header: Option<SecondHeader>,
    pub record_limit: usize,
    pub cells_at_once: usize,
}

pub fn unquoted(field: Field, text: &str, like_python: bool) -> String {
    let value = field.value(text);
    if like_python { value.replace("\r\n", "\n").replace('\r', "\n") } else { value.into_owned() }
}

pub struct CsvChunk {
    pub text: Text,
    pub shape: Arc<Shape>,
}

impl Chunk for CsvChunk {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        let mut splitter = Splitter::new(&self.text.text, self.shape.delimiter, self.shape.like_python);
        let mut start = 0;
        while start < self.text.text.len() {
            let mut cells = CsvCells {
                text: &self.text,
                width: self.shape.width,
                fields: Vec::with_capacity(self.shape.cells_at_once.min(self.text.text.len()) + self.shape.width),
                lengths: Vec::new(),
                rewritten: Vec::new(),
                oddities: Oddities::default(),
            };
            while start < self.text.text.len() && cells.fields.len() < self.shape.cells_at_once {
                start = cells
                    .push_record(&mut splitter, start, &self.shape)
                    .map_err(|error| error.at(self.text.place(start)))?;
            }
            visitor(&cells)?;
        }
        Ok(())
    }
}

/// Rows of exactly `width` fields.
pub struct CsvCells<'a> {
    text: &'a Text,
    width: usize,
    fields: Vec<Field>,
    /// How many fields each row had in the file.
    lengths: Vec<usize>,
    /// The values of the escaped fields, by index.
    rewritten: Vec<(usize, String)>,
    pub oddities: Oddities,
}

/// What was tolerated, and is reported.
#[derive(Clone, Copy, Default)]
pub struct Oddities {
    pub short_rows: u64,
    pub empty_rows: u64,
    pub swallowing_cells: u64,
    pub spaced_quotes: u64,
}

impl std::ops::AddAssign for Oddities {
    fn add_assign(&mut self, other: Self) {
        self.short_rows += other.short_rows;
        self.empty_rows += other.empty_rows;
        self.swallowing_cells += other.swallowing_cells;
        self.spaced_quotes += other.spaced_quotes;
    }
}

impl CsvCells<'_> {
    /// A field with its quotes.
    #[inline]
    pub fn raw(&self, row: usize, column: usize) -> &[u8] {
        let field = self.fields[row * self.width + column];
        &self.text.text.as_bytes()[field.start as usize..field.end as usize]
    }

    /// Adds these columns of a row that is not short, with the delimiters between them.
    #[inline(always)]
    pub fn copy_run(&self, row: usize, columns: &Range<usize>, out: &mut Vec<u8>) {
        let start = self.fields[row * self.width + columns.start].start as usize;
        let length = self.fields[row * self.width + columns.end - 1].end as usize - start;
        let text = &self.text.text.as_bytes()[start..];
        match text.first_chunk::<32>() {
            // A copy of a fixed length needs no call.
            Some(more) if length <= 32 => {
                out.extend_from_slice(more);
                out.truncate(out.len() - 32 + length);
            }
            _ => out.extend_from_slice(&text[..length]),
        }
    }

    pub fn is_short(&self, row: usize) -> bool {
        self.lengths[row] < self.width
    }

    pub fn length_in_file(&self, row: usize) -> usize {
        self.lengths[row]
    }

    #[inline]
    fn push_record(&mut self, splitter: &mut Splitter<'_>, start: usize, shape: &Shape) -> Result<usize> {
        let (text, first) = (self.text.text.as_str(), self.fields.len());
        let next = splitter.record(start, &mut self.fields)?;
        let length = self.fields.len() - first;
        let bytes = self.fields[first + length - 1].end as usize - start;
        if bytes > shape.record_limit {
            return Err(too_long(shape.record_limit));
        }
        if let Some(second_header) = &shape.second_header {
            second_header.refuse(&self.fields[first..], text)?;
        }
        let (row, like_python) = (&self.fields[first..], shape.like_python);
        let is_blank = |field: &Field| field.value(text).trim().is_empty();
        // Under one column a blank line is an empty value, and HMACHasher copies a row of empty fields.
        let may_be_spare = self.width > 1 && (length == 1 || !like_python);
        let starts_with_text = text.as_bytes().get(start).is_some_and(u8::is_ascii_alphanumeric);
        if may_be_spare && !starts_with_text && row.iter().all(is_blank) {
            self.oddities.empty_rows += u64::from(length > 1);
            self.fields.truncate(first);
            return Ok(next);
        }
        if length != self.width {
            let extra_is_blank = row.iter().skip(self.width).all(is_blank);
            if length > shape.most_fields || !extra_is_blank {
                return Err(too_many_fields(length, shape, extra_is_blank));
            }
            self.oddities.short_rows += u64::from(length < self.width);
            self.fields.resize(first + self.width, Field::default());
        }
        if splitter.saw_quote {
            self.read_quoted(first, shape);
        }
        self.lengths.push(length);
        Ok(next)
    }

    /// Unescapes and checks the quoted fields from index `first` on.
    fn read_quoted(&mut self, first: usize, shape: &Shape) {
        let (text, like_python) = (self.text.text.as_str(), shape.like_python);
        for (index, field) in self.fields.iter_mut().enumerate().skip(first) {
            field.escaped |= like_python && field.raw(text).contains('\r');
            if text.as_bytes().get(field.start as usize) == Some(&b'"') && holds_rows(field.raw(text), shape) {
                self.oddities.swallowing_cells += 1;
            }
            self.oddities.spaced_quotes += u64::from(is_spaced_quote(field.raw(text).as_bytes()));
            if field.escaped {
                self.rewritten.push((index, unquoted(*field, text, like_python)));
            }
        }
    }

    #[inline(always)]
    fn text(&self, row: usize, column: usize) -> &str {
        let index = row * self.width + column;
        match self.fields[index] {
            field if !field.escaped => field.plain(&self.text.text),
            _ => &self.rewritten[self.rewritten.partition_point(|(other, _)| *other < index)].1,
        }
    }
}

/// Two stray quotes can pair up across rows. Each line break between them then comes with a row's delimiters.
fn holds_rows(quoted: &str, shape: &Shape) -> bool {
    let delimiters = || quoted.bytes().filter(|&byte| byte == shape.delimiter).count() as u64;
    shape.width > 1
        && quoted.contains(['\n', '\r'])
        && delimiters() == count_lines(quoted.as_bytes()) * (shape.width as u64 - 1)
}

fn too_many_fields(length: usize, shape: &Shape, extra_is_blank: bool) -> Error {
    let model = if shape.second_header.is_some() { "the header" } else { "the first row" };
    let hint = if extra_is_blank { ", or use --trailing-separators if the row only ends in spare ones" } else { "" };
    ErrorCode::MalformedInput.error(format!(
        "the row has {length} fields but {model} has {}; quote a value that holds the delimiter{hint}",
        shape.width
    ))
}

impl Cells for CsvCells<'_> {
    fn rows(&self) -> usize {
        self.lengths.len()
    }

    fn value(&self, row: usize, column: usize) -> Result<Value<'_>> {
        Ok(Value::Text(self.text(row, column)))
    }

    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>> {
        Ok(Cell::new(Kind::Text, self.text(row, column)))
    }

    fn place(&self, row: usize) -> String {
        self.text.place(self.fields[row * self.width].start as usize)
    }

    fn native(&self) -> Native<'_> {
        Native::Csv(self)
    }
}
