//! Reads text whose columns stand at fixed places.

use std::sync::Arc;

use isomac::{ErrorCode, Result, Value};

use crate::cells::{Cell, CellKind, Cells, Chunk, Layout, OpenTable, Visitor, boxed};
use crate::input::Input;
use crate::text::{Records, Text, lines, too_long};

/// `columns` is `NAME:WIDTH,NAME:WIDTH`, with widths in characters.
pub fn open<'a>(input: &'a Input<'a>, columns: &str) -> Result<OpenTable<'a>> {
    let column = |column: &str| {
        let (name, width) = column.rsplit_once(':')?;
        Some((name.trim().to_owned(), width.trim().parse::<usize>().ok().filter(|&width| width > 0)?))
    };
    let (names, widths): (Vec<_>, Vec<_>) = columns.split(',').map(column).collect::<Option<_>>().ok_or_else(|| {
        ErrorCode::InvalidArgument
            .error("fixed-width columns are NAME:WIDTH joined by commas, such as id:6,ssn:11,name:30")
    })?;
    let widths: Arc<[usize]> = widths.into();
    let mut records = Records::open(input, true)?;
    for _ in 0..usize::from(input.options.header == Some(true)) + crate::header::label_rows(input) {
        records.skip_line()?;
    }
    let limit = records.limit;
    let chunks = boxed(records.map(move |text| Ok(FixedChunk { text: text?, widths: widths.clone(), limit })));
    Ok(OpenTable { layout: Layout { names, ..Layout::default() }, chunks })
}

struct FixedChunk {
    text: Text,
    widths: Arc<[usize]>,
    limit: usize,
}

impl Chunk for FixedChunk {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        let mut cells = FixedCells { chunk: self, offsets: Vec::new(), fields: Vec::new() };
        for (offset, line) in lines(&self.text.text).filter(|(_, line)| !line.trim().is_empty()) {
            self.split(line, &mut cells.fields).map_err(|error| error.at(self.text.place(offset)))?;
            cells.offsets.push(offset);
        }
        visitor(&cells)
    }
}

impl FixedChunk {
    fn split<'a>(&self, mut line: &'a str, fields: &mut Vec<&'a str>) -> Result<()> {
        if line.len() > self.limit {
            return Err(too_long(self.limit));
        }
        if line.contains('\t') {
            return Err(ErrorCode::MalformedInput.error("the line holds a tab, so its columns have no fixed place"));
        }
        for &width in self.widths.iter() {
            let (field, rest) = line.split_at(line.char_indices().nth(width).map_or(line.len(), |(end, _)| end));
            fields.push(field.trim_matches(' '));
            line = rest;
        }
        if !line.trim().is_empty() {
            return Err(ErrorCode::MalformedInput.error("the line goes on past the last column; check the widths"));
        }
        Ok(())
    }
}

struct FixedCells<'a> {
    chunk: &'a FixedChunk,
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
