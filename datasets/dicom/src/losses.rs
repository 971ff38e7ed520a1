//! What research needs and a run takes away, so that the summary can say how to keep it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use dicom_dictionary_std::tags;
use isomac::{Advice, Spelling, advice};

use crate::format::DicomFile;
use crate::policy::Policy;
use crate::profile::{KEEP, Profile, RETAIN, Retain};
use crate::refusal::Refusable;
use crate::scope::Scope;
use crate::values;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    Mosaic,
    Diffusion,
    SliceTiming,
    Scaling,
    Suv,
    RoiNames,
    ReportContent,
    Document,
    Dates,
    PrivateBlock,
    Labels,
}

impl Loss {
    /// Its key in the summary, and what it is in a sentence.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Mosaic => ("mosaic-geometry", "the geometry of their mosaics, and will convert to wrong volumes"),
            Self::Diffusion => ("diffusion", "their diffusion b-values or vectors"),
            Self::SliceTiming => ("slice-timing", "their slice timing or phase direction"),
            Self::Scaling => ("scaling", "the private scaling of their intensities"),
            Self::Suv => ("suv", "what an SUV is computed from"),
            Self::RoiNames => ("roi-names", "their ROI names"),
            Self::ReportContent => ("report-content", "the content of their reports"),
            Self::Document => ("document", "an embedded document, such as a PDF report"),
            Self::Dates => ("dates", "their dates, since a shift needs a Patient ID"),
            Self::PrivateBlock => ("private-block", "a vendor's private block in a format that isomac cannot rebuild"),
            Self::Labels => ("labels", "a label or kept value that held a name, an ID or a date"),
        }
    }
}

/// What one file lost, each with the options that would have kept it.
pub type Losses = Vec<(Loss, Retain)>;

/// What `file` loses under `profile`. `needs` is what the private attributes that go were needed for.
pub fn of_file(file: &mut DicomFile<'_>, profile: &Profile<'_>, needs: &[Loss]) -> Refusable<Losses> {
    let (image_type, sequence) = (file.text(tags::IMAGE_TYPE)?, file.text(tags::SCANNING_SEQUENCE)?);
    let is_type = |term: &[u8]| values::each(&image_type).any(|value| value == term);
    let has_gradient_comment = values::is_gradient_comment(&file.text(tags::IMAGE_COMMENTS)?);
    let modality = file.text(tags::MODALITY)?;
    let erases = |tag| {
        let element = file.top.get(tag).filter(|element| !element.value.is_empty());
        element.is_some_and(|element| profile.treatment(element, &Scope::default()).erases())
    };
    let keeps = |tag| profile.keeps_on_request(tag);
    let has = |tag| file.top.get(tag).is_some_and(|element| !element.value.is_empty());
    let lacks = |option| !profile.retain.has(option);
    let needs = |loss| needs.contains(&loss);

    // Siemens' CSA header, which holds the timing, also holds a mosaic's geometry and the diffusion.
    let loses_header = needs(Loss::SliceTiming);
    let loses_mosaic = is_type(b"MOSAIC") && lacks(Retain::SAFE_PRIVATE) && (loses_header || !profile.keeps_private());
    let loses_diffusion = needs(Loss::Diffusion) && !has(tags::DIFFUSION_GRADIENT_ORIENTATION)
        || is_type(b"DIFFUSION") && is_type(b"MOSAIC") && loses_header;
    let is_echo_planar = values::each(&sequence).any(|value| value == b"EP") || is_type(b"FMRI");
    let is_pet = modality == b"PT";
    let loses_times = lacks(Retain::FULL_DATES) && lacks(Retain::MODIFIED_DATES) && !keeps(tags::SERIES_TIME);

    let checks = [
        (loses_mosaic || needs(Loss::Mosaic), Loss::Mosaic, Retain::SAFE_PRIVATE),
        (loses_diffusion, Loss::Diffusion, Retain::SAFE_PRIVATE),
        (has_gradient_comment && erases(tags::IMAGE_COMMENTS), Loss::Diffusion, Retain::DESCRIPTORS),
        (loses_header && (is_echo_planar || has(tags::NUMBER_OF_FRAMES)), Loss::SliceTiming, Retain::SAFE_PRIVATE),
        (needs(Loss::Scaling), Loss::Scaling, Retain::SAFE_PRIVATE),
        (is_pet && loses_times, Loss::Suv, Retain::MODIFIED_DATES),
        (is_pet && erases(tags::PATIENT_WEIGHT), Loss::Suv, Retain::CHARACTERISTICS),
        (needs(Loss::Suv) && lacks(Retain::SAFE_PRIVATE), Loss::Suv, Retain::SAFE_PRIVATE),
        (
            has(tags::STRUCTURE_SET_ROI_SEQUENCE) && lacks(Retain::DESCRIPTORS) && !keeps(tags::ROI_NAME),
            Loss::RoiNames,
            Retain::DESCRIPTORS,
        ),
        (erases(tags::CONTENT_SEQUENCE), Loss::ReportContent, Retain::default()),
        (erases(tags::ENCAPSULATED_DOCUMENT), Loss::Document, Retain::default()),
    ];
    Ok(checks.into_iter().filter(|(is_lost, ..)| *is_lost).map(|(_, loss, remedy)| (loss, remedy)).collect())
}

/// The series of a job that lost something.
#[derive(Default)]
pub struct LossTally(BTreeMap<Loss, (HashSet<String>, BTreeSet<Retain>)>);

impl LossTally {
    pub fn add(&mut self, series: &str, losses: &Losses) {
        for &(loss, remedy) in losses {
            let (all_series, remedies) = self.0.entry(loss).or_default();
            if !all_series.contains(series) {
                all_series.insert(series.to_owned());
            }
            remedies.insert(remedy);
        }
    }

    pub fn counts(&self) -> BTreeMap<&'static str, usize> {
        self.0.iter().map(|(loss, (series, _))| (loss.names().0, series.len())).collect()
    }

    pub fn warnings(&self, spelling: Spelling) -> impl Iterator<Item = String> {
        self.0.iter().map(move |(&loss, (series, remedies))| {
            let lost = format!("{} series lost {}", series.len(), loss.names().1);
            advice!(lost, remedy(loss, remedies)).spelled(spelling)
        })
    }
}

fn remedy(loss: Loss, options: &BTreeSet<Retain>) -> Advice {
    let names: Vec<&str> = options.iter().flat_map(|option| option.names()).collect();
    match loss {
        Loss::ReportContent => advice!("; to keep its codes and measurements, add ContentSequence to ", KEEP),
        Loss::Document => "; no option can clean it".into(),
        Loss::PrivateBlock => "; compare a conversion of the output with one of the input".into(),
        _ if names.is_empty() => Advice::default(),
        _ => advice!(format!("; to keep that, add {} to ", names.join(",")), RETAIN),
    }
}
