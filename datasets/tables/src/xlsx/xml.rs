//! The little that we read of a workbook's XML ourselves.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use isomac::Result;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::damaged;

/// A start tag. Its names have no namespace.
pub struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).flatten().find(|found| found.key.local_name().into_inner() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    pub fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value == "1" || value.eq_ignore_ascii_case("true"))
    }
}

/// Visits the elements in order, but not what lies inside those named `opaque`.
pub fn each_element(xml: &[u8], opaque: &str, mut visit: impl FnMut(&Element<'_>) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_reader(xml);
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event().map_err(|_| damaged())? {
            Event::Empty(tag) => visit(&Element(tag))?,
            Event::Start(tag) => {
                let element = Element(tag);
                visit(&element)?;
                if element.name() == opaque {
                    reader.read_to_end(element.0.name()).map_err(|_| damaged())?;
                }
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// A document in UTF-8 and without its declaration, which may name another encoding.
pub fn in_utf8(mut xml: Vec<u8>) -> Result<Vec<u8>> {
    let encoding = match xml[..] {
        [b'<', 0, ..] => UTF_16LE,
        [0, b'<', ..] => UTF_16BE,
        _ => Encoding::for_bom(&xml).map(|(marked, _)| marked).or_else(|| declared(&xml)).unwrap_or(UTF_8),
    };
    if encoding != UTF_8 {
        let (text, had_errors) = encoding.decode_with_bom_removal(&xml);
        xml = if had_errors { return Err(damaged()) } else { text.into_owned().into_bytes() };
    }
    xml.drain(..declaration(&xml).len());
    Ok(xml)
}

fn declaration(xml: &[u8]) -> &[u8] {
    let end = memchr::memchr(b'>', xml).map_or(0, |end| end + 1);
    if xml[..end].ends_with(b"?>") { &xml[..end] } else { &[] }
}

fn declared(xml: &[u8]) -> Option<&'static Encoding> {
    let (_, rest) = str::from_utf8(declaration(xml)).ok()?.split_once("encoding")?;
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    Some(Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?.output_encoding())
}
