//! Splits one object or array into the exact texts of its members.

use std::fmt;

use isomac::{Error, ErrorCode, Result};
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// A quoted name, empty in an array, and a value.
pub type Member<'a> = (&'a str, &'a str);

/// Most records are flat and plain, and take a short way. serde_json judges all others.
pub fn split<'a>(json: &'a str, members: &mut Vec<Member<'a>>) -> Result<()> {
    let first = members.len();
    if split_plain(json, members).is_some() {
        return Ok(());
    }
    members.truncate(first);
    split_any(json, members)
}

fn split_any<'a>(json: &'a str, members: &mut Vec<Member<'a>>) -> Result<()> {
    let mut text = serde_json::Deserializer::from_str(json);
    text.deserialize_any(Members(members)).and_then(|()| text.end()).map_err(not_json)
}

/// Gives up on an escape, an exponent, a container, and any space but one after a colon or a comma.
fn split_plain<'a>(json: &'a str, members: &mut Vec<Member<'a>>) -> Option<()> {
    let bytes = json.as_bytes();
    let after = |mark: u8, at: usize| {
        (bytes.get(at) == Some(&mark)).then(|| at + 1 + usize::from(bytes.get(at + 1) == Some(&b' ')))
    };
    let mut name = after(b'{', 0)?;
    loop {
        let name_end = string_end(bytes, name)?;
        let value = after(b':', name_end)?;
        let end = match bytes.get(value..)? {
            [b'"', ..] => string_end(bytes, value)?,
            [b'n', b'u', b'l', b'l', ..] | [b't', b'r', b'u', b'e', ..] => value + 4,
            [b'f', b'a', b'l', b's', b'e', ..] => value + 5,
            _ => number_end(bytes, value)?,
        };
        members.push((&json[name..name_end], &json[value..end]));
        if &bytes[end..] == b"}" {
            return Some(());
        }
        name = after(b',', end)?;
    }
}

#[inline(always)]
fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let text = bytes.get(start..)?.strip_prefix(b"\"")?;
    let stop = text.iter().position(|&byte| byte == b'"' || byte == b'\\' || byte < b' ')?;
    (text[stop] == b'"').then_some(start + stop + 2)
}

fn number_end(bytes: &[u8], start: usize) -> Option<usize> {
    let digits_end = |from: usize| {
        Some(from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count()).filter(|&end| end > from)
    };
    let first = start + usize::from(bytes.get(start) == Some(&b'-'));
    let whole = digits_end(first).filter(|&end| end == first + 1 || bytes[first] != b'0')?;
    if bytes.get(whole) == Some(&b'.') { digits_end(whole + 1) } else { Some(whole) }
}

fn not_json(error: serde_json::Error) -> Error {
    ErrorCode::MalformedInput
        .error(format!("not valid JSON at character {}; each line must be one whole object", error.column()))
}

struct Members<'a, 'b>(&'b mut Vec<Member<'a>>);

impl<'de> Visitor<'de> for Members<'de, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        while let Some((name, value)) = fields.next_entry::<&RawValue, &RawValue>()? {
            self.0.push((name.get(), value.get()));
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        while let Some(element) = elements.next_element::<&RawValue>()? {
            self.0.push(("", element.get()));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{split_any, split_plain};

    #[test]
    fn the_short_way_takes_only_what_serde_json_splits_alike() {
        let record = r#"{"a":"x é","b": -10.5, "c":null,"d":true,"":false,"f":0}"#;
        assert!(split_plain(record, &mut Vec::new()).is_some());
        let mut taken = 0;
        for (at, replaced) in record.char_indices() {
            for new in "\"\\{}[],:-+.0 1e\t\u{1}é".chars().map(String::from).chain([String::new()]) {
                for rest in [&record[at..], &record[at + replaced.len_utf8()..], ""] {
                    let json = format!("{}{new}{rest}", &record[..at]);
                    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
                    if split_plain(&json, &mut ours).is_some() {
                        assert_eq!((split_any(&json, &mut theirs), ours), (Ok(()), theirs), "{json}");
                        taken += 1;
                    }
                }
            }
        }
        assert!(taken > 300);
    }
}
