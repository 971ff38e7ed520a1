//! Looks in a sample of the rows for identifiers that the rules missed, and for spellings that won't join.

use std::collections::HashMap;

use isomac::{Step, Steps};

use super::counts::{Count, Counts};
use super::plan::{Part, Plan};
use super::tally::Tally;
use crate::cells::{Cells, text_of};
use crate::shapes;

/// The sample is the start of the first chunk, and a few rows of each of the next.
const ROWS_OF_FIRST_CHUNK: usize = 1000;
const ROWS_OF_LATER_CHUNKS: usize = 8;
const CHUNKS: usize = 500;
/// A shorter value turns up in other columns by chance.
const SHORTEST_VALUE: usize = 3;
const LONGEST_ID: usize = 100;
const SEARCHED_VALUES: usize = 32;
const SEARCHED_CHARACTERS: usize = 4096;

pub fn sample(plan: &Plan, cells: &dyn Cells, chunk_number: usize, tally: &mut Tally) {
    let quota = match chunk_number {
        0 => ROWS_OF_FIRST_CHUNK,
        1..CHUNKS => ROWS_OF_LATER_CHUNKS,
        _ => return,
    };
    let parts = plan.outputs.iter().flat_map(|output| &output.parts);
    let sources: Vec<usize> = parts.map(|part| part.column).take(SEARCHED_VALUES).collect();
    if chunk_number == 0 {
        for (output, counts) in plan.outputs.iter().zip(&mut tally.columns) {
            output.parts.iter().for_each(|part| count_near_twins(part, cells, cells.rows().min(quota), counts));
        }
    }
    let sheet = plan.sheet.as_deref().map(str::to_lowercase);
    for row in 0..cells.rows().min(quota) {
        let text = |column| {
            let text = cells.searchable(row, column)?;
            let end = text.char_indices().nth(SEARCHED_CHARACTERS).map_or(text.len(), |(end, _)| end);
            Some(text[..end].trim().to_lowercase())
        };
        let values: Vec<_> = sources
            .iter()
            .filter_map(|&column| text(column))
            .filter(|v| v.len() >= SHORTEST_VALUE && !shapes::is_filler(v))
            .collect();
        for (output, counts) in plan.outputs.iter().zip(&mut tally.columns) {
            let Some(kept) = output.transform.is_none().then(|| text(output.source)).flatten() else { continue };
            // An amount such as 129.16 holds the ID 129 by chance.
            let is_decimal = kept.contains('.') && kept.parse::<f64>().is_ok();
            counts[Count::Echo] += u64::from(!is_decimal && values.iter().any(|value| holds_word(&kept, value)));
            counts[Count::Email] += u64::from(shapes::holds_email(&kept));
            counts[Count::Ssn] += u64::from(shapes::holds_ssn(&kept));
        }
        tally.sheet_echoes |= sheet.as_ref().is_some_and(|name| values.iter().any(|value| holds_word(name, value)));
        tally.sampled += 1;
    }
}

/// Counts the values that have another pseudonym than an earlier one, though a step would make them one value.
fn count_near_twins(part: &Part, cells: &dyn Cells, rows: usize, counts: &mut Counts) {
    // Padding and guards are counted over all rows.
    let bare = Steps::from_iter([Step::Trim, Step::Unwrap].into_iter().chain(part.steps.as_slice().iter().copied()));
    let texts = (0..rows).filter_map(|row| text_of(&cells.value(row, part.column).ok()?));
    let values: Vec<String> = texts.filter(|text| text.len() <= LONGEST_ID).map(|text| bare.apply(text)).collect();
    type Applies = fn(&str) -> bool;
    let loosenings: [(Count, &[Step], Applies); 3] = [
        (Count::OtherZeros, &[Step::Number], |value| value.bytes().all(|byte| byte.is_ascii_digit())),
        (Count::OtherCase, &[Step::Lower], |value| value.contains(char::is_alphabetic)),
        // In a decimal or a short code, the marks tell two values apart.
        (Count::OtherMarks, &[Step::StripPunctuation, Step::StripSpaces], |value| {
            value.len() >= 5 && !(value.contains('.') && value.parse::<f64>().is_ok())
        }),
    ];
    for (kind, steps, applies) in loosenings {
        let (steps, mut first_spellings) = (Steps::from_iter(steps.iter().copied()), HashMap::new());
        for value in values.iter().filter(|value| applies(value)) {
            counts[kind] += u64::from(*first_spellings.entry(steps.apply(value)).or_insert(value) != value);
        }
    }
}

fn holds_word(text: &str, word: &str) -> bool {
    text.len() >= word.len()
        && text.match_indices(word).any(|(start, _)| {
            !text[..start].ends_with(char::is_alphanumeric)
                && !text[start + word.len()..].starts_with(char::is_alphanumeric)
        })
}
