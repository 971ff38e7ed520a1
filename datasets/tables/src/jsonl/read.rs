//! Reads JSON Lines as a table, in two passes: the first finds every path, so that the rules are
//! checked against the whole file before anything is written.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use isomac::{Error, ErrorCode, Result, Value};

use super::tree::{self, Node, is_hollow, unquote};
use crate::cells::{Cell, Cells, Chunk, Kind, Layout, MAX_COLUMNS, Naming, Native, Table, Visitor};
use crate::engine::{Plan, pipeline};
use crate::input::Input;
use crate::names::{Wanted, fold};
use crate::text::{Records, Text, lines, too_long};

pub fn open<'a>(input: &'a Input<'a>) -> Result<Table<'a>> {
    if input.path.exists() && !input.path.is_file() {
        return Err(ErrorCode::InvalidArgument.error("JSON Lines is read twice, so it must be a file and not a pipe"));
    }
    let (names, containers) = find_paths(input)?;
    if names.is_empty() {
        return Err(ErrorCode::MalformedInput.error("the file holds no JSON field"));
    }
    let paths = names.iter().chain(&containers).enumerate().map(|(index, path)| (fold_path(path), index)).collect();
    let mut records = Records::open(input, true)?;
    let schema = Arc::new(Schema { paths, width: names.len(), wanted: input.wanted, limit: records.limit });
    let chunks = std::iter::from_fn(move || records.next_chunk().transpose())
        .map(move |text| Ok(Box::new(JsonChunk { text: text?, schema: schema.clone() }) as Box<dyn Chunk>));
    Ok(Table {
        layout: Layout { names, containers, naming: Naming::Paths, ..Layout::default() },
        chunks: Box::new(chunks),
    })
}

fn fold_path(path: &str) -> String {
    path.split('.').map(fold).collect::<Vec<_>>().join(".")
}

/// Paths in order of first sight, as first spelled, and whether each ever holds a value.
#[derive(Default)]
struct Paths {
    seen: Vec<(String, bool)>,
    index: HashMap<String, usize>,
}

impl Paths {
    fn add(&mut self, spelled: &str, folded: &str, has_value: bool) -> Result<()> {
        match self.index.get(folded) {
            Some(&index) => self.seen[index].1 |= has_value,
            None if self.seen.len() == MAX_COLUMNS => {
                return Err(ErrorCode::LimitExceeded.error(format!(
                    "there are over {MAX_COLUMNS} paths; keep or drop as a whole an object whose field names are data"
                )));
            }
            None => {
                self.index.insert(folded.to_owned(), self.seen.len());
                self.seen.push((spelled.to_owned(), has_value));
            }
        }
        Ok(())
    }
}

fn find_paths(input: &Input<'_>) -> Result<(Vec<String>, Vec<String>)> {
    let mut records = Records::open(input, false)?;
    let (limit, mut all) = (records.limit, Paths::default());
    pipeline::in_order(
        std::iter::from_fn(|| records.next_chunk().transpose()),
        input.threads,
        |_, text, paths: &mut Paths| {
            each_record(&text, limit, |_, line| {
                let mut leaf = |path: &tree::Path, json: &str| {
                    paths.add(&path.spelled, &path.folded, json != "null" && !is_hollow(json))
                };
                tree::parse(line, input.wanted, &mut leaf).map(drop)
            })
        },
        |paths| {
            std::mem::take(paths)
                .seen
                .iter()
                .try_for_each(|(path, has_value)| all.add(path, &fold_path(path), *has_value))
        },
    )?;
    let ancestors: HashSet<&str> =
        all.index.keys().flat_map(|path| path.match_indices('.').map(|(dot, _)| &path[..dot])).collect();
    let is_column = |(path, has_value): &&(String, bool)| *has_value || !ancestors.contains(fold_path(path).as_str());
    let (columns, containers): (Vec<_>, Vec<_>) = all.seen.iter().partition(is_column);
    let spelled = |paths: Vec<&(String, bool)>| paths.into_iter().map(|(path, _)| path.clone()).collect();
    Ok((spelled(columns), spelled(containers)))
}

fn each_record<'a>(text: &'a Text, limit: usize, mut record: impl FnMut(usize, &'a str) -> Result<()>) -> Result<()> {
    for (offset, line) in lines(&text.text).filter(|(_, line)| !line.trim().is_empty()) {
        let done = if line.len() > limit { Err(too_long(limit)) } else { record(offset, line) };
        done.map_err(|error| error.at(text.place(offset)))?;
    }
    Ok(())
}

struct Schema<'a> {
    /// By folded path: first the columns, then the containers.
    paths: HashMap<String, usize>,
    width: usize,
    wanted: &'a Wanted,
    limit: usize,
}

struct JsonChunk<'a> {
    text: Text,
    schema: Arc<Schema<'a>>,
}

impl Chunk for JsonChunk<'_> {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        let mut cells = JsonCells { text: &self.text, records: Vec::new(), rows: Vec::new() };
        let mut occurrences = vec![0; self.schema.width];
        each_record(&self.text, self.schema.limit, |offset, line| {
            cells.push(offset, line, &self.schema, &mut occurrences)
        })?;
        visitor(&cells)
    }
}

