//! What a site may do to a value before it hashes it.

use crate::explain::step::Step;
use crate::normalize::Normalizer;
use crate::{Date, DateOrder, SpelledDate, Steps, trim};

pub(super) enum Edit {
    /// Steps that a rule can name.
    Ours(Steps),
    /// What another stack does to text, or `None` where it leaves the text alone.
    Text(fn(&str) -> Option<String>),
    /// Writes a whole number with so many digits.
    PadWithZeros(usize),
    /// Fills the text up to so many characters, as a `CHAR` column does.
    PadWithSpaces(usize),
    /// Reads a date in this order, and writes it in a pattern such as `MM/DD/YYYY`.
    Date(DateOrder, &'static str),
    /// Steps on bytes, which the search for a signature has too.
    Bytes(Vec<Step>),
    /// A character set that those steps lack.
    Encode(fn(&str) -> Vec<u8>),
}

impl Edit {
    /// Appends the edited value, and says whether there is one: our steps fail on some.
    pub fn append(&self, value: &[u8], out: &mut Vec<u8>, scratch: &mut Normalizer) -> bool {
        let text = || str::from_utf8(value).ok();
        let edited = match self {
            Self::Ours(steps) => return steps.append(value, out, scratch).is_ok(),
            Self::Text(edit) => text().and_then(edit).map(String::into_bytes),
            Self::PadWithZeros(width) => {
                let digits = value.strip_suffix(b".0").unwrap_or(value);
                let is_short = digits.len() < *width && digits.iter().all(u8::is_ascii_digit);
                out.resize(out.len() + if is_short { width - digits.len() } else { 0 }, b'0');
                out.extend_from_slice(if is_short { digits } else { value });
                return true;
            }
            Self::PadWithSpaces(width) => text().map(|text| format!("{text:width$}").into_bytes()),
            Self::Date(order, pattern) => {
                text().and_then(|text| date_in(text, *order)).map(|date| spell(date, pattern))
            }
            Self::Bytes(steps) => steps.split_first().and_then(|(first, later)| {
                later.iter().try_fold(first.apply(value)?, |bytes, step| step.apply(&bytes))
            }),
            Self::Encode(encode) => text().map(encode),
        };
        out.extend_from_slice(edited.as_deref().unwrap_or(value));
        true
    }
}

pub(super) fn date_in(text: &str, order: DateOrder) -> Option<Date> {
    SpelledDate::readings(trim(text), Some(order), 2000).find(SpelledDate::has_century).map(|found| found.date())
}

fn spell(date: Date, pattern: &str) -> Vec<u8> {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let month_name = MONTHS[date.month() as usize - 1];
    let (mut out, mut rest) = (String::new(), pattern);
    while !rest.is_empty() {
        let fields = ["YYYY", "YY", "MON", "Mon", "MM", "M", "DD", "D", "AM"];
        let field = fields.into_iter().find(|field| rest.starts_with(field)).unwrap_or(&rest[..1]);
        out += &match field {
            "YYYY" => format!("{:04}", date.year()),
            "YY" => format!("{:02}", date.year() % 100),
            "MON" => month_name.to_ascii_uppercase(),
            "Mon" => month_name.to_owned(),
            "MM" => format!("{:02}", date.month()),
            "M" => date.month().to_string(),
            "DD" => format!("{:02}", date.day()),
            "D" => date.day().to_string(),
            literal => literal.to_owned(),
        };
        rest = &rest[field.len()..];
    }
    out.into_bytes()
}

/// One character for one, as .NET and most databases have it, so that `ß` stays.
pub(super) fn simple_upper(c: char) -> char {
    let mut mapped = c.to_uppercase();
    if mapped.len() == 1 { mapped.next().unwrap_or(c) } else { c }
}

/// One character for one, with no final sigma.
pub(super) fn simple_lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

pub(super) fn title_case(text: &str, begins_word: fn(char) -> bool) -> String {
    let mut previous = None;
    let cased = |c| if previous.replace(c).is_none_or(begins_word) { simple_upper(c) } else { simple_lower(c) };
    text.chars().map(cased).collect()
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A whole number without its leading zeros, and with `.0`.
pub(super) fn as_float(text: &str) -> Option<String> {
    let digits = text.trim_start_matches('0');
    is_digits(text).then(|| format!("{}.0", if digits.is_empty() { "0" } else { digits }))
}

pub(super) fn as_ssn(text: &str) -> Option<String> {
    (text.len() == 9 && is_digits(text)).then(|| [&text[..3], &text[3..5], &text[5..]].join("-"))
}

pub(super) fn windows_1252(text: &str) -> Vec<u8> {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let special = |c| (0x80..).zip(FROM_0X80.chars()).find(|&(_, other)| other == c).map(|(byte, _)| byte);
    text.chars().map(|c| u8::try_from(c).ok().or_else(|| special(c)).unwrap_or(b'?')).collect()
}

pub(super) fn utf16_big_endian(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}
