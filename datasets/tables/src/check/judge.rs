//! Tells leaks from chance, by all the matches in one column.

use std::collections::{BTreeMap, HashMap};

use super::hits::{HitKind, Stands, Target};
use super::roles::{About, Role};
use super::search::{Evidence, Form, SHORTEST_LONG_NUMBER, Searcher};
use super::source::Source;
use crate::Action;

/// With fewer distinct values, a column's share of matches says nothing.
const FEWEST_VALUES: usize = 3;
/// A word that stands with more strangers than this is a word of the language.
const MOST_STRANGERS: u64 = 3;
/// A lone number counts if chance would give one in fewer than this share of columns.
const RARE: f64 = 0.01;
const RARE_AMONG_CODES: f64 = 0.0001;

/// The originals of one source that stand in one column.
pub struct Leak {
    pub count: u64,
    pub first_row: u64,
    pub first_inner: String,
    pub are_dates: bool,
}

pub struct Judge<'a> {
    pub searcher: &'a Searcher,
    pub target: &'a Target,
    /// The role of the fields that were searched.
    pub role: Role,
    pub about: About,
    pub is_shifted: bool,
    pub suspect: Option<usize>,
}

type Values = HashMap<u64, Stands>;

impl Judge<'_> {
    /// Adds to the column's leaks, by source.
    pub fn add_to(&self, leaks: &mut BTreeMap<usize, Leak>) {
        let holds_keys = self.suspect.filter(|_| self.is_nearly_all(|kind| kind.is_whole && kind.role.identifies()));
        let commonest_dates = self.target.hits.iter().filter(|(kind, _)| kind.evidence == Evidence::Date);
        let commonest_dates = commonest_dates.max_by_key(|(_, values)| rows(values)).map(|(kind, _)| kind.source);
        for (kind, values) in &self.target.hits {
            let is_key = holds_keys.is_some() && kind.is_whole && kind.role.identifies();
            let are_all_leaks = is_key || self.are_all_leaks(kind, values);
            // Small keys and days are originals of many columns at once, so one column is named for them all.
            let source = match kind.evidence {
                Evidence::Date => commonest_dates,
                Evidence::Number(..)
                    if is_key && self.source(kind).counts.numbers[1..4].iter().any(|it| it.count > 0) =>
                {
                    holds_keys
                }
                _ => None,
            };
            for stands in values.values().filter(|stands| are_all_leaks || self.is_leak(kind, stands)) {
                let (first_row, are_dates) = (u64::MAX, kind.evidence == Evidence::Date);
                let empty = Leak { count: 0, first_row, first_inner: String::new(), are_dates };
                let leak = leaks.entry(source.unwrap_or(kind.source)).or_insert(empty);
                leak.count += stands.rows;
                if (stands.first_row, &stands.first_inner) < (leak.first_row, &leak.first_inner) {
                    (leak.first_row, leak.first_inner) = (stands.first_row, stands.first_inner.clone());
                }
            }
        }
    }

    fn source(&self, kind: &HitKind) -> &Source {
        &self.searcher.originals.sources[kind.source]
    }

    fn hits(&self, test: impl Fn(&HitKind) -> bool) -> impl Iterator<Item = &Values> {
        self.target.hits.iter().filter(move |(kind, _)| test(kind)).map(|(_, values)| values)
    }

    fn is_nearly_all(&self, test: impl Fn(&HitKind) -> bool) -> bool {
        self.hits(test).map(rows).sum::<u64>() * 10 >= self.target.tried.values * 9
    }

    /// Whether the column names codes, places or organisations, which share their words with people.
    fn is_impersonal(&self) -> bool {
        matches!(self.role, Role::Label | Role::Area) || self.about == About::Things
    }

    fn are_all_leaks(&self, kind: &HitKind, values: &Values) -> bool {
        match kind.evidence {
            Evidence::Date => self.are_true_dates(kind),
            // Many people share an area, so it tells only where it is the row's own.
            _ if kind.role == Role::Area => {
                let is_varied = values.len() >= FEWEST_VALUES || (!kind.is_whole && rows(values) <= MOST_STRANGERS);
                let is_own = values.values().map(|stands| stands.own).sum::<u64>() * 10 >= rows(values) * 9;
                let is_word = matches!(kind.evidence, Evidence::Phrase | Evidence::RareWord);
                is_varied
                    && is_own
                    && (kind.is_whole || is_word)
                    && self.role != Role::Label
                    && self.about != About::Things
            }
            _ if self.is_vocabulary(kind) || self.is_workplace(kind) => false,
            Evidence::Phrase => true,
            Evidence::Number(form, digits) => self.are_telling_numbers(kind, values, form, digits),
            Evidence::RareWord | Evidence::CommonWord => {
                let whole = || {
                    self.hits(|other| {
                        other.is_whole && other.role == kind.role && !matches!(other.evidence, Evidence::Number(..))
                    })
                };
                let is_most = whole().map(rows).sum::<u64>() * 2 > self.target.tried.values;
                kind.is_whole
                    && is_most
                    && whole().map(HashMap::len).sum::<usize>() >= FEWEST_VALUES
                    && !self.is_impersonal()
            }
        }
    }

    /// Whether values that only their spread in the source made out to be personal are common here.
    fn is_vocabulary(&self, kind: &HitKind) -> bool {
        let all =
            || self.hits(|other| (other.source, other.role) == (kind.source, kind.role)).flat_map(HashMap::values);
        let is_spread = all().filter(|stands| stands.is_spread).count() * 5 > all().count();
        let is_label = self.is_impersonal() && (kind.is_whole || kind.role == Role::Label);
        !kind.role.identifies() && (is_spread || is_label)
    }

    /// Whether these are the addresses or telephone numbers that staff share with their organisations.
    fn is_workplace(&self, kind: &HitKind) -> bool {
        let source = self.source(kind);
        let are_colleagues =
            matches!((source.about, self.about), (About::Staff, About::Things) | (About::Things, About::Staff));
        are_colleagues && source.rule.action == Action::Drop && kind.role == Role::Identifier && self.role == kind.role
    }

    /// A word counts if it mostly stands with those whose it is, or if it is rare both here and in the language.
    fn is_leak(&self, kind: &HitKind, stands: &Stands) -> bool {
        let is_word = matches!(kind.evidence, Evidence::RareWord | Evidence::CommonWord);
        if !is_word || !kind.role.identifies() || self.about == About::Things || self.role == Role::Area {
            return false;
        }
        let is_rare =
            kind.evidence == Evidence::RareWord && (!stands.is_spread || stands.rows - stands.own <= MOST_STRANGERS);
        stands.own * 2 > stands.rows
            || (is_rare && (self.role != Role::Label || self.searcher.has_few_values(kind.source, kind.role)))
    }

    /// Compares the matches with what the originals' share of all numbers of this length would give.
    fn are_telling_numbers(&self, kind: &HitKind, values: &Values, form: Form, digits: usize) -> bool {
        let (counts, sources) = (&self.source(kind).counts, &self.searcher.originals.sources);
        let is_short = digits < SHORTEST_LONG_NUMBER;
        if counts.is_counter(digits) || (is_short && !kind.role.identifies()) {
            return false;
        }
        let is_alike = |other: &HitKind| other.evidence == kind.evidence && other.role != Role::Area;
        let matched = self.hits(is_alike).map(rows).sum::<u64>() as f64;
        let distinct = self.hits(is_alike).map(HashMap::len).sum::<usize>();
        let tried = (self.target.tried.numbers[form as usize][digits] as f64).max(matched);
        let originals: u64 = sources.iter().map(|source| source.counts.distinct_numbers(digits)).sum();
        let density = originals as f64 / (0.9 * 10f64.powi(digits as i32));
        let (share, by_chance, is_serial) = (matched / tried, tried * density, counts.is_serial(digits));
        let is_most = share > 0.5 && share > 2.0 * density;
        if is_short {
            // Years and counts lie close together, as serial numbers do.
            let is_telling = (distinct >= FEWEST_VALUES && !is_serial) || (digits == 5 && form == Form::Inside);
            return is_most && is_telling && density < 0.05 && !self.is_impersonal();
        }
        if self.is_impersonal() {
            return (is_most && share > 0.9 && values.len() >= FEWEST_VALUES)
                || (!is_serial && by_chance < RARE_AMONG_CODES);
        }
        is_most || (!is_serial && (by_chance < RARE || distinct as f64 > 5.0 * (1.0 + by_chance)))
    }

    /// Compares the dates that are their person's own with those that would be if they were some weeks later.
    fn are_true_dates(&self, kind: &HitKind) -> bool {
        let own: u64 = self.hits(|other| other.evidence == Evidence::Date).map(rows).sum();
        let (dates, controls, source) = (self.target.tried.dates, self.target.tried.controls, self.source(kind));
        let is_secret = source.rule.action == Action::ShiftDate || !kind.is_whole;
        match () {
            // A shift can land on another of the person's dates, most of all if the visits are regular.
            () if self.is_shifted => own * 20 >= dates * 19 && own > controls * 2,
            () if own * 2 > dates => true,
            () if source.is_life_event && is_secret => own > controls * 4,
            // A visit may fall on a day of birth or death, which only a shift promises to hide.
            () => own >= if is_secret { 5 } else { 1000 } + controls * 4,
        }
    }
}

fn rows(values: &Values) -> u64 {
    values.values().map(|stands| stands.rows).sum()
}
