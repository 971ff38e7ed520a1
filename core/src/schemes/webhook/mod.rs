//! Webhooks: a signature in a header, over the raw body and often a timestamp.

mod definition;
mod header_rules;
mod providers;
mod template;
mod timestamp;
pub(crate) mod twilio;

use std::borrow::Cow;

pub use definition::{Choice, Definition};
use header_rules::HeaderRule;
pub use providers::{DEFINITIONS, NAMES};
use serde::Serialize;
pub(crate) use template::{Fields, Part};
pub use timestamp::TimestampFormat;

use super::clock::{Validity, now_or};
use super::url::Url;
use super::{Clock, Headers, Message};
use super::{
    decode_secret, decode_signature, invalid, malformed, mismatch, not_a_signature, option, random_id, require_keys,
};
use crate::{Algorithm, Encoding, Hmac, Key, KeyFormat, Result, Tag, advice};

/// How one sender signs its webhooks. Get one from [`Scheme::named`] or [`Scheme::new`].
///
/// ```
/// use isomac::schemes::webhook::{Scheme, SignOptions};
/// use isomac::schemes::{Clock, Message};
/// use isomac::Key;
///
/// let (stripe, keys) = (Scheme::named("stripe")?, [Key::text("whsec_example")]);
/// let sent = Message { body: br#"{"amount": 12}"#, ..Message::default() };
/// let headers = stripe.sign(&keys, &sent, &SignOptions::default())?.headers;
///
/// let received = Message { headers, ..sent };
/// stripe.verify(&keys, &received, &Clock::default())?;
/// let altered = Message { body: br#"{"amount": 99}"#, ..received };
/// assert!(stripe.verify(&keys, &altered, &Clock::default()).is_err());
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scheme {
    pub(crate) key_prefix: String,
    pub(crate) key_format: KeyFormat,
    pub(crate) signed: Vec<Part>,
    algorithm: Algorithm,
    pub(crate) encoding: Encoding,
    headers: Vec<HeaderRule>,
    separator: Option<String>,
    pub(crate) timestamp_format: TimestampFormat,
    pub(crate) tolerance: f64,
    /// `{body}` stands for the form's fields, as [`twilio`] joins them.
    pub(crate) twilio: bool,
}

/// What [`Scheme::sign`] would otherwise make up.
#[derive(Clone, Debug, Default)]
pub struct SignOptions {
    /// The delivery's identifier; random if unset.
    pub id: Option<String>,
    /// The timestamp exactly as it is to be sent; made from `now` if unset.
    pub timestamp: Option<String>,
    /// The time in Unix seconds; the system's if unset.
    pub now: Option<f64>,
}

/// What to send with a body.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "SignedWebhook"))]
#[non_exhaustive]
pub struct Signed {
    /// The headers to add.
    pub headers: Headers,
    /// The URL to call, if one was given. Twilio's gains the hash of a JSON body.
    pub url: Option<String>,
}

/// A delivery that passed. It holds only what the signature covers.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "VerifiedWebhook"))]
#[non_exhaustive]
pub struct Verified {
    /// Which of the keys signed it, from 0.
    pub key_index: usize,
    /// The delivery's identifier, by which to recognize a repeat.
    pub id: Option<String>,
    /// The time of signing in Unix seconds.
    pub timestamp: Option<f64>,
}

impl Scheme {
    /// Signs a delivery, with one signature for each key.
    pub fn sign(&self, keys: &[Key], message: &Message<'_>, options: &SignOptions) -> Result<Signed> {
        let keys = self.hmac_keys(keys)?;
        if keys.len() > 1 && self.separator.is_none() {
            return Err(invalid("this scheme sends one signature, so it signs with one key"));
        }
        let (id, timestamp) = (self.id_to_send(options)?, self.timestamp_to_send(options)?);
        let fields = Fields { id: id.as_deref(), timestamp: timestamp.as_deref(), ..Fields::default() };
        let url = if self.twilio { Some(twilio::url_to_call(message)?) } else { message.url.clone() };
        let message = Message { url, ..message.clone() };

        let (algorithm, pieces) = (self.algorithm(&message.headers)?, self.pieces(&message, &fields)?);
        let signatures: Vec<_> = keys.iter().map(|key| tag(algorithm, key, &pieces).encode(self.encoding)).collect();
        let headers: Headers =
            self.headers.iter().map(|rule| (&rule.name, self.write(rule, &fields, &signatures))).collect();
        headers.require_sendable()?;
        if !self.read(&headers).is_ok_and(|read| (read.id, read.timestamp) == (fields.id, fields.timestamp)) {
            return Err(invalid("the id or the timestamp could not be read back from this scheme's headers"));
        }
        Ok(Signed { headers, url: message.url.clone() })
    }

