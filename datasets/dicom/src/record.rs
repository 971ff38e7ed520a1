//! What a file says of its own de-identification (PS3.15 E.1.1): read from an earlier tool, and added to.

use dicom_core::VR;
use dicom_dictionary_std::tags;

use crate::format::{Contents, DicomFile};
use crate::profile::{Code, Retain};
use crate::refusal::Refusable;
use crate::rewrite::Addition;
use crate::search::{Erased, Rank};
use crate::values;

const PROFILE_METHOD: &str = "isomac, DICOM PS3.15 2026d";
const ALLOW_LIST_METHOD: &str = "isomac, allow-list";
const KEPT_ON_REQUEST: &str = "Single attributes kept on request";
const RELEASED: &str = "Pixels released after review";
const DATES_AS_FOUND: &str = "Dates kept as an earlier tool left them";

/// What a run of the profile did to one file.
pub struct Applied {
    /// Without `modified-dates` if no date or time stayed for want of a shift.
    pub retain: Retain,
    pub keeps_on_request: bool,
    pub keeps_dates: bool,
    pub is_released: bool,
}

/// The record that a file has.
pub struct MethodRecord {
    methods: Vec<Vec<u8>>,
    /// The Code Value of each item.
    codes: Vec<Vec<u8>>,
    dates: Vec<u8>,
    charset: Vec<u8>,
}

impl MethodRecord {
    pub fn read(file: &mut DicomFile<'_>) -> Refusable<Self> {
        let mut codes = Vec::new();
        let sequence = file.top.get(tags::DEIDENTIFICATION_METHOD_CODE_SEQUENCE);
        if let Some(sequence) = sequence.filter(|sequence| sequence.shape == Contents::Items) {
            for item in file.reader.items(sequence)? {
                let set = file.reader.elements(item)?;
                codes.push(file.reader.text(&set, tags::CODE_VALUE)?);
            }
        }
        let (method, charset) = (file.text(tags::DEIDENTIFICATION_METHOD)?, file.text(tags::SPECIFIC_CHARACTER_SET)?);
        let methods = values::split(VR::LO, &method, &charset).into_iter().map(values::unpadded);
        Ok(Self {
            methods: methods.filter(|method| !method.is_empty()).map(<[u8]>::to_vec).collect(),
            codes,
            dates: file.text(tags::LONGITUDINAL_TEMPORAL_INFORMATION_MODIFIED)?.to_ascii_uppercase(),
            charset,
        })
    }

    /// The options of isomac's last run, or for another tool's file all that its codes name.
    pub fn options(&self) -> Retain {
        let Some(ours) = self.last_run() else { return Retain::recorded(|(value, _)| self.has_code(value)) };
        let says = |text: &str| ours.iter().any(|method| method == text.as_bytes());
        let options = Retain::recorded(|(_, meaning)| says(meaning));
        if says(DATES_AS_FOUND) { options.with(Retain::FULL_DATES) } else { options }
    }

    /// Whether isomac's last run was told that a person had looked at the pixels.
    pub fn is_released(&self) -> bool {
        self.last_run().is_some_and(|ours| ours.iter().any(|method| method == RELEASED.as_bytes()))
    }

    /// The record after a run of the profile.
    pub fn after_profile(&self, applied: &Applied, erased: &Erased) -> Vec<Addition> {
        let were_changed = matches!(&self.dates[..], b"MODIFIED" | b"REMOVED") || self.has_code(Retain::SHIFTED.0);
        let keeps_all_dates = applied.retain.has(Retain::FULL_DATES);
        let dates = match () {
            () if applied.retain.has(Retain::MODIFIED_DATES) => "MODIFIED",
            () if applied.keeps_dates && were_changed => "MODIFIED",
            () if applied.keeps_dates || keeps_all_dates && !were_changed => "UNMODIFIED",
            () => "REMOVED",
        };
        // The code for full dates would say that they are the true ones.
        let keeps_changed_dates = keeps_all_dates && were_changed;
        let mut codes =
            if keeps_changed_dates { applied.retain.without(Retain::FULL_DATES) } else { applied.retain }.codes();
        let mut method: Vec<&str> = [PROFILE_METHOD].into_iter().chain(codes.iter().map(|code| code.1)).collect();
        method.extend(keeps_changed_dates.then_some(DATES_AS_FOUND));
        method.extend(applied.keeps_on_request.then_some(KEPT_ON_REQUEST));
        method.extend(applied.is_released.then_some(RELEASED));
        codes.extend((keeps_changed_dates && dates == "MODIFIED").then_some(Retain::SHIFTED));
        codes.retain(|(value, _)| !self.has_code(value));

        let untrue = (dates == "MODIFIED").then_some(Retain::UNSHIFTED);
        let is_true = |code: &Vec<u8>| untrue.is_none_or(|(value, _)| value.as_bytes() != code);
        vec![
            Addition::Text(tags::PATIENT_IDENTITY_REMOVED, VR::CS, "YES".into()),
            self.method_with(&method, untrue, erased),
            Addition::Codes { earlier_stay: self.codes.iter().map(is_true).collect(), codes },
            Addition::Text(tags::LONGITUDINAL_TEMPORAL_INFORMATION_MODIFIED, VR::CS, dates.into()),
        ]
    }

    /// The record after a run of an allow-list.
    pub fn after_allow_list(&self, is_released: bool, erased: &Erased) -> Vec<Addition> {
        let method: Vec<&str> = [ALLOW_LIST_METHOD].into_iter().chain(is_released.then_some(RELEASED)).collect();
        vec![
            Addition::Text(tags::PATIENT_IDENTITY_REMOVED, VR::CS, "YES".into()),
            self.method_with(&method, None, erased),
        ]
    }

    /// The earlier methods, less any that is `untrue` now or holds an erased value, and then `ours`.
    fn method_with(&self, ours: &[&str], untrue: Option<Code>, erased: &Erased) -> Addition {
        let ours: Vec<&[u8]> = ours.iter().map(|method| method.as_bytes()).collect();
        let stays = |method: &&[u8]| {
            untrue.is_none_or(|(_, meaning)| meaning.as_bytes() != *method)
                && !erased.are_in_text(method, &self.charset, Rank::Other)
        };
        let mut methods: Vec<&[u8]> = self.methods.iter().map(Vec::as_slice).filter(stays).collect();
        if !methods.ends_with(&ours) {
            methods.extend(ours);
        }
        Addition::Text(tags::DEIDENTIFICATION_METHOD, VR::LO, methods.join(&b'\\'))
    }

    fn last_run(&self) -> Option<&[Vec<u8>]> {
        let is_start = |method: &Vec<u8>| method == PROFILE_METHOD.as_bytes() || method == ALLOW_LIST_METHOD.as_bytes();
        self.methods.iter().rposition(is_start).map(|start| &self.methods[start..])
    }

    fn has_code(&self, value: &str) -> bool {
        self.codes.iter().any(|code| code == value.as_bytes())
    }
}
