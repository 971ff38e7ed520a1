//! A column's values, and the order in which the search takes them.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;

use crate::normalize::is_blank;
use crate::{Result, Value};

/// Byte strings, back to back.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Texts {
    pub bytes: Vec<u8>,
    pub spans: Vec<Range<usize>>,
}

impl Texts {
    pub fn push(&mut self, text: &[u8]) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(text);
        self.spans.push(start..self.bytes.len());
    }

    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.spans[index].clone()]
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.spans.iter().map(|span| &self.bytes[span.clone()])
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.spans.clear();
    }
}

/// One side's values, a row each.
#[derive(Clone, Default)]
pub struct Column {
    pub(super) values: Texts,
}

impl Column {
    /// Adds a row, unless its value is null or blank: such a row joins nothing.
    pub fn push(&mut self, value: Value<'_>) -> Result<()> {
        if let Some(bytes) = value.bytes(&mut [0; _])?.filter(|bytes| !is_blank(bytes)) {
            self.values.push(bytes);
        }
        Ok(())
    }

    /// How many rows have a value.
    pub fn rows(&self) -> u64 {
        self.values.len() as u64
    }
}

/// Each value once, in an order that does not depend on that of the rows, so that any start of it is a sample.
pub(super) struct Distinct {
    pub values: Texts,
    /// How many rows hold each value.
    pub rows: Vec<u64>,
    /// How many values at the start hold a few of every shape.
    varied: usize,
}

/// The probe has so many values whatever their shapes, and then a few more for each shape, up to a limit.
const PROBE_BASE: usize = 24;
const PROBE_PER_SHAPE: usize = 4;
const PROBE_LIMIT: usize = 256;
/// Longer values are no identifiers, and trying every edit on them would take long.
const PROBE_VALUE_BYTES: usize = 512;

impl Distinct {
    pub fn shuffled<'a>(values: impl Iterator<Item = &'a [u8]>) -> Self {
        Self::of(counted(values).into_iter(), 0)
    }

    /// Half of any start is drawn evenly from the values' shapes, since a difference may show only in a rare one.
    pub fn by_shape(column: &Column) -> Self {
        let counted = counted(column.values.iter());
        let mut seen: HashMap<u32, usize> = HashMap::new();
        let ranks = counted.iter().map(|(value, _)| *seen.entry(shape(value)).and_modify(|n| *n += 1).or_default());
        let ranks: Vec<usize> = ranks.collect();
        let mut order: Vec<_> = ranks.iter().enumerate().map(|(at, rank)| (at.min(rank * seen.len()), at)).collect();
        order.sort_unstable();
        Self::of(order.into_iter().map(|(_, at)| counted[at]), seen.len())
    }

    fn of<'a>(counted: impl Iterator<Item = (&'a [u8], u64)>, shapes: usize) -> Self {
        let (mut values, mut rows) = (Texts::default(), Vec::new());
        for (value, count) in counted {
            values.push(value);
            rows.push(count);
        }
        Self { values, rows, varied: (PROBE_BASE + PROBE_PER_SHAPE * shapes).min(PROBE_LIMIT) }
    }

    /// A few values that show which edits make a difference to this column.
    pub fn probe(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.values.iter().take(self.varied).filter(|value| value.len() <= PROBE_VALUE_BYTES)
    }
}

/// Each distinct value with its count, in the order of their hashes.
fn counted<'a>(values: impl Iterator<Item = &'a [u8]>) -> Vec<(&'a [u8], u64)> {
    let hashed = |value| {
        let mut hasher = DefaultHasher::new();
        hasher.write(value);
        (hasher.finish(), value)
    };
    let mut sorted: Vec<_> = values.map(hashed).collect();
    sorted.sort_unstable();
    sorted.chunk_by(|a, b| a == b).map(|run| (run[0].1, run.len() as u64)).collect()
}

/// Values of one shape are changed by much the same edits.
fn shape(value: &[u8]) -> u32 {
    let class = |c: char| match c {
        '0'..='9' => 0,
        'a'..='z' => 1,
        'A'..='Z' => 2,
        ' ' => 3,
        '-' => 4,
        _ if c.is_ascii() => 5,
        'ß' | 'ı' | 'İ' | 'Σ' | '\u{FB00}'..='\u{FB06}' => 6,
        '\u{80}'..='\u{FF}' => 7,
        '\u{300}'..='\u{36F}' => 8,
        _ => 9,
    };
    let Ok(whole) = str::from_utf8(value) else { return u32::MAX };
    let text = whole.trim();
    let classes = text.chars().fold(0_u32, |classes, c| classes | 1 << class(c));
    let digits_alone = if classes == 1 { text.len().min(31) as u32 } else { 0 };
    let marks = [
        text.bytes().find(u8::is_ascii_digit) == Some(b'0'),
        text.starts_with(['\'', '=']),
        text.ends_with(".0"),
        text.len() < whole.len(),
        text.contains("  "),
    ];
    marks.into_iter().fold(classes << 5 | digits_alone, |shape, mark| shape << 1 | u32::from(mark))
}
