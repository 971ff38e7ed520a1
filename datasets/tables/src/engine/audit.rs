//! Looks in a sample of the rows for identifiers that the rules missed, and for spellings that won't join.

use super::{Plan, Tally};
use crate::cells::Cells;
use crate::rules::Transform;
use crate::{Action, shapes};

/// The sample is the start of the first chunk, and a few rows of each of the next.
const ROWS_OF_FIRST_CHUNK: usize = 1000;
const ROWS_OF_LATER_CHUNKS: usize = 8;
const CHUNKS: usize = 500;
/// A shorter value turns up in other columns by chance.
const SHORTEST_VALUE: usize = 3;
const SEARCHED_VALUES: usize = 32;
const SEARCHED_CHARACTERS: usize = 4096;

pub fn sample(plan: &Plan, cells: &dyn Cells, chunk_number: usize, tally: &mut Tally) {
    let quota = match chunk_number {
        0 => ROWS_OF_FIRST_CHUNK,
        1..CHUNKS => ROWS_OF_LATER_CHUNKS,
        _ => return,
    };
    let hashed = plan.outputs.iter().filter(|output| output.action == Action::Pseudonymize);
    let sources: Vec<usize> = hashed
        .flat_map(|output| output.parts.iter().skip(1).map(|(column, _)| *column).chain([output.source]))
        .take(SEARCHED_VALUES)
        .collect();
    let sheet = plan.sheet.as_deref().map(str::to_lowercase);
    for row in 0..cells.rows().min(quota) {
        let text = |column| {
            let text = cells.searchable(row, column)?;
            let end = text.char_indices().nth(SEARCHED_CHARACTERS).map_or(text.len(), |(end, _)| end);
            Some(text[..end].trim().to_lowercase())
        };
        let values: Vec<_> =
            sources.iter().filter_map(|&column| text(column)).filter(|v| v.len() >= SHORTEST_VALUE).collect();
        for (output, counts) in plan.outputs.iter().zip(&mut tally.columns) {
            if let Some(Transform::Hash(pseudonymizer)) = output.transform.as_deref() {
                let steps = output.parts.first().map_or(&pseudonymizer.options().normalize, |(_, steps)| steps);
                let is_variant = |text: String| {
                    shapes::is_variant_spelling(&text) && shapes::is_variant_spelling(&steps.apply(&text))
                };
                counts.variant_spellings += u64::from(text(output.source).is_some_and(is_variant));
            }
            let Some(kept) = output.transform.is_none().then(|| text(output.source)).flatten() else { continue };
            counts.echoes += u64::from(values.iter().any(|value| holds_word(&kept, value)));
            counts.emails += u64::from(shapes::holds_email(&kept));
            counts.ssns += u64::from(shapes::holds_ssn(&kept));
        }
        tally.sheet_echoes |= sheet.as_ref().is_some_and(|name| values.iter().any(|value| holds_word(name, value)));
        tally.sampled += 1;
    }
}

fn holds_word(text: &str, word: &str) -> bool {
    text.len() >= word.len()
        && text.match_indices(word).any(|(start, _)| {
            !text[..start].ends_with(char::is_alphanumeric)
                && !text[start + word.len()..].starts_with(char::is_alphanumeric)
        })
}
