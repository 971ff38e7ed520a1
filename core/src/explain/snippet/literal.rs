//! Bytes as a quoted string of each language. All that could end the string, or run, is escaped.

use std::fmt::Write;

use super::language::Language;

/// In Node and C#, each byte is one Latin-1 character. For the shell it is a format of `printf`.
pub(super) fn quoted(bytes: &[u8], language: Language) -> String {
    let mut text = String::with_capacity(bytes.len() + 4);
    for (index, &byte) in bytes.iter().enumerate() {
        let character = char::from(byte);
        _ = match (language, character) {
            (_, '\n' | '\r' | '\t' | '\\') => write!(text, "{}", character.escape_default()),
            (Language::OpenSsl, '%') => text.write_str("%%"),
            (Language::OpenSsl, ' '..='~') if character != '\'' && (index, character) != (0, '-') => {
                text.write_char(character)
            }
            (Language::OpenSsl, _) => write!(text, "\\{byte:03o}"),
            (_, '"') | (Language::Ruby, '#') => write!(text, "\\{character}"),
            (_, ' '..='~') => text.write_char(character),
            (Language::CSharp, _) => write!(text, "\\u{byte:04x}"),
            _ => write!(text, "\\x{byte:02x}"),
        };
    }
    match language {
        Language::Python => format!("b\"{text}\""),
        Language::Ruby if !bytes.is_ascii() => format!("\"{text}\".b"),
        Language::OpenSsl => format!("'{text}'"),
        _ => format!("\"{text}\""),
    }
}

/// Bytes in sed's `s/…/…/` within single quotes, where `special` are the marks that mean something.
pub(super) fn for_sed(bytes: &[u8], special: &str) -> String {
    let escape = |&byte: &u8| match char::from(byte) {
        '\n' => "\\n".to_owned(),
        mark if special.contains(mark) => format!("\\{mark}"),
        character @ ' '..='~' if character != '\'' => character.to_string(),
        _ => format!("\\x{byte:02x}"),
    };
    bytes.iter().map(escape).collect()
}
