//! What the elements of one data set share, and must be read by.

use std::borrow::Cow;

use dicom_core::dictionary::VirtualVr;
use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;

use crate::format::{Contents, DataSet, Element, ElementReader, is_private};
use crate::private::{self, IMPLIED_CREATORS, SafeAttribute, SafeBlock};
use crate::refusal::Refusable;
use crate::values;

/// The schemes whose codes and meanings are published.
const STANDARD_SCHEMES: [&str; 13] =
    ["DCM", "SCT", "SRT", "SNM3", "99SDM", "LN", "UCUM", "NCIt", "FMA", "RADLEX", "UMLS", "MDC", "SCPECG"];
/// Below this, looking at each is faster than a binary search.
const FEW_CREATORS: usize = 32;
const FIRST_BLOCK: u16 = 0x10;
/// The most bytes of a creator's name, or of a UID.
const LONGEST_NAME: u64 = 64;

struct Creator {
    /// Of the element that holds its name.
    tag: Tag,
    /// In upper case.
    name: Vec<u8>,
    safe: Option<&'static SafeBlock>,
}

#[derive(Default)]
pub struct Scope<'a> {
    /// The terms of Specific Character Set.
    pub charset: Cow<'a, [u8]>,
    /// Whether it lies inside a sequence that becomes a dummy.
    pub in_dummy: bool,
    /// Whether it is a code of a published scheme.
    pub is_standard_code: bool,
    creators: Vec<Creator>,
}

impl Scope<'_> {
    /// The scope of `set`, which lies inside this one. The default scope lies around the top level.
    pub fn enter(&self, reader: &mut ElementReader<'_>, set: &DataSet, is_dummy: bool) -> Refusable<Scope<'_>> {
        let own_charset = reader.text(set, tags::SPECIFIC_CHARACTER_SET)?;
        let scheme = reader.text(set, tags::CODING_SCHEME_DESIGNATOR)?;
        Ok(Scope {
            charset: if own_charset.is_empty() { Cow::Borrowed(&self.charset) } else { own_charset.into() },
            in_dummy: self.in_dummy || is_dummy,
            is_standard_code: STANDARD_SCHEMES.iter().any(|standard| standard.as_bytes() == scheme),
            creators: creators(reader, set)?,
        })
    }

    /// The creator of a private element, or the one that the element names, in upper case.
    pub fn creator(&self, tag: Tag) -> Option<&[u8]> {
        self.find_creator(tag).map(|creator| &creator.name[..])
    }

    /// Whether the lists know the creator of this element, or the one that it names.
    pub fn has_safe_creator(&self, tag: Tag) -> bool {
        self.find_creator(tag).is_some_and(|creator| creator.safe.is_some())
    }

    pub fn safe_attribute(&self, tag: Tag) -> Option<SafeAttribute> {
        let [block, element] = tag.element().to_be_bytes();
        self.find_creator(tag).filter(|_| block != 0)?.safe?[usize::from(element)]
    }

    /// Gives a private element whose file states no VR the one of the lists, or else that of a date or UID
    /// if it looks like one.
    pub fn typed(&self, reader: &mut ElementReader<'_>, element: &Element) -> Refusable<Element> {
        if !is_private(element.tag) || element.vr() != VR::UN || element.shape != Contents::Value {
            return Ok(*element);
        }
        let vr = match self.safe_attribute(element.tag) {
            Some(attribute) => Some(attribute.vr),
            None if (8..=LONGEST_NAME).contains(&element.value.len()) => values::apparent_vr(reader.value(element)?),
            None => None,
        };
        Ok(Element { known: vr.map(VirtualVr::Exact), ..*element })
    }

    fn find_creator(&self, tag: Tag) -> Option<&Creator> {
        if !is_private(tag) {
            return None;
        }
        let own = if is_creator(tag) { tag } else { Tag(tag.group(), tag.element() >> 8) };
        match self.creators.len() {
            ..FEW_CREATORS => self.creators.iter().find(|creator| creator.tag == own),
            _ => Some(&self.creators[self.creators.binary_search_by_key(&own, |creator| creator.tag).ok()?]),
        }
    }
}

/// Whether the element reserves a block of private ones.
pub fn is_creator(tag: Tag) -> bool {
    is_private(tag) && (FIRST_BLOCK..=0xFF).contains(&tag.element())
}

fn creators(reader: &mut ElementReader<'_>, set: &DataSet) -> Refusable<Vec<Creator>> {
    let creator = |tag: Tag, name: Vec<u8>| Creator { tag, safe: private::safe_block(tag.group(), &name), name };
    let mut creators = Vec::new();
    for element in set.0.iter().filter(|element| is_creator(element.tag) && element.value.len() <= LONGEST_NAME) {
        creators.push(creator(element.tag, values::unpadded(reader.value(element)?).to_ascii_uppercase()));
    }
    if reader.text(set, tags::MODALITY)? == b"PT" {
        let manufacturer = reader.text(set, tags::MANUFACTURER)?.to_ascii_uppercase();
        for (maker, group, name) in IMPLIED_CREATORS {
            if manufacturer.starts_with(maker.as_bytes()) && set.get(Tag(group, FIRST_BLOCK)).is_none() {
                creators.push(creator(Tag(group, FIRST_BLOCK), name.into()));
            }
        }
        creators.sort_by_key(|creator| creator.tag);
    }
    Ok(creators)
}
