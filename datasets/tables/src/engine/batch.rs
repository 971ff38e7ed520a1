//! Some rows of the input, with the output columns that were made of them.

use isomac::{Error, ErrorCode, Outcome, Pseudonyms, Result};

use super::plan::Plan;
use crate::cells::{Cell, CellKind, Cells, utf8};

pub struct Batch<'a> {
    pub plan: &'a Plan,
    pub cells: &'a dyn Cells,
    /// One for each of the plan's outputs.
    pub columns: Vec<Computed>,
}

pub enum Computed {
    Copied,
    /// Pseudonyms of one width, and where each row's starts.
    Hashed(Pseudonyms, Vec<usize>),
    Texts(Texts),
}

/// Cells back to back.
pub struct Texts {
    pub text: String,
    /// Where each row's starts, and then where the last ends.
    pub starts: Vec<usize>,
    pub kinds: Vec<CellKind>,
    /// The rows, in order, whose cell is a placeholder that stays as it was.
    pub unchanged: Vec<usize>,
}

impl Texts {
    pub fn with_capacity(rows: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { text: String::new(), starts, kinds: Vec::with_capacity(rows), unchanged: Vec::new() }
    }

    /// Makes a cell of what was added to the text since the last.
    pub fn end_cell(&mut self, kind: CellKind) {
        self.starts.push(self.text.len());
        self.kinds.push(kind);
    }

    fn get(&self, row: usize) -> &str {
        &self.text[self.starts[row]..self.starts[row + 1]]
    }
}

impl Batch<'_> {
    /// The rows to write in a format that has no nesting: each record's first.
    pub fn flat_rows(&self) -> Result<Vec<usize>> {
        self.rows_of_records(0..self.plan.outputs.len())
    }

    /// Each record's first row. It is an error if one of the output columns `indexes` has more in a record.
    pub fn rows_of_records(&self, indexes: impl Iterator<Item = usize> + Clone) -> Result<Vec<usize>> {
        let cells = self.cells;
        if cells.records() == cells.rows() {
            return Ok((0..cells.rows()).collect());
        }
        let (first, later): (Vec<_>, Vec<_>) = (0..cells.rows()).partition(|&row| cells.begins_record(row));
        for row in later {
            if let Some(output) =
                indexes.clone().map(|index| &self.plan.outputs[index]).find(|output| cells.has(row, output.source))
            {
                let several = format!("{:?} holds several values in one record", output.name);
                let message = format!("{several}; write the input's own format, or keep or drop all of it as one");
                return Err(ErrorCode::InvalidRules.error(message).at(cells.place(row)));
            }
        }
        Ok(first)
    }

    /// The cell of output column `index`.
    pub fn cell(&self, row: usize, index: usize) -> Result<Cell<'_>> {
        Ok(match &self.columns[index] {
            Computed::Copied => {
                self.cells.cell(row, self.plan.outputs[index].source).map_err(|error| self.locate(error, row, index))?
            }
            hashed @ Computed::Hashed(..) => match hashed.pseudonym(row) {
                Some(bytes) => Cell::new(CellKind::Text, utf8(bytes)?),
                None => Cell::NULL,
            },
            Computed::Texts(texts) => Cell::new(texts.kinds[row], texts.get(row)),
        })
    }

    /// Says in which row, and in which output column, `error` arose.
    pub fn locate(&self, error: Error, row: usize, index: usize) -> Error {
        error.at(format_args!("{}, column {:?}", self.cells.place(row), self.plan.outputs[index].name.trim()))
    }
}

impl Computed {
    /// The UTF-8 of a cell that is a pseudonym of the usual kind, and not null.
    #[inline]
    pub fn pseudonym(&self, row: usize) -> Option<&[u8]> {
        matches!(self, Self::Hashed(pseudonyms, _) if pseudonyms.outcomes()[row] != Outcome::Null)
            .then(|| self.bytes(row))
    }

    /// The UTF-8 of a computed cell.
    #[inline(always)]
    pub fn bytes(&self, row: usize) -> &[u8] {
        match self {
            Self::Copied => &[],
            Self::Hashed(pseudonyms, starts) => &pseudonyms.as_bytes()[starts[row]..starts[row + 1]],
            Self::Texts(texts) => texts.get(row).as_bytes(),
        }
    }
}
