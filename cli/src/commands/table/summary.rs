//! The closing summary of a table job.

use indicatif::HumanCount;
use isomac_tables::{Action, ColumnReport, Report, TableReport};

use crate::console::{Console, printable};

pub fn print(report: &Report, console: &Console) {
    for table in &report.tables {
        console.note(printable(&headline(table)));
        let changed = || table.columns.iter().filter(|column| column.action != Action::Keep);
        let width = changed().map(|column| column.name.chars().count()).max().unwrap_or(0);
        for column in changed() {
            console.note(format_args!("  {:width$}  {}", printable(&column.name), outcome(column)));
        }
        table.notes.iter().for_each(|note| console.note(format_args!("note: {note}")));
        table.warnings.iter().for_each(|warning| console.warn(warning));
    }
    for (name, fingerprint) in &report.keys {
        match report.keys.len() {
            1 => console.note(format_args!("key fingerprint {fingerprint}")),
            _ => console.note(format_args!("key fingerprint {fingerprint} ({name})")),
        }
    }
    report.warnings.iter().for_each(|warning| console.warn(warning));
}

fn headline(table: &TableReport) -> String {
    let input = table.input.as_deref().unwrap_or("standard input");
    let output = table.output.as_deref().unwrap_or("standard output");
    let sheet = table.sheet.as_ref().map(|sheet| format!(", sheet {sheet:?}")).unwrap_or_default();
    let rows = if table.rows == 1 { "row" } else { "rows" };
    format!("{input}{sheet} -> {output}: {} {rows}", HumanCount(table.rows))
}

fn outcome(column: &ColumnReport) -> String {
    let done = match column.action {
        Action::Pseudonymize | Action::Reference => "hashed",
        Action::ShiftDate => "shifted",
        Action::Year => "cut to the year",
        Action::Month => "cut to the month",
        Action::Zip3 => "cut to three digits",
        Action::Age => "held to the greatest age",
        Action::Drop | Action::Keep | Action::Error | Action::Undecided => return "dropped".to_owned(),
    };
    format!("{} {done}, {} empty", HumanCount(column.changed), HumanCount(column.empty))
}
