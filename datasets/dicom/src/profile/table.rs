//! The rows of the profile, read from the two lists beside this file.

use std::collections::HashMap;
use std::sync::LazyLock;

use dicom_core::Tag;

use super::Retain;
use crate::policy::{Action, DUMMY, EMPTY, REMOVE};
use crate::tag_list;

#[derive(Clone, Copy)]
pub struct Rule {
    /// The action where the IOD leaves the choice open.
    pub first: Action,
    /// The action that every IOD accepts.
    pub last: Action,
    pub kept_by: Retain,
}

static RULES: LazyLock<HashMap<Tag, Rule>> =
    LazyLock::new(|| {
        // The standard comes last, so that it wins if a later edition lists one of the additions.
        let lines = include_str!("additions.txt").lines().chain(include_str!("standard.txt").lines());
        let (mut rules, mut rule) = (HashMap::new(), None);
        for line in lines.filter_map(|line| line.split('#').next()) {
            match line.trim().strip_prefix('[') {
                Some(heading) => rule = Some(parse_heading(heading.trim_end_matches(']'))),
                None => rules.extend(line.split_whitespace().map(|tag| {
                    (tag_list::parse(tag).expect("the lists hold tags"), rule.expect("a heading comes first"))
                })),
            }
        }
        rules
    });

pub fn rule(tag: Tag) -> Option<Rule> {
    RULES.get(&tag).copied()
}

fn parse_heading(heading: &str) -> Rule {
    let (code, options) = heading.split_once(' ').unwrap_or((heading, ""));
    let (first, last) = match code {
        "X" => (REMOVE, REMOVE),
        "Z" => (EMPTY, EMPTY),
        "D" => (DUMMY, DUMMY),
        "U" => (Action::KeyUid, Action::KeyUid),
        "X/Z" => (REMOVE, EMPTY),
        "Z/D" => (EMPTY, DUMMY),
        "X/D" | "X/Z/D" => (REMOVE, DUMMY),
        // References between images are worth keeping, and the UIDs inside get keyed.
        "K" | "X/Z/U*" => (Action::Keep, Action::Keep),
        _ => unreachable!("the lists hold no other action"),
    };
    let options = options.replace("dates", "full-dates");
    Rule { first, last, kept_by: Retain::parse(&[options]).expect("the lists name real options") }
}
