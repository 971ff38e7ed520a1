//! Making, recognizing and rotating keys.

mod cask;
mod plain;
mod rotation;
mod scan;

pub use cask::*;
pub use plain::*;
pub use rotation::*;
pub use scan::*;

use crate::{Operation, operation};

pub(crate) const OPERATIONS: &[Operation] = &[
    operation!("key_new", key_new),
    operation!("key_scan", key_scan),
    operation!("cask_new", cask_new),
    operation!("cask_valid", cask_valid),
    operation!("cask_inspect", cask_inspect),
    operation!("cask_c3id", cask_c3id),
    operation!("cask_hash", cask_hash),
    operation!("cask_verify_hash", cask_verify_hash),
    operation!("verify_rotated", verify_rotated),
];
