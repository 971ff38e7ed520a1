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
mod form;
mod json;
mod key_changes;
mod message_changes;
mod problem;
mod python;
mod report;
mod search;
mod snippet;
mod step;
mod tag;

use std::collections::BTreeMap;
use std::time::Instant;

use change::Leg;
use construction::{Construction, Shape};
use problem::Problem;
use search::{Found, Search};
use serde::Serialize;
pub use snippet::Language;

use crate::schemes::{Clock, Message, Named, request, webhook};
use crate::{Algorithm, Encoding, ErrorCode, Key, KeyFormat, Result};

/// The longest message that is explained.
pub const MAX_MESSAGE_BYTES: usize = 8 << 20;
const MAX_KEY_BYTES: usize = 8 << 10;
const MAX_TAG_BYTES: usize = 1024;
const MAX_TAGS: usize = 8;

/// How the message should have been signed.
#[derive(Clone, Copy)]
pub enum Scheme<'a> {
    /// A webhook scheme, built in or not.
    Webhook(&'a webhook::Scheme),
    /// A token, given as the tag or the body.
    Jwt,
    /// A request scheme.
    Request(request::Scheme),
}

impl From<Named> for Scheme<'_> {
    fn from(named: Named) -> Self {
        match named {
            Named::Webhook(scheme) => Self::Webhook(scheme),
            Named::Jwt => Self::Jwt,
            Named::Request(scheme) => Self::Request(scheme),
        }
    }
}

/// What our side has, and how it would sign. Differences are told from that.
#[derive(Clone)]
#[non_exhaustive]
pub struct Question<'a> {
    /// The secret, as it was typed.
    pub key: &'a Key,
    /// How we read the secret; as the scheme does, or else as text, if unset.
    pub key_format: Option<KeyFormat>,
    /// The message is the body. The rest matters only under a scheme.
    pub message: Message<'a>,
    /// The other side's tag. A scheme finds it in the message.
    pub tag: Option<&'a str>,
    /// The scheme, if there is one.
    pub scheme: Option<Scheme<'a>>,
    /// Our hash; the scheme's, or else SHA-256, if unset.
    pub algorithm: Option<Algorithm>,
    /// How we write a tag; as the scheme does, or else in hex, if unset.
    pub encoding: Option<Encoding>,
    /// How a scheme's timestamp is judged.
    pub clock: Clock,
}

impl<'a> Question<'a> {
    /// A question with nothing else set.
    pub fn new(key: &'a Key, body: &'a [u8]) -> Self {
        let (message, clock) = (Message { body, ..Message::default() }, Clock::default());
        Self { key, key_format: None, message, tag: None, scheme: None, algorithm: None, encoding: None, clock }
    }
}

/// Where a difference lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DifferenceKind"))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// In how the secret becomes a key.
    Key,
    /// In the bytes that are signed.
    Message,
    /// In the hash, or in how it takes the key and the message.
    Construction,
    /// In how the tag is written.
    Tag,
    /// In the timestamp of a signature that is otherwise right.
    Time,
}

/// One thing that the other side does differently.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Difference {
    /// Where it lies.
    pub kind: Kind,
    /// A stable name, for programs.
    pub code: &'static str,
    /// A sentence, for people.
    pub description: String,
}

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
    if message.len() > MAX_MESSAGE_BYTES || secret.len() > MAX_KEY_BYTES {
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
