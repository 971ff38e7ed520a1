//! Arrow's times as ISO 8601 text and back. A timestamp with a zone is read on that zone's clock, so
//! that a shift keeps its time of day across a change to summer time.

use arrow_array::Array;
use arrow_schema::{DataType, TimeUnit};
use isomac::{Error, ErrorCode, Result};
use jiff::civil::{self, DateTime};
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

/// The number that stands for a date, a timestamp or a time of day.
pub fn ticks(array: &dyn Array, row: usize) -> i64 {
    let data = array.to_data();
    match array.data_type() {
        DataType::Time32(_) | DataType::Date32 => data.buffer::<i32>(0)[row].into(),
        _ => data.buffer::<i64>(0)[row],
    }
}

fn nanoseconds_per(unit: TimeUnit) -> i128 {
    match unit {
        TimeUnit::Second => 1_000_000_000,
        TimeUnit::Millisecond => 1_000_000,
        TimeUnit::Microsecond => 1_000,
        TimeUnit::Nanosecond => 1,
    }
}

const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

/// Civil arithmetic, because `9999-12-31`, a usual stand-in for "never", is past a `Timestamp`'s range.
fn after_epoch(ticks: i64, unit: TimeUnit) -> Result<DateTime> {
    let duration = SignedDuration::try_from_nanos_i128(i128::from(ticks) * nanoseconds_per(unit));
    duration.and_then(|duration| EPOCH.checked_add(duration).ok()).ok_or_else(out_of_range)
}

pub fn timestamp_text(ticks: i64, unit: TimeUnit, zone: Option<&str>) -> Result<String> {
    let Some(zone) = zone else { return Ok(after_epoch(ticks, unit)?.to_string()) };
    match Timestamp::from_nanosecond(i128::from(ticks) * nanoseconds_per(unit)) {
        Ok(instant) => Ok(instant.display_with_offset(time_zone(zone)?.to_offset(instant)).to_string()),
        Err(_) => Ok(format!("{}+00:00", after_epoch(ticks, unit)?)),
    }
}

pub fn clock_text(ticks: i64, unit: TimeUnit) -> Result<String> {
    Ok(after_epoch(ticks, unit)?.time().to_string())
}

/// Reads the clock's time in `text` and not its offset, which a shift may have outdated.
pub fn ticks_of(text: &str, unit: TimeUnit, zone: Option<&str>) -> Result<i64> {
    let clock: DateTime = text.parse().map_err(|_| out_of_range())?;
    let nanoseconds = match zone {
        Some(zone) => time_zone(zone)?.to_timestamp(clock).map_err(|_| out_of_range())?.as_nanosecond(),
        None => clock.duration_since(EPOCH).as_nanos(),
    };
    i64::try_from(nanoseconds / nanoseconds_per(unit)).map_err(|_| out_of_range())
}

fn time_zone(name: &str) -> Result<TimeZone> {
    let zone = if name == "UTC" { Ok(TimeZone::UTC) } else { DateTimeParser::new().parse_time_zone(name) };
    zone.map_err(|_| ErrorCode::InvalidValue.error(format!("the time zone {name:?} is not known on this machine")))
}

fn out_of_range() -> Error {
    ErrorCode::InvalidValue.error("the time is outside the range of its type")
}
