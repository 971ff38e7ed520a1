//! The one entry point to every JSON operation.

use std::ffi::{CString, c_char, c_void};
use std::ptr;

use isomac::{ErrorCode, Result};
use isomac_operations::Context;
use zeroize::Zeroizing;

use crate::key::{KeyHandle, keys};
use crate::pointer::{array, output, text};
use crate::progress::ProgressHandle;
use crate::status::{Status, guard};

/// Bytes that the caller owns.
#[repr(C)]
pub struct Blob {
    /// The first byte.
    pub data: *const c_void,
    /// How many there are.
    pub length: usize,
}

/// What travels beside a request's JSON. Any field may be NULL or 0.
#[repr(C)]
pub struct Attachments {
    /// The keys that `{"handle": index}` refers to.
    pub keys: *const *const KeyHandle,
    /// How many keys there are.
    pub key_count: usize,
    /// The bytes that `{"blob": index}` refers to.
    pub blobs: *const Blob,
    /// How many blobs there are.
    pub blob_count: usize,
    /// Where a file job reports, and learns that it was cancelled.
    pub progress: *const ProgressHandle,
}

impl Attachments {
    const NONE: Self =
        Self { keys: ptr::null(), key_count: 0, blobs: ptr::null(), blob_count: 0, progress: ptr::null() };

    unsafe fn call(&self, operation: &str, request: &str) -> Result<Zeroizing<String>> {
        // SAFETY: each pointer is null or valid for the length that stands beside it.
        let (keys, blobs, progress) = unsafe {
            let blobs = array(self.blobs, self.blob_count, "blobs")?.iter();
            let blobs = blobs.map(|blob| array(blob.data.cast(), blob.length, "a blob")).collect::<Result<Vec<_>>>()?;
            (keys(self.keys, self.key_count, "keys")?, blobs, self.progress.as_ref())
        };
        let context = Context { keys: &keys, blobs: &blobs, progress: progress.map(|handle| &handle.0) };
        isomac_operations::call(operation, request, &context).map(Zeroizing::new)
    }
}

/// Runs the operation of that name on a JSON request, and gives its result as JSON, which
/// `isomac_string_free` frees. `attachments` may be NULL. docs/operations.md lists the operations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_call(
    operation: *const c_char,
    request: *const c_char,
    attachments: *const Attachments,
    out: *mut *mut c_char,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let (attachments, out) = (attachments.as_ref().unwrap_or(&Attachments::NONE), output(out, "out")?);
        let result = attachments.call(text(operation, "operation")?, text(request, "request")?)?;
        let result = CString::new(result.as_str()).map_err(|_| ErrorCode::Internal.error("a result holds a NUL"))?;
        out.write(result.into_raw());
        Ok(())
    })
}

/// Wipes and frees a result of `isomac_call`, whose length must not have been changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: it came from `CString::into_raw`, has its length still, and is freed once.
        drop(Zeroizing::new(unsafe { CString::from_raw(string) }.into_bytes()));
    }
}
