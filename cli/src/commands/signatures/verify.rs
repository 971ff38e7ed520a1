//! `isomac verify`

use isomac::Result;
use isomac::schemes::{Clock, is_rejection, jwt, request, webhook};
use serde::Serialize;
use serde_json::json;

use super::args::{MessageArgs, RequestArgs, refuse, with_flags};
use super::scheme::{SCHEMES, Scheme};
use crate::console::{Console, Verdict};
use crate::key_args::SecretArgs;

/// Check the signature of a webhook, a token, an API request or Yubico's response
#[derive(clap::Args)]
#[command(after_help = "\
A webhook's body, a token and Yubico's response come from standard input unless a flag gives them.

Examples:
  isomac verify github --key env:SECRET --body event.json --header 'X-Hub-Signature-256: sha256=…'
  isomac verify jwt --key env:SECRET --audience api < token.txt")]
pub struct Args {
    #[arg(help = SCHEMES)]
    scheme: String,

    #[command(flatten)]
    secrets: SecretArgs,

    #[command(flatten)]
    message: MessageArgs,

    /// How far from now a signed time may be [default: the scheme's own]
    #[arg(long, value_name = "SECONDS")]
    tolerance: Option<f64>,

    /// Accept any signed time, as for a stored message
    #[arg(long, conflicts_with = "tolerance")]
    ignore_time: bool,

    /// jwt: the one to accept, HS256 (the default), HS384 or HS512; duo version 2: sha1 or sha512 (the default)
    #[arg(short, long)]
    algorithm: Option<String>,

    /// The token
    #[arg(long, conflicts_with_all = ["body", "text"], help_heading = "Tokens")]
    token: Option<String>,

    /// What aud must hold. Without it, a token with aud is refused
    #[arg(long, help_heading = "Tokens")]
    audience: Option<String>,

    /// What iss must be
    #[arg(long, help_heading = "Tokens")]
    issuer: Option<String>,

    /// Claims that must be present, such as exp
    #[arg(long, value_name = "CLAIM,...", value_delimiter = ',', help_heading = "Tokens")]
    require: Vec<String>,

    /// Grace on exp and nbf [default: 0]
    #[arg(long, value_name = "SECONDS", help_heading = "Tokens")]
    leeway: Option<f64>,

    #[command(flatten)]
    request: RequestArgs,

    /// What the credential's public half must be
    #[arg(long, value_name = "ID", help_heading = "API requests")]
    key_id: Option<String>,

    /// Print the canonical string instead, whether or not the signature matches
    #[arg(long, help_heading = "API requests")]
    canonical: bool,
}

#[derive(Serialize)]
struct Passed<'a, Details> {
    matches: bool,
    #[serde(flatten)]
    details: &'a Details,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let for_tokens = [
            ("--token", self.token.is_some()),
            ("--audience", self.audience.is_some()),
            ("--issuer", self.issuer.is_some()),
            ("--require", !self.require.is_empty()),
            ("--leeway", self.leeway.is_some()),
        ];
        let not_for_tokens = [("--tolerance", self.tolerance.is_some()), ("--ignore-time", self.ignore_time)];
        let for_requests = [("--key-id", self.key_id.is_some()), ("--canonical", self.canonical)];
        let mut canonical = None;
        let outcome = match Scheme::load(&self.scheme)? {
            Scheme::Webhook(scheme) => {
                refuse(&[
                    &for_tokens,
                    &for_requests,
                    &self.request.given(),
                    &[("--algorithm", self.algorithm.is_some())],
                ])?;
                self.webhook(&scheme, console)
            }
            Scheme::Jwt => {
                refuse(&[&not_for_tokens, &for_requests, &self.request.given()])?;
                self.token(console)
            }
            Scheme::Request(scheme) => {
                refuse(&[&for_tokens])?;
                self.api_request(scheme, &mut canonical, console)
            }
        };
        match outcome.map_err(with_flags) {
            Err(error) if is_rejection(error.code()) => {
                let reason = json!({ "code": error.code().name(), "message": error.to_string() });
                let result = json!({ "matches": false, "error": reason, "canonical": canonical });
                console.result(&result, canonical.as_deref().unwrap_or("no match"))?;
                if !console.json {
                    console.note(format_args!("{}: {error}", error.code()));
                }
                Ok(Verdict::Found)
            }
            other => other.map(|()| Verdict::Done),
        }
    }

    fn clock(&self) -> Clock {
        Clock { now: self.message.now, tolerance: self.tolerance, ignore_time: self.ignore_time }
    }

    fn webhook(self, scheme: &webhook::Scheme, console: &Console) -> Result<()> {
        let (keys, body) = (self.secrets.load(console)?, self.message.body(true)?);
        let verified = scheme.verify(&keys, &self.message.message(&body)?, &self.clock())?;
        console.result(&Passed { matches: true, details: &verified }, "match")
    }

    fn token(self, console: &Console) -> Result<()> {
        let algorithm = jwt::algorithm(self.algorithm.as_deref())?;
        let (keys, token) = (self.secrets.load(console)?, self.message.token(self.token.as_deref())?);
        let Self { audience, issuer, require, leeway, .. } = self;
        let rules = jwt::Rules { audience, issuer, require, leeway, now: self.message.now };
        let verified = jwt::verify(algorithm, &keys, &token, &rules)?;
        console.result(&Passed { matches: true, details: &verified }, &verified.claims)
    }

    fn api_request(self, scheme: request::Scheme, canonical: &mut Option<String>, console: &Console) -> Result<()> {
        let (keys, clock) = (self.secrets.load(console)?, self.clock());
        let body = self.message.body(scheme == request::Scheme::Yubico)?;
        let message = self.message.message(&body)?;
        let RequestArgs { region, service, bucket, signature_version: version, otp, nonce } = self.request;
        let (key_id, algorithm) = (self.key_id, self.algorithm.map(|name| name.parse()).transpose()?);
        let options = request::VerifyOptions { key_id, region, service, bucket, version, algorithm, otp, nonce };
        if self.canonical {
            *canonical = Some(scheme.canonical(&message, &options)?);
        }
        let verified = scheme.verify(&keys, &message, &options, &clock)?;
        console.result(&Passed { matches: true, details: &verified }, canonical.as_deref().unwrap_or("match"))
    }
}
