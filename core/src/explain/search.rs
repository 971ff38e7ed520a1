//! Tries combinations of differences, the likeliest first, until one gives the tag or the effort is spent.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::change::{MAX_TOGETHER, Rarity, Route, Stage};
use super::construction::{Construction, Shape};
use super::key_changes::distinct_keys;
use super::step::Step;
use super::tag::{Fit, Reading};
use crate::Key;

/// So many bytes are worked through however long that takes, so that the answer does not depend on the
/// machine for a short message, nor for common differences in one of 100 KB.
const ASSURED_BYTES: usize = 96 << 20;

/// After those, the search goes on only for so long from its start.
const TIME_LIMIT: Duration = Duration::from_millis(700);

/// What one try costs before any message, in bytes hashed.
const BYTES_A_TRY: usize = 128;

const CACHE_BYTES: usize = 32 << 20;
const MAX_COST: usize = (MAX_TOGETHER + 1) * Rarity::Remote as usize;

pub(super) struct Search<'a> {
    pub secret: &'a [u8],
    pub key_stages: &'a [Stage],
    pub message: &'a [u8],
    pub message_stages: &'a [Stage],
    pub constructions: &'a [Construction],
    pub readings: &'a [Reading],
}

/// What reproduced the tag.
pub(super) struct Found<'a> {
    pub key: Route,
    pub message: Route,
    pub construction: &'a Construction,
    pub reading: &'a Reading,
    pub fit: Fit,
}

pub(super) struct Outcome<'a> {
    pub found: Option<Found<'a>>,
    pub tried: usize,
    /// All combinations of up to so many differences were tried.
    pub depth: usize,
}

/// A key and a construction, to be tried with any message.
struct Method<'k, 'a> {
    route: &'k Route,
    key: &'k Key,
    construction: &'a Construction,
    changes: usize,
}

impl<'a> Search<'a> {
    pub fn run(&self, start: Instant) -> Outcome<'a> {
        let keys = distinct_keys(self.secret, self.key_stages);
        let methods = self.methods_by_cost(&keys);
        let routes = Route::all(self.message_stages);
        let mut messages = Messages::new(self.message, self.message_stages, routes.len());
        let mut tried = 0;
        for (cost, counts) in rounds() {
            for (index, route) in routes.iter().enumerate().take_while(|(_, route)| route.cost <= cost) {
                let mut message = None;
                for method in
                    methods[cost - route.cost].iter().filter(|m| counts.contains(&(m.changes + route.changes())))
                {
                    if tried > 0 && messages.work > ASSURED_BYTES && start.elapsed() > TIME_LIMIT {
                        let depth = (cost.saturating_sub(1) / Rarity::Remote as usize).min(MAX_TOGETHER - 1);
                        return Outcome { found: None, tried, depth };
                    }
                    let Some(bytes) = message.get_or_insert_with(|| messages.get(index, route)) else { break };
                    tried += 1;
                    messages.work += bytes.len() + method.key.expose().len() + BYTES_A_TRY;
                    if let Some((reading, fit)) = self.fit(method.construction.digest(method.key, bytes).as_bytes()) {
                        let (key, message, construction) = (method.route.clone(), route.clone(), method.construction);
                        return Outcome {
                            found: Some(Found { key, message, construction, reading, fit }),
                            tried,
                            depth: 0,
                        };
                    }
                }
            }
        }
        Outcome { found: None, tried, depth: MAX_TOGETHER }
    }

    fn fit(&self, digest: &[u8]) -> Option<(&'a Reading, Fit)> {
        let fits = self.readings.iter().filter_map(|reading| Some((reading, reading.fit(digest)?)));
        fits.min_by_key(|(reading, fit)| reading.differences() + fit.before.iter().chain(&fit.after).count())
    }

    fn methods_by_cost<'k>(&self, keys: &'k [(Route, Key)]) -> Vec<Vec<Method<'k, 'a>>> {
        let mut methods: Vec<Vec<_>> = (0..=MAX_COST).map(|_| Vec::new()).collect();
        for construction in self.constructions {
            // A plain hash has no key to vary.
            let keys = if construction.shape == Shape::Plain { &keys[..keys.len().min(1)] } else { keys };
            for (route, key) in keys {
                let changes = construction.changes + route.changes();
                if changes <= MAX_TOGETHER {
                    methods[construction.cost + route.cost].push(Method { route, key, construction, changes });
                }
            }
        }
        methods
    }
}

