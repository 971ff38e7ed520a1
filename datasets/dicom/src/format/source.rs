//! The bytes of an input, read by position.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use flate2::read::DeflateDecoder;
use tempfile::SpooledData;

use super::MAX_INFLATED;
use crate::refusal::{Reason, Refusable};

/// Enough for the whole header of most files.
const WINDOW: u64 = 16 << 10;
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

    fn of(self, bytes: &[u8], offset: u64) -> &[u8] {
        &bytes[(self.start - offset) as usize..(self.end - offset) as usize]
    }
}

pub enum Source<'a> {
    Memory(Cow<'a, [u8]>),
    File { file: File, length: u64, window: Vec<u8>, window_start: u64 },
}

impl Source<'_> {
    pub fn open(path: &Path) -> io::Result<Self> {
        Self::from_file(File::open(path)?)
    }

    fn from_file(file: File) -> io::Result<Self> {
        Ok(Self::File { length: file.metadata()?.len(), file, window: Vec::new(), window_start: 0 })
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { length, .. } => *length,
        }
    }

    /// The bytes of `span`, or as many of them as there are.
    pub fn read(&mut self, span: Span) -> io::Result<&[u8]> {
        let span = Span { start: span.start.min(self.len()), end: span.end.min(self.len()) };
        match self {
            Self::Memory(bytes) => Ok(span.of(bytes, 0)),
            Self::File { file, length, window, window_start } => {
                if span.start < *window_start || span.end > *window_start + window.len() as u64 {
                    window.resize(span.len().max(WINDOW).min(*length - span.start) as usize, 0);
                    *window_start = span.start;
                    let filled = file.seek(SeekFrom::Start(span.start)).and_then(|_| file.read_exact(window));
                    filled.inspect_err(|_| window.clear())?;
                }
                Ok(span.of(window, *window_start))
            }
        }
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
    pub fn inflate(&mut self, start: u64) -> Refusable<Source<'static>> {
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
                SpooledData::InMemory(bytes) => Source::Memory(bytes.into_inner().into()),
                SpooledData::OnDisk(file) => Source::from_file(file)?,
            }),
            Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::UnexpectedEof) => {
                Err(Reason::Malformed.because("its deflated data is damaged or truncated"))
            }
            Err(error) => Err(error.into()),
        }
    }
}
