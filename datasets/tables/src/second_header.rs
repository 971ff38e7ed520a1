//! Tables that were joined end to end may not have their columns in one order.

use std::borrow::Cow;
use std::collections::HashSet;

use isomac::text::BOM;
use isomac::{ErrorCode, Result, advice};

use crate::cells::{Cells, text_of};
use crate::input::options::{ALLOW_SECOND_HEADER, InputOptions};
use crate::names::fold;

pub struct SecondHeader {
    /// The header's folded names in order, and those that are not blank as a set.
    names: Vec<String>,
    known: HashSet<String>,
    /// For each first letter, a bit for each length that a name with it has. Few rows get past this.
    lengths: Box<[u64; 256]>,
    is_allowed: bool,
}

impl SecondHeader {
    pub fn unlike(header: &[String], options: &InputOptions) -> Self {
        let names: Vec<_> = header.iter().map(|name| fold(name)).collect();
        let mut lengths = Box::new([0; 256]);
        for (letter, bit) in header.iter().chain(&names).filter_map(|name| outline(name.as_bytes())) {
            lengths[letter] |= bit;
        }
        let known = names.iter().filter(|name| !name.is_empty()).cloned().collect();
        Self { known, names, lengths, is_allowed: options.allow_second_header == Some(true) }
    }

    /// A quick test of a cell, with any quotes, which few that are no column's name pass.
    #[inline(always)]
    pub fn may_be_name(&self, raw: &[u8]) -> bool {
        outline(raw).is_some_and(|(letter, bit)| self.lengths[letter] & bit != 0) && self.is_name(raw)
    }

    #[inline(never)]
    fn is_name(&self, raw: &[u8]) -> bool {
        str::from_utf8(raw).is_ok_and(|text| self.name_in(text).is_some())
    }

    /// Whether the row with these cells, by column, is the header again. It is an error if a name has moved.
    ///
    /// A header has all the names, or most if they are not such as data has.
    #[inline(never)]
    pub fn is_repeated_in<'a>(&self, row: impl Iterator<Item = (usize, Cow<'a, str>)>) -> Result<bool> {
        let (mut found, mut moved) = (HashSet::new(), false);
        for (column, text) in row {
            if let Some(name) = self.name_in(&text) {
                moved |= self.names.get(column) != Some(name);
                found.insert(name);
            }
        }
        let words = found.iter().filter(|name| name.len() > 1 && name.contains(char::is_alphabetic)).count();
        let is_header = (found.len() == self.known.len() || 2 * words > self.known.len()) && !self.is_allowed;
        if is_header && moved {
            return Err(ErrorCode::MalformedInput.advise(advice!(
                "this is a second header, with the columns in another order; split the table here, or use ",
                ALLOW_SECOND_HEADER,
                " if the row is data"
            )));
        }
        Ok(is_header && words > 0)
    }

    /// Looks at every row, and counts those that repeat the header.
    pub fn count_in(&self, cells: &dyn Cells) -> Result<u64> {
        let columns: Vec<usize> = (0..self.names.len())
            .filter(|&column| !self.names[column].is_empty() && cells.may_hold_text(column))
            .collect();
        let mut repeats = 0;
        for row in 0..cells.rows() {
            let text = |column| text_of(&cells.value(row, column).ok()?);
            // The second column counts too, in case the first was renamed.
            if columns.iter().take(2).filter_map(|&column| text(column)).any(|text| self.may_be_name(text.as_bytes())) {
                let texts = columns.iter().filter_map(|&column| Some((column, text(column)?.into())));
                repeats += u64::from(self.is_repeated_in(texts).map_err(|error| error.at(cells.place(row)))?);
            }
        }
        Ok(repeats)
    }

    fn name_in(&self, text: &str) -> Option<&String> {
        // Behind a byte-order mark or a space, quotes were not read as quotes.
        let name = fold(text);
        self.known.get(&name).or_else(|| self.known.get(&fold(name.trim_matches(['"', '\'']))))
    }
}

/// A name's first byte in lower case, and its length as a bit, without the marks around it.
#[inline(always)]
fn outline(mut name: &[u8]) -> Option<(usize, u64)> {
    if !matches!(name, [b'0'..0x7F, .., b'0'..0x7F]) {
        name = name.strip_prefix(BOM).unwrap_or(name).trim_ascii();
        if let [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] = name {
            name = inside.trim_ascii();
        }
    }
    name.first().map(|first| (usize::from(first | 0x20), 1 << (name.len() % 64)))
}
