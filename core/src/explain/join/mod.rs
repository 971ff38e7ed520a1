//! Finds out why a partner's pseudonyms don't join with ours.
//!
//! A recipe has three parts: a treatment turns a value into bytes, a method turns those into a digest, and a
//! writing turns that into text. The partner's text shows its own writing, so only the first two are searched.
//!
//! ```
//! use isomac::explain::join::{Column, Question, explain};
//! use isomac::{Key, Value};
//!
//! let (mut mine, mut theirs) = (Column::default(), Column::default());
//! mine.push(Value::Text("123-45-6789"))?;
//! theirs.push(Value::Text("a69ecf70-cab2-8fdc-9001-65faceaf87f0"))?;
//! let answer = explain(&Question::new(&Key::text("fakedata"), &mine, &theirs))?;
//! let codes: Vec<_> = answer.findings[0].differences.iter().map(|difference| difference.code).collect();
//! assert_eq!(codes, ["key-hashed", "strip-punctuation", "uuid"]);
//! # Ok::<(), isomac::Error>(())
//! ```

mod account;
mod answer;
mod chance;
mod choose;
mod column;
mod edit;
mod method;
mod parallel;
mod question;
mod recipe;
mod search;
mod targets;
mod treatment;
mod variations;
mod witness;
mod writing;

use std::time::{Duration, Instant};

use account::Ledger;
pub use answer::{Answer, Finding, Settings};
pub use column::Column;
use column::Distinct;
use method::Method;
pub use question::Question;
use search::{Effort, Search};
use targets::Targets;
use treatment::Treatment;

use super::key_changes;
use crate::{ErrorCode, Key, Options, Pseudonymizer, Result};

/// The search for a first recipe is this deep on any machine, and goes deeper while there is time.
const ASSURED_ROUND: usize = 19;
const LAST_ROUND: usize = 24;
const TIME_LIMIT: Duration = Duration::from_secs(5);
/// Rows that are left over mostly have no partner at all, so another method for them gets a short search.
const SECOND_METHOD: Effort = Effort::up_to(15);

/// Searches for the recipes that give their pseudonyms from our values.
pub fn explain(question: &Question<'_>) -> Result<Answer> {
    let deadline = Instant::now() + TIME_LIMIT;
    let secret = question.secret.expose();
    if secret.len() > key_changes::MAX_KEY_BYTES {
        return Err(ErrorCode::LimitExceeded.error("explain takes a key of up to 8 KiB"));
    }
    question.secret.require_not_blank()?;
    let our_options = Options { domain: question.domain.clone(), ..Options::default() };
    Pseudonymizer::new(&Key::new(secret, question.key_format)?, &our_options)?;

    let (mine, targets) = (Distinct::by_shape(question.mine), Targets::new(question.theirs));
    let variations = variations::all(&mine, &question.steps, question.domain.as_deref());
    let treatments = Treatment::distinct(&variations, &mine);
    let key_stages = key_changes::plain_stages(secret, question.key_format);
    let methods = Method::all(secret, &key_stages, question.domain.as_deref(), &targets)?;
    let search = Search::new(&mine, &targets, question.threads, question.proceed);

    let mut ledger = Ledger::new(question, &search, &variations, &treatments);
    let mut effort = Effort { assured: ASSURED_ROUND, last: LAST_ROUND, deadline: Some(deadline) };
    let mut untried: Vec<&Method> = methods.iter().collect();
    let treatments: Vec<_> = treatments.iter().collect();
    loop {
        let found = search.find(&untried, &treatments, ledger.open(), effort)?;
        let Some(lead) = found.lead.filter(|_| !ledger.is_full()) else { return ledger.close(&methods, found.round) };
        ledger.follow(lead)?;
        untried.retain(|&method| !std::ptr::eq(method, lead.method));
        if ledger.count() > 0 {
            effort = SECOND_METHOD;
        }
    }
}