/// The order of the search, as a cost and how many differences make it up. It is by cost, but that
/// three common differences are likelier, and far fewer, than the pairs with an unusual one.
fn rounds() -> impl Iterator<Item = (usize, RangeInclusive<usize>)> {
    let (singles, all_common) = (Rarity::Remote as usize, MAX_TOGETHER * Rarity::Common as usize);
    let rest = (singles + 1..=MAX_COST).map(move |cost| (cost, 0..=MAX_TOGETHER - usize::from(cost == all_common)));
    (0..=singles).map(|cost| (cost, 0..=MAX_TOGETHER)).chain([(all_common, MAX_TOGETHER..=MAX_TOGETHER)]).chain(rest)
}

/// Builds the message of each route, sharing the steps that routes start with.
struct Messages<'a> {
    stages: &'a [Stage],
    /// Node 0 is the message as given. A node's bytes are dropped if the cache is full.
    nodes: Vec<Option<Rc<Vec<u8>>>>,
    /// The node that a step leads to, or `None` where it cannot be taken.
    edges: HashMap<(usize, &'a Step), Option<usize>>,
    cached_bytes: usize,
    /// For each route that has been built, whether it was the first to give its bytes.
    is_new: Vec<Option<bool>>,
    /// The nodes that routes have ended at, and the hashes of their bytes.
    ends: HashSet<usize>,
    seen: HashSet<u64>,
    hasher: RandomState,
    /// Bytes built or hashed so far.
    work: usize,
}

impl<'a> Messages<'a> {
    fn new(message: &[u8], stages: &'a [Stage], routes: usize) -> Self {
        Self {
            stages,
            nodes: vec![Some(Rc::new(message.to_vec()))],
            edges: HashMap::new(),
            cached_bytes: 0,
            is_new: vec![None; routes],
            ends: HashSet::new(),
            seen: HashSet::new(),
            hasher: RandomState::new(),
            work: 0,
        }
    }

    /// The route's message, unless it has none or a cheaper route gives the same.
    fn get(&mut self, index: usize, route: &Route) -> Option<Rc<Vec<u8>>> {
        if self.is_new[index] == Some(false) {
            return None;
        }
        let built = self.build(route);
        // A step that changes nothing leads back to its own node, which saves hashing the bytes again.
        let is_new = || {
            built
                .as_ref()
                .is_some_and(|(node, bytes)| self.ends.insert(*node) && self.seen.insert(self.hasher.hash_one(bytes)))
        };
        if *self.is_new[index].get_or_insert_with(is_new) { built.map(|(_, bytes)| bytes) } else { None }
    }

    fn build(&mut self, route: &Route) -> Option<(usize, Rc<Vec<u8>>)> {
        let (mut node, mut bytes) = (0, self.nodes[0].clone()?);
        for step in route.steps(self.stages) {
            let known = self.edges.get(&(node, step)).copied();
            if let Some(next) = known {
                let next = next?;
                if let Some(cached) = self.nodes[next].as_ref().or((next == node).then_some(&bytes)) {
                    (node, bytes) = (next, cached.clone());
                    continue;
                }
            }
            // Building is slower than hashing, byte for byte.
            self.work += 4 * bytes.len();
            let result = step.apply(&bytes).map(Rc::new);
            let next =
                known.unwrap_or_else(|| result.as_ref().map(|new| if *new == bytes { node } else { self.add(new) }));
            self.edges.insert((node, step), next);
            (node, bytes) = (next?, result?);
        }
        Some((node, bytes))
    }

    fn add(&mut self, bytes: &Rc<Vec<u8>>) -> usize {
        self.cached_bytes += bytes.len();
        self.nodes.push((self.cached_bytes <= CACHE_BYTES).then(|| bytes.clone()));
        self.nodes.len() - 1
    }
}
