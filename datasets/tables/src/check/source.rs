//! What is known of each original table, and of each column whose values must not be delivered.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::keys::Key;
use super::report::Place;
use super::roles::{self, About, Role};
use crate::Action;
use crate::cells::Layout;
use crate::engine::Plan;
use crate::format::split_name;
use crate::names::{fold, is_below, position};
use crate::rules::{BoundRules, Compiled};

/// Longer numbers are counted with those of this length.
pub const MOST_DIGITS: usize = 19;

pub struct OriginalTable {
    pub place: Place,
    pub rows: u64,
    pub outputs: Vec<Output>,
    /// The index among `outputs` of the column that says whose row it is, and whether more than a guess says so.
    pub person: Option<(usize, bool)>,
    /// The indexes of its sources that the rules drop.
    pub dropped: Vec<usize>,
    /// The names of the dropped columns, as a job's report has them.
    pub dropped_names: Vec<String>,
    pub unlisted: Arc<Compiled>,
    pub has_header: bool,
}

/// A column that the delivery should have.
pub struct Output {
    pub name: String,
    pub rule: Arc<Compiled>,
    /// The index among the keys of a column that is pseudonymized.
    pub key: Option<usize>,
    /// The source that a kept column repeats, row for row.
    pub repeats: Option<usize>,
}

pub struct Source {
    pub table: usize,
    pub column: usize,
    pub name: String,
    pub rule: Arc<Compiled>,
    pub role: Role,
    /// What it is the key of, if it is one.
    pub subject: Vec<String>,
    /// Whether its values are at home here, and are not references to another table.
    pub is_home: bool,
    pub about: About,
    pub is_life_event: bool,
    pub counts: SourceCounts,
}

#[derive(Clone, Default)]
pub struct SourceCounts {
    pub roles: BTreeMap<Role, RoleCounts>,
    /// By their count of digits.
    pub numbers: [Numbers; MOST_DIGITS + 1],
}

#[derive(Clone, Copy, Default)]
pub struct RoleCounts {
    pub values: u64,
    pub distinct: u64,
    /// Distinct values that more than one person has.
    pub shared: u64,
}

/// The numbers of one length in one source.
#[derive(Clone, Copy, Default)]
pub struct Numbers {
    pub count: u64,
    pub least: u64,
    pub greatest: u64,
}

impl Numbers {
    fn is_dense(self, distinct: u64) -> bool {
        distinct > 1 && distinct.saturating_mul(4) > self.greatest - self.least
    }

    pub fn add(&mut self, other: Self) {
        if self.count == 0 {
            *self = other;
        } else if other.count > 0 {
            let (least, greatest) = (self.least.min(other.least), self.greatest.max(other.greatest));
            *self = Self { count: self.count + other.count, least, greatest };
        }
    }
}

impl SourceCounts {
    pub fn add(&mut self, other: &Self) {
        other.roles.iter().for_each(|(role, counts)| self.roles.entry(*role).or_default().values += counts.values);
        self.numbers.iter_mut().zip(other.numbers).for_each(|(sum, numbers)| sum.add(numbers));
    }

    /// At most how many distinct numbers of this length are put down to the source.
    pub fn distinct_numbers(&self, digits: usize) -> u64 {
        let Numbers { count, least, greatest } = self.numbers[digits];
        count.min(greatest - least + 1).min(self.roles.values().map(|counts| counts.distinct).sum())
    }

    /// Whether the numbers of this length fill much of their range, so that their neighbours are originals too.
    pub fn is_serial(&self, digits: usize) -> bool {
        self.numbers[digits].is_dense(self.distinct_numbers(digits))
    }

    /// Whether they were counted up from a small number, as all kinds of other things are.
    pub fn is_counter(&self, digits: usize) -> bool {
        digits <= 3 || self.numbers[digits - 1].is_dense(self.numbers[digits - 1].count)
    }
}

