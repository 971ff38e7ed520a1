//! Signing, verifying and explaining.
//!
//! A time is Unix seconds and a span is seconds; either may have a fraction. `now` defaults to the
//! system's clock. A key is the secret as its vendor shows it, since each scheme decodes its own.
//! `headers` is an object or a list of `[name, value]` pairs, and a value is a string or a list of them.

use isomac::explain::{Explanation, Question, Scheme};
use isomac::schemes::{Clock, Headers, Message, Named, jwt, request, webhook};
use isomac::{Algorithm, Key, KeyFormat, Result};
use serde::Deserialize;
use serde::de::IgnoredAny;
use zeroize::Zeroizing;

use crate::{Bytes, Context, KeyRef, Operation, operation};

pub(crate) const OPERATIONS: &[Operation] = &[
    operation!("sign_webhook", sign_webhook),
    operation!("verify_webhook", verify_webhook),
    operation!("sign_jwt", sign_jwt),
    operation!("verify_jwt", verify_jwt),
    operation!("sign_request", sign_request),
    operation!("verify_request", verify_request),
    operation!("explain", explain),
];

/// A body in a request: any form of [`Bytes`], or `{"parsed": true}`, which a binding sends when it
/// was given neither bytes nor text, and which fails with `parsed_body`.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Body {
    /// An index into [`Context::blobs`].
    Blob(usize),
    /// The UTF-8 of this text.
    Text(String),
    /// Hexadecimal.
    Hex(String),
    /// Standard base64.
    Base64(String),
    /// Something that a framework parsed the body into.
    Parsed(IgnoredAny),
}

impl Default for Body {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl Body {
    fn raw(self) -> Result<Bytes> {
        match self {
            Self::Blob(index) => Ok(Bytes::Blob(index)),
            Self::Text(text) => Ok(Bytes::Text(text)),
            Self::Hex(text) => Ok(Bytes::Hex(text)),
            Self::Base64(text) => Ok(Bytes::Base64(text)),
            Self::Parsed(_) => Err(isomac::schemes::parsed_body()),
        }
    }
}

/// The request of [`sign_webhook`].
#[derive(Deserialize)]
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
    scheme.scheme()?.sign(&resolve_all(&keys, context)?, &message, &webhook::SignOptions { id, timestamp, now })
}

/// The request of [`verify_webhook`].
#[derive(Deserialize)]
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
    scheme.scheme()?.verify(&resolve_all(&keys, context)?, &message, &Clock { now, tolerance, ignore_time })
}

/// The request of [`sign_jwt`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SignJwt {
    /// The key.
    pub key: KeyRef,
    /// A JSON object, whose bytes are signed as they are.
    pub payload: Bytes,
    /// `HS256` (if unset), `HS384` or `HS512`.
    pub algorithm: Option<String>,
    /// The header's `kid`.
    pub key_id: Option<String>,
}

/// Gives the token, a string. What stands before its last dot is the canonical string.
pub fn sign_jwt(request: SignJwt, context: &Context<'_>) -> Result<String> {
    let algorithm = parse_algorithm(request.algorithm)?.unwrap_or_default();
    jwt::sign(algorithm, &request.key.resolve(context)?, &request.payload.resolve(context)?, request.key_id.as_deref())
}

/// The request of [`verify_jwt`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VerifyJwt {
    /// The keys, any of which may have signed.
    pub keys: Vec<KeyRef>,
    /// The token.
    pub token: String,
    /// The one algorithm to accept: `HS256` (if unset), `HS384` or `HS512`.
    pub algorithm: Option<String>,
    /// What `aud` must hold. If unset, a token with `aud` is refused.
    pub audience: Option<String>,
    /// What `iss` must be.
    pub issuer: Option<String>,
    /// Claims that must be present, such as `exp`.
    #[serde(default)]
    pub require: Vec<String>,
    /// Seconds of grace on `exp` and `nbf`.
    pub leeway: Option<f64>,
    /// The time to judge by.
    pub now: Option<f64>,
}

/// Gives `{"key_index": integer, "header": object, "claims": object}`.
pub fn verify_jwt(request: VerifyJwt, context: &Context<'_>) -> Result<jwt::Verified> {
    let VerifyJwt { keys, token, algorithm, audience, issuer, require, leeway, now } = request;
    let algorithm = parse_algorithm(algorithm)?.unwrap_or_default();
    let rules = jwt::Rules { audience, issuer, require, leeway, now };
    jwt::verify(algorithm, &resolve_all(&keys, context)?, &token, &rules)
}

