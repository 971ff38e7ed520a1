//! Counts what a run did, and words its warnings.

use super::Plan;
use crate::cells::{Cells, Native};
use crate::{Action, ColumnReport, TableReport};

#[derive(Default)]
pub struct Tally {
    pub rows: u64,
    pub short_rows: u64,
    pub empty_rows: u64,
    pub sampled: u64,
    /// One for each of the plan's outputs, once there are rows.
    pub columns: Vec<Counts>,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub changed: u64,
    pub empty: u64,
    pub damaged: u64,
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
            self.short_rows += csv.short_rows;
            self.empty_rows += csv.empty_rows;
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.rows += other.rows;
        self.short_rows += other.short_rows;
        self.empty_rows += other.empty_rows;
        self.sampled += other.sampled;
        self.columns.resize(other.columns.len().max(self.columns.len()), Counts::default());
        for (sum, counts) in self.columns.iter_mut().zip(&other.columns) {
            sum.changed += counts.changed;
            sum.empty += counts.empty;
            sum.damaged += counts.damaged;
            sum.without_person += counts.without_person;
            sum.variant_spellings += counts.variant_spellings;
            sum.echoes += counts.echoes;
            sum.emails += counts.emails;
            sum.ssns += counts.ssns;
        }
    }

    pub fn report(&self, plan: &Plan) -> TableReport {
        let mut report = TableReport { rows: self.rows, warnings: plan.warnings.clone(), ..TableReport::default() };
        if self.empty_rows > 0 {
            report.notes.push(format!("dropped {} rows in which every field is empty", self.empty_rows));
        }
        if self.short_rows > 0 {
            report.warnings.push(format!(
                "{} rows have fewer fields than the header; check that no value of theirs has slipped into another column",
                self.short_rows
            ));
        }
        for (index, output) in plan.outputs.iter().enumerate() {
            let counts = self.columns.get(index).copied().unwrap_or_default();
            let name = output.name.trim();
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
            name: name.trim().to_owned(),
            action: Action::Drop,
            ..ColumnReport::default()
        }));
        report
    }

    fn findings(&self, counts: &Counts) -> impl Iterator<Item = String> {
        let kept = |what: &str| format!("of {} sampled rows hold {what}, and the column is kept", self.sampled);
        let findings = [
            (
                counts.damaged,
                "values look like IDs that a spreadsheet has damaged (1.23E+11, 123.0), and may not join".to_owned(),
            ),
            (counts.without_person, "dates were removed because their row names no person".to_owned()),
            (
                counts.variant_spellings,
                "sampled values hold a separate accent or a no-break space, and will not join with their usual \
                 spelling unless the steps begin with nfkc"
                    .to_owned(),
            ),
            (counts.echoes, kept("a value that was pseudonymized in the same row")),
            (counts.emails, kept("what looks like an e-mail address")),
            (counts.ssns, kept("what looks like an SSN")),
        ];
        findings.into_iter().filter(|(count, _)| *count > 0).map(|(count, finding)| format!("{count} {finding}"))
    }
}
