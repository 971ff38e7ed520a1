//! Words what the two passes have counted as a report.

use std::collections::BTreeMap;

use isomac::{ErrorCode, Result};

use super::CheckOptions;
use super::delivered::{DeliveredColumn, DeliveredTable};
use super::distinct::overlaps;
use super::joins::{self, Link};
use super::judge::Judge;
use super::report::{CheckReport, CheckedColumn, CheckedTable, Finding, FindingKind, Join, Place};
use super::roles::{About, Role};
use super::search::Searcher;
use crate::names::{WITHHELD, fold, shown};
use crate::rules::Compiled;
use crate::{Action, CompiledRules};

const DEFAULT_MIN_GROUP: u64 = 5;

pub struct Outcome<'a> {
    searcher: &'a Searcher,
    report: CheckReport,
}

/// One side of a finding: a column's name, and the rule that may accept the other side.
type Side<'a> = (&'a str, Option<&'a Compiled>);

impl<'a> Outcome<'a> {
    pub fn new(searcher: &'a Searcher, rules: &CompiledRules) -> Self {
        let (version, rules_digest, keys) = (isomac::VERSION, rules.digest(), rules.keys.clone());
        Self { searcher, report: CheckReport { version, rules_digest, keys, ..CheckReport::default() } }
    }

    /// `place`, with each name that holds an original withheld.
    pub fn shown(&self, place: &Place) -> Place {
        let part = |name: &str| if self.searcher.in_name(name).is_some() { WITHHELD } else { shown(name) }.to_owned();
        // An original may reach over several parts of a path, as an e-mail address does.
        let path = |path: &str, mark: &str| {
            let parts = path.split(mark).map(part).collect::<Vec<_>>().join(mark);
            if self.searcher.in_name(&parts).is_some() { WITHHELD.to_owned() } else { parts }
        };
        Place {
            file: path(&place.file, "/"),
            sheet: place.sheet.as_deref().map(part),
            column: place
                .column
                .as_deref()
                .map(|column| if shown(column) == WITHHELD { WITHHELD.to_owned() } else { path(column, ".") }),
        }
    }

    pub fn warn(&mut self, place: &Place, warning: &str) {
        self.report.warnings.push(format!("{}: {warning}", self.shown(place)).trim_start_matches(": ").to_owned());
    }

    pub fn unread(&mut self, place: &Place, reason: &str) {
        self.names(place, &[]);
        self.add(self.finding(FindingKind::Unread, place, 1, format!("it was not searched, as {reason}")), false);
    }

    pub fn finish(
        mut self,
        mut tables: Vec<DeliveredTable>,
        links: &[Link],
        options: &CheckOptions,
    ) -> Result<CheckReport> {
        for table in &tables {
            self.names(&table.place, &table.columns);
            for (index, column) in table.columns.iter().enumerate() {
                self.leaks(table, index);
                self.mismatches(table, column);
            }
            self.describe(table);
        }
        for (index, original) in self.searcher.originals.tables.iter().enumerate() {
            if !original.outputs.is_empty() && tables.iter().all(|table| table.original != Some(index)) {
                self.warn(&original.place, "no table of the delivery has its name, so its keys were not compared");
            }
        }
        self.joins(&tables, links);
        self.groups(&mut tables, options)?;
        self.report.passed = self.report.findings.is_empty();
        Ok(self.report)
    }

    fn finding(&self, kind: FindingKind, place: &Place, count: u64, message: String) -> Finding {
        Finding { kind, place: self.shown(place), count, first_row: None, other: None, message }
    }

    fn add(&mut self, finding: Finding, is_accepted: bool) {
        if is_accepted { &mut self.report.accepted } else { &mut self.report.findings }.push(finding);
    }

