//! Tries recipes on samples of our values, against all of their pseudonyms.
//!
//! Round `r` brings each recipe's sample up to `2^(r - handicap)` values. So likely recipes soon see every value,
//! which finds them however few people the sites share, while unlikely ones are found where the overlap is larger.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::chance::{Evidence, WORTH_A_LOOK};
use super::column::{Distinct, Texts};
use super::method::Method;
use super::parallel;
use super::targets::{Entry, Targets};
use super::treatment::{Buffers, Reach, Treatment};
use super::writing::Writing;
use crate::Result;

/// A recipe's first sample has two to this power of values.
const FIRST_DOUBLINGS: usize = 2;
const TASK_VALUES: usize = 4096;

pub(super) struct Search<'a> {
    pub mine: &'a Distinct,
    pub targets: &'a Targets,
    threads: NonZeroUsize,
    proceed: &'a (dyn Fn() -> Result<()> + Sync),
    tried: AtomicU64,
}

/// The values and pseudonyms that are not yet accounted for.
#[derive(Clone)]
pub(super) struct Open {
    pub values: Vec<usize>,
    taken: Vec<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The rounds up to this one run whatever the time.
    pub assured: usize,
    pub last: usize,
    pub deadline: Option<Instant>,
}

/// A method and a treatment that hit more often than chance would.
#[derive(Clone, Copy)]
pub(super) struct Lead<'a> {
    pub method: &'a Method,
    pub treatment: &'a Treatment<'a>,
}

pub(super) struct Found<'a> {
    pub lead: Option<Lead<'a>>,
    /// The last round that was completed.
    pub round: usize,
}

/// One of our values, and the pseudonym that it gives.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub value: usize,
    pub target: usize,
    bits: u16,
}

#[derive(Default)]
struct Workspace {
    buffers: Buffers,
    messages: Texts,
    /// The value that each message is of.
    sources: Vec<usize>,
    tags: Vec<[u8; 32]>,
}

impl Effort {
    pub const fn up_to(round: usize) -> Self {
        Self { assured: round, last: round, deadline: None }
    }
}

impl Open {
    pub fn has(&self, target: usize) -> bool {
        !self.taken[target]
    }

    /// Takes out both ends of each hit. The hits are in the order of the values.
    pub fn close(&mut self, hits: &[Hit]) {
        hits.iter().for_each(|hit| self.taken[hit.target] = true);
        let mut closed = hits.iter().map(|hit| hit.value).peekable();
        self.values.retain(|value| closed.next_if_eq(value).is_none());
    }
}

impl<'a> Search<'a> {
    pub fn new(
        mine: &'a Distinct,
        targets: &'a Targets,
        threads: NonZeroUsize,
        proceed: &'a (dyn Fn() -> Result<()> + Sync),
    ) -> Self {
        Self { mine, targets, threads, proceed, tried: AtomicU64::new(0) }
    }

    pub fn everything(&self) -> Open {
        Open { values: (0..self.mine.values.len()).collect(), taken: vec![false; self.targets.distinct.values.len()] }
    }

    pub fn tried(&self) -> u64 {
        self.tried.load(Relaxed)
    }

