//! Keeps a guessed encoding from changing where fields begin and end.
//!
//! In Shift-JIS, GBK and Big5 a character's second byte can be `|` or `\`. Were the text Western after all,
//! that byte would be a delimiter, and reading past it would move an ID into another column.

use encoding_rs::Encoding;
use isomac::Result;

use super::decode::unsure;
use super::records::{Text, lines};
use crate::dialect::{FieldEnd, Syntax};

/// Holds records to their structure, under a guessed encoding of several bytes a character.
pub struct StructureGuard {
    encoding: &'static Encoding,
    /// The most fields that a record has had.
    widest: usize,
}

impl StructureGuard {
    pub fn new(encoding: &'static Encoding) -> Self {
        Self { encoding, widest: 0 }
    }

    /// A character may end in the delimiter's byte only in a record that has all its fields without it.
    pub fn check_delimited(&mut self, text: &Text, syntax: Syntax) -> Result<()> {
        let marks: Vec<char> =
            syntax.quote.into_iter().chain(syntax.escape).flat_map(|mark| self.hiding(mark)).collect();
        if let Some(offset) = text.text.find(&marks[..]) {
            return Err(self.swallowed("a quote or an escape character", text, offset));
        }
        let hiding = self.hiding(syntax.delimiter);
        if hiding.is_empty() {
            return Ok(());
        }
        let records = records(text.text.as_bytes(), syntax);
        self.widest = records.iter().map(|(_, fields)| *fields).fold(self.widest, usize::max);
        let is_in_doubt = |(place, fields): &&(std::ops::Range<usize>, usize)| {
            *fields < self.widest && text.text[place.clone()].contains(&hiding[..])
        };
        records
            .iter()
            .find(is_in_doubt)
            .map_or(Ok(()), |(place, _)| Err(self.swallowed("a delimiter", text, place.start)))
    }

    /// A character may end in a backslash's byte only in a line that is no JSON with the backslash.
    pub fn check_json(&self, text: &Text) -> Result<()> {
        let hiding = self.hiding(b'\\');
        let is_json = |line: &str| serde_json::from_str::<serde::de::IgnoredAny>(line).is_ok();
        let is_in_doubt = |line: &str| line.contains(&hiding[..]) && is_json(&line.replace(&hiding[..], "?\\"));
        let doubtful = lines(&text.text).find(|(_, line)| is_in_doubt(line));
        doubtful.map_or(Ok(()), |(offset, _)| Err(self.swallowed("a backslash", text, offset)))
    }

    /// The characters whose second byte is `byte`.
    fn hiding(&self, byte: u8) -> Vec<char> {
        let character = |first: u8| {
            let pair = [first, byte];
            let text = self.encoding.decode_without_bom_handling_and_without_replacement(&pair)?;
            text.chars().next().filter(|_| !text.ends_with(char::from(byte)))
        };
        (0x81..=0xFE).filter_map(character).collect()
    }

    fn swallowed(&self, what: &str, text: &Text, offset: usize) -> isomac::Error {
        let name = self.encoding.name();
        unsure(&format!("the text seems to be {name}, but that reading swallows what may be {what}"))
            .at(text.place(offset))
    }
}

/// Where each record lies, and how many fields it has.
fn records(text: &[u8], syntax: Syntax) -> Vec<(std::ops::Range<usize>, usize)> {
    let (mut records, mut record_start, mut start, mut fields) = (Vec::new(), 0, 0, 0);
    while start <= text.len() {
        let (FieldEnd::At(end) | FieldEnd::AfterQuote(end)) = syntax.read_field(text, start, drop) else { break };
        (start, fields) = (end + 1, fields + 1);
        if text.get(end) != Some(&syntax.delimiter) {
            records.push((record_start..end, fields));
            (record_start, fields) = (start, 0);
        }
    }
    records
}
