//! A first walk over a file, which notes what a policy will take out of it.

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;

use crate::format::{Contents, DataSet, DicomFile, Element, ElementReader, Span, is_private};
use crate::losses::Loss;
use crate::policy::{Policy, Treatment};
use crate::refusal::Refusable;
use crate::scope::Scope;
use crate::search::{Erased, Gathering, Identifier};
use crate::{profile, values};

/// How much of an erased value is sought. No valid name or ID is longer.
const LONGEST_VALUE: u64 = 1024;

#[allow(deprecated, reason = "two are retired, but files still have them")]
const PATIENT_IDS: [Tag; 5] = [
    tags::PATIENT_ID,
    tags::OTHER_PATIENT_I_DS,
    tags::ACCESSION_NUMBER,
    tags::ADMISSION_ID,
    tags::MEDICAL_RECORD_LOCATOR,
];
const ADDRESSES: [Tag; 4] =
    [tags::INSTITUTION_ADDRESS, tags::REFERRING_PHYSICIAN_ADDRESS, tags::PATIENT_ADDRESS, tags::PERSON_ADDRESS];
/// Sequences whose codes are an ID and a name.
const IDENTITY_CODES: [(Tag, Identifier); 3] = [
    (tags::INSTITUTION_CODE_SEQUENCE, Identifier::Institution),
    (tags::PERSON_IDENTIFICATION_CODE_SEQUENCE, Identifier::StaffName),
    (tags::VERIFYING_OBSERVER_IDENTIFICATION_CODE_SEQUENCE, Identifier::StaffName),
];

pub struct Survey {
    pub erased: Erased,
    /// Whether a date or time stays as it is.
    pub keeps_dates: bool,
    /// What the private attributes that go were needed for.
    pub needs: Vec<Loss>,
}

impl Survey {
    pub fn of(file: &mut DicomFile<'_>, policy: &dyn Policy) -> Refusable<Self> {
        let patient_id = file.text(tags::PATIENT_ID)?;
        let reader = &mut file.reader;
        let mut surveyor = Surveyor {
            reader,
            policy,
            patient_id,
            erased: Gathering::default(),
            keeps_dates: false,
            needs: Vec::new(),
        };
        surveyor.data_set(&file.top, &Scope::default(), None)?;
        let Surveyor { erased, keeps_dates, needs, .. } = surveyor;
        Ok(Self { erased: erased.finish(), keeps_dates, needs })
    }
}

struct Surveyor<'a, 'source> {
    reader: &'a mut ElementReader<'source>,
    policy: &'a dyn Policy,
    patient_id: Vec<u8>,
    erased: Gathering,
    keeps_dates: bool,
    needs: Vec<Loss>,
}

impl Surveyor<'_, '_> {
    /// `erased_with` is the sequence around `set`, if that goes.
    fn data_set(&mut self, set: &DataSet, outer: &Scope<'_>, erased_with: Option<Tag>) -> Refusable<()> {
        let scope = outer.enter(self.reader, set, false)?;
        for element in set.0.iter().filter(|element| !element.value.is_empty()) {
            let element = scope.typed(self.reader, element)?;
            let erases = || self.policy.treatment(&element, &scope).erases();
            if element.shape == Contents::Items {
                let erased_with = (erased_with.is_some() || erases()).then_some(element.tag);
                for item in self.reader.items(&element)? {
                    let set = self.reader.elements(item)?;
                    self.data_set(&set, &scope, erased_with)?;
                }
            } else if let Some(loss) = scope.safe_attribute(element.tag).and_then(|attribute| attribute.needed_for)
                && !element.has_vr(&[VR::DT])
            {
                if erases() {
                    self.note_need(&element, loss)?;
                }
            } else {
                self.value(&element, &scope, erased_with)?;
            }
        }
        Ok(())
    }

    fn value(&mut self, element: &Element, scope: &Scope<'_>, erased_with: Option<Tag>) -> Refusable<()> {
        let coded = IDENTITY_CODES.iter().find(|(sequence, _)| Some(*sequence) == erased_with);
        let identifier = match (coded, element.tag) {
            (Some(_), tags::CODE_VALUE) => Some(Identifier::Other),
            (Some(&(_, name)), tags::CODE_MEANING) => Some(name),
            _ => identifier(element),
        };
        let is_date = element.has_vr(&[VR::DA, VR::DT, VR::TM]);
        if identifier.is_none() && !is_date {
            return Ok(());
        }
        let treatment = self.policy.treatment(element, scope);
        if let (Treatment::Erase(_), Some(attribute)) = (treatment, scope.safe_attribute(element.tag)) {
            self.needs.extend(attribute.needed_for);
        }
        let value = self.reader.source.read(Span::at(element.value.start, element.value.len().min(LONGEST_VALUE)))?;
        let value = values::unpadded(value);
        // Keeping the Patient ID doesn't keep the patient's other IDs, which have the same tag.
        let is_other_id = element.tag == tags::PATIENT_ID && value != self.patient_id;
        let is_erased = treatment.erases() || erased_with.is_some() && (coded.is_some() || is_other_id);
        match identifier {
            Some(Identifier::Uid) if values::is_standard_uid(value) => {}
            Some(identifier) if is_erased => self.erased.add(identifier, value, &scope.charset),
            _ => self.keeps_dates |= is_date && !is_erased && erased_with.is_none() && !values::is_dummy_date(value),
        }
        Ok(())
    }

    fn note_need(&mut self, element: &Element, loss: Loss) -> Refusable<()> {
        // Scanners write a b-value and a direction of zero into images of every kind.
        let start = self.reader.source.read(Span::at(element.value.start, element.value.len().min(16)))?;
        let zero: &[u8] = if element.holds_text() { b"0.+- \0" } else { b"\0" };
        if !self.needs.contains(&loss) && !start.iter().all(|byte| zero.contains(byte)) {
            self.needs.push(loss);
        }
        Ok(())
    }
}

/// What the element's value is, if it could point to someone.
fn identifier(element: &Element) -> Option<Identifier> {
    let tag = element.tag;
    Some(match element.vr() {
        _ if element.has_vr(&[VR::PN]) && tag.group() == tags::PATIENT_NAME.group() => Identifier::PatientName,
        _ if element.has_vr(&[VR::PN]) => Identifier::StaffName,
        VR::DA | VR::DT => Identifier::Date,
        VR::UI => Identifier::Uid,
        VR::AE => Identifier::Other,
        VR::LO | VR::SH | VR::UC | VR::ST | VR::LT | VR::UT if !is_private(tag) => match tag {
            tags::INSTITUTION_NAME => Identifier::Institution,
            _ if PATIENT_IDS.contains(&tag) => Identifier::PatientId,
            _ if ADDRESSES.contains(&tag) => Identifier::Address,
            _ if profile::is_identifying_text(tag) => Identifier::Other,
            _ => return None,
        },
        _ => return None,
    })
}
