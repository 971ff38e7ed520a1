//! Decodes a stream to UTF-8, settling its encoding at the first byte that tells.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, WINDOWS_1252};
use isomac::{Error, ErrorCode, Result, advice};
use memchr::{memchr, memrchr2};

use super::bytes::{self, Bytes};
use super::charset::{Charset, unmarked_utf16};
use super::guess::{Confidence, Guess, guess, reads_as_western};
use crate::input::Input;
use crate::input::options::{ENCODING, FORMAT};

const BLOCK_BYTES: usize = 64 << 10;
/// How far to read on for words that settle a doubtful guess.
const EVIDENCE_BYTES: usize = 4 << 20;

pub struct Decoder<'a> {
    input: &'a Input<'a>,
    bytes: Bytes<'a>,
    /// Read, and not yet decoded.
    pending: Vec<u8>,
    charset: Charset,
    basis: Basis,
    pub had_bom: bool,
    ended: bool,
}

/// Why the charset is what it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Basis {
    /// The user named it, or the file marks it.
    Stated,
    /// There has been only ASCII so far.
    Undecided,
    SeenUtf8,
    Guessed(&'static Encoding, Confidence),
}

impl<'a> Decoder<'a> {
    pub fn open(input: &'a Input<'a>, path: &Path, counted: bool) -> Result<Self> {
        let named = input.options.encoding.as_deref().map(Charset::named).transpose()?;
        let (bytes, pending) = (bytes::open(input, path, counted)?, Vec::new());
        let mut decoder =
            Self { input, bytes, pending, charset: Charset::Utf8, basis: Basis::Stated, had_bom: false, ended: false };
        decoder.read_block()?;
        refuse_other_formats(&decoder.pending)?;
        if let Some((charset, length)) = Charset::marked(&decoder.pending) {
            decoder.pending.drain(..length);
            (decoder.charset, decoder.had_bom) = (charset, true);
        } else if let Some(named) = named {
            decoder.charset = named;
        } else if let Some(encoding) = unmarked_utf16(&decoder.pending) {
            decoder.charset = encoding.into();
            decoder.note_guess(encoding);
        } else {
            decoder.basis = Basis::Undecided;
        }
        Ok(decoder)
    }

