//! Making, recognizing and rotating keys.

mod cask;
mod plain;
mod rotation;
mod scan;

pub use cask::*;
pub use plain::*;
pub use rotation::*;
pub use scan::*;
use serde::Serialize;
use zeroize::Zeroizing;

use crate::{Operation, operation};

pub(crate) const OPERATIONS: &[Operation] = &[
    operation!("key_new", |request, context| key_new(request, context).map(Secret)),
    operation!("key_scan", key_scan),
    operation!("cask_new", cask_new),
    operation!("cask_valid", cask_valid),
    operation!("cask_inspect", cask_inspect),
    operation!("cask_c3id", cask_c3id),
    operation!("cask_hash", |request, context| cask_hash(request, context).map(Secret)),
    operation!("cask_verify_hash", cask_verify_hash),
    operation!("verify_rotated", verify_rotated),
];

/// Text that is wiped. Its schema is that of any text.
#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(transparent)]
struct Secret(#[cfg_attr(feature = "schema", schemars(with = "String"))] Zeroizing<String>);
