//! Signed API requests. Nothing here sends one.

mod aws_v2;
mod azure_apim;
mod duo;
mod v4;
mod yubico;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Serialize;
use zeroize::Zeroizing;

use super::clock::Validity;
use super::{Clock, Headers, Message};
use super::{
    decode_secret, decode_signature, invalid, malformed, mismatch, not_a_signature, require_keys, unknown_scheme,
};
use crate::named::{find, named_enum};
use crate::{Algorithm, Encoding, Error, ErrorCode, Key, KeyFormat, Result, Tag, hmac};

/// Limits on a received request, which bound the work of making it canonical.
const MAX_URL_BYTES: usize = 16 << 10;
const MAX_HEADERS: usize = 1000;

named_enum! {
    /// A way of signing API requests.
    pub enum Scheme {
        /// Yubico's OTP validation protocol 2.0: it signs the request, and verifies the response.
        Yubico = "yubico",
        /// Duo's signatures, versions 2 and 5.
        Duo = "duo",
        /// Azure API Management's shared access signatures.
        AzureApim = "azure-apim",
        /// Amazon S3's Signature Version 2.
        AwsV2 = "aws-v2",
        /// AWS Signature Version 4.
        AwsV4 = "aws-v4",
        /// Google Cloud Storage's V4 signatures with HMAC keys.
        GcsV4 = "gcs-v4",
    }
}

impl FromStr for Scheme {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        find(Self::ALL, Self::name, typed).map_err(|choices| unknown_scheme("request scheme", &choices))
    }
}

/// The choices in signing. One that the scheme has no use for is an error.
#[derive(Clone, Default)]
pub struct SignOptions {
    /// The time in Unix seconds; the system's if unset. A date among the headers comes first.
    pub now: Option<f64>,
    /// For how many seconds it holds. With it, `aws-v2`, `aws-v4` and `gcs-v4` give a presigned URL.
    pub expires_in: Option<u32>,
    /// `azure-apim`: the expiry in RFC 3339, in place of `expires_in`.
    pub expires_at: Option<String>,
    /// `aws-v4`, `gcs-v4`: the region.
    pub region: Option<String>,
    /// `aws-v4`: the service.
    pub service: Option<String>,
    /// `aws-v2`, `aws-v4`: the token of temporary credentials.
    pub session_token: Option<Zeroizing<String>>,
    /// `aws-v2`: the bucket, where a host outside amazonaws.com stands for it.
    pub bucket: Option<String>,
    /// `duo`: 2, or 5 if unset.
    pub version: Option<u8>,
    /// `duo` version 2: SHA-1, or SHA-512 if unset.
    pub algorithm: Option<Algorithm>,
    /// `yubico`: the one-time password.
    pub otp: Option<String>,
    /// `yubico`: the nonce; random if unset.
    pub nonce: Option<String>,
}

/// What a verifier requires. One that the scheme has no use for is an error.
#[derive(Clone, Default)]
pub struct VerifyOptions {
    /// What the public half of the credential must be.
    pub key_id: Option<String>,
    /// `aws-v4`, `gcs-v4`: what the region must be.
    pub region: Option<String>,
    /// `aws-v4`: what the service must be.
    pub service: Option<String>,
    /// `aws-v2`: the bucket, where a host outside amazonaws.com stands for it.
    pub bucket: Option<String>,
    /// `duo`: 2, or 5 if unset.
    pub version: Option<u8>,
    /// `duo` version 2: SHA-1, or SHA-512 if unset.
    pub algorithm: Option<Algorithm>,
    /// `yubico`: the one-time password that was asked about.
    pub otp: Option<String>,
    /// `yubico`: the nonce that was sent.
    pub nonce: Option<String>,
}

/// A signed request. It holds credentials, so it has no `Debug`.
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Signed {
    /// The URL to call, encoded as it was signed.
    pub url: Option<String>,
    /// The headers to add.
    pub headers: Headers,
    /// The signature alone.
    pub signature: String,
    /// The request's canonical form, for comparing with the server's.
    pub canonical: String,
    /// What went into the HMAC. It differs from `canonical` in V4 only.
    pub string_to_sign: String,
    /// `yubico`: the nonce, which verifying the response needs.
    pub nonce: Option<String>,
}