    /// Appends more text to `out`, and says whether any may follow. On an error, `out` ends where it lies.
    pub fn read_into(&mut self, out: &mut String) -> Result<bool> {
        if !self.ended {
            self.read_block()?;
        }
        self.decide()?;
        let whole = self.whole().len();
        let mut pending = std::mem::take(&mut self.pending);
        self.decode(&pending[..whole], out)?;
        pending.drain(..whole);
        self.pending = pending;
        Ok(!self.ended)
    }

    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.charset.encoding()
    }

    /// The encoding, if it is a guess in which a character can take several bytes.
    pub fn guessed_multibyte(&self) -> Option<&'static Encoding> {
        self.encoding().filter(|encoding| matches!(self.basis, Basis::Guessed(..)) && !encoding.is_single_byte())
    }

    /// The pending bytes that can be decoded now.
    fn whole(&self) -> &[u8] {
        if self.ended { &self.pending } else { &self.pending[..whole_lines_or_characters(&self.pending)] }
    }

    fn read_block(&mut self) -> Result<()> {
        self.pending.reserve(BLOCK_BYTES + 32);
        self.ended = self.bytes.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut self.pending)? < BLOCK_BYTES;
        Ok(())
    }

    fn decode(&mut self, block: &[u8], out: &mut String) -> Result<()> {
        let foreign = self.first_foreign_byte(block);
        if let (Basis::Guessed(encoding, Confidence::Doubtful), None) = (self.basis, foreign) {
            out.extend(block.iter().take_while(|byte| byte.is_ascii()).map(|&byte| char::from(byte)));
            return Err(in_doubt(encoding));
        }
        let start = out.len();
        let valid = self.charset.decode(&block[..foreign.unwrap_or(block.len())], self.ended && foreign.is_none(), out);
        if let Basis::Guessed(encoding, _) = self.basis
            && let Some(control) = out[start..].find(|c| ('\u{80}'..='\u{9F}').contains(&c))
        {
            out.truncate(start + control);
            return Err(unsure(&format!("the text is not UTF-8, and not {} either", encoding.name())));
        }
        match self.basis {
            _ if valid && foreign.is_none() => Ok(()),
            Basis::Stated => {
                let cause = "the text is not valid in the encoding that was named or marked; save it again as UTF-8";
                let other = if self.had_bom { advice!("") } else { advice!(", or name another with ", ENCODING) };
                Err(ErrorCode::IllFormedText.advise(advice!(cause, other)))
            }
            _ if foreign.is_some_and(|index| block[index] == 0) => {
                Err(unsure("there is a NUL byte, so this is not plain text"))
            }
            Basis::Guessed(encoding, _) => {
                Err(unsure(&format!("the file mixes encodings: earlier text is {}", encoding.name())))
            }
            _ => Err(unsure("the file mixes encodings: earlier text is UTF-8")),
        }
    }

    /// Settles the encoding, if it is still open and the pending bytes tell.
    fn decide(&mut self) -> Result<()> {
        let block = self.whole();
        match self.basis {
            Basis::Undecided if !block.is_ascii() => {}
            Basis::Guessed(encoding, Confidence::SoFar) if !reads_as_western(encoding, block) => {}
            _ => return Ok(()),
        }
        // One legacy line may be valid UTF-8 by chance, but if the file is mixed, either way ends in an error.
        let is_utf8 = byte_lines(block).find(|line| !line.is_ascii()).is_some_and(|line| str::from_utf8(line).is_ok());
        if self.basis == Basis::Undecided && is_utf8 {
            self.basis = Basis::SeenUtf8;
            return Ok(());
        }
        let Guess { encoding, confidence } = self.guess()?;
        if let Basis::Guessed(earlier, _) = self.basis
            && earlier != encoding
        {
            // The earlier words spoke for one code page, and these for another.
            self.basis = Basis::Guessed(earlier, Confidence::Doubtful);
            return Ok(());
        }
        (self.charset, self.basis) = (encoding.into(), Basis::Guessed(encoding, confidence));
        self.note_guess(encoding);
        Ok(())
    }

    fn guess(&mut self) -> Result<Guess> {
        loop {
            let lines = byte_lines(self.whole()).filter(|line| str::from_utf8(line).is_err());
            let guess = guess(&lines.collect::<Vec<_>>().concat());
            if guess.confidence != Confidence::Doubtful || self.ended || self.pending.len() >= EVIDENCE_BYTES {
                return Ok(guess);
            }
            let more = (8 * self.pending.len()).min(EVIDENCE_BYTES);
            while !self.ended && self.pending.len() < more {
                self.read_block()?;
            }
        }
    }

    /// Where a file whose encoding was detected has a NUL, or a legacy one has a field of UTF-8.
    fn first_foreign_byte(&self, block: &[u8]) -> Option<usize> {
        let is_utf8 = |part: &&[u8]| !part.is_ascii() && str::from_utf8(part).is_ok();
        let utf8 = match self.basis {
            Basis::Stated => return None,
            Basis::Guessed(encoding, _) if encoding.is_single_byte() => {
                // Western text has no two such characters by chance, so this is UTF-8 with a stray byte.
                let is_mostly_utf8 = |field: &&[u8]| encoding == WINDOWS_1252 && wide_characters(field) > 1;
                let fields = block.split(|byte| b",;\t|\r\n".contains(byte));
                fields.filter(|field| !field.is_ascii()).find(|field| is_utf8(field) || is_mostly_utf8(field))
            }
            // In these encodings a short field is often valid UTF-8 by chance.
            Basis::Guessed(..) => {
                byte_lines(block).filter(is_utf8).find(|line| line.iter().filter(|byte| **byte >= 0xE0).count() > 2)
            }
            _ => None,
        };
        utf8.map(|part| part.as_ptr().addr() - block.as_ptr().addr()).or_else(|| memchr(0, block))
    }

    fn note_guess(&self, encoding: &'static Encoding) {
        self.input.note(advice!("the text is not UTF-8; assumed ", encoding.name(), " (", ENCODING, " overrides)"));
    }
}

/// How many characters past ASCII these bytes hold as UTF-8.
fn wide_characters(bytes: &[u8]) -> usize {
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count()
}

fn byte_lines(block: &[u8]) -> impl Iterator<Item = &[u8]> {
    block.split_inclusive(|&byte| byte == b'\n' || byte == b'\r')
}

/// The length up to the last line break, or else up to what may be an unfinished UTF-8 character.
fn whole_lines_or_characters(block: &[u8]) -> usize {
    let character_start = || (block.len().saturating_sub(4)..block.len()).rfind(|&index| block[index] & 0xC0 != 0x80);
    memrchr2(b'\n', b'\r', block).map(|line_break| line_break + 1).or_else(character_start).unwrap_or(block.len())
}

fn refuse_other_formats(start: &[u8]) -> Result<()> {
    let kind = match start {
        [b'P', b'K', 3, 4, ..] => {
            advice!("a zip file; unpack it, or if it is a workbook, name it .xlsx or use ", FORMAT.set_to("\"xlsx\""))
        }
        [b'P', b'A', b'R', b'1', 0x15, ..] => {
            advice!("a Parquet file; name it .parquet, or use ", FORMAT.set_to("\"parquet\""))
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => advice!("an old or encrypted Excel file; save it as xlsx or CSV"),
        [0x28, 0xB5, 0x2F, 0xFD, ..]
        | [0xFD, b'7', b'z', b'X', b'Z', ..]
        | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
            advice!("packed with Zstandard, xz or bzip2; unpack it first")
        }
        _ => return Ok(()),
    };
    Err(ErrorCode::MalformedInput.advise(advice!("this is ", kind)))
}

fn in_doubt(likeliest: &'static Encoding) -> Error {
    unsure(&match likeliest.name() {
        "windows-1252" => {
            "the text is not UTF-8, and reads oddly as windows-1252, as cp850 and macintosh do".to_owned()
        }
        other => format!("the text is not UTF-8, and has too few words to tell {other} from windows-1252 or another"),
    })
}

pub fn unsure(cause: &str) -> Error {
    ErrorCode::AmbiguousInput.advise(advice!(cause, "; save it again as UTF-8, or name its encoding with ", ENCODING))
}
