//! Rules as a request gives them, and the loading of their keys.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{ErrorCode, Key, Result};
use isomac_keystore::DEFAULT_SOURCE;
use isomac_tables::{CompiledRules, DEFAULT_KEY, InputOptions, KeySource, OneOrMany, Rule, Rules};
use serde::Deserialize;

use crate::{Context, KeyRef, PseudonymOptions};

/// Rules and their keys. Give one of `rules`, `rules_toml`, `rules_file`, or `columns` and `all`.
#[derive(Clone, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct RulesRequest {
    /// Rules in the shape of a rules file.
    pub rules: Option<Rules>,
    /// The text of a rules file.
    pub rules_toml: Option<String>,
    /// The path of a rules file.
    pub rules_file: Option<PathBuf>,
    /// Columns to pseudonymize, as `NAME[:STEPS]`. The others are kept.
    pub columns: Vec<String>,
    /// Pseudonymize every column.
    pub all: bool,
    /// Settings for `columns` and `all`.
    pub options: Option<PseudonymOptions>,
    /// The key of rules that define none; `env:ISOMAC_KEY` if unset.
    pub key: Option<KeyRef>,
    /// Keys by name, in place of the sources that the rules give.
    pub keys: BTreeMap<String, KeyRef>,
    /// Values that come out empty in every column that is changed, beside those that the rules name.
    pub missing: Vec<String>,
}

/// Rules that are ready to run.
pub struct LoadedRules {
    /// The rules with their keys.
    pub rules: CompiledRules,
    /// The rules' `[input]` section.
    pub input: InputOptions,
    /// The files that the rules and keys came from.
    pub files: Vec<PathBuf>,
    /// What the key sources had to say.
    pub notes: Vec<String>,
}

impl RulesRequest {
    /// The rules, checked for their form but with no key loaded.
    pub fn parse(&self) -> Result<Rules> {
        let options = self.options.clone().unwrap_or_default();
        let by_columns = !self.columns.is_empty() || self.all || options != PseudonymOptions::default();
        let mut rules = match (&self.rules, &self.rules_toml, &self.rules_file, by_columns) {
            (Some(rules), None, None, false) => Ok(rules.clone()),
            (None, Some(toml), None, false) => Rules::from_toml(toml),
            (None, None, Some(path), false) => Rules::read(path),
            (None, None, None, _) => {
                let PseudonymOptions { algorithm, normalize, domain, encoding, length, prefix } = options;
                let steps = normalize.map(OneOrMany::One);
                let template = Rule { algorithm, steps, domain, encoding, length, prefix, ..Rule::default() };
                Rules::from_columns(&self.columns, self.all, &template)
            }
            _ => {
                Err(ErrorCode::InvalidArgument.error("give either rules, or columns and their settings, but not both"))
            }
        }?;
        rules.missing.extend_from_slice(&self.missing);
        Ok(rules)
    }

    /// Parses the rules and loads their keys. `threads` limits one batch of one column.
    pub fn load(&self, threads: Option<NonZeroUsize>, context: &Context<'_>) -> Result<LoadedRules> {
        let rules = self.parse()?;
        // Ignoring either key would give pseudonyms that its owner does not expect.
        if self.key.is_some() && !rules.keys.is_empty() {
            return Err(
                ErrorCode::InvalidArgument.error("the rules define their own keys, so no other key can be given")
            );
        }
        let (mut files, mut notes) = (Vec::from_iter(self.rules_file.clone()), Vec::new());
        let mut used = Vec::new();
        let mut load = |name: &str, defined: Option<&KeySource>| -> Result<Key> {
            used.push(name.to_owned());
            let given = self.keys.get(name).or(self.key.as_ref().filter(|_| name == DEFAULT_KEY));
            let key = match (given, defined) {
                (Some(given), _) => given,
                (None, Some(defined)) => &KeyRef::source(&defined.source, defined.format),
                (None, None) if name == DEFAULT_KEY => &KeyRef::source(DEFAULT_SOURCE, None),
                // The name is not repeated, since a secret is easily put in its place.
                (None, None) => {
                    return Err(ErrorCode::InvalidRules.error("the key that it names is not among the [keys]"));
                }
            };
            files.extend(key.file());
            let loaded = key.load(context)?;
            notes.extend(loaded.notes);
            Ok(loaded.key)
        };
        let compiled = rules.compile(threads, &mut load)?;
        if let Some(name) = self.keys.keys().find(|name| !used.contains(name) && !rules.keys.contains_key(*name)) {
            return Err(ErrorCode::InvalidArgument.error(format!("the key {name:?} was given, but no rule names it")));
        }
        Ok(LoadedRules { rules: compiled, input: rules.input, files, notes })
    }
}
