//! Opens a file: its preamble and file meta if it has them, its transfer syntax, and its top level.

use dicom_core::Tag;
use dicom_dictionary_std::{tags, uids};

use super::reader::{ElementReader, SequenceItem};
use super::{Coding, DataSet, Element, FileBytes, MAX_COUNT, Span};
use crate::refusal::{Reason, Refusable};
use crate::values::is_standard_uid;

pub const PREAMBLE_LEN: usize = 128;
pub const MAGIC: &[u8] = b"DICM";

const IMPLICIT_LITTLE: &str = "1.2.840.10008.1.2";
const EXPLICIT_LITTLE: &str = "1.2.840.10008.1.2.1";
const EXPLICIT_BIG: &str = "1.2.840.10008.1.2.2";
const DEFLATED: &str = "1.2.840.10008.1.2.1.99";

#[derive(Clone, Debug)]
pub struct Syntax {
    pub uid: String,
    pub encoding: Coding,
    pub deflated: bool,
}

impl Syntax {
    fn named(uid: &[u8]) -> Refusable<Self> {
        let unsupported = || Reason::Unsupported.because("its transfer syntax is private, unknown or not for files");
        let uid = str::from_utf8(uid).ok().filter(|uid| is_standard_uid(uid.as_bytes())).ok_or_else(unsupported)?;
        let encoding = match uid.strip_prefix(IMPLICIT_LITTLE).ok_or_else(unsupported)? {
            "" => Coding::IMPLICIT,
            ".2" => Coding::BIG_ENDIAN,
            // With JPIP the pixels lie behind a URL, which is an identifier.
            ".4.94" | ".4.95" | ".4.204" | ".4.205" => return Err(unsupported()),
            ".1" | ".1.98" | ".1.99" | ".5" | ".8.1" => Coding::EXPLICIT,
            compressed if compressed.starts_with(".4.") => Coding::EXPLICIT,
            _ => return Err(unsupported()),
        };
        Ok(Self { uid: uid.to_owned(), encoding, deflated: uid == DEFLATED })
    }
}

pub struct DicomFile<'a> {
    pub reader: ElementReader<'a>,
    pub syntax: Syntax,
    pub top: DataSet,
    pub has_used_preamble: bool,
    pub meta_tags: Vec<Tag>,
    pub meta_class_uid: Vec<u8>,
    pub meta_instance_uid: Vec<u8>,
    /// From the data set, or else from the file meta; empty if neither has one.
    pub class_uid: Vec<u8>,
    /// Likewise.
    pub instance_uid: Vec<u8>,
}

impl<'a> DicomFile<'a> {
    /// Succeeds only if the whole file parses.
    pub fn parse(source: FileBytes<'a>) -> Refusable<Self> {
        let mut reader = ElementReader { source };
        let head = reader.source.read(Span::at(0, (PREAMBLE_LEN + MAGIC.len()) as u64))?;
        let has_preamble = head.get(PREAMBLE_LEN..) == Some(MAGIC);
        let has_used_preamble = has_preamble && head[..PREAMBLE_LEN].iter().any(|&byte| byte != 0);
        let start = match head {
            _ if has_preamble => head.len(),
            _ if head.starts_with(MAGIC) => MAGIC.len(),
            // A bare data set starts with the command, file meta, directory or identifying group.
            [2 | 4 | 8, 0, ..] | [0, 8, ..] | [0, 0, 0, 0, 4, 0, 0, 0, ..] => 0,
            _ => return Err(Reason::NotDicom.because("it starts with neither DICM nor a data set")),
        };

        let (meta, mut start) = read_meta(&mut reader, start as u64)?;
        let meta_class_uid = reader.text(&meta, tags::MEDIA_STORAGE_SOP_CLASS_UID)?;
        let meta_instance_uid = reader.text(&meta, tags::MEDIA_STORAGE_SOP_INSTANCE_UID)?;
        let dicomdir = || Reason::Dicomdir.because("a DICOMDIR lists patients and their old files");
        if meta_class_uid == uids::MEDIA_STORAGE_DIRECTORY_STORAGE.as_bytes() {
            return Err(dicomdir());
        }
        let syntax = match reader.text(&meta, tags::TRANSFER_SYNTAX_UID)? {
            declared if declared.is_empty() => Syntax::named(guess_syntax(&mut reader, start)?.as_bytes())?,
            declared => Syntax::named(&declared)?,
        };
        if syntax.deflated {
            (reader.source, start) = (reader.source.inflate(start)?, 0);
        }

        // Some writers declare one VR encoding and use the other. The output has the declared one.
        let encoding = Coding { explicit: reader.stated_vr(start)?.is_some(), ..syntax.encoding };
        let span = Span { start, end: reader.source.len() };
        let top = reader.data_set(SequenceItem { span, delimited: false, encoding, depth: 0 })?;
        if top.0.is_empty() {
            return Err(Reason::Malformed.because("it has no data set"));
        }
        if top.get(tags::DIRECTORY_RECORD_SEQUENCE).is_some() {
            return Err(dicomdir());
        }
        let or_else = |first: Vec<u8>, second: &[u8]| if first.is_empty() { second.to_vec() } else { first };
        Ok(Self {
            class_uid: or_else(reader.text(&top, tags::SOP_CLASS_UID)?, &meta_class_uid),
            instance_uid: or_else(reader.text(&top, tags::SOP_INSTANCE_UID)?, &meta_instance_uid),
            meta_tags: meta.0.iter().map(|element| element.tag).collect(),
            reader,
            syntax,
            top,
            has_used_preamble,
            meta_class_uid,
            meta_instance_uid,
        })
    }

    /// The top-level value of `tag` less its padding; empty if there is none.
    pub fn text(&mut self, tag: Tag) -> Refusable<Vec<u8>> {
        self.reader.text(&self.top, tag)
    }
}

/// The file meta, and where it ends. Its group length is often wrong or missing, so it is not used.
fn read_meta(reader: &mut ElementReader<'_>, mut at: u64) -> Refusable<(DataSet, u64)> {
    let encoding = Coding { explicit: reader.stated_vr(at)?.is_some(), big_endian: false };
    let mut elements: Vec<Element> = Vec::new();
    while reader.source.read(Span::at(at, 2))? == [2, 0] && elements.len() < MAX_COUNT {
        let element = reader.element(at, reader.source.len(), encoding, 0)?;
        at = element.value.end;
        elements.push(element);
    }
    elements.sort_by_key(|element| element.tag);
    Ok((DataSet(elements), at))
}

fn guess_syntax(reader: &mut ElementReader<'_>, start: u64) -> Refusable<&'static str> {
    let explicit = reader.stated_vr(start)?.is_some();
    Ok(match reader.source.read(Span::at(start, 2))? {
        [0, 1..=255] if explicit => EXPLICIT_BIG,
        _ if explicit => EXPLICIT_LITTLE,
        _ => IMPLICIT_LITTLE,
    })
}
