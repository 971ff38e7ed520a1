//! Date shifts and DICOM UIDs, each under its own subkey.

use crate::batch::BatchMac;
use crate::encoding::{leading, version_8_uuid};
use crate::{ErrorCode, Key, Result, trim};

/// Gives each person one shift of days, so that intervals within a person survive.
///
/// ```
/// use isomac::{Date, DateShifter, Key};
///
/// let shifter = DateShifter::new(&Key::passphrase("fakedata"), DateShifter::DEFAULT_RANGE)?;
/// let days = shifter.days("123456789").expect("the person is named");
/// assert_eq!(days, -244);
/// assert_eq!(Date::new(2024, 12, 31)?.add_days(days)?, Date::new(2024, 5, 1)?);
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DateShifter {
    mac: BatchMac,
    range: u32,
}

impl DateShifter {
    /// The largest shift in days, unless another is set.
    pub const DEFAULT_RANGE: u32 = 365;

    /// A shifter whose shifts lie within `range` days either way and are never 0.
    pub fn new(key: &Key, range: u32) -> Result<Self> {
        key.require_not_blank()?;
        if range == 0 {
            return Err(ErrorCode::InvalidArgument.error("the range of a date shift must be at least 1 day"));
        }
        Ok(Self { mac: BatchMac::new(&key.subkey("date-shift"))?, range })
    }

    /// The days to add for `person`, or `None` if that is blank: missing people share no shift.
    pub fn days(&self, person: &str) -> Option<i64> {
        let person = trim(person);
        if person.is_empty() {
            return None;
        }
        let range = i64::from(self.range);
        let number = u64::from_be_bytes(leading(&self.mac.one(person.as_bytes())));
        let step = (number % (2 * u64::from(self.range))).cast_signed();
        Some(if step < range { step - range } else { step - range + 1 })
    }
}

/// Replaces DICOM UIDs, so that references between files and between runs hold.
///
/// ```
/// use isomac::{Key, UidMapper};
///
/// let mapper = UidMapper::new(&Key::passphrase("fakedata"))?;
/// assert_eq!(mapper.uid(b"1.2.3"), "2.25.291586882523097546097717629892660003256");
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct UidMapper {
    mac: BatchMac,
}

impl UidMapper {
    /// A mapper under `key`.
    pub fn new(key: &Key) -> Result<Self> {
        key.require_not_blank()?;
        Ok(Self { mac: BatchMac::new(&key.subkey("dicom-uid"))? })
    }

    /// The `2.25.` UID for `original`, which is given without its padding.
    pub fn uid(&self, original: &[u8]) -> String {
        format!("2.25.{}", u128::from_be_bytes(version_8_uuid(&self.mac.one(original))))
    }
}
