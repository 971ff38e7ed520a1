//! Finds out why the other side's tag is not ours.
//!
//! This is a diagnosis for people. It accepts much that a verifier must refuse, so never let it decide
//! whether to trust a message.
//!
//! ```
//! use isomac::Key;
//! use isomac::explain::{Question, explain};
//!
//! let key = Key::text("4a656665");
//! let mut question = Question::new(&key, b"what do ya want for nothing?\n");
//! question.tag = Some("5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843");
//! let codes: Vec<_> = explain(&question)?.differences.iter().map(|difference| difference.code).collect();
//! assert_eq!(codes, ["key-as-hex", "final-newline"]);
//! # Ok::<(), isomac::Error>(())
//! ```

mod change;
mod construction;
mod difference;
mod form;
mod form_changes;
pub mod join;
mod json;
mod json_string;
mod key_changes;
mod message_changes;
mod problem;
mod python;
mod question;
mod report;
mod search;
mod snippet;
mod step;
mod tag;

use std::collections::BTreeMap;
use std::time::Instant;

use change::Leg;
use construction::{Construction, Shape};
pub use difference::{Difference, Kind};
use problem::Problem;
pub use question::{Question, Scheme};
use search::{Found, Search};
use serde::Serialize;
pub use snippet::Language;

use crate::{Algorithm, Encoding, ErrorCode, Result};

/// The longest message that is explained.
pub const MAX_MESSAGE_BYTES: usize = 8 << 20;
const MAX_TAG_BYTES: usize = 1024;
const MAX_TAGS: usize = 8;

/// The answer. No part of it holds the key, or a tag that the question did not.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Explanation {
    /// Whether the tag was reproduced.
    pub matched: bool,
    /// The outcome in a sentence or two.
    pub summary: String,
    /// The smallest set that reproduces the tag.
    pub differences: Vec<Difference>,
    /// If the tag was not reproduced, what was tried.
    pub ruled_out: Vec<String>,
    /// Things worth a look, none of them proved.
    pub hints: Vec<String>,
    /// How many digests were computed.
    pub tried: usize,
    /// By the name of a [`Language`], a program that prints the tag. One is absent where its library lacks
    /// the hash, or where it would have to quote a message that holds the key.
    pub snippets: BTreeMap<&'static str, String>,
}

/// Searches for the smallest set of differences that reproduces the other side's tag.
pub fn explain(question: &Question<'_>) -> Result<Explanation> {
    let start = Instant::now();
    let (secret, message) = (question.key.expose(), question.message.body);
    if message.len() > MAX_MESSAGE_BYTES || secret.len() > key_changes::MAX_KEY_BYTES {
        return Err(ErrorCode::LimitExceeded.error("explain takes a message of up to 8 MiB and a key of up to 8 KiB"));
    }
    let problem = match question.scheme {
        None => Problem::plain(question),
        Some(Scheme::Webhook(scheme)) => Problem::webhook(question, scheme),
        Some(Scheme::Jwt) => Problem::jwt(question),
        Some(Scheme::Request(scheme)) => Problem::request(question, scheme),
    }?;
    let tags = problem.tags.iter().filter(|tag| tag.len() <= MAX_TAG_BYTES).take(MAX_TAGS);
    let readings: Vec<_> = tags.flat_map(|tag| tag::readings(tag, problem.encoding)).collect();
    let search = Search {
        secret,
        key_stages: &problem.key_stages,
        message,
        message_stages: &problem.message_stages,
        constructions: &Construction::all(problem.algorithm, &readings),
        readings: &readings,
    };
    let outcome = search.run(start);
    let hints = report::hints(question, outcome.found.as_ref().map(|found| found.reading));
    let unmatched = Explanation { hints, tried: outcome.tried, ..Explanation::default() };
    let Some(found) = outcome.found else {
        let summary = report::failure(outcome.depth, !readings.is_empty());
        return Ok(Explanation { summary, ruled_out: report::ruled_out(&search, outcome.depth), ..unmatched });
    };

    let recipe = recipe(&search, &found);
    let mut differences = recipe.differences();
    if let Some(hash) = &problem.unmet_body_hash {
        let Some(in_body) = explain_body_hash(message, hash, start) else {
            let summary = "The secret is right, since the URL's signature was reproduced. But the body does not have \
                           the hash that the URL states, and no known difference gives it that hash.";
            return Ok(Explanation { summary: summary.to_owned(), ..unmatched });
        };
        differences.extend(in_body);
    }
    differences.extend(problem.faults.iter().cloned());
    Ok(Explanation {
        matched: true,
        summary: report::success(&differences),
        differences,
        snippets: recipe.snippets(),
        ..unmatched
    })
}

fn recipe<'a>(search: &Search<'a>, found: &'a Found<'a>) -> snippet::Recipe<'a> {
    let Found { reading, fit, .. } = found;
    let encoding = Leg { steps: &reading.encoding, difference: reading.other_encoding.as_ref().map(|c| &c.difference) };
    let after = fit.after.iter().chain(&reading.wrappers).map(Leg::from);
    snippet::Recipe {
        secret: search.secret,
        key: found.key.legs(search.key_stages),
        body: search.message,
        message: found.message.legs(search.message_stages),
        construction: found.construction,
        tag: fit.before.iter().map(Leg::from).chain([encoding]).chain(after).collect(),
    }
}

/// The differences that give `body` the SHA-256 that a signed URL states.
fn explain_body_hash(body: &[u8], hash: &str, start: Instant) -> Option<Vec<Difference>> {
    let mut stages = message_changes::body_stages(body);
    stages.push(message_changes::character_sets());
    let mut readings = tag::readings(hash.get(..64).filter(|_| hash.len() == 64)?, Encoding::Hex);
    readings.retain(|reading| reading.differences() == 0);
    let constructions = &[Construction::only(Algorithm::Sha256, Shape::Plain)];
    let search = Search {
        secret: &[],
        key_stages: &[],
        message: body,
        message_stages: &stages,
        constructions,
        readings: &readings,
    };
    let legs = search.run(start).found?.message.legs(&stages);
    Some(legs.iter().filter_map(|leg| leg.difference.cloned()).collect())
}

#[cfg(test)]
mod tests;
