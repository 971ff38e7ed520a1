//! Reads an output back, with nothing of the crate's own reader. It insists on even lengths.

use crate::build::{IMPLICIT, LONG_VRS, Set, UNDEFINED, Value, tag_of};

/// The file meta and the data set of a little-endian file whose sequences have their lengths.
pub fn read(file: &[u8]) -> Set {
    let meta_length = u32::from_le_bytes(file[140..144].try_into().unwrap());
    let (meta, body) = file[144..].split_at(meta_length as usize);
    let mut all = data_set(meta, true);
    all.0.append(&mut data_set(body, all.text("TransferSyntaxUID") != IMPLICIT).0);
    all
}

fn data_set(mut rest: &[u8], explicit: bool) -> Set {
    let mut set = Set::default();
    while !rest.is_empty() {
        let tag = number(&mut rest, 4).rotate_left(16);
        let vr = if explicit { str::from_utf8(rest.split_off(..2).unwrap()).unwrap() } else { "" };
        if LONG_VRS.contains(&vr) {
            assert_eq!(number(&mut rest, 2), 0);
        }
        let length = number(&mut rest, if explicit && !LONG_VRS.contains(&vr) { 2 } else { 4 });
        assert!(length == UNDEFINED || length.is_multiple_of(2), "{tag:08X} has an odd length");
        let mut bytes = rest.split_off(..rest.len().min(length as usize)).unwrap();
        let value = if length != UNDEFINED && (vr == "SQ" || bytes.starts_with(b"\xFE\xFF\0\xE0")) {
            let mut items = Vec::new();
            while bytes.split_off(..4).is_some() {
                let length = number(&mut bytes, 4) as usize;
                items.push(data_set(bytes.split_off(..length).unwrap(), explicit));
            }
            Value::Items(items)
        } else {
            Value::Bytes(bytes.to_vec())
        };
        set.0.insert(tag, (vr.to_owned(), value));
    }
    set
}

fn number(rest: &mut &[u8], size: usize) -> u32 {
    rest.split_off(..size).unwrap().iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

impl Set {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(&tag_of(name))
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> &[u8] {
        match self.0.get(&tag_of(name)) {
            Some((_, Value::Bytes(bytes))) => bytes,
            other => panic!("{name} is {other:?}"),
        }
    }

    /// Without its padding.
    #[track_caller]
    pub fn text(&self, name: &str) -> &str {
        str::from_utf8(self.bytes(name)).unwrap().trim_end_matches([' ', '\0'])
    }

    #[track_caller]
    pub fn items(&self, name: &str) -> &[Set] {
        match self.0.get(&tag_of(name)) {
            Some((_, Value::Items(items))) => items,
            other => panic!("{name} is {other:?}"),
        }
    }

    /// The Code Values of the method.
    pub fn codes(&self) -> Vec<&str> {
        self.items("DeidentificationMethodCodeSequence").iter().map(|code| code.text("CodeValue")).collect()
    }
}

pub fn holds(bytes: &[u8], part: impl AsRef<[u8]>) -> bool {
    bytes.windows(part.as_ref().len()).any(|window| window == part.as_ref())
}
