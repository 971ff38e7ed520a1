//! Checks rules and loads their keys.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;

use isomac::{DateShifter, Error, ErrorCode, Key, Options, Pseudonymizer, Result, Steps};

use super::{Action, DEFAULT_KEY, KeySource, OneOrMany, Rule, Rules};
use crate::DateOrder;
use crate::dates::Change;
use crate::names::{Wanted, fold, position};

/// Rules that are valid and hold their keys. Cloning is cheap.
#[derive(Clone)]
pub struct CompiledRules {
    pub(crate) columns: Vec<Arc<Compiled>>,
    pub(crate) unlisted: Arc<Compiled>,
    /// Fingerprints by key name.
    pub(crate) keys: BTreeMap<String, String>,
    pub(crate) warnings: Vec<String>,
}

pub(crate) struct Compiled {
    pub name: String,
    pub action: Action,
    pub aliases: Vec<String>,
    pub optional: bool,
    /// The columns that are hashed as one, each with its steps.
    pub from: Vec<(String, Steps)>,
    pub person: Option<String>,
    pub transform: Option<Arc<Transform>>,
    /// The column under the old key: its name, if one was given, and how it is made.
    pub old: Option<(Option<String>, Arc<Transform>)>,
}

pub(crate) enum Transform {
    Hash(Pseudonymizer),
    Shift { shifter: DateShifter, range: u32, steps: Steps, order: Option<DateOrder>, fingerprint: String },
    Truncate { change: Change, order: Option<DateOrder> },
}

impl Rules {
    /// Checks the rules and loads each key that they use, once.
    ///
    /// `load` gets a key's name and, if the rules define it, its source. `threads` limits one batch of
    /// one column; a file job spreads its chunks over threads itself, and passes 1.
    pub fn compile(
        &self,
        threads: Option<NonZeroUsize>,
        load: &mut dyn FnMut(&str, Option<&KeySource>) -> Result<Key>,
    ) -> Result<CompiledRules> {
        if let Some((name, _)) = self.keys.iter().find(|(_, key)| key.source.starts_with("literal:")) {
            return Err(invalid("rules hold key sources, never keys; use env:, file: or a vault")
                .at(format_args!("key {name:?}")));
        }
        let mut compiler = Compiler { rules: self, threads, load, keys: BTreeMap::new() };
        let mut columns = Vec::new();
        for (name, rule) in &self.columns {
            let compiled = match rule.action {
                Action::Error => Err(invalid("the action error is only for unlisted")),
                _ => compiler.rule(name, rule),
            };
            columns
                .push(Arc::new(compiled.map_err(|error| place_unless_about_key(error, &format!("column {name:?}")))?));
        }
        let unlisted = match &self.unlisted {
            Rule { from: None, old_key: None, action: Action::Pseudonymize, .. }
            | Rule { action: Action::Keep | Action::Drop | Action::Error, .. } => compiler.rule("", &self.unlisted),
            _ => Err(invalid("it must be keep, drop, error or a plain pseudonymize")),
        };
        let unlisted = Arc::new(unlisted.map_err(|error| place_unless_about_key(error, "unlisted columns"))?);
        let weak = compiler.keys.iter().filter_map(|(name, key)| match (name.as_str(), key.weakness()?) {
            (DEFAULT_KEY, warning) => Some(warning.to_owned()),
            (name, warning) => Some(format!("key {name:?}: {warning}")),
        });
        let warnings = weak.collect();
        let keys = compiler.keys.iter().map(|(name, key)| (name.clone(), key.fingerprint())).collect();
        Ok(CompiledRules { columns, unlisted, keys, warnings })
    }
}

struct Compiler<'a> {
    rules: &'a Rules,
    threads: Option<NonZeroUsize>,
    load: &'a mut dyn FnMut(&str, Option<&KeySource>) -> Result<Key>,
    keys: BTreeMap<String, Key>,
}

