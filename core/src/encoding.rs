//! The four ways to write a tag as text.

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};

use crate::named::{find, named_enum};
use crate::{Error, ErrorCode};

named_enum! {
    /// How a tag is written as text.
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
    }
}

impl Encoding {
    /// How many characters `bytes` bytes become.
    pub const fn encoded_len(self, bytes: usize) -> usize {
        match self {
            Self::Hex | Self::HexUpper => bytes * 2,
            Self::Base64 => bytes.div_ceil(3) * 4,
            Self::Base64Url => (bytes * 4).div_ceil(3),
        }
    }

    /// Writes `bytes` as text.
    pub fn encode(self, bytes: &[u8]) -> String {
        match self {
            Self::Hex => const_hex::encode(bytes),
            Self::HexUpper => const_hex::encode_upper(bytes),
            Self::Base64 => STANDARD.encode(bytes),
            Self::Base64Url => URL_SAFE_NO_PAD.encode(bytes),
        }
    }

    /// Reads text strictly, except that hex may be in either case.
    pub fn decode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            // The hex crate would skip a leading `0x`.
            Self::Hex | Self::HexUpper if !text.bytes().all(|byte| byte.is_ascii_hexdigit()) => None,
            Self::Hex | Self::HexUpper => const_hex::decode(text).ok(),
            Self::Base64 => STANDARD.decode(text).ok(),
            Self::Base64Url => URL_SAFE_NO_PAD.decode(text).ok(),
        }
    }

    /// Fills `out`, which is exactly [`Self::encoded_len`] long.
    #[inline]
    pub(crate) fn encode_into(self, bytes: &[u8], out: &mut [u8]) {
        let fits = match self {
            Self::Hex => const_hex::encode_to_slice(bytes, out).is_ok(),
            Self::HexUpper => const_hex::encode_to_slice_upper(bytes, out).is_ok(),
            Self::Base64 => STANDARD.encode_slice(bytes, out).is_ok(),
            Self::Base64Url => URL_SAFE_NO_PAD.encode_slice(bytes, out).is_ok(),
        };
        assert!(fits, "the buffer was sized by encoded_len");
    }

    pub(crate) const fn is_hex(self) -> bool {
        matches!(self, Self::Hex | Self::HexUpper)
    }

    pub(crate) const fn bits_per_character(self) -> usize {
        if self.is_hex() { 4 } else { 6 }
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        find(Self::ALL, Self::name, typed)
            .map_err(|choices| ErrorCode::UnknownEncoding.error(format!("unknown encoding; use one of {choices}")))
    }
}
