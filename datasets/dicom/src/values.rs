//! The forms of values, and their replacements: UIDs, shifted dates and dummies.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use isomac::{Date, UidMapper};

use crate::format::{charset, is_text};

/// Dates that systems write for "unknown". Shifting one would tell everyone the shift.
const PLACEHOLDER_DATES: [&[u8]; 7] =
    [b"00010101", b"18581117", b"18991230", b"18991231", b"19000101", b"19700101", b"99991231"];

/// The last branch under the standard's root that has UIDs.
const LAST_BRANCH: u8 = 15;
/// The branches of the standard's well-known SOP instances: palettes, storage commitment, logs, printers and worklists.
const WELL_KNOWN_INSTANCES: [&str; 6] = ["1.5.", "1.20.1.1", "1.40.1", "1.42.1", "5.1.1.17", "5.1.4.34.5"];
const STANDARD_ROOT: &[u8] = b"1.2.840.10008.";

/// Text up to its first NUL, less the spaces around it.
pub fn unpadded(value: &[u8]) -> &[u8] {
    before_nul(value).trim_ascii()
}

/// The text of a value that has more than padding after a NUL: what a reused buffer held before,
/// or the elements that a wrong length took in.
pub fn without_residue(value: &[u8]) -> Option<&[u8]> {
    let text = before_nul(value);
    value[text.len()..].iter().any(|byte| !b"\0 ".contains(byte)).then_some(text)
}

fn before_nul(value: &[u8]) -> &[u8] {
    &value[..memchr::memchr(0, value).unwrap_or(value.len())]
}

/// Each value of a multi-valued element whose text is ASCII.
pub fn each(value: &[u8]) -> impl Iterator<Item = &[u8]> {
    value.split(|&byte| byte == b'\\').map(unpadded)
}

/// Each value of an element, as it stands. Text in which a backslash is part of a character stays whole.
pub fn split<'a>(vr: VR, value: &'a [u8], terms: &[u8]) -> Vec<&'a [u8]> {
    let parts: Vec<&[u8]> = value.split(|&byte| byte == b'\\').collect();
    let splits_alike = |text: String| text.split('\\').count() == parts.len();
    let is_single = matches!(vr, VR::LT | VR::ST | VR::UT | VR::UR)
        || !charset::is_plain(value) && !charset::decode(value, terms).is_none_or(splits_alike);
    if is_single { vec![value] } else { parts }
}

/// Whether it is one decimal number.
pub fn is_number(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_digit) && str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}

/// Whether each value is a number or empty.
pub fn are_numbers(value: &[u8]) -> bool {
    each(value).all(|one| one.is_empty() || is_number(one))
}

/// Whether it is a b-value and a direction as Canon and Toshiba write them: `b=1500(0.445,0.000,0.895)`.
pub fn is_gradient_comment(text: &[u8]) -> bool {
    let numbers = text.strip_prefix(b"b=").and_then(|rest| rest.strip_suffix(b")"));
    let is_short_number = |part: &[u8]| part.len() <= 10 && is_number(part.trim_ascii());
    numbers.is_some_and(|numbers| numbers.split(|byte| b"(,".contains(byte)).all(is_short_number))
}

/// The VR of a value that looks like a date of our time, or like a UID.
pub fn apparent_vr(value: &[u8]) -> Option<VR> {
    let text = Some(unpadded(value)).filter(|text| text.first().is_some_and(|first| b"12".contains(first)))?;
    match text {
        _ if without_residue(value).is_some() => None,
        [b'1', b'9', ..] | [b'2', b'0', ..] if shifted(VR::DT, text, 0).is_some() => Some(VR::DT),
        [_, b'.', ..] if is_uid(text) && text.iter().filter(|&&byte| byte == b'.').count() > 3 => Some(VR::UI),
        _ => None,
    }
}

pub fn is_placeholder_date(date: &[u8]) -> bool {
    PLACEHOLDER_DATES.contains(&date)
}

/// Whether a date or time is what tools leave in place of one.
pub fn is_dummy_date(value: &[u8]) -> bool {
    value.get(..8).is_some_and(is_placeholder_date) || value.iter().all(|byte| b"0.".contains(byte))
}

pub fn is_uid(uid: &[u8]) -> bool {
    uid.len() <= 64 && uid.split(|&byte| byte == b'.').all(|part| !part.is_empty() && is_digits(part))
}

/// Whether the standard itself could have defined `uid`. Some devices make instance UIDs under
/// its root, but with long numbers such as times, which the standard never uses.
pub fn is_standard_uid(uid: &[u8]) -> bool {
    let is_short = |rest: &[u8]| rest.len() <= 24 && rest.split(|&byte| byte == b'.').all(|part| part.len() <= 4);
    let is_in_use = |rest: &[u8]| {
        let branch = rest.split(|&byte| byte == b'.').next().and_then(|branch| str::from_utf8(branch).ok());
        branch.and_then(|branch| branch.parse().ok()).is_some_and(|branch: u8| branch <= LAST_BRANCH)
    };
    uid.strip_prefix(STANDARD_ROOT).is_some_and(|rest| is_short(rest) && is_in_use(rest)) && is_uid(uid)
}

