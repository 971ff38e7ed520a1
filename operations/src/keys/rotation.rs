//! Verifying a pseudonym against older keys too.

use isomac::rotation::Rotation;
use isomac::{ErrorCode, Pseudonymizer, Result, Value};
use serde::{Deserialize, Serialize};

use crate::{Context, JsonValue, KeyRef, PseudonymOptions};

/// The request of [`verify_rotated`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct VerifyRotated {
    /// The current key, then the older ones, newest first.
    pub keys: Vec<KeyRef>,
    /// The options, which are the same under every key.
    #[serde(default)]
    pub options: PseudonymOptions,
    /// The value.
    pub value: JsonValue,
    /// The pseudonym to check.
    pub pseudonym: String,
}

/// Which key matched. All but `matches` is null if none did.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct KeyMatch {
    /// Whether any key matched.
    pub matches: bool,
    /// The key's place in the list: 0 is the current key.
    pub key_index: Option<usize>,
    /// The key's fingerprint.
    pub key_fingerprint: Option<String>,
    /// The value's pseudonym under the current key, to store in place of an older one.
    pub current_pseudonym: Option<String>,
}

impl KeyMatch {
    /// Checks `pseudonym` under every key of `rotation`.
    pub fn find(rotation: &Rotation, value: Value<'_>, pseudonym: &str) -> Result<Self> {
        let Some(found) = rotation.verify(value, pseudonym)? else {
            return Ok(Self::default());
        };
        Ok(Self {
            matches: true,
            key_index: Some(found.key_index),
            key_fingerprint: Some(found.key_fingerprint.to_owned()),
            current_pseudonym: rotation.current().one(value)?,
        })
    }
}

/// Checks a pseudonym under several keys, and says which one made it.
pub fn verify_rotated(request: VerifyRotated, context: &Context<'_>) -> Result<KeyMatch> {
    let keys = KeyRef::resolve_all(&request.keys, context)?;
    let (current, older) = keys.split_first().ok_or_else(|| ErrorCode::InvalidArgument.error("keys is empty"))?;
    let rotation = Pseudonymizer::new(current, &request.options.resolve()?)?.with_older_keys(older)?;
    request.value.with(|value| KeyMatch::find(&rotation, value, &request.pseudonym))
}
