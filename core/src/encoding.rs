//! The ways to write a tag as text.

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};

use crate::named::{find, named_enum};
use crate::{Error, ErrorCode};

named_enum! {
    /// How a tag is written as text.
    ///
    /// ```
    /// let encoding: isomac::Encoding = "base64url".parse()?;
    /// assert_eq!(encoding.encode(&[0xFB, 0xFF]), "-_8");
    /// assert_eq!(encoding.decode("-_8"), Some(vec![0xFB, 0xFF]));
    /// # Ok::<(), isomac::Error>(())
    /// ```
    #[derive(Default)]
    pub enum Encoding {
        /// Lower-case hexadecimal.
        #[default]
        Hex = "hex",
        /// Upper-case hexadecimal.
        HexUpper = "hex-upper",
        /// Standard base64, padded.
        Base64 = "base64",
        /// URL-safe base64, unpadded.
        Base64Url = "base64url",
        /// The first 63 bits as an integer, for a `bigint` column.
        Int63 = "int63",
        /// The first 53 bits as an integer, which R and JavaScript hold exactly.
        Int53 = "int53",
        /// The first 16 bytes, marked as a version-8 UUID.
        Uuid = "uuid",
    }
}

impl Encoding {
    /// How many characters `bytes` bytes become. An integer may have fewer.
    pub const fn encoded_len(self, bytes: usize) -> usize {
        match self {
            Self::Hex | Self::HexUpper => bytes * 2,
            Self::Base64 => bytes.div_ceil(3) * 4,
            Self::Base64Url => (bytes * 4).div_ceil(3),
            Self::Int63 => 19,
            Self::Int53 => 16,
            Self::Uuid => 36,
        }
    }

    /// Writes `bytes` as text.
    pub fn encode(self, bytes: &[u8]) -> String {
        match self {
            Self::Hex => const_hex::encode(bytes),
            Self::HexUpper => const_hex::encode_upper(bytes),
            Self::Base64 => STANDARD.encode(bytes),
            Self::Base64Url => URL_SAFE_NO_PAD.encode(bytes),
            Self::Int63 | Self::Int53 | Self::Uuid => {
                let mut text = vec![0; self.encoded_len(bytes.len())];
                self.encode_into(bytes, &mut text);
                text.into_iter().take_while(|&byte| byte != 0).map(char::from).collect()
            }
        }
    }

    /// Reads text strictly, except that hex may be in either case. An integer or a UUID is only a part of a
    /// tag, and gives `None`.
    pub fn decode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            // The hex crate would skip a leading `0x`.
            Self::Hex | Self::HexUpper if !text.bytes().all(|byte| byte.is_ascii_hexdigit()) => None,
            Self::Hex | Self::HexUpper => const_hex::decode(text).ok(),
            Self::Base64 => STANDARD.decode(text).ok(),
            Self::Base64Url => URL_SAFE_NO_PAD.decode(text).ok(),
            Self::Int63 | Self::Int53 | Self::Uuid => None,
        }
    }

    /// Fills `out`, which is exactly [`Self::encoded_len`] long. A shorter integer is followed by NUL bytes.
    #[inline]
    pub(crate) fn encode_into(self, bytes: &[u8], out: &mut [u8]) {
        let fits = match self {
            Self::Hex => const_hex::encode_to_slice(bytes, out).is_ok(),
            Self::HexUpper => const_hex::encode_to_slice_upper(bytes, out).is_ok(),
            Self::Base64 => STANDARD.encode_slice(bytes, out).is_ok(),
            Self::Base64Url => URL_SAFE_NO_PAD.encode_slice(bytes, out).is_ok(),
            Self::Int63 => return write_integer(u64::from_be_bytes(leading(bytes)) >> 1, out),
            Self::Int53 => return write_integer(u64::from_be_bytes(leading(bytes)) >> 11, out),
            Self::Uuid => return write_uuid(version_8_uuid(bytes), out),
        };
        assert!(fits, "the buffer was sized by encoded_len");
    }

    /// Whether the text is an integer's, which formats with types hold as a number.
    pub const fn is_integer(self) -> bool {
        matches!(self, Self::Int63 | Self::Int53)
    }

    /// How many bits of any tag are kept, for an encoding that keeps only its start.
    pub(crate) const fn fixed_bits(self) -> Option<usize> {
        match self {
            Self::Int63 => Some(63),
            Self::Int53 => Some(53),
            Self::Uuid => Some(122),
            _ => None,
        }
    }

    pub(crate) const fn is_hex(self) -> bool {
        matches!(self, Self::Hex | Self::HexUpper)
    }

    pub(crate) const fn bits_per_character(self) -> usize {
        if self.is_hex() { 4 } else { 6 }
    }
}

/// The first `N` bytes, with zeros for any that are lacking.
pub(crate) fn leading<const N: usize>(bytes: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))
}

pub(crate) fn version_8_uuid(tag: &[u8]) -> [u8; 16] {
    let mut uuid: [u8; 16] = leading(tag);
    uuid[6] = uuid[6] & 0x0F | 0x80; // version 8
    uuid[8] = uuid[8] & 0x3F | 0x80; // the variant of RFC 9562
    uuid
}

/// Fills the first 36 bytes of `out` with a UUID's lower-case text.
pub(crate) fn write_uuid(uuid: [u8; 16], out: &mut [u8]) {
    let hex = const_hex::const_encode::<16, false>(&uuid);
    out[..36].fill(b'-');
    for (hyphens, group) in [0..8, 8..12, 12..16, 16..20, 20..32].into_iter().enumerate() {
        out[group.start + hyphens..group.end + hyphens].copy_from_slice(&hex.as_str().as_bytes()[group]);
    }
}

fn write_integer(integer: u64, out: &mut [u8]) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(integer).as_bytes();
    out.fill(0);
    out[..digits.len()].copy_from_slice(digits);
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        find(Self::ALL, Self::name, typed)
            .map_err(|choices| ErrorCode::UnknownEncoding.error(format!("unknown encoding; use one of {choices}")))
    }
}
