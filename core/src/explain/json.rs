//! JSON, as different libraries write it. The steps work on tokens, so each changes one thing and
//! leaves the rest as it was spelled.

use std::fmt::Write;

use serde::de::IgnoredAny;

use super::python;

/// Deeper documents are left alone, which bounds recursion and indentation.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// Strings with only the escapes that JSON requires.
    PlainStrings,
    /// `\uXXXX` for all that is not ASCII.
    Escape {
        upper: bool,
    },
    /// Fractions in their shortest form; `1.0` keeps its point or loses it.
    Numbers {
        keep_point: bool,
    },
    /// Compact, with members sorted by name.
    Sort,
    Compact,
    /// A space after each comma and colon of compact JSON.
    Space,
    Indent(&'static str),
    Python,
}

impl Step {
    pub fn apply(self, text: &str) -> Option<String> {
        let mut out = String::with_capacity(text.len() + text.len() / 4);
        let tokens = tokens(text)?;
        match self {
            Self::PlainStrings => {
                for token in tokens {
                    out.push_str(plain(token).as_deref().unwrap_or(token));
                }
            }
            Self::Escape { upper } => escape(text, upper, &mut out),
            Self::Numbers { keep_point } => {
                for token in tokens {
                    out.push_str(shortest(token, keep_point).as_deref().unwrap_or(token));
                }
            }
            Self::Sort => out = sorted(&mut significant(&tokens))?,
            Self::Compact => out.extend(significant(&tokens)),
            Self::Space => {
                out.extend(tokens.iter().flat_map(|&token| [token, if is_separator(token) { " " } else { "" }]))
            }
            Self::Indent(unit) => indent(&significant(&tokens).collect::<Vec<_>>(), unit, &mut out),
            Self::Python => {
                for token in significant(&tokens) {
                    python::write(token, &mut out)?;
                    out.extend(is_separator(token).then_some(' '));
                }
                has_plain_names(&tokens, |_| true).then_some(())?;
            }
        }
        Some(out)
    }
}

/// Whether the JSON libraries of Python, Ruby and Node all keep this document's spelling and order.
pub(super) fn survives_parsing(text: &str) -> bool {
    let kept = |token: &&str| match token.as_bytes()[0] {
        b'"' => serde_json::from_str::<String>(token).is_ok() && plain(token).is_none_or(|plain| plain == *token),
        b'-' | b'0'..=b'9' => {
            let exact = |number: f64| (number == 0.0 || (1e-4..1e15).contains(&number.abs())) && *token != "-0";
            token.parse().is_ok_and(|number: f64| exact(number) && number.to_string() == *token)
        }
        _ => true,
    };
    // JavaScript moves numeric names to the front, and sorts by UTF-16.
    let ordinary = |name: &str| !name.starts_with(|c: char| c.is_ascii_digit()) && name.chars().all(|c| c < '\u{D7FF}');
    tokens(text).is_some_and(|tokens| tokens.iter().all(kept) && has_plain_names(&tokens, ordinary))
}

/// Whether no object has a name twice, or one that fails `accept`.
fn has_plain_names(tokens: &[&str], accept: fn(&str) -> bool) -> bool {
    let (mut objects, mut previous) = (Vec::new(), "");
    significant(tokens).all(|token| {
        let before = std::mem::replace(&mut previous, token);
        match token {
            "{" => objects.push(std::collections::HashSet::new()),
            "}" => _ = objects.pop(),
            ":" => {
                let name = serde_json::from_str::<String>(before).ok().filter(|name| accept(name));
                return name.zip(objects.last_mut()).is_some_and(|(name, names)| names.insert(name));
            }
            _ => {}
        }
        true
    })
}

/// The pieces of an object or an array, white space among them.
pub(super) fn tokens(text: &str) -> Option<Vec<&str>> {
    if !text.trim_ascii_start().starts_with(['{', '[']) || serde_json::from_str::<IgnoredAny>(text).is_err() {
        return None;
    }
    let (bytes, mut tokens, mut start, mut depth) = (text.as_bytes(), Vec::new(), 0, 0);
    while start < bytes.len() {
        let run = |goes_on: fn(&u8) -> bool| start + bytes[start..].iter().take_while(|byte| goes_on(byte)).count();
        let end = match bytes[start] {
            b'"' => string_end(bytes, start + 1)?,
            b'{' | b'[' if depth == MAX_DEPTH => return None,
            mark @ (b'{' | b'[' | b'}' | b']') => {
                depth = if b"{[".contains(&mark) { depth + 1 } else { depth - 1 };
                start + 1
            }
            b',' | b':' => start + 1,
            byte if byte.is_ascii_whitespace() => run(u8::is_ascii_whitespace),
            _ => run(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)),
        };
        tokens.push(&text[start..end]);
        start = end;
    }
    Some(tokens)
}

fn string_end(bytes: &[u8], mut position: usize) -> Option<usize> {
    loop {
        position += memchr::memchr2(b'"', b'\\', bytes.get(position..)?)?;
        if bytes[position] == b'"' {
            return Some(position + 1);
        }
        position += 2;
    }
}

fn significant<'a>(tokens: &[&'a str]) -> impl Iterator<Item = &'a str> {
    tokens.iter().copied().filter(|token| !token.as_bytes()[0].is_ascii_whitespace())
}

fn is_separator(token: &str) -> bool {
    matches!(token, "," | ":")
}

fn plain(token: &str) -> Option<String> {
    let text = token.contains('\\').then(|| serde_json::from_str::<String>(token).ok())??;
    serde_json::to_string(&text).ok()
}

fn shortest(token: &str, keep_point: bool) -> Option<String> {
    let number = python::float(token)?;
    Some(if keep_point { python::float_repr(number) } else { number.to_string() })
}

fn escape(text: &str, upper: bool, out: &mut String) {
    for character in text.chars() {
        if character.is_ascii() {
            out.push(character);
            continue;
        }
        for unit in character.encode_utf16(&mut [0; 2]) {
            _ = if upper { write!(out, "\\u{unit:04X}") } else { write!(out, "\\u{unit:04x}") };
        }
    }
}

/// Reads one value.
fn sorted(tokens: &mut dyn Iterator<Item = &str>) -> Option<String> {
    let open = tokens.next()?;
    if !matches!(open, "{" | "[") {
        return Some(open.to_owned());
    }
    let (close, mut items) = (if open == "{" { "}" } else { "]" }, Vec::new());
    loop {
        let mut item = sorted(tokens)?;
        if item == close {
            break;
        }
        let mut name = String::new();
        if open == "{" {
            name = serde_json::from_str(&item).ok()?;
            item = item + tokens.next()? + &sorted(tokens)?;
        }
        items.push((name, item));
        if tokens.next()? == close {
            break;
        }
    }
    items.sort_by(|a, b| a.0.cmp(&b.0));
    Some(format!("{open}{}{close}", items.into_iter().map(|(_, item)| item).collect::<Vec<_>>().join(",")))
}

fn indent(tokens: &[&str], unit: &str, out: &mut String) {
    let (mut depth, mut previous) = (0, "");
    for &token in tokens {
        let (opened, closes) = (matches!(previous, "{" | "["), matches!(token, "}" | "]"));
        depth = depth + usize::from(opened) - usize::from(closes);
        if opened != closes || previous == "," {
            out.push('\n');
            out.extend(std::iter::repeat_n(unit, depth));
        } else if previous == ":" {
            out.push(' ');
        }
        out.push_str(token);
        previous = token;
    }
}