    /// Checks a delivery's signature under each key, and then its time.
    pub fn verify(&self, keys: &[Key], message: &Message<'_>, clock: &Clock) -> Result<Verified> {
        let keys = self.hmac_keys(keys)?;
        let fields = self.read(&message.headers)?;
        let unreadable = || malformed(format!("the timestamp is not in the form {}", self.timestamp_format));
        let timestamp =
            fields.timestamp.map(|text| self.timestamp_format.read(text).ok_or_else(unreadable)).transpose()?;
        if timestamp.is_none() && clock.tolerance.is_some() {
            return Err(invalid("this scheme signs no time, so a tolerance cannot stop a replay; leave it unset"));
        }
        let algorithm = self.algorithm(&message.headers)?;
        let offered: Vec<_> =
            fields.signatures.iter().filter_map(|text| decode_signature(text, algorithm, self.encoding)).collect();
        if offered.is_empty() {
            return Err(not_a_signature(algorithm, self.encoding));
        }

        let signer = |pieces: &[Cow<'_, [u8]>]| {
            let mut tags = keys.iter().map(|key| tag(algorithm, key, pieces));
            tags.position(|tag| offered.iter().any(|signature| tag.matches_bytes(signature)))
        };
        let mut pieces = self.pieces(message, &fields)?;
        let mut key_index = signer(&pieces);
        if self.twilio && key_index.is_none() {
            pieces[0] = twilio::other_spelling(&Url::parse(message.required_url()?)?).into_bytes().into();
            key_index = signer(&pieces);
        }
        let key_index = key_index.ok_or_else(mismatch)?;

        clock.check(
            timestamp.map_or(Validity::Always, |signed| Validity::Around { signed, tolerance: self.tolerance }),
        )?;
        let id = fields.id.filter(|_| self.signed.contains(&Part::Id)).map(str::to_owned);
        Ok(Verified { key_index, id, timestamp })
    }

    pub(crate) fn algorithm(&self, headers: &Headers) -> Result<Algorithm> {
        Ok(if self.twilio { twilio::algorithm(headers)? } else { None }.unwrap_or(self.algorithm))
    }

    /// The bytes that one part of the signed template stands for.
    pub(crate) fn piece<'a>(
        &self,
        part: &'a Part,
        message: &'a Message<'_>,
        fields: &Fields<'a>,
    ) -> Result<Cow<'a, [u8]>> {
        let url = || Url::parse(message.required_url()?);
        Ok(match part {
            Part::Text(text) => text.as_bytes().into(),
            Part::Body if self.twilio => twilio::signed_fields(&url()?, message.body)?.into(),
            Part::Body => message.body.into(),
            Part::Timestamp => fields.timestamp.unwrap_or_default().as_bytes().into(),
            Part::Id => fields.id.unwrap_or_default().as_bytes().into(),
            Part::Method => message.method_or("POST")?.into_bytes().into(),
            Part::Url => message.required_url()?.as_bytes().into(),
            Part::Path => {
                let url = url()?;
                let path = if url.path.is_empty() { "/" } else { url.path };
                url.query.map_or(path.to_owned(), |query| format!("{path}?{query}")).into_bytes().into()
            }
            Part::Header(name) => message.headers.required(name)?.as_bytes().into(),
            Part::Signature => unreachable!("a definition that signs its signature is refused"),
        })
    }

    fn pieces<'a>(&'a self, message: &'a Message<'_>, fields: &Fields<'a>) -> Result<Vec<Cow<'a, [u8]>>> {
        self.signed.iter().map(|part| self.piece(part, message, fields)).collect()
    }

    fn hmac_keys<'a>(&self, secrets: &'a [Key]) -> Result<Vec<Cow<'a, Key>>> {
        require_keys(secrets)?;
        secrets.iter().map(|secret| decode_secret(secret, &self.key_prefix, self.key_format)).collect()
    }

    fn header_parts(&self) -> impl Iterator<Item = &Part> {
        self.headers.iter().flat_map(|rule| &rule.items).flatten()
    }

    fn sends(&self, part: &Part) -> bool {
        self.header_parts().any(|sent| sent == part)
    }

    fn id_to_send(&self, options: &SignOptions) -> Result<Option<String>> {
        match (self.sends(&Part::Id), &options.id) {
            (true, None) => Ok(Some(format!("msg_{}", random_id()?))),
            (false, Some(_)) => Err(invalid(advice!("this scheme sends no ", option("id")))),
            (_, id) => Ok(id.clone()),
        }
    }

    fn timestamp_to_send(&self, options: &SignOptions) -> Result<Option<String>> {
        let format = self.timestamp_format;
        match (self.sends(&Part::Timestamp), &options.timestamp) {
            (true, None) => format.write(now_or(options.now)?).map(Some),
            (true, Some(text)) if format.read(text).is_none() => {
                Err(invalid(advice!(option("timestamp"), format!(" is not in the form {format}"))))
            }
            (false, Some(_)) => Err(invalid(advice!("this scheme sends no ", option("timestamp")))),
            (_, text) => Ok(text.clone()),
        }
    }
}

fn tag(algorithm: Algorithm, key: &Key, pieces: &[Cow<'_, [u8]>]) -> Tag {
    let mut mac = Hmac::new(algorithm, key);
    for piece in pieces {
        mac.update(piece);
    }
    mac.tag()
}
