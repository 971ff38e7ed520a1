//! The Basic Profile under a key: for bytes, a file or a folder.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use isomac::{DateShifter, Key, Pseudonymizer, Result, Spelling, UidMapper};
use isomac_files::{AtomicFile, Progress, guarded, io_error, refuse_overwrite};
use serde::{Deserialize, Serialize};

use crate::format::{DicomFile, FileBytes, PlannedFile};
use crate::job::{self, Delivery, Destination, Folders, Listing, Summary};
use crate::losses::{self, Loss, LossTally, Losses};
use crate::private::RecentBlocks;
use crate::profile::{Overrides, Profile, Retain};
use crate::record::{Applied, MethodRecord};
use crate::refusal::{Reason, Refusable, Refusal};
use crate::rewrite::{Replacements, decode_identifier, rewrite};
use crate::screen::{self, Screen};
use crate::survey::Survey;
use crate::values;

const CROSSWALK_COLUMN: &str = "PatientID";
const PATIENT_DOMAIN: &str = "patient-id";
const PATIENT_STEPS: &str = "trim";

/// The settings of a [`Deidentifier`]. The defaults give the Basic Profile, for CT and MR.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "DicomOptions"))]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Any of `modified-dates`, `full-dates`, `safe-private`, `descriptors`, `patient-characteristics`, `device`,
    /// `institution` and `uids`.
    pub retain: Vec<String>,
    /// Tags to keep whatever the profile says, as `0008,103E`, `SeriesDescription` or, with its creator,
    /// `0019,SIEMENS MR HEADER,0C`. Their dates are still shifted, and their text is still searched.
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

