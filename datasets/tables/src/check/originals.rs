//! The first pass: reads an original table into the index.

use std::sync::Mutex;

use isomac::{ErrorCode, Reference, Result, trim};
use isomac_files::pool;

use super::folded::{Class, Folded};
use super::index::{Additions, IndexBuilder, Original, Shape};
use super::keys::{self, Gathered, Key, Seen};
use super::leaves::{self, Leaf};
use super::report::Place;
use super::roles::{self, About, InnerRoles, Role};
use super::source::{self, MOST_DIGITS, Numbers, OriginalTable, Originals, Output, Source, SourceCounts};
use super::{CheckOptions, dates, digest, lock, paired};
use crate::cells::{Cells, Naming, OpenTable};
use crate::engine::{Plan, Tally, compute};
use crate::rules::BoundRules;
use crate::{Action, InputOptions, shapes};

/// Dates are judged by column, so those of a table's first rows are enough. Births and deaths are all taken.
const ROWS_WITH_DATES: usize = 250_000;
/// A text with fewer letters and digits is met by chance, as a word is.
const SHORTEST_CODE: usize = 6;
const SHORTEST_PHRASE: usize = 10;
const SHORTEST_DECIMAL: usize = 8;
/// A cell with more words is no name, whatever its column is called.
const MOST_NAME_WORDS: usize = 8;
/// The engine samples no chunk with this number.
const UNSAMPLED: usize = usize::MAX;

#[derive(Default)]
pub struct Gatherer {
    pub index: IndexBuilder,
    pub originals: Originals,
}

#[derive(Default)]
struct Scratch {
    additions: Additions,
    folded: Folded,
    joined: Vec<u8>,
    roles: InnerRoles,
}

/// What the threads add up for one table.
#[derive(Default)]
struct Totals {
    rows: u64,
    counts: Vec<SourceCounts>,
    expected: Vec<Vec<u64>>,
    repeats: Vec<Option<usize>>,
}

impl Gatherer {
    pub fn read(
        &mut self,
        place: Place,
        table: OpenTable<'_>,
        (rules, input): (&BoundRules, &InputOptions),
        options: &CheckOptions,
    ) -> Result<()> {
        let Originals { tables, sources, keys } = &mut self.originals;
        let (layout, first) = (&table.layout, sources.len());
        let plan = Plan::new(rules, layout, input)?;
        sources.extend(source::sources_of(tables.len(), &place, layout, &plan, rules));
        if sources.len() > Original::SOURCES {
            let limit = format!("the originals have over {} columns that are changed or dropped", Original::SOURCES);
            return Err(ErrorCode::LimitExceeded.error(format!("{limit}; check the delivery in parts")));
        }
        let person = source::person_of(&plan, &place, options.person.as_deref());
        let mut person_plan = Plan::new(rules, layout, input)?;
        person_plan.outputs = person.iter().map(|&(index, _)| person_plan.outputs.swap_remove(index)).collect();
        let reader = Reader { index: &self.index, sources, first, plan: &plan, person_plan };

        let gathered: Vec<Mutex<Gathered>> = plan.outputs.iter().map(|_| Mutex::default()).collect();
        let totals =
            Mutex::new(Totals { counts: vec![SourceCounts::default(); sources.len() - first], ..Totals::default() });
        pool::for_each(table.chunks, pool::thread_count(options.threads), |number, chunk, scratch| {
            let mut is_first = number == 0;
            chunk.visit(&mut |cells| {
                let counts = reader.gather(cells, number, scratch)?;
                for (output, gathered) in plan.outputs.iter().zip(&gathered) {
                    if output.pseudonymizer().is_some() {
                        let mut seen = Seen::default();
                        keys::see(output, cells, &mut seen);
                        lock(gathered).add(&mut seen);
                    }
                }
                let mut totals = lock(&totals);
                totals.rows += cells.records() as u64;
                totals.counts.iter_mut().zip(&counts).for_each(|(sum, counts)| sum.add(counts));
                if std::mem::take(&mut is_first) {
                    (totals.expected, totals.repeats) = (expected(&plan, cells)?, reader.repeats(cells));
                }
                Ok(())
            })
        })?;

        let mut totals = std::mem::take(&mut *lock(&totals));
        sources[first..].iter_mut().zip(totals.counts).for_each(|(source, counts)| source.counts = counts);
        let mut outputs = Vec::new();
        for (index, (output, gathered)) in plan.outputs.iter().zip(&gathered).enumerate() {
            let (name, rule) = (output.name.clone(), output.rule.clone());
            let key = output.pseudonymizer().and(output.transform.clone()).map(|transform| {
                let mut key = Key {
                    table: tables.len(),
                    name: name.clone(),
                    rule: rule.clone(),
                    transform,
                    source: (first..sources.len()).find(|&at| output.in_place && sources[at].column == output.source),
                    filled: 0,
                    spelled: Vec::new(),
                    spellings: 0,
                    distinct: 0,
                    expected: totals.expected.get_mut(index).map(std::mem::take).unwrap_or_default(),
                };
                std::mem::take(&mut *lock(gathered)).finish(output, &mut key);
                keys.push(key);
                keys.len() - 1
            });
            outputs.push(Output { name, rule, key, repeats: totals.repeats.get(index).copied().flatten() });
        }
        let is_written =
            |source: &Source| plan.outputs.iter().any(|output| output.in_place && output.source == source.column);
        tables.push(OriginalTable {
            place,
            rows: totals.rows,
            outputs,
            person,
            dropped: (first..sources.len()).filter(|&at| !is_written(&sources[at])).collect(),
            dropped_names: plan.dropped,
            unlisted: rules.unlisted.clone(),
            has_header: layout.naming != Naming::Positions,
        });
        Ok(())
    }
}

