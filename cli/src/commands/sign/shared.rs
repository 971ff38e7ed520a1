//! What `sign`, `verify` and `explain` share: the scheme, the keys and the request's parts.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use isomac::schemes::{Headers, Message, Named, request, webhook};
use isomac::{Error, ErrorCode, Key, KeyFormat, Result, text};
use isomac_files::io_error;

use crate::console::Console;
use crate::key_args::KeyArgs;

pub const SCHEMES: &str = "github, stripe, slack, standard-webhooks, svix, shopify, twilio, gocardless, jwt, yubico, \
    duo, azure-apim, aws-v2, aws-v4, gcs-v4, or FILE.json with a webhook scheme of your own";

const MAX_BODY_BYTES: u64 = 1 << 30;
const MAX_DEFINITION_BYTES: u64 = 1 << 20;

pub enum Scheme {
    Webhook(Box<webhook::Scheme>),
    Jwt,
    Request(request::Scheme),
}

impl Scheme {
    pub fn load(typed: &str) -> Result<Self> {
        Ok(match choice(typed)? {
            webhook::Choice::Definition(definition) => {
                Self::Webhook(webhook::Scheme::new(&definition).map_err(|error| error.at(typed))?.into())
            }
            webhook::Choice::Name(name) => match name.parse()? {
                Named::Webhook(scheme) => Self::Webhook(scheme.clone().into()),
                Named::Jwt => Self::Jwt,
                Named::Request(scheme) => Self::Request(scheme),
            },
        })
    }
}

/// A scheme's name, or the definition in the file that `typed` names.
pub fn choice(typed: &str) -> Result<webhook::Choice> {
    if !typed.to_ascii_lowercase().ends_with(".json") {
        return Ok(webhook::Choice::Name(typed.to_owned()));
    }
    let bytes = read(Some(Path::new(typed)), MAX_DEFINITION_BYTES)?;
    let definition = text::decode(&bytes).and_then(|json| isomac_operations::parse(&json));
    definition.map(webhook::Choice::Definition).map_err(|error| error.at(typed))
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
        let sources = self.key.iter().cloned().map(Some).chain(self.key.is_empty().then_some(None));
        sources.map(|key| KeyArgs { key, key_format: self.key_format }.load(console)).collect()
    }

    pub fn load_one(&self, console: &Console) -> Result<Key> {
        match <[Key; 1]>::try_from(self.load(console)?) {
            Ok([key]) => Ok(key),
            Err(_) => Err(ErrorCode::InvalidArgument.error("this scheme signs with one --key")),
        }
    }
}

#[derive(clap::Args)]
pub struct MessageArgs {
    /// The file with the body's raw bytes, or - for standard input
    #[arg(short, long, value_name = "FILE")]
    body: Option<PathBuf>,

    /// The body itself, as UTF-8 with no final newline
    #[arg(short, long, conflicts_with = "body", allow_hyphen_values = true)]
    text: Option<String>,

    /// A header of the request; repeat it for each
    #[arg(short = 'H', long = "header", value_name = "'NAME: VALUE'")]
    headers: Vec<String>,

    /// The whole URL, for a scheme that signs it
    #[arg(short, long)]
    pub url: Option<String>,

    /// The method [default: POST for a webhook, else GET]
    #[arg(short = 'X', long)]
    pub method: Option<String>,

    /// The time in Unix seconds, in place of the clock's
    #[arg(long, value_name = "UNIX")]
    pub now: Option<f64>,
}

impl MessageArgs {
    /// The body. Where none is given, it is standard input if the scheme always has one, and else empty.
    pub fn body(&self, always: bool) -> Result<Vec<u8>> {
        match &self.text {
            Some(text) => Ok(text.clone().into()),
            None if always || self.body.is_some() => {
                read(self.body.as_deref().filter(|&path| path != "-"), MAX_BODY_BYTES)
            }
            None => Ok(Vec::new()),
        }
    }

    pub fn headers(&self) -> Result<Headers> {
        let bad = || ErrorCode::InvalidArgument.error("a --header is 'Name: value', in quotes");
        // A line copied from a log or from curl's output still has its carriage return.
        let pairs =
            self.headers.iter().map(|line| line.split_once(':').map(|(name, value)| (name.trim(), value.trim())));
        pairs.map(|pair| pair.ok_or_else(bad)).collect()
    }

    pub fn message<'a>(&self, body: &'a [u8]) -> Result<Message<'a>> {
        Ok(Message { method: self.method.clone(), url: self.url.clone(), headers: self.headers()?, body })
    }

    /// A token: `given`, or else a bearer token among the headers, or else the body less its final newline.
    pub fn token(&self, given: Option<&str>) -> Result<String> {
        let headers = self.headers()?;
        let bearer = headers.all("Authorization").find_map(|value| value.strip_prefix("Bearer "));
        match given.or(bearer) {
            Some(token) => Ok(token.to_owned()),
            None => Ok(text::decode(&self.body(true)?).map_err(|error| error.at("the token"))?.trim().to_owned()),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "API requests")]
pub struct RequestArgs {
    /// aws-v4, gcs-v4: the region
    #[arg(long)]
    pub region: Option<String>,

    /// aws-v4: the service, such as s3
    #[arg(long)]
    pub service: Option<String>,

    /// aws-v2: the bucket, where a host outside amazonaws.com stands for it
    #[arg(long)]
    pub bucket: Option<String>,

    /// duo: 2 or 5 [default: 5]
    #[arg(long, value_name = "N")]
    pub signature_version: Option<u8>,

    /// yubico: the one-time password
    #[arg(long)]
    pub otp: Option<String>,

    /// yubico: the request's nonce; random in signing unless it is given
    #[arg(long)]
    pub nonce: Option<String>,
}

impl RequestArgs {
    pub fn given(&self) -> [(&'static str, bool); 6] {
        [
            ("--region", self.region.is_some()),
            ("--service", self.service.is_some()),
            ("--bucket", self.bucket.is_some()),
            ("--signature-version", self.signature_version.is_some()),
            ("--otp", self.otp.is_some()),
            ("--nonce", self.nonce.is_some()),
        ]
    }
}

/// Refuses a flag that would be ignored, since its user believes that it does something.
pub fn refuse(groups: &[&[(&str, bool)]]) -> Result<()> {
    match groups.iter().copied().flatten().find(|(_, given)| *given) {
        Some((flag, _)) => Err(ErrorCode::InvalidArgument.error(format!("this scheme has no use for {flag}"))),
        None => Ok(()),
    }
}

/// Reads a file, or with no path standard input.
fn read(path: Option<&Path>, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match path {
        Some(path) => File::open(path)
            .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
            .map_err(io_error("read", path)),
        None => io::stdin()
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(|e| Error::from(e).at("cannot read standard input")),
    }?;
    if bytes.len() as u64 > limit {
        return Err(ErrorCode::LimitExceeded.error(format!("an input is over {} MiB", limit >> 20)));
    }
    Ok(bytes)
}
