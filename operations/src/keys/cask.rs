//! CASK keys and their keyed hashes.

use isomac::cask::{self, Cask, Info, Spec};
use isomac::{Algorithm, Key, Result};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::{Bytes, Context, KeyRef};

/// The request of [`cask_new`].
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CaskNew {
    /// The provider's signature: four base64url characters.
    pub provider: String,
    /// `current` if unset, or `draft`.
    pub layout: Option<String>,
    /// Public base64url characters, in fours.
    pub data: Option<String>,
    /// One base64url character that the provider gives a meaning; `A` if unset. The draft has none.
    pub kind: Option<char>,
    /// The size of the secret: 256 if unset, or 512.
    pub bits: Option<usize>,
    /// For tests: the Unix time, in place of the clock's.
    pub now: Option<i64>,
    /// For tests: the secret's bytes, in place of the system's random ones.
    pub random: Option<Bytes>,
}

/// A new key, with its description.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct NewCask {
    /// The key.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub secret: Zeroizing<String>,
    /// What it says in public.
    #[serde(flatten)]
    pub description: Description,
}

/// What a key or a hash says in public.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Description {
    /// Its fields.
    #[serde(flatten)]
    pub info: Info,
    /// The seconds since it was made.
    pub age_seconds: i64,
    /// What its user should be told.
    pub warnings: Vec<String>,
}

impl Description {
    /// Describes `cask` at the Unix time `now`, or else by the clock.
    pub fn of(cask: &Cask, now: Option<i64>) -> Self {
        let info = cask.info().clone();
        Self { age_seconds: info.age_seconds(now), warnings: cask.warning().into_iter().collect(), info }
    }

    /// Describes a loaded key by the clock. If it is not CASK, the error says why.
    pub fn of_key(key: &Key) -> Result<Self> {
        Ok(Self::of(&Cask::from_key(key)?, None))
    }
}

/// Makes a CASK key.
pub fn cask_new(request: CaskNew, context: &Context<'_>) -> Result<NewCask> {
    let mut spec = Spec::new(&request.provider);
    spec.layout = request.layout.map_or(Ok(spec.layout), |name| name.parse())?;
    spec.data = request.data.unwrap_or_default();
    spec.kind = request.kind;
    spec.bits = request.bits.unwrap_or(spec.bits);
    let random = request.random.as_ref().map(|random| random.resolve(context)).transpose()?;
    let cask = Cask::generate_with(&spec, random.as_deref(), request.now)?;
    Ok(NewCask { secret: Zeroizing::new(cask.expose().to_owned()), description: Description::of(&cask, request.now) })
}

/// The request of [`cask_valid`] and [`cask_c3id`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CaskText {
    /// The text of a key.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub text: Zeroizing<String>,
}

/// Whether the text is exactly one CASK key or hash.
pub fn cask_valid(request: CaskText, _: &Context<'_>) -> Result<bool> {
    Ok(request.text.parse::<Cask>().is_ok())
}

/// The C3ID of any text.
pub fn cask_c3id(request: CaskText, _: &Context<'_>) -> Result<String> {
    Ok(cask::c3id(&request.text))
}

/// The request of [`cask_inspect`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CaskInspect {
    /// The text of a key or a hash.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub text: Zeroizing<String>,
    /// The Unix time from which its age is taken; the clock's if unset.
    pub now: Option<i64>,
}

/// Describes a key or a hash. For other text, the error `invalid_cask` says what is wrong with it.
pub fn cask_inspect(request: CaskInspect, _: &Context<'_>) -> Result<Description> {
    Ok(Description::of(&request.text.parse()?, request.now))
}

/// The request of [`cask_hash`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CaskHash {
    /// A draft key, in the format `text`.
    pub key: KeyRef,
    /// What to hash.
    pub message: Bytes,
    /// `sha256` if unset, or `sha384`.
    pub algorithm: Option<String>,
    /// For tests: the Unix time, in place of the clock's.
    pub now: Option<i64>,
}

/// The keyed hash of a message.
pub fn cask_hash(request: CaskHash, context: &Context<'_>) -> Result<Zeroizing<String>> {
    let algorithm = request.algorithm.map_or(Ok(Algorithm::default()), |name| name.parse())?;
    let key = Cask::from_key(&request.key.resolve(context)?)?;
    Ok(Zeroizing::new(key.hash(algorithm, &request.message.resolve(context)?, request.now)?.expose().to_owned()))
}

/// The request of [`cask_verify_hash`].
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CaskVerifyHash {
    /// A draft key, in the format `text`.
    pub key: KeyRef,
    /// What was hashed.
    pub message: Bytes,
    /// The hash to check.
    #[cfg_attr(feature = "schema", schemars(with = "String"))]
    pub hash: Zeroizing<String>,
}

/// Whether the hash is that of the message, in constant time.
pub fn cask_verify_hash(request: CaskVerifyHash, context: &Context<'_>) -> Result<bool> {
    Cask::from_key(&request.key.resolve(context)?)?.verify_hash(&request.message.resolve(context)?, &request.hash)
}
