//! Finds the metadata that cameras and photo editors leave inside a JPEG stream.

use std::io;

use super::{Source, Span};

const START_OF_IMAGE: [u8; 2] = [0xFF, 0xD8];
const START_OF_SCAN: u8 = 0xDA;
const EXIF_OR_XMP: u8 = 0xE1;
const IPTC: u8 = 0xED;

/// Whether `fragment` starts a JPEG or JPEG-LS stream with an Exif, XMP or IPTC segment.
pub fn has_metadata(source: &mut Source<'_>, fragment: Span) -> io::Result<bool> {
    if source.read(Span::at(fragment.start, 2))? != START_OF_IMAGE {
        return Ok(false);
    }
    let mut at = fragment.start + 2;
    while at < fragment.end {
        at += match *source.read(Span::at(at, 4))? {
            [0xFF, EXIF_OR_XMP | IPTC, ..] => return Ok(true),
            [0xFF, 0xFF, ..] => 1,
            [0xFF, marker, high, low] if marker != START_OF_SCAN => 2 + u64::from(u16::from_be_bytes([high, low])),
            _ => break,
        };
    }
    Ok(false)
}
