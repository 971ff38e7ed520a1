//! HMACHasher's standalone program.

use std::num::NonZeroUsize;

use isomac::{ErrorCode, Key, Result};
use isomac_files::Progress;

use crate::dialect::Conventions;
use crate::{InputOptions, Job, Report, Rule, Rules};

/// HMACHasher reads with Python's `csv` module in text mode, and writes each row back with it.
const CONVENTIONS: Conventions = Conventions {
    finds_header: false,
    text_after_quote: true,
    unifies_line_breaks: true,
    evens_rows: false,
    rewrites_with: Some("\r\n"),
};

/// Hashes the second column as an SSN and the next three as names, and writes the bytes that
/// HMACHasher writes: commas, CRLF and minimal quoting.
pub fn hash_like_hmachasher(job: Job, key: &Key, has_header: bool, progress: &Progress) -> Result<Report> {
    let columns = ["#2:ssn", "#3:name", "#4:name", "#5:name"].map(str::to_owned);
    let rules = Rules::from_columns(&columns, false, &Rule::default())?;
    let rules = rules.compile(Some(NonZeroUsize::MIN), &mut |_, _| Ok(key.clone()))?;
    let fixed = InputOptions { delimiter: Some(",".to_owned()), header: Some(has_header), ..InputOptions::default() };
    Job { input_options: fixed.or(job.input_options), ..job }.run_as(&rules, progress, CONVENTIONS).map_err(|error| {
        match error.code() {
            ErrorCode::MissingColumn => error.at("HMACHasher's files have at least five columns, separated by commas"),
            _ => error,
        }
    })
}