/// The UIDs that stay in the attribute `tag` when it is keyed: those that the standard defines for it.
pub fn unkeyed_in(tag: Tag) -> fn(&[u8]) -> bool {
    match tag {
        tags::SOP_INSTANCE_UID | tags::SERIES_INSTANCE_UID | tags::STUDY_INSTANCE_UID => |_| false,
        tags::REFERENCED_SOP_INSTANCE_UID => |uid| {
            let is_listed = |rest: &[u8]| WELL_KNOWN_INSTANCES.iter().any(|branch| rest.starts_with(branch.as_bytes()));
            is_standard_uid(uid) && is_listed(&uid[STANDARD_ROOT.len()..])
        },
        _ => is_standard_uid,
    }
}

/// Whether `uid` is a version-8 UUID, as keyed UIDs are and devices' own are not.
pub fn is_keyed_uid(uid: &[u8]) -> bool {
    let number = str::from_utf8(uid).ok().and_then(|uid| uid.strip_prefix("2.25.")?.parse::<u128>().ok());
    number.map(u128::to_be_bytes).is_some_and(|uuid| uuid[6] >> 4 == 8 && uuid[8] >> 6 == 2)
}

/// Keys each UID of `value`, but for those that `stays` accepts.
pub fn keyed_uids(value: &[u8], mapper: &UidMapper, stays: fn(&[u8]) -> bool) -> Vec<u8> {
    let key = |uid: &[u8]| if uid.is_empty() || stays(uid) { uid.to_vec() } else { mapper.uid(uid).into_bytes() };
    each(value).map(key).collect::<Vec<_>>().join(&b'\\')
}

/// `value` moved by whole days, or `None` unless all of it is valid dates or times.
pub fn shifted(vr: VR, value: &[u8], days: i64) -> Option<Vec<u8>> {
    let shift = |one: &[u8]| match vr {
        VR::DA | VR::DT | VR::TM if one.is_empty() => Some(Vec::new()),
        // Before 1993 a date had dots, and a time colons.
        VR::DA => shifted_date(&without(one, b'.'), days),
        VR::TM => Some(without(one, b':')).filter(|time| is_time(time)),
        VR::DT => {
            let (date, rest) = one.split_at_checked(8)?;
            let (time, zone) = rest.split_at(rest.iter().position(|byte| b"+-".contains(byte)).unwrap_or(rest.len()));
            let valid = is_time(time) && (zone.is_empty() || zone.len() == 5 && is_digits(&zone[1..]));
            valid.then_some([&shifted_date(date, days)?, rest].concat())
        }
        _ => None,
    };
    Some(each(value).map(shift).collect::<Option<Vec<_>>>()?.join(&b'\\'))
}

fn shifted_date(date: &[u8], days: i64) -> Option<Vec<u8>> {
    if date.len() != 8 || !is_digits(date) || is_placeholder_date(date) {
        return None;
    }
    let date = str::from_utf8(date).ok()?;
    let date = Date::new(date[..4].parse().ok()?, date[4..6].parse().ok()?, date[6..].parse().ok()?).ok()?;
    let date = date.add_days(days).ok()?;
    Some(format!("{:04}{:02}{:02}", date.year(), date.month(), date.day()).into_bytes())
}

fn is_time(time: &[u8]) -> bool {
    let (whole, fraction) = time.split_at(time.len().min(6));
    let valid_fraction = fraction.strip_prefix(b".").is_some_and(|digits| digits.len() <= 6 && is_digits(digits));
    is_digits(whole) && whole.len() % 2 == 0 && (fraction.is_empty() || valid_fraction)
}

fn is_digits(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

fn without(text: &[u8], separator: u8) -> Vec<u8> {
    text.iter().copied().filter(|&byte| byte != separator).collect()
}

/// A value that is valid for `vr` and says nothing.
pub fn dummy(vr: VR) -> &'static [u8] {
    match vr {
        VR::DA => b"19000101",
        VR::DT => b"19000101000000",
        VR::TM => b"000000",
        VR::AS => b"000Y",
        VR::DS | VR::IS => b"0",
        VR::PN => b"REMOVED^",
        VR::UI => b"2.25.0",
        text if is_text(text) => b"REMOVED",
        VR::US | VR::SS => &[0; 2],
        VR::UL | VR::SL | VR::FL | VR::AT => &[0; 4],
        _ => &[0; 8],
    }
}
