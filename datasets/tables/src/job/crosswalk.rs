//! The originals and pseudonyms of a batch, for the crosswalk.

use isomac::{Reference, Result};
use isomac_files::Crosswalk;

use crate::Action;
use crate::engine::{Batch, OutputColumn, Plan};
use crate::shapes::needs_spreadsheet_guard;

pub struct Pair {
    /// The index of the output column.
    column: usize,
    original: String,
    pseudonym: String,
}

pub fn gather(batch: &Batch<'_>, spreadsheet_safe: bool, pairs: &mut Vec<Pair>) -> Result<()> {
    let guarded = |text: &str| {
        if spreadsheet_safe && needs_spreadsheet_guard(text) { format!("'{text}") } else { text.to_owned() }
    };
    for (column, output) in batch.plan.outputs.iter().enumerate().filter(|(_, output)| output.pseudonymizer().is_some())
    {
        for row in 0..batch.cells.rows() {
            let (pseudonym, is_reference) = (batch.cell(row, column)?.text, output.rule.action == Action::Reference);
            let pseudonym = if is_reference { Reference::parse(&pseudonym).id } else { &pseudonym };
            if !pseudonym.is_empty() {
                let original = original(batch, output, row);
                let original = if is_reference { Reference::parse(&original).id } else { &original };
                pairs.push(Pair { column, original: guarded(original), pseudonym: guarded(pseudonym) });
            }
        }
    }
    Ok(())
}

/// Takes all of `pairs`.
pub fn append(pairs: &mut Vec<Pair>, plan: &Plan, file: &mut Crosswalk) -> Result<()> {
    pairs
        .drain(..)
        .try_for_each(|pair| file.add(plan.outputs[pair.column].name.trim(), &pair.original, &pair.pseudonym))
}

/// A value's text before its steps, or a JSON array of the texts of several. Bytes that are no text are given in hex.
fn original(batch: &Batch<'_>, output: &OutputColumn, row: usize) -> String {
    let text = |value: Result<isomac::Value<'_>>| {
        let bytes = value.and_then(|value| value.to_bytes()).ok().flatten().unwrap_or_default();
        String::from_utf8(bytes).unwrap_or_else(|error| isomac::Encoding::Hex.encode(error.as_bytes()))
    };
    match &output.parts[..] {
        [part] => text(batch.cells.value(row, part.column)),
        parts => {
            serde_json::Value::from_iter(parts.iter().map(|part| text(batch.cells.value_of_record(row, part.column))))
                .to_string()
        }
    }
}
