//! Finding out why a signature doesn't match.

use isomac::explain::{Explanation, Question, Scheme};
use isomac::schemes::{Clock, Headers, Message, Named, webhook};
use isomac::{KeyFormat, Result};
use isomac_keystore::Loaded;
use serde::Deserialize;

use super::Body;
use crate::{Context, KeyRef};

/// Searches for the fewest differences that reproduce the other side's tag.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Explain {
    /// Our key. With a source or a secret, other formats than the stated one are tried too.
    pub key: KeyRef,
    /// The message, or under a scheme the body.
    #[serde(default)]
    pub message: Body,
    /// The other side's tag, or for `jwt` the token. Other schemes find it in the headers or the URL.
    pub tag: Option<String>,
    /// Any scheme's name, or the definition of a webhook scheme.
    pub scheme: Option<webhook::Choice>,
    /// The headers as received.
    #[serde(default)]
    pub headers: Headers,
    /// The whole URL that the sender called.
    pub url: Option<String>,
    /// The method.
    pub method: Option<String>,
    /// Our hash; the scheme's, or else `sha256`, if unset.
    pub algorithm: Option<String>,
    /// How we write a tag; as the scheme does, or else `hex`, if unset.
    pub encoding: Option<String>,
    /// The time to judge by; the clock's if unset.
    pub now: Option<f64>,
    /// How far from `now` the timestamp may be; the scheme's own window if unset.
    pub tolerance: Option<f64>,
}

/// Gives `{"matched": boolean, "summary": string, "differences": [{"kind", "code", "description"}],
/// "ruled_out": [string], "hints": [string], "tried": integer, "snippets": {language: string}}`.
pub fn explain(request: Explain, context: &Context<'_>) -> Result<Explanation> {
    let Explain { mut key, message, tag, scheme, headers, url, method, algorithm, encoding, now, tolerance } = request;
    // The search needs the secret as it was typed. A handle and an INI file give only the key.
    let as_typed = key.handle.is_none() && !key.source.as_ref().is_some_and(|source| source.starts_with("ini:"));
    let key_format = key.format.take_if(|format| as_typed && !matches!(format, KeyFormat::Text | KeyFormat::Raw));
    let (Loaded { key, notes }, message) = (key.load(context)?, message.raw()?);
    let body = message.resolve(context)?;
    let custom;

    let mut question = Question::new(&key, &body);
    question.key_format = key_format;
    question.message = Message { method, url, headers, body: &body };
    question.tag = tag.as_deref();
    question.scheme = match scheme {
        None => None,
        Some(webhook::Choice::Name(name)) => Some(name.parse::<Named>()?.into()),
        Some(webhook::Choice::Definition(definition)) => {
            custom = webhook::Scheme::new(&definition)?;
            Some(Scheme::Webhook(&custom))
        }
    };
    question.algorithm = algorithm.map(|name| name.parse()).transpose()?;
    question.encoding = encoding.map(|name| name.parse()).transpose()?;
    question.clock = Clock { now, tolerance, ignore_time: false };
    let mut explanation = isomac::explain::explain(&question)?;
    if let Some(progress) = context.progress {
        progress.warn(notes.clone());
    }
    explanation.hints.extend(notes);
    Ok(explanation)
}
