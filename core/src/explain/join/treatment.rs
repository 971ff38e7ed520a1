//! A way from a value to the bytes that are hashed.

use std::collections::HashMap;
use std::mem;

use super::column::{Distinct, Texts};
use super::edit::Edit;
use super::variations::{Stage, Variation};
use crate::Steps;
use crate::normalize::{Normalizer, is_blank};

/// No costlier treatment would get a sample worth the name.
const MAX_COST: usize = 15;

/// Variations in the order of their stages.
#[derive(Clone, Default)]
pub(super) struct Treatment<'a> {
    pub picks: Vec<&'a Variation>,
}

/// Which values a treatment is applied to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    All,
    /// Those that every one of its edits changes. A cheaper treatment gives the same bytes for the others.
    Changed,
}

#[derive(Default)]
pub(super) struct Buffers {
    current: Vec<u8>,
    next: Vec<u8>,
    scratch: Normalizer,
}

impl<'a> Treatment<'a> {
    /// The treatments that differ on the column's probe, each in its cheapest form, cheapest first.
    pub fn distinct(variations: &'a [Variation], mine: &Distinct) -> Vec<Self> {
        let mut probe = Texts::default();
        mine.probe().for_each(|value| probe.push(value));
        let mut known = HashMap::from([(probe, Self::default())]);
        let mut buffers = Buffers::default();
        for stage in variations.chunk_by(|a, b| a.stage == b.stage) {
            let mut found = Vec::new();
            for (texts, treatment) in &known {
                for variation in stage.iter().filter(|variation| treatment.cost() + variation.cost <= MAX_COST) {
                    let (alone, mut edited) = (Self { picks: vec![variation] }, Texts::default());
                    texts
                        .iter()
                        .for_each(|text| edited.push(alone.apply(text, Reach::All, &mut buffers).unwrap_or(&[])));
                    if edited != *texts && !edited.bytes.is_empty() {
                        found.push((edited, treatment.with(variation)));
                    }
                }
            }
            for (texts, treatment) in found {
                let known = known.entry(texts).or_insert_with(|| treatment.clone());
                if treatment.rank() < known.rank() {
                    *known = treatment;
                }
            }
        }
        let mut treatments: Vec<_> = known.into_values().collect();
        treatments.sort_by_cached_key(Self::rank);
        treatments
    }

    pub fn cost(&self) -> usize {
        self.picks.iter().map(|pick| pick.cost).sum()
    }

    /// Cheapest first. Variations lie in one list, so their addresses settle ties in the list's order.
    pub fn rank(&self) -> (usize, Vec<*const Variation>) {
        (self.cost(), self.picks.iter().map(|&pick| std::ptr::from_ref(pick)).collect())
    }

    pub fn has(&self, stage: Stage) -> bool {
        self.picks.iter().any(|pick| pick.stage == stage)
    }

    /// This treatment with `variation` in place of whatever it has at that stage.
    pub fn with(&self, variation: &'a Variation) -> Self {
        let mut changed = self.keeping(|pick| pick.stage != variation.stage);
        changed.picks.insert(changed.picks.partition_point(|pick| pick.stage < variation.stage), variation);
        changed
    }

    pub fn keeping(&self, keep: impl Fn(&Variation) -> bool) -> Self {
        Self { picks: self.picks.iter().copied().filter(|pick| keep(pick)).collect() }
    }

    /// The same as a rule's steps, if a rule can say it.
    pub fn steps(&self) -> Option<Steps> {
        let mut steps = Vec::new();
        for pick in &self.picks {
            let Edit::Ours(ours) = &pick.edit else { return None };
            steps.extend_from_slice(ours.as_slice());
        }
        Some(Steps::from_iter(steps))
    }

    /// The bytes to hash. A value has none if it is out of reach, unreadable, or blank after an edit.
    pub fn apply<'b>(&self, value: &'b [u8], reach: Reach, buffers: &'b mut Buffers) -> Option<&'b [u8]> {
        let Buffers { current, next, scratch } = buffers;
        for (index, pick) in self.picks.iter().enumerate() {
            let before = if index == 0 { value } else { &current[..] };
            next.clear();
            let is_edited = pick.edit.append(before, next, scratch) && !before.is_empty() && !is_blank(next);
            if !is_edited || (reach == Reach::Changed && next == before) {
                return None;
            }
            mem::swap(current, next);
        }
        Some(if self.picks.is_empty() { value } else { current })
    }
}
