//! The Basic Profile under a key: for bytes, a file or a folder.

use std::path::{Path, PathBuf};

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use isomac::{DateShifter, Key, Pseudonymizer, Result, UidMapper};
use isomac_files::{AtomicFile, Progress, io_error, refuse_overwrite};
use serde::{Deserialize, Serialize};

use crate::format::{DicomFile, Output, Source};
use crate::job::{self, Destination, Folders, Summary};
use crate::mentions::Mentions;
use crate::profile::{Overrides, Profile, Retain};
use crate::refusal::{Reason, Refusable};
use crate::rewrite::{Addition, Replacements, decode_identifier, rewrite};
use crate::screen::Screen;
use crate::values;

const PATIENT_DOMAIN: &str = "patient-id";
const PATIENT_STEPS: &str = "trim";

/// The settings of a [`Deidentifier`]. The defaults give the Basic Profile, for CT and MR.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DicomOptions"))]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Any of `modified-dates`, `full-dates`, `uids`, `device`, `institution` and `patient-characteristics`.
    pub retain: Vec<String>,
    /// Tags to keep whatever the profile says, as `0008,103E` or `SeriesDescription`.
    pub keep: Vec<String>,
    /// Tags to remove whatever the profile says.
    pub remove: Vec<String>,
    /// The modalities to let through, or `all`; MR and CT if unset.
    pub modalities: Option<Vec<String>>,
}

/// The UIDs of a de-identified file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct NewUids {
    /// Study Instance UID, if the file has one.
    pub study_uid: Option<String>,
    /// Series Instance UID, if the file has one.
    pub series_uid: Option<String>,
    /// SOP Instance UID.
    pub instance_uid: String,
}

impl NewUids {
    fn path(&self) -> PathBuf {
        let study = self.study_uid.as_deref().unwrap_or("no-study");
        let series = self.series_uid.as_deref().unwrap_or("no-series");
        [study, series, &format!("{}.dcm", self.instance_uid)].iter().collect()
    }
}

/// Applies the Basic Profile of PS3.15. The same key and options always give the same output.
#[derive(Clone, Debug)]
pub struct Deidentifier {
    uids: UidMapper,
    patients: Pseudonymizer,
    shifter: DateShifter,
    retain: Retain,
    overrides: Overrides,
    screen: Screen,
}

impl Deidentifier {
    /// Refuses a blank key, and options that are unknown or at odds.
    pub fn new(key: &Key, options: &Options) -> Result<Self> {
        let patient_id = isomac::Options {
            normalize: PATIENT_STEPS.parse()?,
            domain: Some(PATIENT_DOMAIN.to_owned()),
            ..isomac::Options::default()
        };
        Ok(Self {
            uids: UidMapper::new(key)?,
            patients: Pseudonymizer::new(key, &patient_id)?,
            shifter: DateShifter::new(key, DateShifter::DEFAULT_RANGE)?,
            retain: Retain::parse(&options.retain)?,
            overrides: Overrides::parse(&options.keep, &options.remove)?,
            screen: Screen::new(options.modalities.as_deref())?,
        })
    }

    /// De-identifies a file held in memory. What a folder job would quarantine is an error.
    pub fn bytes(&self, input: &[u8]) -> Result<Vec<u8>> {
        let (mut output, _) = self.plan(Source::Memory(input.into()))?;
        let mut bytes = Vec::with_capacity(output.size().unwrap_or_default() as usize);
        output.write_to(&mut bytes)?;
        Ok(bytes)
    }

    /// De-identifies one file into another, which it replaces. What a folder job would quarantine is an error.
    pub fn file(&self, input: &Path, output: &Path) -> Result<NewUids> {
        refuse_overwrite(input, output)?;
        let (mut planned, uids) = self.plan(Source::open(input).map_err(io_error("read", input))?)?;
        let file = AtomicFile::create(output)?;
        planned.write_to(&mut file.as_file()).map_err(io_error("write", output))?;
        file.commit()?;
        Ok(uids)
    }

