//! The two blocks in which GE's MR scanners keep the slice order and the phase direction.

use std::io::Read;

use flate2::Crc;
use flate2::bufread::GzDecoder;

use crate::values;

/// The most bytes that a protocol may inflate to. Scanners write about 3,000.
const MAX_PROTOCOL: u16 = u16::MAX;
/// A gzip header with no name and no time.
const GZIP_HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];
const LAST_STORED_BLOCK: u8 = 1;

/// The settings that stay.
const SETTINGS: [&str; 11] = [
    "DELACQ",
    "DELACQNOAV",
    "DIFNUMDIRS",
    "DIFNUMT2",
    "IOPT",
    "MBACCEL",
    "NOSLC",
    "PHASEDELAYS1",
    "PSEQ",
    "SLICEORDER",
    "VIEWORDER",
];
/// The words that stay in them, beside numbers.
const WORDS: [&str; 21] = [
    "ARC", "Asset", "CS", "Cla", "DIFF", "EDR", "EPI", "Echo", "FC", "FMRI", "Fast", "Gradient", "HB", "IrP",
    "MP-RAGE", "MPh", "MPhVar", "Minimum", "None", "Spin", "SqP",
];

/// The Protocol Data Block is a length, and then lines of `NAME "value"` under gzip.
pub fn rebuild_protocol(block: &[u8]) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    GzDecoder::new(block.get(4..)?).take(MAX_PROTOCOL.into()).read_to_end(&mut text).ok()?;
    // Readers look for a name after a line's end.
    let mut kept = b"\n".to_vec();
    for line in text.split(|&byte| byte == b'\n') {
        kept.extend(setting(line).unwrap_or_default());
    }
    let length = u16::try_from(kept.len()).ok().filter(|&length| length > 1)?;
    let mut crc = Crc::new();
    crc.update(&kept);
    // Stored and not compressed, so that a search of the output's bytes sees it.
    let stored = [&[LAST_STORED_BLOCK][..], &length.to_le_bytes(), &(!length).to_le_bytes(), &kept].concat();
    let gzip = [&GZIP_HEADER[..], &stored, &crc.sum().to_le_bytes(), &crc.amount().to_le_bytes()].concat();
    Some([&(gzip.len() as u32).to_le_bytes()[..], &gzip].concat())
}

fn setting(line: &[u8]) -> Option<Vec<u8>> {
    let (name, value) = line.split_at(memchr::memchr(b' ', line)?);
    let name = SETTINGS.iter().find(|listed| listed.as_bytes() == name)?;
    let value = value.trim_ascii().strip_prefix(b"\"")?.strip_suffix(b"\"")?;
    let stays = |word: &&[u8]| {
        let word = word.strip_suffix(b",").unwrap_or(word);
        values::is_number(word) || WORDS.iter().any(|listed| listed.as_bytes() == word)
    };
    let words: Vec<&[u8]> = value.split(|&byte| byte == b' ').filter(stays).collect();
    Some([name.as_bytes(), b" \"", &words.join(&b' '), b"\"\n"].concat())
}

/// Where User Defined Data says how far in its raw header starts.
const HEADER_OFFSET_AT: usize = 24;
/// The least that a raw header holds.
const HEADER_LEN: usize = 0x0398;
/// From this version on, the flags lie elsewhere.
const MOVED_FROM: f32 = 25.002;
/// The flags for phase polarity, echo-planar imaging and view order: each one's place before and after
/// the move, and the bits of it that stay.
const FLAGS: [(usize, usize, u8); 3] = [(0x0030, 0x007C, 0x04), (0x003B, 0x0087, 0x08), (0x0394, 0x0354, 0x03)];

/// User Defined Data is a dump of the raw data's header. All of it becomes zero but the version and three flags.
pub fn rebuild_user_data(block: &[u8]) -> Option<Vec<u8>> {
    let offset = *block.get(HEADER_OFFSET_AT..)?.first_chunk()?;
    let start = usize::from(u16::from_le_bytes(offset));
    let header = block.get(start..).filter(|header| start > HEADER_OFFSET_AT + 1 && header.len() > HEADER_LEN)?;
    let version = Some(f32::from_le_bytes(*header.first_chunk()?)).filter(|version| (5.0..100.0).contains(version))?;
    let mut rebuilt = vec![0; start + HEADER_LEN + 2];
    rebuilt[HEADER_OFFSET_AT..][..2].copy_from_slice(&offset);
    rebuilt[start..][..4].copy_from_slice(&version.to_le_bytes());
    for (before, after, bits) in FLAGS {
        let at = if version < MOVED_FROM { before } else { after };
        rebuilt[start + at] = header[at] & bits;
    }
    Some(rebuilt)
}
