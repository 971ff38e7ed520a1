//! Rules in the one form that reports show and digest.

use std::collections::BTreeMap;

use isomac::Algorithm;
use serde_json::{Value as Json, json};

use super::{Compiled, CompiledRules, Transform};
use crate::names::fold;

impl CompiledRules {
    /// All that decides the output, with keys as fingerprints and defaults spelled out, so that two
    /// sites' rules compare equal however they were written.
    pub(crate) fn canonical(&self) -> Json {
        let columns: BTreeMap<_, _> = self.columns.iter().map(|rule| (fold(&rule.name), rule.canonical())).collect();
        json!({ "unlisted": self.unlisted.canonical(), "columns": columns })
    }

    pub(crate) fn digest(&self) -> String {
        Algorithm::Sha256.digest(self.canonical().to_string().as_bytes()).to_string()
    }
}

impl Compiled {
    fn canonical(&self) -> Json {
        let mut rule = match self.transform.as_deref() {
            None => json!({ "action": self.action }),
            Some(Transform::Truncate { order, .. }) => json!({ "action": self.action, "order": order }),
            Some(Transform::Shift { range, steps, order, fingerprint, .. }) => json!({
                "action": self.action, "key": fingerprint, "person": self.person.as_deref().map(fold),
                "steps": steps, "range": range, "order": order,
            }),
            Some(Transform::Hash(pseudonymizer)) => {
                let options = pseudonymizer.options();
                json!({
                    "action": self.action, "key": pseudonymizer.key_fingerprint(), "steps": options.normalize,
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
        rule
    }
}
