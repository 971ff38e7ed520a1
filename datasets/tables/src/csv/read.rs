//! Reads delimited text as a table.

use isomac::{Error, ErrorCode, Result, Value};

use super::detect::detect;
use super::split::{Field, Splitter};
use crate::cells::{Cell, Cells, Chunk, Kind, Layout, Naming, Native, Table, Visitor, positions};
use crate::header;
use crate::input::Input;
use crate::text::{Records, Text, too_long};

/// Padding short rows can make a chunk grow by its width, so wide tables get smaller chunks.
const PADDED_CHUNK_BYTES: usize = 32 << 20;

#[derive(Clone, Copy)]
struct Shape {
    splitter: Splitter,
    width: usize,
    /// How many fields a row may have, if those past the width are empty.
    most_fields: usize,
    has_header: bool,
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
        opening.first_line += crate::text::count_lines(&opening.text.as_bytes()[..end]);
        opening.text.drain(..end);
    }
    let most_fields = match input.options.trailing_separators {
        Some(true) => usize::MAX,
        Some(false) => fields.len(),
        None => fields.len().max(common_length(sample.rows.get(first + 1..).unwrap_or_default())),
    };
    let (width, record_limit, cells_at_once) = (names.len(), records.limit, input.chunk_bytes / 4);
    let shape = Shape { splitter, width, most_fields, has_header, record_limit, cells_at_once };
    records.chunk_bytes = records.chunk_bytes.min(PADDED_CHUNK_BYTES / width);
    let texts = std::iter::once(Ok(opening)).chain(std::iter::from_fn(move || records.next_chunk().transpose()));
    let chunks = texts.map(move |text| Ok(Box::new(CsvChunk { text: text?, shape }) as Box<dyn Chunk>));
    let naming = if has_header { Naming::HeaderRow } else { Naming::Positions };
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
    shape: Shape,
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
                short_rows: 0,
                empty_rows: 0,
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
    pub short_rows: u64,
    /// Rows of empty fields, which were left out.
    pub empty_rows: u64,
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
        if self.fields[first + length - 1].end as usize - start > shape.record_limit {
            return Err(too_long(shape.record_limit));
        }
        let (row, like_python) = (&self.fields[first..], shape.splitter.text_after_quote);
        let is_blank = |field: &Field| field.value(text).trim().is_empty();
        // Under one column a blank line is an empty value, and HMACHasher copies a row of empty fields.
        let may_be_spare = self.width > 1 && (length == 1 || !like_python);
        let starts_with_text = text.as_bytes().get(start).is_some_and(u8::is_ascii_alphanumeric);
        if may_be_spare && !starts_with_text && row.iter().all(is_blank) {
            self.empty_rows += u64::from(length > 1);
            self.fields.truncate(first);
            return Ok(next);
        }
        if length != self.width {
            let extra_is_blank = row.iter().skip(self.width).all(is_blank);
            if length > shape.most_fields || !extra_is_blank {
                return Err(too_many_fields(length, shape, extra_is_blank));
            }
            self.short_rows += u64::from(length < self.width);
            self.fields.resize(first + self.width, Field::default());
        }
        for (index, field) in self.fields.iter_mut().enumerate().skip(first) {
            field.escaped |= like_python && field.raw(text).contains('\r');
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

fn too_many_fields(length: usize, shape: &Shape, extra_is_blank: bool) -> Error {
    let model = if shape.has_header { "the header" } else { "the first row" };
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
