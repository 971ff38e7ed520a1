//! The result of explaining a join.

use isomac::KeyFormat;
use isomac::explain::Difference;
use isomac::explain::join::{Answer, Finding};
use serde::Serialize;

use super::rule::rules_file;
use super::{Ours, Side, words};

/// Why a partner's pseudonyms don't join. It holds no key, no value and no pseudonym.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TableExplanation {
    /// Whether some of their pseudonyms were reproduced from your values.
    pub matched: bool,
    /// The outcome in a few sentences.
    pub summary: String,
    /// What they do differently.
    pub differences: Vec<Difference>,
    /// The text of a rules file that reproduces their pseudonyms, if any rule can.
    pub rule: Option<String>,
    /// The format in which that rule reads your secret.
    pub key_format: Option<KeyFormat>,
    /// How many of your rows have a value.
    pub rows: u64,
    /// How many of them join under your own key, steps and domain, and otherwise the default settings.
    pub joined_before: u64,
    /// How many of them join with the differences.
    pub joined: u64,
    /// That number as a share of your rows, from 0 to 1.
    pub share: f64,
    /// How many of their rows have a value.
    pub their_rows: u64,
    /// How many of them join with the differences.
    pub their_joined: u64,
    /// The further differences that account for some of your other rows.
    pub rest: Vec<OtherRows>,
    /// How many of your rows nothing accounts for.
    pub unexplained: u64,
    /// If nothing was reproduced, what was tried.
    pub ruled_out: Vec<String>,
    /// Things worth a look, none of them proved.
    pub hints: Vec<String>,
    /// How many digests were computed.
    pub tried: u64,
    /// What to know before you rely on the join.
    pub warnings: Vec<String>,
}

/// Rows that join only with a further difference.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct OtherRows {
    /// The outcome in a sentence.
    pub summary: String,
    /// What sets these rows apart from those that joined first.
    pub differences: Vec<Difference>,
    /// The text of a rules file that reproduces these rows' pseudonyms, if any rule can.
    pub rule: Option<String>,
    /// How many of your rows these are.
    pub joined: u64,
    /// That number as a share of your rows, from 0 to 1.
    pub share: f64,
}

impl TableExplanation {
    pub(super) fn new(answer: &Answer, mine: &Side, theirs: &Side, ours: &Ours<'_>) -> Self {
        let (rows, their_rows) = (mine.column.rows(), theirs.column.rows());
        let rule = |finding: &Finding| Some(rules_file(finding.settings.as_ref()?, ours, mine.unreadable > 0));
        let other_rows = |finding: &Finding| OtherRows {
            summary: words::other_rows(finding, rows),
            differences: finding.differences.clone(),
            rule: rule(finding),
            joined: finding.rows,
            share: finding.rows as f64 / rows as f64,
        };
        let first = answer.findings.first();
        let joined = first.map_or(0, |finding| finding.rows);
        Self {
            matched: first.is_some(),
            summary: words::summary(answer, rows, their_rows),
            differences: first.map(|finding| finding.differences.clone()).unwrap_or_default(),
            rule: first.and_then(rule),
            key_format: first.and_then(|finding| Some(finding.settings.as_ref()?.key_format)),
            rows,
            joined_before: answer.joined_before,
            joined,
            share: joined as f64 / rows as f64,
            their_rows,
            their_joined: first.map_or(0, |finding| finding.their_rows),
            rest: answer.findings.iter().skip(1).map(other_rows).collect(),
            unexplained: rows - answer.findings.iter().map(|finding| finding.rows).sum::<u64>(),
            ruled_out: words::ruled_out(answer),
            hints: words::hints(answer, rows, their_rows, ours.domain.is_some()),
            tried: answer.tried,
            warnings: words::warnings(answer, mine, theirs),
        }
    }
}
