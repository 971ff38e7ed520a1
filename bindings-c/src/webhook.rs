//! Verifying a webhook without writing JSON.

use std::ffi::{c_char, c_void};

use isomac::Result;
use isomac::schemes::webhook::Scheme;
use isomac::schemes::{Clock, Message};

use crate::key::{KeyHandle, keys as resolve_keys};
use crate::pointer::{array, borrow, optional_text, output, text, wire_text};
use crate::status::{Status, guard};

/// An HTTP header. Its name may be in any case, or as CGI writes it.
#[repr(C)]
pub struct Header {
    /// The name.
    pub name: *const c_char,
    /// The value.
    pub value: *const c_char,
}

/// A webhook as it arrived.
#[repr(C)]
pub struct Delivery {
    /// The headers.
    pub headers: *const Header,
    /// How many headers there are.
    pub header_count: usize,
    /// The raw body.
    pub body: *const c_void,
    /// The length of the body.
    pub body_length: usize,
    /// The whole URL that the sender called, for a scheme that signs it; otherwise NULL.
    pub url: *const c_char,
    /// The time to judge by in Unix seconds, or 0 for the system's clock.
    pub now: f64,
}

impl Delivery {
    unsafe fn message(&self) -> Result<Message<'_>> {
        // SAFETY: each pointer is null, or valid for its length or up to its NUL.
        unsafe {
            let pair = |header: &Header| {
                Ok((wire_text(header.name, "a header's name")?, wire_text(header.value, "a header's value")?))
            };
            Ok(Message {
                method: None,
                url: optional_text(self.url, "url")?.map(str::to_owned),
                headers: array(self.headers, self.header_count, "headers")?.iter().map(pair).collect::<Result<_>>()?,
                body: array(self.body.cast(), self.body_length, "body")?,
            })
        }
    }
}

/// Checks a delivery under a named scheme, such as `stripe`, within that scheme's own time window. Each key
/// is a secret as its vendor shows it, in the format `text`. `key_index`, which may be NULL, says which one
/// signed. For another window or a scheme of your own, pass the operation `verify_webhook` to `isomac_call`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_verify_webhook(
    scheme: *const c_char,
    keys: *const *const KeyHandle,
    key_count: usize,
    delivery: *const Delivery,
    key_index: *mut usize,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let (scheme, delivery) = (Scheme::named(text(scheme, "scheme")?)?, borrow(delivery, "delivery")?);
        let clock = Clock { now: Some(delivery.now).filter(|&now| now != 0.0), ..Clock::default() };
        let verified = scheme.verify(&resolve_keys(keys, key_count, "keys")?, &delivery.message()?, &clock)?;
        if let Ok(key_index) = output(key_index, "key_index") {
            key_index.write(verified.key_index);
        }
        Ok(())
    })
}