/// For each output, the digests of the pseudonyms that these rows get.
fn expected(plan: &Plan, cells: &dyn Cells) -> Result<Vec<Vec<u64>>> {
    let batch = compute(plan, cells, UNSAMPLED, &mut Tally::default())?;
    let of_output = |(index, output): (usize, &crate::engine::OutputColumn)| {
        let rows = 0..if output.pseudonymizer().is_some() { cells.rows() } else { 0 };
        rows.filter_map(|row| pseudonym_digest(&batch.cell(row, index).ok()?.text, output.rule.action)).collect()
    };
    Ok(plan.outputs.iter().enumerate().map(of_output).collect())
}

/// What stands for a delivered cell of a key, and so for a person.
pub fn pseudonym_digest(text: &str, action: Action) -> Option<u64> {
    Some(keys::pseudonym_in(text, action)).filter(|text| !trim(text).is_empty()).map(|text| digest(text.as_bytes()))
}

struct Reader<'a> {
    index: &'a IndexBuilder,
    sources: &'a [Source],
    /// The index of this table's first source.
    first: usize,
    plan: &'a Plan,
    /// A plan whose only output, if it has one, is the person as the delivery has it.
    person_plan: Plan,
}

/// One value, and whose it is.
#[derive(Clone, Copy)]
struct Found<'a> {
    source: usize,
    role: Role,
    text: &'a str,
    person: Option<u64>,
    /// The person, or else the row.
    owner: u16,
}

