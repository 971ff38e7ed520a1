//! What sets Twilio apart: it signs the URL and the form's fields, or a URL that holds the body's hash.

use crate::schemes::url::{Url, decode_form};
use crate::schemes::{Headers, Message, hex_digest, malformed};
use crate::{Algorithm, ErrorCode, Result};

const SETTINGS: &str = "X-Twilio-Webhooks-Signature-Settings";
const BODY_HASH: &str = "bodySHA256";

/// The hash that the settings header picks, if it picks one.
pub(super) fn algorithm(headers: &Headers) -> Result<Option<Algorithm>> {
    let mut settings = headers.get(SETTINGS)?.unwrap_or_default().split(',');
    let named = settings.find_map(|setting| setting.split_once('=').filter(|(name, _)| name.trim() == "algorithm"));
    match named.map(|(_, value)| value.trim().to_ascii_uppercase()).as_deref() {
        None | Some("") => Ok(None),
        Some("HMAC_SHA1") => Ok(Some(Algorithm::Sha1)),
        Some("HMAC_SHA256") => Ok(Some(Algorithm::Sha256)),
        Some(_) => Err(malformed(format!("the header {SETTINGS} names neither HMAC_SHA1 nor HMAC_SHA256"))),
    }
}

/// The hash of the body that the URL states, if the body is not a form.
pub(crate) fn stated_hash(url: &Url<'_>) -> Option<Vec<u8>> {
    url.fields().into_iter().find(|(name, _)| **name == *BODY_HASH.as_bytes()).map(|(_, hash)| hash.into_owned())
}

fn hash(body: &[u8]) -> String {
    hex_digest(Algorithm::Sha256, body)
}

/// What follows the URL in the signed text.
pub(crate) fn signed_fields(url: &Url<'_>, body: &[u8]) -> Result<Vec<u8>> {
    match stated_hash(url) {
        Some(stated) if stated == hash(body).as_bytes() => Ok(Vec::new()),
        Some(_) => Err(ErrorCode::Mismatch.error("the body does not have the hash that the URL's bodySHA256 states")),
        None => Ok(joined_fields(body)),
    }
}

pub(crate) fn joined_fields(form: &[u8]) -> Vec<u8> {
    let mut fields = decode_form(form);
    fields.sort();
    fields.dedup();
    let mut joined = Vec::with_capacity(form.len());
    for (name, value) in &fields {
        joined.extend_from_slice(name);
        joined.extend_from_slice(value);
    }
    joined
}

/// The URL to call, which for a JSON body gains that body's hash.
pub(super) fn url_to_call(message: &Message<'_>) -> Result<String> {
    let given = message.required_url()?;
    let url = Url::parse(given)?;
    let is_json = match message.headers.get("Content-Type")? {
        Some(kind) => kind.to_ascii_lowercase().contains("json"),
        // A form would have these percent-encoded.
        None => matches!(message.body.trim_ascii_start().first(), Some(b'{' | b'[')),
    };
    if !is_json || stated_hash(&url).is_some() {
        return Ok(given.to_owned());
    }
    let before = url.query.filter(|query| !query.is_empty()).map(|query| format!("{query}&")).unwrap_or_default();
    Ok(url.with(url.path, &format!("{before}{BODY_HASH}={}", hash(message.body))))
}

/// The same URL with its port dropped or spelled out. Twilio signs either, and its own libraries try both.
pub(super) fn other_spelling(url: &Url<'_>) -> String {
    Url { port: url.port.is_none().then(|| url.default_port()), ..*url }.to_string()
}
