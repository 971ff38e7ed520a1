//! Once a method is known, finds the bytes that they hashed for each value that it can.

use std::cmp::Reverse;

use super::chance::BEYOND_DOUBT;
use super::column::Texts;
use super::search::{Effort, Hit, Lead, Open, Search};
use super::treatment::{Buffers, Reach, Treatment};
use super::variations::Stage;
use super::writing::Writing;
use crate::{Result, Step};

/// How many treatments are run over all values, for one method.
const MAX_SWEEPS: usize = 16;
const WITNESSES_A_SWEEP: usize = 32;
/// Among how many hits of a sweep the longest text is looked for.
const MEASURED_A_SWEEP: usize = 4096;
/// How deep the search for further treatments goes.
const ROUNDS: usize = 18;

/// A value whose pseudonym was reproduced. It stands for others that the same treatment reproduced.
pub(super) struct Witness<'a> {
    pub value: &'a [u8],
    pub target: usize,
    pub treatment: &'a Treatment<'a>,
    /// The bytes that they hashed.
    pub message: Vec<u8>,
    pub writings: Vec<Writing<'a>>,
    /// How many pseudonyms it stands for.
    pub weight: usize,
}

/// A sample of the open pseudonyms that the lead's method reproduces under any treatment.
///
/// An ID that is cut short is often just another person's ID. So the treatments that keep the most come first, and
/// none is believed that cuts shorter than a text which they are known to have hashed.
pub(super) fn gather<'a>(
    search: &Search<'a>,
    lead: Lead<'a>,
    treatments: &'a [Treatment<'a>],
    open: &Open,
) -> Result<Vec<Witness<'a>>> {
    let (method, effort) = (lead.method, Effort::up_to(ROUNDS + lead.method.cost));
    let (mut open, mut witnesses, mut longest, mut sweeps) = (open.clone(), Vec::new(), 0, 0);
    let mut by_cut: Vec<_> = treatments.iter().map(|treatment| (cut_of(treatment), treatment)).collect();
    by_cut.sort_by_key(|(cut, _)| Reverse(*cut));
    for alike in by_cut.chunk_by(|a, b| a.0 == b.0) {
        let mut untried: Vec<_> = alike.iter().map(|(_, treatment)| *treatment).collect();
        while alike[0].0 >= longest && sweeps < MAX_SWEEPS {
            let next = match untried.iter().any(|&other| std::ptr::eq(other, lead.treatment)) {
                true => Some(lead),
                false => search.find(&[method], &untried, &open, effort)?.lead,
            };
            let Some(next) = next else { break };
            untried.retain(|&other| !std::ptr::eq(other, next.treatment));
            sweeps += 1;
            let (hits, evidence) = search.sweep(method, next.treatment, Reach::Changed, None, &open)?;
            if evidence.is_rarer_than(BEYOND_DOUBT, search.targets.density) {
                let sample = &hits[..hits.len().min(WITNESSES_A_SWEEP)];
                let weight = evidence.hits.div_ceil(sample.len());
                witnesses.extend(sample.iter().map(|hit| Witness::new(search, next, hit, weight)));
                longest = longest.max(longest_text(search, next.treatment, &hits));
                open.close(&hits);
            }
        }
    }
    Ok(witnesses)
}

impl<'a> Witness<'a> {
    fn new(search: &Search<'a>, Lead { method, treatment }: Lead<'a>, hit: &Hit, weight: usize) -> Self {
        let (targets, value) = (search.targets, search.mine.values.get(hit.value));
        let (mut messages, mut writings) = (Texts::default(), Vec::new());
        messages.push(treatment.apply(value, Reach::All, &mut Buffers::default()).unwrap_or_default());
        method.digests(&messages, &mut Vec::new(), |_, digest| {
            let entries = targets.near(digest).filter(|entry| entry.target == hit.target);
            writings.extend(entries.flat_map(|entry| targets.writings(entry, digest)));
        });
        Self { value, target: hit.target, treatment, message: messages.bytes, writings, weight }
    }
}

/// The most characters that a treatment keeps of a value.
fn cut_of(treatment: &Treatment<'_>) -> usize {
    match treatment.keeping(|pick| pick.stage == Stage::Shortening).steps().unwrap_or_default().as_slice() {
        [Step::First(count)] => count.get().into(),
        _ => usize::MAX,
    }
}

/// The length in characters of the longest text that they hashed, before anything was put around it.
fn longest_text(search: &Search<'_>, treatment: &Treatment<'_>, hits: &[Hit]) -> usize {
    let (on_text, mut buffers) = (treatment.keeping(|pick| pick.stage <= Stage::Shortening), Buffers::default());
    let length = |hit: &Hit| {
        let text = on_text.apply(search.mine.values.get(hit.value), Reach::All, &mut buffers)?;
        Some(String::from_utf8_lossy(text).chars().count())
    };
    hits.iter().take(MEASURED_A_SWEEP).filter_map(length).max().unwrap_or(0)
}
