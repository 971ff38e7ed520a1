//! Picks the one recipe that gives the most of what was reproduced.
//!
//! The search finds `upper` for some values and `trim` for others, where the partner does both to all.

use std::cmp::Reverse;

use super::treatment::{Buffers, Reach, Treatment};
use super::variations::{Stage, Variation};
use super::witness::Witness;
use super::writing::Writing;

/// From how many of the treatments that hit the climb begins.
const STARTS: usize = 4;

/// The writing that fits the most witnesses, and the first of those that tie.
pub(super) fn writing<'a>(witnesses: &[Witness<'a>]) -> Option<Writing<'a>> {
    let support = |writing: &Writing<'a>| -> usize {
        witnesses.iter().filter(|witness| witness.writings.contains(writing)).map(|witness| witness.weight).sum()
    };
    witnesses
        .iter()
        .flat_map(|witness| witness.writings.iter().copied())
        .min_by_key(|writing| Reverse(support(writing)))
}

/// The simplest treatment of `variations` that gives the most witnesses their messages, and their weight.
pub(super) fn treatment<'a>(witnesses: &[&Witness<'a>], variations: &[&'a Variation]) -> (Treatment<'a>, usize) {
    let mut buffers = Buffers::default();
    let mut merit = |treatment: &Treatment<'a>| {
        let is_given = |witness: &&&Witness<'_>| {
            treatment.apply(witness.value, Reach::All, &mut buffers) == Some(&witness.message[..])
        };
        let weight: usize = witnesses.iter().filter(is_given).map(|witness| witness.weight).sum();
        // The given steps are best alone, and otherwise best left out, as others may undo them.
        let builds_on_given = treatment.has(Stage::Given) && treatment.picks.len() > 1;
        let undoes_given = builds_on_given && treatment.has(Stage::Case);
        (weight, !undoes_given, Reverse(treatment.cost()), treatment.has(Stage::Given))
    };
    let mut groups: Vec<_> = witnesses.chunk_by(|a, b| std::ptr::eq(a.treatment, b.treatment)).collect();
    groups.sort_by_key(|group| Reverse(group.len() * group[0].weight));
    let is_allowed = |pick: &Variation| variations.iter().any(|&variation| std::ptr::eq(variation, pick));
    let starts = groups.iter().take(STARTS).map(|group| group[0].treatment.keeping(is_allowed));

    let mut best = (merit(&Treatment::default()), Treatment::default());
    for start in starts.flat_map(|start| [start.keeping(|pick| pick.stage != Stage::Given), start]) {
        let mut summit = (merit(&start), start);
        loop {
            let here = summit.1.clone();
            let fewer = here.picks.iter().map(|gone| here.keeping(|pick| pick.stage != gone.stage));
            let height = summit.0;
            for neighbour in fewer.chain(variations.iter().map(|variation| here.with(variation))) {
                let merit = merit(&neighbour);
                if merit > summit.0 {
                    summit = (merit, neighbour);
                }
            }
            if summit.0 == height {
                break;
            }
        }
        if summit.0 > best.0 {
            best = summit;
        }
    }
    (best.1, best.0.0)
}
