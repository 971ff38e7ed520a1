//! `isomac sign`

use isomac::schemes::{Headers, jwt, request, webhook};
use isomac::{ErrorCode, Result};
use isomac_operations::signatures::{Body, SignJwt, SignRequest, SignWebhook, sign_jwt, sign_request, sign_webhook};
use isomac_operations::{Bytes, Context, KeyRef};
use zeroize::Zeroizing;

use super::args::{MessageArgs, RequestArgs, refuse};
use super::scheme::{Scheme, schemes};
use crate::console::{Console, Verdict};
use crate::key_args::{self, SecretArgs};

/// Sign a webhook, a token or an API request, and print the headers, the token or the URL
#[derive(clap::Args)]
#[command(after_help = "\
A webhook's body and a token's payload come from standard input unless --body or --text gives them.

Examples:
  isomac sign stripe --key env:WEBHOOK_SECRET --body event.json
  isomac sign jwt --key env:SECRET --text '{\"sub\":\"42\",\"exp\":1900000000}'
  isomac sign aws-v4 --key env:AWS_SECRET_ACCESS_KEY --key-id \"$AWS_ACCESS_KEY_ID\" \\
    --region eu-west-1 --service s3 --url https://my-bucket.s3.amazonaws.com/a.txt --expires-in 3600")]
pub struct Args {
    #[arg(help = schemes())]
    scheme: String,

    #[command(flatten)]
    secrets: SecretArgs,

    #[command(flatten)]
    message: MessageArgs,

    /// A webhook delivery's identifier [default: random]
    #[arg(long)]
    id: Option<String>,

    /// A webhook's timestamp, exactly as it is to be sent
    #[arg(long, conflicts_with = "now")]
    timestamp: Option<String>,

    /// The credential's public half: an access key ID, integration key, identifier or client ID; or a token's kid
    #[arg(long, value_name = "ID")]
    key_id: Option<String>,

    /// jwt: HS256 (the default), HS384 or HS512; duo version 2: sha1 or sha512 (the default)
    #[arg(short, long)]
    algorithm: Option<String>,

    /// Print the canonical string of a token or an API request instead
    #[arg(long)]
    canonical: bool,

    #[command(flatten)]
    request: RequestArgs,

    /// For how long it holds. With it, aws-v2, aws-v4 and gcs-v4 print a presigned URL
    #[arg(long, value_name = "SECONDS", help_heading = "API requests")]
    expires_in: Option<u32>,

    /// azure-apim: the expiry, as 2030-01-02T03:04:00Z
    #[arg(long, value_name = "TIME", help_heading = "API requests")]
    expires_at: Option<String>,

    /// aws-v2, aws-v4: where the session token is, such as env:AWS_SESSION_TOKEN
    #[arg(long, value_name = "SOURCE", help_heading = "API requests")]
    session_token: Option<String>,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Verdict> {
        let for_webhooks = [("--id", self.id.is_some()), ("--timestamp", self.timestamp.is_some())];
        let not_for_webhooks = [
            ("--key-id", self.key_id.is_some()),
            ("--algorithm", self.algorithm.is_some()),
            ("--canonical", self.canonical),
        ];
        let for_requests = [
            ("--expires-in", self.expires_in.is_some()),
            ("--expires-at", self.expires_at.is_some()),
            ("--session-token", self.session_token.is_some()),
        ];
        match Scheme::load(&self.scheme)? {
            Scheme::Webhook(scheme) => {
                refuse(&[&not_for_webhooks, &for_requests, &self.request.given()])?;
                self.webhook(scheme, console)
            }
            Scheme::Jwt => {
                // A token's times are in its payload, which is signed as it is.
                let of_message = [("--now", self.message.now.is_some()), ("--url", self.message.url.is_some())];
                refuse(&[&for_webhooks, &for_requests, &self.request.given(), &of_message])?;
                self.token(console)
            }
            Scheme::Request(scheme) => {
                refuse(&[&for_webhooks])?;
                self.api_request(scheme, console)
            }
        }?;
        Ok(Verdict::Done)
    }

