//! Computes the output columns for some rows.

use isomac::{Error, Outcome, Pseudonyms, Result, trim};

use super::hash::{hash, normalized};
use super::tally::{Counts, Tally};
use super::{Output, Plan, audit};
use crate::cells::{Cell, Cells, Kind, Native, utf8};
use crate::dates::{self, Change, DateOrder};
use crate::rules::Transform;

/// Rows of the input, with what the plan makes of them.
pub struct Batch<'a> {
    pub plan: &'a Plan,
    pub cells: &'a dyn Cells,
    /// One for each of the plan's outputs.
    pub columns: Vec<Column>,
}

pub enum Column {
    Copied,
    /// Pseudonyms, and where each row's starts.
    Hashed(Pseudonyms, Vec<usize>),
    /// The changed dates back to back, and each row's kind and end.
    Dates(String, Vec<(Kind, usize)>),
}

impl<'a> Batch<'a> {
    /// `chunk_number` decides how many rows are sampled for leaks.
    pub fn new(plan: &'a Plan, cells: &'a dyn Cells, chunk_number: usize, tally: &mut Tally) -> Result<Self> {
        tally.begin(plan, cells);
        let compute = |(output, counts): (&Output, &mut Counts)| {
            let column = match output.transform.as_deref() {
                None => Ok(Column::Copied),
                Some(Transform::Hash(pseudonymizer)) => hash(pseudonymizer, output, cells, counts),
                Some(Transform::Truncate { change, order }) => {
                    change_dates(output, *order, cells, counts, |_| Ok(Some(*change)))
                }
                Some(Transform::Shift { shifter, steps, order, .. }) => {
                    change_dates(output, *order, cells, counts, |row| {
                        let person = cells.value_of_record(row, output.person.unwrap_or(output.source))?;
                        Ok(shifter.days(utf8(&normalized(person, steps)?.unwrap_or_default())?).map(Change::Shift))
                    })
                }
            };
            column.map_err(|mut error| match error.take_index() {
                Some(row) => locate(error, cells, row, output),
                None => error,
            })
        };
        let columns = plan.outputs.iter().zip(&mut tally.columns).map(compute).collect::<Result<_>>()?;
        audit::sample(plan, cells, chunk_number, tally);
        Ok(Self { plan, cells, columns })
    }

    /// The rows to write in a format that has no nesting.
    pub fn flat_rows(&self) -> Result<Vec<usize>> {
        match self.cells.native() {
            Native::Json(json) => json.flat_rows(self.plan),
            _ => Ok((0..self.cells.rows()).collect()),
        }
    }

    /// The cell of output column `index`.
    pub fn cell(&self, row: usize, index: usize) -> Result<Cell<'_>> {
        Ok(match &self.columns[index] {
            Column::Copied => {
                let output = &self.plan.outputs[index];
                self.cells.cell(row, output.source).map_err(|error| locate(error, self.cells, row, output))?
            }
            hashed @ Column::Hashed(..) => match hashed.pseudonym(row) {
                Some(bytes) => Cell::new(Kind::Text, utf8(bytes)?),
                None => Cell::NULL,
            },
            Column::Dates(text, rows) => Cell::new(rows[row].0, &text[date_start(rows, row)..rows[row].1]),
        })
    }
}

impl Column {
    /// The UTF-8 of a hashed cell that is not null.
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
            Self::Dates(text, rows) => &text.as_bytes()[date_start(rows, row)..rows[row].1],
        }
    }
}

fn date_start(rows: &[(Kind, usize)], row: usize) -> usize {
    row.checked_sub(1).map_or(0, |previous| rows[previous].1)
}

fn locate(error: Error, cells: &dyn Cells, row: usize, output: &Output) -> Error {
    error.at(format_args!("{}, column {:?}", cells.place(row), output.name.trim()))
}

/// `change_for` gives `None` where there is no person, and the date is then removed.
fn change_dates(
    output: &Output,
    order: Option<DateOrder>,
    cells: &dyn Cells,
    counts: &mut Counts,
    change_for: impl Fn(usize) -> Result<Option<Change>>,
) -> Result<Column> {
    let (mut out, mut rows) = (String::new(), Vec::with_capacity(cells.rows()));
    for row in 0..cells.rows() {
        let mut one = || -> Result<Kind> {
            let cell = cells.cell(row, output.source)?;
            let text = trim(&cell.text);
            if text.is_empty() || dates::is_missing_mark(text) {
                counts.empty += u64::from(cells.has(row, output.source));
                out.push_str(text);
                return Ok(if cell.kind == Kind::Text { Kind::Text } else { Kind::Null });
            }
            let Some(change) = change_for(row)? else {
                counts.empty += 1;
                counts.without_person += 1;
                return Ok(Kind::Null);
            };
            dates::change(text, order, change, &mut out)?;
            counts.changed += 1;
            Ok(if matches!(change, Change::Shift(_)) { cell.kind } else { Kind::Text })
        };
        rows.push((one().map_err(|error| error.with_index(row))?, out.len()));
    }
    Ok(Column::Dates(out, rows))
}
