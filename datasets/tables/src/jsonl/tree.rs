//! Parses one record down to its leaves, keeping their exact text.

use std::borrow::Cow;
use std::fmt;

use isomac::{Error, ErrorCode, Result};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::names::{Wanted, fold, is_below};

const MAX_DEPTH: usize = 64;

pub enum Node<'a, Leaf> {
    /// Fields in order, by their quoted names. A name may repeat.
    Object(Vec<(&'a str, Self)>),
    Array(Vec<Self>),
    Leaf(Leaf),
}

/// Where a leaf stands.
#[derive(Default)]
pub struct Path {
    pub spelled: String,
    pub folded: String,
}

/// Makes a leaf from its path and its JSON text.
pub type OnLeaf<'a, 'b, Leaf> = dyn FnMut(&Path, &'a str) -> Result<Leaf> + 'b;

pub fn parse<'a, Leaf>(line: &'a str, wanted: &Wanted, leaf: &mut OnLeaf<'a, '_, Leaf>) -> Result<Node<'a, Leaf>> {
    if !line.trim_start().starts_with('{') {
        return Err(ErrorCode::MalformedInput.error("JSON Lines needs one whole JSON object on each line"));
    }
    Walk { wanted, leaf, path: Path::default() }.object(line, 1)
}

/// Whether this is `[]` or `{}`.
pub fn is_hollow(json: &str) -> bool {
    json.starts_with(['[', '{']) && json[1..json.len() - 1].trim().is_empty()
}

/// The text of a JSON string.
pub fn unquote(json: &str) -> Result<Cow<'_, str>> {
    if !json.contains('\\') {
        return Ok(json[1..json.len() - 1].into());
    }
    serde_json::from_str::<String>(json)
        .map(Cow::Owned)
        .map_err(|_| ErrorCode::IllFormedText.error("the text holds a lone surrogate"))
}

struct Walk<'a, 'b, Leaf> {
    wanted: &'b Wanted,
    leaf: &'b mut OnLeaf<'a, 'b, Leaf>,
    path: Path,
}

impl<'a, Leaf> Walk<'a, '_, Leaf> {
    fn value(&mut self, json: &'a str, depth: usize) -> Result<Node<'a, Leaf>> {
        if !json.starts_with(['[', '{']) || is_hollow(json) || self.stops_at(json) {
            return (self.leaf)(&self.path, json).map(Node::Leaf);
        }
        if depth == MAX_DEPTH {
            return Err(ErrorCode::LimitExceeded.error(format!("the record is nested over {MAX_DEPTH} levels deep")));
        }
        if json.starts_with('{') {
            return self.object(json, depth + 1);
        }
        let elements: Vec<&RawValue> = serde_json::from_str(json).map_err(not_json)?;
        elements.into_iter().map(|element| self.value(element.get(), depth + 1)).collect::<Result<_>>().map(Node::Array)
    }

    /// A container is one value if a rule keeps or drops all of it, or would hash an object, which is
    /// then refused. Its field names, which may be data, never become column names.
    fn stops_at(&self, json: &str) -> bool {
        let (path, Wanted { names, whole, .. }) = (&self.path.folded, self.wanted);
        match whole.contains(path) {
            true => !names.iter().any(|name| is_below(name, path)),
            false => json.starts_with('{') && names.contains(path),
        }
    }

    fn object(&mut self, json: &'a str, depth: usize) -> Result<Node<'a, Leaf>> {
        let Fields(fields) = serde_json::from_str(json).map_err(not_json)?;
        let (spelled, folded) = (self.path.spelled.len(), self.path.folded.len());
        let field = |(quoted, value): (&'a RawValue, &'a RawValue)| {
            let (name, dot) = (unquote(quoted.get())?, if depth > 1 { "." } else { "" });
            self.path.spelled.extend([dot, &name]);
            self.path.folded.extend([dot, &fold(&name)]);
            let node = self.value(value.get(), depth)?;
            self.path.spelled.truncate(spelled);
            self.path.folded.truncate(folded);
            Ok((quoted.get(), node))
        };
        fields.into_iter().map(field).collect::<Result<_>>().map(Node::Object)
    }
}

fn not_json(error: serde_json::Error) -> Error {
    ErrorCode::MalformedInput
        .error(format!("not valid JSON at character {}; each line must be one whole object", error.column()))
}

struct Fields<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> Deserialize<'de> for Fields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Fields<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}
