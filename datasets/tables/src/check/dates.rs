//! The dates that stand in a text, in any usual spelling.

use isomac::SpelledDate;

use super::folded::{Class, Folded, Token};

/// A number that stands for one day.
pub type Day = u64;

/// No routine repeats after this many days, so the day this far on shows how often a date is met by chance.
pub const CONTROL_OFFSET: Day = 37;

/// Years outside these are placeholders, or no years at all.
fn day(year: u64, month: u64, day: u64) -> Option<Day> {
    let is_real = (1901..2099).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
    is_real.then(|| (year * 12 + month) * 31 + day)
}

fn number(digits: &[u8]) -> Option<u64> {
    digits.iter().try_fold(0, |sum, digit| digit.is_ascii_digit().then(|| sum * 10 + u64::from(digit - b'0')))
}

/// The day of a text that is only an ISO 8601 date, perhaps with a time.
#[inline]
pub fn iso(text: &str) -> Option<Day> {
    const LONGEST_TIME: usize = "T00:00:00.000000000+00:00".len();
    let (date, time) =
        text.as_bytes().split_first_chunk::<10>().filter(|(date, _)| date[4] == b'-' && date[7] == b'-')?;
    let is_clock = |byte: &u8| matches!(byte, b'0'..=b':' | b'.' | b'+' | b'-' | b'Z');
    let is_time = match time {
        [b'T' | b' ', _, _, b':', rest @ ..] => time.len() <= LONGEST_TIME && rest.iter().all(is_clock),
        _ => time.is_empty(),
    };
    day(number(&date[..4])?, number(&date[5..7])?, number(&date[8..])?).filter(|_| is_time)
}

/// Each day that some tokens of `text` can stand for. `01/02/2024` gives two.
pub fn each(text: &Folded, mut found: impl FnMut(Day)) {
    let digits = |token: Token, lengths: std::ops::RangeInclusive<usize>| {
        (token.class == Class::Digits && lengths.contains(&(token.end - token.start)))
            .then(|| number(text.text_of(token)))?
    };
    let named = |token: Token| SpelledDate::month_number(str::from_utf8(text.text_of(token)).ok()?).map(u64::from);
    let read = |year, [month, date]: [Token; 2]| {
        day(year, digits(month, 1..=2).or_else(|| named(month))?, digits(date, 1..=2)?)
    };
    for (at, &token) in text.tokens.iter().enumerate() {
        if let Some(all) = digits(token, 8..=8) {
            day(all / 10_000, all / 100 % 100, all % 100).into_iter().for_each(&mut found);
        }
        let Some(year) = digits(token, 4..=4) else { continue };
        if let [_, month, date, ..] = text.tokens[at..] {
            read(year, [month, date]).into_iter().for_each(&mut found);
        }
        if let [.., first, second] = text.tokens[..at] {
            let (one, other) = (read(year, [first, second]), read(year, [second, first]));
            one.into_iter().chain(other.filter(|_| other != one)).for_each(&mut found);
        }
    }
}
