//! Verifying a pseudonym against older keys too, and the JSON forms of values and options.

use isomac::rotation::Rotation;
use isomac::{Date, Encoding, ErrorCode, Options, Pseudonymizer, Result, Value};
use serde::{Deserialize, Serialize};

use crate::{Context, KeyRef};

/// A pseudonymizer's options in a request. Each has the default of [`Options`].
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PseudonymOptions {
    /// The hash.
    pub algorithm: Option<String>,
    /// Steps or a preset.
    pub normalize: Option<String>,
    /// The name of a subkey.
    pub domain: Option<String>,
    /// How the tag is written.
    pub encoding: Option<String>,
    /// How many characters to keep.
    pub length: Option<usize>,
    /// Text in front of each pseudonym.
    pub prefix: Option<String>,
}

impl PseudonymOptions {
    /// The options that these name.
    pub fn resolve(self) -> Result<Options> {
        Ok(Options {
            algorithm: self.algorithm.map(|name| name.parse()).transpose()?.unwrap_or_default(),
            normalize: self.normalize.map(|steps| steps.parse()).transpose()?.unwrap_or_default(),
            domain: self.domain,
            encoding: self.encoding.map(|name| name.parse()).transpose()?.unwrap_or_default(),
            length: self.length,
            prefix: self.prefix.unwrap_or_default(),
            threads: None,
        })
    }
}

/// A value in a request: null, a string, a boolean, a number, or one of `{"integer": "-12"}`,
/// `{"float": "1.5"}`, `{"date": "2024-02-29"}` and `{"hex": "…"}`.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct JsonValue(serde_json::Value);

impl JsonValue {
    /// Calls `consume` with the value that this stands for.
    pub fn with<T>(&self, consume: impl FnOnce(Value<'_>) -> Result<T>) -> Result<T> {
        use serde_json::Value as Json;
        let bytes;
        let value = match &self.0 {
            Json::Null => Some(Value::Null),
            Json::String(text) => Some(Value::Text(text)),
            Json::Bool(boolean) => Some(Value::Boolean(*boolean)),
            Json::Number(number) => number.as_i128().map(Value::Integer).or(number.as_f64().map(Value::Float)),
            Json::Object(fields) if fields.len() == 1 => {
                match fields.iter().find_map(|(form, text)| Some((form.as_str(), text.as_str()?))) {
                    Some(("integer", text)) => text.parse().ok().map(Value::Integer),
                    Some(("float", text)) => text.parse().ok().map(Value::Float),
                    Some(("date", text)) => date(text).map(Value::Date),
                    Some(("hex", text)) => {
                        bytes = Encoding::Hex.decode(text);
                        bytes.as_deref().map(Value::Bytes)
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        consume(value.ok_or_else(|| {
            ErrorCode::InvalidValue
                .error("a value is null, a string, a boolean, a number, or a valid integer, float, date or hex object")
        })?)
    }
}

fn date(text: &str) -> Option<Date> {
    let date = Date::new(text.get(..4)?.parse().ok()?, text.get(5..7)?.parse().ok()?, text.get(8..)?.parse().ok()?);
    date.ok().filter(|date| date.to_string() == text)
}

/// The request of [`verify_rotated`].
#[derive(Deserialize)]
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
    let keys = request.keys.iter().map(|key| key.resolve(context)).collect::<Result<Vec<_>>>()?;
    let (current, older) = keys.split_first().ok_or_else(|| ErrorCode::InvalidArgument.error("keys is empty"))?;
    let rotation = Pseudonymizer::new(current, &request.options.resolve()?)?.with_older_keys(older)?;
    request.value.with(|value| KeyMatch::find(&rotation, value, &request.pseudonym))
}
