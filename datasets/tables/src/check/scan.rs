//! Searches the values of some delivered rows, and gathers the matches.

use base64::Engine;

use super::dates::{self, CONTROL_OFFSET, Day};
use super::folded::Folded;
use super::hits::{Hit, HitKind, Tried};
use super::leaves::Leaf;
use super::roles::{InnerRoles, Role};
use super::search::{Evidence, Match, Searcher};

/// What the search needs to know of a delivered column.
pub struct Column {
    pub name: String,
    pub role: Role,
    /// The source whose keys it may well hold, by its name or because it repeated that source.
    pub suspect: Option<usize>,
}

/// Where a value stands.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub index: usize,
    pub column: &'a Column,
    /// Counted from 0 in its chunk.
    pub row: u64,
    pub person: Option<u64>,
}

/// One thread's findings in one chunk.
#[derive(Default)]
pub struct Scan {
    pub hits: Vec<Hit>,
    /// By column and role.
    pub tried: Vec<[Tried; Role::ALL.len()]>,
    text: Folded,
    matches: Vec<Match>,
    roles: InnerRoles,
}

impl Scan {
    pub fn value(&mut self, searcher: &Searcher, spot: Spot<'_>, leaf: Leaf, inner: &str, text: &str) {
        let role = match leaf {
            Leaf::FieldName => Role::Label,
            Leaf::Value if inner.is_empty() => spot.column.role,
            Leaf::Value => self.roles.of(&spot.column.name, inner),
        };
        let (tried, hits) = (&mut self.tried[spot.index][role as usize], &mut self.hits);
        tried.values += 1;
        let mut hit = |kind, digest, is_own| {
            let (column, row, person) = (spot.index, spot.row, spot.person);
            hits.push(Hit { column, role, kind, digest, row, person, is_own, inner: inner.to_owned() });
        };
        let mut date = |day: Day, is_whole, tried: &mut Tried| {
            let Some(person) = spot.person else { return };
            tried.dates += 1;
            tried.controls += u64::from(searcher.index.owned(day + CONTROL_OFFSET, person).is_some());
            if let Some(source) = searcher.index.owned(day, person) {
                hit(
                    HitKind { source: source as usize, role: Role::Unknown, evidence: Evidence::Date, is_whole },
                    day,
                    true,
                );
            }
        };
        if let Some(day) = dates::iso(text) {
            return date(day, true, tried);
        }
        self.text.read(text);
        let mut is_date = None;
        dates::each(&self.text, |day| date(day, *is_date.get_or_insert_with(|| crate::dates::is_date(text)), tried));
        searcher.search(&self.text, spot.column.suspect.is_some(), &mut tried.numbers, &mut self.matches);
        for &Match { original, digest, evidence, is_whole, .. } in &self.matches {
            let has_owners =
                original.role == Role::Area || matches!(evidence, Evidence::RareWord | Evidence::CommonWord);
            let is_own = has_owners && spot.person.is_some_and(|person| searcher.index.owned(digest, person).is_some());
            hit(HitKind { source: original.source as usize, role: original.role, evidence, is_whole }, digest, is_own);
        }
        if let Some(decoded) = text_in_base64(text) {
            self.value(searcher, spot, leaf, inner, &decoded);
        }
    }
}

/// FHIR carries its notes in Base64.
#[inline]
fn text_in_base64(text: &str) -> Option<String> {
    const SHORTEST: usize = 12;
    let may_be = text.len() >= SHORTEST
        && text.len().is_multiple_of(4)
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte));
    String::from_utf8(base64::engine::general_purpose::STANDARD.decode(may_be.then_some(text)?).ok()?).ok()
}