impl Reader<'_> {
    fn gather(&self, cells: &dyn Cells, chunk: usize, scratch: &mut Scratch) -> Result<Vec<SourceCounts>> {
        let people = self.people(cells)?;
        let owner = |row: usize| Original::owner_for(people[row].unwrap_or_else(|| paired(chunk as u64, row as u64)));
        let (takes_dates, mut path) = (chunk * cells.rows() < ROWS_WITH_DATES, String::new());
        let mut all_counts = Vec::new();
        for (at, source) in self.sources.iter().enumerate().skip(self.first) {
            let (mut counts, mut previous) = (SourceCounts::default(), 0);
            let is_dated = matches!(source.rule.action, Action::ShiftDate | Action::Year | Action::Month);
            let takes_dates = takes_dates || source.is_life_event;
            let rows = if takes_dates || !is_dated { &people[..] } else { &[] };
            for (row, &person) in rows.iter().enumerate() {
                leaves::each(cells, row, source.column, &mut path, &mut |leaf, inner, text| {
                    let text = trim(text);
                    // A person's rows often follow one another.
                    let this = paired(digest(text.as_bytes()), person.unwrap_or(row as u64));
                    let is_repeat = std::mem::replace(&mut previous, this) == this;
                    if leaf == Leaf::FieldName || is_repeat || source.rule.missing.holds_text(text) {
                        return;
                    }
                    let role =
                        if inner.is_empty() { source.role } else { inner_role(source, inner, &mut scratch.roles) };
                    let found = Found { source: at, role, text, person, owner: owner(row) };
                    if !take_date(found, is_dated || source.is_life_event, takes_dates, scratch) && !is_dated {
                        self.take(found, &mut counts, scratch);
                    }
                });
            }
            all_counts.push(counts);
        }
        self.take_full_names(cells, scratch);
        self.index.add(&mut scratch.additions, |source| self.sources[source as usize].is_home);
        Ok(all_counts)
    }

    /// Whose each row is.
    fn people(&self, cells: &dyn Cells) -> Result<Vec<Option<u64>>> {
        let Some(output) = self.person_plan.outputs.first() else { return Ok(vec![None; cells.rows()]) };
        let (batch, mut person) = (compute(&self.person_plan, cells, UNSAMPLED, &mut Tally::default())?, None);
        let of_row = |row| {
            if cells.begins_record(row) {
                person = batch.cell(row, 0).ok().and_then(|cell| pseudonym_digest(&cell.text, output.rule.action));
            }
            person
        };
        Ok((0..cells.rows()).map(of_row).collect())
    }

    /// Adds a value to the index. `scratch` has its folded text.
    fn take(&self, mut found: Found<'_>, counts: &mut SourceCounts, scratch: &mut Scratch) {
        if found.text.contains(['/', ':']) && shapes::is_reference(found.text) {
            (found.text, found.role) = (Reference::parse(found.text).id, Role::Identifier);
            scratch.folded.read(found.text);
        }
        let (text, Folded { bytes, tokens }) = (found.text, &scratch.folded);
        if bytes.is_empty() || (bytes.len() < 16 && shapes::is_filler(text)) {
            return;
        }
        if !found.role.identifies() && speaks_for_itself(text, bytes) {
            found.role = Role::Identifier;
        }
        let has_spaces = || text.contains(' ');
        let shape = match &tokens[..] {
            [only] if only.class == Class::Decimal && bytes.len() < SHORTEST_DECIMAL => return,
            [only] if only.class == Class::Decimal => Shape::Number,
            [only] if only.class == Class::Letters => Shape::Word,
            _ if tokens.iter().all(|token| token.class == Class::Digits) => Shape::Number,
            _ if bytes.len() < SHORTEST_CODE => Shape::Word,
            _ if bytes.len() < SHORTEST_PHRASE && found.role != Role::Name && has_spaces() => Shape::Word,
            _ => Shape::Phrase,
        };
        counts.roles.entry(found.role).or_default().values += 1;
        let mut stage = |folded: &[u8], shape| {
            let original = Original { source: found.source as u32, owner: found.owner, role: found.role, shape };
            let digest = self.index.stage(folded, original, &mut scratch.additions);
            let needs_owner = found.role == Role::Area || (shape == Shape::Word && found.role != Role::Label);
            if let Some(person) = found.person.filter(|_| needs_owner) {
                scratch.additions.own(digest, person, original.source);
            }
        };
        stage(bytes, shape);
        if shape == Shape::Number {
            count_number(bytes, counts);
            // A spreadsheet loses zeros in front, and people leave out a country's code.
            let zeros = bytes.iter().take_while(|&&digit| digit == b'0').count();
            let front = if text.starts_with('+') && tokens.len() > 1 { tokens[0].end } else { zeros };
            if (1..bytes.len()).contains(&front) {
                stage(&bytes[front..], shape);
                count_number(&bytes[front..], counts);
            }
        } else if found.role == Role::Name && has_spaces() && (2..=MOST_NAME_WORDS).contains(&tokens.len()) {
            let mut word = Folded::default();
            for part in text.split([' ', ',']) {
                word.read(part);
                match word.tokens.len() {
                    _ if word.bytes.len() < 3 || part.ends_with('.') => {}
                    1 if word.tokens[0].class == Class::Digits => {}
                    2.. if word.bytes.len() >= SHORTEST_CODE => stage(&word.bytes, Shape::Phrase),
                    _ => stage(&word.bytes, Shape::Word),
                }
            }
            // `Lee, Ann` for `Ann Lee`, and the other way round.
            let last = tokens[tokens.len() - 1].start;
            stage(&[&bytes[last..], &bytes[..last]].concat(), shape);
        }
    }

    /// Two names side by side are no chance, although each may be a common word.
    fn take_full_names(&self, cells: &dyn Cells, scratch: &mut Scratch) {
        const MOST_COLUMNS: usize = 4;
        let is_name = |&at: &usize| self.sources[at].role == Role::Name;
        let columns: Vec<_> = (self.first..self.sources.len()).filter(is_name).take(MOST_COLUMNS).collect();
        let mut names: Vec<Vec<u8>> = vec![Vec::new(); columns.len()];
        let is_middle = |at: usize| {
            roles::words_of(&self.sources[at].name).iter().any(|word| ["middle", "mname"].contains(&word.as_str()))
        };
        let columns: Vec<_> = columns.into_iter().filter(|&at| !is_middle(at)).collect();
        for row in 0..if columns.len() > 1 { cells.rows() } else { 0 } {
            for (&at, name) in columns.iter().zip(&mut names) {
                let cell = cells.cell(row, self.sources[at].column).ok();
                scratch.folded.read(
                    cell.as_ref().map(|cell| trim(&cell.text)).filter(|text| !shapes::is_filler(text)).unwrap_or(""),
                );
                name.clone_from(&scratch.folded.bytes);
            }
            for (one, (&at, front)) in columns.iter().zip(&names).enumerate().filter(|(_, (_, name))| name.len() > 1) {
                for (_, back) in names.iter().enumerate().filter(|(other, name)| *other != one && name.len() > 1) {
                    scratch.joined.clear();
                    scratch.joined.extend(front.iter().chain(back));
                    let original = Original { source: at as u32, owner: 1, role: Role::Name, shape: Shape::Phrase };
                    self.index.stage(&scratch.joined, original, &mut scratch.additions);
                }
            }
        }
    }

    /// For each output that is kept, the identifying source that it repeats in these rows.
    fn repeats(&self, cells: &dyn Cells) -> Vec<Option<usize>> {
        const ROWS: usize = 200;
        const FEWEST_VALUES: usize = 3;
        let digests = |column| -> Vec<_> {
            let of_row = |row| {
                Some(digest(
                    Some(trim(&cells.cell(row, column).ok()?.text)).filter(|text| !text.is_empty())?.as_bytes(),
                ))
            };
            (0..cells.rows().min(ROWS)).map(of_row).collect()
        };
        let identifying = (self.first..self.sources.len()).filter(|&at| self.sources[at].role.identifies());
        let theirs: Vec<_> = identifying.map(|at| (at, digests(self.sources[at].column))).collect();
        let repeated = |output: &crate::engine::OutputColumn| {
            let ours = output.transform.is_none().then(|| digests(output.source))?;
            let is_varied = ours.iter().flatten().collect::<std::collections::HashSet<_>>().len() >= FEWEST_VALUES;
            let is_same =
                |theirs: &[Option<u64>]| ours.iter().zip(theirs).all(|(our, their)| our.is_none() || our == their);
            theirs.iter().find(|(_, theirs)| is_varied && is_same(theirs)).map(|(at, _)| *at)
        };
        self.plan.outputs.iter().map(repeated).collect()
    }
}

