//! CASK, a format of keys that a scanner can recognize.
//!
//! ```
//! use isomac::cask::{Cask, Manager, Spec};
//!
//! let key = Cask::generate(&Spec::new("ACME"))?;
//! let found: Cask = key.expose().parse()?;
//! assert_eq!(found.info().provider, "ACME");
//! assert_eq!(found.info().managed_by, Some(Manager::User));
//! # Ok::<(), isomac::Error>(())
//! ```

mod current;
mod draft;
mod info;
mod scan;
mod symbols;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

pub use draft::c3id;
pub use info::{Info, Layout, Manager, Role};
pub use scan::{Finding, Scanner};
use subtle::ConstantTimeEq;
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::key::fill_random;
use crate::{Algorithm, Error, ErrorCode, Key, Result};

/// The block of HMAC-SHA256. A longer key is hashed before use.
const HMAC_BLOCK_BYTES: usize = 64;

/// What a new key says about itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spec {
    /// The provider's signature: four base64url characters.
    pub provider: String,
    /// The layout.
    pub layout: Layout,
    /// Public base64url characters, in fours: up to 40, or 32 in the draft layout.
    pub data: String,
    /// A base64url character that the provider gives a meaning; `A` if unset. The draft has none.
    pub kind: Option<char>,
    /// The size of the secret: 256, or in the current layout 512.
    pub bits: usize,
}

impl Spec {
    /// A 256-bit key in the current layout, without data.
    pub fn new(provider: &str) -> Self {
        Self { provider: provider.to_owned(), layout: Layout::default(), data: String::new(), kind: None, bits: 256 }
    }

    fn check(&self) -> Result<()> {
        let (layout, is_draft) = (self.layout, self.layout == Layout::Draft);
        let max_data = if is_draft { draft::MAX_DATA } else { current::MAX_DATA };
        let fault = if self.provider.len() != 4 || !symbols::all(&self.provider) {
            "the provider must be four characters of A-Z, a-z, 0-9, - and _".to_owned()
        } else if !self.data.len().is_multiple_of(4) || self.data.len() > max_data || !symbols::all(&self.data) {
            format!("the data must be A-Z, a-z, 0-9, - and _, in fours, and at most {max_data} in the {layout} layout")
        } else if self.kind.is_some() && is_draft {
            "the draft layout has no place for a kind".to_owned()
        } else if self.kind.is_some_and(|kind| !symbols::all(kind.encode_utf8(&mut [0; 4]))) {
            "the kind must be one character of A-Z, a-z, 0-9, - and _".to_owned()
        } else if self.bits != 256 && (self.bits != 512 || is_draft) {
            "the size must be 256 bits, or 512 in the current layout".to_owned()
        } else {
            return Ok(());
        };
        Err(ErrorCode::InvalidArgument.error(fault))
    }
}

/// A valid CASK key or keyed hash. It is wiped on drop and prints as its fingerprint.
#[derive(Clone)]
pub struct Cask {
    text: Zeroizing<String>,
    info: Info,
}

impl ZeroizeOnDrop for Cask {}

impl Cask {
    /// A new key, from the operating system's random source and clock.
    pub fn generate(spec: &Spec) -> Result<Self> {
        Self::generate_with(spec, None, None)
    }

    /// As [`Self::generate`], with a given secret or Unix time in place of the system's.
    pub fn generate_with(spec: &Spec, random: Option<&[u8]>, now: Option<i64>) -> Result<Self> {
        spec.check()?;
        let mut secret = Zeroizing::new(vec![0; spec.bits / 8]);
        match random {
            None => fill_random(&mut secret)?,
            Some(random) if random.len() == secret.len() => secret.copy_from_slice(random),
            Some(_) => return Err(ErrorCode::InvalidArgument.error(format!("random must be {} bytes", secret.len()))),
        }
        let now = now.unwrap_or_else(symbols::now);
        match spec.layout {
            Layout::Current => current::write(spec, &secret, now)?.parse(),
            Layout::Draft => draft::write_key(spec, &secret, now)?.parse(),
        }
    }

