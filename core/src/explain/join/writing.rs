//! The ways in which a digest becomes a pseudonym, and how its first bits are read back from one.

use crate::Encoding;
use crate::encoding::{leading, write_uuid};
use crate::explain::difference::{Difference, Kind};
use crate::explain::step::from_base64;
use crate::explain::tag::MIN_BYTES;

/// Styles that keep a digest's first 32 bits in the same place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Hex,
    HexPairs,
    Base64,
    /// So many leading bits, as a number.
    Integer(u32),
    /// Eight bytes with the least first, as a number.
    LittleEndian,
    Uuid,
    /// A UUID whose first three groups are reversed, as .NET's `Guid` prints bytes.
    Guid,
    Bytes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Ours(Encoding),
    HexPairs,
    Base64UrlPadded,
    /// Base64 of a digest that was cut first.
    Base64OfStart(Encoding),
    Integer(u32),
    Signed,
    LittleEndian {
        signed: bool,
    },
    Uuid {
        version: Option<u8>,
        upper: bool,
    },
    Guid,
    Bytes,
}

/// All that turns a digest into their text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Writing<'a> {
    pub prefix: &'a [u8],
    pub style: Style,
    /// How many characters are kept, unless all are.
    pub length: Option<usize>,
}

impl Family {
    /// The digest's first 32 bits and how many bits there are in all, if `text` can be of this family.
    pub fn read(self, text: &[u8]) -> Option<(u32, usize)> {
        let hex = |digits: &[u8]| const_hex::decode_to_array(digits).ok().map(u32::from_be_bytes);
        // With no early exit, there is no branch to mispredict on each random digit.
        let is_hex = |digits: &[u8]| digits.iter().filter(|digit| !digit.is_ascii_hexdigit()).count() == 0;
        let (start, bits) = match self {
            Self::Hex if is_hex(text) => (hex(text.get(..8)?)?, 4 * text.len()),
            Self::HexPairs if text.get(2) == Some(&b'-') => {
                let digits: Vec<u8> = text.iter().copied().filter(|&byte| byte != b'-').collect();
                return Self::Hex.read(&digits);
            }
            Self::Base64 if text.iter().all(|byte| byte.is_ascii_alphanumeric() || b"+/-_=".contains(byte)) => {
                (u32::from_be_bytes(*from_base64(text.get(..8)?)?.first_chunk()?), 6 * unpadded_len(text))
            }
            Self::Integer(bits) => (u32::try_from(integer(text)? >> (bits - 32)).ok()?, bits as usize),
            Self::LittleEndian => ((integer(text)? as u32).swap_bytes(), 64),
            Self::Uuid if text.len() == 36 && text[8] == b'-' => (hex(&text[..8])?, 128),
            Self::Guid => (Self::Uuid.read(text)?.0.swap_bytes(), 128),
            Self::Bytes => (u32::from_be_bytes(*text.first_chunk()?), 8 * text.len()),
            _ => return None,
        };
        (MIN_BYTES..=crate::Tag::MAX_LEN).contains(&(bits / 8)).then_some((start, bits))
    }

    /// Ours come first.
    pub fn styles(self) -> &'static [Style] {
        use Encoding::{Base64, Base64Url, Hex, HexUpper, Int53, Int63, Uuid};
        use Style::{Base64OfStart, Base64UrlPadded, Ours};
        match self {
            Self::Hex => &[Ours(Hex), Ours(HexUpper)],
            Self::HexPairs => &[Style::HexPairs],
            Self::Base64 => {
                &[Ours(Base64), Ours(Base64Url), Base64UrlPadded, Base64OfStart(Base64), Base64OfStart(Base64Url)]
            }
            Self::Integer(64) => &[Style::Integer(64), Style::Signed],
            Self::Integer(63) => &[Ours(Int63)],
            Self::Integer(60) => &[Style::Integer(60)],
            Self::Integer(53) => &[Ours(Int53)],
            Self::Integer(52) => &[Style::Integer(52)],
            Self::Integer(48) => &[Style::Integer(48)],
            Self::Integer(_) => &[Style::Integer(32)],
            Self::LittleEndian => &[Style::LittleEndian { signed: true }, Style::LittleEndian { signed: false }],
            Self::Uuid => &[
                Ours(Uuid),
                Style::Uuid { version: Some(8), upper: true },
                Style::Uuid { version: None, upper: false },
                Style::Uuid { version: None, upper: true },
                Style::Uuid { version: Some(3), upper: false },
                Style::Uuid { version: Some(4), upper: false },
                Style::Uuid { version: Some(5), upper: false },
            ],
            Self::Guid => &[Style::Guid],
            Self::Bytes => &[Style::Bytes],
        }
    }
}

/// The widths in bits that `Family::Integer` can have.
pub(super) const INTEGER_BITS: [u32; 7] = [64, 63, 60, 53, 52, 48, 32];

/// The 64 bits of a signed or unsigned number.
pub(super) fn integer(text: &[u8]) -> Option<u64> {
    let text = str::from_utf8(text).ok()?;
    text.parse().ok().or_else(|| text.parse().ok().map(i64::cast_unsigned))
}

