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
use crate::format::{Contents, DataSet, DicomFile, Element, ElementReader, FileBytes, keyword};
use crate::job::inputs;
use crate::policy::{Erasure, Policy, Treatment};
use crate::private::MAX_BLOCK;
use crate::profile::{Overrides, Profile, Retain};
use crate::record::MethodRecord;
use crate::refusal::{Reason, Refusable};
use crate::scope::Scope;
use crate::search::Erased;
use crate::{screen, values};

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
        progress.expect(inputs.len() as u64);
        let findings = inputs::map(&inputs, threads, |_, input| {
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
            progress.advance(1)?;
            Ok(problems.into_iter().map(finding).collect::<Vec<_>>())
        })?;
        Ok(Validation { files: inputs.len(), findings: findings.into_iter().flatten().collect() })
    }

    fn check(&self, source: FileBytes<'_>, problems: &mut Problems) -> Refusable<()> {
        let mut file = DicomFile::parse(source)?;
        let record = MethodRecord::read(&mut file)?;
        let keeps_instance_uid = match &self.0 {
            Standard::Profile(retain, overrides) => {
                let retain = retain.unwrap_or_else(|| record.options());
                let profile = Profile::new(retain, overrides, &file);
                Checker { reader: &mut file.reader, policy: &profile, problems }.data_set(
                    &file.top,
                    &Scope::default(),
                    false,
                )?;
                if file.text(tags::PATIENT_IDENTITY_REMOVED)? != b"YES" {
                    problems.insert(Some(tags::PATIENT_IDENTITY_REMOVED), "should be YES".into());
                }
                profile.keeps_uid(tags::SOP_INSTANCE_UID)
            }
            Standard::AllowList(allowed) => {
                let policy = AllowPolicy { allowed, keys_uids: true, keeps_charset: true };
                Checker { reader: &mut file.reader, policy: &policy, problems }.data_set(
                    &file.top,
                    &Scope::default(),
                    false,
                )?;
                allowed.keeps_instance_uid()
            }
        };
        if !keeps_instance_uid && !is_safe_uid(tags::SOP_INSTANCE_UID, &file.meta_instance_uid) {
            problems.insert(Some(tags::MEDIA_STORAGE_SOP_INSTANCE_UID), NOT_KEYED.into());
        }
        let extras = file.meta_tags.iter().filter(|tag| !matches!(tag.element(), 0..=3 | 0x10 | 0x12 | 0x13));
        problems.extend(extras.map(|&tag| (Some(tag), SHOULD_BE_REMOVED.into())));
        if file.has_used_preamble {
            problems.insert(None, "the preamble is not blank".into());
        }
        self.check_pixels(&mut file, record.is_released())
    }

    fn check_pixels(&self, file: &mut DicomFile<'_>, is_released: bool) -> Refusable<()> {
        screen::check_overlays(file)?;
        screen::check_jpeg(file, &Erased::default())?;
        // An allow-list may have taken out the NO that let the file through.
        let may_doubt = !matches!(&self.0, Standard::AllowList(allowed) if !allowed.has(tags::BURNED_IN_ANNOTATION));
        let sign = match screen::sign_of_text(file)? {
            None if may_doubt => screen::doubt(file)?,
            sign => sign,
        };
        sign.filter(|_| !is_released).map_or(Ok(()), |sign| Err(Reason::BurnedIn.because(sign)))
    }
}

fn is_safe_uid(tag: Tag, uid: &[u8]) -> bool {
    uid.is_empty() || values::is_keyed_uid(uid) || values::unkeyed_in(tag)(uid)
}

struct Checker<'a, 'source> {
    reader: &'a mut ElementReader<'source>,
    policy: &'a dyn Policy,
    problems: &'a mut Problems,
}

