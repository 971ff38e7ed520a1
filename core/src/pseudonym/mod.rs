//! The pseudonym formula, for one value here and for columns in [`many`].

mod many;
mod value;

use std::num::NonZeroUsize;

pub use many::{Outcome, Pseudonyms};
pub use value::Value;

use crate::batch::{BatchMac, Kernel};
use crate::mac::same_encoded;
use crate::normalize::{Normalizer, is_blank};
use crate::{Algorithm, Encoding, ErrorCode, Hmac, Key, Result, Steps, Tag};

/// The fewest bits of a tag that a pseudonym may keep.
const MIN_BITS: usize = 64;
/// A collision that is likelier than 1 in this many is warned of.
const COLLISION_ODDS: f64 = 10_000.0;

/// The settings of a [`Pseudonymizer`]. The defaults give plain HMAC-SHA256 in hex.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The hash.
    pub algorithm: Algorithm,
    /// The steps that run before hashing.
    pub normalize: Steps,
    /// A name that selects a subkey, so that pseudonyms of different domains don't join.
    pub domain: Option<String>,
    /// How the tag is written.
    pub encoding: Encoding,
    /// How many characters of the encoded tag to keep; all if unset.
    pub length: Option<usize>,
    /// Text in front of each pseudonym.
    pub prefix: String,
    /// The most threads that one batch may use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
}

impl Options {
    fn check_length(&self, encoded_len: usize) -> Result<()> {
        let encoding = self.encoding;
        if encoding.is_integer() && !self.prefix.is_empty() {
            return Err(ErrorCode::InvalidArgument.error(format!("{encoding} gives a number, which takes no prefix")));
        }
        let shortest = MIN_BITS.div_ceil(encoding.bits_per_character());
        match self.length {
            Some(_) if encoding.fixed_bits().is_some() => {
                Err(ErrorCode::InvalidLength.error(format!("{encoding} has a fixed size, and takes no length")))
            }
            Some(length) if !(shortest..=encoded_len).contains(&length) => {
                Err(ErrorCode::InvalidLength.error(format!(
                    "the length must be from {shortest} ({MIN_BITS} bits) to {encoded_len} characters of {encoding}"
                )))
            }
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Debug)]
enum Engine {
    Sha256(BatchMac),
    Other(Box<Hmac>),
}

/// Turns values into keyed pseudonyms.
///
/// ```
/// use isomac::{Key, Options, Pseudonymizer};
///
/// let options = Options { normalize: "ssn".parse()?, length: Some(16), prefix: "P-".into(), ..Options::default() };
/// let ssn = Pseudonymizer::new(&Key::passphrase("fakedata"), &options)?;
/// assert_eq!(ssn.one("123-45-6789")?.as_deref(), Some("P-a69ecf70cab21fdc"));
/// assert!(ssn.verify(123_456_789_i64, "P-a69ecf70cab21fdc")?);
///
/// // A column is far faster than its values one at a time. Missing values get no pseudonym.
/// let column = ssn.many(&[Some("123456789"), Some(" "), None])?;
/// assert_eq!(column.iter().collect::<Vec<_>>(), [Some("P-a69ecf70cab21fdc"), Some(""), None]);
/// # Ok::<(), isomac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pseudonymizer {
    engine: Engine,
    options: Options,
    /// The length of the whole encoded tag.
    encoded_len: usize,
    fingerprint: String,
}

impl Pseudonymizer {
    /// Refuses a blank key or domain, and a length that keeps under 64 bits.
    pub fn new(key: &Key, options: &Options) -> Result<Self> {
        Self::with_kernel(key, options, Kernel::selected()?)
    }

