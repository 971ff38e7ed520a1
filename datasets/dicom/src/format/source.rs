//! The bytes of an input, read by position.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use flate2::read::DeflateDecoder;
use tempfile::SpooledData;

use super::MAX_INFLATED;
use crate::refusal::{Reason, Refusable};

/// Up to this size, one read and one write cost less than a copy inside the kernel.
pub const SMALL_FILE: u64 = 256 << 10;
/// Enough for the whole header of most files.
const WINDOW: u64 = 16 << 10;
/// A header is walked several times, and a large value in it splits it in three.
const WINDOWS: usize = 3;
/// An inflated data set over this size moves to a temporary file that has no name.
const INFLATED_IN_MEMORY: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: u64,
    pub end: u64,
}

impl Span {
    pub fn at(start: u64, length: u64) -> Self {
        Self { start, end: start + length }
    }

    pub fn len(self) -> u64 {
        self.end - self.start
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    fn up_to(self, end: u64) -> Self {
        Self { start: self.start.min(end), end: self.end.min(end) }
    }

    fn of(self, bytes: &[u8], offset: u64) -> &[u8] {
        &bytes[(self.start - offset) as usize..(self.end - offset) as usize]
    }
}

pub enum FileBytes<'a> {
    Memory(Cow<'a, [u8]>),
    File { file: File, length: u64, windows: [Window; WINDOWS] },
}

/// A part of a file that was read.
#[derive(Default)]
pub struct Window {
    start: u64,
    bytes: Vec<u8>,
}

impl Window {
    fn holds(&self, span: Span) -> bool {
        self.start <= span.start && span.end <= self.start + self.bytes.len() as u64
    }

    fn fill(&mut self, file: &mut File, span: Span) -> io::Result<()> {
        self.start = span.start;
        self.bytes.resize(span.len() as usize, 0);
        let filled = file.seek(SeekFrom::Start(span.start)).and_then(|_| file.read_exact(&mut self.bytes));
        filled.inspect_err(|_| self.bytes.clear())
    }
}

impl FileBytes<'_> {
    pub fn open(path: &Path) -> io::Result<Self> {
        Self::from_file(File::open(path)?)
    }

    fn from_file(mut file: File) -> io::Result<Self> {
        let length = file.metadata()?.len();
        if length <= SMALL_FILE {
            let mut bytes = vec![0; length as usize];
            return file.read_exact(&mut bytes).map(|()| Self::Memory(bytes.into()));
        }
        Ok(Self::File { length, file, windows: Default::default() })
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { length, .. } => *length,
        }
    }

    /// The bytes of `span`, or as many of them as there are.
    #[inline]
    pub fn read(&mut self, span: Span) -> io::Result<&[u8]> {
        match self {
            Self::Memory(bytes) => Ok(span.up_to(bytes.len() as u64).of(bytes, 0)),
            Self::File { file, length, windows } => Self::read_file(file, *length, windows, span.up_to(*length)),
        }
    }

    fn read_file<'w>(file: &mut File, length: u64, windows: &'w mut [Window], span: Span) -> io::Result<&'w [u8]> {
        // The one that was used last comes first.
        if !windows[0].holds(span) {
            let found = windows.iter().position(|window| window.holds(span));
            windows[..=found.unwrap_or(WINDOWS - 1)].rotate_right(1);
            if found.is_none() {
                windows[0].fill(file, Span::at(span.start, span.len().max(WINDOW).min(length - span.start)))?;
            }
        }
        Ok(span.of(&windows[0].bytes, windows[0].start))
    }

    /// The start of `span`: what was read of it already, or else up to `most` bytes.
    pub fn read_some(&mut self, span: Span, most: u64) -> io::Result<&[u8]> {
        let at_hand = match self {
            Self::File { windows: [last, ..], .. } if last.holds(Span::at(span.start, 1)) => {
                last.start + last.bytes.len() as u64 - span.start
            }
            _ => most,
        };
        self.read(Span::at(span.start, span.len().min(at_hand)))
    }

    /// Copies `span`, inside the kernel where both ends are files.
    pub fn copy(&mut self, span: Span, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Memory(bytes) => out.write_all(span.of(bytes, 0)),
            Self::File { file, .. } => {
                file.seek(SeekFrom::Start(span.start))?;
                if io::copy(&mut file.take(span.len()), out)? < span.len() {
                    return Err(io::Error::other("the input shrank while it was read"));
                }
                Ok(())
            }
        }
    }

    /// What the raw deflate stream at `start` holds.
    pub fn inflate(&mut self, start: u64) -> Refusable<FileBytes<'static>> {
        let deflated: Box<dyn Read + '_> = match self {
            Self::Memory(bytes) => Box::new(&bytes[start as usize..]),
            Self::File { file, .. } => {
                file.seek(SeekFrom::Start(start))?;
                Box::new(file)
            }
        };
        let mut spool = tempfile::spooled_tempfile(INFLATED_IN_MEMORY);
        match io::copy(&mut DeflateDecoder::new(deflated).take(MAX_INFLATED + 1), &mut spool) {
            Ok(length) if length > MAX_INFLATED => {
                Err(Reason::Limit.because(format!("it inflates to over {} GiB", MAX_INFLATED >> 30)))
            }
            Ok(_) => Ok(match spool.into_inner() {
                SpooledData::InMemory(bytes) => FileBytes::Memory(bytes.into_inner().into()),
                SpooledData::OnDisk(file) => FileBytes::from_file(file)?,
            }),
            Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::UnexpectedEof) => {
                Err(Reason::Malformed.because("its deflated data is damaged or truncated"))
            }
            Err(error) => Err(error.into()),
        }
    }
}