    /// A leak from `source`, which `what` words given the source's place.
    fn leak(
        &mut self,
        place: &Place,
        side: Side<'_>,
        source: usize,
        (count, first_row): (u64, Option<u64>),
        what: &str,
    ) {
        let source = &self.searcher.originals.sources[source];
        let other = self.shown(&self.searcher.originals.tables[source.table].place.with_column(&source.name));
        let finding = self.finding(FindingKind::Leak, place, count, format!("{what} of {other}"));
        self.add(
            Finding { first_row, other: Some(other), ..finding },
            accepts(side, (&source.name, Some(&source.rule))),
        );
    }

    fn names(&mut self, place: &Place, columns: &[DeliveredColumn]) {
        for (name, what) in [(Some(&place.file), "the file's name"), (place.sheet.as_ref(), "the sheet's name")] {
            if let Some((name, source)) = name.and_then(|name| Some((name, self.searcher.in_name(name)?))) {
                self.leak(place, (name, None), source, (1, None), &format!("{what} holds an original"));
            }
        }
        for (index, DeliveredColumn { searched, rule, .. }) in columns.iter().enumerate() {
            if let Some(source) = self.searcher.in_name(&searched.name) {
                let what = format!("the name of column {} holds an original", index + 1);
                self.leak(
                    &place.with_column(&searched.name),
                    (&searched.name, rule.as_deref()),
                    source,
                    (1, None),
                    &what,
                );
            }
        }
    }

    fn leaks(&mut self, table: &DeliveredTable, index: usize) {
        let (column, mut leaks) = (&table.columns[index], BTreeMap::new());
        let about = About::of(&table.place.table_name());
        for (&(_, role), target) in table.targets.range((index, Role::Unknown)..=(index, Role::Name)) {
            let (is_shifted, suspect) = (column.action == Action::ShiftDate, column.searched.suspect);
            Judge { searcher: self.searcher, target, role, about, is_shifted, suspect }.add_to(&mut leaks);
        }
        for (source, leak) in leaks {
            let path = [column.searched.name.as_str(), &leak.first_inner].concat();
            let place = if path.is_empty() { table.place.clone() } else { table.place.with_column(&path) };
            let what = counted(leak.count, if leak.are_dates { "true date" } else { "original" });
            self.leak(
                &place,
                (&column.searched.name, column.rule.as_deref()),
                source,
                (leak.count, Some(leak.first_row)),
                &what,
            );
        }
    }

    fn mismatches(&mut self, table: &DeliveredTable, column: &DeliveredColumn) {
        let place = table.place.with_column(&column.searched.name);
        let mismatch = |count, message: &str| self.finding(FindingKind::Mismatch, &place, count, message.to_owned());
        let (key, after) = (column.key.map(|key| &self.searcher.originals.keys[key]), column.values.len() as u64);
        let finding = match (key, column.strays) {
            (None, _) if column.action == Action::Drop => mismatch(table.rows, "the rules drop this column"),
            (_, Some((count, row))) => {
                let message = format!("{} without the form of the rule's pseudonyms", counted(count, "value"));
                Finding { first_row: Some(row), ..mismatch(count, &message) }
            }
            (Some(key), _) if column.lacks(&key.expected) => {
                mismatch(after, "these pseudonyms were made with another key or rule, or from other originals")
            }
            (Some(key), _) if key.distinct != after => {
                let cause =
                    if after < key.distinct { "some collide or were lost" } else { "some were added or changed" };
                let message = format!("{} became {after}, so {cause}", counted(key.distinct, "distinct value"));
                let finding = self.finding(FindingKind::Distinct, &place, key.distinct.abs_diff(after), message);
                return self.add(finding, key.rule.accepts(&key.name));
            }
            _ => return,
        };
        self.add(finding, false);
    }

