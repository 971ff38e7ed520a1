//! What may happen to an element. The rewriter carries it out, and the validator checks that it was.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;

use crate::format::{Element, Shape};

/// The ways to be rid of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    Remove,
    Empty,
    /// For a sequence: its first item, with a dummy for every value.
    Dummy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The elements inside a kept sequence get their own actions.
    Keep,
    /// Keep, unless the text mentions the patient.
    KeepUnlessNamed,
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

pub const REMOVE: Action = Action::Erase(Erasure::Remove);
pub const EMPTY: Action = Action::Erase(Erasure::Empty);
pub const DUMMY: Action = Action::Erase(Erasure::Dummy);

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

/// Enumerated values without which a dummy item would not be valid.
const STRUCTURE: [Tag; 4] =
    [tags::RELATIONSHIP_TYPE, tags::VALUE_TYPE, tags::CONTINUITY_OF_CONTENT, tags::GRAPHIC_LAYER];

pub trait Policy {
    /// The action for an element that is part of the data.
    fn choose(&self, element: &Element) -> Action;

    /// The action that holds once the element's shape and place are taken into account.
    fn action(&self, element: &Element, in_dummy: bool) -> Action {
        if is_plumbing(element.tag) {
            return REMOVE;
        }
        let action = match self.choose(element) {
            Action::Supersede if element.depth > 0 => REMOVE,
            action @ (REMOVE | EMPTY) => action,
            action if !in_dummy || element.vr() == VR::UI || STRUCTURE.contains(&element.tag) => action,
            _ => DUMMY,
        };
        match (element.shape, action) {
            (Shape::Value, _) | (_, Action::Supersede) | (Shape::Fragments, Action::Keep) => action,
            (Shape::Items, Action::Keep | Action::Erase(_)) => action,
            _ => REMOVE,
        }
    }
}

/// Commands, file meta, directory records and group lengths: never carried over from a data set.
pub fn is_plumbing(tag: Tag) -> bool {
    tag.group() < 8 || tag.element() == 0
}

pub fn uid_action(tag: Tag) -> Action {
    if CLASS_UIDS.contains(&tag) { Action::KeepUid } else { Action::KeyUid }
}
