//! Text with placeholders: what a scheme signs, and how its headers read.

use crate::schemes::headers::is_token;
use crate::{ErrorCode, Result};

/// A piece of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Text(String),
    Body,
    Timestamp,
    Id,
    Signature,
    Method,
    Url,
    /// The path with its query.
    Path,
    Header(String),
}

/// Reads `{name}` as a placeholder, and `{{` and `}}` as braces.
pub(super) fn parse(template: &str) -> Result<Vec<Part>> {
    let bad = || {
        ErrorCode::InvalidRules.error(
            "a placeholder is {body}, {timestamp}, {id}, {signature}, {method}, {url}, {path} or {header:Name}; \
             for a brace itself write it twice",
        )
    };
    let (mut parts, mut text, mut rest) = (Vec::new(), String::new(), template);
    while let Some(brace) = rest.find(['{', '}']) {
        text.push_str(&rest[..brace]);
        rest = &rest[brace..];
        if rest.starts_with("{{") || rest.starts_with("}}") {
            text.push_str(&rest[..1]);
            rest = &rest[2..];
            continue;
        }
        let (name, after) = rest.strip_prefix('{').and_then(|inner| inner.split_once('}')).ok_or_else(bad)?;
        if !text.is_empty() {
            parts.push(Part::Text(std::mem::take(&mut text)));
        }
        parts.push(placeholder(name).ok_or_else(bad)?);
        rest = after;
    }
    text.push_str(rest);
    parts.extend((!text.is_empty()).then_some(Part::Text(text)));
    Ok(parts)
}

fn placeholder(name: &str) -> Option<Part> {
    Some(match name {
        "body" => Part::Body,
        "timestamp" => Part::Timestamp,
        "id" => Part::Id,
        "signature" => Part::Signature,
        "method" => Part::Method,
        "url" => Part::Url,
        "path" => Part::Path,
        _ => Part::Header(name.strip_prefix("header:").filter(|header| is_token(header))?.to_owned()),
    })
}

/// What a delivery's headers carry.
#[derive(Default)]
pub(crate) struct Fields<'a> {
    pub id: Option<&'a str>,
    pub timestamp: Option<&'a str>,
    pub signatures: Vec<&'a str>,
    /// The identifier or the timestamp came twice, and differed.
    pub conflict: bool,
}

impl<'a> Fields<'a> {
    /// Takes the placeholders' values out of `value`, if it fits the template.
    pub(super) fn capture(&mut self, template: &[Part], value: &'a str) -> Option<()> {
        let (mut id, mut timestamp, mut signature) = (None, None, None);
        let mut rest = value;
        for (index, part) in template.iter().enumerate() {
            let slot = match part {
                Part::Text(text) => {
                    rest = rest.strip_prefix(text.as_str())?;
                    continue;
                }
                Part::Id => &mut id,
                Part::Timestamp => &mut timestamp,
                _ => &mut signature,
            };
            let end = match template.get(index + 1) {
                Some(Part::Text(next)) => rest.find(next.as_str())?,
                _ => rest.len(),
            };
            *slot = Some(&rest[..end]);
            rest = &rest[end..];
        }
        if !rest.is_empty() {
            return None;
        }
        for (kept, found) in [(&mut self.id, id), (&mut self.timestamp, timestamp)] {
            self.conflict |= found.is_some_and(|found| *kept.get_or_insert(found) != found);
        }
        self.signatures.extend(signature);
        Some(())
    }

    /// Fills a header's template.
    pub(super) fn render(&self, template: &[Part], signature: &str) -> String {
        let pieces = template.iter().map(|part| match part {
            Part::Text(text) => text,
            Part::Id => self.id.unwrap_or_default(),
            Part::Timestamp => self.timestamp.unwrap_or_default(),
            _ => signature,
        });
        pieces.collect()
    }
}
