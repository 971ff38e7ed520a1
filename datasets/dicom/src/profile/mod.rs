//! The Basic Application Level Confidentiality Profile of PS3.15 Annex E.

mod labels;
mod overrides;
mod retain;
mod table;

use dicom_core::dictionary::VirtualVr;
use dicom_core::{Tag, VR};
use dicom_dictionary_std::{tags, uids};
pub use overrides::{KEEP, Overrides};
pub use retain::{Code, RETAIN, Retain};
use table::{Descriptor, ProfileRow};

use crate::format::{Contents, DicomFile, Element, is_private, is_text};
use crate::policy::{DUMMY, EMPTY, Erasure, Policy, REMOVE, Treatment, uid_treatment};
use crate::private::SafeAttribute;
use crate::scope::{Scope, is_creator};
use crate::search::Rank;

/// What a de-identified file says about itself.
const RECORD: [Tag; 4] = [
    tags::PATIENT_IDENTITY_REMOVED,
    tags::DEIDENTIFICATION_METHOD,
    tags::DEIDENTIFICATION_METHOD_CODE_SEQUENCE,
    tags::LONGITUDINAL_TEMPORAL_INFORMATION_MODIFIED,
];

/// At the top level of these IODs, the first action of a combined code conforms, but for `ALWAYS_LAST`.
const PLAIN_CLASSES: [&str; 8] = [
    uids::CT_IMAGE_STORAGE,
    uids::MR_IMAGE_STORAGE,
    uids::COMPUTED_RADIOGRAPHY_IMAGE_STORAGE,
    uids::SECONDARY_CAPTURE_IMAGE_STORAGE,
    uids::DIGITAL_X_RAY_IMAGE_STORAGE_FOR_PRESENTATION,
    uids::DIGITAL_X_RAY_IMAGE_STORAGE_FOR_PROCESSING,
    uids::DIGITAL_MAMMOGRAPHY_X_RAY_IMAGE_STORAGE_FOR_PRESENTATION,
    uids::DIGITAL_MAMMOGRAPHY_X_RAY_IMAGE_STORAGE_FOR_PROCESSING,
];
const ALWAYS_LAST: [Tag; 2] = [tags::PATIENT_SEX_NEUTERED, tags::ACQUISITION_CONTEXT_SEQUENCE];

const ANIMAL: [Tag; 3] =
    [tags::PATIENT_SPECIES_DESCRIPTION, tags::PATIENT_SPECIES_CODE_SEQUENCE, tags::PATIENT_BREED_DESCRIPTION];

/// The versions of context groups and templates are published dates, so shifting them would tell the shift.
const PUBLISHED_DATES: [Tag; 4] = [Tag(0x0008, 0x0106), Tag(0x0008, 0x0107), Tag(0x0040, 0xDB06), Tag(0x0040, 0xDB07)];

const DATES: &[VR] = &[VR::DA, VR::DT, VR::TM];
const WORDS: &[VR] = &[VR::CS, VR::LO, VR::SH, VR::UC, VR::ST, VR::LT, VR::UT];
const NUMBERS: &[VR] = &[VR::DS, VR::IS, VR::US, VR::SS, VR::UL, VR::SL, VR::UV, VR::SV, VR::FL, VR::FD, VR::AT];

/// Whether the text in `tag` names a person, place, device or order, and doesn't just describe.
pub fn is_identifying_text(tag: Tag) -> bool {
    table::row(tag).is_some_and(|row| {
        let is_about_patient = tag.group() == tags::PATIENT_ID.group();
        row.last.erases()
            && (row.descriptor.is_none() || is_about_patient)
            && !row.kept_by.has(Retain::CHARACTERISTICS.with(Retain::FULL_DATES))
    })
}

/// The profile as it applies to one file.
pub struct Profile<'a> {
    pub retain: Retain,
    overrides: &'a Overrides,
    is_plain_class: bool,
    is_animal: bool,
}

impl<'a> Profile<'a> {
    pub fn new(retain: Retain, overrides: &'a Overrides, file: &DicomFile<'_>) -> Self {
        let is_plain_class = PLAIN_CLASSES.iter().any(|class| class.as_bytes() == file.class_uid);
        let is_animal = ANIMAL.iter().any(|&tag| file.top.get(tag).is_some());
        Self { retain, overrides, is_plain_class, is_animal }
    }

