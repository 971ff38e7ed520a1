//! Holds back images whose pixels are likely to show an identifier, since pixels are not cleaned.

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use isomac::{ErrorCode, Result};

use crate::format::{DicomFile, Shape, is_private, jpeg, keyword};
use crate::refusal::{Reason, Refusable};
use crate::values;

const DEFAULT_MODALITIES: [&str; 2] = ["MR", "CT"];

/// dicom-pseudon's signs of screen captures, dose sheets and scanned paper.
const SIGNS: [(Tag, &str); 6] = [
    (tags::SERIES_DESCRIPTION, "patient protocol"),
    (tags::SERIES_DESCRIPTION, "save"),
    (tags::IMAGE_TYPE, "save"),
    (tags::MANUFACTURER, "north american imaging"),
    (tags::MANUFACTURER, "pacsgear"),
    (tags::MANUFACTURER_MODEL_NAME, "the dicom box"),
];

const OVERLAY_BITS_ALLOCATED: u16 = 0x0100;
const OVERLAY_DATA: u16 = 0x3000;

#[derive(Clone, Debug)]
pub struct Screen {
    /// `None` lets every modality through.
    modalities: Option<Vec<String>>,
}

impl Screen {
    pub const ANY_MODALITY: Self = Self { modalities: None };

    pub fn new(modalities: Option<&[String]>) -> Result<Self> {
        let names: Vec<String> = match modalities {
            Some(lists) => crate::split_lists(lists).map(str::to_ascii_uppercase).collect(),
            None => DEFAULT_MODALITIES.map(String::from).into(),
        };
        let is_code = |name: &String| name.len() <= 16 && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        if names.is_empty() || !names.iter().all(is_code) {
            return Err(ErrorCode::InvalidArgument.error("the modalities must be codes such as CT,MR or else all"));
        }
        Ok(Self { modalities: Some(names).filter(|names| !names.iter().any(|name| name == "ALL")) })
    }

    pub fn check(&self, file: &mut DicomFile<'_>) -> Refusable<()> {
        self.check_modality(file)?;
        let annotation = file.text(tags::BURNED_IN_ANNOTATION)?.to_ascii_uppercase();
        if values::each(&annotation).any(|value| matches!(value, b"YES" | b"Y")) {
            return Err(Reason::BurnedIn.because("BurnedInAnnotation says that the pixels hold text"));
        }
        for (tag, sign) in SIGNS {
            if file.text(tag)?.windows(sign.len()).any(|part| part.eq_ignore_ascii_case(sign.as_bytes())) {
                let name = keyword(tag).unwrap_or_default();
                return Err(Reason::BurnedIn.because(format!("{name} suggests a screen capture or a scanned page")));
            }
        }
        check_overlays(file)?;
        check_jpeg(file)
    }

    fn check_modality(&self, file: &mut DicomFile<'_>) -> Refusable<()> {
        let Some(allowed) = &self.modalities else { return Ok(()) };
        let modality = file.text(tags::MODALITY)?;
        if modality.is_empty() {
            return Err(Reason::Modality.because("it has no Modality"));
        }
        if !values::each(&modality).all(|one| allowed.iter().any(|name| one.eq_ignore_ascii_case(name.as_bytes()))) {
            return Err(Reason::Modality.because(format!("its Modality is not among {}", allowed.join(", "))));
        }
        Ok(())
    }
}

/// An old kind of overlay has no data of its own: it lies in the unused high bits of the pixels.
fn check_overlays(file: &mut DicomFile<'_>) -> Refusable<()> {
    let is_depth = |tag: &Tag| tag.0 >> 8 == 0x60 && !is_private(*tag) && tag.1 == OVERLAY_BITS_ALLOCATED;
    for tag in file.top.0.iter().map(|element| element.tag).filter(is_depth) {
        let has_data = file.top.get(Tag(tag.0, OVERLAY_DATA)).is_some_and(|data| !data.value.is_empty());
        if !has_data && file.reader.number(&file.top, tag)?.is_some_and(|bits| bits > 1) {
            return Err(Reason::BurnedIn.because("an overlay is embedded in the high bits of the pixels"));
        }
    }
    Ok(())
}

fn check_jpeg(file: &mut DicomFile<'_>) -> Refusable<()> {
    if let Some(pixels) = file.top.get(tags::PIXEL_DATA).filter(|pixels| pixels.shape == Shape::Fragments) {
        file.reader.walk_fragments(pixels, &mut |source, fragment| match jpeg::has_metadata(source, fragment)? {
            true => Err(Reason::BurnedIn.because("its JPEG stream holds Exif, XMP or IPTC metadata")),
            false => Ok(()),
        })?;
    }
    Ok(())
}