impl Compiler<'_> {
    fn rule(&mut self, name: &str, rule: &Rule) -> Result<Compiled> {
        refuse_stray_settings(rule)?;
        let sources = rule.from.as_deref().unwrap_or_default();
        let mut steps = steps_for(rule, sources.len().max(1))?;
        let from = sources.iter().cloned().zip(steps.drain(..sources.len())).collect();
        let steps = steps.pop().unwrap_or_default();
        let old = match &rule.old_key {
            Some(key) => Some((rule.old_column.clone(), Arc::new(self.hash(rule, Some(key), steps.clone())?))),
            None => None,
        };
        let transform = match rule.action {
            Action::Pseudonymize => Some(self.hash(rule, rule.key.as_deref(), steps)?),
            Action::ShiftDate => {
                let key = self.key(rule.key.as_deref())?;
                let range = rule.range.unwrap_or(DateShifter::DEFAULT_RANGE);
                let (shifter, fingerprint) = (DateShifter::new(key, range)?, key.fingerprint());
                Some(Transform::Shift { shifter, range, steps, order: rule.order, fingerprint })
            }
            Action::Year => Some(Transform::Truncate { change: Change::KeepYear, order: rule.order }),
            Action::Month => Some(Transform::Truncate { change: Change::KeepMonth, order: rule.order }),
            Action::Keep | Action::Drop | Action::Error => None,
        };
        Ok(Compiled {
            name: name.to_owned(),
            action: rule.action,
            aliases: rule.aliases.clone(),
            optional: rule.optional,
            from,
            person: rule.person.clone(),
            transform: transform.map(Arc::new),
            old,
        })
    }

    fn hash(&mut self, rule: &Rule, key: Option<&str>, normalize: Steps) -> Result<Transform> {
        let options = Options {
            algorithm: rule.algorithm.as_deref().map(str::parse).transpose()?.unwrap_or_default(),
            normalize,
            domain: rule.domain.clone(),
            encoding: rule.encoding.as_deref().map(str::parse).transpose()?.unwrap_or_default(),
            length: rule.length,
            prefix: rule.prefix.clone().unwrap_or_default(),
            threads: self.threads,
        };
        Pseudonymizer::new(self.key(key)?, &options).map(Transform::Hash)
    }

    fn key(&mut self, name: Option<&str>) -> Result<&Key> {
        let defined = &self.rules.keys;
        let name = match (name, defined.keys().next()) {
            (Some(name), _) => name,
            (None, Some(only)) if defined.len() == 1 => only,
            (None, Some(_)) if !defined.contains_key(DEFAULT_KEY) => {
                return Err(invalid("there are several keys, so the rule must name one with key = \"…\""));
            }
            (None, _) => DEFAULT_KEY,
        };
        if !self.keys.contains_key(name) {
            self.keys.insert(name.to_owned(), (self.load)(name, defined.get(name))?);
        }
        Ok(&self.keys[name])
    }
}

fn steps_for(rule: &Rule, count: usize) -> Result<Vec<Steps>> {
    match &rule.steps {
        None => Ok(vec![Steps::default(); count]),
        Some(OneOrMany::One(steps)) => Ok(vec![steps.parse()?; count]),
        Some(OneOrMany::Many(each)) if rule.from.is_some() && each.len() == count => {
            each.iter().map(|steps| steps.parse()).collect()
        }
        Some(OneOrMany::Many(_)) => {
            Err(invalid("a list of steps needs one entry for each column in from; join steps with +"))
        }
    }
}

/// A setting that does nothing is a mistake that the user should hear of.
fn refuse_stray_settings(rule: &Rule) -> Result<()> {
    let (hashes, shifts) = (rule.action == Action::Pseudonymize, rule.action == Action::ShiftDate);
    let settings = [
        ("key", rule.key.is_some(), hashes || shifts),
        ("steps", rule.steps.is_some(), hashes || shifts),
        ("domain", rule.domain.is_some(), hashes),
        ("algorithm", rule.algorithm.is_some(), hashes),
        ("encoding", rule.encoding.is_some(), hashes),
        ("length", rule.length.is_some(), hashes),
        ("prefix", rule.prefix.is_some(), hashes),
        ("from", rule.from.is_some(), hashes),
        ("old_key", rule.old_key.is_some(), hashes),
        ("old_column", rule.old_column.is_some(), rule.old_key.is_some()),
        ("aliases", !rule.aliases.is_empty(), rule.from.is_none()),
        ("person", rule.person.is_some(), shifts),
        ("range", rule.range.is_some(), shifts),
        ("order", rule.order.is_some(), shifts || matches!(rule.action, Action::Year | Action::Month)),
    ];
    if let Some((setting, ..)) = settings.iter().find(|(_, is_set, applies)| *is_set && !applies) {
        return Err(invalid(format!("the setting {setting} does not apply to this rule")));
    }
    if shifts && rule.person.is_none() {
        return Err(invalid("shift-date needs person = \"COLUMN\", the column that says whose date it is"));
    }
    if rule.from.as_ref().is_some_and(|from| from.len() < 2) {
        return Err(invalid("from needs at least two columns"));
    }
    Ok(())
}

fn place_unless_about_key(error: Error, place: &str) -> Error {
    match error.code() {
        ErrorCode::KeyUnavailable | ErrorCode::InvalidKey | ErrorCode::EmptyKey => error,
        _ => error.at(place),
    }
}

fn invalid(message: impl Into<String>) -> Error {
    ErrorCode::InvalidRules.error(message)
}

impl CompiledRules {
    /// What is amiss whatever the table, such as a short secret.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn wanted(&self) -> Wanted {
        let mut wanted = Wanted::default();
        for rule in &self.columns {
            if rule.transform.is_none() {
                wanted.whole.extend(rule.inputs().map(|name| fold(name)));
            }
            let all = rule.inputs().chain(&rule.person);
            wanted.names.extend(all.filter(|name| position(name).is_none()).map(|name| fold(name)));
        }
        wanted
    }
}

impl Compiled {
    /// The names of the columns that the rule acts on.
    pub fn inputs(&self) -> impl Iterator<Item = &String> {
        let own = self.from.is_empty().then_some(&self.name).into_iter().chain(&self.aliases);
        own.chain(self.from.iter().map(|(name, _)| name))
    }
}

impl Transform {
    pub fn key_fingerprint(&self) -> Option<&str> {
        match self {
            Self::Hash(pseudonymizer) => Some(pseudonymizer.key_fingerprint()),
            Self::Shift { fingerprint, .. } => Some(fingerprint),
            Self::Truncate { .. } => None,
        }
    }
}
