//! Making and recognizing keys.

use crate::Operation;

pub(crate) const OPERATIONS: &[Operation] = &[];
