//! A worksheet's typed values as cells.

use calamine::{DataRef, ExcelDateTime};

use crate::cells::{Cell, CellKind};

/// `number_format` is the cell's format code.
pub fn cell(value: &DataRef<'_>, number_format: Option<&str>) -> Cell<'static> {
    let number = |text: String| match number_format.and_then(|format| padded(&text, format)) {
        Some(padded) => Cell::new(CellKind::Text, padded),
        None => Cell::new(CellKind::Number, text),
    };
    match value {
        DataRef::Empty => Cell::NULL,
        DataRef::Int(integer) => number(integer.to_string()),
        DataRef::Float(float) => number(float.to_string()),
        DataRef::Bool(boolean) => Cell::new(CellKind::Boolean, boolean.to_string()),
        DataRef::SharedString(text) => Cell::new(CellKind::Text, (*text).to_owned()),
        DataRef::String(text) | DataRef::DurationIso(text) => Cell::new(CellKind::Text, text.clone()),
        DataRef::DateTimeIso(text) => Cell::new(CellKind::Time, text.trim_end_matches("T00:00:00").to_owned()),
        DataRef::DateTime(time) => time_cell(time),
        // Hashing `#N/A` would give all such rows one identity.
        DataRef::Error(_) => Cell::NULL,
    }
}

/// An ID that is stored as a number gets its leading zeros from a format such as `000-00-0000`. What
/// the user sees, and what Excel's own CSV holds, is the formatted text.
fn padded(digits: &str, format: &str) -> Option<String> {
    // Only conditions, as in `[<=99999]00000;00000-0000`, give a positive number a later section.
    let sections = format.split(';').take(if format.starts_with("[<") { 3 } else { 1 });
    sections.map(mask).find_map(|mask| fill(digits, &mask))
}

/// Whether the format seems to dress a number as an ID, as `"P"0000` and `(###) ###-####` do.
pub fn is_like_an_id(format: &str) -> bool {
    let mask = mask(format.split(';').next().unwrap_or(format));
    let mask = mask.trim();
    mask.matches(['0', '#']).count() > 2
        && mask.contains(|c: char| c == '-' || c.is_alphabetic())
        && !mask.contains([',', '.', '%', '+', ':', '?'])
}

/// A format's section without its locale, colour, spacing and quoting.
fn mask(section: &str) -> String {
    let mut characters = section.rsplit(']').next().unwrap_or(section).chars();
    let mut mask = String::new();
    while let Some(c) = characters.next() {
        match c {
            '_' => _ = characters.next(),
            '\\' | '"' => {}
            '#' if mask.contains('0') => mask.push('0'),
            _ => mask.push(c),
        }
    }
    mask
}

fn fill(digits: &str, mask: &str) -> Option<String> {
    let places = mask.matches('0').count();
    // One dot is a decimal point, and several are separators.
    let is_mask = places > 1 && mask.matches('.').count() != 1 && mask.chars().all(|c| "0-(). ".contains(c));
    if !is_mask || digits.len() > places || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mut digits = std::iter::repeat_n('0', places - digits.len()).chain(digits.chars());
    mask.chars().map(|c| if c == '0' { digits.next() } else { Some(c) }).collect()
}

fn time_cell(time: &ExcelDateTime) -> Cell<'static> {
    const LAST_DAY: f64 = 2_958_466.0;
    let days = time.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return Cell::new(CellKind::Number, days.to_string());
    }
    if time.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return Cell::new(
            CellKind::Text,
            format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
        );
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let clock = match (hour, minute, second, milli) {
        (0, 0, 0, 0) => String::new(),
        (.., 0) => format!("T{hour:02}:{minute:02}:{second:02}"),
        _ => format!("T{hour:02}:{minute:02}:{second:02}.{milli:03}"),
    };
    Cell::new(CellKind::Time, format!("{year:04}-{month:02}-{day:02}{clock}"))
}
