//! Reads a folder of CSV parts as one table.

use std::sync::Arc;

use isomac::{ErrorCode, Result, Value, advice};

use super::{Dataset, Part};
use crate::cells::{Cell, CellKind, Cells, Chunk, Chunks, Layout, Naming, Oddities, OpenTable, Visitor, boxed};
use crate::csv;
use crate::input::Input;
use crate::input::options::NO_HEADER;
use crate::names::fold;

/// The first part's header names the columns. Only one part is open at a time.
pub fn open<'a>(input: &'a Input<'a>, dataset: &'a Dataset, promised: Option<u8>) -> Result<OpenTable<'a>> {
    let mut tables = dataset.parts.iter().filter_map(move |part| match csv::open_file(input, &part.path, promised) {
        // Spark writes a file for each task, even one with no rows.
        Err(_) if input.forget_empty() => None,
        opened => Some(opened.map(|table| (part, table)).map_err(|error| part.locate(error))),
    });
    let first = tables.next().ok_or_else(|| input.refuse_empty("every part is empty"))??;
    let (own, naming) = (first.1.layout.names.clone(), first.1.layout.naming);
    let is_new = |key: &usize| !own.iter().any(|name| fold(name) == fold(&dataset.keys[*key].name));
    let keys: Vec<usize> = (0..dataset.keys.len()).filter(is_new).collect();
    let mut names = own.clone();
    for key in &keys {
        names.push(if naming == Naming::Positions {
            (names.len() + 1).to_string()
        } else {
            dataset.keys[*key].name.clone()
        });
    }
    let chunks = std::iter::once(Ok(first)).chain(tables).flat_map(move |opened| {
        let chunks = opened.and_then(|(part, table)| {
            let order = order(&own, &table.layout.names).map_err(|error| part.locate(error))?;
            let from_path = keys.iter().map(|&key| Source::Path(part.value(key), dataset.keys[key].is_integer));
            let sources: Arc<[Source<'a>]> = order.into_iter().map(Source::File).chain(from_path).collect();
            Ok(boxed(table.chunks.map(move |chunk| {
                Ok(PartChunk { chunk: chunk.map_err(|error| part.locate(error))?, part, sources: sources.clone() })
            })))
        });
        chunks.unwrap_or_else(|error| Box::new(std::iter::once(Err(error))) as Chunks<'a>)
    });
    Ok(OpenTable { layout: Layout { names, naming, ..Layout::default() }, chunks: Box::new(chunks) })
}

/// Where a part has each of the table's columns. Other names may well be a row of data, so they are refused.
fn order(columns: &[String], names: &[String]) -> Result<Vec<usize>> {
    let mut left: Vec<_> = names.iter().map(|name| Some(fold(name))).collect();
    let mut take = |column: &String| {
        let column = Some(fold(column));
        left.iter().position(|name| *name == column).inspect(|&place| left[place] = None)
    };
    columns.iter().map(&mut take).collect::<Option<_>>().filter(|_| columns.len() == names.len()).ok_or_else(|| {
        ErrorCode::MalformedInput.advise(advice!(
            "its columns are not those of the first part; use ",
            NO_HEADER,
            " if the parts have no header, or else name the parts as inputs of their own"
        ))
    })
}

#[derive(Clone, Copy)]
enum Source<'a> {
    File(usize),
    /// A partition's value, and whether it is an integer.
    Path(Option<&'a str>, bool),
}

struct PartChunk<'a> {
    chunk: Box<dyn Chunk + 'a>,
    part: &'a Part,
    sources: Arc<[Source<'a>]>,
}

impl Chunk for PartChunk<'_> {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        let visited = self.chunk.visit(&mut |cells| visitor(&PartCells { cells, sources: &self.sources }));
        visited.map_err(|error| self.part.locate(error))
    }
}

struct PartCells<'a> {
    cells: &'a dyn Cells,
    sources: &'a [Source<'a>],
}

impl Cells for PartCells<'_> {
    fn rows(&self) -> usize {
        self.cells.rows()
    }

    fn value(&self, row: usize, column: usize) -> Result<Value<'_>> {
        match self.sources[column] {
            Source::File(column) => self.cells.value(row, column),
            Source::Path(value, _) => Ok(value.map_or(Value::Null, Value::Text)),
        }
    }

    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>> {
        Ok(match self.sources[column] {
            Source::File(column) => self.cells.cell(row, column)?,
            Source::Path(None, _) => Cell::NULL,
            Source::Path(Some(value), true) => Cell::new(CellKind::Number, value),
            Source::Path(Some(value), false) => Cell::new(CellKind::Text, value),
        })
    }

    fn place(&self, row: usize) -> String {
        self.cells.place(row)
    }

    fn oddities(&self) -> Oddities {
        self.cells.oddities()
    }
}
