//! HMAC in one call or streaming, and checking a tag in constant time.

use std::str::FromStr;
use std::{fmt, io};

use hmac::{KeyInit, Mac, SimpleHmac};
use sha2::Digest;
use subtle::{Choice, ConstantTimeEq};

use crate::named::{find, named_enum};
use crate::{Encoding, Error, ErrorCode, Key};

macro_rules! algorithms {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $hash:ty, $mac:ident;)*) => {
        named_enum! {
            /// The hash inside an HMAC.
            #[derive(Default)]
            pub enum Algorithm { $($(#[$doc])* $variant = $name,)* }
        }

        impl Algorithm {
            /// The length of a tag in bytes.
            pub fn tag_len(self) -> usize {
                match self { $(Self::$variant => <$hash>::output_size(),)* }
            }

            /// The plain, unkeyed hash of `message`.
            pub fn digest(self, message: &[u8]) -> Tag {
                match self { $(Self::$variant => Tag::new(&<$hash>::digest(message)),)* }
            }
        }

        #[derive(Clone)]
        enum State { $($variant($mac<$hash>),)* }

        impl State {
            fn new(algorithm: Algorithm, key: &[u8]) -> Self {
                match algorithm {
                    $(Algorithm::$variant => Self::$variant($mac::new_from_slice(key).expect("HMAC takes any key")),)*
                }
            }

            fn update(&mut self, bytes: &[u8]) {
                match self { $(Self::$variant(mac) => mac.update(bytes),)* }
            }

            fn tag(&self) -> Tag {
                match self { $(Self::$variant(mac) => Tag::new(mac.clone().finalize().as_bytes()),)* }
            }
        }
    };
}

type BlockHmac<Hash> = hmac::Hmac<Hash>;

algorithms! {
    /// MD5, for old protocols.
    Md5 = "md5", md5::Md5, BlockHmac;
    /// SHA-1, for old protocols.
    Sha1 = "sha1", sha1::Sha1, BlockHmac;
    /// SHA-224.
    Sha224 = "sha224", sha2::Sha224, BlockHmac;
    /// SHA-256.
    #[default]
    Sha256 = "sha256", sha2::Sha256, BlockHmac;
    /// SHA-384.
    Sha384 = "sha384", sha2::Sha384, BlockHmac;
    /// SHA-512.
    Sha512 = "sha512", sha2::Sha512, BlockHmac;
    /// SHA3-256.
    Sha3_256 = "sha3-256", sha3::Sha3_256, SimpleHmac;
    /// SHA3-384.
    Sha3_384 = "sha3-384", sha3::Sha3_384, SimpleHmac;
    /// SHA3-512.
    Sha3_512 = "sha3-512", sha3::Sha3_512, SimpleHmac;
    /// BLAKE2b with 512 bits, inside HMAC rather than in its own keyed mode.
    Blake2b = "blake2b", blake2::Blake2b512, SimpleHmac;
    /// BLAKE2s with 256 bits, inside HMAC rather than in its own keyed mode.
    Blake2s = "blake2s", blake2::Blake2s256, SimpleHmac;
}

impl FromStr for Algorithm {
    type Err = Error;

    /// Takes `sha256`, `SHA-256`, `HMACSHA256`, `hmac-sha256`, `HS256` and their like.
    fn from_str(typed: &str) -> Result<Self, Error> {
        let mut name = typed.to_ascii_lowercase();
        name.retain(|c| !matches!(c, '-' | '_' | ' '));
        let name = match name.strip_prefix("hmac").unwrap_or(&name) {
            "hs256" | "sha2256" => "sha256",
            "hs384" | "sha2384" => "sha384",
            "hs512" | "sha2512" => "sha512",
            "sha2224" => "sha224",
            "blake2b512" => "blake2b",
            "blake2s256" => "blake2s",
            other => other,
        };
        find(Self::ALL, Self::name, name)
            .map_err(|choices| ErrorCode::UnknownAlgorithm.error(format!("unknown algorithm; use one of {choices}")))
    }
}

/// The result of an HMAC. It compares in constant time and displays as hex.
///
/// ```
/// use isomac::{Algorithm, Encoding, Key};
///
/// let tag = isomac::hmac(Algorithm::Sha256, &Key::text("Jefe"), b"what do ya want for nothing?");
/// let received = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843";
/// assert!(tag.matches(received, Encoding::Hex));
/// assert!(!tag.matches(&received[..32], Encoding::Hex), "a part of a tag never matches");
/// ```
#[derive(Clone, Copy)]
pub struct Tag {
    bytes: [u8; Self::MAX_LEN],
    len: usize,
}

impl Tag {
    /// The length in bytes of the longest tag.
    pub const MAX_LEN: usize = 64;

    fn new(digest: &[u8]) -> Self {
        let mut bytes = [0; Self::MAX_LEN];
        bytes[..digest.len()].copy_from_slice(digest);
        Self { bytes, len: digest.len() }
    }

    /// The tag's bytes. To compare them, use [`Self::matches_bytes`].
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The tag as text.
    pub fn encode(&self, encoding: Encoding) -> String {
        encoding.encode(self.as_bytes())
    }

    /// Whether `candidate` is this whole tag.
    pub fn matches_bytes(&self, candidate: &[u8]) -> bool {
        self.as_bytes().ct_eq(candidate).into()
    }

    /// Whether `candidate` is this whole tag in `encoding`. Hex may be in either case.
    pub fn matches(&self, candidate: &str, encoding: Encoding) -> bool {
        if encoding.fixed_bits().is_some() {
            return same_encoded(self.encode(encoding).as_bytes(), candidate.as_bytes(), encoding);
        }
        encoding.decode(candidate).is_some_and(|bytes| self.matches_bytes(&bytes))
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.matches_bytes(other.as_bytes())
    }
}

impl Eq for Tag {}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.encode(Encoding::Hex))
    }
}

