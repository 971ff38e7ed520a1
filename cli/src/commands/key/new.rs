//! `isomac key new`

use std::path::PathBuf;

use isomac::Result;
use isomac_operations::Context;
use isomac_operations::keys::{self, CaskNew, Description, KeyNew};
use serde::Serialize;

use crate::console::{Console, Verdict};

/// Make a random key
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  isomac key new -o study.key\n  isomac key new --cask ACME")]
pub struct Args {
    /// Create this file, readable by its owner only, instead of printing the key
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// base64, base64url, hex, hex-upper, or hex-grouped for reading aloud [default: base64]
    #[arg(short, long, conflicts_with = "cask")]
    encoding: Option<String>,

    /// Make a CASK key, which scanners can recognize, with this four-character signature
    #[arg(long, value_name = "PROVIDER", help_heading = "CASK")]
    cask: Option<String>,

    /// current or draft [default: current]
    #[arg(long, requires = "cask", help_heading = "CASK")]
    layout: Option<String>,

    /// Public base64url characters for the key to carry, in fours
    #[arg(long, requires = "cask", allow_hyphen_values = true, help_heading = "CASK")]
    data: Option<String>,

    /// One character that tells the provider's kinds of key apart [default: A]
    #[arg(long, requires = "cask", help_heading = "CASK")]
    kind: Option<char>,

    /// The size of the secret: 256 or 512 [default: 256]
    #[arg(long, requires = "cask", help_heading = "CASK")]
    bits: Option<usize>,
}

#[derive(Serialize)]
struct Made<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    secret: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(flatten)]
    description: Option<Description>,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let Self { output, encoding, cask, layout, data, kind, bits } = self;
        let context = &Context::default();
        let (secret, description) = match cask {
            None => (keys::key_new(KeyNew { encoding, random: None }, context)?, None),
            Some(provider) => {
                let request = CaskNew { provider, layout, data, kind, bits, ..CaskNew::default() };
                let made = keys::cask_new(request, context)?;
                made.description.warnings.iter().for_each(|warning| console.warn(warning));
                (made.secret, Some(made.description))
            }
        };
        let Some(path) = output.filter(|path| path != "-") else {
            console.result(&Made { secret: Some(&secret), file: None, description }, &*secret)?;
            return Ok(Verdict::Done);
        };
        isomac_keystore::save(&path, &secret)?;
        let file = path.display().to_string();
        if console.json {
            console.result(&Made { secret: None, file: Some(file), description }, "")?;
        } else {
            console.note(format_args!("wrote {file}; use it with --key file:{file}, and keep a copy somewhere safe"));
        }
        Ok(Verdict::Done)
    }
}
