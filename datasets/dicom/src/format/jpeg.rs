//! Finds the comments and metadata inside JPEG, JPEG-LS and JPEG 2000 streams.

use std::io;

use super::{FileBytes, Span};

const JPEG: &[u8] = b"\xFF\xD8\xFF";
const CODESTREAM: &[u8] = b"\xFF\x4F\xFF\x51";
const BOXES: &[u8] = b"\0\0\0\x0CjP  ";

const END_OF_IMAGE: u8 = 0xD9;
const EXIF_OR_XMP: u8 = 0xE1;
const IPTC: u8 = 0xED;
const COMMENT: u8 = 0xFE;
const CODESTREAM_COMMENT: u8 = 0x64;
const START_OF_TILE: u8 = 0x90;
const START_OF_DATA: u8 = 0x93;

/// How much is read at a time, and how much of one note.
const STEP: u64 = 64 << 10;

/// What a stream holds besides its image.
pub enum Note {
    /// Exif, XMP or IPTC, which cameras and photo editors fill with names, times and places.
    CameraData,
    Other(Vec<u8>),
}

/// The first note of the frames in `fragments` that `is_wanted`.
pub fn find_note(
    source: &mut FileBytes<'_>,
    fragments: &[Span],
    is_wanted: &dyn Fn(&Note) -> bool,
) -> io::Result<Option<Note>> {
    let mut starts = Vec::new();
    for (index, fragment) in fragments.iter().enumerate() {
        let head = source.read(Span::at(fragment.start, fragment.len().min(BOXES.len() as u64)))?;
        starts.extend(
            [JPEG, CODESTREAM, BOXES].into_iter().find(|sign| head.starts_with(sign)).map(|sign| (index, sign)),
        );
    }
    let ends = starts.iter().skip(1).map(|&(index, _)| index).chain([fragments.len()]);
    for (&(start, signature), end) in starts.iter().zip(ends) {
        let mut frame =
            Frame { source, rest: fragments[start..end].iter().rev().copied().collect(), is_wanted, found: None };
        match signature {
            JPEG => frame.segments()?,
            CODESTREAM => frame.codestream()?,
            _ => frame.boxes()?,
        }
        if frame.found.is_some() {
            return Ok(frame.found);
        }
    }
    Ok(None)
}

/// One frame, read from its start to its end across its fragments.
struct Frame<'a, 'source> {
    source: &'a mut FileBytes<'source>,
    /// What is unread, with the next fragment last.
    rest: Vec<Span>,
    is_wanted: &'a dyn Fn(&Note) -> bool,
    found: Option<Note>,
}

impl Frame<'_, '_> {
    /// JPEG and JPEG-LS may have segments between their scans and after them.
    fn segments(&mut self) -> io::Result<()> {
        while let Some(marker) = self.next_marker()? {
            match marker {
                END_OF_IMAGE => return self.note(u64::MAX),
                // Coded data, restarts and the start of the image have no length.
                ..0xC0 | 0xD0..=0xD8 => {}
                EXIF_OR_XMP | IPTC => self.offer(Note::CameraData),
                _ => self.segment(matches!(marker, 0xE0..=0xEF | COMMENT))?,
            }
        }
        Ok(())
    }

    fn codestream(&mut self) -> io::Result<()> {
        self.skip(2);
        let mut left_after_tile = 0;
        while let [0xFF, marker] = self.take(2)?[..] {
            match marker {
                END_OF_IMAGE => return self.note(u64::MAX),
                START_OF_TILE => {
                    let left = self.left() + 2;
                    // After the segment's length and the tile's number. Zero means all that is left.
                    self.skip(4);
                    left_after_tile = match self.number(4)? {
                        0 => 0,
                        length => left.saturating_sub(length),
                    };
                    self.skip(2);
                }
                START_OF_DATA => self.skip(self.left().saturating_sub(left_after_tile)),
                _ => self.segment(marker == CODESTREAM_COMMENT)?,
            }
        }
        Ok(())
    }

    /// The JP2 wrapper, which DICOM forbids and some writers use.
    fn boxes(&mut self) -> io::Result<()> {
        while !self.rest.is_empty() {
            let length = self.number(4)?;
            match &self.take(4)?[..] {
                b"jp2c" => return self.codestream(),
                _ => self.note(length.checked_sub(8).unwrap_or(u64::MAX))?,
            }
        }
        Ok(())
    }

    fn segment(&mut self, is_note: bool) -> io::Result<()> {
        let length = self.number(2)?.saturating_sub(2);
        if is_note {
            return self.note(length);
        }
        self.skip(length);
        Ok(())
    }

    fn note(&mut self, length: u64) -> io::Result<()> {
        let bytes = self.take(length.min(STEP))?;
        self.skip(length - bytes.len() as u64);
        self.offer(Note::Other(bytes));
        Ok(())
    }

    fn offer(&mut self, note: Note) {
        if self.found.is_none() && (self.is_wanted)(&note) {
            self.found = Some(note);
            self.rest.clear();
        }
    }

    /// Reads past the next marker that is not part of the coded data, and returns its second byte.
    fn next_marker(&mut self) -> io::Result<Option<u8>> {
        while let Some(&next) = self.rest.last() {
            let bytes = self.source.read_some(next, STEP)?;
            let is_marker = |&at: &usize| bytes.get(at + 1).is_none_or(|&second| second >= 0xC0);
            let Some(at) = memchr::memchr_iter(0xFF, bytes).find(is_marker) else {
                let length = bytes.len() as u64;
                self.skip(length);
                continue;
            };
            self.skip(at as u64 + 1);
            // Any number of fill bytes may come first.
            loop {
                match self.take(1)?[..] {
                    [0xFF] => {}
                    [second] => return Ok(Some(second)),
                    _ => return Ok(None),
                }
            }
        }
        Ok(None)
    }

    fn number(&mut self, length: u64) -> io::Result<u64> {
        Ok(self.take(length)?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    /// The next `length` bytes, or as many as there are.
    fn take(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while let Some(&next) = self.rest.last().filter(|_| (bytes.len() as u64) < length) {
            let step = next.len().min(length - bytes.len() as u64);
            bytes.extend_from_slice(self.source.read(Span::at(next.start, step))?);
            self.skip(step);
        }
        Ok(bytes)
    }

    fn skip(&mut self, mut length: u64) {
        while let Some(next) = self.rest.last_mut() {
            if length < next.len() {
                next.start += length;
                return;
            }
            length -= next.len();
            self.rest.pop();
        }
    }

    fn left(&self) -> u64 {
        self.rest.iter().map(|span| span.len()).sum()
    }
}
