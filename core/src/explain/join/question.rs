//! What is asked.

use std::num::NonZeroUsize;

use super::column::Column;
use crate::{Key, KeyFormat, Result, Steps};

/// Our originals and our secret, and the pseudonyms that a partner made.
#[non_exhaustive]
pub struct Question<'a> {
    /// The secret as it was typed, so that it can be read in other formats.
    pub secret: &'a Key,
    /// How we read the secret. It is `Raw` unless set.
    pub key_format: KeyFormat,
    /// Our originals.
    pub mine: &'a Column,
    /// Their pseudonyms.
    pub theirs: &'a Column,
    /// The steps that we use, which are tried beside those that the search knows.
    pub steps: Steps,
    /// A domain to try.
    pub domain: Option<String>,
    /// How many threads to use.
    pub threads: NonZeroUsize,
    /// It is called often, and an error from it ends the search.
    pub proceed: &'a (dyn Fn() -> Result<()> + Sync),
}

impl<'a> Question<'a> {
    /// A question with no steps and no domain, to be answered on one thread.
    pub fn new(secret: &'a Key, mine: &'a Column, theirs: &'a Column) -> Self {
        let (key_format, steps, threads) = (KeyFormat::Raw, Steps::default(), NonZeroUsize::MIN);
        Self { secret, key_format, mine, theirs, steps, domain: None, threads, proceed: &|| Ok(()) }
    }
}
