//! Each table's columns, and what became of them.

use std::path::Path;

use super::markup::Cell::{Count, Words};
use super::markup::{Cell, Html, number, table, tag, text};
use crate::discover::file_name;
use crate::{Action, CheckReport, CheckedColumn, CheckedTable, ColumnReport, Place, Report, TableReport};

const HEADINGS: [&str; 8] =
    ["Column", "What became of it", "Changed", "Empty", "Missing", "Invalid", "Distinct before", "Distinct after"];

pub fn name(place: &Place) -> Html {
    text(Place { column: None, ..place.clone() })
}

pub fn place_of(table: &TableReport) -> Place {
    let file = table.output.as_ref().map_or("standard output".to_owned(), |path| file_name(Path::new(path)));
    Place { file, sheet: table.sheet.clone(), column: None }
}

/// A table has a sheet on one side only where the job changed its format.
pub fn is_same(one: &Place, other: &Place) -> bool {
    one.file == other.file && one.sheet.as_ref().zip(other.sheet.as_ref()).is_none_or(|(one, other)| one == other)
}

/// The check's names are used where there is one, since it has withheld those that hold an original.
pub fn all(job: Option<&Report>, check: Option<&CheckReport>) -> Vec<Html> {
    let made = job.map_or(&[][..], |job| &job.tables);
    let Some(check) = check else { return made.iter().map(of_job).collect() };
    let of_check = |checked: &CheckedTable| {
        let made = made.iter().find(|table| is_same(&place_of(table), &checked.place));
        let row = |column: &CheckedColumn| {
            let is_it = |made: &&ColumnReport| made.name.trim() == column.name && made.action == column.action;
            row(&column.name, column.action, made.and_then(|made| made.columns.iter().find(is_it)), Some(column))
        };
        article(&checked.place, checked.rows, checked.columns.iter().map(row), made.map_or(&[], |made| &made.notes))
    };
    check.tables.iter().map(of_check).collect()
}

fn of_job(table: &TableReport) -> Html {
    let rows = table.columns.iter().map(|column| row(&column.name, column.action, Some(column), None));
    article(&place_of(table), table.rows, rows, &table.notes)
}

fn article(place: &Place, rows: u64, columns: impl Iterator<Item = Vec<Cell>>, notes: &[String]) -> Html {
    let title = tag("h3", [name(place), tag("small", [number(rows), text(if rows == 1 { " row" } else { " rows" })])]);
    let notes = notes.iter().map(|note| tag(r#"p class="note""#, [text(note)]));
    tag("article", [title, table(&HEADINGS, columns)].into_iter().chain(notes))
}

fn row(name: &str, action: Action, made: Option<&ColumnReport>, checked: Option<&CheckedColumn>) -> Vec<Cell> {
    let changed = |words| tag(r#"span class="changed""#, [text(words)]);
    let outcome = match action {
        Action::Pseudonymize => changed("pseudonymized"),
        Action::Reference => changed("id pseudonymized"),
        Action::ShiftDate => changed("shifted"),
        Action::Year => changed("cut to the year"),
        Action::Month => changed("cut to the month"),
        Action::Zip3 => changed("cut to three digits"),
        Action::Age => changed("capped"),
        Action::Keep => text("kept"),
        Action::Drop | Action::Error | Action::Undecided => tag(r#"span class="dropped""#, [text("dropped")]),
    };
    let made = made.filter(|_| action.changes_values());
    vec![
        Words(tag("code", [text(name)])),
        Words(outcome),
        Count(made.map(|made| made.changed)),
        Count(made.map(|made| made.empty)),
        Count(made.map(|made| made.missing).filter(|&count| count > 0)),
        Count(made.map(|made| made.invalid).filter(|&count| count > 0)),
        Count(checked.and_then(|checked| checked.distinct_before)),
        Count(checked.and_then(|checked| checked.distinct_after)),
    ]
}
