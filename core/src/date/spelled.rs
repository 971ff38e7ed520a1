//! Dates as people spell them. The `date` steps read by these rules, so what they give never changes.

use std::fmt::Write;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Date;
use super::clock::is_time_of_day;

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

/// One reading of a text as a date, which can write another date in the same spelling.
#[derive(Clone)]
pub struct SpelledDate<'a> {
    text: &'a str,
    /// Where the year, the month and the day stand.
    parts: [Range<usize>; 3],
    date: Date,
}

const YEAR: usize = 0;
const MONTH: usize = 1;
const DAY: usize = 2;

/// Which of a text's three parts is the year, which the month and which the day.
type Roles = [usize; 3];
const YEAR_FIRST: Roles = [0, 1, 2];
const DAY_FIRST: Roles = [2, 1, 0];
const MONTH_FIRST: Roles = [2, 0, 1];

impl<'a> SpelledDate<'a> {
    /// Every date that the trimmed `text` can stand for: none if it is no date, and several if only an
    /// `order` could settle it. A two-digit year is one of the hundred that begin with `first_year`.
    pub fn readings(text: &'a str, order: Option<DateOrder>, first_year: i32) -> impl Iterator<Item = Self> {
        let found = three_parts(text).filter(|found| is_time_of_day(&text[found[2].end..]));
        found.into_iter().flat_map(move |found| {
            possible_roles(text, &found, order).iter().filter_map(move |roles| {
                let parts = roles.map(|role| found[role].clone());
                Some(Self { text, date: date_of(parts.clone().map(|part| &text[part]), first_year)?, parts })
            })
        })
    }

    /// The number, from 1, of the month with this English name or its first three letters.
    pub fn month_number(word: &str) -> Option<u32> {
        let names = |name: &str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(&name[..3]);
        (1..).zip(MONTHS).find(|(_, name)| names(name)).map(|(number, _)| number)
    }

    /// The day that was read.
    pub fn date(&self) -> Date {
        self.date
    }

    /// Whether the year has all four digits.
    pub fn has_century(&self) -> bool {
        self.parts[YEAR].len() == 4
    }

    /// What follows the date: nothing, or a time of day with the marks that lead up to it.
    pub fn time_of_day(&self) -> &'a str {
        &self.text[self.parts.iter().map(|part| part.end).max().unwrap_or(0)..]
    }

    /// Appends `date` as the text was spelled, followed by the text's own time of day.
    pub fn respell(&self, date: Date, out: &mut String) {
        let [year, month, day] = self.parts.clone().map(|part| &self.text[part]);
        let month_is_word = Self::month_number(month).is_some();
        // `25` shows no padding either way, so go by what is usual: none where the date is in words.
        let in_words = month_is_word && self.text[..self.parts[YEAR].end].contains(' ');
        let unpadded = day.len() == 1 || month.len() == 1 || in_words;
        let width = |part: &str| if unpadded && !part.starts_with('0') { 1 } else { 2 };
        let mut roles = [YEAR, MONTH, DAY];
        roles.sort_by_key(|&role| self.parts[role].start);
        let mut copied = 0;
        for role in roles {
            out.push_str(&self.text[copied..self.parts[role].start]);
            copied = self.parts[role].end;
            // Writing to a string cannot fail.
            let _ = match role {
                YEAR if year.len() == 2 => write!(out, "{:02}", date.year() % 100),
                YEAR => write!(out, "{:04}", date.year()),
                MONTH if month_is_word => out.write_str(&month_like(month, date.month())),
                MONTH => write!(out, "{:01$}", date.month(), width(month)),
                _ => write!(out, "{:01$}", date.day(), width(day)),
            };
        }
        out.push_str(&self.text[copied..]);
    }
}

fn possible_roles(text: &str, found: &[Range<usize>; 3], order: Option<DateOrder>) -> &'static [Roles] {
    let is_word = |index: usize| text.as_bytes()[found[index].start].is_ascii_alphabetic();
    match order {
        _ if is_word(0) => &[MONTH_FIRST],
        _ if found[0].len() == 4 => &[YEAR_FIRST],
        Some(DateOrder::YearFirst) => &[YEAR_FIRST],
        _ if is_word(1) => &[DAY_FIRST],
        Some(DateOrder::DayFirst) => &[DAY_FIRST],
        Some(DateOrder::MonthFirst) => &[MONTH_FIRST],
        None => &[DAY_FIRST, MONTH_FIRST, YEAR_FIRST],
    }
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

fn date_of([year, month, day]: [&str; 3], first_year: i32) -> Option<Date> {
    let small = |part: &str| part.parse().ok().filter(|_| part.len() <= 2);
    let year = match year.len() {
        2 => first_year.checked_add(year.parse::<i32>().ok()?.checked_sub(first_year)?.rem_euclid(100))?,
        4 => year.parse().ok()?,
        _ => return None,
    };
    Date::new(year, small(month).or_else(|| SpelledDate::month_number(month))?, small(day)?).ok()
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
