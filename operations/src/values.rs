//! Operations on single values: normalizing, date shifts and UIDs.

use isomac::{DateShifter, Result, Steps, UidMapper};
use serde::Deserialize;

use crate::{Context, KeyRef, Operation, operation};

pub(crate) const OPERATIONS: &[Operation] =
    &[operation!("normalize", normalize), operation!("date_shift", date_shift), operation!("uid", uid)];

/// Gives a text as it would be hashed.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Normalize {
    /// The text.
    pub text: String,
    /// Steps or a preset.
    pub steps: String,
}

/// The text as it would be hashed.
pub fn normalize(request: Normalize, _: &Context<'_>) -> Result<String> {
    request.steps.parse::<Steps>()?.try_apply(&request.text)
}

/// Gives the days by which a person's dates move, or null for a blank person.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct DateShift {
    /// The key.
    pub key: KeyRef,
    /// The person's identifier.
    pub person: String,
    /// The largest shift in days; 365 if unset.
    pub range: Option<u32>,
}

/// The days by which a person's dates move, or null for a blank person.
pub fn date_shift(request: DateShift, context: &Context<'_>) -> Result<Option<i64>> {
    let range = request.range.unwrap_or(DateShifter::DEFAULT_RANGE);
    Ok(DateShifter::new(&request.key.resolve(context)?, range)?.days(&request.person))
}

/// Gives the keyed DICOM UID that replaces the original.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Uid {
    /// The key.
    pub key: KeyRef,
    /// The original UID.
    pub original: String,
}

/// The keyed DICOM UID that replaces the original.
pub fn uid(request: Uid, context: &Context<'_>) -> Result<String> {
    Ok(UidMapper::new(&request.key.resolve(context)?)?.uid(request.original.as_bytes()))
}
