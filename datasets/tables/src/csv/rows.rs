//! A small CSV file as plain rows, with the table reader's tolerance.

use std::path::Path;

use isomac::Result;
use isomac_files::Progress;

use super::detect::detect;
use super::split::{Splitter, value_of};
use crate::input::Input;
use crate::names::Wanted;
use crate::text::{Records, count_lines};
use crate::{InputOptions, header};

/// One row of a file.
pub struct Row {
    /// The line that it starts on, from 1.
    pub line: u64,
    /// Its cells, without any blank ones at the end.
    pub cells: Vec<String>,
}

/// Reads every row that is not blank, in any encoding and line ending. With no `delimiter`, it is detected.
pub fn read_rows(path: &Path, delimiter: Option<&str>) -> Result<Vec<Row>> {
    let options = InputOptions { delimiter: delimiter.map(str::to_owned), ..InputOptions::default() };
    read(&Input::new(path, &options, &Wanted::default(), &Progress::default()))
        .map_err(|error| error.at(path.display()))
}

fn read(input: &Input<'_>) -> Result<Vec<Row>> {
    let mut records = Records::open(input, true)?;
    let syntax = detect(&mut records, input, None)?.0.syntax;
    records.syntax = Some(syntax);
    let mut rows = Vec::new();
    for chunk in records {
        let chunk = chunk?;
        let mut splitter = Splitter::new(&chunk.text, syntax, false);
        let (mut start, mut line) = (0, chunk.first_line);
        while start < chunk.text.len() {
            let mut fields = Vec::new();
            let end = splitter.record(start, &mut fields).map_err(|error| error.at(chunk.place(start)))?;
            let mut cells: Vec<_> =
                fields.iter().map(|&field| value_of(field, &chunk.text, syntax).into_owned()).collect();
            cells.truncate(header::width(&cells));
            if !cells.is_empty() {
                rows.push(Row { line, cells });
            }
            line += count_lines(&chunk.text.as_bytes()[start..end]);
            start = end;
        }
    }
    Ok(rows)
}
