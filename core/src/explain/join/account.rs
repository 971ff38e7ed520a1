//! Follows a lead to the recipes behind it, and keeps count of the rows that each joins.

use std::collections::HashSet;

use super::answer::{Answer, Finding};
use super::chance::BEYOND_DOUBT;
use super::choose;
use super::edit::{Edit, date_in};
use super::method::Method;
use super::question::Question;
use super::recipe::Recipe;
use super::search::{Hit, Lead, Open, Search, distinct_targets, sample_size};
use super::treatment::{Buffers, Reach, Treatment};
use super::variations::{Stage, Variation};
use super::witness::{self, Witness};
use super::writing::Writing;
use crate::explain::change::Rarity;
use crate::explain::difference::Difference;
use crate::{DateOrder, Result};

const MAX_FINDINGS: usize = 6;

pub(super) struct Ledger<'a> {
    question: &'a Question<'a>,
    search: &'a Search<'a>,
    variations: &'a [Variation],
    treatments: &'a [Treatment<'a>],
    open: Open,
    findings: Vec<Finding>,
}

impl<'a> Ledger<'a> {
    pub fn new(
        question: &'a Question<'a>,
        search: &'a Search<'a>,
        variations: &'a [Variation],
        treatments: &'a [Treatment<'a>],
    ) -> Self {
        Self { question, search, variations, treatments, open: search.everything(), findings: Vec::new() }
    }

    pub fn open(&self) -> &Open {
        &self.open
    }

    pub fn count(&self) -> usize {
        self.findings.len()
    }

    pub fn is_full(&self) -> bool {
        self.count() == MAX_FINDINGS
    }

    /// Enters what the lead's method accounts for.
    pub fn follow(&mut self, lead: Lead<'a>) -> Result<()> {
        let mut witnesses = witness::gather(self.search, lead, self.treatments, &self.open)?;
        while let Some(writing) = choose::writing(&witnesses).filter(|_| !self.is_full()) {
            let fitting: Vec<_> = witnesses.iter().filter(|witness| witness.writings.contains(&writing)).collect();
            let recipe = self.choose(lead.method, writing, &fitting);
            let before = witnesses.len();
            self.enter(&recipe)?;
            let mut buffers = Buffers::default();
            witnesses.retain(|witness| {
                let message = recipe.treatment.apply(witness.value, Reach::All, &mut buffers);
                let is_given = witness.writings.contains(&writing) && message == Some(&witness.message[..]);
                self.open.has(witness.target) && !is_given
            });
            if witnesses.len() == before {
                break;
            }
        }
        Ok(())
    }

    /// The answer, after a search that completed `round`.
    pub fn close(self, methods: &[Method], round: usize) -> Result<Answer> {
        let (mine, targets) = (self.search.mine, self.search.targets);
        let least_handicap = methods.first().map_or(0, Method::handicap);
        let depth = |together| sample_size(round, least_handicap + together * Rarity::Unusual as usize);
        let holds_originals = self.findings.is_empty() && {
            let originals: HashSet<_> = mine.values.iter().take(1024).collect();
            targets.distinct.values.iter().any(|value| originals.contains(value))
        };
        Ok(Answer {
            joined_before: self.joined_before(methods)?,
            depths: [1, 2, 3].map(|together| depth(together).min(mine.values.len())),
            distinct: mine.values.len(),
            has_digests: !methods.is_empty(),
            tidied: targets.tidied,
            holds_originals,
            tried: self.search.tried(),
            findings: self.findings,
        })
    }

    fn joined_before(&self, methods: &[Method]) -> Result<u64> {
        let (Some(first), Some(ours)) = (self.findings.first(), methods.iter().find(|m| m.differences.is_empty()))
        else {
            return Ok(0);
        };
        if first.differences.is_empty() {
            return Ok(first.rows);
        }
        let given = Treatment { picks: self.variations.iter().filter(|pick| pick.stage == Stage::Given).collect() };
        let (hits, _) = self.search.sweep(ours, &given, Reach::All, Some(Writing::OURS), &self.search.everything())?;
        Ok(self.rows_of(&hits))
    }

    /// The recipe that gives the most, unless one that a rule can say gives at least half as much.
    fn choose(&self, method: &'a Method, writing: Writing<'a>, witnesses: &[&Witness<'a>]) -> Recipe<'a> {
        let is_first = self.findings.is_empty();
        let mut allowed: Vec<_> =
            self.variations.iter().filter(|it| is_first || it.stage != Stage::Shortening).collect();
        let (treatment, weight) = choose::treatment(witnesses, &allowed);
        let best = Recipe { method, treatment, writing };
        if best.treatment.steps().is_some() {
            return best;
        }
        allowed.retain(|variation| matches!(variation.edit, Edit::Ours(_)));
        let (treatment, weight_by_rule) = choose::treatment(witnesses, &allowed);
        let by_rule = Recipe { treatment, ..best };
        if 2 * weight_by_rule >= weight && by_rule.options(self.question).is_some() { by_rule } else { best }
    }

    /// Runs the recipe on every open value, so that each count is of pseudonyms that were reproduced.
    fn enter(&mut self, recipe: &Recipe<'a>) -> Result<()> {
        let Search { mine, targets, .. } = self.search;
        let (hits, evidence) =
            self.search.sweep(recipe.method, &recipe.treatment, Reach::All, Some(recipe.writing), &self.open)?;
        let mut differences = recipe.differences(self.question);
        if let Some(first) = self.findings.first() {
            if recipe.treatment.has(Stage::Date) && hits.iter().all(|hit| could_be_swapped(mine.values.get(hit.value)))
            {
                return Ok(());
            }
            differences = apart_from(&first.differences, differences);
        }
        if !evidence.is_rarer_than(BEYOND_DOUBT, targets.density) {
            return Ok(());
        }
        self.findings.push(Finding {
            differences,
            rows: self.rows_of(&hits),
            their_rows: distinct_targets(&hits).into_iter().map(|target| targets.distinct.rows[target]).sum(),
            merged: (hits.len() - evidence.hits) as u64,
            by_chance: ((evidence.tries - hits.len()) as f64 * targets.density).round() as u64,
            settings: recipe.settings(self.question, mine),
        });
        self.open.close(&hits);
        Ok(())
    }

    fn rows_of(&self, hits: &[Hit]) -> u64 {
        hits.iter().map(|hit| self.search.mine.rows[hit.value]).sum()
    }
}

/// With its day and month swapped, such a date is often just another person's.
fn could_be_swapped(value: &[u8]) -> bool {
    let date = |order| date_in(str::from_utf8(value).ok()?, order);
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().filter_map(date).all(|date| date.day() <= 12)
}

/// What a later finding has that the first lacks, or else what it lacks that the first has.
fn apart_from(first: &[Difference], later: Vec<Difference>) -> Vec<Difference> {
    if later.iter().any(|difference| !first.contains(difference)) {
        return later.into_iter().filter(|difference| !first.contains(difference)).collect();
    }
    let lacking = first.iter().filter(|difference| !later.contains(difference));
    lacking
        .map(|it| Difference::new(it.kind, "not-so", format!("This does not hold here: {}", it.description)))
        .collect()
}
