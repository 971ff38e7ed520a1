//! Opens delimited text as a table: its header, and the shape of its rows.

use std::path::Path;
use std::sync::Arc;

use isomac::Result;

use super::cells::{CsvChunk, Shape, unquoted};
use super::detect::detect;
use super::split::Splitter;
use crate::cells::{Layout, OpenTable, Span, boxed, positions};
use crate::dialect::Dialect;
use crate::header;
use crate::input::Input;
use crate::second_header::SecondHeader;
use crate::text::{Records, Text, count_lines};

/// Padding short rows can make a chunk grow by its width, so wide tables get smaller chunks.
const PADDED_CHUNK_BYTES: usize = 32 << 20;

pub fn open<'a>(input: &'a Input<'a>, promised: Option<u8>) -> Result<OpenTable<'a>> {
    open_file(input, input.path, promised)
}

/// As [`open`], for the input or one of its parts.
pub fn open_file<'a>(input: &'a Input<'a>, path: &Path, promised: Option<u8>) -> Result<OpenTable<'a>> {
    let mut records = Records::open_file(input, path, true)?;
    let (mut dialect, sample) = detect(&mut records, input, promised)?;
    let (syntax, conventions) = (dialect.syntax, dialect.conventions);
    let has_header = input.options.header != Some(false);
    let first = match conventions.finds_header {
        false => sample.rows.iter().position(|row| row.len() > 1 || header::filled(row) > 0),
        true => header::first_row(&sample.rows, input)?,
    };
    let first = first.unwrap_or(sample.rows.len());
    records.skip_bytes(sample.offsets[first]);
    records.syntax = Some(syntax);

    let mut opening = records.next_chunk()?.ok_or_else(|| input.refuse_empty("the file is empty"))?;
    let (fields, end) = first_record(&opening, &dialect)?;
    let mut names: Vec<String> =
        fields.iter().map(|field| unquoted(*field, &opening.text, syntax, conventions)).collect();
    if !has_header {
        names = positions(fields.len());
    } else {
        names.truncate(if conventions.evens_rows { header::width(&names).max(1) } else { names.len() });
        dialect.raw_header = fields.iter().map(|field| field.raw(&opening.text).to_owned()).collect();
        pass_over(&mut opening, end);
    }
    for _ in 0..header::label_rows(input) {
        if opening.text.is_empty() {
            let Some(next) = records.next_chunk()? else { break };
            opening = next;
        }
        let (_, end) = first_record(&opening, &dialect)?;
        pass_over(&mut opening, end);
    }
    let most_fields = match input.options.trailing_separators {
        Some(true) => usize::MAX,
        Some(false) => fields.len(),
        None => fields.len().max(common_length(sample.rows.get(first + 1..).unwrap_or_default())),
    };
    let (width, record_limit, cells_at_once) = (names.len(), records.limit, input.chunk_bytes / 4);
    if most_fields > width && most_fields != usize::MAX {
        input.note("dropped the empty fields that rows end in; a stray delimiter in such a row would go unnoticed");
    }
    let second_header = has_header.then(|| SecondHeader::unlike(&names, input.options));
    let shape = Arc::new(Shape { syntax, conventions, width, most_fields, second_header, record_limit, cells_at_once });
    records.chunk_bytes = records.chunk_bytes.min(PADDED_CHUNK_BYTES / width);
    let texts = std::iter::once(Ok(opening)).chain(records);
    let chunks = boxed(texts.map(move |text| Ok(CsvChunk { text: text?, shape: shape.clone() })));
    Ok(OpenTable {
        layout: Layout { names, naming: header::naming(input), dialect: Some(dialect), ..Layout::default() },
        chunks,
    })
}

/// The fields of the first record, and where the next begins.
fn first_record(text: &Text, dialect: &Dialect) -> Result<(Vec<Span>, usize)> {
    let mut fields = Vec::new();
    let end = Splitter::new(&text.text, dialect.syntax, dialect.conventions.text_after_quote).record(0, &mut fields);
    Ok((fields, end.map_err(|error| error.at(text.place(0)))?))
}

fn pass_over(text: &mut Text, bytes: usize) {
    text.first_line += count_lines(&text.text.as_bytes()[..bytes]);
    text.text.drain(..bytes);
}

/// The number of fields that all these rows share, or 0.
///
/// A separator after every row is the exporter's habit. After only some rows, it may be a stray
/// delimiter that pushed an empty last field out, and a name into the next column.
fn common_length(rows: &[Vec<String>]) -> usize {
    let lengths: Vec<usize> = rows.iter().filter(|row| header::filled(row) > 0).map(Vec::len).collect();
    if lengths.len() > 1 && lengths.iter().all(|&length| length == lengths[0]) { lengths[0] } else { 0 }
}
