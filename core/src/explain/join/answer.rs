//! What is answered. No part of it holds a key, a value or a pseudonym.

use crate::explain::difference::Difference;
use crate::{KeyFormat, Options};

/// What a search found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// The recipes that reproduced some of their pseudonyms. Each accounts for rows that those before it don't.
    pub findings: Vec<Finding>,
    /// How many of our rows join under our own key, steps and domain, as HMAC-SHA256 in hex.
    pub joined_before: u64,
    /// If nothing was found, on how many of our distinct values the usual differences were tried: alone, in pairs
    /// and in threes.
    pub depths: [usize; 3],
    /// How many distinct values we have.
    pub distinct: usize,
    /// Whether any of their values is written as a digest could be.
    pub has_digests: bool,
    /// How many of their rows were read without white space, a spreadsheet's guard or a final `.0`.
    pub tidied: u64,
    /// Whether some of their values are our originals as they stand.
    pub holds_originals: bool,
    /// How many digests were computed.
    pub tried: u64,
}

/// One recipe, and the rows that it joins.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What they do differently from us. A later finding has only what sets it apart from the first.
    pub differences: Vec<Difference>,
    /// How many of our rows it joins.
    pub rows: u64,
    /// How many of their rows it joins.
    pub their_rows: u64,
    /// How many of our distinct values share their pseudonym with an earlier one.
    pub merged: u64,
    /// About how many of our distinct values would join by chance, as they do where pseudonyms are short.
    pub by_chance: u64,
    /// The settings with which we compute the same, if there are any.
    pub settings: Option<Settings>,
}

/// Settings that reproduce a partner's pseudonyms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// How to read the secret.
    pub key_format: KeyFormat,
    /// The pseudonymizer's options.
    pub options: Options,
    /// Whether the steps fail on some of our values.
    pub has_invalid: bool,
}
