//! `--key` and `--key-format`.

use isomac::{Key, KeyFormat, Result};
use isomac_keystore::{DEFAULT_SOURCE, Source};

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
    pub fn source(&self) -> Result<Source> {
        self.key.as_deref().unwrap_or(DEFAULT_SOURCE).parse()
    }

    /// Loads the key, and passes on what its source has to say.
    pub fn load(&self, console: &Console) -> Result<Key> {
        let loaded = self.source()?.load(self.key_format)?;
        loaded.notes.iter().for_each(|note| console.note(note));
        Ok(loaded.key)
    }

    /// As `load`, for a key that makes pseudonyms: a blank one is refused and a short one warned of.
    pub fn load_for_pseudonyms(&self, console: &Console) -> Result<Key> {
        let key = self.load(console)?;
        key.require_not_blank()?;
        if let Some(warning) = key.weakness() {
            console.warn(warning);
        }
        Ok(key)
    }
}
