//! Verifying pseudonyms against older keys too.
//!
//! ```
//! use isomac::{Key, Options, Pseudonymizer};
//!
//! let (new, old) = (Key::generate()?, Key::generate()?);
//! let stored = Pseudonymizer::new(&old, &Options::default())?.one("A-17")?.unwrap();
//!
//! let rotation = Pseudonymizer::new(&new, &Options::default())?.with_older_keys(&[old])?;
//! assert_eq!(rotation.verify("A-17", &stored)?.map(|found| found.key_index), Some(1));
//! assert_eq!(rotation.verify("A-18", &stored)?, None);
//! # Ok::<(), isomac::Error>(())
//! ```

use crate::{Key, Pseudonymizer, Result, Value};

/// A pseudonymizer, and the same one under each key that came before its own.
#[derive(Clone, Debug)]
pub struct Rotation {
    newest_first: Vec<Pseudonymizer>,
}

/// The key under which a pseudonym was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match<'a> {
    /// 0 for the current key, 1 for the first of the older keys, and so on.
    pub key_index: usize,
    /// That key's fingerprint.
    pub key_fingerprint: &'a str,
}

impl Pseudonymizer {
    /// Adds `older` keys, newest first, to verify against with the same options.
    pub fn with_older_keys(self, older: &[Key]) -> Result<Rotation> {
        let mut newest_first = vec![self];
        for (number, key) in (1..).zip(older) {
            let pseudonymizer = Self::new(key, newest_first[0].options());
            newest_first.push(pseudonymizer.map_err(|error| error.at(format_args!("older key {number}")))?);
        }
        Ok(Rotation { newest_first })
    }
}

impl Rotation {
    /// The pseudonymizer of the current key, which alone should make new pseudonyms.
    pub fn current(&self) -> &Pseudonymizer {
        &self.newest_first[0]
    }

    /// The newest key under which `pseudonym` is that of `value`. Every key is tried, so the time
    /// taken doesn't tell which one matched.
    pub fn verify<'a>(&self, value: impl Into<Value<'a>>, pseudonym: &str) -> Result<Option<Match<'_>>> {
        let value = value.into();
        let mut found = None;
        for (key_index, pseudonymizer) in self.newest_first.iter().enumerate().rev() {
            if pseudonymizer.verify(value, pseudonym)? {
                found = Some(Match { key_index, key_fingerprint: pseudonymizer.key_fingerprint() });
            }
        }
        Ok(found)
    }
}