    /// The likeliest lead of the first round that has any. The methods come by rising handicap.
    pub fn find<'l>(
        &self,
        methods: &[&'l Method],
        treatments: &[&'l Treatment<'l>],
        open: &Open,
        effort: Effort,
    ) -> Result<Found<'l>> {
        if !open.taken.contains(&false) {
            return Ok(Found { lead: None, round: effort.last });
        }
        for round in 0..=effort.last {
            let mut tasks = Vec::new();
            for alike in methods.chunk_by(|a, b| a.handicap() == b.handicap()) {
                for &treatment in treatments {
                    let values = newly_sampled(&open.values, round, alike[0].handicap() + treatment.cost());
                    tasks.extend(values.chunks(TASK_VALUES).map(|values| (alike, treatment, values)));
                }
            }
            let (deadline, is_late) = (effort.deadline.filter(|_| round > effort.assured), AtomicBool::new(false));
            let leads = parallel::map(&tasks, self.threads, |&(methods, treatment, values), space: &mut Workspace| {
                if deadline.is_some_and(|deadline| Instant::now() > deadline) {
                    is_late.store(true, Relaxed);
                    return Ok(None);
                }
                self.prepare(treatment, Reach::Changed, values, space)?;
                let is_lead = |method: &&&Method| {
                    let hits = self.hits(method, None, open, space);
                    evidence(&hits, space.messages.len()).is_rarer_than(WORTH_A_LOOK, self.targets.density)
                };
                Ok(methods.iter().find(is_lead).map(|&method| Lead { method, treatment }))
            })?;
            let lead = leads.into_iter().flatten().min_by_key(|lead| lead.method.handicap() + lead.treatment.cost());
            if lead.is_some() || is_late.into_inner() {
                return Ok(Found { lead, round: round.saturating_sub(1) });
            }
        }
        Ok(Found { lead: None, round: effort.last })
    }

    /// The hits of one recipe among all open values, in their order. With no `writing`, any will do.
    pub fn sweep(
        &self,
        method: &Method,
        treatment: &Treatment<'_>,
        reach: Reach,
        writing: Option<Writing<'_>>,
        open: &Open,
    ) -> Result<(Vec<Hit>, Evidence)> {
        let tasks: Vec<_> = open.values.chunks(TASK_VALUES).collect();
        let hits = parallel::map(&tasks, self.threads, |values, space| {
            self.prepare(treatment, reach, values, space)?;
            Ok(self.hits(method, writing, open, space))
        })?;
        let hits = hits.concat();
        let evidence = evidence(&hits, open.values.len());
        Ok((hits, evidence))
    }

    fn prepare(&self, treatment: &Treatment<'_>, reach: Reach, values: &[usize], space: &mut Workspace) -> Result<()> {
        space.messages.clear();
        space.sources.clear();
        for &value in values {
            if let Some(message) = treatment.apply(self.mine.values.get(value), reach, &mut space.buffers) {
                space.messages.push(message);
                space.sources.push(value);
            }
        }
        // Spare bytes at the end let the kernels read short messages a block at a time.
        space.messages.bytes.extend_from_slice(&[0; 64]);
        (self.proceed)()
    }

    fn hits(&self, method: &Method, writing: Option<Writing<'_>>, open: &Open, space: &mut Workspace) -> Vec<Hit> {
        let mut hits = Vec::new();
        self.tried.fetch_add(space.messages.len() as u64, Relaxed);
        method.digests(&space.messages, &mut space.tags, |index, digest| {
            let fits = |entry: &&Entry| {
                open.has(entry.target)
                    && self.targets.writings(entry, digest).any(|found| writing.is_none_or(|wanted| wanted == found))
            };
            if let Some(entry) = self.targets.near(digest).find(fits) {
                hits.push(Hit { value: space.sources[index], target: entry.target, bits: entry.bits });
            }
        });
        hits
    }
}

/// How many values a recipe has been tried on after `round`, if there are enough.
pub(super) fn sample_size(round: usize, handicap: usize) -> usize {
    round.checked_sub(handicap).filter(|&doublings| doublings >= FIRST_DOUBLINGS).map_or(0, |doublings| 1 << doublings)
}

fn newly_sampled(values: &[usize], round: usize, handicap: usize) -> &[usize] {
    let (before, after) = (sample_size(round, handicap + 1), sample_size(round, handicap));
    &values[before.min(values.len())..after.min(values.len())]
}

/// The pseudonyms that were hit, each once.
pub(super) fn distinct_targets(hits: &[Hit]) -> Vec<usize> {
    let mut targets: Vec<_> = hits.iter().map(|hit| hit.target).collect();
    targets.sort_unstable();
    targets.dedup();
    targets
}

fn evidence(hits: &[Hit], tries: usize) -> Evidence {
    Evidence { tries, hits: distinct_targets(hits).len(), bits: hits.iter().map(|hit| hit.bits).max().unwrap_or(0) }
}
