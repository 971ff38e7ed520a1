//! Writes DICOM files byte by byte, so that tests can make the ones that no library would.

use std::collections::BTreeMap;
use std::io::Write;

use dicom_core::dictionary::DataDictionary;
use dicom_dictionary_std::StandardDataDictionary;
use flate2::Compression;
use flate2::write::DeflateEncoder;

pub const IMPLICIT: &str = "1.2.840.10008.1.2";
pub const EXPLICIT: &str = "1.2.840.10008.1.2.1";
pub const DEFLATED: &str = "1.2.840.10008.1.2.1.99";
pub const JPEG: &str = "1.2.840.10008.1.2.4.50";
pub const CT: &str = "1.2.840.10008.5.1.4.1.1.2";
pub const SECONDARY_CAPTURE: &str = "1.2.840.10008.5.1.4.1.1.7";
pub const UNDEFINED: u32 = u32::MAX;
pub const LONG_VRS: [&str; 13] = ["OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV"];

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bytes(Vec<u8>),
    Items(Vec<Set>),
    Fragments(Vec<Vec<u8>>),
}

/// A data set. Its methods name an attribute by its keyword, or by eight hex digits and, to add it, a VR: `00191027 FD`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Set(pub BTreeMap<u32, (String, Value)>);

pub fn set() -> Set {
    Set::default()
}

/// A small CT image.
pub fn image() -> Set {
    set()
        .with("SOPClassUID", CT)
        .with("SOPInstanceUID", "1.2.3.4.5")
        .with("StudyDate", "20240228")
        .with("AccessionNumber", "ACC001")
        .with("Modality", "CT")
        .with("PatientName", "Doe^Jane")
        .with("PatientID", "MRN-0042")
        .with("StudyInstanceUID", "1.2.3")
        .with("SeriesInstanceUID", "1.2.3.4")
        .with("Rows", [2, 0])
        .with("PixelData OW", "pixels")
}

pub fn tag_of(name: &str) -> u32 {
    u32::from_str_radix(name, 16).unwrap_or_else(|_| {
        let tag = StandardDataDictionary.by_name(name).unwrap_or_else(|| panic!("no attribute {name}")).tag.inner();
        u32::from(tag.0) << 16 | u32::from(tag.1)
    })
}

impl Set {
    pub fn with(self, name: &str, value: impl AsRef<[u8]>) -> Self {
        self.put(name, Value::Bytes(value.as_ref().to_vec()))
    }

    pub fn with_all(self, texts: &[(&str, &str)]) -> Self {
        texts.iter().fold(self, |set, (name, text)| set.with(name, text))
    }

    pub fn with_items(self, name: &str, items: impl IntoIterator<Item = Set>) -> Self {
        self.put(name, Value::Items(items.into_iter().collect()))
    }

    pub fn without(mut self, name: &str) -> Self {
        self.0.remove(&tag_of(name));
        self
    }

    pub fn file(&self) -> Vec<u8> {
        self.file_in(EXPLICIT)
    }

    pub fn file_in(&self, syntax: &str) -> Vec<u8> {
        let mut body = self.encode(syntax != IMPLICIT);
        if syntax == DEFLATED {
            let mut deflater = DeflateEncoder::new(Vec::new(), Compression::default());
            deflater.write_all(&body).unwrap();
            body = deflater.finish().unwrap();
        }
        [&[0; 128][..], b"DICM", &set().with("TransferSyntaxUID", syntax).encode(true), &body].concat()
    }

    /// A compressed file with these fragments.
    pub fn file_of_fragments(self, fragments: &[&[u8]]) -> Vec<u8> {
        let fragments = [&[][..]].iter().chain(fragments).map(|fragment| fragment.to_vec()).collect();
        self.put("PixelData OB", Value::Fragments(fragments)).file_in(JPEG)
    }

    pub fn encode(&self, explicit: bool) -> Vec<u8> {
        let element = |(&tag, (vr, value)): (&u32, &(String, Value))| {
            let body = match value {
                Value::Bytes(bytes) if bytes.len() % 2 == 0 => bytes.clone(),
                Value::Bytes(bytes) => {
                    [bytes, &[if ["UI", "OB", "UN"].contains(&&vr[..]) { 0 } else { b' ' }][..]].concat()
                }
                Value::Items(items) => items.iter().flat_map(|one| item(&one.encode(explicit && vr == "SQ"))).collect(),
                Value::Fragments(fragments) => {
                    let items: Vec<u8> = fragments.iter().flat_map(|fragment| item(fragment)).collect();
                    return [header(tag, Some(vr), UNDEFINED), items, header(0xFFFE_E0DD, None, 0)].concat();
                }
            };
            [header(tag, explicit.then_some(vr), body.len() as u32), body].concat()
        };
        self.0.iter().flat_map(element).collect()
    }

    fn put(mut self, name: &str, value: Value) -> Self {
        let listed_vr = || StandardDataDictionary.by_name(name).unwrap().vr.relaxed().to_string();
        let (name, vr) = name.split_once(' ').unwrap_or_else(|| (name, listed_vr()));
        self.0.insert(tag_of(name), (vr.to_owned(), value));
        self
    }
}

pub fn header(tag: u32, vr: Option<&str>, length: u32) -> Vec<u8> {
    let rest = match vr {
        None => length.to_le_bytes().to_vec(),
        Some(vr) if LONG_VRS.contains(&vr) => [vr.as_bytes(), &[0, 0], &length.to_le_bytes()].concat(),
        Some(vr) => [vr.as_bytes(), &u16::try_from(length).unwrap().to_le_bytes()].concat(),
    };
    [&tag.rotate_left(16).to_le_bytes()[..], &rest].concat()
}

pub fn item(body: &[u8]) -> Vec<u8> {
    [&header(0xFFFE_E000, None, body.len() as u32), body].concat()
}
