//! Checks a folder for anything that the profile or an allow-list would have taken out.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::Path;

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use isomac::Result;
use isomac_files::Progress;
use serde::Serialize;

use crate::allowlist::{AllowList, AllowPolicy};
use crate::format::{DataSet, DicomFile, Element, Reader, Shape, Source, keyword};
use crate::job::{inputs, parallel};
use crate::policy::{Action, Erasure, Policy};
use crate::profile::{Overrides, Profile, Retain};
use crate::refusal::Refusable;
use crate::screen::Screen;
use crate::values;

const PSEUDONYM_LEN: usize = 64;
const SHOULD_BE_REMOVED: &str = "should have been removed";
const NOT_KEYED: &str = "is not a keyed UID";

/// Something that should not be in the folder. It never holds a value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DicomFinding"))]
pub struct Finding {
    /// The file's path within the folder.
    pub file: String,
    /// As `(0010,0010)`, unless the finding is about the whole file.
    pub tag: Option<String>,
    /// The tag's keyword, if the dictionary has one.
    pub name: Option<&'static str>,
    /// What is wrong.
    pub problem: String,
}

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DicomValidation"))]
pub struct Validation {
    /// How many files the folder holds.
    pub files: usize,
    /// In the order of files and tags. A tag is listed once a file.
    pub findings: Vec<Finding>,
}

/// Checks files against the profile or an allow-list. It needs no key.
pub struct Validator(Standard);

enum Standard {
    Profile(Option<Retain>, Overrides),
    AllowList(AllowList),
}

type Problems = BTreeMap<Option<Tag>, String>;

impl Validator {
    /// Checks against the profile with the options `retain`, or if unset with those that each file records.
    pub fn profile(retain: Option<&[String]>, keep: &[String]) -> Result<Self> {
        Ok(Self(Standard::Profile(retain.map(Retain::parse).transpose()?, Overrides::parse(keep, &[])?)))
    }

    /// Checks against an allow-list.
    pub fn allow_list(allowed: AllowList) -> Self {
        Self(Standard::AllowList(allowed))
    }

    /// Checks every file under `folder`, hidden ones too. One that isn't DICOM is a finding.
    pub fn folder(&self, folder: &Path, threads: Option<NonZeroUsize>, progress: &Progress) -> Result<Validation> {
        let inputs = inputs::list(folder, &[])?;
        let findings = parallel::map(&inputs, threads, progress, |_, input| {
            let mut problems = Problems::new();
            if let Err(refusal) = input.open().and_then(|source| self.check(source, &mut problems)) {
                problems.insert(None, format!("{}: {}", refusal.reason.name(), refusal.detail));
            }
            let finding = |(tag, problem): (Option<Tag>, String)| Finding {
                file: input.relative.display().to_string(),
                tag: tag.map(|tag| tag.to_string()),
                name: tag.and_then(keyword),
                problem,
            };
            Ok(problems.into_iter().map(finding).collect::<Vec<_>>())
        })?;
        Ok(Validation { files: inputs.len(), findings: findings.into_iter().flatten().collect() })
    }

    fn check(&self, source: Source<'_>, problems: &mut Problems) -> Refusable<()> {
        let mut file = DicomFile::parse(source)?;
        let keeps_instance_uid = match &self.0 {
            Standard::Profile(retain, overrides) => {
                let retain = retain.map_or_else(|| recorded_options(&mut file), Ok)?;
                let profile = Profile::new(retain, overrides, &file.class_uid);
                Checker { reader: &mut file.reader, policy: &profile, problems }.data_set(&file.top, false)?;
                if file.text(tags::PATIENT_IDENTITY_REMOVED)? != b"YES" {
                    problems.insert(Some(tags::PATIENT_IDENTITY_REMOVED), "should be YES".into());
                }
                profile.keeps_uid(tags::SOP_INSTANCE_UID)
            }
            Standard::AllowList(allowed) => {
                let policy = AllowPolicy { allowed, keys_uids: true, keeps_charset: true };
                Checker { reader: &mut file.reader, policy: &policy, problems }.data_set(&file.top, false)?;
                allowed.keeps_instance_uid()
            }
        };
        if !keeps_instance_uid && !is_safe_uid(&file.meta_instance_uid) {
            problems.insert(Some(tags::MEDIA_STORAGE_SOP_INSTANCE_UID), NOT_KEYED.into());
        }
        let extras = file.meta_tags.iter().filter(|tag| !matches!(tag.element(), 0..=3 | 0x10 | 0x12 | 0x13));
        problems.extend(extras.map(|&tag| (Some(tag), SHOULD_BE_REMOVED.into())));
        if file.has_used_preamble {
            problems.insert(None, "the preamble is not blank".into());
        }
        Screen::ANY_MODALITY.check(&mut file)
    }
}