pub struct Leaf<'a> {
    pub json: &'a str,
    /// An index into the columns and then the containers.
    pub path: usize,
    /// The row that holds its value, unless it is an empty container.
    pub row: Option<usize>,
}

pub struct Record<'a> {
    pub tree: Node<'a, Leaf<'a>>,
    pub rows: std::ops::Range<usize>,
    offset: usize,
}

/// A record's first value at each path is in its first row, the second in a second row, and so on.
pub struct JsonCells<'a> {
    text: &'a Text,
    pub records: Vec<Record<'a>>,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    record: usize,
    /// Sorted by column. `None` is text that is not well-formed.
    cells: Vec<(usize, Option<Cell<'a>>)>,
}

impl<'a> JsonCells<'a> {
    fn push(&mut self, offset: usize, line: &'a str, schema: &Schema<'_>, occurrences: &mut [usize]) -> Result<()> {
        let (first, record) = (self.rows.len(), self.records.len());
        self.rows.push(Row { record, cells: Vec::new() });
        let tree = tree::parse(line, schema.wanted, &mut |path, json| {
            let found = schema.paths.get(&path.folded).or_else(|| schema.paths.get(&fold_path(&path.spelled)));
            let &path = found.ok_or_else(|| ErrorCode::Io.error("the file changed while it was read"))?;
            if path >= schema.width || is_hollow(json) {
                return Ok(Leaf { json, path, row: None });
            }
            let row = first + occurrences[path];
            occurrences[path] += 1;
            if row == self.rows.len() {
                self.rows.push(Row { record, cells: Vec::new() });
            }
            self.rows[row].cells.push((path, cell_of(json)));
            Ok(Leaf { json, path, row: Some(row) })
        })?;
        self.rows[first].cells.iter().for_each(|(column, _)| occurrences[*column] = 0);
        self.rows[first..].iter_mut().for_each(|row| row.cells.sort_unstable_by_key(|(column, _)| *column));
        self.records.push(Record { tree, rows: first..self.rows.len(), offset });
        Ok(())
    }

    fn find(&self, row: usize, column: usize) -> Option<&Option<Cell<'a>>> {
        let cells = &self.rows[row].cells;
        cells.binary_search_by_key(&column, |(column, _)| *column).ok().map(|index| &cells[index].1)
    }

    fn stored(&self, row: usize, column: usize) -> Result<&Cell<'a>> {
        let ill_formed = || ErrorCode::IllFormedText.error("the text holds a lone surrogate");
        self.find(row, column).map_or(Ok(&Cell::NULL), |cell| cell.as_ref().ok_or_else(ill_formed))
    }

    /// The rows that a flat format writes: each record's first. It has no place for a second value.
    pub fn flat_rows(&self, plan: &Plan) -> Result<Vec<usize>> {
        for record in self.records.iter().filter(|record| record.rows.len() > 1) {
            let second = record.rows.start + 1;
            if let Some(output) = plan.outputs.iter().find(|output| self.find(second, output.source).is_some()) {
                return Err(ErrorCode::InvalidRules
                    .error(format!(
                        "{:?} holds several values; write JSON Lines, or keep or drop its array by name",
                        output.name
                    ))
                    .at(self.place(second)));
            }
        }
        Ok(self.records.iter().map(|record| record.rows.start).collect())
    }
}

fn cell_of(json: &str) -> Option<Cell<'_>> {
    Some(match json.as_bytes()[0] {
        b'"' => Cell::new(Kind::Text, unquote(json).ok()?),
        b'n' => Cell::NULL,
        b't' | b'f' => Cell::new(Kind::Boolean, json),
        b'[' | b'{' => Cell::new(Kind::Json, json),
        _ => Cell::new(Kind::Number, json),
    })
}

fn not_scalar() -> Error {
    ErrorCode::InvalidValue.error("an object has no agreed text; name its fields by path, such as person.name")
}

impl Cells for JsonCells<'_> {
    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn value(&self, row: usize, column: usize) -> Result<Value<'_>> {
        let Cell { kind, text } = self.stored(row, column)?;
        Ok(match kind {
            Kind::Null => Value::Null,
            Kind::Json => return Err(not_scalar()),
            Kind::Number if text.contains(['.', 'e', 'E']) || text == "-0" => {
                Value::Float(text.parse().unwrap_or(f64::INFINITY))
            }
            // A JSON integer or boolean is already its agreed text.
            _ => Value::Text(text),
        })
    }

    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>> {
        self.stored(row, column).map(|cell| Cell::new(cell.kind, &*cell.text))
    }

    fn place(&self, row: usize) -> String {
        self.text.place(self.records[self.rows[row].record].offset)
    }

    fn native(&self) -> Native<'_> {
        Native::Json(self)
    }

    fn records(&self) -> usize {
        self.records.len()
    }

    fn has(&self, row: usize, column: usize) -> bool {
        self.records[self.rows[row].record].rows.start == row || self.find(row, column).is_some()
    }

    fn value_of_record(&self, row: usize, column: usize) -> Result<Value<'_>> {
        let rows = &self.records[self.rows[row].record].rows;
        if rows.len() > 1 && self.find(rows.start + 1, column).is_some() {
            return Err(ErrorCode::InvalidValue
                .error("a person, or a part of a combined column, has several values in this record"));
        }
        self.value(rows.start, column)
    }
}
