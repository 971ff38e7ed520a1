//! Finds the header among a table's first rows, past any title.

use isomac::{ErrorCode, Result, advice};

use crate::cells::Naming;
use crate::input::Input;
use crate::input::options::{NO_HEADER, SKIP_ROWS};
use crate::names::Wanted;
use crate::{dates, shapes};

/// How many rows are looked at.
pub const SAMPLE_ROWS: usize = 100;

pub fn filled(row: &[String]) -> usize {
    row.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// The number of cells up to the last that is not blank.
pub fn width(row: &[String]) -> usize {
    row.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1)
}

/// The row that holds the most of the wanted names, and how many. Rows above it must be sparser,
/// so that data is never taken for a title because a later cell happens to be a column's name.
pub fn by_names(rows: &[Vec<String>], wanted: &Wanted) -> Option<(usize, usize)> {
    let (mut best, mut fullest) = (None, 0);
    for (index, row) in rows.iter().enumerate() {
        let (matches, cells) = (wanted.places_in(row).count(), filled(row));
        if (cells > fullest || matches > 1) && matches > best.map_or(0, |(_, most)| most) {
            best = Some((index, matches));
        }
        fullest = fullest.max(cells);
    }
    best
}

/// The index of the first row of the table, which is its header if it has one.
pub fn first_row(rows: &[Vec<String>], input: &Input<'_>) -> Result<Option<usize>> {
    let Some(first) = rows.iter().position(|row| filled(row) > 0) else { return Ok(None) };
    if input.options.skip_rows.is_some() || input.options.header == Some(false) {
        return Ok(Some(first));
    }
    let header = match by_names(rows, input.wanted) {
        Some((header, matches)) => refuse_rival(rows, header, matches, input.wanted).map(|()| header)?,
        None => match rows.iter().position(|row| filled(row) > 1) {
            Some(wider) if filled(&rows[first]) == 1 && width(&rows[first]) == 1 => {
                if !input.wanted.may_guess && input.wanted.names.is_empty() {
                    return Err(ErrorCode::AmbiguousInput.advise(advice!(
                        "the first row has one cell and later rows have more; if it is a title, use ",
                        SKIP_ROWS.set_to("N"),
                        ", and if it is the header, ",
                        SKIP_ROWS.set_to("0"),
                    )));
                }
                wider
            }
            _ => first,
        },
    };
    match rows[..header].iter().filter(|row| filled(row) > 0).count() {
        0 => {}
        1 => input.note("dropped 1 title row above the header"),
        titles => input.note(format!("dropped {titles} title rows above the header")),
    }
    Ok(Some(header))
}

pub fn naming(input: &Input<'_>) -> Naming {
    match (input.options.header, input.options.skip_rows) {
        (Some(false), _) => Naming::Positions,
        (_, Some(_)) => Naming::Declared,
        (_, None) => Naming::HeaderRow,
    }
}

/// A title such as `Name,Ann Lee` can pass for the header, and the wrong column would be hashed.
fn refuse_rival(rows: &[Vec<String>], header: usize, matches: usize, wanted: &Wanted) -> Result<()> {
    let places = |row: &[String]| wanted.places_in(row).collect::<Vec<_>>();
    let is_rival = |row: &Vec<String>| places(row).len() == matches && places(row) != places(&rows[header]);
    if rows[header + 1..].iter().any(is_rival) {
        return Err(ErrorCode::AmbiguousInput.advise(advice!(
            "two rows could be the header; say how many lines come before it with ",
            SKIP_ROWS.set_to("N")
        )));
    }
    Ok(())
}

/// A header is copied as it is, so one that no name has confirmed must not look like someone's row.
pub fn refuse_data(names: &[String]) -> Result<()> {
    if names.iter().any(|name| shapes::is_identifier(name) || dates::is_date(name.trim())) {
        return Err(looks_like_data());
    }
    Ok(())
}

pub fn looks_like_data() -> isomac::Error {
    let choices = advice!(NO_HEADER, " if it is, and ", SKIP_ROWS.set_to("0"), " if it is the header");
    ErrorCode::AmbiguousInput.advise(advice!("the first row looks like data; use ", choices))
}

/// How many rows under the header are left out, which the user is told.
pub fn label_rows(input: &Input<'_>) -> usize {
    let count = input.options.label_rows.unwrap_or(0);
    if count > 0 {
        input.note(format!("rows of labels under the header that were left out: {count}"));
    }
    count
}
