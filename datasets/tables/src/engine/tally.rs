//! Counts what a run did, and words its warnings.

use super::Plan;
use crate::cells::{Cells, Native};
use crate::csv::Oddities;
use crate::names::{WITHHELD, shown};
use crate::{Action, ColumnReport, TableReport, shapes};

#[derive(Default)]
pub struct Tally {
    pub rows: u64,
    pub oddities: Oddities,
    pub sampled: u64,
    /// Whether the sheet's name holds a value that was pseudonymized.
    pub sheet_echoes: bool,
    /// One for each of the plan's outputs, once there are rows.
    pub columns: Vec<Counts>,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub changed: u64,
    pub empty: u64,
    pub damaged: u64,
    pub missing_marks: u64,
    pub without_person: u64,
    pub variant_spellings: u64,
    pub echoes: u64,
    pub emails: u64,
    pub ssns: u64,
}

impl Tally {
    pub(super) fn begin(&mut self, plan: &Plan, cells: &dyn Cells) {
        self.columns.resize(plan.outputs.len(), Counts::default());
        self.rows += cells.records() as u64;
        if let Native::Csv(csv) = cells.native() {
            self.oddities += csv.oddities;
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.rows += other.rows;
        self.oddities += other.oddities;
        self.sampled += other.sampled;
        self.sheet_echoes |= other.sheet_echoes;
        self.columns.resize(other.columns.len().max(self.columns.len()), Counts::default());
        for (sum, counts) in self.columns.iter_mut().zip(&other.columns) {
            sum.changed += counts.changed;
            sum.empty += counts.empty;
            sum.damaged += counts.damaged;
            sum.missing_marks += counts.missing_marks;
            sum.without_person += counts.without_person;
            sum.variant_spellings += counts.variant_spellings;
            sum.echoes += counts.echoes;
            sum.emails += counts.emails;
            sum.ssns += counts.ssns;
        }
    }

    pub fn report(&self, plan: &Plan) -> TableReport {
        let mut report = TableReport { rows: self.rows, warnings: plan.warnings.clone(), ..TableReport::default() };
        let Oddities { short_rows, empty_rows, swallowing_cells, spaced_quotes } = self.oddities;
        report.notes.extend(plan.note.map(str::to_owned));
        report.notes.extend(counted([(empty_rows, "rows dropped because every field is empty")]));
        report.warnings.extend(counted([
            (short_rows, "rows with fewer fields than the header, whose values may be in the wrong columns"),
            (swallowing_cells, "quoted cells that seem to hold other rows, because of a stray quote"),
            (spaced_quotes, "cells with a space before their quote, whose quotes count as text and hide no delimiter"),
        ]));
        report.sheet = plan.sheet.clone();
        if self.sheet_echoes || plan.sheet.as_deref().is_some_and(shapes::is_identifier) {
            report.sheet = Some(WITHHELD.to_owned());
            let warning = "the sheet's name seems to identify someone, and an xlsx output keeps it; rename the sheet";
            report.warnings.push(warning.to_owned());
        }
        for (index, output) in plan.outputs.iter().enumerate() {
            let counts = self.columns.get(index).copied().unwrap_or_default();
            let name = shown(&output.name);
            report.warnings.extend(self.findings(&counts).map(|finding| format!("column {name:?}: {finding}")));
            let transform = output.transform.as_deref();
            report.columns.push(ColumnReport {
                name: name.to_owned(),
                action: output.action,
                changed: counts.changed,
                empty: counts.empty,
                key_fingerprint: transform.and_then(|transform| transform.key_fingerprint()).map(str::to_owned),
            });
        }
        report.columns.extend(plan.dropped.iter().map(|name| ColumnReport {
            name: shown(name).to_owned(),
            action: Action::Drop,
            ..ColumnReport::default()
        }));
        report
    }

    fn findings(&self, counts: &Counts) -> impl Iterator<Item = String> {
        let found = counted([
            (
                counts.damaged,
                "values that a spreadsheet seems to have damaged (1.23E+11, 123.0), and that may not join",
            ),
            (counts.missing_marks, "values such as NA or NULL, which were hashed and so share a pseudonym"),
            (counts.without_person, "dates removed because their row names no person"),
        ]);
        let sampled = counted([
            (
                counts.variant_spellings,
                "values with a separate accent or a no-break space, which join only after the step nfkc",
            ),
            (counts.echoes, "kept cells with a value that was pseudonymized in the same row"),
            (counts.emails, "kept cells with what looks like an e-mail address"),
            (counts.ssns, "kept cells with what looks like an SSN"),
        ]);
        found.chain(sampled.map(|finding| format!("{finding} of {} sampled", self.sampled)))
    }
}

fn counted<const N: usize>(findings: [(u64, &'static str); N]) -> impl Iterator<Item = String> {
    findings.into_iter().filter(|(count, _)| *count > 0).map(|(count, finding)| format!("{finding}: {count}"))
}