/// A request, or Yubico's response, that passed.
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// Which of the keys signed it, from 0.
    pub key_index: usize,
    /// Its canonical form.
    pub canonical: String,
    /// The fields of Yubico's response.
    pub fields: BTreeMap<String, String>,
}

/// How a secret becomes the HMAC key.
#[derive(Clone)]
pub(crate) enum KeyRule {
    Text,
    Base64,
    /// From `prefix` and the secret, by an HMAC of each part of `scope` in turn.
    Chain {
        prefix: &'static str,
        scope: String,
    },
}

/// All that goes into a signature but the secret.
pub(crate) struct Signing {
    pub canonical: String,
    pub string_to_sign: String,
    pub algorithm: Algorithm,
    pub encoding: Encoding,
    pub key_rule: KeyRule,
}

impl Signing {
    fn plain(canonical: String, algorithm: Algorithm, encoding: Encoding) -> Self {
        Self { string_to_sign: canonical.clone(), canonical, algorithm, encoding, key_rule: KeyRule::Text }
    }

    fn tag(&self, secret: &Key) -> Result<Tag> {
        let key = match &self.key_rule {
            KeyRule::Text => Cow::Borrowed(secret),
            KeyRule::Base64 => decode_secret(secret, "", KeyFormat::Base64)?,
            KeyRule::Chain { prefix, scope } => Cow::Owned(chain(prefix, secret.expose(), scope)),
        };
        Ok(hmac(self.algorithm, &key, self.string_to_sign.as_bytes()))
    }

    fn sign(self, secret: &Key) -> Result<Signed> {
        let signature = self.tag(secret)?.encode(self.encoding);
        let Self { canonical, string_to_sign, .. } = self;
        Ok(Signed { url: None, headers: Headers::default(), signature, canonical, string_to_sign, nonce: None })
    }
}

fn chain(prefix: &str, secret: &[u8], scope: &str) -> Key {
    let first = Key::from_bytes(&Zeroizing::new([prefix.as_bytes(), secret].concat()));
    scope.split('/').fold(first, |key, part| Key::from_bytes(hmac(Algorithm::Sha256, &key, part.as_bytes()).as_bytes()))
}

/// What a received request says of itself, before any key is tried.
pub(crate) struct Claim {
    pub signing: Signing,
    pub signature: String,
    pub validity: Validity,
    key_id: String,
}

impl Scheme {
    /// Signs a request. `key_id` is the public half of the credential, such as an access key ID.
    pub fn sign(self, key_id: &str, key: &Key, message: &Message<'_>, options: &SignOptions) -> Result<Signed> {
        key.require_not_blank()?;
        if key_id.is_empty() || !key_id.bytes().all(|byte| byte.is_ascii_graphic() && !b"/:&,".contains(&byte)) {
            return Err(invalid("`key_id` must be ASCII, not empty, and free of blanks and of / : & ,"));
        }
        self.refuse_unused(&[
            ("expires_in", options.expires_in.is_some()),
            ("expires_at", options.expires_at.is_some()),
            ("region", options.region.is_some()),
            ("service", options.service.is_some()),
            ("session_token", options.session_token.is_some()),
            ("bucket", options.bucket.is_some()),
            ("version", options.version.is_some()),
            ("algorithm", options.algorithm.is_some()),
            ("otp", options.otp.is_some()),
            ("nonce", options.nonce.is_some()),
        ])?;
        if options.expires_in == Some(0) {
            return Err(invalid("`expires_in` must be at least 1 second"));
        }
        message.headers.require_sendable()?;
        let signed = match self {
            Self::Yubico => yubico::sign(key_id, key, message, options),
            Self::Duo => duo::sign(key_id, key, message, options),
            Self::AzureApim => azure_apim::sign(key_id, key, message, options),
            Self::AwsV2 => aws_v2::sign(key_id, key, message, options),
            Self::AwsV4 => v4::AWS.sign(key_id, key, message, options),
            Self::GcsV4 => v4::GOOGLE.sign(key_id, key, message, options),
        }?;
        signed.headers.require_sendable()?;
        Ok(signed)
    }