fn unpadded_len(text: &[u8]) -> usize {
    text.len() - text.iter().rev().take_while(|&&byte| byte == b'=').count()
}

impl Style {
    /// Writes the digest out and compares the text, so that a match is always a reproduction.
    pub fn fit<'a>(self, digest: &[u8], prefix: &'a [u8], text: &[u8]) -> Option<Writing<'a>> {
        let whole = self.write(digest, unpadded_len(text) * 6 / 8);
        let may_be_cut = match self {
            Self::Ours(encoding) => encoding.fixed_bits().is_none(),
            other => other == Self::Bytes,
        };
        let is_cut = may_be_cut && text.len() < whole.len() && whole.starts_with(text);
        let length = (is_cut || matches!(self, Self::Base64OfStart(_))).then_some(text.len());
        (is_cut || whole == text).then_some(Writing { prefix, style: self, length })
    }

    fn write(self, digest: &[u8], kept_bytes: usize) -> Vec<u8> {
        let word = u64::from_be_bytes(leading(digest));
        let uuid = |bytes| {
            let mut text = vec![0; 36];
            write_uuid(bytes, &mut text);
            text
        };
        match self {
            Self::Ours(encoding) => encoding.encode(digest).into(),
            Self::HexPairs => Encoding::HexUpper.encode(digest).as_bytes().chunks(2).collect::<Vec<_>>().join(&b'-'),
            Self::Base64UrlPadded => Encoding::Base64.encode(digest).replace('+', "-").replace('/', "_").into(),
            Self::Base64OfStart(encoding) => encoding.encode(&digest[..kept_bytes.min(digest.len())]).into(),
            Self::Integer(bits) => (word >> (64 - bits)).to_string().into(),
            Self::Signed => word.cast_signed().to_string().into(),
            Self::LittleEndian { signed: true } => word.swap_bytes().cast_signed().to_string().into(),
            Self::LittleEndian { signed: false } => word.swap_bytes().to_string().into(),
            Self::Uuid { version, upper } => {
                let mut bytes: [u8; 16] = leading(digest);
                if let Some(version) = version {
                    bytes[6] = bytes[6] & 0x0F | version << 4;
                    bytes[8] = bytes[8] & 0x3F | 0x80;
                }
                if upper { uuid(bytes).to_ascii_uppercase() } else { uuid(bytes) }
            }
            Self::Guid => {
                let mut bytes: [u8; 16] = leading(digest);
                [0..4, 4..6, 6..8].into_iter().for_each(|group| bytes[group].reverse());
                uuid(bytes)
            }
            Self::Bytes => digest.to_vec(),
        }
    }

    fn described(self) -> (&'static str, String) {
        let integer = |kind: &str| ("other-integer", format!("an integer: {kind}"));
        match self {
            Self::Ours(encoding) => {
                let words = match encoding {
                    Encoding::HexUpper => "upper-case hex",
                    Encoding::Int63 => "an integer of 63 bits",
                    Encoding::Int53 => "an integer of 53 bits",
                    Encoding::Uuid => "a UUID of version 8",
                    other => other.name(),
                };
                (encoding.name(), words.to_owned())
            }
            Self::HexPairs => ("hex-in-pairs", "upper-case hex with dashes, as .NET's BitConverter does".into()),
            Self::Base64UrlPadded => ("base64url-padded", "base64url with padding".into()),
            Self::Base64OfStart(encoding) => ("base64-of-start", format!("{encoding} of the digest's first bytes")),
            Self::Integer(bits) => integer(&format!("the digest's first {bits} bits")),
            Self::Signed => integer("the digest's first 64 bits, with a sign"),
            Self::LittleEndian { .. } => {
                integer("the digest's first 8 bytes in reverse, as .NET's BitConverter has it")
            }
            Self::Uuid { version, upper } => {
                let case = if upper { "an upper-case" } else { "a" };
                let marks = version.map_or("with no version marked".into(), |number| format!("of version {number}"));
                ("other-uuid", format!("{case} UUID {marks}"))
            }
            Self::Guid => ("other-uuid", "a .NET Guid of the digest's first 16 bytes".into()),
            Self::Bytes => ("bytes", "raw bytes".into()),
        }
    }
}

impl Writing<'_> {
    /// What we write unless a rule says otherwise.
    pub const OURS: Self = Self { prefix: &[], style: Style::Ours(Encoding::Hex), length: None };

    pub fn differences(&self) -> Vec<Difference> {
        let mut all = Vec::new();
        let mut add = |code, words: String| all.push(Difference::new(Kind::Tag, code, words));
        if self.style != Self::OURS.style {
            let (code, words) = self.style.described();
            add(code, format!("They write the pseudonym as {words}."));
        }
        if let Some(length) = self.length {
            let unit = if self.style == Style::Bytes { "bytes" } else { "characters" };
            add("shortened", format!("They keep only {length} {unit} of the pseudonym."));
        }
        if !self.prefix.is_empty() {
            add("prefix", format!("They put {:?} in front of the pseudonym.", String::from_utf8_lossy(self.prefix)));
        }
        all
    }
}
