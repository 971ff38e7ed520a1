//! Signing and verifying webhooks.

use isomac::Result;
use isomac::schemes::{Clock, Headers, Message, webhook};
use serde::Deserialize;

use super::Body;
use crate::{Context, KeyRef};

/// The request of [`sign_webhook`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SignWebhook {
    /// A scheme's name, or an object that defines one: see [`webhook::Definition`].
    pub scheme: webhook::Choice,
    /// One key, or several where the scheme's header is a list.
    pub keys: Vec<KeyRef>,
    /// The bytes to send.
    pub body: Body,
    /// Other headers of the delivery, for a scheme that reads or signs them.
    #[serde(default)]
    pub headers: Headers,
    /// The whole URL, for a scheme that signs it.
    pub url: Option<String>,
    /// The method, for a scheme that signs it; `POST` if unset.
    pub method: Option<String>,
    /// The delivery's identifier, for a scheme that has one; random if unset.
    pub id: Option<String>,
    /// The timestamp exactly as it is to be sent; made from `now` if unset.
    pub timestamp: Option<String>,
    /// The time of signing.
    pub now: Option<f64>,
}

/// Gives `{"headers": {name: value}, "url": string or null}`.
pub fn sign_webhook(request: SignWebhook, context: &Context<'_>) -> Result<webhook::Signed> {
    let SignWebhook { scheme, keys, body, headers, url, method, id, timestamp, now } = request;
    let body = body.raw()?;
    let message = Message { method, url, headers, body: &body.resolve(context)? };
    scheme.scheme()?.sign(&KeyRef::resolve_all(&keys, context)?, &message, &webhook::SignOptions { id, timestamp, now })
}

/// The request of [`verify_webhook`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct VerifyWebhook {
    /// A scheme's name, or an object that defines one: see [`webhook::Definition`].
    pub scheme: webhook::Choice,
    /// The keys, any of which may have signed.
    pub keys: Vec<KeyRef>,
    /// The headers as received, named in any case or as CGI and Rack name them.
    pub headers: Headers,
    /// The bytes as received.
    pub body: Body,
    /// The whole URL that the sender called, for a scheme that signs it.
    pub url: Option<String>,
    /// The method, for a scheme that signs it; `POST` if unset.
    pub method: Option<String>,
    /// The time to judge by.
    pub now: Option<f64>,
    /// How far from `now` the timestamp may be; the scheme's own window if unset.
    pub tolerance: Option<f64>,
    /// Accepts any timestamp, as for a stored delivery.
    #[serde(default)]
    pub ignore_time: bool,
}

/// Gives `{"key_index": integer, "id": string or null, "timestamp": number or null}`.
pub fn verify_webhook(request: VerifyWebhook, context: &Context<'_>) -> Result<webhook::Verified> {
    let VerifyWebhook { scheme, keys, headers, body, url, method, now, tolerance, ignore_time } = request;
    let body = body.raw()?;
    let message = Message { method, url, headers, body: &body.resolve(context)? };
    scheme.scheme()?.verify(&KeyRef::resolve_all(&keys, context)?, &message, &Clock { now, tolerance, ignore_time })
}
