//! Signing, verifying and explaining.

use crate::Operation;

pub(crate) const OPERATIONS: &[Operation] = &[];
