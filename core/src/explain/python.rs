//! JSON's tokens as Python's `str(dict)` writes them.

use std::fmt::Write;

use unicode_general_category::GeneralCategory as Category;
use unicode_general_category::get_general_category;

use super::json_string::unquote;

pub(super) fn write(token: &str, out: &mut String) -> Option<()> {
    match token {
        "true" => out.push_str("True"),
        "false" => out.push_str("False"),
        "null" => out.push_str("None"),
        "-0" => out.push('0'),
        _ if token.starts_with('"') => write_string(&unquote(token)?, out),
        _ => out.push_str(float(token).map(float_repr).as_deref().unwrap_or(token)),
    }
    Some(())
}

/// The value of a number with a fraction or an exponent.
pub(super) fn float(token: &str) -> Option<f64> {
    let is_float = token.starts_with(|c: char| c == '-' || c.is_ascii_digit()) && token.contains(['.', 'e', 'E']);
    is_float.then(|| token.parse().ok())?
}

pub(super) fn float_repr(number: f64) -> String {
    // Rust's `Debug` turns to an exponent at the same sizes, but writes it with no sign or zero.
    let text = format!("{number:?}");
    match text.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) => format!("{digits}e{exponent:+03}"),
        None => text,
    }
}

fn write_string(text: &str, out: &mut String) {
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    out.push(quote);
    for character in text.chars() {
        _ = match (character, u32::from(character)) {
            ('0'..='9' | 'a'..='z', _) => out.write_char(character),
            ('\n' | '\r' | '\t' | '\\', _) => write!(out, "{}", character.escape_default()),
            _ if character == quote => write!(out, "\\{quote}"),
            _ if is_printable(character) => out.write_char(character),
            (_, code @ ..=0xFF) => write!(out, "\\x{code:02x}"),
            (_, code @ ..=0xFFFF) => write!(out, "\\u{code:04x}"),
            (_, code) => write!(out, "\\U{code:08x}"),
        };
    }
    out.push(quote);
}

fn is_printable(character: char) -> bool {
    use Category::{Control, Format, LineSeparator, ParagraphSeparator, PrivateUse, SpaceSeparator, Unassigned};
    matches!(character, ' '..='~')
        || !matches!(
            get_general_category(character),
            Control | Format | PrivateUse | Unassigned | SpaceSeparator | LineSeparator | ParagraphSeparator
        )
}
