//! Typed values, as a kind and the bytes of a C object.

use std::ffi::c_void;

use isomac::{Date, ErrorCode, Result, Value};

use crate::pointer::{array, utf8};

/// What a value's bytes are: one of the `ISOMAC_KIND_` numbers. They need no alignment.
pub type Kind = u8;

/// Well-formed UTF-8.
pub const ISOMAC_KIND_TEXT: Kind = 0;
/// Any bytes.
pub const ISOMAC_KIND_BYTES: Kind = 1;
/// A missing value. Its bytes are ignored.
pub const ISOMAC_KIND_NULL: Kind = 2;
/// An `int64_t`. Give a wider integer as its decimal text, which is the same value.
pub const ISOMAC_KIND_INTEGER: Kind = 3;
/// A `double`: a whole number under 2^53, or NaN for a missing value.
pub const ISOMAC_KIND_FLOAT: Kind = 4;
/// One byte, which is false if it is 0.
pub const ISOMAC_KIND_BOOLEAN: Kind = 5;
/// Three `int32_t`: the year, the month from 1, and the day.
pub const ISOMAC_KIND_DATE: Kind = 6;

#[inline]
pub(crate) fn value(kind: Kind, bytes: &[u8]) -> Result<Value<'_>> {
    match kind {
        // ASCII is the common case, and far cheaper to recognize than UTF-8.
        ISOMAC_KIND_TEXT if bytes.is_ascii() => Ok(Value::Bytes(bytes)),
        ISOMAC_KIND_TEXT => utf8(bytes, "the value").map(Value::Text),
        ISOMAC_KIND_BYTES => Ok(Value::Bytes(bytes)),
        ISOMAC_KIND_NULL => Ok(Value::Null),
        ISOMAC_KIND_INTEGER => Ok(i64::from_ne_bytes(sized(bytes)?).into()),
        ISOMAC_KIND_FLOAT => Ok(f64::from_ne_bytes(sized(bytes)?).into()),
        ISOMAC_KIND_BOOLEAN => Ok((sized(bytes)? != [0]).into()),
        ISOMAC_KIND_DATE => date(sized(bytes)?).map(Value::Date),
        _ => Err(ErrorCode::InvalidArgument.error(format!("there is no kind of value {kind}"))),
    }
}

fn sized<const N: usize>(bytes: &[u8]) -> Result<[u8; N]> {
    let wrong = |_| ErrorCode::InvalidArgument.error(format!("a value of this kind is {N} bytes, not {}", bytes.len()));
    bytes.try_into().map_err(wrong)
}

fn date(bytes: [u8; 12]) -> Result<Date> {
    let field = |index: usize| i32::from_ne_bytes(bytes.as_chunks().0[index]);
    Date::new(field(0), field(1).cast_unsigned(), field(2).cast_unsigned())
}

/// A batch of values in one buffer. Value `i` is the bytes from `offsets[i]` up to `offsets[i + 1]`.
#[repr(C)]
pub struct Column {
    /// The values' bytes.
    pub data: *const c_void,
    /// The length of `data`.
    pub length: usize,
    /// `count + 1` positions in `data`.
    pub offsets: *const u64,
    /// Each value's kind, or NULL if all are text.
    pub kinds: *const Kind,
    /// The number of values.
    pub count: usize,
    /// Where the batch starts in a longer column, which errors then count from; otherwise 0.
    pub first_index: usize,
}

impl Column {
    /// A function from a position under `count` to its value.
    pub(crate) unsafe fn reader<'a>(&self) -> Result<impl Fn(usize) -> Result<Value<'a>> + Sync> {
        let fences = if self.count == 0 { 0 } else { self.count.saturating_add(1) };
        let typed = if self.kinds.is_null() { 0 } else { self.count };
        // SAFETY: each pointer is null or valid for the length that the struct states.
        let (data, offsets, kinds): (&[u8], _, _) = unsafe {
            let data = array(self.data.cast(), self.length, "data")?;
            (data, array(self.offsets, fences, "offsets")?, array(self.kinds, typed, "kinds")?)
        };
        Ok(move |index: usize| {
            let position = |index: usize| usize::try_from(offsets[index]).unwrap_or(usize::MAX);
            let outside = || ErrorCode::InvalidArgument.error("its offsets run backwards or past the data");
            let bytes = data.get(position(index)..position(index + 1)).ok_or_else(outside)?;
            value(kinds.get(index).copied().unwrap_or(ISOMAC_KIND_TEXT), bytes)
        })
    }
}