    /// Checks a request's signature under each key, and then its time. For Yubico, the message's body
    /// is the server's response, which must also say `OK` of this very OTP and nonce.
    pub fn verify(
        self,
        keys: &[Key],
        message: &Message<'_>,
        options: &VerifyOptions,
        clock: &Clock,
    ) -> Result<Verified> {
        require_keys(keys)?;
        self.refuse_unused(&[
            ("region", options.region.is_some()),
            ("service", options.service.is_some()),
            ("bucket", options.bucket.is_some()),
            ("version", options.version.is_some()),
            ("algorithm", options.algorithm.is_some()),
            ("otp", options.otp.is_some()),
            ("nonce", options.nonce.is_some()),
        ])?;
        if self == Self::Yubico {
            return yubico::verify(keys, message, options);
        }
        let claim = self.claim(message, options)?;
        let key_index = claim.signer(keys)?;
        require_equal("key_id", options.key_id.as_deref(), &claim.key_id)?;
        if let KeyRule::Chain { scope, .. } = &claim.signing.key_rule {
            v4::check_scope(scope, options)?;
        }
        clock.check(claim.validity)?;
        Ok(Verified { key_index, canonical: claim.signing.canonical, fields: BTreeMap::new() })
    }

    /// The canonical form of a received request, whether or not it would pass.
    pub fn canonical(self, message: &Message<'_>, options: &VerifyOptions) -> Result<String> {
        self.claim(message, options).map(|claim| claim.signing.canonical)
    }

    pub(crate) fn claim(self, message: &Message<'_>, options: &VerifyOptions) -> Result<Claim> {
        if message.url.as_ref().is_some_and(|url| url.len() > MAX_URL_BYTES)
            || message.headers.iter().count() > MAX_HEADERS
        {
            return Err(malformed(format!(
                "the request has a URL over {MAX_URL_BYTES} bytes, or over {MAX_HEADERS} headers"
            )));
        }
        match self {
            Self::Yubico => yubico::claim(&yubico::fields(message.body)?),
            Self::Duo => duo::claim(message, options),
            Self::AzureApim => azure_apim::claim(message),
            Self::AwsV2 => aws_v2::claim(message, options),
            Self::AwsV4 => v4::AWS.claim(message),
            Self::GcsV4 => v4::GOOGLE.claim(message),
        }
    }

    fn refuse_unused(self, options: &[(&str, bool)]) -> Result<()> {
        let used: &[&str] = match self {
            Self::Yubico => &["otp", "nonce"],
            Self::Duo => &["version", "algorithm"],
            Self::AzureApim => &["expires_in", "expires_at"],
            Self::AwsV2 => &["expires_in", "session_token", "bucket"],
            Self::AwsV4 => &["expires_in", "session_token", "region", "service"],
            Self::GcsV4 => &["expires_in", "region"],
        };
        match options.iter().find(|(name, given)| *given && !used.contains(name)) {
            Some((name, _)) => Err(invalid(format!("{self} has no use for `{name}`"))),
            None => Ok(()),
        }
    }
}

impl Claim {
    fn signer(&self, keys: &[Key]) -> Result<usize> {
        let Signing { algorithm, encoding, .. } = self.signing;
        let tags = keys.iter().map(|key| self.signing.tag(key)).collect::<Result<Vec<_>>>()?;
        let offered = decode_signature(&self.signature, algorithm, encoding)
            .ok_or_else(|| not_a_signature(algorithm, encoding))?;
        tags.iter().position(|tag| tag.matches_bytes(&offered)).ok_or_else(mismatch)
    }
}

fn require_equal(name: &str, required: Option<&str>, found: &str) -> Result<()> {
    if required.is_some_and(|required| required != found) {
        return Err(ErrorCode::InvalidClaim.error(format!("the signature is right, but for another {name}")));
    }
    Ok(())
}

fn hex_digest(algorithm: Algorithm, bytes: &[u8]) -> String {
    algorithm.digest(bytes).encode(Encoding::Hex)
}

/// The value of a query's field that must stand once.
fn parameter(fields: &[super::url::Field<'_>], name: &str) -> Result<String> {
    let mut values = fields.iter().filter(|(other, _)| **other == *name.as_bytes());
    match (values.next(), values.next()) {
        (Some((_, value)), None) => Ok(String::from_utf8_lossy(value).into_owned()),
        _ => Err(malformed(format!("the URL must hold {name} once"))),
    }
}

fn has_parameter(fields: &[super::url::Field<'_>], name: &str) -> bool {
    fields.iter().any(|(other, _)| **other == *name.as_bytes())
}