/// One file's output, and what a job has to say of it.
struct Deidentified<'a> {
    output: PlannedFile<'a>,
    uids: NewUids,
    released: Option<Refusal>,
    losses: Losses,
    /// Each Patient ID, and its pseudonym.
    patients: Vec<(String, String)>,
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

    /// Lets the files of these series through although their pixels are likely to show text, because a person has
    /// looked at them. Each is an original Series Instance UID, or several apart by commas.
    pub fn releasing(mut self, series: &[String]) -> Result<Self> {
        self.screen.release(series).map(|()| self)
    }

    /// De-identifies a file held in memory. What a folder job would quarantine is an error.
    pub fn bytes(&self, input: &[u8]) -> Result<Vec<u8>> {
        let mut output = guarded(|| Ok(self.plan(FileBytes::Memory(input.into()), &RecentBlocks::default())?))?.output;
        let mut bytes = Vec::with_capacity(output.size().unwrap_or_default() as usize);
        output.write_to(&mut bytes)?;
        Ok(bytes)
    }

    /// De-identifies one file into another, which it replaces. What a folder job would quarantine is an error.
    pub fn file(&self, input: &Path, output: &Path) -> Result<NewUids> {
        self.file_with_warnings(input, output, Spelling::default()).map(|(uids, _)| uids)
    }

    /// As [`file`](Self::file), with the warnings that a folder job would give.
    pub fn file_with_warnings(
        &self,
        input: &Path,
        output: &Path,
        spelling: Spelling,
    ) -> Result<(NewUids, Vec<String>)> {
        refuse_overwrite(input, output)?;
        let source = FileBytes::open(input).map_err(io_error("read", input))?;
        let mut planned = guarded(|| Ok(self.plan(source, &RecentBlocks::default())?))?;
        let file = AtomicFile::create(output)?;
        planned.output.write_to(&mut file.as_file()).map_err(io_error("write", output))?;
        file.commit()?;
        let mut tally = LossTally::default();
        tally.add("", &planned.losses);
        Ok((planned.uids, self.warnings(&tally, spelling)))
    }

    /// De-identifies every file under a folder, into `STUDY/SERIES/INSTANCE.dcm` by the new UIDs.
    pub fn folder(&self, folders: &Folders, progress: &Progress) -> Result<Summary> {
        self.folder_with_crosswalk(folders, None, progress)
    }

    /// As [`folder`](Self::folder), and writes each Patient ID beside its pseudonym into the file `crosswalk`.
    pub fn folder_with_crosswalk(
        &self,
        folders: &Folders,
        crosswalk: Option<&Path>,
        progress: &Progress,
    ) -> Result<Summary> {
        let listing = Listing::of(folders)?;
        let crosswalk = crosswalk.map(|path| listing.places.create_crosswalk(path)).transpose()?;
        let blocks = RecentBlocks::default();
        let noted = Mutex::new((LossTally::default(), BTreeSet::new()));
        let mut summary = job::run(listing, self.screen.released(), progress, &|source| {
            let Deidentified { output, uids, released, losses, patients } = self.plan(source, &blocks)?;
            let (tally, all_patients) = &mut *noted.lock().unwrap_or_else(PoisonError::into_inner);
            tally.add(uids.series_uid.as_deref().unwrap_or_default(), &losses);
            all_patients
                .extend(patients.into_iter().filter(|(_, pseudonym)| crosswalk.is_some() && !pseudonym.is_empty()));
            Ok(Delivery { output, destination: Destination::Named(uids.path()), released })
        })?;
        let (tally, patients) = noted.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(mut crosswalk) = crosswalk {
            patients.iter().try_for_each(|(id, pseudonym)| crosswalk.add(CROSSWALK_COLUMN, id, pseudonym))?;
            crosswalk.commit()?;
        }
        summary.lost = tally.counts();
        summary.warnings.extend(self.warnings(&tally, progress.spelling()));
        Ok(summary)
    }

    fn warnings(&self, tally: &LossTally, spelling: Spelling) -> Vec<String> {
        self.overrides.warnings(spelling).into_iter().chain(tally.warnings(spelling)).collect()
    }

    fn plan<'a>(&self, source: FileBytes<'a>, blocks: &RecentBlocks) -> Refusable<Deidentified<'a>> {
        let mut file = DicomFile::parse(source)?;
        let released = self.screen.check(&mut file)?;
        let profile = Profile::new(self.retain, &self.overrides, &file);
        let Survey { erased, keeps_dates, needs } = Survey::of(&mut file, &profile)?;
        screen::check_jpeg(&mut file, &erased)?;
        let uids = self.new_uids(&mut file, &profile)?;
        let shift_days = self.shift_days(&mut file)?;
        let lacks_shift = shift_days.is_none() && self.retain.has(Retain::MODIFIED_DATES);
        // Converters work out the timing of slices from them.
        let keeps_times = self.retain.has(Retain::SAFE_PRIVATE);
        let applied = Applied {
            retain: if lacks_shift && !keeps_times { self.retain.without(Retain::MODIFIED_DATES) } else { self.retain },
            keeps_on_request: !self.overrides.keep.is_empty(),
            keeps_dates,
            is_released: released.is_some(),
        };
        let replacements = Replacements {
            uids: Some(&self.uids),
            patients: Some(&self.patients),
            shift_days,
            keeps_times,
            instance_uid: uids.instance_uid.as_bytes(),
            additions: MethodRecord::read(&mut file)?.after_profile(&applied, &erased),
            erased,
            blocks: Some(blocks),
            ..Replacements::default()
        };
        let mut rewritten = rewrite(&mut file, &profile, &replacements)?;

        let mut losses = losses::of_file(&mut file, &profile, &needs)?;
        let others = [
            (lacks_shift, Loss::Dates),
            // Siemens' other scanners have CSA headers too, with nothing in them that is listed.
            (rewritten.lost_block && file.text(tags::MODALITY)? == b"MR", Loss::PrivateBlock),
            (rewritten.lost_label, Loss::Labels),
        ];
        losses.extend(others.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, loss)| (loss, Retain::default())));
        let patients = std::mem::take(&mut rewritten.patients);
        Ok(Deidentified { output: rewritten.into_output(file), uids, released, losses, patients })
    }

    fn new_uids(&self, file: &mut DicomFile<'_>, profile: &Profile<'_>) -> Refusable<NewUids> {
        Ok(NewUids {
            study_uid: self.new_uid(profile, tags::STUDY_INSTANCE_UID, &file.text(tags::STUDY_INSTANCE_UID)?),
            series_uid: self.new_uid(profile, tags::SERIES_INSTANCE_UID, &file.text(tags::SERIES_INSTANCE_UID)?),
            instance_uid: self
                .new_uid(profile, tags::SOP_INSTANCE_UID, &file.instance_uid)
                .ok_or_else(|| Reason::Malformed.because("it has no SOP Instance UID"))?,
        })
    }

    /// Always digits and dots, because it becomes part of a path.
    fn new_uid(&self, profile: &Profile<'_>, tag: Tag, original: &[u8]) -> Option<String> {
        let uid = values::each(original).find(|uid| !uid.is_empty())?;
        let stays = if profile.keeps_uid(tag) { values::is_uid } else { values::unkeyed_in(tag) };
        String::from_utf8(values::keyed_uids(uid, &self.uids, stays)).ok()
    }

    fn shift_days(&self, file: &mut DicomFile<'_>) -> Refusable<Option<i64>> {
        if !self.retain.has(Retain::MODIFIED_DATES) {
            return Ok(None);
        }
        let (id, charset) = (file.text(tags::PATIENT_ID)?, file.text(tags::SPECIFIC_CHARACTER_SET)?);
        Ok(self.shifter.days(&decode_identifier(tags::PATIENT_ID, &id, &charset)?))
    }
}
