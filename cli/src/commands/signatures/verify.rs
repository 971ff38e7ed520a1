//! `isomac verify`

use isomac::schemes::{is_rejection, request, webhook};
use isomac::{Result, Spelling};
use isomac_operations::signatures::{Body, VerifyJwt, VerifyRequest, VerifyWebhook, verify_jwt, verify_request};
use isomac_operations::{Context, KeyRef};
use serde::Serialize;
use serde_json::json;

use super::args::{MessageArgs, RequestArgs, refuse};
use super::scheme::{Scheme, schemes};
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
    #[arg(help = schemes())]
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
                self.webhook(scheme, console)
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
        match outcome {
            Err(error) if is_rejection(error.code()) => {
                let message = error.spelled(Spelling::Command);
                let reason = json!({ "code": error.code().name(), "message": message });
                let result = json!({ "matches": false, "error": reason, "canonical": canonical });
                console.result(&result, canonical.as_deref().unwrap_or("no match"))?;
                if !console.json {
                    console.note(format_args!("{}: {message}", error.code()));
                }
                Ok(Verdict::Found)
            }
            other => other.map(|()| Verdict::Done),
        }
    }

    fn webhook(self, scheme: webhook::Choice, console: &Console) -> Result<()> {
        let (keys, body) = (self.secrets.load(console)?, self.message.body(true)?);
        let delivery = VerifyWebhook::new(scheme, self.message.headers()?);
        let Self { tolerance, ignore_time, message: MessageArgs { url, method, now, .. }, .. } = self;
        let verified = VerifyWebhook { url, method, now, tolerance, ignore_time, ..delivery }.run(&keys, &body)?;
        console.result(&Passed { matches: true, details: &verified }, "match")
    }

    fn token(self, console: &Console) -> Result<()> {
        let (keys, token) = (self.secrets.load(console)?, self.message.token(self.token.as_deref())?);
        let Self { algorithm, audience, issuer, require, leeway, message: MessageArgs { now, .. }, .. } = self;
        let handles = KeyRef::handles(keys.len());
        let request = VerifyJwt { keys: handles, token, algorithm, audience, issuer, require, leeway, now };
        let verified = verify_jwt(request, &Context { keys: &keys, ..Context::default() })?;
        console.result(&Passed { matches: true, details: &verified }, &verified.claims)
    }

    fn api_request(self, scheme: request::Scheme, canonical: &mut Option<String>, console: &Console) -> Result<()> {
        let (keys, body) = (self.secrets.load(console)?, self.message.body(scheme == request::Scheme::Yubico)?);
        let RequestArgs { region, service, bucket, signature_version: version, otp, nonce } = self.request;
        let request = VerifyRequest {
            scheme: scheme.to_string(),
            keys: KeyRef::handles(keys.len()),
            key_id: self.key_id,
            headers: self.message.headers()?,
            method: self.message.method,
            url: self.message.url,
            body: Body::Blob(0),
            now: self.message.now,
            tolerance: self.tolerance,
            ignore_time: self.ignore_time,
            algorithm: self.algorithm,
            region,
            service,
            bucket,
            version,
            otp,
            nonce,
        };
        let context = Context { keys: &keys, blobs: &[&body], progress: None };
        if self.canonical {
            *canonical = Some(request.canonical(&context)?);
        }
        let verified = verify_request(request, &context)?;
        console.result(&Passed { matches: true, details: &verified }, canonical.as_deref().unwrap_or("match"))
    }
}