    /// De-identifies every file under a folder, into `STUDY/SERIES/INSTANCE.dcm` by the new UIDs.
    pub fn folder(&self, folders: &Folders, progress: &Progress) -> Result<Summary> {
        job::run(folders, progress, &|source| {
            self.plan(source).map(|(output, uids)| (output, Destination::Named(uids.path())))
        })
    }

    fn plan<'a>(&self, source: Source<'a>) -> Refusable<(Output<'a>, NewUids)> {
        let mut file = DicomFile::parse(source)?;
        self.screen.check(&mut file)?;
        let profile = Profile::new(self.retain, &self.overrides, &file.class_uid);
        let uids = NewUids {
            study_uid: self.new_uid(&profile, tags::STUDY_INSTANCE_UID, &file.text(tags::STUDY_INSTANCE_UID)?),
            series_uid: self.new_uid(&profile, tags::SERIES_INSTANCE_UID, &file.text(tags::SERIES_INSTANCE_UID)?),
            instance_uid: self
                .new_uid(&profile, tags::SOP_INSTANCE_UID, &file.instance_uid)
                .ok_or_else(|| Reason::Malformed.because("it has no SOP Instance UID"))?,
        };
        let shift_days = self.shift_days(&mut file)?;
        let replacements = Replacements {
            uids: Some(&self.uids),
            patients: Some(&self.patients),
            shift_days,
            mentions: Mentions::of_patient(&mut file)?,
            instance_uid: uids.instance_uid.as_bytes(),
            additions: self.record(shift_days.is_some()),
            ..Replacements::default()
        };
        let rewritten = rewrite(&mut file, &profile, &replacements)?;
        Ok((rewritten.into_output(file), uids))
    }

    /// Always digits and dots, because it becomes part of a path.
    fn new_uid(&self, profile: &Profile<'_>, tag: Tag, original: &[u8]) -> Option<String> {
        let uid = values::each(original).find(|uid| !uid.is_empty())?;
        let stays = if profile.keeps_uid(tag) { values::is_uid } else { values::is_standard_uid };
        String::from_utf8(values::keyed_uids(uid, &self.uids, stays)).ok()
    }

    fn shift_days(&self, file: &mut DicomFile<'_>) -> Refusable<Option<i64>> {
        if !self.retain.has(Retain::MODIFIED_DATES) {
            return Ok(None);
        }
        let (id, charset) = (file.text(tags::PATIENT_ID)?, file.text(tags::SPECIFIC_CHARACTER_SET)?);
        Ok(self.shifter.days(&decode_identifier(tags::PATIENT_ID, &id, &charset)?))
    }

    /// What was done to this file, as PS3.15 E.1.1 asks it to be recorded.
    fn record(&self, shifted: bool) -> Vec<Addition> {
        let applied = if shifted { self.retain } else { self.retain.without(Retain::MODIFIED_DATES) };
        let codes = applied.codes();
        let mut method = vec!["isomac, DICOM PS3.15 2026d"];
        method.extend(codes.iter().map(|(_, meaning)| meaning));
        if self.overrides.keeps_any() {
            method.push("Single attributes kept on request");
        }
        let dates = match applied {
            _ if shifted => "MODIFIED",
            _ if applied.has(Retain::FULL_DATES) => "UNMODIFIED",
            _ => "REMOVED",
        };
        vec![
            Addition::Text(tags::PATIENT_IDENTITY_REMOVED, VR::CS, "YES".into()),
            Addition::Text(tags::DEIDENTIFICATION_METHOD, VR::LO, method.join("\\")),
            Addition::Codes(tags::DEIDENTIFICATION_METHOD_CODE_SEQUENCE, codes),
            Addition::Text(tags::LONGITUDINAL_TEMPORAL_INFORMATION_MODIFIED, VR::CS, dates.into()),
        ]
    }
}
