//! Files that were joined end to end may not have their columns in one order.

use std::collections::HashSet;

use isomac::text::BOM;
use isomac::{ErrorCode, Result};

use super::split::Field;
use crate::names::fold;

pub struct SecondHeader {
    /// The header's folded names, in order and as a set.
    names: Vec<String>,
    known: HashSet<String>,
    /// For each first letter, a bit for each length that a name with it has. Few rows get past this.
    lengths: Box<[u64; 256]>,
}

impl SecondHeader {
    pub fn unlike(header: &[String]) -> Self {
        let names: Vec<_> = header.iter().map(|name| fold(name)).collect();
        let mut lengths = Box::new([0; 256]);
        for (letter, bit) in header.iter().chain(&names).filter_map(|name| outline(name.as_bytes())) {
            lengths[letter] |= bit;
        }
        Self { known: names.iter().cloned().collect(), names, lengths }
    }

    /// The second field counts too, in case the first column was renamed.
    #[inline(always)]
    pub fn refuse(&self, row: &[Field], text: &str) -> Result<()> {
        let may_be_name = |field: &Field| {
            let raw = &text.as_bytes()[field.start as usize..field.end as usize];
            outline(raw).is_some_and(|(letter, bit)| self.lengths[letter] & bit != 0)
                && self.name_in(*field, text).is_some()
        };
        if row.iter().take(2).any(may_be_name) && self.is_reordered(row, text) {
            return Err(ErrorCode::MalformedInput
                .error("this is a second header, with the columns in another order; split the file here"));
        }
        Ok(())
    }

    #[inline(never)]
    fn name_in(&self, field: Field, text: &str) -> Option<&String> {
        // Behind a byte-order mark or a space, quotes were not read as quotes.
        let name = fold(&field.value(text));
        self.known.get(&name).or_else(|| self.known.get(&fold(name.trim_matches('"'))))
    }

    /// Whether the row has all the names, or most if they are not such as data has, and one has moved.
    #[inline(never)]
    fn is_reordered(&self, row: &[Field], text: &str) -> bool {
        let (mut found, mut moved) = (HashSet::new(), false);
        for (place, field) in row.iter().enumerate() {
            if let Some(name) = self.name_in(*field, text) {
                moved |= self.names.get(place) != Some(name);
                found.insert(name);
            }
        }
        let words = found.iter().filter(|name| name.len() > 1 && name.contains(char::is_alphabetic)).count();
        moved && (found.len() == self.names.len() || 2 * words > self.names.len())
    }
}

/// A name's first byte in lower case, and its length as a bit, without the marks around it.
#[inline(always)]
fn outline(mut name: &[u8]) -> Option<(usize, u64)> {
    if !matches!(name, [b'0'..0x7F, .., b'0'..0x7F]) {
        name = name.strip_prefix(BOM).unwrap_or(name).trim_ascii();
        name = name.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(name).trim_ascii();
    }
    name.first().map(|first| (usize::from(first | 0x20), 1 << (name.len() % 64)))
}
