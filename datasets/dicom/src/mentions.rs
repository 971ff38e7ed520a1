//! Finds the patient's own identifiers in labels that no table lists, such as a beam's name.

use dicom_dictionary_std::tags;
use isomac::{Step, Steps};

use crate::format::{DicomFile, charset};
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
        let terms = file.text(tags::SPECIFIC_CHARACTER_SET)?;
        let mut text = |tag| file.text(tag).map(|text| text[..text.len().min(LONGEST_VALUE)].to_vec());
        let mut words = Vec::new();
        for tag in [tags::PATIENT_NAME, tags::OTHER_PATIENT_NAMES, tags::PATIENT_BIRTH_NAME] {
            for name in readings(&text(tag)?, &terms) {
                let parts: Vec<_> = name.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric()).collect();
                words.extend(parts.iter().filter(|part| part.len() >= SHORTEST_NAME).map(|part| part.to_vec()));
                // Two short names together are no accident.
                if let [family @ [_, _], given @ [_, _], ..] = parts[..] {
                    let pairs = [[family, given], [given, family]];
                    words.extend(pairs.iter().flat_map(|pair| b" ^_".map(|gap| pair.join(&gap))));
                }
            }
        }
        #[allow(deprecated, reason = "it is retired, but files still have it")]
        for tag in [tags::PATIENT_ID, tags::OTHER_PATIENT_I_DS, tags::ACCESSION_NUMBER] {
            for ids in readings(&text(tag)?, &terms) {
                words.extend(values::each(&ids).filter(|id| id.len() >= SHORTEST_NUMBER).map(<[u8]>::to_vec));
            }
        }
        for tag in [tags::PATIENT_BIRTH_DATE, tags::STUDY_DATE] {
            words.extend(values::each(&text(tag)?).filter(|date| date.len() >= SHORTEST_NUMBER).flat_map(spellings));
        }
        Ok(Self(words))
    }

    /// Whether `value` holds one of the identifiers, other than inside a longer word or number.
    pub fn are_in(&self, value: &[u8], terms: &[u8]) -> bool {
        readings(value, terms).any(|text| {
            let joined_at = |index: usize| match (index.checked_sub(1).map(|before| text[before]), text.get(index)) {
                (Some(left), Some(right)) if left.is_ascii_digit() => right.is_ascii_digit(),
                (Some(left), Some(right)) if left.is_ascii_lowercase() => right.is_ascii_lowercase(),
                (Some(left), Some(right)) => left.is_ascii_alphabetic() && right.is_ascii_alphabetic(),
                _ => false,
            };
            self.0.iter().any(|word| {
                let mut windows = text.windows(word.len()).enumerate();
                windows
                    .any(|(at, part)| part.eq_ignore_ascii_case(word) && !joined_at(at) && !joined_at(at + word.len()))
            })
        })
    }
}

/// The bytes as they are and, beyond ASCII, their text in upper case and without accents.
fn readings(value: &[u8], terms: &[u8]) -> impl Iterator<Item = Vec<u8>> + use<> {
    let decoded = (!charset::is_plain(value)).then(|| charset::decode(value, terms)).flatten();
    let folded = decoded.map(|text| Steps::from_iter([Step::StripAccents, Step::Upper]).apply(&text).into_bytes());
    std::iter::once(value.to_vec()).chain(folded)
}

/// `YYYYMMDD`, and the same date as people type it.
fn spellings(date: &[u8]) -> Vec<Vec<u8>> {
    let mut spellings = vec![date.to_vec()];
    if date.len() == 8 {
        let (year, month, day) = (&date[..4], &date[4..6], &date[6..]);
        let orders = [[year, month, day], [day, month, year], [month, day, year]];
        spellings.extend(orders.iter().flat_map(|order| b"-./".map(|mark| order.join(&mark))));
    }
    spellings
}
