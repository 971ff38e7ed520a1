//! `isomac key hash`

use std::path::PathBuf;

use isomac::{Algorithm, Result};
use isomac_operations::keys::{self, CaskHash, CaskVerifyHash, Description};
use isomac_operations::{Bytes, Context, KeyRef};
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
        let key = self.key.load(console)?;
        Description::of_key(&key)?.warnings.iter().for_each(|warning| console.warn(warning));
        let message = match self.text {
            Some(text) => text.into_bytes(),
            None => input::read(self.file.as_deref(), input::MAX_MESSAGE_BYTES)?,
        };
        let context = &Context { keys: &[key], blobs: &[&message], progress: None };
        let (key, message) = (KeyRef::handle(0), Bytes::Blob(0));
        let Some(expected) = self.expect else {
            let algorithm = Some(self.algorithm.to_string());
            let hash = keys::cask_hash(CaskHash { key, message, algorithm, now: None }, context)?;
            console.result(&json!({ "hash": *hash }), &*hash)?;
            return Ok(Verdict::Done);
        };
        let matches = keys::cask_verify_hash(CaskVerifyHash { key, message, hash: expected.into() }, context)?;
        console.result(&json!({ "matches": matches }), if matches { "match" } else { "no match" })?;
        Ok(Verdict::done_if(matches))
    }
}
