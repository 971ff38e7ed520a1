//! `--key` and `--key-format`.

use isomac::{ErrorCode, Key, KeyFormat, Result};
use isomac_keystore::DEFAULT_SOURCE;
use isomac_operations::KeyRef;

use crate::console::Console;

#[derive(clap::Args)]
pub struct KeyArgs {
    /// Where the key is: env:NAME, file:PATH, ini:PATH, literal:VALUE or an Azure Key Vault secret's URL
    /// [default: env:ISOMAC_KEY]
    #[arg(short, long, value_name = "SOURCE")]
    pub key: Option<String>,

    /// How the secret becomes a key: text, hex, base64, raw or passphrase [default: text]
    #[arg(long, value_name = "FORMAT")]
    pub key_format: Option<KeyFormat>,
}

impl KeyArgs {
    pub fn is_given(&self) -> bool {
        self.key.is_some() || self.key_format.is_some()
    }

    /// The key, for an operation that loads it itself.
    pub fn reference(&self) -> KeyRef {
        KeyRef::source(self.source(), self.key_format)
    }

    pub fn load(&self, console: &Console) -> Result<Key> {
        load(self.source(), self.key_format, console)
    }

    pub fn load_for_pseudonyms(&self, console: &Console) -> Result<Key> {
        load_for_pseudonyms(self.source(), self.key_format, console)
    }

    fn source(&self) -> &str {
        self.key.as_deref().unwrap_or(DEFAULT_SOURCE)
    }
}

#[derive(clap::Args)]
pub struct SecretArgs {
    /// Where the secret is: env:NAME, file:PATH, ini:PATH, literal:VALUE or an Azure Key Vault secret's URL.
    /// Repeat it while secrets rotate [default: env:ISOMAC_KEY]
    #[arg(short, long, value_name = "SOURCE")]
    key: Vec<String>,

    /// text, hex, base64, raw or passphrase. Leave it for a vendor's secret: each scheme decodes its own
    /// [default: text]
    #[arg(long, value_name = "FORMAT")]
    key_format: Option<KeyFormat>,
}

impl SecretArgs {
    pub fn load(&self, console: &Console) -> Result<Vec<Key>> {
        let sources = self.key.iter().map(String::as_str).chain(self.key.is_empty().then_some(DEFAULT_SOURCE));
        sources.map(|source| load(source, self.key_format, console)).collect()
    }

    pub fn load_one(&self, console: &Console) -> Result<Key> {
        match <[Key; 1]>::try_from(self.load(console)?) {
            Ok([key]) => Ok(key),
            Err(_) => Err(ErrorCode::InvalidArgument.error("this scheme signs with one --key")),
        }
    }
}

/// Loads a key, and passes on what its source has to say.
pub fn load(source: &str, format: Option<KeyFormat>, console: &Console) -> Result<Key> {
    let loaded = isomac_keystore::load(source, format)?;
    loaded.notes.iter().for_each(|note| console.note(note));
    Ok(loaded.key)
}

/// As [`load`], for a key that makes pseudonyms: a blank one is refused and a short one warned of.
pub fn load_for_pseudonyms(source: &str, format: Option<KeyFormat>, console: &Console) -> Result<Key> {
    let key = load(source, format, console)?;
    key.require_not_blank()?;
    if let Some(warning) = key.weakness() {
        console.warn(warning);
    }
    Ok(key)
}
