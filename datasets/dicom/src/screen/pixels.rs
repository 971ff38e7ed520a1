//! The signs that an image shows text.

use dicom_core::Tag;
use dicom_dictionary_std::tags;

use crate::format::{DicomFile, keyword};
use crate::refusal::Refusable;
use crate::values;

const IMAGE_STORAGE: &str = "1.2.840.10008.5.1.4.1.1.";
/// After that root, with all the classes below them.
const SECONDARY_CAPTURE: [&str; 1] = ["7"];
/// Ultrasound, optical coherence tomography, and photographs, endoscopy and microscopy.
const FILMED_CLASSES: [&str; 4] = ["3", "6", "14", "77"];
const HARDCOPY: [&str; 2] = ["1.2.840.10008.5.1.1.29", "1.2.840.10008.5.1.1.30"];
const FILMED_MODALITIES: [&str; 19] = [
    "US", "IVUS", "BDUS", "EC", "ES", "XC", "GM", "SM", "CFM", "DMS", "OP", "OPT", "OCT", "IVOCT", "ECG", "OT", "DOC",
    "SC", "HC",
];
/// Video, film, scanned paper and drawings.
const CONVERSIONS: [&str; 5] = ["DV", "DF", "SD", "SI", "DRW"];

/// Sought in Image Type and Series Description, without case, spaces or punctuation.
const PAGES: [&str; 18] = [
    "DOSEINFO",
    "DOSEREPORT",
    "DOSERECORD",
    "DOSESHEET",
    "DOSESUMMARY",
    "DOSISBERICHT",
    "EXAMSUMMARY",
    "PATIENTINFO",
    "PATIENTPROTOCOL",
    "PATIENTENPROTOKOLL",
    "CTSOM5PROT",
    "SAVEDSCREEN",
    "SAVESCREEN",
    "SCANNEDDOC",
    "SCREENCAPTURE",
    "SCREENSAVE",
    "SCREENSHOT",
    "SECONDARYCAPTURE",
];
/// dicom-pseudon's makers of scanners and frame grabbers.
const CAPTURE_DEVICES: [(Tag, &str); 3] = [
    (tags::MANUFACTURER, "NORTHAMERICANIMAGING"),
    (tags::MANUFACTURER, "PACSGEAR"),
    (tags::MANUFACTURER_MODEL_NAME, "THEDICOMBOX"),
];

/// Why the pixels of `file` are likely to show text, whatever it says of itself.
pub fn sign_of_text(file: &mut DicomFile<'_>) -> Refusable<Option<String>> {
    for tag in [tags::BURNED_IN_ANNOTATION, tags::SPECIMEN_LABEL_IN_IMAGE] {
        if has_value(file, tag, &["YES", "Y"])? {
            return Ok(Some(format!("{} says that the pixels hold text", name(tag))));
        }
    }
    let suggests = |tag| Ok(Some(format!("{} suggests a screen capture or a scanned page", name(tag))));
    for (tag, device) in CAPTURE_DEVICES {
        if squeezed(&file.text(tag)?).contains(device) {
            return suggests(tag);
        }
    }
    // A structured dose report has the same description as a dose page, and no pixels.
    if !has_pixels(file) {
        return Ok(None);
    }
    if is_of_class(file, &SECONDARY_CAPTURE) || HARDCOPY.iter().any(|class| class.as_bytes() == file.class_uid) {
        return Ok(Some("it is a Secondary Capture or hardcopy image".into()));
    }
    for tag in [tags::IMAGE_TYPE, tags::SERIES_DESCRIPTION] {
        let text = file.text(tag)?;
        let has_save = text.split(|byte| !byte.is_ascii_alphabetic()).any(|word| word.eq_ignore_ascii_case(b"save"));
        let text = squeezed(&text);
        if has_save || PAGES.iter().any(|page| text.contains(page)) {
            return suggests(tag);
        }
    }
    if has_value(file, tags::CONVERSION_TYPE, &CONVERSIONS)? && !says_no(file)? {
        return suggests(tags::CONVERSION_TYPE);
    }
    Ok(None)
}

/// Why `file` is of a kind that often shows text, unless it says that it shows none.
pub fn doubt(file: &mut DicomFile<'_>) -> Refusable<Option<String>> {
    let is_private_class = values::is_uid(&file.class_uid) && !values::is_standard_uid(&file.class_uid);
    let kind = match () {
        () if !has_pixels(file) || says_no(file)? => return Ok(None),
        () if is_of_class(file, &FILMED_CLASSES) || has_value(file, tags::MODALITY, &FILMED_MODALITIES)? => {
            "ultrasound, a photograph or the like"
        }
        () if is_private_class => "an image of a private class",
        () => return Ok(None),
    };
    Ok(Some(format!("it is {kind}, and BurnedInAnnotation doesn't say NO")))
}

fn has_pixels(file: &DicomFile<'_>) -> bool {
    let tags = [tags::PIXEL_DATA, tags::FLOAT_PIXEL_DATA, tags::DOUBLE_FLOAT_PIXEL_DATA];
    tags.into_iter().any(|tag| file.top.get(tag).is_some_and(|pixels| !pixels.value.is_empty()))
}

fn says_no(file: &mut DicomFile<'_>) -> Refusable<bool> {
    Ok(file.text(tags::BURNED_IN_ANNOTATION)?.eq_ignore_ascii_case(b"NO"))
}

fn is_of_class(file: &DicomFile<'_>, families: &[&str]) -> bool {
    [&file.class_uid, &file.meta_class_uid].into_iter().any(|class| {
        let family = class.strip_prefix(IMAGE_STORAGE.as_bytes()).and_then(|rest| rest.split(|&b| b == b'.').next());
        families.iter().any(|listed| Some(listed.as_bytes()) == family)
    })
}

fn has_value(file: &mut DicomFile<'_>, tag: Tag, terms: &[&str]) -> Refusable<bool> {
    Ok(values::each(&file.text(tag)?).any(|value| terms.iter().any(|term| value.eq_ignore_ascii_case(term.as_bytes()))))
}

fn squeezed(text: &[u8]) -> String {
    text.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(|byte| char::from(byte.to_ascii_uppercase())).collect()
}

fn name(tag: Tag) -> &'static str {
    keyword(tag).unwrap_or_default()
}
