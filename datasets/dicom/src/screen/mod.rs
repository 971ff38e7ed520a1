//! Holds back images whose pixels are likely to show an identifier, since pixels are not cleaned.

mod pixels;

use std::collections::BTreeSet;

use dicom_core::Tag;
use dicom_dictionary_std::tags;
use isomac::{ErrorCode, OptionName, Result, advice};
pub use pixels::{doubt, sign_of_text};

use crate::format::jpeg::{self, Note};
use crate::format::{Contents, DicomFile, is_private};
use crate::refusal::{Reason, Refusable, Refusal};
use crate::search::Erased;
use crate::values;

const MODALITIES: OptionName = OptionName::new("modalities");
pub const RELEASE: OptionName = OptionName::new("release");
const DEFAULT_MODALITIES: [&str; 2] = ["MR", "CT"];

const OVERLAY_BITS_ALLOCATED: u16 = 0x0100;
const OVERLAY_DATA: u16 = 0x3000;

#[derive(Clone, Debug)]
pub struct Screen {
    /// `None` lets every modality through.
    modalities: Option<Vec<String>>,
    /// The original UIDs of the series whose pixels a person has looked at.
    released: BTreeSet<String>,
}

impl Screen {
    pub fn new(modalities: Option<&[String]>) -> Result<Self> {
        let names: Vec<String> = match modalities {
            Some(lists) => crate::split_lists(lists).map(str::to_ascii_uppercase).collect(),
            None => DEFAULT_MODALITIES.map(String::from).into(),
        };
        let is_code = |name: &String| name.len() <= 16 && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        if names.is_empty() || !names.iter().all(is_code) {
            return Err(
                ErrorCode::InvalidArgument.advise(advice!(MODALITIES, " takes codes such as CT,MR or else all"))
            );
        }
        let modalities = Some(names).filter(|names| !names.iter().any(|name| name == "ALL"));
        Ok(Self { modalities, released: BTreeSet::new() })
    }

    pub fn release(&mut self, series: &[String]) -> Result<()> {
        for (index, uid) in crate::split_lists(series).enumerate() {
            if !is_series_name(uid) {
                let place = format!("entry {} of ", index + 1);
                let problem = " is not a Series Instance UID; copy it from the report's column `series`";
                return Err(ErrorCode::InvalidArgument.advise(advice!(place, RELEASE, problem)));
            }
            self.released.insert(uid.to_owned());
        }
        Ok(())
    }

    pub fn released(&self) -> &BTreeSet<String> {
        &self.released
    }

    /// Refuses a file by its attributes. For one that passes only by a release, it returns what was overruled.
    pub fn check(&self, file: &mut DicomFile<'_>) -> Refusable<Option<Refusal>> {
        self.check_modality(file)?;
        check_overlays(file)?;
        let sign = match sign_of_text(file)? {
            None => doubt(file)?,
            sign => sign,
        };
        let Some(sign) = sign else { return Ok(None) };
        let series = String::from_utf8(file.text(tags::SERIES_INSTANCE_UID)?).ok().filter(|uid| is_series_name(uid));
        let is_released = series.as_ref().is_some_and(|uid| self.released.contains(uid));
        let refusal = Refusal { series, ..Reason::BurnedIn.because(sign) };
        if is_released { Ok(Some(refusal)) } else { Err(refusal) }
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

/// Some anonymizers write UIDs in hex.
fn is_series_name(uid: &str) -> bool {
    uid.starts_with(|first: char| first.is_ascii_hexdigit())
        && uid.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'.')
}

/// An old kind of overlay has no data of its own: it lies in the unused high bits of the pixels.
pub fn check_overlays(file: &mut DicomFile<'_>) -> Refusable<()> {
    let is_depth = |tag: &Tag| tag.0 >> 8 == 0x60 && !is_private(*tag) && tag.1 == OVERLAY_BITS_ALLOCATED;
    for tag in file.top.0.iter().map(|element| element.tag).filter(is_depth) {
        let has_data = file.top.get(Tag(tag.0, OVERLAY_DATA)).is_some_and(|data| !data.value.is_empty());
        if !has_data && file.reader.number(&file.top, tag)?.is_some_and(|bits| bits > 1) {
            return Err(Reason::BurnedIn.because("an overlay is embedded in the high bits of the pixels"));
        }
    }
    Ok(())
}

/// A viewer doesn't show what a JPEG stream says besides its image, so no release overrules this.
pub fn check_jpeg(file: &mut DicomFile<'_>, erased: &Erased) -> Refusable<()> {
    let charset = file.text(tags::SPECIFIC_CHARACTER_SET)?;
    let Some(pixels) = file.top.get(tags::PIXEL_DATA).filter(|pixels| pixels.shape == Contents::Fragments) else {
        return Ok(());
    };
    let mut fragments = Vec::new();
    file.reader.walk_fragments(pixels, &mut |fragment| fragments.push(fragment))?;
    let identifies = |note: &Note| match note {
        Note::CameraData => true,
        // A JPEG's text need not be in the data set's character set.
        Note::Other(bytes) => erased.are_in_bytes(bytes, &charset) || erased.are_in_bytes(bytes, &[]),
    };
    match jpeg::find_note(&mut file.reader.source, &fragments, &identifies)? {
        Some(Note::CameraData) => Err(Reason::BurnedIn.because("its JPEG stream holds Exif, XMP or IPTC metadata")),
        Some(Note::Other(_)) => {
            Err(Reason::BurnedIn.because("a comment in its JPEG stream holds a name, an ID or a date"))
        }
        None => Ok(()),
    }
}
