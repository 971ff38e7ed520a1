//! An output before it is written: new bytes, and the places where spans of the input go between them.

use std::io::{self, Write};

use dicom_core::{Tag, VR};
use dicom_dictionary_std::tags;
use flate2::Compression;
use flate2::write::DeflateEncoder;

use super::element::{ITEM, ITEM_END, SEQUENCE_END, UNDEFINED_LENGTH, has_long_length};
use super::file::{MAGIC, PREAMBLE_LEN, Syntax};
use super::source::SMALL_FILE;
use super::{Coding, Element, FileBytes, MAX_HEADER, Span, is_text};
use crate::refusal::{Reason, Refusable};

const IMPLEMENTATION_UID: &[u8] = b"2.25.135953888102685617844562137192351008614";
/// Without a version, so that an upgrade alone changes no output.
const IMPLEMENTATION_NAME: &[u8] = b"ISOMAC";
const USUAL_HEADER: usize = 16 << 10;
/// A shorter value costs less to hold than to fetch again.
const LARGE_VALUE: u64 = 4096;

#[derive(Default)]
pub struct OutputPlan {
    bytes: Vec<u8>,
    /// Each span goes in front of that index of `bytes`.
    copies: Vec<(usize, Span)>,
    copied: u64,
    deflate_from: Option<usize>,
}

/// A sequence or an item whose end is still to come.
pub struct Unclosed {
    length_at: usize,
    start: u64,
    delimiter: Option<Tag>,
    encoding: Coding,
}

impl OutputPlan {
    /// Starts with a blank preamble and a file meta that holds only what is passed here.
    pub fn new(syntax: &Syntax, class_uid: &[u8], instance_uid: &[u8]) -> Self {
        let mut meta = Self::default();
        for (tag, vr, value) in [
            (tags::FILE_META_INFORMATION_VERSION, VR::OB, &[0, 1][..]),
            (tags::MEDIA_STORAGE_SOP_CLASS_UID, VR::UI, class_uid),
            (tags::MEDIA_STORAGE_SOP_INSTANCE_UID, VR::UI, instance_uid),
            (tags::TRANSFER_SYNTAX_UID, VR::UI, syntax.uid.as_bytes()),
            (tags::IMPLEMENTATION_CLASS_UID, VR::UI, IMPLEMENTATION_UID),
            (tags::IMPLEMENTATION_VERSION_NAME, VR::SH, IMPLEMENTATION_NAME),
        ] {
            meta.value(tag, vr, value, Coding::EXPLICIT);
        }
        let mut plan = Self { bytes: Vec::with_capacity(USUAL_HEADER), ..Self::default() };
        plan.bytes.extend([&[0; PREAMBLE_LEN], MAGIC].concat());
        let length = (meta.bytes.len() as u32).to_le_bytes();
        plan.value(tags::FILE_META_INFORMATION_GROUP_LENGTH, VR::UL, &length, Coding::EXPLICIT);
        plan.bytes.append(&mut meta.bytes);
        plan.deflate_from = syntax.deflated.then_some(plan.bytes.len());
        plan
    }

    /// Adds an element with a new value, padded to an even length.
    pub fn value(&mut self, tag: Tag, vr: VR, value: &[u8], encoding: Coding) {
        self.header(tag, vr, value.len().next_multiple_of(2) as u32, encoding);
        self.bytes.extend_from_slice(value);
        self.pad(vr, value.len() as u64);
    }

    /// Adds an element of the input, with its value byte for byte, but padded to an even length.
    pub fn copy(&mut self, element: &Element, source: &mut FileBytes<'_>, encoding: Coding) -> Refusable<()> {
        let length = if element.delimited { UNDEFINED_LENGTH } else { element.value.len().next_multiple_of(2) as u32 };
        self.header(element.tag, element.vr_as_stored(), length, encoding);
        if element.value.len() < LARGE_VALUE || source.len() <= SMALL_FILE {
            self.bytes.extend_from_slice(source.read(element.value)?);
        } else {
            self.copies.push((self.bytes.len(), element.value));
            self.copied += element.value.len();
        }
        if !element.delimited {
            self.pad(element.vr(), element.value.len());
        }
        Ok(())
    }

