//! Reads delimited text as a table.

use std::collections::HashSet;
use std::sync::Arc;

use isomac::{Error, ErrorCode, Result, Value};

use super::detect::detect;
use super::split::{Field, Splitter};
use crate::cells::{Cell, Cells, Chunk, Kind, Layout, Native, Table, Visitor, positions};
use crate::header;
use crate::input::Input;
use crate::names::fold;
use crate::text::{Records, Text, count_lines, too_long};

/// Padding short rows can make a chunk grow by its width, so wide tables get smaller chunks.
const PADDED_CHUNK_BYTES: usize = 32 << 20;

struct Shape {
    splitter: Splitter,
    width: usize,
    /// How many fields a row may have, if those past the width are empty.
    most_fields: usize,
    /// The header's folded names, and its length in bytes.
    header: Option<(Vec<String>, usize)>,
    record_limit: usize,
    cells_at_once: usize,
}

pub fn open<'a>(input: &'a Input<'a>, promised: Option<u8>) -> Result<Table<'a>> {
    let mut records = Records::open(input, true)?;
    let (mut dialect, sample) = detect(&mut records, input, promised)?;
    let splitter = Splitter { delimiter: dialect.delimiter, text_after_quote: input.like_python };
    let has_header = input.options.header != Some(false);
    let first = match input.like_python {
        true => sample.rows.iter().position(|row| row.len() > 1 || header::filled(row) > 0),
        false => header::first_row(&sample.rows, input)?,
    };
    let first = first.unwrap_or(sample.rows.len());
    records.skip(sample.offsets[first]);
    records.delimiter = Some(dialect.delimiter);

    let mut opening = records.next_chunk()?.ok_or_else(|| ErrorCode::MalformedInput.error("the file is empty"))?;
    let mut fields = Vec::new();
    let end = splitter.record(&opening.text, 0, &mut fields).map_err(|error| error.at(opening.place(0)))?;
    let mut names: Vec<String> =
        fields.iter().map(|field| unquoted(*field, &opening.text, input.like_python)).collect();
    if !has_header {
        names = positions(fields.len());
    } else {
        names.truncate(if input.like_python { names.len() } else { header::width(&names).max(1) });
        dialect.raw_header = fields.iter().map(|field| field.raw(&opening.text).to_owned()).collect();
        opening.first_line += count_lines(&opening.text.as_bytes()[..end]);
        opening.text.drain(..end);
    }
    let most_fields = match input.options.trailing_separators {
        Some(true) => usize::MAX,
        Some(false) => fields.len(),
        None => fields.len().max(common_length(sample.rows.get(first + 1..).unwrap_or_default())),
    };
    let (width, record_limit, cells_at_once) = (names.len(), records.limit, input.chunk_bytes / 4);
    if most_fields > width && most_fields != usize::MAX {
        input.note(
            "dropped the empty fields that rows end in; a stray delimiter in such a row would go unnoticed".to_owned(),
        );
    }
    let header =
        has_header.then(|| (names.iter().map(|name| fold(name)).collect(), fields[fields.len() - 1].end as usize));
    let shape = Arc::new(Shape { splitter, width, most_fields, header, record_limit, cells_at_once });
    records.chunk_bytes = records.chunk_bytes.min(PADDED_CHUNK_BYTES / width);
    let texts = std::iter::once(Ok(opening)).chain(std::iter::from_fn(move || records.next_chunk().transpose()));
    let chunks = texts.map(move |text| Ok(Box::new(CsvChunk { text: text?, shape: shape.clone() }) as Box<dyn Chunk>));
    let naming = header::naming(input);
    Ok(Table {
        layout: Layout { names, naming, dialect: Some(dialect), ..Layout::default() },
        chunks: Box::new(chunks),
    })
}