    /// The CASK key whose text `key` holds.
    pub fn from_key(key: &Key) -> Result<Self> {
        str::from_utf8(key.expose()).map_err(|_| invalid("it is not text"))?.parse()
    }

    /// The text. Whoever copies it must wipe the copy.
    pub fn expose(&self) -> &str {
        &self.text
    }

    /// All that it says in public.
    pub fn info(&self) -> &Info {
        &self.info
    }

    /// A warning if this is a key of more bytes than HMAC-SHA256's block.
    pub fn warning(&self) -> Option<String> {
        let bytes = self.text.len() / 4 * 3;
        (self.info.role == Role::Key && bytes > HMAC_BLOCK_BYTES).then(|| {
            format!(
                "the key is {bytes} bytes, more than the {HMAC_BLOCK_BYTES} of HMAC-SHA256's block, so HMAC hashes it \
                 first: its SHA-256 signs as well as it does, and must stay as secret"
            )
        })
    }

    /// The keyed hash of `message` under this draft key, with SHA-256 or SHA-384, dated at the Unix
    /// time `now` or else by the clock.
    pub fn hash(&self, algorithm: Algorithm, message: &[u8], now: Option<i64>) -> Result<Self> {
        self.require_draft_key()?;
        draft::write_hash(self, algorithm, message, now.unwrap_or_else(symbols::now))?.parse()
    }

    /// Whether `candidate` is a keyed hash of `message` under this draft key, in constant time. The
    /// format does not sign a hash's time, so any time is accepted.
    pub fn verify_hash(&self, message: &[u8], candidate: &str) -> Result<bool> {
        self.require_draft_key()?;
        let Some(theirs) = candidate.parse::<Self>().ok().filter(|theirs| theirs.info.role == Role::Hash) else {
            return Ok(false);
        };
        let algorithm = if theirs.info.bits == 384 { Algorithm::Sha384 } else { Algorithm::Sha256 };
        let ours = draft::write_hash(self, algorithm, message, theirs.info.created_unix)?;
        Ok(ours.as_bytes().ct_eq(candidate.as_bytes()).into())
    }

    fn require_draft_key(&self) -> Result<()> {
        match (self.info.layout, self.info.role) {
            (Layout::Draft, Role::Key) => Ok(()),
            (Layout::Current, _) => Err(ErrorCode::InvalidCask.error("only a key of the draft layout makes hashes")),
            (_, Role::Hash) => Err(ErrorCode::InvalidCask.error("this is a CASK hash, where its key is needed")),
        }
    }
}

impl FromStr for Cask {
    type Err = Error;

    /// Validates strictly: no white space, no padding, no reserved bit set and no impossible date.
    fn from_str(text: &str) -> Result<Self> {
        let info = read(text).map_err(invalid)?;
        Ok(Self { text: Zeroizing::new(text.to_owned()), info })
    }
}

impl fmt::Debug for Cask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cask({})", self.info.fingerprint)
    }
}

/// Why text is not CASK.
type Fault = &'static str;

fn read(text: &str) -> Result<Info, Fault> {
    if !symbols::all(text) {
        return Err("it holds a character other than A-Z, a-z, 0-9, - and _");
    }
    // Provider data can spell the other layout's signature. A checksum is the better evidence.
    match (draft::is_marked(text), current::is_marked(text)) {
        (true, true) => draft::read(text).or_else(|_| current::read(text)),
        (true, false) => draft::read(text),
        (false, true) => current::read(text),
        (false, false) => Err("it has neither QJJQ nor JQQJ where they belong"),
    }
}

fn invalid(fault: Fault) -> Error {
    ErrorCode::InvalidCask.error(format!("not a CASK key: {fault}"))
}
