//! What a draft makes of each column.

use super::profile::Profile;
use super::survey::{Surveyed, SurveyedColumn};
use super::title::Title;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Hash(Identifier),
    /// A FHIR reference.
    Reference,
    Date,
    Year,
    Zip,
    Age,
    Drop,
    Keep,
    Undecided,
}

/// What is hashed. Columns that share values all become the kind that comes first here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Identifier {
    Key,
    Ssn,
    Email,
    Phone,
    Name,
}

pub struct JudgedTable<'a> {
    pub surveyed: &'a Surveyed,
    pub title: Title,
    pub columns: Vec<JudgedColumn<'a>>,
    /// The index of the column that says whom a row is about.
    pub person: Option<usize>,
}

pub struct JudgedColumn<'a> {
    pub surveyed: &'a SurveyedColumn,
    pub title: Title,
    pub verdict: Verdict,
    pub reason: String,
    /// Those of its pseudonym, which are the same for all columns that join.
    pub steps: &'static str,
}

impl JudgedColumn<'_> {
    pub fn profile(&self) -> &Profile {
        &self.surveyed.profile
    }

    pub fn is_hashed(&self) -> bool {
        matches!(self.verdict, Verdict::Hash(_) | Verdict::Reference)
    }

    pub fn decide(&mut self, verdict: Verdict, reason: impl Into<String>) {
        (self.verdict, self.reason) = (verdict, reason.into());
    }
}
