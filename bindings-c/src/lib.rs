//! isomac's C ABI. `header-preamble.h` states its conventions, and with them what makes each call safe.
#![allow(unsafe_code, reason = "this crate is the FFI edge")]
#![allow(clippy::missing_safety_doc, reason = "one contract, in the header's preamble, covers every function")]

mod key;
mod mac;
mod operation;
mod pointer;
mod progress;
mod pseudonymizer;
mod status;
mod value;
mod webhook;

use std::ffi::c_char;

use isomac::batch::Kernel;
use status::{Status, guard};

/// The library's version, such as `0.1.0`.
#[unsafe(no_mangle)]
pub extern "C" fn isomac_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Writes the name of the SHA-256 kernel that batches use on this CPU. 32 bytes are enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_kernel(out: *mut c_char, capacity: usize) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe { pointer::write_text(Kernel::selected()?.name(), out, capacity) })
}
