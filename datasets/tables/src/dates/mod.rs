//! Dates as people spell them, changed without changing the spelling.

mod clock;

use std::fmt::Write;
use std::ops::Range;

use clock::is_time_of_day;
use isomac::{Date, Error, ErrorCode, Result};
use serde::{Deserialize, Serialize};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// How to read a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    /// 1 February.
    #[serde(alias = "day_first")]
    DayFirst,
    /// 2 January.
    #[serde(alias = "month_first")]
    MonthFirst,
    /// For two-digit years in front, as in `24-02-01`.
    #[serde(alias = "year_first")]
    YearFirst,
}

/// What is done to a date.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Shift(i64),
    KeepYear,
    KeepMonth,
}

/// Whether `text` is a usual way to write that a date is missing.
pub fn is_missing_mark(text: &str) -> bool {
    ["na", "n/a", "nan", "nat", "null", "none", "-", ".", "\\n"].iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

pub fn is_date(text: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .any(|order| Spelled::read(text, Some(order), Change::Shift(0)).is_ok())
}

/// Appends the changed date to `out`. `text` is trimmed.
pub fn change(text: &str, order: Option<DateOrder>, change: Change, out: &mut String) -> Result<()> {
    let spelled = Spelled::read(text, order, change)?;
    let date = spelled.date;
    let _ = match change {
        Change::Shift(days) => {
            let past_the_calendar = |_| {
                ErrorCode::InvalidValue.error("the shift would leave the years 1 to 9999; empty such placeholder dates")
            };
            spelled.write(date.add_days(days).map_err(past_the_calendar)?, out)
        }
        _ if spelled.parts[YEAR].len() == 2 => {
            return Err(ErrorCode::AmbiguousInput.error("the year has two digits, so its century is unknown"));
        }
        Change::KeepYear => write!(out, "{:04}", date.year()),
        Change::KeepMonth => write!(out, "{:04}-{:02}", date.year(), date.month()),
    };
    Ok(())
}

const YEAR: usize = 0;
const MONTH: usize = 1;
const DAY: usize = 2;

struct Spelled<'a> {
    text: &'a str,
    /// Where the year, the month and the day stand.
    parts: [Range<usize>; 3],
    date: Date,
}

impl<'a> Spelled<'a> {
    fn read(text: &'a str, order: Option<DateOrder>, change: Change) -> Result<Self> {
        let found = three_parts(text).filter(|found| is_time_of_day(&text[found[2].end..])).ok_or_else(not_a_date)?;
        let with_roles = |roles: [usize; 3]| {
            let parts = roles.map(|role| found[role].clone());
            Some(Self { text, date: date_of(parts.clone().map(|part| &text[part]))?, parts })
        };
        let (year_first, day_first, month_first) = ([0, 1, 2], [2, 1, 0], [2, 0, 1]);
        let is_word = |index: usize| text.as_bytes()[found[index].start].is_ascii_alphabetic();
        let roles = match order {
            _ if is_word(0) => month_first,
            _ if found[0].len() == 4 => year_first,
            Some(DateOrder::YearFirst) => year_first,
            _ if is_word(1) => day_first,
            Some(DateOrder::DayFirst) => day_first,
            Some(DateOrder::MonthFirst) => month_first,
            None if found[2].len() == 2 => return Err(ambiguous()),
            None => match (with_roles(day_first), with_roles(month_first)) {
                (Some(one), Some(other)) if !agree(one.date, other.date, change) => return Err(ambiguous()),
                (one, other) => return one.or(other).ok_or_else(not_a_date),
            },
        };
        with_roles(roles).ok_or_else(not_a_date)
    }

    fn write(&self, date: Date, out: &mut String) -> std::fmt::Result {
        let [year, month, day] = self.parts.clone().map(|part| &self.text[part]);
        // `25` shows no padding either way, so go by what is usual: none where the date is in words.
        let in_words = month_number(month).is_some() && self.text[..self.parts[YEAR].end].contains(' ');
        let unpadded = day.len() == 1 || month.len() == 1 || in_words;
        let width = |part: &str| if unpadded && !part.starts_with('0') { 1 } else { 2 };
        let mut roles = [YEAR, MONTH, DAY];
        roles.sort_by_key(|&role| self.parts[role].start);
        let mut copied = 0;
        for role in roles {
            out.push_str(&self.text[copied..self.parts[role].start]);
            copied = self.parts[role].end;
            match role {
                YEAR if year.len() == 2 => write!(out, "{:02}", date.year() % 100)?,
                YEAR => write!(out, "{:04}", date.year())?,
                MONTH if month_number(month).is_some() => out.push_str(&month_like(month, date.month())),
                MONTH => write!(out, "{:01$}", date.month(), width(month))?,
                _ => write!(out, "{:01$}", date.day(), width(day))?,
            }
        }
        out.write_str(&self.text[copied..])
    }
}

/// Whether two readings of a date lead to the same output. A shift would show which was taken.
fn agree(one: Date, other: Date, change: Change) -> bool {
    change == Change::KeepYear || (change == Change::KeepMonth && one == other)
}

/// The first three runs of digits or of letters, or the three parts of `YYYYMMDD`.
fn three_parts(text: &str) -> Option<[Range<usize>; 3]> {
    let bytes = text.as_bytes();
    if bytes.get(..8).is_some_and(|start| start.iter().all(u8::is_ascii_digit)) {
        return Some([0..4, 4..6, 6..8]);
    }
    let mut end = 0;
    let mut next = || {
        let gap = bytes[end..].iter().take_while(|byte| b" ,./-".contains(byte)).count();
        let start = end + gap;
        let digits = bytes.get(start).filter(|byte| byte.is_ascii_alphanumeric() && gap <= 2)?.is_ascii_digit();
        let same_kind = |byte: &&u8| if digits { byte.is_ascii_digit() } else { byte.is_ascii_alphabetic() };
        end = start + bytes[start..].iter().take_while(same_kind).count();
        Some(start..end)
    };
    Some([next().filter(|first| first.start == 0)?, next()?, next()?])
}

fn date_of([year, month, day]: [&str; 3]) -> Option<Date> {
    let small = |part: &str| part.parse().ok().filter(|_| part.len() <= 2);
    let year = match year.len() {
        // Only leap days depend on the century, and they fall alike from 1901 to 2099.
        2 => 2000 + year.parse::<i32>().ok()?,
        4 => year.parse().ok()?,
        _ => return None,
    };
    Date::new(year, month_number(month).or_else(|| small(month))?, small(day)?).ok()
}

fn month_number(word: &str) -> Option<u32> {
    let names = |name: &str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(&name[..3]);
    (1..).zip(MONTHS).find(|(_, name)| names(name)).map(|(number, _)| number)
}

fn month_like(model: &str, month: u32) -> String {
    let name = MONTHS[month as usize - 1];
    let name = if model.len() == 3 { &name[..3] } else { name };
    match model.as_bytes() {
        [_, second, ..] if second.is_ascii_uppercase() => name.to_ascii_uppercase(),
        [first, ..] if first.is_ascii_lowercase() => name.to_ascii_lowercase(),
        _ => name.to_owned(),
    }
}

fn not_a_date() -> Error {
    ErrorCode::InvalidValue
        .error("the value is not a date that can be read, or does not fit the rule's order; mend it or empty it")
}

fn ambiguous() -> Error {
    ErrorCode::AmbiguousInput
        .error(r#"the day and the month could be swapped; give the rule order = "day-first" or "month-first""#)
}
