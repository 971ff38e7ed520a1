//! The JSON values that hold no other.

use std::borrow::Cow;

use isomac::{Error, ErrorCode, Result};

/// Whether this is `[]` or `{}`.
#[inline]
pub fn is_hollow(json: &str) -> bool {
    json.starts_with(['[', '{']) && json[1..json.len() - 1].trim().is_empty()
}

/// The text of a JSON string.
#[inline]
pub fn unquote(json: &str) -> Result<Cow<'_, str>> {
    if json.bytes().all(|byte| byte != b'\\') {
        return Ok(json[1..json.len() - 1].into());
    }
    serde_json::from_str::<String>(json).map(Cow::Owned).map_err(|_| lone_surrogate())
}

pub fn lone_surrogate() -> Error {
    ErrorCode::IllFormedText.error("the text holds a lone surrogate")
}
