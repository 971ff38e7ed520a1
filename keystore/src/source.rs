//! The kinds of key source, and reading each.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use isomac::{Error, ErrorCode, Key, KeyFormat, Result, text, trim};
use zeroize::Zeroizing;

#[cfg(feature = "azure")]
use crate::azure::load as from_vault;
use crate::{Ini, VaultSecret};

/// Where the key is looked for when no source is given.
pub const DEFAULT_SOURCE: &str = "env:ISOMAC_KEY";

/// Key and INI files are small. The limit stops a source such as `/dev/zero`.
const MAX_FILE_BYTES: usize = 1 << 20;

/// Where a key is kept.
#[derive(Clone)]
#[non_exhaustive]
pub enum Source {
    /// `env:NAME`
    Env(String),
    /// `file:PATH`
    File(PathBuf),
    /// `ini:PATH`
    Ini(PathBuf),
    /// `literal:VALUE`
    Literal(Zeroizing<String>),
    /// `https://VAULT/secrets/NAME[/VERSION]`, which needs the feature `azure`
    Vault(VaultSecret),
}

/// A key, and what its user should be told about it.
#[derive(Debug)]
pub struct Loaded {
    /// The key.
    pub key: Key,
    /// Remarks for the user. They hold no secret.
    pub notes: Vec<String>,
}

/// Reads the key at `source`. With no format it is `text`, or `passphrase` for an INI file.
pub fn load(source: &str, format: Option<KeyFormat>) -> Result<Loaded> {
    source.parse::<Source>()?.load(format)
}

impl Source {
    /// See [`load`].
    pub fn load(&self, format: Option<KeyFormat>) -> Result<Loaded> {
        let stated = format.unwrap_or_default();
        let key = match self {
            Self::Env(name) => from_environment(name, stated),
            Self::File(path) | Self::Ini(path) if may_be_the_secret(path) => {
                Err(ErrorCode::KeyUnavailable.error("the key's file does not exist; file: and ini: take its path"))
            }
            Self::File(path) => return from_file(path, stated).map_err(|error| error.at(self)),
            Self::Ini(_) if format.is_some_and(|format| format != KeyFormat::Passphrase) => {
                Err(ErrorCode::InvalidArgument.error("the format of an ini: key is always passphrase"))
            }
            Self::Ini(path) => return Ini::read(path)?.load(),
            Self::Literal(value) => Key::new(value.as_bytes(), stated),
            Self::Vault(secret) => return from_vault(secret, stated).map_err(|error| error.at(self)),
        }?;
        Ok(Loaded { key, notes: Vec::new() })
    }

    /// The file that holds the key, which no output may replace.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Ini(path) => Some(path),
            _ => None,
        }
    }
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self> {
        match source.split_once(':') {
            Some(("env", name)) if !name.is_empty() => Ok(Self::Env(name.to_owned())),
            Some(("file", path)) if !path.is_empty() => Ok(Self::File(path.into())),
            Some(("ini", path)) if !path.is_empty() => Ok(Self::Ini(path.into())),
            Some(("literal", value)) => Ok(Self::Literal(Zeroizing::new(value.to_owned()))),
            Some(("https" | "http", _)) => source.parse().map(Self::Vault),
            // The text is not repeated: it is often the secret itself.
            _ => Err(ErrorCode::KeyUnavailable
                .error("a key source is env:NAME, file:PATH, ini:PATH, literal:VALUE or https://VAULT/secrets/NAME")),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Env(name) => write!(f, "env:{name}"),
            Self::File(path) => write!(f, "file:{}", path.display()),
            Self::Ini(path) => write!(f, "ini:{}", path.display()),
            Self::Literal(_) => f.write_str("literal:…"),
            Self::Vault(secret) => secret.fmt(f),
        }
    }
}

fn from_environment(name: &str, format: KeyFormat) -> Result<Key> {
    let Some(value) = std::env::var_os(name) else {
        // `env:$SECRET` puts the secret where the name belongs, so only a usual name is repeated.
        let usual = name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_')
            && (name.len() < 16 || name.contains('_'));
        return Err(ErrorCode::KeyUnavailable.error(if usual {
            format!("the environment variable {name} is not set; set it, or name another key source")
        } else {
            "the environment variable named after env: is not set; write its name without a $".to_owned()
        }));
    };
    Key::new(&Zeroizing::new(value.into_encoded_bytes()), format)
}

/// `file:$SECRET` puts the secret where the path belongs. One in base64 has slashes, so all of the path
/// that doesn't exist counts.
fn may_be_the_secret(path: &Path) -> bool {
    let existing = path.ancestors().find(|ancestor| ancestor.exists()).map_or(0, |found| found.as_os_str().len());
    path.extension().is_none() && path.as_os_str().len() - existing >= 16
}

fn from_file(path: &Path, format: KeyFormat) -> Result<Loaded> {
    let bytes = read_secret_file(path)?;
    if format == KeyFormat::Raw {
        return Ok(Loaded { key: Key::from_bytes(&bytes), notes: Vec::new() });
    }
    let text = text::decode(&bytes)
        .map_err(|error| ErrorCode::InvalidKey.error(format!("{error}, or for a binary key use the format raw")))?;
    let line = ["\r\n", "\n", "\r"].iter().find_map(|ending| text.strip_suffix(ending)).unwrap_or(&text);
    // An editor shows none of it, and it changes every pseudonym.
    let has_strays = trim(line) != line && matches!(format, KeyFormat::Text | KeyFormat::Passphrase);
    let note = "the key's file has spaces or blank lines around the secret, which are part of the key";
    Ok(Loaded { key: Key::new(line.as_bytes(), format)?, notes: Vec::from_iter(has_strays.then(|| note.to_owned())) })
}

#[cfg(not(feature = "azure"))]
fn from_vault(_: &VaultSecret, _: KeyFormat) -> Result<Loaded> {
    Err(ErrorCode::KeyUnavailable.error("this build cannot read Azure Key Vault; build it with the feature azure"))
}

pub(crate) fn read_secret_file(path: &Path) -> Result<Zeroizing<Vec<u8>>> {
    // Sized once, because growing would leave an unwiped copy behind.
    let mut bytes = Zeroizing::new(Vec::with_capacity(MAX_FILE_BYTES + 2));
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| ErrorCode::KeyUnavailable.error(format!("cannot be read: {error}")))?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ErrorCode::LimitExceeded.error("is over 1 MiB, too large to hold a key"));
    }
    Ok(bytes)
}
