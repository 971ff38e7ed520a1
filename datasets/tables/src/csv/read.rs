//! Opens delimited text as a table: its header, and the shape of its rows.

use std::sync::Arc;

use isomac::{ErrorCode, Result};

use super::cells::{CsvChunk, Shape, unquoted};
use super::detect::detect;
use super::second_header::SecondHeader;
use super::split::Splitter;
use crate::cells::{Layout, Table, boxed, positions};
use crate::header;
use crate::input::Input;
use crate::text::{Records, count_lines};

/// Padding short rows can make a chunk grow by its width, so wide tables get smaller chunks.
const PADDED_CHUNK_BYTES: usize = 32 << 20;

pub fn open<'a>(input: &'a Input<'a>, promised: Option<u8>) -> Result<Table<'a>> {
    let mut records = Records::open(input, true)?;
    let (mut dialect, sample) = detect(&mut records, input, promised)?;
    let (delimiter, like_python) = (dialect.delimiter, input.like_python);
    let has_header = input.options.header != Some(false);
    let first = match like_python {
        true => sample.rows.iter().position(|row| row.len() > 1 || header::filled(row) > 0),
        false => header::first_row(&sample.rows, input)?,
    };
    let first = first.unwrap_or(sample.rows.len());
    records.skip_bytes(sample.offsets[first]);
    records.delimiter = Some(delimiter);

    let mut opening = records.next_chunk()?.ok_or_else(|| ErrorCode::MalformedInput.error("the file is empty"))?;
    let mut fields = Vec::new();
    let end = Splitter::new(&opening.text, delimiter, like_python)
        .record(0, &mut fields)
        .map_err(|error| error.at(opening.place(0)))?;
    let mut names: Vec<String> = fields.iter().map(|field| unquoted(*field, &opening.text, like_python)).collect();
    if !has_header {
        names = positions(fields.len());
    } else {
        names.truncate(if like_python { names.len() } else { header::width(&names).max(1) });
        dialect.raw_header = fields.iter().map(|field| field.raw(&opening.text).to_owned()).collect();
        opening.first_line += count_lines(&opening.text.as_bytes()[..end]);
        opening.text.drain(..end);
    }
    let most_fields = match input.options.trailing_separators {
        Some(true) => usize::MAX,
        Some(false) => fields.len(),
        None => fields.len().max(common_length(sample.rows.get(first + 1..).unwrap_or_default())),
    };
    let (width, record_limit, cells_at_once) = (names.len(), records.limit, input.chunk_bytes / 4);
    if most_fields > width && most_fields != usize::MAX {
        input.note(
            "dropped the empty fields that rows end in; a stray delimiter in such a row would go unnoticed".to_owned(),
        );
    }
    let second_header = has_header.then(|| SecondHeader::unlike(&names));
    let shape =
        Arc::new(Shape { delimiter, like_python, width, most_fields, second_header, record_limit, cells_at_once });
    records.chunk_bytes = records.chunk_bytes.min(PADDED_CHUNK_BYTES / width);
    let texts = std::iter::once(Ok(opening)).chain(records);
    let chunks = boxed(texts.map(move |text| Ok(CsvChunk { text: text?, shape: shape.clone() })));
    Ok(Table {
        layout: Layout { names, naming: header::naming(input), dialect: Some(dialect), ..Layout::default() },
        chunks,
    })
}

/// The number of fields that all these rows share, or 0.
///
/// A separator after every row is the exporter's habit. After only some rows, it may be a stray
/// delimiter that pushed an empty last field out, and a name into the next column.
fn common_length(rows: &[Vec<String>]) -> usize {
    let lengths: Vec<usize> = rows.iter().filter(|row| header::filled(row) > 0).map(Vec::len).collect();
    if lengths.len() > 1 && lengths.iter().all(|&length| length == lengths[0]) { lengths[0] } else { 0 }
}
