//! Pseudonymizes one column, the ids in a column of references, or several columns as one.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use isomac::{Normalizer, Outcome, Pseudonymizer, Pseudonyms, Reference, Result, Steps, Value, trim};

use super::batch::{Computed, Texts};
use super::counts::{Count, Counts, KINDS, is_unreadable};
use super::crowd;
use super::plan::{OutputColumn, Part};
use crate::Action;
use crate::cells::{CellKind, Cells, text_of};
use crate::rules::Compiled;

/// No table has enough rows for a collision among pseudonyms that are safe for more values than this.
const MOST_ROWS: u64 = 1 << 40;
/// From here on, a 32-bit float cannot hold every integer.
const FLOAT32_EXACT: f64 = (1 << 24) as f64;

pub fn column(
    pseudonymizer: &Pseudonymizer,
    output: &OutputColumn,
    cells: &dyn Cells,
    counts: &mut Counts,
) -> Result<Computed> {
    let screen = Screen { rule: &output.rule, found: std::array::from_fn(|_| AtomicU64::new(0)) };
    let is_reference = output.rule.action == Action::Reference;
    let pseudonyms = match &output.parts[..] {
        [part] if is_reference => {
            pseudonymizer.many_by(cells.rows(), |row| screen.id_in(cells.value(row, part.column), part))?
        }
        [part] if output.rule.missing.values().is_empty() && !output.rule.empties_invalid => {
            // Text is rebuilt and not moved, as moving a value that was just returned stalls the CPU.
            pseudonymizer.many_by(cells.rows(), |row| match cells.value(row, part.column) {
                Ok(Value::Text(text)) => {
                    screen.count(part.spellings.of(text));
                    Ok(Value::Text(text))
                }
                other => screen.value(other, part),
            })?
        }
        [part] => pseudonymizer.many_by(cells.rows(), |row| screen.value(cells.value(row, part.column), part))?,
        parts => combined(pseudonymizer, parts, cells, &screen)?,
    };
    counts.by_kind.iter_mut().zip(screen.found).for_each(|(sum, found)| *sum += found.into_inner());
    let starts = count_outcomes(&pseudonyms, pseudonymizer, |row| cells.has(row, output.source), counts);
    Ok(if is_reference {
        Computed::Texts(references(&pseudonyms, output.source, cells))
    } else if pseudonymizer.options().encoding.is_integer() {
        Computed::Texts(integers(&pseudonyms))
    } else {
        Computed::Hashed(pseudonyms, starts)
    })
}

/// Looks at each value before it is hashed, perhaps on several threads.
struct Screen<'a> {
    rule: &'a Compiled,
    found: [AtomicU64; KINDS],
}

impl Screen<'_> {
    const EMPTY: Value<'static> = Value::Text("");

    #[inline(always)]
    fn count(&self, kind: Option<Count>) {
        if let Some(kind) = kind {
            self.found[kind as usize].fetch_add(1, Relaxed);
        }
    }

    /// The value to hash: an empty one in place of one that is missing, or that is invalid where the rule allows that.
    fn value<'v>(&self, read: Result<Value<'v>>, part: &Part) -> Result<Value<'v>> {
        if read.as_ref().is_ok_and(|value| self.rule.missing.holds(value)) {
            self.count(Some(Count::Missing));
            return Ok(Self::EMPTY);
        }
        let checked = read.and_then(|value| match self.rule.empties_invalid {
            true => check_readable(value, &part.steps).map(|()| value),
            false => Ok(value),
        });
        match checked {
            Ok(Value::Float(float)) if part.is_float32 && float.abs() >= FLOAT32_EXACT => {
                self.count(Some(Count::Rounded))
            }
            Ok(ref value) => self.count(text_of(value).and_then(|text| part.spellings.of(text))),
            Err(ref error) if self.rule.empties_invalid && is_unreadable(error) => {
                self.count(Some(Count::Invalid));
                return Ok(Self::EMPTY);
            }
            Err(_) => {}
        }
        checked
    }

    fn id_in<'v>(&self, read: Result<Value<'v>>, part: &Part) -> Result<Value<'v>> {
        let text = read.as_ref().ok().and_then(text_of).filter(|text| !self.rule.missing.holds_text(text));
        let Some(reference) = text.map(Reference::parse) else { return self.value(read, part) };
        self.count((reference.before.is_empty() && !trim(reference.id).is_empty()).then_some(Count::NoReference));
        self.value(Ok(Value::Text(reference.id)), part)
    }
}