    /// As [`Self::new`], on a chosen kernel. Every kernel gives the same bytes.
    pub fn with_kernel(key: &Key, options: &Options, kernel: Kernel) -> Result<Self> {
        key.require_not_blank()?;
        let encoded_len = options.encoding.encoded_len(options.algorithm.tag_len());
        options.check_length(encoded_len)?;
        let domain_key = match &options.domain {
            Some(name) if is_blank(name.as_bytes()) => {
                return Err(ErrorCode::InvalidArgument.error("the domain is blank; name one or leave it unset"));
            }
            Some(name) => &key.subkey(&format!("domain:{name}")),
            None => key,
        };
        let engine = match options.algorithm {
            Algorithm::Sha256 => Engine::Sha256(BatchMac::with_kernel(domain_key, kernel)),
            other => Engine::Other(Box::new(Hmac::new(other, domain_key))),
        };
        Ok(Self { engine, options: options.clone(), encoded_len, fingerprint: key.fingerprint() })
    }

    /// The settings in use.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The fingerprint of the key that was given, before any domain.
    pub fn key_fingerprint(&self) -> &str {
        &self.fingerprint
    }

    /// The length in bytes of every pseudonym that is not empty, prefix included. An integer may be shorter,
    /// and in a batch's buffer NUL bytes then fill its place.
    pub fn width(&self) -> usize {
        self.options.prefix.len() + self.options.length.unwrap_or(self.encoded_len)
    }

    /// How many distinct values can have pseudonyms before a collision is likelier than 1 in 10,000.
    pub fn safe_count(&self) -> u64 {
        let Options { encoding, length, algorithm, .. } = self.options;
        let kept = length.map_or(8 * algorithm.tag_len(), |length| length * encoding.bits_per_character());
        let bits = encoding.fixed_bits().unwrap_or(kept);
        // The birthday bound: n values collide with a chance of about n² / 2^(bits + 1).
        ((bits as f64 + 1.0).exp2() / COLLISION_ODDS).sqrt() as u64
    }

    /// The pseudonym of `value`: `None` for null, and empty for a blank value.
    pub fn one<'a>(&self, value: impl Into<Value<'a>>) -> Result<Option<String>> {
        let mut buffer = [0; _];
        let Some(mut message) = value.into().bytes(&mut buffer)? else {
            return Ok(None);
        };
        let mut normalized = Vec::new();
        if !self.options.normalize.is_empty() {
            self.options.normalize.append(message, &mut normalized, &mut Normalizer::default())?;
            message = &normalized;
        }
        if is_blank(message) {
            return Ok(Some(String::new()));
        }
        let mut pseudonym = vec![0; self.width()];
        match &self.engine {
            Engine::Sha256(mac) => self.format(&mac.one(message), &mut pseudonym),
            Engine::Other(mac) => self.format(Hmac::clone(mac).update(message).tag().as_bytes(), &mut pseudonym),
        }
        pseudonym.truncate(without_padding(&pseudonym).len());
        Ok(Some(String::from_utf8(pseudonym).expect("a text prefix and an ASCII tag")))
    }

    /// Whether `pseudonym` is the whole pseudonym of `value`, in constant time. Hex may be in either
    /// case. A null or blank value has no pseudonym, so it matches nothing.
    pub fn verify<'a>(&self, value: impl Into<Value<'a>>, pseudonym: &str) -> Result<bool> {
        let prefix = &self.options.prefix;
        Ok(match (self.one(value)?, pseudonym.strip_prefix(prefix)) {
            (Some(ours), Some(theirs)) if !ours.is_empty() => {
                same_encoded(&ours.as_bytes()[prefix.len()..], theirs.as_bytes(), self.options.encoding)
            }
            _ => false,
        })
    }

    /// Writes the prefix and the kept part of the encoded tag over `out`, which is one width long.
    #[inline]
    fn format(&self, tag: &[u8], out: &mut [u8]) {
        let (prefix, body) = out.split_at_mut(self.options.prefix.len());
        prefix.copy_from_slice(self.options.prefix.as_bytes());
        let mut encoded = [0; 2 * Tag::MAX_LEN];
        self.options.encoding.encode_into(tag, &mut encoded[..self.encoded_len]);
        body.copy_from_slice(&encoded[..body.len()]);
    }
}

/// A pseudonym without the NUL bytes that follow a short integer.
#[inline]
fn without_padding(mut pseudonym: &[u8]) -> &[u8] {
    while let [rest @ .., 0] = pseudonym {
        pseudonym = rest;
    }
    pseudonym
}
