//! Schemes as data, and the checks on a definition.

use std::borrow::Cow;
use std::fmt;
use std::sync::LazyLock;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::providers::{DEFINITIONS, NAMES, SYNONYMS};
use super::template::{self, Part};
use super::{HeaderRule, Scheme};
use crate::named::find;
use crate::schemes::{Headers, clock, unknown_scheme};
use crate::{Error, ErrorCode, Result};

const DEFAULT_TOLERANCE: f64 = 300.0;

static SCHEMES: LazyLock<Vec<Scheme>> = LazyLock::new(|| {
    let mut schemes: Vec<Scheme> = Vec::new();
    for &(name, json) in DEFINITIONS {
        let definition: Definition = serde_json::from_str(json).expect("the built-in schemes are JSON");
        let base = NAMES.iter().position(|&earlier| definition.extends.as_deref() == Some(earlier));
        let mut scheme = definition.over(base.map(|index| &schemes[index])).expect("the built-in schemes are valid");
        scheme.twilio = name == "twilio";
        for rule in &mut scheme.headers {
            let pair = SYNONYMS.iter().find(|pair| pair.contains(&rule.name.as_str()));
            rule.synonym = pair.and_then(|pair| pair.iter().copied().find(|&other| other != rule.name));
        }
        schemes.push(scheme);
    }
    schemes
});

/// A scheme described as data. What is unset comes from `extends`, or else has the default shown.
#[derive(Clone, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "WebhookScheme"))]
#[serde(deny_unknown_fields)]
pub struct Definition {
    /// A built-in scheme to start from.
    pub extends: Option<String>,
    /// Dropped from the front of the secret if it is there.
    pub key_prefix: Option<String>,
    /// How the secret then becomes the key: `text` (the default), `hex`, `base64` or `passphrase`.
    pub key_format: Option<String>,
    /// What is signed: text with `{body}`, `{timestamp}`, `{id}`, `{method}`, `{url}`, `{path}` and `{header:Name}`.
    pub signed: Option<String>,
    /// The hash; `sha256` by default.
    pub algorithm: Option<String>,
    /// How the signature is written; `hex` by default.
    pub encoding: Option<String>,
    /// Each header's name and its value: text with `{signature}`, `{timestamp}` and `{id}`.
    pub headers: Option<Headers>,
    /// Makes the signature's header a list: any order, several signatures, and unknown items skipped.
    pub separator: Option<String>,
    /// `seconds` (the default), `fractional-seconds`, `milliseconds` or `rfc3339`.
    pub timestamp_format: Option<String>,
    /// How many seconds from now the timestamp may be; 300 by default.
    pub tolerance: Option<f64>,
}

impl Scheme {
    /// The built-in scheme of this name.
    pub fn named(name: &str) -> Result<&'static Self> {
        let indexes: [usize; NAMES.len()] = std::array::from_fn(|index| index);
        let found = find(&indexes, |index| NAMES[index], name);
        found.map(|index| &SCHEMES[index]).map_err(|choices| unknown_scheme("webhook scheme", &choices))
    }

    /// A scheme of one's own.
    pub fn new(definition: &Definition) -> Result<Self> {
        definition.over(definition.extends.as_deref().map(Self::named).transpose()?)
    }
}

impl Definition {
    fn over(&self, base: Option<&Scheme>) -> Result<Scheme> {
        let mut scheme = base.cloned().unwrap_or_else(|| Scheme {
            key_prefix: String::new(),
            key_format: Default::default(),
            signed: Vec::new(),
            algorithm: Default::default(),
            encoding: Default::default(),
            headers: Vec::new(),
            separator: None,
            timestamp_format: Default::default(),
            tolerance: DEFAULT_TOLERANCE,
            twilio: false,
        });
        scheme.key_prefix = self.key_prefix.clone().unwrap_or(scheme.key_prefix);
        scheme.key_format = self.key_format.as_deref().map_or(Ok(scheme.key_format), str::parse)?;
        scheme.algorithm = self.algorithm.as_deref().map_or(Ok(scheme.algorithm), str::parse)?;
        scheme.encoding = self.encoding.as_deref().map_or(Ok(scheme.encoding), str::parse)?;
        scheme.timestamp_format = self.timestamp_format.as_deref().map_or(Ok(scheme.timestamp_format), str::parse)?;
        scheme.tolerance = clock::span(self.tolerance.unwrap_or(scheme.tolerance), "tolerance")?;
        if let Some(signed) = &self.signed {
            scheme.signed = template::parse(signed).map_err(|error| error.at("signed"))?;
            scheme.twilio = false;
        }
        if let Some(separator) = &self.separator {
            if self.headers.is_none() {
                return Err(bad_rule("`separator` needs `headers` beside it"));
            }
            scheme.separator = Some(separator.clone()).filter(|separator| !separator.is_empty());
        }
        if let Some(headers) = &self.headers {
            headers.require_sendable().map_err(|error| bad_rule(&error.to_string()))?;
            let rules = headers.iter().map(|(name, value)| header_rule(name, value, scheme.separator.as_deref()));
            scheme.headers = rules.collect::<Result<_>>()?;
        }
        check(&scheme)?;
        Ok(scheme)
    }
}