    /// Whether the UID in the attribute `tag` stays as it is.
    pub fn keeps_uid(&self, tag: Tag) -> bool {
        self.retain.has(Retain::UIDS) || self.keeps_on_request(tag)
    }

    pub fn keeps_on_request(&self, tag: Tag) -> bool {
        self.overrides.keep.has_tag(tag)
    }

    /// Whether any private attribute is kept on request.
    pub fn keeps_private(&self) -> bool {
        self.overrides.keep.has_private()
    }

    fn on_request(&self, element: &Element, scope: &Scope<'_>) -> Treatment {
        let tag = element.tag;
        if let Some(block) = scope.safe_attribute(tag).and_then(|attribute| attribute.packed) {
            return Treatment::Rebuild { block, or_search: true };
        }
        let holds_samples = matches!(element.known, Some(VirtualVr::Px | VirtualVr::Ox | VirtualVr::Lt));
        match element.vr() {
            // Patients would merge if their IDs became one dummy.
            _ if element.shape != Contents::Value || holds_samples || tag == tags::PATIENT_ID => Treatment::Keep,
            _ if element.has_vr(&[VR::DA, VR::DT]) && self.shifts_dates() && !PUBLISHED_DATES.contains(&tag) => {
                Treatment::Shift(Erasure::Empty)
            }
            VR::UI if is_private(tag) && !self.retain.has(Retain::UIDS) => Treatment::KeyUid,
            VR::DS | VR::IS if is_private(tag) => Treatment::KeepNumbers,
            VR::DA | VR::DT | VR::TM | VR::UI | VR::DS | VR::IS | VR::AS => Treatment::Keep,
            VR::OB | VR::OW | VR::UN => Treatment::SearchBytes,
            vr if !is_text(vr) => Treatment::Keep,
            // One station or doctor often stands in several attributes, and the user has asked for this one.
            VR::PN | VR::AE if !is_private(tag) => Treatment::SearchText(Rank::Patient),
            _ if is_identifying_text(tag) => Treatment::SearchText(Rank::Patient),
            _ => Treatment::SearchText(labels::least_rank(tag, scope)),
        }
    }

    fn private(&self, element: &Element, scope: &Scope<'_>) -> Treatment {
        let keeps_safe = self.retain.has(Retain::SAFE_PRIVATE);
        if is_creator(element.tag) {
            let is_needed = keeps_safe && scope.has_safe_creator(element.tag)
                || self.overrides.keep.needs_creator(element.tag, scope);
            return if is_needed { Treatment::SearchText(Rank::Certain) } else { REMOVE };
        }
        match keeps_safe.then(|| scope.safe_attribute(element.tag)).flatten() {
            Some(attribute) => self.safe_private(element, attribute),
            None => REMOVE,
        }
    }

    /// A value of another kind than the list's is not the attribute that was found safe.
    fn safe_private(&self, element: &Element, listed: SafeAttribute) -> Treatment {
        let both_are = |vrs: &[VR]| vrs.contains(&listed.vr) && element.has_vr(vrs);
        match listed.packed {
            Some(block) => Treatment::Rebuild { block, or_search: false },
            None if listed.vr == VR::SQ && element.shape == Contents::Items => Treatment::Keep,
            None if both_are(DATES) && self.shifts_dates() => Treatment::Shift(Erasure::Remove),
            None if both_are(DATES) && self.retain.has(Retain::FULL_DATES) => Treatment::Keep,
            None if both_are(&[VR::UI]) && self.retain.has(Retain::UIDS) => Treatment::KeepUid,
            None if both_are(&[VR::UI]) => Treatment::KeyUid,
            None if both_are(WORDS) => Treatment::SearchText(Rank::Other),
            None if NUMBERS.contains(&listed.vr) && (element.has_vr(NUMBERS) || element.has_vr(WORDS)) => {
                Treatment::KeepNumbers
            }
            None => REMOVE,
        }
    }

