//! Python objects as the core's typed values.

use isomac::{Date, ErrorCode, Value};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyString};

use crate::convert;
use crate::error::{Result, type_name};

/// `datetime.date(1970, 1, 1).toordinal()`
const UNIX_EPOCH_ORDINAL: i64 = 719_163;

/// A value, and the object that keeps its text or bytes alive.
pub enum Held<'py> {
    Text(Bound<'py, PyString>),
    Bytes(Bound<'py, PyBytes>),
    Owned(Box<Value<'static>>),
    Null,
}

impl<'py> Held<'py> {
    #[inline]
    pub fn new(object: Bound<'py, PyAny>) -> Result<Self> {
        match object.cast_into_exact::<PyString>() {
            Ok(text) => Ok(Self::Text(text)),
            Err(other) => Self::other(other.into_inner()),
        }
    }

    #[inline]
    pub fn value(&self) -> isomac::Result<Value<'_>> {
        Ok(match self {
            Self::Text(text) => Value::Text(convert::text(text)?),
            Self::Bytes(bytes) => Value::Bytes(bytes.as_bytes()),
            Self::Owned(value) => **value,
            Self::Null => Value::Null,
        })
    }

    fn other(object: Bound<'py, PyAny>) -> Result<Self> {
        static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        if let Some(held) = Self::built_in(&object)? {
            return Ok(held);
        }
        let py = object.py();
        let plain = PLAIN.import(py, "isomac._values", "plain")?.call1((&object,))?;
        if plain.is(py.NotImplemented()) {
            let message = format!(
                "this {} has no agreed text; pass text, bytes, a whole number, a boolean or a date",
                type_name(&object)
            );
            return Err(ErrorCode::InvalidValue.error(message).into());
        }
        if let Some(held) = Self::built_in(&plain)? {
            return Ok(held);
        }
        let ordinal: i64 = plain.call_method0(intern!(py, "toordinal"))?.extract()?;
        Ok(Self::Owned(Box::new(Date::from_unix_days(ordinal - UNIX_EPOCH_ORDINAL)?.into())))
    }

    fn built_in(object: &Bound<'py, PyAny>) -> Result<Option<Self>> {
        let owned = |value| Self::Owned(Box::new(value));
        Ok(Some(if object.is_none() {
            Self::Null
        } else if let Ok(text) = object.cast::<PyString>() {
            Self::Text(text.clone())
        } else if let Ok(boolean) = object.cast::<PyBool>() {
            owned(boolean.is_true().into())
        } else if object.is_instance_of::<PyInt>() {
            match object.extract::<i64>() {
                Ok(integer) => owned(integer.into()),
                // Python's integers have no bound, so a wide one crosses as its decimal text.
                Err(_) => Self::Text(object.py().get_type::<PyInt>().call1((object,))?.str()?),
            }
        } else if let Ok(float) = object.cast::<PyFloat>() {
            owned(float.value().into())
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            Self::Bytes(bytes.clone())
        } else {
            return Ok(None);
        }))
    }
}
