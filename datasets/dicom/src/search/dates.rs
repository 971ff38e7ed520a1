//! Finds a known day in text, however it is spelled.

use super::folded::Folded;
use crate::values;

/// In English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters of a name are enough.
const MONTHS: [&str; 12] = [
    "JANUARY JANUAR JANVIER ENERO GENNAIO JANEIRO JANUARI",
    "FEBRUARY FEBRUAR FEVRIER FEBRERO FEBBRAIO FEVEREIRO FEBRUARI",
    "MARCH MARZ MAERZ MRZ MARS MARZO MARCO MAART MRT",
    "APRIL AVRIL ABRIL APRILE",
    "MAY MAI MAYO MAGGIO MAIO MEI",
    "JUNE JUNI JUIN JUNIO GIUGNO JUNHO",
    "JULY JULI JUILLET JULIO LUGLIO JULHO",
    "AUGUST AOUT AGOSTO AUGUSTUS",
    "SEPTEMBER SEPTEMBRE SEPTIEMBRE SETTEMBRE SETEMBRO",
    "OCTOBER OKTOBER OCTOBRE OCTUBRE OTTOBRE OUTUBRO",
    "NOVEMBER NOVEMBRE NOVIEMBRE NOVEMBRO",
    "DECEMBER DEZEMBER DECEMBRE DICIEMBRE DICEMBRE DEZEMBRO",
];
/// The most numbers in a row that a date and a time make. In a longer list, `96_1_1` is chance.
const MOST_NUMBERS: usize = 7;
/// What may stand between the parts of a date.
const LINKS: [&[u8]; 7] = [b"ST", b"ND", b"RD", b"TH", b"OF", b"DE", b"ER"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Day {
    year: u32,
    month: u32,
    day: u32,
}

impl Day {
    /// The day of a DA or DT value, unless it stands for "unknown".
    pub fn of_value(value: &[u8]) -> Option<Self> {
        let digits: Vec<u8> = value.iter().copied().filter(u8::is_ascii_digit).take(8).collect();
        if digits.len() < 8 || values::is_placeholder_date(&digits) {
            return None;
        }
        let found = Self { year: number(&digits[..4])?, month: number(&digits[4..6])?, day: number(&digits[6..])? };
        ((1..=12).contains(&found.month) && (1..=31).contains(&found.day)).then_some(found)
    }

    /// Whether three parts give this day, with the year first or last.
    fn is(self, [first, second, third]: [&[u8]; 3]) -> bool {
        let rest_is = |one, other| self.is_month(one) && self.is_day(other) || self.is_day(one) && self.is_month(other);
        self.is_year(first) && self.is_month(second) && self.is_day(third)
            || self.is_year(third) && rest_is(first, second)
    }

    /// Whether one part names this month and the other gives the day or the whole year.
    fn is_partly(self, [first, second]: [&[u8]; 2]) -> bool {
        let fits = |name, other: &[u8]| {
            (self.is_day(other) || other.len() == 4 && self.is_year(other)) && self.is_month_name(name)
        };
        fits(first, second) || fits(second, first)
    }

    /// Whether a run of digits is this day, or holds it as a timestamp does.
    fn is_run_together(self, digits: &[u8]) -> bool {
        let split = |digits: &[u8], a: usize, b: usize| self.is([&digits[..a], &digits[a..a + b], &digits[a + b..]]);
        let has_whole_year = |digits: &[u8]| {
            let short_parts = [(1, 1), (1, 2), (2, 1), (2, 2)].into_iter();
            let mut fitting = short_parts.filter(|(a, b)| a + b + 4 == digits.len());
            fitting.any(|(a, b)| split(digits, 4, a) || split(digits, a, b))
        };
        matches!(digits.len(), 6 | 10 | 12) && split(&digits[..6], 2, 2)
            || has_whole_year(digits)
            || digits.windows(8).any(has_whole_year)
    }

    fn is_year(self, part: &[u8]) -> bool {
        matches!((part.len(), number(part)), (4, Some(year)) if year == self.year)
            || part.len() == 2 && number(part) == Some(self.year % 100)
    }

    fn is_month(self, part: &[u8]) -> bool {
        part.len() <= 2 && number(part) == Some(self.month) || self.is_month_name(part)
    }

    fn is_month_name(self, part: &[u8]) -> bool {
        part.len() >= 3
            && part[0].is_ascii_alphabetic()
            && MONTHS[self.month as usize - 1].split(' ').any(|name| name.as_bytes().starts_with(part))
    }

    fn is_day(self, part: &[u8]) -> bool {
        part.len() <= 2 && number(part) == Some(self.day)
    }
}

pub fn mentions(text: &Folded, days: &[Day]) -> bool {
    if days.is_empty() || !text.text.iter().any(u8::is_ascii_digit) {
        return false;
    }
    let parts: Vec<&[u8]> = text.tokens().filter(|token| token.is_ascii() && !LINKS.contains(token)).collect();
    let is_number = |part: &&[u8]| part[0].is_ascii_digit();
    let mut runs = parts.split(|part| !is_number(part));
    let is_list = runs.any(|run| run.len() > MOST_NUMBERS);
    let is_plain =
        |three: &[&[u8]; 3]| three.iter().all(|part| part.len() >= 2) || three.iter().any(|part| part.len() > 2);
    days.iter().any(|day| {
        parts.array_windows().any(|three| day.is(*three) && (!is_list || is_plain(three)))
            || parts.array_windows().any(|&two| day.is_partly(two))
            || parts.iter().any(|part| part.len() >= 6 && part[0].is_ascii_digit() && day.is_run_together(part))
    })
}

/// Of at most four digits.
fn number(digits: &[u8]) -> Option<u32> {
    let add = |number: u32, &digit: &u8| Some(number * 10 + char::from(digit).to_digit(10)?);
    digits.iter().try_fold(0, |number, digit| (digits.len() <= 4).then(|| add(number, digit))?)
}