    /// Starts a sequence in a data set of encoding `outer`, whose items will have the encoding `inner`.
    pub fn open_sequence(&mut self, tag: Tag, delimited: bool, outer: Coding, inner: Coding) -> Unclosed {
        let vr = if inner == outer { VR::SQ } else { VR::UN };
        // Few readers follow a change of byte order as far as a delimiter.
        let delimited = delimited && inner == outer;
        self.header(tag, vr, UNDEFINED_LENGTH, outer);
        self.unclosed(delimited.then_some(SEQUENCE_END), outer)
    }

    pub fn open_item(&mut self, delimited: bool, encoding: Coding) -> Unclosed {
        self.header(ITEM, VR::UN, UNDEFINED_LENGTH, Coding { explicit: false, ..encoding });
        self.unclosed(delimited.then_some(ITEM_END), encoding)
    }

    pub fn close(&mut self, Unclosed { length_at, start, delimiter, encoding }: Unclosed) -> Refusable<()> {
        if let Some(delimiter) = delimiter {
            self.header(delimiter, VR::UN, 0, Coding { explicit: false, ..encoding });
            return Ok(());
        }
        let length = u32::try_from(self.len() - start).ok().filter(|&length| length != UNDEFINED_LENGTH);
        let length = length.ok_or_else(|| Reason::Limit.because("a sequence outgrows its 4 GiB"))?;
        self.bytes[length_at..length_at + 4].copy_from_slice(&encoding.order(length.to_le_bytes()));
        Ok(())
    }

    pub fn check_size(&self) -> Refusable<()> {
        if self.bytes.len() > MAX_HEADER {
            return Err(Reason::Limit.because(format!("its attributes take over {} MiB", MAX_HEADER >> 20)));
        }
        Ok(())
    }

    fn pad(&mut self, vr: VR, length: u64) {
        if length % 2 == 1 {
            self.bytes.push(if is_text(vr) && vr != VR::UI { b' ' } else { 0 });
        }
    }

    fn len(&self) -> u64 {
        self.bytes.len() as u64 + self.copied
    }

    fn unclosed(&self, delimiter: Option<Tag>, encoding: Coding) -> Unclosed {
        Unclosed { length_at: self.bytes.len() - 4, start: self.len(), delimiter, encoding }
    }

    fn header(&mut self, tag: Tag, vr: VR, length: u32, encoding: Coding) {
        self.bytes.extend(encoding.order(tag.group().to_le_bytes()));
        self.bytes.extend(encoding.order(tag.element().to_le_bytes()));
        if encoding.explicit {
            if let (false, Ok(short)) = (has_long_length(vr), u16::try_from(length)) {
                self.bytes.extend(vr.to_bytes());
                self.bytes.extend(encoding.order(short.to_le_bytes()));
                return;
            }
            // A value too long for its own VR goes as UN (PS3.5 6.2.2).
            self.bytes.extend(if has_long_length(vr) { vr } else { VR::UN }.to_bytes());
            self.bytes.extend([0, 0]);
        }
        self.bytes.extend(encoding.order(length.to_le_bytes()));
    }
}

/// A plan with the input that it copies from.
pub struct PlannedFile<'a> {
    pub plan: OutputPlan,
    pub source: FileBytes<'a>,
}

impl<'a> PlannedFile<'a> {
    /// The input as it is.
    pub fn unchanged(source: FileBytes<'a>) -> Self {
        let copies = vec![(0, Span::at(0, source.len()))];
        Self { plan: OutputPlan { copies, copied: source.len(), ..OutputPlan::default() }, source }
    }

    /// Its size, unless it is deflated.
    pub fn size(&self) -> Option<u64> {
        self.plan.deflate_from.is_none().then(|| self.plan.len())
    }

    pub fn write_to(&mut self, out: &mut impl Write) -> io::Result<()> {
        let Some(from) = self.plan.deflate_from else { return self.write_from(0, out) };
        out.write_all(&self.plan.bytes[..from])?;
        let mut deflater = DeflateEncoder::new(out, Compression::default());
        self.write_from(from, &mut deflater)?;
        deflater.try_finish()?;
        let padding = deflater.total_out() % 2;
        deflater.finish()?.write_all(&[0][..padding as usize])
    }

    fn write_from(&mut self, mut from: usize, out: &mut impl Write) -> io::Result<()> {
        for &(at, span) in &self.plan.copies {
            out.write_all(&self.plan.bytes[from..at])?;
            self.source.copy(span, out)?;
            from = at;
        }
        out.write_all(&self.plan.bytes[from..])
    }
}