fn check_readable(value: Value<'_>, steps: &Steps) -> Result<()> {
    Normalizer::default().append(steps, &value, &mut Vec::new()).map(drop)
}

/// Each part as `LENGTH:BYTES,`. A null or blank part has length 0, so that every format agrees, and
/// the whole is empty if all the parts are.
fn combined(
    pseudonymizer: &Pseudonymizer,
    parts: &[Part],
    cells: &dyn Cells,
    screen: &Screen<'_>,
) -> Result<Pseudonyms> {
    let (mut joined, mut normalized, mut normalizer) = (Vec::new(), Vec::new(), Normalizer::default());
    let mut join = |row| -> Result<_> {
        if !parts.iter().any(|part| cells.has(row, part.column)) {
            return Ok(None);
        }
        let (start, mut filled, mut all_null) = (joined.len(), 0, true);
        for part in parts {
            let value = screen.value(cells.value_of_record(row, part.column), part)?;
            normalized.clear();
            all_null &= !normalizer.append(&part.steps, &value, &mut normalized)?;
            if str::from_utf8(&normalized).is_ok_and(|text| trim(text).is_empty()) {
                normalized.clear();
            }
            filled += usize::from(!normalized.is_empty());
            write!(joined, "{}:", normalized.len())?;
            joined.extend_from_slice(&normalized);
            joined.push(b',');
        }
        if filled == 0 || (screen.rule.complete && filled < parts.len()) {
            screen.count((filled > 0).then_some(Count::Incomplete));
            joined.truncate(start);
        }
        Ok((!all_null).then_some(start..joined.len()))
    };
    let spans =
        (0..cells.rows()).map(|row| join(row).map_err(|error| error.with_index(row))).collect::<Result<Vec<_>>>()?;
    pseudonymizer.many_by(spans.len(), |row| Ok(spans[row].clone().map(|span| &joined[span]).into()))
}

/// Returns where each row's pseudonym starts, and then where the last ends.
fn count_outcomes(
    pseudonyms: &Pseudonyms,
    pseudonymizer: &Pseudonymizer,
    has: impl Fn(usize) -> bool,
    counts: &mut Counts,
) -> Vec<usize> {
    let mut starts = Vec::with_capacity(pseudonyms.outcomes().len() + 1);
    let (mut end, width) = (0, pseudonymizer.width());
    for (row, outcome) in pseudonyms.outcomes().iter().enumerate() {
        starts.push(end);
        match outcome {
            Outcome::Hashed => end += width,
            _ => counts[Count::Empty] += u64::from(has(row)),
        }
    }
    starts.push(end);
    counts[Count::Changed] += (end / width) as u64;
    let prefix = pseudonymizer.options().prefix.len();
    let digests: Vec<u64> =
        pseudonyms.as_bytes().chunks_exact(width).map(|whole| crowd::digest(&whole[prefix..])).collect();
    counts.commonest.count(&digests);
    if pseudonymizer.safe_count() < MOST_ROWS {
        counts.distinct.count(&digests);
    }
    starts
}

/// No number is empty, so a blank value gives null.
fn integers(pseudonyms: &Pseudonyms) -> Texts {
    let mut texts = Texts::with_capacity(pseudonyms.outcomes().len());
    for digits in pseudonyms.iter().map(Option::unwrap_or_default) {
        texts.text.push_str(digits);
        texts.end_cell(if digits.is_empty() { CellKind::Null } else { CellKind::Number });
    }
    texts
}

/// Puts each id's pseudonym in the id's place.
fn references(pseudonyms: &Pseudonyms, column: usize, cells: &dyn Cells) -> Texts {
    let mut texts = Texts::with_capacity(cells.rows());
    for (row, pseudonym) in pseudonyms.iter().enumerate() {
        let original = cells.value(row, column).ok().and_then(|value| text_of(&value));
        let reference = Reference::parse(original.unwrap_or_default());
        // A lone `#` means the resource that holds this one.
        if let Some(pseudonym) = pseudonym.filter(|pseudonym| !pseudonym.is_empty() || original == Some("#")) {
            texts.text.extend([reference.before, pseudonym, reference.after]);
        }
        texts.end_cell(if pseudonym.is_some() { CellKind::Text } else { CellKind::Null });
    }
    texts
}
