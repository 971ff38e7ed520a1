//! Finds the columns that rules name: by name, alias, position or JSON path.

use std::sync::Arc;

use isomac::{Error, ErrorCode, Result, Steps, advice};

use crate::Action;
use crate::cells::{Layout, Naming};
use crate::input::options::{DELIMITER, SKIP_ROWS};
use crate::names::{fold, is_below, nearest, position};
use crate::rules::{BoundRules, Compiled};

pub struct Header<'a> {
    pub rules: &'a BoundRules,
    pub layout: &'a Layout,
    pub folded: Vec<String>,
}

impl<'a> Header<'a> {
    /// The column with this name, with an alias of the rule of this name, or at this position.
    fn find(&self, name: &str) -> Result<Option<usize>> {
        let mut spellings = vec![fold(name)];
        let rule = self.rules.columns.iter().find(|rule| fold(&rule.name) == spellings[0]);
        spellings.extend(rule.iter().flat_map(|rule| &rule.aliases).map(|alias| fold(alias)));
        let mut found = (0..self.folded.len()).filter(|&column| spellings.contains(&self.folded[column]));
        match (found.next(), found.next()) {
            (Some(_), Some(_)) if self.layout.naming == Naming::Paths => Err(ErrorCode::DuplicateColumn
                .error(format!("the field {name:?} stands under two of its names; give each a rule of its own"))),
            (Some(first), Some(second)) => Err(ErrorCode::DuplicateColumn.error(format!(
                "the column {name:?} stands twice, at positions {} and {}; choose by position instead",
                first + 1,
                second + 1
            ))),
            (None, _) if self.layout.naming != Naming::Paths => Ok(position(name)
                .and_then(|position| position.checked_sub(1))
                .filter(|column| (self.layout.margin..self.folded.len()).contains(column))),
            (named, _) => Ok(named),
        }
    }

    pub fn require(&self, name: &str) -> Result<usize> {
        self.find(name)?.ok_or_else(|| self.missing(name))
    }

    /// Notes `rule` as its column's own, and says whether it applies to anything.
    pub fn claim(
        &self,
        rule: &'a Arc<Compiled>,
        required: bool,
        own: &mut [Option<&'a Arc<Compiled>>],
    ) -> Result<bool> {
        let Some(column) = self.find(&rule.name)? else {
            let covers = (0..own.len()).any(|column| self.covers(rule, column).is_some());
            return if required && !covers { Err(self.missing(&rule.name)) } else { Ok(covers) };
        };
        // The rules come with the closest pattern's first.
        let first = *own[column].get_or_insert(rule);
        if !Arc::ptr_eq(first, rule) && first.pattern == rule.pattern {
            return Err(
                ErrorCode::InvalidRules.error(format!("{:?} and {:?} are the same column", first.name, rule.name))
            );
        }
        Ok(true)
    }

    pub fn parts(&self, rule: &Compiled, required: bool) -> Result<Option<Vec<(usize, Steps)>>> {
        if !required && rule.from.iter().all(|(name, _)| matches!(self.find(name), Ok(None))) {
            return Ok(None);
        }
        rule.from.iter().map(|(name, steps)| Ok((self.require(name)?, steps.clone()))).collect::<Result<_>>().map(Some)
    }

    /// If `rule` keeps or drops a JSON object that holds `column`, the length of that object's path.
    fn covers(&self, rule: &Compiled, column: usize) -> Option<usize> {
        let paths = std::iter::once(&rule.name).chain(&rule.aliases).map(|name| fold(name));
        let applies = self.layout.naming == Naming::Paths && rule.transform.is_none();
        applies.then(|| paths.filter(|path| is_below(&self.folded[column], path)).map(|path| path.len()).max())?
    }

    pub fn inherited(&self, column: usize) -> Option<&'a Arc<Compiled>> {
        let covering = self.rules.columns.iter().filter_map(|rule| Some((self.covers(rule, column)?, rule)));
        covering.max_by_key(|(depth, _)| *depth).map(|(_, rule)| rule)
    }

    /// Whether this table has a JSON object that is kept, but for what `rule` does inside it. If the
    /// rule's field were renamed or misspelled, it would be kept too.
    pub fn has_kept_object_above(&self, rule: &Compiled) -> bool {
        let kept = self.rules.columns.iter().filter(|other| other.action == Action::Keep);
        let mut objects = kept.flat_map(|other| other.inputs()).map(|name| fold(name));
        rule.action != Action::Keep
            && self.layout.naming == Naming::Paths
            && objects.any(|object| {
                rule.inputs().any(|name| is_below(&fold(name), &object))
                    && self.folded.iter().any(|column| is_below(column, &object))
            })
    }

    fn missing(&self, name: &str) -> Error {
        let (count, has_paths) = (self.folded.len(), self.layout.naming == Naming::Paths);
        let hint = match nearest(name, &self.layout.names) {
            _ if position(name).is_some() && has_paths => "nested fields have names and no positions".to_owned(),
            _ if !has_paths && self.folded.iter().any(|column| is_below(&fold(name), column)) => {
                "a path reaches only into JSON objects, structs and lists".to_owned()
            }
            _ if position(name).is_some() => format!("positions run from {} to {count}", self.layout.margin + 1),
            _ if self.layout.naming == Naming::Positions => "with no header, choose columns by position".to_owned(),
            Some(near) => format!("did you mean {near:?}?"),
            None if count == 1 && self.layout.dialect.is_some() => {
                let hint = advice!("; only one column was found, so check ", DELIMITER, " and ", SKIP_ROWS);
                return ErrorCode::MissingColumn.advise(advice!(format!("there is no column {name:?}"), hint));
            }
            None => format!("none of the {count} names is like it"),
        };
        ErrorCode::MissingColumn.error(format!("there is no column {name:?}; {hint}"))
    }
}
