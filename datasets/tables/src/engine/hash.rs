//! Pseudonymizes one column, or several as one.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use isomac::{Outcome, Pseudonymizer, Result, Steps, Value, trim};

use super::Output;
use super::batch::Column;
use super::tally::Counts;
use crate::cells::{Cells, utf8};
use crate::shapes;

pub fn hash(pseudonymizer: &Pseudonymizer, output: &Output, cells: &dyn Cells, counts: &mut Counts) -> Result<Column> {
    let (damaged, missing_marks) = (AtomicU64::new(0), AtomicU64::new(0));
    let check = |text: &str| match text {
        "NA" | "N/A" | "#N/A" | "NULL" | "null" | "NaN" | "\\N" => _ = missing_marks.fetch_add(1, Relaxed),
        _ if shapes::is_damaged_id(text.as_bytes()) => _ = damaged.fetch_add(1, Relaxed),
        _ => {}
    };
    let pseudonyms = if output.parts.is_empty() {
        // Text is rebuilt and not moved, as moving a value that was just returned stalls the CPU.
        pseudonymizer.many_by(cells.rows(), |row| match cells.value(row, output.source) {
            Ok(Value::Text(text)) => {
                check(text);
                Ok(Value::Text(text))
            }
            other => other,
        })?
    } else {
        let join = |row| joined(row, output, cells, check).map_err(|error| error.with_index(row));
        let values = (0..cells.rows()).map(join).collect::<Result<Vec<_>>>()?;
        pseudonymizer.many_by(values.len(), |row| Ok(values[row].as_deref().into()))?
    };
    let mut starts = Vec::with_capacity(cells.rows() + 1);
    let (mut end, width) = (0, pseudonymizer.width());
    for (row, outcome) in pseudonyms.outcomes().iter().enumerate() {
        starts.push(end);
        match outcome {
            Outcome::Hashed => end += width,
            _ => counts.empty += u64::from(cells.has(row, output.source)),
        }
    }
    starts.push(end);
    counts.changed += (end / width) as u64;
    counts.damaged += damaged.into_inner();
    counts.missing_marks += missing_marks.into_inner();
    Ok(Column::Hashed(pseudonyms, starts))
}

/// Each part as `LENGTH:BYTES,`. A null or blank part has length 0, so that every format agrees, and
/// the whole is empty if all the parts are.
fn joined(row: usize, output: &Output, cells: &dyn Cells, check: impl Fn(&str)) -> Result<Option<Vec<u8>>> {
    let (mut joined, mut all_null, mut all_blank) = (Vec::new(), true, true);
    for (column, steps) in &output.parts {
        let value = cells.value_of_record(row, *column)?;
        if let Value::Text(text) = value {
            check(text);
        }
        let part = normalized(value, steps)?;
        all_null &= part.is_none();
        let part =
            part.filter(|part| !str::from_utf8(part).is_ok_and(|text| trim(text).is_empty())).unwrap_or_default();
        all_blank &= part.is_empty();
        write!(joined, "{}:", part.len())?;
        joined.extend(part);
        joined.push(b',');
    }
    if all_blank {
        joined.clear();
    }
    let begins_record = output.parts.iter().any(|(column, _)| cells.has(row, *column));
    Ok((begins_record && !all_null).then_some(joined))
}

pub fn normalized(value: Value<'_>, steps: &Steps) -> Result<Option<Vec<u8>>> {
    match value.to_bytes()? {
        Some(bytes) if !steps.is_empty() => Ok(Some(steps.apply(utf8(&bytes)?).into_bytes())),
        bytes => Ok(bytes),
    }
}