/// The number of fields that all these rows share, or 0.
///
/// A separator after every row is the exporter's habit. After only some rows, it may be a stray
/// delimiter that pushed an empty last field out, and a name into the next column.
fn common_length(rows: &[Vec<String>]) -> usize {
    let lengths: Vec<usize> = rows.iter().filter(|row| header::filled(row) > 0).map(Vec::len).collect();
    if lengths.len() > 1 && lengths.iter().all(|&length| length == lengths[0]) { lengths[0] } else { 0 }
}

fn unquoted(field: Field, text: &str, like_python: bool) -> String {
    let value = field.value(text);
    if like_python { value.replace("\r\n", "\n").replace('\r', "\n") } else { value.into_owned() }
}

struct CsvChunk {
    text: Text,
    shape: Arc<Shape>,
}

impl Chunk for CsvChunk {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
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
                start = cells.push_record(start, &self.shape).map_err(|error| error.at(self.text.place(start)))?;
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
}

impl std::ops::AddAssign for Oddities {
    fn add_assign(&mut self, other: Self) {
        self.short_rows += other.short_rows;
        self.empty_rows += other.empty_rows;
        self.swallowing_cells += other.swallowing_cells;
    }
}

impl CsvCells<'_> {
    /// A field with its quotes.
    #[inline]
    pub fn raw(&self, row: usize, column: usize) -> &[u8] {
        let field = self.fields[row * self.width + column];
        &self.text.text.as_bytes()[field.start as usize..field.end as usize]
    }

    pub fn length_in_file(&self, row: usize) -> usize {
        self.lengths[row]
    }

    #[inline]
    fn push_record(&mut self, start: usize, shape: &Shape) -> Result<usize> {
        let (text, first) = (self.text.text.as_str(), self.fields.len());
        let next = shape.splitter.record(text, start, &mut self.fields)?;
        let length = self.fields.len() - first;
        let bytes = self.fields[first + length - 1].end as usize - start;
        if bytes > shape.record_limit {
            return Err(too_long(shape.record_limit));
        }
        if let Some((names, _)) = shape.header.as_ref().filter(|(_, header_bytes)| bytes == *header_bytes) {
            refuse_reordered_header(&self.fields[first..], text, names)?;
        }
        let (row, like_python) = (&self.fields[first..], shape.splitter.text_after_quote);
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
        for (index, field) in self.fields.iter_mut().enumerate().skip(first) {
            field.escaped |= like_python && field.raw(text).contains('\r');
            if text.as_bytes().get(field.start as usize) == Some(&b'"') && holds_rows(field.raw(text), shape) {
                self.oddities.swallowing_cells += 1;
            }
            if field.escaped {
                self.rewritten.push((index, unquoted(*field, text, like_python)));
            }
        }
        self.lengths.push(length);
        Ok(next)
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

/// Files that were joined end to end may not have their columns in one order.
fn refuse_reordered_header(row: &[Field], text: &str, names: &[String]) -> Result<()> {
    let cells = || row.iter().take(names.len()).map(|field| fold(&field.value(text)));
    if row.len() >= names.len()
        && cells().all(|cell| names.contains(&cell))
        && cells().ne(names.iter().cloned())
        && cells().collect::<HashSet<_>>().len() == names.len()
    {
        return Err(ErrorCode::MalformedInput
            .error("this is a second header, with the columns in another order; split the file here"));
    }
    Ok(())
}

/// Two stray quotes can pair up across rows. Each line break between them then comes with a row's delimiters.
fn holds_rows(quoted: &str, shape: &Shape) -> bool {
    let delimiters = || quoted.bytes().filter(|&byte| byte == shape.splitter.delimiter).count() as u64;
    shape.width > 1
        && quoted.contains(['\n', '\r'])
        && delimiters() == count_lines(quoted.as_bytes()) * (shape.width as u64 - 1)
}

fn too_many_fields(length: usize, shape: &Shape, extra_is_blank: bool) -> Error {
    let model = if shape.header.is_some() { "the header" } else { "the first row" };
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