    fn by_row(&self, element: &Element, row: ProfileRow) -> Treatment {
        let is_optional = element.depth == 0
            && (self.is_plain_class && !ALWAYS_LAST.contains(&element.tag)
                || element.tag == tags::REFERENCED_STUDY_SEQUENCE);
        let cleans = self.retain.has(Retain::DESCRIPTORS);
        match if is_optional { row.first } else { row.last } {
            // This comes before `device`: an unshifted calibration date would give the study's away.
            Treatment::Erase(erasure) if row.kept_by.has(Retain::FULL_DATES) && self.shifts_dates() => {
                if PUBLISHED_DATES.contains(&element.tag) {
                    Treatment::Erase(erasure)
                } else {
                    Treatment::Shift(erasure)
                }
            }
            _ if row.kept_by.has(self.retain) && element.shape == Contents::Value && element.has_vr(WORDS) => {
                Treatment::SearchText(Rank::Certain)
            }
            _ if row.kept_by.has(self.retain) => Treatment::Keep,
            _ if cleans && row.descriptor == Some(Descriptor::Name) && !element.value.is_empty() => {
                Treatment::SearchText(Rank::Term)
            }
            _ if cleans && element.tag == tags::IMAGE_COMMENTS => Treatment::KeepGradient,
            REMOVE if self.must_be_present(element) => EMPTY,
            Treatment::Erase(Erasure::Dummy | Erasure::RequiredDummy) if element.vr() == VR::UI => Treatment::KeyUid,
            treatment => treatment,
        }
    }

    /// The table says to remove these, but a report's Referenced Request Sequence and an animal's record require them.
    fn must_be_present(&self, element: &Element) -> bool {
        match element.tag {
            tags::REQUESTED_PROCEDURE_ID => element.depth > 0,
            tags::RESPONSIBLE_PERSON | tags::RESPONSIBLE_ORGANIZATION => self.is_animal,
            _ => false,
        }
    }

    fn by_vr(&self, element: &Element, scope: &Scope<'_>) -> Treatment {
        let has = |vrs| element.has_vr(vrs);
        match element.shape {
            // It may be newer than the table, and nothing says that it is harmless.
            _ if element.known.is_none() => REMOVE,
            Contents::Items | Contents::Fragments => Treatment::Keep,
            _ if has(&[VR::PN, VR::AE, VR::AS]) => EMPTY,
            _ if has(DATES) && self.shifts_dates() => Treatment::Shift(Erasure::Empty),
            _ if has(DATES) && !self.retain.has(Retain::FULL_DATES) => EMPTY,
            _ if has(&[VR::UI]) && !self.retain.has(Retain::UIDS) => uid_treatment(element.tag),
            // Free text, and URLs, which spell out hosts and the old UIDs.
            _ if has(&[VR::LT, VR::ST, VR::UT, VR::UR]) => DUMMY,
            _ if has(&[VR::LO, VR::SH, VR::UC]) || labels::OPEN_CODES.contains(&element.tag) => {
                Treatment::SearchText(labels::least_rank(element.tag, scope))
            }
            _ => Treatment::Keep,
        }
    }

    fn shifts_dates(&self) -> bool {
        self.retain.has(Retain::MODIFIED_DATES)
    }
}

impl Policy for Profile<'_> {
    fn choose(&self, element: &Element, scope: &Scope<'_>) -> Treatment {
        match element.tag {
            tag if self.overrides.remove.has(tag, scope) => REMOVE,
            tag if self.overrides.keep.has(tag, scope) => self.on_request(element, scope),
            tag if is_private(tag) => self.private(element, scope),
            // Curves and overlays go whole: without their data, the rest would not be valid.
            Tag(0x5000..=0x50FF | 0x6000..=0x60FF, _) => REMOVE,
            // The retired IDs of source images.
            Tag(0x0020, 0x3100..=0x31FF) => REMOVE,
            tags::PATIENT_ID => Treatment::Pseudonym,
            tag if RECORD.contains(&tag) => Treatment::Supersede,
            tag => table::row(tag).map_or_else(|| self.by_vr(element, scope), |row| self.by_row(element, row)),
        }
    }
}
