//! Reads the buffer in which `js/records.ts` packs values.
//!
//! Each record is a kind byte, a little-endian 32-bit length, and that many bytes.

use isomac::{Date, Error, ErrorCode, Result, Value};

const NULL: u8 = 0;
const BYTES: u8 = 1;
const NUMBER: u8 = 2;
const FALSE: u8 = 3;
const TRUE: u8 = 4;
const UNIX_DAYS: u8 = 5;

/// Every value. An error carries its value's index.
pub fn read_all(mut records: &[u8]) -> Result<Vec<Value<'_>>> {
    let mut values = Vec::new();
    while !records.is_empty() {
        values.push(read(&mut records).map_err(|error| error.with_index(values.len()))?);
    }
    Ok(values)
}

/// Takes the first value off `records`.
pub fn read<'a>(records: &mut &'a [u8]) -> Result<Value<'a>> {
    let (&[kind, length @ ..], rest) = records.split_first_chunk::<5>().ok_or_else(damaged)?;
    let (content, rest) = rest.split_at_checked(u32::from_le_bytes(length) as usize).ok_or_else(damaged)?;
    *records = rest;
    let number = || content.try_into().map(f64::from_le_bytes).map_err(|_| damaged());
    Ok(match kind {
        NULL => Value::Null,
        BYTES => Value::Bytes(content),
        NUMBER => Value::Float(number()?),
        FALSE | TRUE => Value::Boolean(kind == TRUE),
        UNIX_DAYS => Value::Date(Date::from_unix_days(number()? as i64)?),
        _ => return Err(damaged()),
    })
}

fn damaged() -> Error {
    ErrorCode::Internal.error("a packed value is damaged")
}
