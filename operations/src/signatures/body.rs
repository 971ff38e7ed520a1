//! The bytes that a signature covers.

use isomac::Result;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::Bytes;

/// A body in a request: any form of [`Bytes`], or `{"parsed": true}`, which a binding sends when it
/// was given neither bytes nor text, and which fails with `parsed_body`.
#[derive(Clone, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Body {
    /// The position of bytes that travel beside the request.
    Blob(usize),
    /// The UTF-8 of this text.
    Text(String),
    /// Hexadecimal.
    Hex(String),
    /// Standard base64.
    Base64(String),
    /// Something that a framework parsed the body into.
    Parsed(#[cfg_attr(feature = "schema", schemars(with = "bool"))] IgnoredAny),
}

impl Default for Body {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl Body {
    pub(super) fn raw(self) -> Result<Bytes> {
        match self {
            Self::Blob(index) => Ok(Bytes::Blob(index)),
            Self::Text(text) => Ok(Bytes::Text(text)),
            Self::Hex(text) => Ok(Bytes::Hex(text)),
            Self::Base64(text) => Ok(Bytes::Base64(text)),
            Self::Parsed(_) => Err(isomac::schemes::parsed_body()),
        }
    }
}
