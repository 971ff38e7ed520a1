//! The rows of the profile, read from the lists beside this file.

use std::sync::LazyLock;

use dicom_core::Tag;
use foldhash::HashMap;

use super::Retain;
use crate::policy::{DUMMY, EMPTY, Erasure, REMOVE, Treatment};
use crate::{lists, tag_list};

#[derive(Clone, Copy)]
pub struct ProfileRow {
    /// The treatment where the IOD leaves the choice open.
    pub first: Treatment,
    /// The treatment that every IOD accepts.
    pub last: Treatment,
    pub kept_by: Retain,
    pub descriptor: Option<Descriptor>,
}

/// Text that describes, and holds an identifier only if someone typed one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Descriptor {
    Name,
    Prose,
}

static ROWS: LazyLock<HashMap<Tag, ProfileRow>> = LazyLock::new(|| {
    let tags =
        |line: &'static str| line.split_whitespace().map(|tag| tag_list::parse(tag).expect("the lists hold tags"));
    let mut rows = HashMap::default();
    // The standard comes last, so that it wins if a later edition lists one of the additions.
    for (heading, line) in lists::rows(include_str!("additions.txt")).chain(lists::rows(include_str!("standard.txt"))) {
        let row = parse_heading(heading);
        rows.extend(tags(line).map(|tag| (tag, row)));
    }
    for (heading, line) in lists::rows(include_str!("descriptors.txt")) {
        for tag in tags(line) {
            let row: &mut ProfileRow = rows.get_mut(&tag).expect("each descriptor has a row");
            row.descriptor = Some(if heading == "names" { Descriptor::Name } else { Descriptor::Prose });
        }
    }
    rows
});

pub fn row(tag: Tag) -> Option<ProfileRow> {
    ROWS.get(&tag).copied()
}

fn parse_heading(heading: &str) -> ProfileRow {
    let (code, options) = heading.split_once(' ').unwrap_or((heading, ""));
    let required = Treatment::Erase(Erasure::RequiredDummy);
    let (first, last) = match code {
        "X" => (REMOVE, REMOVE),
        "Z" => (EMPTY, EMPTY),
        "D" => (required, required),
        "dummy" => (DUMMY, DUMMY),
        "U" => (Treatment::KeyUid, Treatment::KeyUid),
        "X/Z" => (REMOVE, EMPTY),
        "Z/D" => (EMPTY, DUMMY),
        "X/D" | "X/Z/D" => (REMOVE, DUMMY),
        // References between images are worth keeping, and the UIDs inside get keyed.
        "K" | "X/Z/U*" => (Treatment::Keep, Treatment::Keep),
        _ => unreachable!("the lists hold no other action"),
    };
    let options = options.replace("dates", "full-dates");
    ProfileRow {
        first,
        last,
        kept_by: Retain::parse(&[options]).expect("the lists name real options"),
        descriptor: None,
    }
}
