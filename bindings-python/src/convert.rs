//! Text and bytes out of Python objects.

use std::borrow::Cow;

use isomac::ErrorCode;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView, PyString};

use crate::error::{Result, wrong_type};

/// The UTF-8 of `string`. Python's own error for a lone surrogate would carry the whole text.
#[inline]
pub fn text<'a>(string: &'a Bound<'_, PyString>) -> isomac::Result<&'a str> {
    string.to_str().map_err(|_| ErrorCode::IllFormedText.error("the text holds a lone surrogate"))
}

/// The bytes of a bytes-like object, or `None` for another. Mutable ones are copied, because
/// another thread could change them while the GIL is released.
pub fn buffer<'a>(object: &'a Bound<'_, PyAny>) -> Result<Option<Cow<'a, [u8]>>> {
    if let Ok(bytes) = object.cast::<PyBytes>() {
        return Ok(Some(bytes.as_bytes().into()));
    }
    match PyMemoryView::from(object) {
        // NumPy exports an array of objects as their addresses, which differ in every run.
        Ok(view) if view.getattr("format")?.eq("O")? => Ok(None),
        Ok(view) => Ok(Some(buffer(&view.call_method0("tobytes")?)?.unwrap_or_default().into_owned().into())),
        Err(error) if error.is_instance_of::<PyTypeError>(object.py()) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// As [`buffer`], and the UTF-8 of a string.
pub fn text_or_buffer<'a>(object: &'a Bound<'_, PyAny>) -> Result<Option<Cow<'a, [u8]>>> {
    match object.cast::<PyString>() {
        Ok(string) => Ok(Some(text(string)?.as_bytes().into())),
        Err(_) => buffer(object),
    }
}

/// The bytes of a message.
pub fn message<'a>(object: &'a Bound<'_, PyAny>) -> Result<Cow<'a, [u8]>> {
    text_or_buffer(object)?.ok_or_else(|| wrong_type("a message is bytes or str", object))
}
