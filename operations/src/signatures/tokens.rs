//! Signing and verifying JSON Web Tokens.

use isomac::Result;
use isomac::schemes::jwt;
use serde::Deserialize;

use crate::{Bytes, Context, KeyRef};

/// Signs a JSON Web Token.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SignJwt {
    /// The key.
    pub key: KeyRef,
    /// A JSON object, whose bytes are signed as they are.
    pub payload: Bytes,
    /// `HS256` (if unset), `HS384` or `HS512`.
    pub algorithm: Option<String>,
    /// The header's `kid`.
    pub key_id: Option<String>,
}

/// Gives the token, a string. What stands before its last dot is the canonical string.
pub fn sign_jwt(request: SignJwt, context: &Context<'_>) -> Result<String> {
    let algorithm = jwt::algorithm(request.algorithm.as_deref())?;
    jwt::sign(algorithm, &request.key.resolve(context)?, &request.payload.resolve(context)?, request.key_id.as_deref())
}

/// Checks a JSON Web Token's signature, times and claims.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct VerifyJwt {
    /// The keys, any of which may have signed.
    pub keys: Vec<KeyRef>,
    /// The token.
    pub token: String,
    /// The one algorithm to accept: `HS256` (if unset), `HS384` or `HS512`.
    pub algorithm: Option<String>,
    /// What `aud` must hold. If unset, a token with `aud` is refused.
    pub audience: Option<String>,
    /// What `iss` must be.
    pub issuer: Option<String>,
    /// Claims that must be present, such as `exp`.
    #[serde(default)]
    pub require: Vec<String>,
    /// Seconds of grace on `exp` and `nbf`.
    pub leeway: Option<f64>,
    /// The time to judge by; the clock's if unset.
    pub now: Option<f64>,
}

/// Gives `{"key_index": integer, "header": object, "claims": object}`.
pub fn verify_jwt(request: VerifyJwt, context: &Context<'_>) -> Result<jwt::Verified> {
    let VerifyJwt { keys, token, algorithm, audience, issuer, require, leeway, now } = request;
    let algorithm = jwt::algorithm(algorithm.as_deref())?;
    let rules = jwt::Rules { audience, issuer, require, leeway, now };
    jwt::verify(algorithm, &KeyRef::resolve_all(&keys, context)?, &token, &rules)
}
