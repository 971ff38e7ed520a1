//! Explains why a partner's pseudonyms don't join: reads both columns, asks the core, and words its answer.

mod report;
mod rule;
mod side;
mod words;

use std::num::NonZeroUsize;

use isomac::explain::join::{self, Question};
use isomac::{Key, KeyFormat, Result, Steps};
use isomac_files::{Progress, pool};
pub use report::{OtherRows, TableExplanation};
pub use side::Side;

use crate::InputOptions;

/// How we make our own pseudonyms.
pub struct Ours<'a> {
    /// The name of our column.
    pub column: &'a str,
    /// Its steps.
    pub steps: Steps,
    /// Its domain.
    pub domain: Option<String>,
    /// The secret as it was typed.
    pub secret: &'a Key,
    /// How we read the secret.
    pub key_format: KeyFormat,
    /// Where the secret is kept, if a rules file may name that.
    pub key_source: Option<&'a str>,
    /// How our file is read.
    pub input: &'a InputOptions,
}

/// Searches for the recipe that gives their pseudonyms from my originals.
pub fn explain(
    mine: &Side,
    theirs: &Side,
    ours: &Ours<'_>,
    threads: Option<NonZeroUsize>,
    progress: &Progress,
) -> Result<TableExplanation> {
    mine.require_values("your column")?;
    theirs.require_values("their column")?;
    let proceed = || progress.advance(0);
    let mut question = Question::new(ours.secret, &mine.column, &theirs.column);
    question.key_format = ours.key_format;
    question.steps = ours.steps.clone();
    question.domain = ours.domain.clone();
    question.threads = pool::thread_count(threads);
    question.proceed = &proceed;
    Ok(TableExplanation::new(&join::explain(&question)?, mine, theirs, ours))
}
