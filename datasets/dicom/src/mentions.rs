//! Finds the patient's own identifiers in labels that no table lists, such as a beam's name.

use dicom_dictionary_std::tags;

use crate::format::DicomFile;
use crate::refusal::Refusable;
use crate::values;

/// Anything shorter would match by chance.
const SHORTEST_NAME: usize = 3;
const SHORTEST_NUMBER: usize = 4;
/// More than a valid value holds. It bounds the search.
const LONGEST_VALUE: usize = 256;

#[derive(Default)]
pub struct Mentions(Vec<Vec<u8>>);

impl Mentions {
    pub fn of_patient(file: &mut DicomFile<'_>) -> Refusable<Self> {
        let mut text = |tag| file.text(tag).map(|text| text[..text.len().min(LONGEST_VALUE)].to_vec());
        let mut words = Vec::new();
        for tag in [tags::PATIENT_NAME, tags::OTHER_PATIENT_NAMES, tags::PATIENT_BIRTH_NAME] {
            let name = text(tag)?;
            let parts = name.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
            words.extend(parts.filter(|part| part.len() >= SHORTEST_NAME).map(<[u8]>::to_vec));
        }
        for tag in [tags::PATIENT_ID, tags::ACCESSION_NUMBER, tags::PATIENT_BIRTH_DATE, tags::STUDY_DATE] {
            words.extend(values::each(&text(tag)?).filter(|id| id.len() >= SHORTEST_NUMBER).map(<[u8]>::to_vec));
        }
        Ok(Self(words))
    }

    /// Whether `text` holds one of the identifiers, other than inside a longer word or number.
    pub fn are_in(&self, text: &[u8]) -> bool {
        let joined_at = |index: usize| match (index.checked_sub(1).map(|before| text[before]), text.get(index)) {
            (Some(left), Some(right)) if left.is_ascii_digit() => right.is_ascii_digit(),
            (Some(left), Some(right)) => left.is_ascii_alphabetic() && right.is_ascii_alphabetic(),
            _ => false,
        };
        self.0.iter().any(|word| {
            let mut windows = text.windows(word.len()).enumerate();
            windows.any(|(at, part)| part.eq_ignore_ascii_case(word) && !joined_at(at) && !joined_at(at + word.len()))
        })
    }
}
