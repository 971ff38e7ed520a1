//! `isomac key hash`

use std::path::PathBuf;

use isomac::cask::Cask;
use isomac::{Algorithm, Result};
use serde_json::json;

use crate::console::{Console, Verdict};
use crate::input;
use crate::key_args::KeyArgs;

/// Make or check the keyed hash of a message under a CASK key of the draft layout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac key hash --key file:draft.key --text tenant-42")]
pub struct Args {
    /// The file that holds the message; standard input if there is none, or for -
    file: Option<PathBuf>,

    /// The message itself, as UTF-8 with no final newline
    #[arg(short, long, conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,

    /// sha256 or sha384
    #[arg(short, long, default_value_t, conflicts_with = "expect")]
    algorithm: Algorithm,

    /// Exit 0 if this is the message's hash, and 1 if not
    #[arg(long, value_name = "HASH", allow_hyphen_values = true)]
    expect: Option<String>,

    #[command(flatten)]
    key: KeyArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let key = Cask::from_key(&self.key.load(console)?)?;
        if let Some(warning) = key.warning() {
            console.warn(warning);
        }
        let message = match self.text {
            Some(text) => text.into_bytes(),
            None => input::read(self.file.as_deref(), input::MAX_MESSAGE_BYTES)?,
        };
        let Some(expected) = &self.expect else {
            let hash = key.hash(self.algorithm, &message, None)?;
            console.result(&json!({ "hash": hash.expose() }), hash.expose())?;
            return Ok(Verdict::Done);
        };
        let matches = key.verify_hash(&message, expected)?;
        console.result(&json!({ "matches": matches }), if matches { "match" } else { "no match" })?;
        Ok(Verdict::done_if(matches))
    }
}