/// The request of [`sign_request`]. An option that the scheme has no use for is an error.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SignRequest {
    /// `aws-v2`, `aws-v4`, `gcs-v4`, `duo`, `azure-apim` or `yubico`.
    pub scheme: String,
    /// The secret half of the credential.
    pub key: KeyRef,
    /// The public half: an access key ID, an integration key, an identifier or a client ID.
    pub key_id: String,
    /// `GET` if unset.
    pub method: Option<String>,
    /// The whole URL. `azure-apim` needs none, and `yubico` defaults to YubiCloud's.
    pub url: Option<String>,
    /// The headers that will be sent.
    #[serde(default)]
    pub headers: Headers,
    /// The bytes that will be sent.
    #[serde(default)]
    pub body: Body,
    /// The time of signing.
    pub now: Option<f64>,
    /// For how many seconds it holds. With it, `aws-v2`, `aws-v4` and `gcs-v4` give a presigned URL.
    pub expires_in: Option<u32>,
    /// `azure-apim`: the expiry in RFC 3339, in place of `expires_in`.
    pub expires_at: Option<String>,
    /// `aws-v4`, `gcs-v4`: the region.
    pub region: Option<String>,
    /// `aws-v4`: the service.
    pub service: Option<String>,
    /// `aws-v2`, `aws-v4`: the token of temporary credentials.
    pub session_token: Option<Zeroizing<String>>,
    /// `aws-v2`: the bucket, where a host outside amazonaws.com stands for it.
    pub bucket: Option<String>,
    /// `duo`: 2, or 5 (if unset).
    pub version: Option<u8>,
    /// `duo` version 2: `sha1`, or `sha512` (if unset).
    pub algorithm: Option<String>,
    /// `yubico`: the one-time password.
    pub otp: Option<String>,
    /// `yubico`: the nonce; random if unset.
    pub nonce: Option<String>,
}

/// Gives `{"url": string or null, "headers": {name: value}, "signature": string, "canonical": string,
/// "string_to_sign": string, "nonce": string or null}`. Send to that URL, with those headers added.
pub fn sign_request(request: SignRequest, context: &Context<'_>) -> Result<request::Signed> {
    let SignRequest { method, url, headers, now, expires_in, expires_at, region, service, .. } = request;
    let SignRequest { session_token, bucket, version, otp, nonce, .. } = request;
    let algorithm = parse_algorithm(request.algorithm)?;
    let options = request::SignOptions {
        now,
        expires_in,
        expires_at,
        region,
        service,
        session_token,
        bucket,
        version,
        algorithm,
        otp,
        nonce,
    };
    let body = request.body.raw()?;
    let message = Message { method, url, headers, body: &body.resolve(context)? };
    request.scheme.parse::<request::Scheme>()?.sign(&request.key_id, &request.key.resolve(context)?, &message, &options)
}

/// The request of [`verify_request`]. An option that the scheme has no use for is an error.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VerifyRequest {
    /// As for [`SignRequest`]. For `yubico`, `body` is the server's response.
    pub scheme: String,
    /// The keys, any of which may have signed.
    pub keys: Vec<KeyRef>,
    /// What the public half of the credential must be.
    pub key_id: Option<String>,
    /// `GET` if unset.
    pub method: Option<String>,
    /// The whole URL that the sender called.
    pub url: Option<String>,
    /// The headers as received, named in any case or as CGI and Rack name them.
    #[serde(default)]
    pub headers: Headers,
    /// The bytes as received.
    #[serde(default)]
    pub body: Body,
    /// The time to judge by.
    pub now: Option<f64>,
    /// How far from `now` the date may be; the scheme's own window if unset.
    pub tolerance: Option<f64>,
    /// Accepts any date and expiry.
    #[serde(default)]
    pub ignore_time: bool,
    /// `aws-v4`, `gcs-v4`: what the region must be.
    pub region: Option<String>,
    /// `aws-v4`: what the service must be.
    pub service: Option<String>,
    /// `aws-v2`: the bucket, where a host outside amazonaws.com stands for it.
    pub bucket: Option<String>,
    /// `duo`: 2, or 5 (if unset).
    pub version: Option<u8>,
    /// `duo` version 2: `sha1`, or `sha512` (if unset).
    pub algorithm: Option<String>,
    /// `yubico`: the one-time password that was asked about.
    pub otp: Option<String>,
    /// `yubico`: the nonce that was sent.
    pub nonce: Option<String>,
}

/// Gives `{"key_index": integer, "canonical": string, "fields": {name: value}}`; the fields are Yubico's.
pub fn verify_request(request: VerifyRequest, context: &Context<'_>) -> Result<request::Verified> {
    let VerifyRequest { key_id, method, url, headers, now, tolerance, ignore_time, .. } = request;
    let VerifyRequest { region, service, bucket, version, otp, nonce, .. } = request;
    let algorithm = parse_algorithm(request.algorithm)?;
    let options = request::VerifyOptions { key_id, region, service, bucket, version, algorithm, otp, nonce };
    let body = request.body.raw()?;
    let message = Message { method, url, headers, body: &body.resolve(context)? };
    let keys = resolve_all(&request.keys, context)?;
    request.scheme.parse::<request::Scheme>()?.verify(&keys, &message, &options, &Clock { now, tolerance, ignore_time })
}

/// The request of [`explain`].
#[derive(Deserialize)]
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
    /// The time to judge by.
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
    let (key, message) = (key.resolve(context)?, message.raw()?);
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
    question.algorithm = parse_algorithm(algorithm)?;
    question.encoding = encoding.map(|name| name.parse()).transpose()?;
    question.clock = Clock { now, tolerance, ignore_time: false };
    isomac::explain::explain(&question)
}

fn resolve_all(keys: &[KeyRef], context: &Context<'_>) -> Result<Vec<Key>> {
    keys.iter().map(|key| key.resolve(context)).collect()
}

fn parse_algorithm(name: Option<String>) -> Result<Option<Algorithm>> {
    name.map(|name| name.parse()).transpose()
}
