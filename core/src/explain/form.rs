//! Form bodies, as different libraries encode them.

use std::io::Write;

use super::change::{Change, Rarity};
use super::{Kind, step};
use crate::schemes::url::decode;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Sort,
    Decode,
    /// Writes every byte anew but the `&` and `=` that stand bare. Letters, digits and `marks` stay unescaped.
    Encode {
        marks: &'static str,
    },
    LowerEscapes,
}

impl Step {
    pub fn apply(&self, form: &[u8]) -> Vec<u8> {
        match self {
            Self::Sort => {
                let mut fields: Vec<_> = form.split(|&byte| byte == b'&').collect();
                fields.sort_by_key(|field| field.split(|&byte| byte == b'=').next());
                fields.join(&b'&')
            }
            Self::Decode => decode(form).into_owned(),
            Self::Encode { marks } => encode(form, marks),
            Self::LowerEscapes => {
                let mut out = form.to_vec();
                for start in memchr::memchr_iter(b'%', form) {
                    out.get_mut(start..start + 3).map(<[u8]>::make_ascii_lowercase);
                }
                out
            }
        }
    }
}

fn encode(form: &[u8], marks: &str) -> Vec<u8> {
    let mut out = Vec::with_capacity(form.len());
    for part in form.split_inclusive(|byte| b"&=".contains(byte)) {
        let (text, separator) = part.split_at(part.len() - usize::from(part.ends_with(b"&") || part.ends_with(b"=")));
        for &byte in decode(text).iter() {
            if byte.is_ascii_alphanumeric() || marks.as_bytes().contains(&byte) {
                out.push(byte);
            } else {
                _ = write!(out, "%{byte:02X}");
            }
        }
        out.extend_from_slice(separator);
    }
    out
}

/// The ways to write `body` again, if it looks like a form.
pub(super) fn changes(body: &[u8]) -> Vec<Change> {
    use Rarity::{Common, Rare, Unusual};
    let name = body.split(|&byte| byte == b'=').next().unwrap_or_default();
    if name.is_empty() || name.len() == body.len() || name.iter().any(|byte| b"\"<{ \n".contains(byte)) {
        return Vec::new();
    }
    let own = step::Step::Form;
    let encoded = |marks, plus: bool, lower: bool| {
        let mut steps = vec![step::Step::replace("+", "%20"), own(Step::Encode { marks })];
        steps.extend(plus.then(|| step::Step::replace("%20", "+")));
        steps.extend(lower.then(|| own(Step::LowerEscapes)));
        let (space, case) = (if plus { "+" } else { "%20" }, if lower { "lower-case escapes, " } else { "" });
        (steps, format!("encoded with {space} for a space, {case}and only {marks} left unescaped"))
    };
    let styles = [
        (Unusual, (Vec::new(), String::new())),
        (Common, encoded("-_.~", true, false)),
        (Common, encoded("-_.~", false, false)),
        (Common, encoded("-_.*", true, false)),
        (Unusual, encoded("-_.", true, false)),
        (Unusual, encoded("-_.!~*'()", false, false)),
        (Rare, encoded("-_.!~*'()", true, false)),
        (Rare, encoded("-_.~/", false, false)),
        (Unusual, encoded("-_.!*()", true, true)),
        (Rare, encoded("-_.~", true, true)),
        (Rare, encoded("-_.~", false, true)),
        (Unusual, (vec![step::Step::replace("+", " "), own(Step::Decode)], "decoded".to_owned())),
    ];
    let mut changes = Vec::new();
    for (rarity, (steps, how)) in styles {
        let change = |rarity, how: &str, steps| {
            Change::new(Kind::Message, "form-re-encoded", rarity, format!("They signed the form {how}."), steps)
        };
        let sorted = [vec![own(Step::Sort)], steps.clone()].concat();
        if steps.is_empty() {
            changes.push(change(rarity, "sorted by name", sorted));
        } else {
            changes.extend([change(rarity, &how, steps), change(Rare, &format!("sorted by name, and {how}"), sorted)]);
        }
    }
    changes
}
