//! The Basic Application Level Confidentiality Profile of PS3.15 Annex E.

mod retain;
mod table;

use std::collections::HashSet;

use dicom_core::{Tag, VR};
use dicom_dictionary_std::{tags, uids};
use isomac::{ErrorCode, Result};
pub use retain::{Code, Retain};
use table::Rule;

use crate::format::{Element, Shape, is_private};
use crate::policy::{Action, DUMMY, EMPTY, Erasure, Policy, REMOVE, is_plumbing, uid_action};
use crate::tag_list;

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

/// Code strings that take terms of a site's own.
const OPEN_CODES: [Tag; 4] = [tags::CONTENT_LABEL, tags::BODY_PART_EXAMINED, tags::IMAGE_TYPE, tags::SCAN_OPTIONS];

/// The versions of context groups and templates are published dates, so shifting them would tell the shift.
const PUBLISHED_DATES: [Tag; 4] = [Tag(0x0008, 0x0106), Tag(0x0008, 0x0107), Tag(0x0040, 0xDB06), Tag(0x0040, 0xDB07)];

/// The single tags that the user keeps or removes, whatever the profile says.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    keep: HashSet<Tag>,
    remove: HashSet<Tag>,
}

impl Overrides {
    pub fn parse(keep: &[String], remove: &[String]) -> Result<Self> {
        let (keep, remove) = (parse_tags(keep, "keep")?, parse_tags(remove, "remove")?);
        if let Some(tag) = keep.iter().find(|tag| remove.contains(tag)) {
            return Err(ErrorCode::InvalidArgument.error(format!("{tag} is both to keep and to remove")));
        }
        Ok(Self { keep: tag_list::with_creators(keep), remove: remove.into_iter().collect() })
    }

    pub fn keeps_any(&self) -> bool {
        !self.keep.is_empty()
    }
}

fn parse_tags(texts: &[String], verb: &str) -> Result<Vec<Tag>> {
    let invalid = |message| ErrorCode::InvalidArgument.error(message);
    let parse = |(index, text): (usize, &String)| match tag_list::parse(text) {
        Some(tag) if is_plumbing(tag) || RECORD.contains(&tag) => {
            Err(invalid(format!("cannot {verb} {tag}: it is always rebuilt or left out")))
        }
        Some(tag) => Ok(tag),
        None => Err(invalid(format!("tag {} to {verb} is not valid; {}", index + 1, tag_list::FORMS))),
    };
    texts.iter().enumerate().map(parse).collect()
}

/// The profile as it applies to one file.
pub struct Profile<'a> {
    retain: Retain,
    overrides: &'a Overrides,
    is_plain_class: bool,
}

impl<'a> Profile<'a> {
    pub fn new(retain: Retain, overrides: &'a Overrides, class_uid: &[u8]) -> Self {
        Self { retain, overrides, is_plain_class: PLAIN_CLASSES.iter().any(|class| class.as_bytes() == class_uid) }
    }

    /// Whether the UID in the attribute `tag` stays as it is.
    pub fn keeps_uid(&self, tag: Tag) -> bool {
        self.retain.has(Retain::UIDS) || self.overrides.keep.contains(&tag)
    }

    fn by_rule(&self, element: &Element, rule: Rule) -> Action {
        let is_optional = element.depth == 0
            && (self.is_plain_class && !ALWAYS_LAST.contains(&element.tag)
                || element.tag == tags::REFERENCED_STUDY_SEQUENCE);
        match if is_optional { rule.first } else { rule.last } {
            // This comes before `device`: an unshifted calibration date would give the study's away.
            Action::Erase(erasure) if rule.kept_by.has(Retain::FULL_DATES) && self.shifts_dates() => {
                if PUBLISHED_DATES.contains(&element.tag) { Action::Erase(erasure) } else { Action::Shift(erasure) }
            }
            _ if rule.kept_by.has(self.retain) => Action::Keep,
            DUMMY if element.vr() == VR::UI => Action::KeyUid,
            action => action,
        }
    }

    fn by_vr(&self, element: &Element) -> Action {
        let has = |vrs| element.has_vr(vrs);
        match element.shape {
            // It may be newer than the table, and nothing says that it is harmless.
            _ if element.known.is_none() => REMOVE,
            Shape::Items | Shape::Fragments => Action::Keep,
            _ if has(&[VR::PN, VR::AE, VR::AS]) => EMPTY,
            _ if has(&[VR::DA, VR::DT, VR::TM]) && self.shifts_dates() => Action::Shift(Erasure::Empty),
            _ if has(&[VR::DA, VR::DT, VR::TM]) && !self.retain.has(Retain::FULL_DATES) => EMPTY,
            _ if has(&[VR::UI]) && !self.retain.has(Retain::UIDS) => uid_action(element.tag),
            // Free text, and URLs, which spell out hosts and the old UIDs.
            _ if has(&[VR::LT, VR::ST, VR::UT, VR::UR]) => DUMMY,
            _ if has(&[VR::LO, VR::SH, VR::UC]) || OPEN_CODES.contains(&element.tag) => Action::KeepUnlessNamed,
            _ => Action::Keep,
        }
    }

    fn shifts_dates(&self) -> bool {
        self.retain.has(Retain::MODIFIED_DATES)
    }
}

impl Policy for Profile<'_> {
    fn choose(&self, element: &Element) -> Action {
        match element.tag {
            tag if self.overrides.remove.contains(&tag) => REMOVE,
            tag if self.overrides.keep.contains(&tag) => Action::Keep,
            tag if is_private(tag) => REMOVE,
            // Curves and overlays go whole: without their data, the rest would not be valid.
            Tag(0x5000..=0x50FF | 0x6000..=0x60FF, _) => REMOVE,
            // The retired IDs of source images.
            Tag(0x0020, 0x3100..=0x31FF) => REMOVE,
            tags::PATIENT_ID => Action::Pseudonym,
            tag if RECORD.contains(&tag) => Action::Supersede,
            tag => table::rule(tag).map_or_else(|| self.by_vr(element), |rule| self.by_rule(element, rule)),
        }
    }
}