    fn describe(&mut self, table: &DeliveredTable) {
        let original = table.original.map(|index| &self.searcher.originals.tables[index]);
        let name = |name: &str| self.shown(&Place::default().with_column(name)).column.unwrap_or_default();
        let delivered =
            table.columns.iter().filter(|column| !column.searched.name.is_empty()).map(|column| CheckedColumn {
                name: name(&column.searched.name),
                action: column.action,
                distinct_before: column.key.map(|key| self.searcher.originals.keys[key].distinct),
                distinct_after: column.key.map(|_| column.values.len() as u64),
            });
        let dropped = original.iter().flat_map(|original| &original.dropped_names).map(|dropped| CheckedColumn {
            name: name(dropped),
            action: Action::Drop,
            distinct_before: None,
            distinct_after: None,
        });
        let (columns, rows_before) = (delivered.chain(dropped).collect(), original.map(|original| original.rows));
        self.report.tables.push(CheckedTable {
            place: self.shown(&table.place),
            rows_before,
            rows: table.rows,
            columns,
        });
        if let Some(before) = rows_before.filter(|&before| before != table.rows) {
            self.warn(&table.place, &format!("it has {}, and its original has {before}", counted(table.rows, "row")));
        }
    }

    fn joins(&mut self, tables: &[DeliveredTable], links: &[Link]) {
        let delivered = |key| {
            tables.iter().find_map(|table| Some((table, table.columns.iter().find(|column| column.key == Some(key))?)))
        };
        for link in links {
            let Some((ours, theirs)) = delivered(link.child).zip(delivered(link.parent)) else { continue };
            let [child, parent] = [link.child, link.parent].map(|key| &self.searcher.originals.keys[key]);
            let shared_after = overlaps(&[&ours.1.values, &theirs.1.values]).into_values().sum();
            let (column, other) =
                (ours.0.place.with_column(&child.name), self.shown(&theirs.0.place.with_column(&parent.name)));
            // Steps may rightly make one value of several spellings.
            let lost = link.shared.saturating_sub(shared_after + child.spellings.saturating_sub(child.distinct));
            if link.is_parted {
                continue;
            }
            if lost > 0 {
                let cause = match joins::differences(child, parent).join(", ") {
                    settings if settings.is_empty() => settings,
                    settings => format!("; their rules differ in {settings}"),
                };
                let message =
                    format!("{} joined {other} before, and {shared_after} now{cause}", counted(link.shared, "value"));
                let finding =
                    Finding { other: Some(other.clone()), ..self.finding(FindingKind::Join, &column, lost, message) };
                self.add(finding, accepts((&child.name, Some(&child.rule)), (&parent.name, Some(&parent.rule))));
            }
            let (column, distinct) = (self.shown(&column), child.spellings);
            self.report.joins.push(Join { column, parent: other, distinct, shared_before: link.shared, shared_after });
        }
    }

    fn groups(&mut self, tables: &mut [DeliveredTable], options: &CheckOptions) -> Result<()> {
        let has =
            |name: &str| tables.iter().flat_map(|table| &table.columns).any(|it| fold(&it.searched.name) == fold(name));
        if let Some(name) = options.groups.iter().chain(&options.person).find(|name| !has(name)) {
            return Err(ErrorCode::MissingColumn.error(format!("no table of the delivery has the column {name:?}")));
        }
        let min_group = options.min_group.unwrap_or(DEFAULT_MIN_GROUP);
        for table in tables {
            let Some(grouping) = table.grouping.take() else { continue };
            let (groups, people) = grouping.finish(self.shown(&table.place), min_group);
            if people > 0 {
                let who = if people == 1 { "1 person is".to_owned() } else { format!("{people} people are") };
                let message = format!("{who} in groups of fewer than {min_group}, by {}", groups.columns.join(", "));
                self.add(self.finding(FindingKind::SmallGroups, &table.place, people, message), false);
            }
            self.report.groups.push(groups);
        }
        if !options.groups.is_empty() && self.report.groups.is_empty() {
            return Err(ErrorCode::MissingColumn.error("no table of the delivery has all the columns to group by"));
        }
        Ok(())
    }
}

/// Whether either side's rule names the other side's column.
fn accepts((name, rule): Side<'_>, (other_name, other_rule): Side<'_>) -> bool {
    rule.is_some_and(|rule| rule.accepts(other_name)) || other_rule.is_some_and(|rule| rule.accepts(name))
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
