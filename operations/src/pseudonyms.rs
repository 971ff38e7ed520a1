//! The JSON forms of a pseudonymizer's options and of its values.

use isomac::{Date, Encoding, ErrorCode, Options, Result, Value};
use serde::Deserialize;

/// The settings of a pseudonym. With none, it is plain HMAC-SHA256 in hex.
#[derive(Clone, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PseudonymOptions {
    /// The hash; `sha256` if unset.
    pub algorithm: Option<String>,
    /// What is done to a value before it is hashed: steps joined with `+`, or the preset `ssn`, `name` or `email`.
    pub normalize: Option<String>,
    /// A name that selects a subkey, so that pseudonyms of different domains don't join.
    pub domain: Option<String>,
    /// How the tag is written; `hex` if unset.
    pub encoding: Option<String>,
    /// How many characters of the tag to keep. They must hold at least 64 bits.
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
            Json::Number(number) => match number.as_i128() {
                Some(integer) => Some(Value::Integer(integer)),
                None => number.as_f64().map(json_float).transpose()?,
            },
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

/// A number that the JSON parser gave as a float, as it does an integer that is too long for 64 bits.
pub fn json_float(number: f64) -> Result<Value<'static>> {
    if number.abs() >= -(i64::MIN as f64) {
        return Err(ErrorCode::InvalidValue.error("a number this large loses digits in JSON; send it as a string"));
    }
    Ok(Value::Float(number))
}

fn date(text: &str) -> Option<Date> {
    let date = Date::new(text.get(..4)?.parse().ok()?, text.get(5..7)?.parse().ok()?, text.get(8..)?.parse().ok()?);
    date.ok().filter(|date| date.to_string() == text)
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for JsonValue {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Value".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "A value to pseudonymize. An object has one of `integer`, `float`, `date` and `hex`, as text.",
            "type": ["null", "string", "boolean", "number", "object"],
        })
    }
}
