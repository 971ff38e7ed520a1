//! The distinct values of each pseudonymized column, before and after.

use std::sync::Arc;

use isomac::{Encoding, Normalizer, Pseudonymizer, Reference, Steps, Value, trim};

use super::distinct::Distinct;
use super::{digest, paired};
use crate::Action;
use crate::cells::{Cells, text_of};
use crate::engine::OutputColumn;
use crate::rules::{Compiled, Transform};

pub struct Key {
    pub table: usize,
    pub name: String,
    pub rule: Arc<Compiled>,
    pub transform: Arc<Transform>,
    /// The index of its source, unless it is made of several or stands beside its source's own column.
    pub source: Option<usize>,
    /// Cells that have a value.
    pub filled: u64,
    /// The originals as they are spelled. The list is given up once the overlaps are known.
    pub spelled: Vec<u64>,
    pub spellings: u64,
    /// Distinct originals after the steps.
    pub distinct: u64,
    /// Some of the pseudonyms that the rules and the key give.
    pub expected: Vec<u64>,
}

/// What one thread has seen of a key's originals.
#[derive(Default)]
pub struct Seen {
    pub spelled: Vec<u64>,
    pub stepped: Vec<u64>,
}

#[derive(Default)]
pub struct Gathered {
    filled: u64,
    spelled: Distinct,
    stepped: Distinct,
}

impl Gathered {
    pub fn add(&mut self, seen: &mut Seen) {
        self.filled += seen.spelled.len() as u64;
        self.spelled.add(&mut seen.spelled);
        self.stepped.add(&mut seen.stepped);
    }

    pub fn finish(self, output: &OutputColumn, key: &mut Key) {
        (key.filled, key.spelled) = (self.filled, self.spelled.finish());
        key.spellings = key.spelled.len() as u64;
        key.distinct = if has_steps(output) { self.stepped.finish().len() as u64 } else { key.spellings };
    }
}

fn has_steps(output: &OutputColumn) -> bool {
    matches!(&output.parts[..], [part] if !part.steps.is_empty())
}

/// Notes the originals that get a pseudonym in `output`.
pub fn see(output: &OutputColumn, cells: &dyn Cells, seen: &mut Seen) {
    let (rule, none) = (&output.rule, Steps::default());
    let (mut normalizer, mut bytes) = (Normalizer::default(), Vec::new());
    let mut after = |steps: &Steps, value: &Value<'_>| {
        let bytes = match *value {
            Value::Text(text) if steps.is_empty() => return (!trim(text).is_empty()).then(|| digest(text.as_bytes())),
            _ => {
                bytes.clear();
                normalizer.append(steps, value, &mut bytes).ok().map(|_| &bytes)?
            }
        };
        (!str::from_utf8(bytes).is_ok_and(|text| trim(text).is_empty())).then(|| digest(bytes))
    };
    let present = |value: isomac::Result<_>| value.ok().filter(|value| !rule.missing.holds(value));
    for row in 0..cells.rows() {
        if let [part] = &output.parts[..] {
            let Some(mut value) = present(cells.value(row, part.column)) else { continue };
            if let (Action::Reference, Some(text)) = (rule.action, text_of(&value)) {
                value = Value::Text(Reference::parse(text).id);
            }
            seen.spelled.extend(after(&none, &value));
            if has_steps(output) {
                seen.stepped.extend(after(&part.steps, &value));
            }
        } else if cells.begins_record(row) {
            let (mut all, mut filled) = (0, 0);
            for part in &output.parts {
                let one = present(cells.value_of_record(row, part.column)).and_then(|value| after(&part.steps, &value));
                (all, filled) = (paired(all, one.unwrap_or(0)), filled + usize::from(one.is_some()));
            }
            seen.spelled.extend((filled >= if rule.complete { output.parts.len() } else { 1 }).then_some(all));
        }
    }
}

/// The part of a delivered cell that should be a pseudonym, without the guard that a spreadsheet may have needed.
#[inline]
pub fn pseudonym_in(text: &str, action: Action) -> &str {
    let text = text.strip_prefix('\'').unwrap_or(text);
    if action == Action::Reference { Reference::parse(text).id } else { text }
}

impl Key {
    pub fn pseudonymizer(&self) -> Option<&Pseudonymizer> {
        match &*self.transform {
            Transform::Hash(pseudonymizer) => Some(pseudonymizer),
            _ => None,
        }
    }
}

/// Whether `text` has the prefix, the length and the characters of a pseudonym.
#[inline]
pub fn has_form(text: &str, pseudonymizer: &Pseudonymizer) -> bool {
    let (options, fits) = (pseudonymizer.options(), text.len() == pseudonymizer.width());
    let Some(tag) = text.strip_prefix(&options.prefix) else { return false };
    // Without an early exit, the loop is vectorized.
    fn all(tag: &str, test: impl Fn(u8) -> bool) -> bool {
        tag.bytes().fold(true, |all, byte| all & test(byte))
    }
    match options.encoding {
        encoding if encoding.is_integer() => {
            text.len() <= pseudonymizer.width() && all(tag, |byte| byte.is_ascii_digit())
        }
        Encoding::Uuid => {
            fits && tag.as_bytes()[14] == b'8' && all(tag, |byte| byte.is_ascii_hexdigit() | (byte == b'-'))
        }
        Encoding::Hex | Encoding::HexUpper => fits && all(tag, |byte| byte.is_ascii_hexdigit()),
        _ => fits && all(tag, |byte| byte.is_ascii_alphanumeric() | b"+/=-_".contains(&byte)),
    }
}
