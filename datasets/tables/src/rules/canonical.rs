//! Rules in the one form that reports show and digest.
//!
//! A setting that is younger than the digest appears only where it is used, so an older file keeps its digest.

use std::collections::BTreeMap;
use std::sync::Arc;

use isomac::Algorithm;
use serde_json::{Value as Json, json};

use super::compiled::{Compiled, CompiledRules, Shift, Transform};
use crate::dates::{DateReader, Precision};
use crate::names::fold;

impl CompiledRules {
    /// All that decides the output, with keys as fingerprints and defaults spelled out, so that two
    /// sites' rules compare equal however they were written.
    pub(crate) fn canonical(&self) -> Json {
        let mut rules = json!({ "unlisted": self.unlisted.canonical(), "columns": by_name(&self.columns) });
        for scope in &self.scopes {
            let unlisted = scope.unlisted.as_ref().map(|rule| rule.canonical());
            rules["tables"][fold(scope.pattern.as_str())] =
                json!({ "unlisted": unlisted, "columns": by_name(&scope.columns) });
        }
        if let Some(tables) = rules.get_mut("tables").and_then(Json::as_object_mut) {
            tables.sort_keys();
        }
        rules
    }

    pub(crate) fn digest(&self) -> String {
        Algorithm::Sha256.digest(self.canonical().to_string().as_bytes()).to_string()
    }
}

fn by_name(rules: &[Arc<Compiled>]) -> BTreeMap<String, Json> {
    rules.iter().map(|rule| (fold(&rule.name), rule.canonical())).collect()
}

impl Compiled {
    fn canonical(&self) -> Json {
        let action = self.action;
        let mut rule = match self.transform.as_deref() {
            None | Some(Transform::Zip3) => json!({ "action": action }),
            Some(Transform::Age(max)) => json!({ "action": action, "max": max }),
            Some(Transform::Truncate(dates, precision)) => {
                let mut rule = with_dates(json!({ "action": action }), dates);
                if let Precision::Year(Some(earliest)) = precision {
                    rule["earliest"] = json!(earliest);
                }
                rule
            }
            Some(Transform::Shift(Shift { range, steps, dates, fingerprint, .. })) => {
                let person = self.person.as_deref().map(fold);
                let rule =
                    json!({ "action": action, "key": fingerprint, "person": person, "steps": steps, "range": range });
                with_dates(rule, dates)
            }
            Some(Transform::Hash(pseudonymizer)) => {
                let options = pseudonymizer.options();
                json!({
                    "action": action, "key": pseudonymizer.key_fingerprint(), "steps": options.normalize,
                    "domain": options.domain, "algorithm": options.algorithm, "encoding": options.encoding,
                    "length": pseudonymizer.width() - options.prefix.len(), "prefix": options.prefix,
                })
            }
        };
        if !self.from.is_empty() {
            rule["from"] =
                self.from.iter().map(|(name, steps)| json!({ "column": fold(name), "steps": steps })).collect();
        }
        if let Some((_, old)) = &self.old {
            rule["old_key"] = old.key_fingerprint().into();
        }
        if self.complete {
            rule["complete"] = true.into();
        }
        if !self.missing.values().is_empty() {
            rule["missing"] = self.missing.values().into();
        }
        if self.empties_invalid {
            rule["on_invalid"] = "empty".into();
        }
        rule
    }
}

fn with_dates(mut rule: Json, dates: &DateReader) -> Json {
    rule["order"] = json!(dates.order);
    if let Some(year) = dates.first_year {
        rule["two_digit_years_from"] = year.into();
    }
    if !dates.placeholders.is_empty() {
        rule["placeholders"] = dates.placeholders.iter().map(ToString::to_string).collect();
    }
    rule
}