impl Source {
    /// Whether its values of this role tell people apart, as the rules or a name declare or as their spread shows.
    pub fn is_personal(&self, role: Role) -> bool {
        let RoleCounts { values, distinct, shared } = self.counts.roles.get(&role).copied().unwrap_or_default();
        match role {
            Role::Identifier | Role::Name => true,
            _ if self.about == About::Things => false,
            Role::Area => false,
            // At most a fifth are shared, or else each is shared by a household or so.
            Role::Unknown => shared * 5 <= distinct || (distinct >= 20 && distinct * 3 >= values),
            Role::Label => distinct >= 10 && shared * 20 <= distinct,
        }
    }
}

/// All that the first pass learns, beside the index.
#[derive(Default)]
pub struct Originals {
    pub tables: Vec<OriginalTable>,
    pub sources: Vec<Source>,
    pub keys: Vec<Key>,
}

impl Place {
    /// The name of the sheet, or of the file without its folders and extension.
    pub(super) fn table_name(&self) -> String {
        self.sheet.clone().unwrap_or_else(|| split_name(Path::new(&self.file)).0)
    }

    pub(super) fn with_column(&self, column: &str) -> Self {
        Self { column: Some(column.trim().to_owned()), ..self.clone() }
    }
}

/// The columns of a table whose values are dropped, pseudonymized or made coarser.
pub fn sources_of(table: usize, place: &Place, layout: &Layout, plan: &Plan, rules: &BoundRules) -> Vec<Source> {
    let table_name = place.table_name();
    let (about, own_subject) = (About::of(&table_name), roles::subject_of("", &table_name));
    let source = |(column, name): (usize, &String)| {
        let rule = match plan.outputs.iter().find(|output| output.in_place && output.source == column) {
            Some(output) if matches!(output.rule.action, Action::Keep | Action::Age) => return None,
            Some(output) => output.rule.clone(),
            None => rule_that_drops(name, column, rules),
        };
        let role = match (rule.action, Role::of(name)) {
            (Action::Zip3, _) => Role::Area,
            (_, Role::Name) if about == About::Things => Role::Label,
            (Action::Pseudonymize | Action::Reference, Role::Unknown | Role::Label) if rule.from.is_empty() => {
                Role::Identifier
            }
            (_, role) => role,
        };
        let (subject, is_life_event) = (roles::subject_of(name, &table_name), roles::is_life_event(name));
        let (is_home, counts) = (is_life_event || subject == own_subject, SourceCounts::default());
        let name = name.clone();
        Some(Source { table, column, name, rule, role, subject, is_home, about, is_life_event, counts })
    };
    layout.names.iter().enumerate().skip(layout.margin).filter_map(source).collect()
}

/// The rule that drops a column, or that uses it up as a part of another.
fn rule_that_drops(name: &str, column: usize, rules: &BoundRules) -> Arc<Compiled> {
    let name = fold(name);
    let is_it =
        |input: &String| fold(input) == name || is_below(&name, &fold(input)) || position(input) == Some(column + 1);
    let fitting = rules.columns.iter().filter(|rule| rule.action != Action::Keep && rule.inputs().any(is_it));
    fitting.min_by_key(|rule| !rule.from.is_empty()).unwrap_or(&rules.unlisted).clone()
}

/// The output that says whose row it is, and whether more than a guess says so.
pub fn person_of(plan: &Plan, place: &Place, asked: Option<&str>) -> Option<(usize, bool)> {
    let table = place.table_name();
    let first = |test: &dyn Fn(&crate::engine::OutputColumn) -> bool| plan.outputs.iter().position(test);
    let shifted_by = plan.outputs.iter().find_map(|output| Some(output.person.as_ref()?.0));
    let known = first(&|output| asked.is_some_and(|asked| fold(asked) == fold(&output.name)))
        .or_else(|| first(&|output| output.in_place && Some(output.source) == shifted_by))
        .or_else(|| {
            first(&|output| {
                output.pseudonymizer().is_some() && roles::is_person(&roles::subject_of(&output.name, &table))
            })
        });
    let guessed = || {
        first(&|output| output.pseudonymizer().is_some() && Role::of(&output.name) == Role::Identifier)
            .or_else(|| first(&|output| output.pseudonymizer().is_some()))
    };
    known.map(|index| (index, true)).or_else(|| guessed().map(|index| (index, false)))
}
