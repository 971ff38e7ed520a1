//! The actions that make a new text of each cell's own: dates, ZIP codes and ages.

use std::fmt::Write;

use isomac::{ErrorCode, Normalizer, Result, trim};

use super::batch::{Computed, Texts};
use super::counts::{Count, Counts, is_unreadable};
use super::plan::OutputColumn;
use crate::cells::{Cell, CellKind, Cells, utf8};
use crate::dates::{self, DateReader, Precision};
use crate::rules::Shift;
use crate::{coarsen, shapes};

/// What became of a cell that was not blank.
enum Reworded {
    /// Its new text was added, and is of this kind.
    As(CellKind),
    Placeholder,
    /// It comes out empty, for this reason.
    Removed(Count),
}

pub fn shifted(shift: &Shift, output: &OutputColumn, cells: &dyn Cells, counts: &mut Counts) -> Result<Computed> {
    let Some((person_column, missing_people)) = &output.person else {
        return Err(ErrorCode::Internal.error("a shift has no person"));
    };
    let (mut normalizer, mut person) = (Normalizer::default(), Vec::new());
    // A person's rows often follow one another.
    let (mut previous_person, mut days, mut is_reference) = (Vec::new(), None, false);
    let (mut day_numbers, mut previous_day, mut epochs, mut references) = (Vec::new(), None, 0, 0);
    let column = reword(output, cells, counts, |row, cell, out| {
        let read = shift.dates.for_shift(&cell.text);
        if matches!(read, Ok(None)) {
            return Ok(Reworded::Placeholder);
        }
        let value = cells.value_of_record(row, *person_column)?;
        person.clear();
        if !missing_people.holds(&value) {
            normalizer.append(&shift.steps, &value, &mut person)?;
        }
        if person != previous_person {
            let text = utf8(&person)?;
            (days, is_reference, previous_day) = (shift.shifter.days(text), shapes::is_reference(text), None);
            std::mem::swap(&mut person, &mut previous_person);
        }
        let Some(days) = days else { return Ok(Reworded::Removed(Count::WithoutPerson)) };
        let Some(spelled) = read? else { return Ok(Reworded::Placeholder) };
        let date = spelled.date();
        let past_the_calendar = |_| ErrorCode::InvalidValue.error("the shift would leave the years 1 to 9999");
        spelled.respell(date.add_days(days).map_err(past_the_calendar)?, out);
        epochs += u64::from(dates::is_possibly_real_epoch(date));
        references += u64::from(is_reference);
        // A date is too common if many people have it, and not if one person has it many times.
        if previous_day.replace(date) != Some(date) {
            day_numbers.push(date.unix_days().cast_unsigned());
        }
        Ok(Reworded::As(cell.kind))
    });
    counts[Count::Epoch] += epochs;
    counts[Count::ReferenceAsPerson] += references;
    counts.commonest.count(&day_numbers);
    column
}

pub fn truncated(
    dates: &DateReader,
    precision: Precision,
    output: &OutputColumn,
    cells: &dyn Cells,
    counts: &mut Counts,
) -> Result<Computed> {
    reword(output, cells, counts, |_, cell, out| {
        Ok(if dates.truncate(&cell.text, precision, out)? {
            Reworded::As(CellKind::Text)
        } else {
            Reworded::Placeholder
        })
    })
}

pub fn zip3(output: &OutputColumn, cells: &dyn Cells, counts: &mut Counts) -> Result<Computed> {
    reword(output, cells, counts, |_, cell, out| {
        // Writing to a string cannot fail.
        let _ = write!(out, "{:03}", coarsen::zip3(&cell.text)?);
        Ok(Reworded::As(CellKind::Text))
    })
}

pub fn capped(max: u32, output: &OutputColumn, cells: &dyn Cells, counts: &mut Counts) -> Result<Computed> {
    let greatest = max.to_string();
    reword(output, cells, counts, |_, cell, out| {
        out.push_str(if coarsen::is_older(&cell.text, max)? { &greatest } else { &cell.text });
        Ok(Reworded::As(cell.kind))
    })
}

/// `change` gets each row whose cell is neither blank nor missing, with that cell trimmed, and adds the new text.
fn reword(
    output: &OutputColumn,
    cells: &dyn Cells,
    counts: &mut Counts,
    mut change: impl FnMut(usize, &Cell<'_>, &mut String) -> Result<Reworded>,
) -> Result<Computed> {
    let (rule, mut texts) = (&output.rule, Texts::with_capacity(cells.rows()));
    let mut one = |row, texts: &mut Texts, counts: &mut Counts| -> Result<CellKind> {
        let cell = cells.cell(row, output.source)?;
        let (kind, text) = (cell.kind, trim(&cell.text));
        let reworded = if rule.missing.holds_text(text) {
            Reworded::Removed(Count::Missing)
        } else if text.is_empty() || dates::is_missing_mark(text) {
            counts[Count::Empty] += u64::from(cells.has(row, output.source));
            texts.text.push_str(text);
            return Ok(if kind == CellKind::Text { CellKind::Text } else { CellKind::Null });
        } else {
            change(row, &Cell::new(kind, text), &mut texts.text)?
        };
        Ok(match reworded {
            Reworded::As(kind) => {
                counts[Count::Changed] += 1;
                kind
            }
            Reworded::Placeholder => {
                counts[Count::Placeholder] += 1;
                texts.text.push_str(text);
                texts.unchanged.push(row);
                kind
            }
            Reworded::Removed(reason) => removed(reason, counts),
        })
    };
    for row in 0..cells.rows() {
        let kind = match one(row, &mut texts, counts) {
            Ok(kind) => kind,
            Err(error) if rule.empties_invalid && is_unreadable(&error) => {
                counts[Count::Ambiguous] += u64::from(error.code() == ErrorCode::AmbiguousInput);
                removed(Count::Invalid, counts)
            }
            Err(error) => return Err(error.with_index(row)),
        };
        texts.end_cell(kind);
    }
    Ok(Computed::Texts(texts))
}

fn removed(reason: Count, counts: &mut Counts) -> CellKind {
    counts[reason] += 1;
    counts[Count::Empty] += 1;
    CellKind::Null
}