fn header_rule(name: &str, value: &str, separator: Option<&str>) -> Result<HeaderRule> {
    let place = |error: Error| error.at(format_args!("the header {name}"));
    let signs = template::parse(value).map_err(place)?.contains(&Part::Signature);
    let items: Vec<_> = separator.filter(|_| signs).map_or(vec![value], |separator| value.split(separator).collect());
    let items = items.into_iter().map(template::parse).collect::<Result<Vec<_>>>().map_err(place)?;
    let is_text = |part: &Part| matches!(part, Part::Text(_));
    for item in &items {
        if !item.iter().all(|part| is_text(part) || [Part::Signature, Part::Timestamp, Part::Id].contains(part)) {
            return Err(place(bad_rule("a header can hold only {signature}, {timestamp} and {id}")));
        }
        if item.windows(2).any(|pair| !pair.iter().any(is_text)) {
            return Err(place(bad_rule("two placeholders need text between them, or they could not be read back")));
        }
    }
    Ok(HeaderRule { name: name.to_owned(), synonym: None, signs, items })
}

fn check(scheme: &Scheme) -> Result<()> {
    let sent = |part: Part| scheme.header_parts().filter(|&other| *other == part).count();
    let signed = |part: Part| scheme.signed.contains(&part);
    let is_own = |name: &str| scheme.headers.iter().filter(|rule| rule.name.eq_ignore_ascii_case(name)).count();
    let fault = if scheme.signed.iter().all(|part| matches!(part, Part::Text(_))) {
        "`signed` must hold a placeholder, such as {body}"
    } else if signed(Part::Signature) {
        "`signed` cannot hold {signature}"
    } else if sent(Part::Signature) != 1 {
        "`headers` must hold {signature} once"
    } else if sent(Part::Timestamp) != usize::from(signed(Part::Timestamp)) {
        "{timestamp} must stand in `signed` and once in `headers`, or in neither: anyone can change an unsigned time"
    } else if sent(Part::Id) > 1 || sent(Part::Id) == 0 && signed(Part::Id) {
        "{id} must stand once in `headers`"
    } else if scheme.headers.iter().any(|rule| is_own(&rule.name) > 1) {
        "a header is defined twice"
    } else if scheme.signed.iter().any(|part| matches!(part, Part::Header(name) if is_own(name) > 0)) {
        "{header:Name} is for other headers than those in `headers`"
    } else {
        return Ok(());
    };
    Err(bad_rule(fault))
}

fn bad_rule(message: &str) -> Error {
    ErrorCode::InvalidRules.error(message)
}

/// A scheme as JSON gives it: a name or a definition.
#[derive(Clone)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(untagged, rename = "SchemeChoice"))]
pub enum Choice {
    /// The name of a built-in scheme.
    Name(String),
    /// A scheme of one's own.
    Definition(Box<Definition>),
}

impl Choice {
    /// The scheme chosen.
    pub fn scheme(&self) -> Result<Cow<'static, Scheme>> {
        match self {
            Self::Name(name) => Scheme::named(name).map(Cow::Borrowed),
            Self::Definition(definition) => Scheme::new(definition).map(Cow::Owned),
        }
    }
}

impl<'de> Deserialize<'de> for Choice {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // An untagged enum would hide which field of a definition is wrong.
        struct NameOrDefinition;

        impl<'de> Visitor<'de> for NameOrDefinition {
            type Value = Choice;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a scheme's name or its definition")
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Choice, E> {
                Ok(Choice::Name(name.to_owned()))
            }

            fn visit_map<Map: MapAccess<'de>>(self, map: Map) -> Result<Choice, Map::Error> {
                Deserialize::deserialize(MapAccessDeserializer::new(map)).map(Choice::Definition)
            }
        }

        deserializer.deserialize_any(NameOrDefinition)
    }
}
