//! The options of signing and verifying, and which scheme takes which.

use zeroize::Zeroizing;

use super::Scheme;
use crate::schemes::{invalid, option};
use crate::{Algorithm, Result, advice};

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

/// Writes the check that an options type has nothing set that the scheme would ignore.
macro_rules! refuse_unused {
    ($type:ty: $($option:ident),*) => {
        impl $type {
            pub(super) fn refuse_unused(&self, scheme: Scheme) -> Result<()> {
                $(if self.$option.is_some() {
                    require_used(scheme, stringify!($option))?;
                })*
                Ok(())
            }
        }
    };
}

refuse_unused!(SignOptions: expires_in, expires_at, region, service, session_token, bucket, version, algorithm, otp, nonce);
refuse_unused!(VerifyOptions: region, service, bucket, version, algorithm, otp, nonce);

fn require_used(scheme: Scheme, name: &'static str) -> Result<()> {
    let used: &[&str] = match scheme {
        Scheme::Yubico => &["otp", "nonce"],
        Scheme::Duo => &["version", "algorithm"],
        Scheme::AzureApim => &["expires_in", "expires_at"],
        Scheme::AwsV2 => &["expires_in", "session_token", "bucket"],
        Scheme::AwsV4 => &["expires_in", "session_token", "region", "service"],
        Scheme::GcsV4 => &["expires_in", "region"],
    };
    if used.contains(&name) { Ok(()) } else { Err(invalid(advice!(format!("{scheme} has no use for "), option(name)))) }
}