/// Says whether the value is only a date. If it is not, its folded text is left in `scratch`.
fn take_date(found: Found<'_>, is_dated: bool, takes_dates: bool, scratch: &mut Scratch) -> bool {
    let mut own = |day| {
        if let Some(person) = found.person.filter(|_| takes_dates) {
            scratch.additions.own(day, person, found.source as u32);
        }
    };
    if let Some(day) = dates::iso(found.text) {
        own(day);
        return true;
    }
    scratch.folded.read(found.text);
    // Eight digits may as well be an ID.
    let is_date = (is_dated || (scratch.folded.tokens.len() > 2 && found.text.len() < 36 && !found.role.identifies()))
        && crate::dates::is_date(found.text);
    if is_date {
        dates::each(&scratch.folded, own);
    }
    is_date
}

fn inner_role(source: &Source, inner: &str, roles: &mut InnerRoles) -> Role {
    match roles.of(&source.name, inner) {
        Role::Name if source.about == About::Things => Role::Label,
        role => role,
    }
}

/// An e-mail address, a social security number or a UUID identifies someone in any column.
fn speaks_for_itself(text: &str, folded: &[u8]) -> bool {
    match text.len() {
        11 if shapes::holds_ssn(text) => true,
        36 if folded.len() == 32 && folded.iter().all(u8::is_ascii_hexdigit) => true,
        _ => !text.contains(' ') && shapes::holds_email(text),
    }
}

fn count_number(digits: &[u8], counts: &mut SourceCounts) {
    let digits = &digits[..digits.len().min(MOST_DIGITS)];
    let value = digits.iter().fold(0, |sum, digit| sum * 10 + u64::from(digit.saturating_sub(b'0')));
    counts.numbers[digits.len()].add(Numbers { count: 1, least: value, greatest: value });
}
