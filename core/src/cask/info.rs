//! What a key says in public.

use std::str::FromStr;

use jiff::Timestamp;
use serde::Serialize;

use crate::named::{find, named_enum};
use crate::{Error, ErrorCode, Key, Result};

named_enum! {
    /// Which of CASK's two layouts a key has.
    #[derive(Default)]
    pub enum Layout {
        /// The layout of April 2025, marked `QJJQ`.
        #[default]
        Current = "current",
        /// The layout of February 2025, marked `JQQJ`, which has a checksum and keyed hashes.
        Draft = "draft",
    }
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        find(Self::ALL, Self::name, typed)
            .map_err(|choices| ErrorCode::InvalidArgument.error(format!("unknown layout; use one of {choices}")))
    }
}

/// What the secret part is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// Random bytes.
    Key,
    /// An HMAC under a key.
    Hash,
}

/// Who can replace a leaked key, by the convention of the provider signature's letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Manager {
    /// Upper case: the person or team that was given the key.
    User,
    /// Lower case: the service that made it.
    Service,
}

/// The public parts of a key or a hash. None of them helps to guess the secret.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Info {
    /// The layout.
    pub layout: Layout,
    /// Whether it is a key or a hash.
    pub role: Role,
    /// The provider's signature.
    pub provider: String,
    /// The provider's data, which may be empty.
    pub data: String,
    /// The provider's kind of key; the draft layout has none.
    pub kind: Option<char>,
    /// The size of the secret part.
    pub bits: usize,
    /// When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour.
    pub created: String,
    /// The same time in Unix seconds.
    pub created_unix: i64,
    /// Who manages it, if the provider's signature is in one letter case.
    pub managed_by: Option<Manager>,
    /// In the draft layout, the C3ID of this key or of the key that made this hash.
    pub c3id: Option<String>,
    /// The [`Key::fingerprint`] of its text.
    pub fingerprint: String,
}

impl Info {
    pub(super) fn of_key(text: &str, layout: Layout, provider: &str, data: &str, created: Timestamp) -> Self {
        let has = |case: fn(&u8) -> bool| provider.as_bytes().iter().any(case);
        Self {
            layout,
            role: Role::Key,
            provider: provider.to_owned(),
            data: data.to_owned(),
            kind: None,
            bits: 256,
            created: created.to_string(),
            created_unix: created.as_second(),
            managed_by: match (has(u8::is_ascii_uppercase), has(u8::is_ascii_lowercase)) {
                (true, false) => Some(Manager::User),
                (false, true) => Some(Manager::Service),
                _ => None,
            },
            c3id: None,
            fingerprint: Key::text(text).fingerprint(),
        }
    }

    /// Its age at the Unix time `now`, or else by the clock. It is negative if dated in the future.
    pub fn age_seconds(&self, now: Option<i64>) -> i64 {
        now.unwrap_or_else(super::symbols::now).saturating_sub(self.created_unix)
    }
}
