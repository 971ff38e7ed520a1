//! A difference that can be tried, and the combinations of such differences.

use std::cmp::Reverse;

use super::difference::{Difference, Kind};
use super::step::Step;

/// How many differences are tried together, besides those that the tag's own form shows.
pub(super) const MAX_TOGETHER: usize = 3;

/// What trying a difference costs in the search's order. No single one costs more than any two, so
/// where both give the same bytes, the smaller set is found first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rarity {
    Common = 3,
    Unusual = 4,
    Rare = 5,
    Remote = 6,
}

impl Rarity {
    pub fn raised(self, notches: usize) -> Self {
        [Self::Common, Self::Unusual, Self::Rare, Self::Remote]
            [(self as usize - Self::Common as usize + notches).min(3)]
    }
}

#[derive(Clone)]
pub(super) struct Change {
    pub difference: Difference,
    pub rarity: Rarity,
    pub steps: Vec<Step>,
}

impl Change {
    pub fn new(kind: Kind, code: &'static str, rarity: Rarity, text: impl Into<String>, steps: Vec<Step>) -> Self {
        Self { difference: Difference::new(kind, code, text), rarity, steps }
    }
}

/// One point on the way from an input to the bytes that are hashed: what we do there, and what the
/// other side may do instead.
#[derive(Default)]
pub(super) struct Stage {
    pub ours: Vec<Step>,
    pub changes: Vec<Change>,
}

impl From<Vec<Change>> for Stage {
    fn from(changes: Vec<Change>) -> Self {
        Self { ours: Vec::new(), changes }
    }
}

/// A way through the stages, as pairs of a stage and the change made there.
#[derive(Clone, Default)]
pub(super) struct Route {
    picks: Vec<(usize, usize)>,
    pub cost: usize,
}

impl Route {
    /// Every route of few enough changes, cheapest first.
    pub fn all(stages: &[Stage]) -> Vec<Self> {
        let mut routes = vec![Self::default()];
        for (stage_index, stage) in stages.iter().enumerate() {
            for earlier in 0..routes.len() {
                if routes[earlier].changes() == MAX_TOGETHER {
                    continue;
                }
                for (index, change) in stage.changes.iter().enumerate() {
                    let Self { picks, cost } = &routes[earlier];
                    let picks = [picks, &[(stage_index, index)][..]].concat();
                    routes.push(Self { picks, cost: cost + change.rarity as usize });
                }
            }
        }
        // Later stages make smaller changes: compacting JSON drops a final newline too, but says less.
        routes.sort_by_key(|route| (route.cost, route.changes(), Reverse(route.picks.first().map(|pick| pick.0))));
        routes
    }

    pub fn changes(&self) -> usize {
        self.picks.len()
    }

    /// Each stage's steps, with the difference that they make.
    pub fn legs<'a>(&self, stages: &'a [Stage]) -> Vec<Leg<'a>> {
        let leg = |(index, stage): (usize, &'a Stage)| match self.picks.iter().find(|pick| pick.0 == index) {
            Some(&(_, change)) => Leg::from(&stage.changes[change]),
            None => Leg { steps: &stage.ours, difference: None },
        };
        stages.iter().enumerate().map(leg).collect()
    }

    pub fn steps<'a>(&self, stages: &'a [Stage]) -> Vec<&'a Step> {
        self.legs(stages).into_iter().flat_map(|leg| leg.steps).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Leg<'a> {
    pub steps: &'a [Step],
    pub difference: Option<&'a Difference>,
}

impl<'a> From<&'a Change> for Leg<'a> {
    fn from(change: &'a Change) -> Self {
        Self { steps: &change.steps, difference: Some(&change.difference) }
    }
}
