//! The form in which every reader hands over a table.

use std::borrow::Cow;

use isomac::{ErrorCode, Result, Value};

/// The most columns that a table may have.
pub const MAX_COLUMNS: usize = 20_000;

/// What a cell's text stands for, in a format that has types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Null,
    Text,
    Number,
    Boolean,
    /// A date, or a date and time, in ISO 8601.
    #[cfg_attr(not(feature = "arrow"), allow(dead_code))]
    Time,
    /// A JSON object or array.
    Json,
}

#[derive(Clone)]
pub struct Cell<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
}

impl<'a> Cell<'a> {
    pub const NULL: Self = Self { kind: Kind::Null, text: Cow::Borrowed("") };

    pub fn new(kind: Kind, text: impl Into<Cow<'a, str>>) -> Self {
        Self { kind, text: text.into() }
    }
}

/// Some rows of a table.
pub trait Cells: Sync {
    fn rows(&self) -> usize;

    /// A cell as it is hashed.
    fn value(&self, row: usize, column: usize) -> Result<Value<'_>>;

    /// A cell as it is copied.
    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>>;

    /// The text of a cell that is searched for missed identifiers.
    fn searchable(&self, row: usize, column: usize) -> Option<Cow<'_, str>> {
        self.cell(row, column).ok().map(|cell| cell.text)
    }

    /// Where the user finds this row, such as `line 7`.
    fn place(&self, row: usize) -> String;

    /// The reader's own form, which a writer of the same format copies exactly.
    fn native(&self) -> Native<'_> {
        Native::Other
    }

    /// How many records the rows came from. A JSON record takes a row for each element of its arrays.
    fn records(&self) -> usize {
        self.rows()
    }

    /// False for the padding beside a longer JSON array.
    fn has(&self, _row: usize, _column: usize) -> bool {
        true
    }

    /// The one value that `column` has in the record of `row`.
    fn value_of_record(&self, row: usize, column: usize) -> Result<Value<'_>> {
        self.value(row, column)
    }
}

pub enum Native<'a> {
    Csv(&'a crate::csv::CsvCells<'a>),
    Json(&'a crate::jsonl::JsonCells<'a>),
    #[cfg(feature = "arrow")]
    Arrow(&'a arrow_array::RecordBatch),
    Other,
}

pub type Visitor<'a> = dyn FnMut(&dyn Cells) -> Result<()> + 'a;

/// Input that was read in order and can be parsed on any thread.
pub trait Chunk: Send {
    /// Hands over the chunk's rows, in one or more parts.
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()>;
}

pub type Chunks<'a> = Box<dyn Iterator<Item = Result<Box<dyn Chunk + 'a>>> + Send + 'a>;

pub fn boxed<'a, C: Chunk + 'a>(chunks: impl Iterator<Item = Result<C>> + Send + 'a) -> Chunks<'a> {
    Box::new(chunks.map(|chunk| Ok(Box::new(chunk?) as Box<dyn Chunk>)))
}

/// A file's table, or one sheet's.
pub struct Table<'a> {
    pub layout: Layout,
    pub chunks: Chunks<'a>,
}

/// What is known of a table before its rows.
#[derive(Default)]
pub struct Layout {
    /// The header's cells, or `1`, `2` and so on where there is none.
    pub names: Vec<String>,
    pub naming: Naming,
    pub sheet: Option<String>,
    /// Empty columns to the left of a sheet's table. They count as positions, and are not written.
    pub margin: usize,
    pub dialect: Option<crate::csv::Dialect>,
    /// Paths of a JSON file that only ever hold null or nothing, above columns that hold more.
    pub containers: Vec<String>,
    #[cfg(feature = "arrow")]
    pub schema: Option<arrow_schema::SchemaRef>,
}

/// Where a table's column names come from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Naming {
    /// A schema, the user's list, or the row that the user pointed to.
    #[default]
    Declared,
    /// A row that we took for the header.
    HeaderRow,
    Positions,
    /// The dotted paths of JSON fields.
    Paths,
}

pub fn positions(width: usize) -> Vec<String> {
    (1..=width).map(|position| position.to_string()).collect()
}

pub fn utf8(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| ErrorCode::IllFormedText.error("the value is not UTF-8 text"))
}
