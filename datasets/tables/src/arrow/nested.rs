//! A record batch whose structs and lists are taken apart, as cells.
//!
//! As in JSON Lines, a record's first value at each path is in its first row, the second in a second row, and so on.

use std::borrow::Cow;

use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, RecordBatch};
use arrow_buffer::NullBuffer;
use isomac::{Result, Value};

use super::cells::ArrowCells;
use super::lists::Elements;
use crate::cells::{ArrowColumns, Cell, Cells, Native, several_values};
use crate::nesting::{Branch, Nesting};

/// Hands over the rows of `batch`, the first of which follows `rows_before` others.
pub fn visit<T>(batch: &RecordBatch, nesting: &Nesting, rows_before: u64, visitor: impl FnOnce(&dyn Cells) -> T) -> T {
    if nesting.is_flat() {
        return visitor(&ArrowCells::new(batch, batch.columns(), nesting, rows_before));
    }
    let (mut arrays, mut places) = (Vec::new(), Vec::new());
    let each_record: Vec<usize> = (0..=batch.num_rows()).collect();
    for (branch, array) in nesting.branches.iter().zip(batch.columns()) {
        gather(branch, array, &each_record, None, &mut arrays, &mut places);
    }
    let mut records = Vec::with_capacity(batch.num_rows());
    let mut rows = vec![Vec::new(); places.len()];
    let mut first_rows = Vec::with_capacity(batch.num_rows());
    for record in 0..batch.num_rows() {
        let first = records.len();
        first_rows.push(first);
        for (place, rows) in places.iter().zip(&mut rows) {
            rows.extend(first..first + place.count(record));
        }
        records.resize(first + places.iter().map(|place| place.count(record)).max().unwrap_or(0).max(1), record);
    }
    visitor(&NestedCells {
        leaves: ArrowCells::new(batch, &arrays, nesting, rows_before),
        places,
        records,
        first_rows,
        rows,
    })
}

/// Where one column's values lie.
struct Place {
    /// Where each record's start, and then where the last one's end.
    starts: Vec<usize>,
    /// Null for a value that lies under a null struct or list, which Arrow leaves undefined.
    visible: Option<NullBuffer>,
}

impl Place {
    fn count(&self, record: usize) -> usize {
        self.starts[record + 1] - self.starts[record]
    }
}

fn gather(
    branch: &Branch,
    array: &ArrayRef,
    starts: &[usize],
    visible: Option<&NullBuffer>,
    arrays: &mut Vec<ArrayRef>,
    places: &mut Vec<Place>,
) {
    let inside = NullBuffer::union(visible, array.nulls());
    match branch {
        Branch::Leaf(_) => {
            arrays.push(array.clone());
            places.push(Place { starts: starts.to_vec(), visible: visible.cloned() });
        }
        Branch::Struct(branches) => {
            for (branch, field) in branches.iter().zip(array.as_struct().columns()) {
                gather(branch, field, starts, inside.as_ref(), arrays, places);
            }
        }
        Branch::List(branch) => {
            let elements = Elements::of(array);
            let lengths = elements.starts.windows(2).map(|ends| ends[1] - ends[0]);
            let visible = inside.map(|lists| {
                lists.iter().zip(lengths).flat_map(|(is, length)| std::iter::repeat_n(is, length)).collect()
            });
            let starts: Vec<_> = starts.iter().map(|&list| elements.starts[list]).collect();
            gather(branch, &elements.values, &starts, visible.as_ref(), arrays, places);
        }
    }
}

struct NestedCells<'a> {
    /// Its rows are indexes into each column's own values.
    leaves: ArrowCells<'a>,
    places: Vec<Place>,
    /// Each row's record, and each record's first row.
    records: Vec<usize>,
    first_rows: Vec<usize>,
    /// For each column, the row of each value.
    rows: Vec<Vec<usize>>,
}

impl NestedCells<'_> {
    fn index(&self, row: usize, column: usize) -> Option<usize> {
        let (record, place) = (self.records[row], &self.places[column]);
        let index = place.starts[record] + row - self.first_rows[record];
        (index < place.starts[record + 1] && place.visible.as_ref().is_none_or(|visible| visible.is_valid(index)))
            .then_some(index)
    }
}

impl Cells for NestedCells<'_> {
    fn rows(&self) -> usize {
        self.records.len()
    }

    fn value(&self, row: usize, column: usize) -> Result<Value<'_>> {
        self.index(row, column).map_or(Ok(Value::Null), |index| self.leaves.value(index, column))
    }

    fn cell(&self, row: usize, column: usize) -> Result<Cell<'_>> {
        self.index(row, column).map_or(Ok(Cell::NULL), |index| self.leaves.cell(index, column))
    }

    fn searchable(&self, row: usize, column: usize) -> Option<Cow<'_, str>> {
        self.leaves.searchable(self.index(row, column)?, column)
    }

    fn place(&self, row: usize) -> String {
        self.leaves.place(self.records[row])
    }

    fn native(&self) -> Native<'_> {
        Native::Arrow(ArrowColumns { rows: Some(&self.rows), ..self.leaves.columns })
    }

    fn may_hold_text(&self, column: usize) -> bool {
        self.leaves.may_hold_text(column)
    }

    fn records(&self) -> usize {
        self.first_rows.len()
    }

    fn begins_record(&self, row: usize) -> bool {
        self.first_rows[self.records[row]] == row
    }

    fn has(&self, row: usize, column: usize) -> bool {
        self.begins_record(row) || self.index(row, column).is_some()
    }

    fn value_of_record(&self, row: usize, column: usize) -> Result<Value<'_>> {
        let record = self.records[row];
        if self.places[column].count(record) > 1 {
            return Err(several_values());
        }
        self.value(self.first_rows[record], column)
    }
}
