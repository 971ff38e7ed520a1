//! Words a table's counts as its report.

use isomac::{Spelling, advice};

use super::counts::{Count, Counts};
use super::plan::{OutputColumn, Plan};
use super::tally::Tally;
use crate::cells::Oddities;
use crate::input::options::SKIP_SPACES;
use crate::names::{WITHHELD, shown};
use crate::{Action, ColumnReport, TableReport, shapes};

const NOTES: [(Count, &str); 3] = [
    (Count::Missing, "values that the rules call missing, which came out empty"),
    (Count::Incomplete, "rows with no pseudonym because a part is missing"),
    (Count::Placeholder, "placeholder dates, which stay as they are"),
];

const WARNINGS: [(Count, &str); 9] = [
    (Count::Invalid, "values that could not be read, and came out empty"),
    (Count::Ambiguous, "dates among those that the setting order or two_digit_years_from would make readable"),
    (Count::WithoutPerson, "dates removed because their row names no person"),
    (
        Count::Epoch,
        "dates on the day from which Unix, SAS or Stata count, which were shifted; if they stand for no date, they give \
         away the shift, so list the day under placeholders or missing",
    ),
    (
        Count::ReferenceAsPerson,
        "dates whose person is a FHIR reference; give the rule steps = \"reference-id\" for one shift a person",
    ),
    (Count::NoReference, "values that are not FHIR references, which were hashed whole"),
    (
        Count::Filler,
        "values such as NA or NULL, a word for no value or a row of nines, which were hashed and so share a pseudonym; \
         list them under missing",
    ),
    (
        Count::Damaged,
        "values that a spreadsheet seems to have damaged (1.23E+11, 123.0), and that may not join; they can even pass \
         for another ID, and the step number, ahead of any other, mends the second kind",
    ),
    (Count::Rounded, "IDs that a 32-bit float has rounded, so that neighbours share a pseudonym; read them as text"),
];

const SPELLINGS: [(Count, &str); 7] = [
    (
        Count::Reference,
        "FHIR references that were hashed whole, which join their resource's id only under the action reference",
    ),
    (
        Count::Decimal,
        "decimals with no zero before the point or a spare one at the end, which join only after the step number",
    ),
    (Count::Padded, "values that are padded with white space, which join only after the step trim"),
    (Count::Guarded, "values in a spreadsheet's guard (=\"…\" or a leading '), which join only after the step unwrap"),
    (Count::SpacedDigits, "numbers with spaces inside, which join only after the step digits or strip-spaces"),
    (Count::DoubleSpaced, "values with several spaces in a row, which join only after the step squeeze"),
    (
        Count::Decomposed,
        "values with decomposed or full-width letters, a separate accent or a no-break space, which join only after the \
         step nfkc",
    ),
];

const SAMPLED_WARNINGS: [(Count, &str); 6] = [
    (Count::OtherZeros, "values that differ from another only in leading zeros, which join only after the step number"),
    (
        Count::OtherCase,
        "values that differ from another only in letter case, which join only after the step upper or lower",
    ),
    (
        Count::OtherMarks,
        "values that differ from another only in spaces or punctuation, which join only after the steps \
         strip-punctuation+strip-spaces",
    ),
    (Count::Echo, "kept cells with a value that was pseudonymized in the same row"),
    (Count::Email, "kept cells with what looks like an e-mail address"),
    (Count::Ssn, "kept cells with what looks like an SSN"),
];

impl Tally {
    pub fn report(&self, plan: &Plan, spelling: Spelling) -> TableReport {
        let mut report = TableReport { rows: self.rows, sheet: plan.sheet.clone(), ..TableReport::default() };
        report.notes.extend(plan.note.iter().map(|note| note.spelled(spelling)));
        report.warnings.extend(plan.warnings.iter().map(|warning| warning.spelled(spelling)));
        report_oddities(self.oddities, spelling, &mut report);
        if self.sheet_echoes || plan.sheet.as_deref().is_some_and(shapes::is_identifier) {
            report.sheet = Some(WITHHELD.to_owned());
            let warning = "the sheet's name seems to identify someone, and an xlsx output keeps it; rename the sheet";
            report.warnings.push(warning.to_owned());
        }
        let no_rows = Counts::default();
        for (index, output) in plan.outputs.iter().enumerate() {
            self.report_column(output, self.columns.get(index).unwrap_or(&no_rows), &mut report);
        }
        report.columns.extend(plan.dropped.iter().map(|name| ColumnReport {
            name: shown(name).to_owned(),
            action: Action::Drop,
            ..ColumnReport::default()
        }));
        report
    }