impl Checker<'_, '_> {
    fn data_set(&mut self, set: &DataSet, outer: &Scope<'_>, is_dummy: bool) -> Refusable<()> {
        let scope = outer.enter(self.reader, set, is_dummy)?;
        for element in &set.0 {
            let element = scope.typed(self.reader, element)?;
            if let Some(problem) = self.problem(&element, &scope)? {
                self.problems.insert(Some(element.tag), problem.into());
            }
        }
        Ok(())
    }

    fn problem(&mut self, element: &Element, scope: &Scope<'_>) -> Refusable<Option<&'static str>> {
        let (passes, problem) = match self.policy.treatment(element, scope) {
            Treatment::Erase(erasure) => return self.erasure_problem(element, erasure, scope),
            Treatment::Keep | Treatment::Supersede if element.shape == Contents::Items => {
                return self.items(element, scope, false).map(|()| None);
            }
            Treatment::Supersede | Treatment::Serial | Treatment::SearchBytes => return Ok(None),
            Treatment::Keep | Treatment::SearchText(_) => (
                !element.holds_text() || values::without_residue(self.reader.value(element)?).is_none(),
                "holds more after its text ends",
            ),
            Treatment::KeepNumbers => {
                (!element.holds_text() || values::are_numbers(self.reader.value(element)?), "is not numbers")
            }
            Treatment::KeepGradient => {
                (values::is_gradient_comment(values::unpadded(self.reader.value(element)?)), SHOULD_BE_REMOVED)
            }
            Treatment::Rebuild { block, or_search } => {
                let value = if element.value.len() <= MAX_BLOCK { self.reader.value(element)? } else { &[] };
                (
                    block.rebuild(value).map_or(or_search, |rebuilt| rebuilt == value),
                    "holds more than its listed fields",
                )
            }
            Treatment::KeyUid => {
                (values::each(self.reader.value(element)?).all(|uid| is_safe_uid(element.tag, uid)), NOT_KEYED)
            }
            Treatment::KeepUid => (
                values::each(self.reader.value(element)?).all(|uid| uid.is_empty() || values::is_uid(uid)),
                "is not a UID",
            ),
            Treatment::Pseudonym => {
                let id = values::unpadded(self.reader.value(element)?);
                (
                    id.is_empty() || id.len() == PSEUDONYM_LEN && id.iter().all(u8::is_ascii_hexdigit),
                    "is not a pseudonym",
                )
            }
            // Without the original, a shifted date looks like any other.
            Treatment::Shift(otherwise) => match values::shifted(element.vr(), self.reader.value(element)?, 0) {
                Some(_) => return Ok(None),
                None => return self.erasure_problem(element, otherwise, scope),
            },
        };
        Ok((!passes).then_some(problem))
    }

    fn erasure_problem(
        &mut self,
        element: &Element,
        erasure: Erasure,
        scope: &Scope<'_>,
    ) -> Refusable<Option<&'static str>> {
        let is_erased = match (erasure, element.shape) {
            (Erasure::Remove, _) => return Ok(Some(SHOULD_BE_REMOVED)),
            (Erasure::Dummy | Erasure::RequiredDummy, Contents::Items) => {
                return self.items(element, scope, true).map(|()| None);
            }
            (_, Contents::Items) => self.reader.items(element)?.is_empty(),
            // No dummy is this long, and a document could be past the limit for text.
            _ if element.value.len() > 64 => false,
            _ => {
                let (value, dummy) = (self.reader.value(element)?, values::dummy(element.vr()));
                value.strip_prefix(dummy).unwrap_or(value).iter().all(|byte| b"\0 ".contains(byte))
            }
        };
        Ok((!is_erased).then_some("should be empty or a dummy"))
    }

    fn items(&mut self, sequence: &Element, scope: &Scope<'_>, is_dummy: bool) -> Refusable<()> {
        for item in self.reader.items(sequence)? {
            let set = self.reader.data_set(item)?;
            self.data_set(&set, scope, is_dummy)?;
        }
        Ok(())
    }
}
