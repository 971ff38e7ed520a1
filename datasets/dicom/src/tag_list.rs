//! Tags as people write them.

use std::collections::HashSet;

use dicom_core::Tag;
use dicom_core::dictionary::DataDictionary;
use dicom_dictionary_std::StandardDataDictionary;

use crate::format::is_private;

pub const FORMS: &str = "write a tag as 0020,0062 or (0020, 0062) or 00200062 or ImageLaterality";

/// Reads a group and an element in hex, or a keyword.
pub fn parse(text: &str) -> Option<Tag> {
    let text = text.trim().trim_start_matches('(').trim_end_matches(')').trim();
    let halves = match text.split_once([',', ';', ' ', '\t']) {
        Some((group, element)) => Some((group, element.trim_start_matches([',', ' ']))),
        None => text.split_at_checked(4).filter(|_| text.len() == 8),
    };
    let numbers = halves.and_then(|(group, element)| Some(Tag(half(group)?, half(element)?)));
    numbers.or_else(|| StandardDataDictionary.by_name(text).map(|entry| entry.tag.inner()))
}

/// Reads `0019,SIEMENS MR HEADER,0C`, perhaps with quotes and brackets: the group, the creator in upper
/// case, and the element's low byte.
pub fn parse_private(text: &str) -> Option<(u16, Vec<u8>, u8)> {
    let (group, rest) = text.trim().trim_start_matches('(').trim_end_matches(')').split_once(',')?;
    let (creator, element) = rest.rsplit_once(',')?;
    let group = half(group).filter(|&group| is_private(Tag(group, 0)))?;
    let creator = Some(creator.trim().trim_matches('"').trim()).filter(|creator| !creator.is_empty())?;
    let [_, low_byte] = half(element.trim().trim_start_matches("xx"))?.to_be_bytes();
    Some((group, creator.to_ascii_uppercase().into(), low_byte))
}

/// A group or an element. Spreadsheets drop its leading zeros.
pub fn half(text: &str) -> Option<u16> {
    let digits = text.trim().trim_start_matches("0x");
    u16::from_str_radix(digits, 16).ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// The tags, and the private creators without which the private ones could not be read.
pub fn with_creators(tags: impl IntoIterator<Item = Tag>) -> HashSet<Tag> {
    let creator = |tag: Tag| (is_private(tag) && tag.element() >= 0x1000).then_some(Tag(tag.0, tag.1 >> 8));
    tags.into_iter().flat_map(|tag| [Some(tag), creator(tag)]).flatten().collect()
}