    fn report_column(&self, output: &OutputColumn, counts: &Counts, report: &mut TableReport) {
        let name = shown(&output.name);
        let found =
            |findings: &[(Count, &str)]| counted(findings.iter().map(|&(kind, finding)| (counts[kind], finding)));
        let sampled =
            found(&SAMPLED_WARNINGS).into_iter().map(|finding| format!("{finding} of {} sampled", self.sampled));
        let values = counts[Count::Changed] * output.parts.len() as u64;
        let spellings = found(&SPELLINGS).into_iter().map(|finding| format!("{finding} of {values}"));
        let warnings = found(&WARNINGS)
            .into_iter()
            .chain(spellings)
            .chain(too_common(output, counts))
            .chain(collision(output, counts));
        let in_column = |finding| format!("column {name:?}: {finding}");
        report.notes.extend(found(&NOTES).into_iter().map(in_column));
        report.warnings.extend(warnings.chain(sampled).map(in_column));
        report.columns.push(ColumnReport {
            name: name.to_owned(),
            action: output.rule.action,
            changed: counts[Count::Changed],
            empty: counts[Count::Empty],
            key_fingerprint: output
                .transform
                .as_ref()
                .and_then(|transform| transform.key_fingerprint())
                .map(str::to_owned),
            missing: counts[Count::Missing],
            invalid: counts[Count::Invalid],
            placeholders: counts[Count::Placeholder],
        });
    }
}

fn report_oddities(oddities: Oddities, spelling: Spelling, report: &mut TableReport) {
    let Oddities { short_rows, empty_rows, swallowing_cells, spaced_quotes, repeated_headers } = oddities;
    let spaced = advice!(
        "cells with a space before their quote, whose quotes count as text and hide no delimiter; use ",
        SKIP_SPACES
    );
    report.notes.extend(counted([(empty_rows, "rows dropped because every field is empty")]));
    report.warnings.extend(counted([
        (short_rows, "rows with fewer fields than the header, whose values may be in the wrong columns"),
        (swallowing_cells, "quoted cells that seem to hold other rows, because of a stray quote"),
        (spaced_quotes, &spaced.spelled(spelling)),
        (repeated_headers, "rows that repeat the header, and were treated as data"),
    ]));
}

fn too_common(output: &OutputColumn, counts: &Counts) -> Option<String> {
    let is_date = output.rule.action == Action::ShiftDate;
    let explained = counts[if is_date { Count::Epoch } else { Count::Filler }];
    let (values, rows) =
        counts.commonest.outliers(if is_date { 5 } else { 20 }).filter(|(_, rows)| *rows > explained)?;
    let noun = if is_date { "date" } else { "value" };
    let subject = if values == 1 { format!("one {noun} is") } else { format!("{values} {noun}s are") };
    let harm = match is_date {
        true => "a shifted placeholder gives away the shift, so list any under placeholders or missing",
        false => "a filler merges people, so list any under missing",
    };
    Some(format!("{subject} far too common, in at least {rows} rows; {harm}"))
}

fn collision(output: &OutputColumn, counts: &Counts) -> Option<String> {
    let (safe, distinct) =
        (output.pseudonymizer()?.safe_count(), counts.distinct.estimate().min(counts[Count::Changed]));
    (distinct > safe).then(|| {
        format!(
            "with about {distinct} distinct values, a collision is likelier than 1 in 10,000; these pseudonyms are safe \
             for {safe}, so use a wider encoding or a greater length"
        )
    })
}

/// Each finding that occurred, with its count ahead of any advice that follows a semicolon.
fn counted<'a>(findings: impl IntoIterator<Item = (u64, &'a str)>) -> Vec<String> {
    let with_count = |(count, finding): (u64, &str)| {
        let (found, advice) = finding.split_at(finding.find(';').unwrap_or(finding.len()));
        format!("{found}: {count}{advice}")
    };
    findings.into_iter().filter(|(count, _)| *count > 0).map(with_count).collect()
}
