//! Column names as people type them.

use std::collections::HashSet;

/// Stands for a name in messages and reports.
pub const WITHHELD: &str = "(a name that looks like data)";

/// The form in which names are compared: no letter case, surrounding space or invisible marks.
pub fn fold(name: &str) -> String {
    let name = name.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'));
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    isomac::Steps::from_iter([isomac::Step::Nfkc, isomac::Step::Lower]).apply(name)
}

/// The position, from 1, that `3` or `#3` stands for.
pub fn position(name: &str) -> Option<usize> {
    let digits = name.strip_prefix('#').unwrap_or(name);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

/// The header that `name` was probably meant to be. A far one is not offered, since what we took
/// for a header may be someone's data.
pub fn nearest<'a>(name: &str, headers: &'a [String]) -> Option<&'a str> {
    let name = fold(name);
    let score = |header: &str| {
        let header = fold(header);
        let has_word = header.split(|c: char| !c.is_alphanumeric()).any(|word| word == name);
        strsim::normalized_damerau_levenshtein(&name, &header).max(if has_word { 0.6 } else { 0.0 })
    };
    let scored = headers.iter().filter(|header| header.len() <= 64).map(|header| (score(header), header));
    let (_, header) = scored.filter(|(score, _)| *score >= 0.5).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(shown(header))
}

/// A column's name for a message or a report. In JSON, and where a header is missing, it may be data.
pub fn shown(name: &str) -> &str {
    if crate::shapes::is_identifier(name) { WITHHELD } else { name.trim() }
}

/// The folded names that rules mention, by which a reader finds the header.
#[derive(Default)]
pub struct Wanted {
    pub names: HashSet<String>,
    /// Those that are kept or dropped with all that is nested in them.
    pub whole: HashSet<String>,
    /// Take a first row that looks like a title for one, where a person will check the result.
    pub may_guess: bool,
    /// Take every struct and list apart, and not only those that `names` lead into.
    pub every_path: bool,
}

impl Wanted {
    /// Whether a name lies inside the folded `path`.
    pub fn leads_into(&self, path: &str) -> bool {
        self.names.iter().any(|name| is_below(name, path))
    }

    pub fn places_in(&self, cells: &[String]) -> impl Iterator<Item = usize> {
        (0..cells.len()).filter(|&place| cells[place].len() <= 1024 && self.names.contains(&fold(&cells[place])))
    }
}

/// Whether the dotted `path` lies inside `ancestor`.
pub fn is_below(path: &str, ancestor: &str) -> bool {
    path.strip_prefix(ancestor).is_some_and(|rest| rest.starts_with('.'))
}
