//! Plain random secrets.

use isomac::{Encoding, ErrorCode, Key, Result};
use serde::Deserialize;
use zeroize::Zeroizing;

use crate::{Bytes, Context};

const SECRET_BYTES: usize = 32;
const GROUPED: &str = "hex-grouped";

/// The request of [`key_new`].
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct KeyNew {
    /// `base64` if unset; any tag encoding; or `hex-grouped`, with a hyphen after every five digits.
    pub encoding: Option<String>,
    /// For tests: 32 bytes in place of the system's random ones.
    pub random: Option<Bytes>,
}

/// 32 random bytes as text.
pub fn key_new(request: KeyNew, context: &Context<'_>) -> Result<Zeroizing<String>> {
    let key = match &request.random {
        Some(random) => Key::from_bytes(&random.resolve(context)?),
        None => Key::generate()?,
    };
    if key.expose().len() != SECRET_BYTES {
        return Err(ErrorCode::InvalidArgument.error(format!("random must be {SECRET_BYTES} bytes")));
    }
    let encode = |encoding: Encoding| Zeroizing::new(encoding.encode(key.expose()));
    match request.encoding.as_deref() {
        None => Ok(encode(Encoding::Base64)),
        Some(name) if name.replace('_', "-").eq_ignore_ascii_case(GROUPED) => Ok(grouped(&encode(Encoding::Hex))),
        Some(name) => {
            name.parse().map(encode).map_err(|error| ErrorCode::UnknownEncoding.error(format!("{error}, {GROUPED}")))
        }
    }
}

fn grouped(digits: &str) -> Zeroizing<String> {
    let groups: Vec<_> = (0..digits.len()).step_by(5).map(|at| &digits[at..digits.len().min(at + 5)]).collect();
    Zeroizing::new(groups.join("-"))
}