    fn webhook(self, scheme: webhook::Choice, console: &Console) -> Result<()> {
        let (keys, body) = (self.secrets.load(console)?, self.message.body(true)?);
        let request = SignWebhook {
            scheme,
            keys: KeyRef::handles(keys.len()),
            body: Body::Blob(0),
            headers: self.message.headers()?,
            url: self.message.url.clone(),
            method: self.message.method.clone(),
            id: self.id,
            timestamp: self.timestamp,
            now: self.message.now,
        };
        let signed = sign_webhook(request, &Context { keys: &keys, blobs: &[&body], progress: None })?;
        note_other_url(signed.url.as_ref(), &self.message, console);
        console.result(&signed, lines(&signed.headers))
    }

    fn token(self, console: &Console) -> Result<()> {
        let (keys, algorithm) = ([self.secrets.load_one(console)?], jwt::algorithm(self.algorithm.as_deref())?);
        let request =
            SignJwt { key: KeyRef::handle(0), payload: Bytes::Blob(0), algorithm: self.algorithm, key_id: self.key_id };
        let token = sign_jwt(request, &Context { keys: &keys, blobs: &[&self.message.body(true)?], progress: None })?;
        if keys[0].expose().len() < algorithm.tag_len() {
            console.warn(format_args!("the key is under {} bytes, which some verifiers refuse", algorithm.tag_len()));
        }
        let (canonical, _) = token.rsplit_once('.').unwrap_or_default();
        let result = serde_json::json!({ "token": token, "canonical": canonical });
        console.result(&result, if self.canonical { canonical } else { &token })
    }

    fn api_request(self, scheme: request::Scheme, console: &Console) -> Result<()> {
        let key_id = self.key_id.ok_or_else(|| ErrorCode::InvalidArgument.error(format!("{scheme} needs --key-id")))?;
        let RequestArgs { region, service, bucket, signature_version, otp, nonce } = self.request;
        let request = SignRequest {
            scheme: scheme.to_string(),
            key: KeyRef::handle(0),
            key_id,
            method: self.message.method.clone(),
            url: self.message.url.clone(),
            headers: self.message.headers()?,
            body: Body::Blob(0),
            now: self.message.now,
            expires_in: self.expires_in,
            expires_at: self.expires_at,
            session_token: self.session_token.as_deref().map(|source| session_token(source, console)).transpose()?,
            version: signature_version,
            algorithm: self.algorithm,
            region,
            service,
            bucket,
            otp,
            nonce,
        };
        let (key, body) = (self.secrets.load_one(console)?, self.message.body(false)?);
        let signed = sign_request(request, &Context { keys: &[key], blobs: &[&body], progress: None })?;
        let text = match &signed.url {
            _ if self.canonical => signed.canonical.clone(),
            Some(url) if signed.headers.iter().next().is_none() => url.clone(),
            url => {
                note_other_url(url.as_ref(), &self.message, console);
                lines(&signed.headers)
            }
        };
        console.result(&signed, text)
    }
}

/// A token is a secret too, so it comes from a key source and stays off the command line.
fn session_token(source: &str, console: &Console) -> Result<Zeroizing<String>> {
    let token = key_args::load(source, None, console).map_err(|error| error.at("--session-token"))?;
    Ok(Zeroizing::new(String::from_utf8_lossy(token.expose()).into_owned()))
}

fn note_other_url(signed: Option<&String>, given: &MessageArgs, console: &Console) {
    if let Some(url) = signed.filter(|_| signed != given.url.as_ref() && !console.json) {
        console.note(format_args!("send it to {url}"));
    }
}

fn lines(headers: &Headers) -> String {
    headers.iter().map(|(name, value)| format!("{name}: {value}")).collect::<Vec<_>>().join("\n")
}
