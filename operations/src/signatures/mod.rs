//! Signing, verifying and explaining.
//!
//! A time is Unix seconds and a span is seconds; either may have a fraction. `now` defaults to the
//! system's clock. A key is the secret as its vendor shows it, since each scheme decodes its own.
//! `headers` is an object or a list of `[name, value]` pairs, and a value is a string or a list of them.

mod body;
mod explain;
mod requests;
mod tokens;
mod webhooks;

pub use body::Body;
pub use explain::*;
pub use requests::*;
pub use tokens::*;
pub use webhooks::*;

use crate::{Operation, operation};

pub(crate) const OPERATIONS: &[Operation] = &[
    operation!("sign_webhook", sign_webhook),
    operation!("verify_webhook", verify_webhook),
    operation!("sign_jwt", sign_jwt),
    operation!("verify_jwt", verify_jwt),
    operation!("sign_request", sign_request),
    operation!("verify_request", verify_request),
    operation!("explain", explain),
];
