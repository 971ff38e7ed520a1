//! An element as it lies in the input, and what the dictionary knows of it.

use std::array::from_fn;
use std::sync::LazyLock;

use dicom_core::dictionary::{DataDictionary, VirtualVr};
use dicom_core::{Tag, VR};
use dicom_dictionary_std::StandardDataDictionary;

use super::Span;

pub const ITEM: Tag = Tag(0xFFFE, 0xE000);
pub const ITEM_END: Tag = Tag(0xFFFE, 0xE00D);
pub const SEQUENCE_END: Tag = Tag(0xFFFE, 0xE0DD);
pub const UNDEFINED_LENGTH: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coding {
    pub explicit: bool,
    pub big_endian: bool,
}

impl Coding {
    pub const IMPLICIT: Self = Self { explicit: false, big_endian: false };
    pub const EXPLICIT: Self = Self { explicit: true, big_endian: false };
    pub const BIG_ENDIAN: Self = Self { explicit: true, big_endian: true };

    /// Turns a number's little-endian bytes into this encoding's, or back.
    pub fn order<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self.big_endian {
            bytes.reverse();
        }
        bytes
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Value,
    /// A sequence, whatever its VR says.
    Items,
    /// Encapsulated pixel data.
    Fragments,
    /// It starts like a sequence but doesn't parse as one, so nobody can say what it holds.
    Opaque,
}

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub tag: Tag,
    /// The VR in the file, if its encoding has one.
    pub stated: Option<VR>,
    /// The VR in the dictionary.
    pub known: Option<VirtualVr>,
    /// Where the value lies, with its delimiter if it has one.
    pub value: Span,
    pub delimited: bool,
    pub shape: Contents,
    pub encoding: Coding,
    /// How many sequences lie around it.
    pub depth: u8,
}

impl Element {
    /// The VR that says what the value means. The dictionary outranks the file.
    pub fn vr(&self) -> VR {
        self.known.and_then(VirtualVr::exact).or(self.stated).unwrap_or(VR::UN)
    }

    /// Whether the file or the dictionary gives it one of these VRs.
    pub fn has_vr(&self, vrs: &[VR]) -> bool {
        vrs.contains(&self.vr()) || self.stated.is_some_and(|stated| vrs.contains(&stated))
    }

    /// Whether its bytes are characters. A writer may have stored a number where the dictionary has text.
    pub fn holds_text(&self) -> bool {
        is_text(self.vr()) && !self.has_vr(&[VR::US, VR::SS, VR::UL, VR::SL, VR::FL, VR::FD])
    }

    /// The VR under which its bytes can be written as they are.
    pub fn vr_as_stored(&self) -> VR {
        match (self.stated, self.known, self.shape) {
            (Some(stated), ..) => stated,
            (None, _, Contents::Fragments) => VR::OB,
            (None, Some(VirtualVr::Px | VirtualVr::Ox | VirtualVr::Lt), _) => VR::OW,
            _ => self.vr(),
        }
    }
}

/// The elements of one level, in the order of their tags.
#[derive(Debug, Default)]
pub struct DataSet(pub Vec<Element>);

impl DataSet {
    pub fn get(&self, tag: Tag) -> Option<&Element> {
        self.0.binary_search_by_key(&tag, |element| element.tag).ok().map(|index| &self.0[index])
    }
}

pub fn is_private(tag: Tag) -> bool {
    tag.group() % 2 == 1
}

pub fn is_text(vr: VR) -> bool {
    use VR::*;
    matches!(vr, AE | AS | CS | DA | DS | DT | IS | LO | LT | PN | SH | ST | TM | UC | UI | UR | UT)
}

/// The VR with these two letters. This is asked of every element, and the library compares them with each name in turn.
pub fn vr_named(letters: [u8; 2]) -> Option<VR> {
    static BY_LETTERS: LazyLock<[[Option<VR>; 26]; 26]> = LazyLock::new(|| {
        from_fn(|first| from_fn(|second| VR::from_binary([first, second].map(|index| b'A' + index as u8))))
    });
    let [first, second] = letters.map(|letter| usize::from(letter.wrapping_sub(b'A')));
    *BY_LETTERS.get(first)?.get(second)?
}

/// Whether an explicit header gives this VR's length in four bytes, not two.
pub fn has_long_length(vr: VR) -> bool {
    use VR::*;
    matches!(vr, OB | OD | OF | OL | OV | OW | SQ | SV | UC | UN | UR | UT | UV)
}

pub fn dictionary_vr(tag: Tag) -> Option<VirtualVr> {
    // The dictionary would take the private group 6001 for an overlay's.
    if is_private(tag) {
        return (0x10..=0xFF).contains(&tag.element()).then_some(VirtualVr::Exact(VR::LO));
    }
    StandardDataDictionary.by_tag(tag).map(|entry| entry.vr)
}

pub fn keyword(tag: Tag) -> Option<&'static str> {
    StandardDataDictionary.by_tag(tag).filter(|_| !is_private(tag)).map(|entry| entry.alias)
}