fn recorded_options(file: &mut DicomFile<'_>) -> Refusable<Retain> {
    let mut retain = Retain::default();
    if let Some(codes) = file.top.get(tags::DEIDENTIFICATION_METHOD_CODE_SEQUENCE) {
        for item in file.reader.items(codes)? {
            let set = file.reader.data_set(item)?;
            retain = retain.with_code(&file.reader.text(&set, tags::CODE_VALUE)?);
        }
    }
    Ok(retain)
}

fn is_safe_uid(uid: &[u8]) -> bool {
    uid.is_empty() || values::is_keyed_uid(uid) || values::is_standard_uid(uid)
}

struct Checker<'a, 'source> {
    reader: &'a mut Reader<'source>,
    policy: &'a dyn Policy,
    problems: &'a mut Problems,
}

impl Checker<'_, '_> {
    fn data_set(&mut self, set: &DataSet, in_dummy: bool) -> Refusable<()> {
        for element in &set.0 {
            if let Some(problem) = self.problem(element, in_dummy)? {
                self.problems.insert(Some(element.tag), problem.into());
            }
        }
        Ok(())
    }

    fn problem(&mut self, element: &Element, in_dummy: bool) -> Refusable<Option<&'static str>> {
        let (passes, problem) = match self.policy.action(element, in_dummy) {
            Action::Erase(erasure) => return self.erasure_problem(element, erasure),
            Action::Keep if element.shape == Shape::Items => return self.items(element, in_dummy).map(|()| None),
            Action::Supersede | Action::Serial => return Ok(None),
            Action::Keep | Action::KeepUnlessNamed => (
                !element.holds_text() || values::without_residue(self.reader.value(element)?).is_none(),
                "holds more after its text ends",
            ),
            Action::KeyUid => (values::each(self.reader.value(element)?).all(is_safe_uid), NOT_KEYED),
            Action::KeepUid => (
                values::each(self.reader.value(element)?).all(|uid| uid.is_empty() || values::is_uid(uid)),
                "is not a UID",
            ),
            Action::Pseudonym => {
                let id = values::unpadded(self.reader.value(element)?);
                (
                    id.is_empty() || id.len() == PSEUDONYM_LEN && id.iter().all(u8::is_ascii_hexdigit),
                    "is not a pseudonym",
                )
            }
            // Without the original, a shifted date looks like any other.
            Action::Shift(otherwise) => match values::shifted(element.vr(), self.reader.value(element)?, 0) {
                Some(_) => return Ok(None),
                None => return self.erasure_problem(element, otherwise),
            },
        };
        Ok((!passes).then_some(problem))
    }

    fn erasure_problem(&mut self, element: &Element, erasure: Erasure) -> Refusable<Option<&'static str>> {
        let is_erased = match (erasure, element.shape) {
            (Erasure::Remove, _) => return Ok(Some(SHOULD_BE_REMOVED)),
            (Erasure::Dummy, Shape::Items) => return self.items(element, true).map(|()| None),
            (_, Shape::Items) => self.reader.items(element)?.is_empty(),
            // No dummy is this long, and a document could be past the limit for text.
            _ if element.value.len() > 64 => false,
            _ => {
                let (value, dummy) = (self.reader.value(element)?, values::dummy(element.vr()));
                value.strip_prefix(dummy).unwrap_or(value).iter().all(|byte| b"\0 ".contains(byte))
            }
        };
        Ok((!is_erased).then_some("should be empty or a dummy"))
    }

    fn items(&mut self, sequence: &Element, in_dummy: bool) -> Refusable<()> {
        for item in self.reader.items(sequence)? {
            let set = self.reader.data_set(item)?;
            self.data_set(&set, in_dummy)?;
        }
        Ok(())
    }
}
