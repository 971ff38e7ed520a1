//! What may happen to an element. The rewriter carries it out, and the validator checks that it was.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;

use crate::format::{Contents, Element, is_private};
use crate::private::Packed;
use crate::scope::Scope;
use crate::search::Rank;

/// The ways to be rid of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    Remove,
    Empty,
    /// For a sequence: its first item, with a dummy for every value.
    Dummy,
    /// A dummy even where there was no value, since the standard allows no empty one.
    RequiredDummy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    /// The elements inside a kept sequence get their own treatments.
    Keep,
    /// Keep each value of a text, unless it holds an erased one of this rank or above.
    SearchText(Rank),
    /// Keep bytes of an unknown format, unless they hold an erased value.
    SearchBytes,
    /// Keep, if it is numbers.
    KeepNumbers,
    /// Keep, if it is a diffusion gradient written as a comment.
    KeepGradient,
    /// Write the block anew from its listed fields. If it doesn't parse it is searched, or else removed.
    Rebuild {
        block: Packed,
        or_search: bool,
    },
    Erase(Erasure),
    /// Key the UID of an instance.
    KeyUid,
    /// Keep the UID of a class or a scheme, if it is a UID.
    KeepUid,
    Pseudonym,
    /// Move by the patient's shift, or else erase.
    Shift(Erasure),
    /// Write the serial number of the link.
    Serial,
    /// Leave out, because the job writes its own.
    Supersede,
}

impl Treatment {
    /// Whether the value is sure to go.
    pub fn erases(self) -> bool {
        matches!(self, Self::Erase(_) | Self::KeyUid | Self::Pseudonym | Self::Shift(_) | Self::Serial)
    }
}

pub const REMOVE: Treatment = Treatment::Erase(Erasure::Remove);
pub const EMPTY: Treatment = Treatment::Erase(Erasure::Empty);
pub const DUMMY: Treatment = Treatment::Erase(Erasure::Dummy);

/// UIDs that say what kind of thing something is, not which one.
const CLASS_UIDS: [Tag; 14] = [
    tags::SOP_CLASS_UID,
    tags::RELATED_GENERAL_SOP_CLASS_UID,
    tags::ORIGINAL_SPECIALIZED_SOP_CLASS_UID,
    tags::SOP_CLASSES_IN_STUDY,
    tags::CODING_SCHEME_UID,
    tags::STORED_INSTANCE_TRANSFER_SYNTAX_UID,
    tags::REFERENCED_SOP_CLASS_UID,
    tags::SOP_CLASSES_SUPPORTED,
    tags::AVAILABLE_TRANSFER_SYNTAX_UID,
    tags::CREATOR_VERSION_UID,
    tags::FLOW_TRANSFER_SYNTAX_UID,
    tags::MAC_CALCULATION_TRANSFER_SYNTAX_UID,
    tags::PERTINENT_SOP_CLASSES_IN_STUDY,
    tags::PERTINENT_SOP_CLASSES_IN_SERIES,
];

/// Enumerated values and indexes without which a dummy item would not be valid.
const STRUCTURE: [Tag; 5] = [
    tags::RELATIONSHIP_TYPE,
    tags::VALUE_TYPE,
    tags::CONTINUITY_OF_CONTENT,
    tags::GRAPHIC_LAYER,
    tags::REFERENCED_WAVEFORM_CHANNELS,
];

pub trait Policy {
    /// The treatment for an element that is part of the data.
    fn choose(&self, element: &Element, scope: &Scope<'_>) -> Treatment;

    /// The treatment that holds once the element's shape and place are taken into account.
    fn treatment(&self, element: &Element, scope: &Scope<'_>) -> Treatment {
        if is_plumbing(element.tag) {
            return REMOVE;
        }
        let treatment = match self.choose(element, scope) {
            Treatment::Supersede if element.depth > 0 => REMOVE,
            treatment @ Treatment::Erase(_) => treatment,
            _ if scope.in_dummy && is_private(element.tag) => REMOVE,
            treatment if !scope.in_dummy || element.vr() == VR::UI || STRUCTURE.contains(&element.tag) => treatment,
            _ => DUMMY,
        };
        match (element.shape, treatment) {
            (Contents::Value, _) | (_, Treatment::Supersede) | (Contents::Fragments, Treatment::Keep) => treatment,
            (Contents::Items, Treatment::Keep | Treatment::Erase(_)) => treatment,
            _ => REMOVE,
        }
    }
}

/// Commands, file meta, directory records and group lengths: never carried over from a data set.
pub fn is_plumbing(tag: Tag) -> bool {
    tag.group() < 8 || tag.element() == 0
}

pub fn uid_treatment(tag: Tag) -> Treatment {
    if CLASS_UIDS.contains(&tag) { Treatment::KeepUid } else { Treatment::KeyUid }
}
