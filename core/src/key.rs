//! Keys: how secrets become key bytes, and how those are kept out of sight.

use std::fmt;
use std::str::FromStr;

use base64::Engine;
use base64::alphabet::{STANDARD, URL_SAFE};
use base64::engine::general_purpose::{GeneralPurpose, PAD_INDIFFERENT};
use hkdf::Hkdf;
use rand::TryRng;
use rand::rngs::SysRng;
use sha2::{Digest, Sha256};
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::named::{find, named_enum};
use crate::{Encoding, Error, ErrorCode, Result, trim};

named_enum! {
    /// How a secret becomes the bytes of a key. It is never guessed.
    #[derive(Default)]
    pub enum KeyFormat {
        /// The secret's UTF-8 bytes.
        #[default]
        Text = "text",
        /// Hexadecimal, in either case. White space and hyphens may group the digits.
        Hex = "hex",
        /// Standard or URL-safe base64, padded or not. White space is skipped.
        Base64 = "base64",
        /// Every byte as it is.
        Raw = "raw",
        /// SHA-256 of the secret's UTF-8 bytes.
        Passphrase = "passphrase",
    }
}

impl FromStr for KeyFormat {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        find(Self::ALL, Self::name, typed)
            .map_err(|choices| ErrorCode::InvalidArgument.error(format!("unknown key format; use one of {choices}")))
    }
}

/// An HMAC key. It is wiped on drop and prints as its fingerprint.
///
/// ```
/// use isomac::{Key, KeyFormat};
///
/// // The format is never guessed, so the same text gives another key in each.
/// assert_eq!(Key::hex("4a656665")?.expose(), b"Jefe");
/// assert_eq!(Key::new(b"4a656665", KeyFormat::Text)?.expose(), b"4a656665");
///
/// let key = Key::generate()?;
/// assert_eq!(format!("{key:?}"), format!("Key({})", key.fingerprint()));
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone)]
pub struct Key {
    bytes: Zeroizing<Vec<u8>>,
    // A passphrase's digest hides how short or blank the secret was, so both are noted first.
    secret_len: usize,
    blank: bool,
}

impl ZeroizeOnDrop for Key {}

impl Key {
    /// Reads `secret` in the given format.
    pub fn new(secret: &[u8], format: KeyFormat) -> Result<Self> {
        let text = || {
            str::from_utf8(secret).map_err(|_| {
                ErrorCode::InvalidKey.error(format!("a {format} key must be UTF-8 text; for bytes use the format raw"))
            })
        };
        match format {
            KeyFormat::Text => Ok(Self::text(text()?)),
            KeyFormat::Hex => Self::hex(text()?),
            KeyFormat::Base64 => Self::base64(text()?),
            KeyFormat::Raw => Ok(Self::from_bytes(secret)),
            KeyFormat::Passphrase => Ok(Self::passphrase(text()?)),
        }
    }

    /// The key with exactly these bytes.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::derived_from(bytes, bytes)
    }

    /// The UTF-8 bytes of `text`.
    pub fn text(text: &str) -> Self {
        Self::from_bytes(text.as_bytes())
    }

    /// SHA-256 of the passphrase's UTF-8 bytes.
    pub fn passphrase(passphrase: &str) -> Self {
        let digest = Zeroizing::new(<[u8; 32]>::from(Sha256::digest(passphrase)));
        Self::derived_from(passphrase.as_bytes(), &*digest)
    }

    /// The bytes that hexadecimal `text` spells.
    pub fn hex(text: &str) -> Result<Self> {
        let digits = without(text, |byte| byte.is_ascii_whitespace() || byte == b'-');
        let mut bytes = Zeroizing::new(vec![0; digits.len() / 2]);
        if !digits.iter().all(u8::is_ascii_hexdigit) || const_hex::decode_to_slice(&*digits, &mut bytes).is_err() {
            return Err(
                ErrorCode::InvalidKey.error("the key is not hex: it needs an even number of digits 0-9 and a-f")
            );
        }
        Ok(Self::from_bytes(&bytes))
    }

    /// The bytes that base64 `text` spells.
    pub fn base64(text: &str) -> Result<Self> {
        let symbols = without(text, |byte| byte.is_ascii_whitespace());
        let url_safe = symbols.iter().any(|byte| b"-_".contains(byte));
        let engine = GeneralPurpose::new(if url_safe { &URL_SAFE } else { &STANDARD }, PAD_INDIFFERENT);
        let mut bytes = Zeroizing::new(vec![0; base64::decoded_len_estimate(symbols.len())]);
        match engine.decode_slice(&*symbols, &mut bytes) {
            Ok(length) => Ok(Self::from_bytes(&bytes[..length])),
            Err(_) => Err(ErrorCode::InvalidKey.error("the key is not valid base64")),
        }
    }

    /// 32 bytes from the operating system's random source.
    pub fn generate() -> Result<Self> {
        let mut bytes = Zeroizing::new([0; 32]);
        fill_random(&mut *bytes)?;
        Ok(Self::from_bytes(&*bytes))
    }

    /// The key's bytes. Whoever copies them must wipe the copy.
    pub fn expose(&self) -> &[u8] {
        &self.bytes
    }

    /// Sixteen hex digits that tell keys apart without showing them.
    pub fn fingerprint(&self) -> String {
        Encoding::Hex.encode(&self.subkey("fingerprint").expose()[..8])
    }

    /// A warning if the secret is under 16 bytes.
    pub fn weakness(&self) -> Option<&'static str> {
        (self.secret_len < 16).then_some("the secret is under 16 bytes; whoever guesses it can undo the pseudonyms")
    }

    /// Refuses a secret that is empty or only white space, as an unset variable would be.
    pub fn require_not_blank(&self) -> Result<()> {
        if self.blank {
            return Err(ErrorCode::EmptyKey.error("the key is empty or blank, so anyone could compute what it does"));
        }
        Ok(())
    }

    pub(crate) fn subkey(&self, info: &str) -> Self {
        let mut bytes = Zeroizing::new([0; 32]);
        Hkdf::<Sha256>::new(Some(b"isomac/v1"), &self.bytes)
            .expand(info.as_bytes(), &mut *bytes)
            .expect("HKDF can always give 32 bytes");
        Self::from_bytes(&*bytes)
    }

    fn derived_from(secret: &[u8], bytes: &[u8]) -> Self {
        Self {
            bytes: Zeroizing::new(bytes.to_vec()),
            secret_len: secret.len(),
            blank: str::from_utf8(secret).is_ok_and(|text| trim(text).is_empty()),
        }
    }
}

/// Fills `bytes` from the operating system, which unlike a seeded generator is safe across a fork.
pub(crate) fn fill_random(bytes: &mut [u8]) -> Result<()> {
    SysRng.try_fill_bytes(bytes).map_err(|error| ErrorCode::Io.error(format!("no random bytes: {error}")))
}

fn without(text: &str, skip: impl Fn(u8) -> bool) -> Zeroizing<Vec<u8>> {
    // Sized once, because growing would leave an unwiped copy behind.
    let mut kept = Zeroizing::new(Vec::with_capacity(text.len()));
    kept.extend(text.bytes().filter(|&byte| !skip(byte)));
    kept
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Key({})", self.fingerprint())
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
