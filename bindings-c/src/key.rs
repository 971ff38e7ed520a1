//! Keys.

use std::ffi::{CString, c_char, c_void};

use isomac::Key;
use isomac_keystore::DEFAULT_SOURCE;

use crate::pointer::{array, borrow, choice, free, give, optional_text, output, write_text};
use crate::status::{Status, c_string, guard};

/// Room for a key's fingerprint and its NUL.
pub const ISOMAC_FINGERPRINT_SIZE: usize = 17;

/// A key. Freeing it wipes it.
pub struct KeyHandle {
    pub(crate) key: Key,
    notes: CString,
}

impl From<Key> for KeyHandle {
    fn from(key: Key) -> Self {
        Self { key, notes: CString::default() }
    }
}

/// The keys behind an array of handles.
pub(crate) unsafe fn keys(handles: *const *const KeyHandle, count: usize, name: &str) -> isomac::Result<Vec<Key>> {
    // SAFETY: the array and each handle in it are null or valid.
    unsafe { array(handles, count, name)?.iter().map(|&handle| Ok(borrow(handle, "a key")?.key.clone())).collect() }
}

/// Makes a key from a secret. `format` is `text` (if NULL), `hex`, `base64`, `raw` or `passphrase`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_new(
    secret: *const c_void,
    length: usize,
    format: *const c_char,
    out: *mut *mut KeyHandle,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let secret = array(secret.cast(), length, "secret")?;
        give(out, || Ok(Key::new(secret, choice(format, "format")?.unwrap_or_default())?.into()))
    })
}

/// Reads the key at a source such as `env:NAME` or `file:PATH`; if NULL, `env:ISOMAC_KEY`. `format` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_load(
    source: *const c_char,
    format: *const c_char,
    out: *mut *mut KeyHandle,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        give(out, || {
            let source = optional_text(source, "source")?.unwrap_or(DEFAULT_SOURCE);
            let loaded = isomac_keystore::load(source, choice(format, "format")?)?;
            Ok(KeyHandle { key: loaded.key, notes: c_string(&loaded.notes.join("\n")) })
        })
    })
}

/// Makes a key of 32 random bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_generate(out: *mut *mut KeyHandle) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe { give(out, || Ok(Key::generate()?.into())) })
}

/// Writes 16 hex digits that tell keys apart without showing them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_fingerprint(key: *const KeyHandle, out: *mut c_char, capacity: usize) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe { write_text(&borrow(key, "key")?.key.fingerprint(), out, capacity) })
}

/// Points `bytes` at the key's own bytes, which last as long as the key. Wipe any copy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_expose(key: *const KeyHandle, bytes: *mut *const u8, length: *mut usize) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let (exposed, bytes, length) =
            (borrow(key, "key")?.key.expose(), output(bytes, "bytes")?, output(length, "length")?);
        bytes.write(exposed.as_ptr());
        length.write(exposed.len());
        Ok(())
    })
}

/// What the key's source had to say, one remark a line, such as which version of a vault's secret was
/// read. It holds no secret, is mostly empty, and lasts as long as the key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_notes(key: *const KeyHandle) -> *const c_char {
    // SAFETY: the caller keeps the header's conventions.
    unsafe { borrow(key, "key") }.map_or(c"".as_ptr(), |key| key.notes.as_ptr())
}

/// Wipes and frees a key. What was made from it lives on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_key_free(key: *mut KeyHandle) {
    // SAFETY: the caller keeps the header's conventions.
    unsafe { free(key) }
}
