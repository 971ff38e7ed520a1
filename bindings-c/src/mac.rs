//! HMAC in one call, streaming and for a file, and checking a tag.

use std::ffi::{c_char, c_void};
use std::path::Path;
use std::sync::{Mutex, MutexGuard};

use isomac::{Encoding, ErrorCode, Hmac, Result, Tag};
use subtle::ConstantTimeEq;

use crate::key::KeyHandle;
use crate::pointer::{array, borrow, choice, free, give, output, text, write_text};
use crate::status::{Status, guard, require_match};

/// The length in bytes of the longest tag.
pub const ISOMAC_TAG_MAX: usize = 64;
/// Room for any tag in any encoding, and its NUL.
pub const ISOMAC_TAG_TEXT_SIZE: usize = 129;

const _: () = assert!(ISOMAC_TAG_MAX == Tag::MAX_LEN);
const _: () = assert!(ISOMAC_TAG_TEXT_SIZE == Encoding::Hex.encoded_len(Tag::MAX_LEN) + 1);

/// The result of an HMAC. Check one with `isomac_tag_verify`, never with `memcmp`.
#[repr(C)]
pub struct TagBuffer {
    /// The tag, then zeros.
    pub bytes: [u8; ISOMAC_TAG_MAX],
    /// How many of the bytes are the tag.
    pub length: usize,
}

impl From<Tag> for TagBuffer {
    fn from(tag: Tag) -> Self {
        let (mut bytes, length) = ([0; _], tag.as_bytes().len());
        bytes[..length].copy_from_slice(tag.as_bytes());
        Self { bytes, length }
    }
}

impl TagBuffer {
    /// A struct that was only cleared must not match an empty candidate.
    fn as_bytes(&self) -> Result<&[u8]> {
        let bytes = self.bytes.get(..self.length).filter(|bytes| !bytes.is_empty());
        bytes.ok_or_else(|| ErrorCode::InvalidArgument.error("tag is not the result of an HMAC"))
    }
}

/// A streaming HMAC.
pub struct Stream(Mutex<Hmac>);

impl Stream {
    fn lock(&self) -> Result<MutexGuard<'_, Hmac>> {
        self.0.lock().map_err(|_| ErrorCode::Internal.error("an earlier fault left this stream unusable"))
    }
}

/// Computes the HMAC of a message. `algorithm` is `sha256` if NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_hmac(
    key: *const KeyHandle,
    algorithm: *const c_char,
    message: *const c_void,
    length: usize,
    out: *mut TagBuffer,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let algorithm = choice(algorithm, "algorithm")?.unwrap_or_default();
        let tag = isomac::hmac(algorithm, &borrow(key, "key")?.key, array(message.cast(), length, "message")?);
        output(out, "out")?.write(tag.into());
        Ok(())
    })
}

/// Computes the HMAC of a file, which is streamed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_hmac_file(
    key: *const KeyHandle,
    algorithm: *const c_char,
    path: *const c_char,
    out: *mut TagBuffer,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let (algorithm, path) = (choice(algorithm, "algorithm")?.unwrap_or_default(), Path::new(text(path, "path")?));
        output(out, "out")?.write(isomac_operations::hmac_file(algorithm, &borrow(key, "key")?.key, path)?.into());
        Ok(())
    })
}

/// Starts a streaming HMAC.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_stream_new(
    key: *const KeyHandle,
    algorithm: *const c_char,
    out: *mut *mut Stream,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let algorithm = choice(algorithm, "algorithm")?.unwrap_or_default();
        give(out, || Ok(Stream(Hmac::new(algorithm, &borrow(key, "key")?.key).into())))
    })
}

/// Copies a stream, with the message so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_stream_copy(stream: *const Stream, out: *mut *mut Stream) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe { give(out, || Ok(Stream(borrow(stream, "stream")?.lock()?.clone().into()))) })
}

/// Adds to the message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_stream_update(stream: *mut Stream, bytes: *const c_void, length: usize) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        borrow(stream, "stream")?.lock()?.update(array(bytes.cast(), length, "bytes")?);
        Ok(())
    })
}

/// Gives the tag of the message so far. More can be added afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_stream_tag(stream: *const Stream, out: *mut TagBuffer) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        output(out, "out")?.write(borrow(stream, "stream")?.lock()?.tag().into());
        Ok(())
    })
}

/// Wipes and frees a stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_stream_free(stream: *mut Stream) {
    // SAFETY: the caller keeps the header's conventions.
    unsafe { free(stream) }
}

/// Writes a tag as text. `encoding` is `hex` (if NULL), `hex-upper`, `base64` or `base64url`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_tag_encode(
    tag: *const TagBuffer,
    encoding: *const c_char,
    out: *mut c_char,
    capacity: usize,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let encoding: Encoding = choice(encoding, "encoding")?.unwrap_or_default();
        write_text(&encoding.encode(borrow(tag, "tag")?.as_bytes()?), out, capacity)
    })
}

/// Checks in constant time that `candidate` is this whole tag in `encoding`; hex may be in either case.
/// Returns `ISOMAC_OK` if so, and `ISOMAC_ERROR_MISMATCH` if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_tag_verify(
    tag: *const TagBuffer,
    encoding: *const c_char,
    candidate: *const c_char,
    length: usize,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let encoding: Encoding = choice(encoding, "encoding")?.unwrap_or_default();
        let ours = borrow(tag, "tag")?.as_bytes()?;
        let candidate = str::from_utf8(array(candidate.cast(), length, "candidate")?).ok();
        let theirs = candidate.and_then(|text| encoding.decode(text));
        require_match(theirs.is_some_and(|theirs| ours.ct_eq(&theirs).into()), "tag")
    })
}

/// As `isomac_tag_verify`, for a candidate that is raw bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_tag_verify_bytes(
    tag: *const TagBuffer,
    candidate: *const c_void,
    length: usize,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let theirs = array(candidate.cast(), length, "candidate")?;
        require_match(borrow(tag, "tag")?.as_bytes()?.ct_eq(theirs).into(), "tag")
    })
}
