//! Narrows rules to one table, by the patterns that its name fits.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;

use glob::MatchOptions;
use isomac::Result;

use super::compiled::{Compiled, CompiledRules, Scope};
use super::settings::invalid;
use super::written::Action;
use crate::InputOptions;
use crate::format::split_name;
use crate::names::{Wanted, fold, position};

/// The rules that hold for one table.
#[derive(Clone)]
pub struct BoundRules {
    /// Those of the closest pattern first, and those of `[columns]` last.
    pub columns: Vec<Arc<Compiled>>,
    pub unlisted: Arc<Compiled>,
    pub input: InputOptions,
    /// The patterns that the table's name fits.
    pub patterns: Vec<String>,
    /// Rules under patterns that fit no table of the job, and so may be misspelled.
    pub idle: Vec<Arc<Compiled>>,
    /// Whether the job has other tables, for which some of the rules may be meant.
    pub one_of_many: bool,
}

impl CompiledRules {
    /// The rules of a table that is known by `names`, such as its file's and its sheet's. `all_names` are those of
    /// all the job's tables.
    pub(crate) fn bind(&self, names: &[&str], all_names: &[String], one_of_many: bool) -> Result<BoundRules> {
        let mut fitting: Vec<_> =
            self.scopes.iter().filter(|scope| names.iter().any(|name| scope.fits(name))).collect();
        fitting.sort_by_key(|scope| Reverse(scope.closeness()));
        let ranked = fitting.iter().flat_map(|scope| scope.columns.iter().map(|rule| (Some(scope.closeness()), rule)));
        let mut columns: Vec<(_, &Arc<Compiled>, String)> = Vec::new();
        for (closeness, rule) in ranked.chain(self.columns.iter().map(|rule| (None, rule))) {
            let name = fold(&rule.name);
            match columns.iter().find(|(_, other, other_name)| other.pattern != rule.pattern && *other_name == name) {
                Some((theirs, other, _)) if *theirs == closeness => {
                    let [one, other] = [other, rule].map(|rule| rule.pattern.as_deref().unwrap_or_default());
                    let both = format!("the patterns {one:?} and {other:?} fit equally well");
                    return Err(invalid(format!("{both}, and both have a rule for {:?}", rule.name)));
                }
                Some(_) => {}
                None => columns.push((closeness, rule, name)),
            }
        }
        let unlisted = fitting.iter().find_map(|scope| scope.unlisted.as_ref()).unwrap_or(&self.unlisted).clone();
        let may_let_through = unlisted.action == Action::Keep;
        let idle = self.scopes.iter().filter(|scope| may_let_through && !scope.fits_any(all_names));
        let input = fitting.iter().fold(InputOptions::default(), |closer, scope| closer.or(scope.input.clone()));
        Ok(BoundRules {
            columns: columns.into_iter().map(|(_, rule, _)| rule.clone()).collect(),
            unlisted,
            input: input.or(self.input.clone()),
            patterns: fitting.iter().map(|scope| scope.pattern.to_string()).collect(),
            idle: idle.flat_map(|scope| scope.columns.clone()).collect(),
            one_of_many,
        })
    }

    /// Whether a table could keep a column by default because a pattern fits none of `names`.
    pub(crate) fn needs_more_names(&self, names: &[String]) -> bool {
        let mut unlisted = self.scopes.iter().flat_map(|scope| &scope.unlisted).chain([&self.unlisted]);
        unlisted.any(|rule| rule.action == Action::Keep) && self.scopes.iter().any(|scope| !scope.fits_any(names))
    }
}

impl Scope {
    /// A name fits in any letter case, with its extension or without.
    fn fits(&self, name: &str) -> bool {
        let any_case = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
        let fits = |name: &str| fold(name) == fold(self.pattern.as_str()) || self.pattern.matches_with(name, any_case);
        !name.is_empty() && (fits(name) || fits(&split_name(Path::new(name)).0))
    }

    fn fits_any(&self, names: &[String]) -> bool {
        names.iter().any(|name| self.fits(name))
    }

    /// A whole name is closer than any pattern, and a longer pattern is closer than a shorter.
    fn closeness(&self) -> (bool, usize) {
        let pattern = self.pattern.as_str();
        (!pattern.contains(['*', '?', '[']), pattern.chars().filter(|&c| c != '*').count())
    }
}

impl BoundRules {
    pub fn wanted(&self) -> Wanted {
        Wanted { every_path: self.unlisted.transform.is_some(), ..Wanted::by(&self.columns) }
    }
}

impl Wanted {
    /// The names that `rules` mention.
    pub(crate) fn by<'a>(rules: impl IntoIterator<Item = &'a Arc<Compiled>>) -> Self {
        let mut wanted = Self::default();
        for rule in rules {
            if rule.transform.is_none() {
                wanted.whole.extend(rule.inputs().map(|name| fold(name)));
            }
            let all = rule.inputs().chain(&rule.person);
            wanted.names.extend(all.filter(|name| position(name).is_none()).map(|name| fold(name)));
        }
        wanted
    }
}
