//! Shifts dates without changing their spelling, and cuts them to a year or a month.

mod partial;
mod placeholder;

use std::fmt::Write;

use isomac::{Date, DateOrder, Error, ErrorCode, OptionName, Result, SpelledDate, advice};
pub use placeholder::is_possibly_real_epoch;

/// Only leap days depend on the century of a two-digit year, and they fall alike from 1901 to 2099.
const ANY_CENTURY: i32 = 2000;

const ORDER: OptionName = OptionName::setting("order");
const TWO_DIGIT_YEARS_FROM: OptionName = OptionName::setting("two_digit_years_from");

/// How a rule reads dates.
#[derive(Clone, Default)]
pub struct DateReader {
    pub order: Option<DateOrder>,
    /// The first of the hundred years that a two-digit year can mean.
    pub first_year: Option<i32>,
    /// Dates that stand for no date, beside the usual ones.
    pub placeholders: Vec<Date>,
}

/// How much of a date is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// With the earliest year that may show.
    Year(Option<i32>),
    Month,
}

impl DateReader {
    /// The date to shift, or `None` for a placeholder: from its shifted form anyone could work out the shift.
    pub fn for_shift<'a>(&self, text: &'a str) -> Result<Option<SpelledDate<'a>>> {
        let is_placeholder = |reading: &SpelledDate<'_>| {
            self.knows_century(reading)
                && (placeholder::is_usual(reading.date())
                    || placeholder::is_unix_zero(reading)
                    || self.placeholders.contains(&reading.date()))
        };
        let mut readings = self.readings(text);
        match (readings.next(), readings.next()) {
            (None, _) if placeholder::is_impossible(text) => Ok(None),
            (None, _) => Err(not_a_date()),
            (Some(only), None) => Ok(Some(only).filter(|only| !is_placeholder(only))),
            _ if self.readings(text).all(|reading| is_placeholder(&reading)) => Ok(None),
            // Even where both readings are one date, the shifted date would have to choose a spelling.
            _ => Err(ambiguous()),
        }
    }

    /// Appends the year, or the year and month, of a whole or partial date. It returns false, and appends
    /// nothing, for a placeholder that is no date.
    pub fn truncate(&self, text: &str, precision: Precision, out: &mut String) -> Result<bool> {
        let kept = |year: i32, month: Option<u32>| match precision {
            Precision::Year(earliest) => (year.max(earliest.unwrap_or(year)), None),
            Precision::Month => (year, month),
        };
        let mut found = None;
        for reading in self.readings(text) {
            if !self.knows_century(&reading) {
                return Err(unknown_century());
            }
            let this = kept(reading.date().year(), Some(reading.date().month()));
            if found.replace(this).is_some_and(|other| other != this) {
                return Err(ambiguous());
            }
        }
        // Writing to a string cannot fail.
        let _ = match found.or_else(|| partial::read(text).map(|(year, month)| kept(year, month))) {
            Some((year, Some(month))) => write!(out, "{year:04}-{month:02}"),
            Some((year, None)) => write!(out, "{year:04}"),
            None if placeholder::is_impossible(text) => return Ok(false),
            None => return Err(not_a_date()),
        };
        Ok(true)
    }

    fn readings<'a>(&self, text: &'a str) -> impl Iterator<Item = SpelledDate<'a>> + use<'a> {
        SpelledDate::readings(text, self.order, self.first_year.unwrap_or(ANY_CENTURY))
    }

    fn knows_century(&self, reading: &SpelledDate<'_>) -> bool {
        reading.has_century() || self.first_year.is_some()
    }
}

/// Whether `text` is a usual way to write that a date or a number is missing.
pub fn is_missing_mark(text: &str) -> bool {
    ["na", "n/a", "nan", "nat", "null", "none", "-", ".", "\\n"].iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

pub fn is_date(text: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .any(|order| SpelledDate::readings(text, Some(order), ANY_CENTURY).next().is_some())
}

pub fn is_partial(text: &str) -> bool {
    matches!(text.len(), 4 | 7) && partial::read(text).is_some()
}

fn not_a_date() -> Error {
    ErrorCode::InvalidValue.error("the value is not a date that can be read, or does not fit the rule's order")
}

fn ambiguous() -> Error {
    let orders = advice!(ORDER.set_to("\"day-first\""), " or ", ORDER.set_to("\"month-first\""));
    ErrorCode::AmbiguousInput.advise(advice!("the day and the month could be swapped; give the rule ", orders))
}

fn unknown_century() -> Error {
    ErrorCode::AmbiguousInput.advise(advice!(
        "the year has two digits, so its century is unknown; give the rule the first year that they can mean, as in ",
        TWO_DIGIT_YEARS_FROM.set_to("1930")
    ))
}