impl fmt::Debug for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tag({self})")
    }
}

/// A streaming HMAC. Cloning it keeps the work that the key cost.
///
/// ```
/// use isomac::{Hmac, Key};
///
/// let mut mac = Hmac::new("sha256".parse()?, &Key::text("Jefe"));
/// mac.update(b"what do ya want ");
/// mac.update_from("for nothing?".as_bytes())?; // or a file, or any other reader
/// assert_eq!(mac.tag().to_string(), "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843");
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone)]
pub struct Hmac {
    algorithm: Algorithm,
    state: State,
}

impl Hmac {
    /// Starts an HMAC. Any key will do, as in RFC 2104.
    pub fn new(algorithm: Algorithm, key: &Key) -> Self {
        Self { algorithm, state: State::new(algorithm, key.expose()) }
    }

    /// The hash in use.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Adds to the message.
    pub fn update(&mut self, bytes: &[u8]) -> &mut Self {
        self.state.update(bytes);
        self
    }

    /// Adds all that `reader` gives to the message.
    pub fn update_from(&mut self, reader: impl io::Read) -> io::Result<&mut Self> {
        io::copy(&mut io::BufReader::with_capacity(128 << 10, reader), self)?;
        Ok(self)
    }

    /// The tag of the message so far. More can be added afterwards.
    pub fn tag(&self) -> Tag {
        self.state.tag()
    }
}

impl io::Write for Hmac {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Debug for Hmac {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Hmac({})", self.algorithm)
    }
}

/// The HMAC of `message`.
pub fn hmac(algorithm: Algorithm, key: &Key, message: &[u8]) -> Tag {
    Hmac::new(algorithm, key).update(message).tag()
}

/// Whether `tag` is the whole HMAC of `message` in `encoding`, in constant time.
pub fn verify(algorithm: Algorithm, key: &Key, message: &[u8], tag: &str, encoding: Encoding) -> bool {
    hmac(algorithm, key, message).matches(tag, encoding)
}

/// Compares encoded tags in constant time, ignoring letter case where they are hex.
pub(crate) fn same_encoded(ours: &[u8], theirs: &[u8], encoding: Encoding) -> bool {
    let is_hex = encoding.is_hex() || encoding == Encoding::Uuid;
    let fold = |byte: &u8| if is_hex { byte.to_ascii_lowercase() } else { *byte };
    let same_length = Choice::from(u8::from(ours.len() == theirs.len()));
    ours.iter().zip(theirs).fold(same_length, |same, (a, b)| same & fold(a).ct_eq(&fold(b))).into()
}
