//! `isomac key inspect`

use std::io::{self, IsTerminal, Read};
use std::path::Path;

use isomac::{Error, ErrorCode, Key, Result, text};
use isomac_keystore::{DEFAULT_SOURCE, Source};
use isomac_operations::keys::Description;
use serde::Serialize;
use serde_json::json;
use zeroize::Zeroizing;

use crate::console::{Console, Verdict};
use crate::input;
use crate::key_args::KeyArgs;

/// Far more than any key, so that a stream without end is no trouble.
const MAX_INPUT_BYTES: usize = 64 << 10;

/// Show a key's fingerprint and what a CASK key says about itself; exit 1 if it is not valid CASK
#[derive(clap::Args)]
#[command(after_help = "Example:\n  isomac key inspect --key file:api.key")]
pub struct Args {
    /// The key itself, or - for standard input, which is also read if there is no other key
    #[arg(value_name = "KEY", allow_hyphen_values = true, conflicts_with = "key")]
    text: Option<String>,

    #[command(flatten)]
    key: KeyArgs,
}

#[derive(Serialize)]
struct Valid<'a> {
    valid: bool,
    #[serde(flatten)]
    description: &'a Description,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let key = self.read_key(console)?;
        let description = &match Description::of_key(&key) {
            Ok(description) => description,
            Err(reason) => {
                let fingerprint = key.fingerprint();
                let result = json!({ "valid": false, "reason": reason.to_string(), "fingerprint": fingerprint });
                console.result(&result, format_args!("{reason}\nfingerprint  {fingerprint}"))?;
                return Ok(Verdict::Found);
            }
        };
        description.warnings.iter().for_each(|warning| console.warn(warning));
        console.result(&Valid { valid: true, description }, table(description))?;
        Ok(Verdict::Done)
    }

    fn read_key(&self, console: &Console) -> Result<Key> {
        let format = self.key.key_format.unwrap_or_default();
        match self.text.as_deref() {
            Some("-") => Key::new(read_standard_input()?.trim().as_bytes(), format),
            // The fingerprint of a file's name would be the same for every key.
            Some(text) if text.parse::<Source>().is_ok() || Path::new(text).is_file() => {
                Err(ErrorCode::InvalidArgument
                    .error("that is where a key is kept, not a key; use --key SOURCE, such as --key file:PATH"))
            }
            Some(text) => Key::new(text.as_bytes(), format),
            None if self.key.key.is_some() => self.key.load(console),
            None => match self.key.load(console) {
                Err(unset) if unset.code() == ErrorCode::KeyUnavailable && !io::stdin().is_terminal() => {
                    let text = read_standard_input()?;
                    if text.trim().is_empty() { Err(unset) } else { Key::new(text.trim().as_bytes(), format) }
                }
                loaded => loaded.inspect(|_| console.note(format_args!("inspecting {DEFAULT_SOURCE}"))),
            },
        }
    }
}

fn read_standard_input() -> Result<Zeroizing<String>> {
    let mut bytes = Zeroizing::new(Vec::with_capacity(MAX_INPUT_BYTES + 2));
    let read = input::standard().take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Error::from);
    read.and_then(|count| match count {
        ..=MAX_INPUT_BYTES => text::decode(&bytes),
        _ => Err(ErrorCode::LimitExceeded.error("is too long to be a key; to search it, use isomac key scan")),
    })
    .map_err(|error| error.at("standard input"))
}

fn table(Description { info, age_seconds, .. }: &Description) -> String {
    let rows = [
        ("CASK", Some(format!("{}, {} layout", super::role(info), info.layout))),
        ("provider", Some(info.provider.clone())),
        ("managed by", super::manager(info).map(str::to_owned)),
        ("kind", info.kind.map(String::from)),
        ("data", Some(info.data.clone()).filter(|data| !data.is_empty())),
        ("size", Some(format!("{} bits", info.bits))),
        ("created", Some(format!("{} ({})", info.created, super::age(*age_seconds)))),
        ("C3ID", info.c3id.clone()),
        ("fingerprint", Some(info.fingerprint.clone())),
    ];
    let lines: Vec<_> = rows.into_iter().filter_map(|(name, value)| Some(format!("{name:<13}{}", value?))).collect();
    lines.join("\n")
}
