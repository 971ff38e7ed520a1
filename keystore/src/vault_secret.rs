//! The address of an Azure Key Vault secret.

use std::fmt;
use std::str::FromStr;

use isomac::{Error, ErrorCode, Result};

/// `https://VAULT/secrets/NAME`, with or without a `/VERSION`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VaultSecret {
    /// The vault's host, and its port if it has one.
    pub(crate) host: String,
    pub(crate) name: String,
    pub(crate) version: Option<String>,
}

impl FromStr for VaultSecret {
    type Err = Error;

    fn from_str(url: &str) -> Result<Self> {
        // The text is not repeated: a URL of another shape may carry a password or a signature.
        let refuse = |cause: &str| Err(ErrorCode::KeyUnavailable.error(cause));
        let rest = url.strip_prefix("https://").unwrap_or_default();
        let parts: Vec<_> = rest.strip_suffix('/').unwrap_or(rest).split('/').collect();
        let (host, name, version) = match parts[..] {
            [host, "secrets", name] if spelled(host, 1..=260, b"-.:[]") => (host, name, None),
            [host, "secrets", name, version] if spelled(host, 1..=260, b"-.:[]") => (host, name, Some(version)),
            [_, "keys" | "certificates", ..] => {
                return refuse(
                    "isomac reads a vault's secrets, not its keys or certificates; store the key as a secret",
                );
            }
            _ => return refuse("a vault's secret is https://VAULT/secrets/NAME or https://VAULT/secrets/NAME/VERSION"),
        };
        if !spelled(name, 1..=127, b"-") {
            return refuse("the name of a vault's secret is 1 to 127 letters, digits and hyphens");
        }
        if version.is_some_and(|version| !is_version(version)) {
            return refuse("the version of a vault's secret is 32 letters and digits");
        }
        Ok(Self { host: host.to_owned(), name: name.to_owned(), version: version.map(str::to_owned) })
    }
}

pub(crate) fn is_version(text: &str) -> bool {
    spelled(text, 32..=32, b"")
}

fn spelled(text: &str, length: std::ops::RangeInclusive<usize>, marks: &[u8]) -> bool {
    length.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
}

impl fmt::Display for VaultSecret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "https://{}/secrets/{}", self.host, self.name)?;
        self.version.iter().try_for_each(|version| write!(f, "/{version}"))
    }
}
