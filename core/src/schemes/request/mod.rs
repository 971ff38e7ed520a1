//! Signed API requests. Nothing here sends one.

mod aws_v2;
mod azure_apim;
mod duo;
mod options;
mod signing;
mod v4;
mod yubico;

use std::collections::BTreeMap;
use std::str::FromStr;

pub use options::{SignOptions, VerifyOptions};
use serde::Serialize;
pub(crate) use signing::{Claim, KeyRule, Signing};

use super::{Clock, Headers, Message, invalid, malformed, option, require_keys, unknown_scheme};
use crate::named::{find, named_enum};
use crate::{Error, ErrorCode, Key, Result, advice};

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

/// A signed request. It holds credentials, so it has no `Debug`.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "SignedRequest"))]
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
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "VerifiedRequest"))]
#[non_exhaustive]
pub struct Verified {
    /// Which of the keys signed it, from 0.
    pub key_index: usize,
    /// Its canonical form.
    pub canonical: String,
    /// The fields of Yubico's response.
    pub fields: BTreeMap<String, String>,
}

impl Scheme {
    /// Signs a request. `key_id` is the public half of the credential, such as an access key ID.
    pub fn sign(self, key_id: &str, key: &Key, message: &Message<'_>, options: &SignOptions) -> Result<Signed> {
        key.require_not_blank()?;
        if key_id.is_empty() || !key_id.bytes().all(|byte| byte.is_ascii_graphic() && !b"/:&,".contains(&byte)) {
            return Err(invalid(advice!(
                option("key_id"),
                " must be ASCII, not empty, and free of blanks and of / : & ,"
            )));
        }
        options.refuse_unused(self)?;
        if options.expires_in == Some(0) {
            return Err(invalid(advice!(option("expires_in"), " must be at least 1 second")));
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
        options.refuse_unused(self)?;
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
}

fn require_equal(name: &str, required: Option<&str>, found: &str) -> Result<()> {
    if required.is_some_and(|required| required != found) {
        return Err(ErrorCode::InvalidClaim.error(format!("the signature is right, but for another {name}")));
    }
    Ok(())
}
