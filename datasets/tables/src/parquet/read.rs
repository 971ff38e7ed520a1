//! Reads a Parquet file as a table.

use arrow_array::RecordBatchReader;
use isomac::{Error, ErrorCode, Result};
use isomac_files::guarded_as;
use parquet::arrow::arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder};
use parquet::basic::Compression;
use parquet::file::metadata::{ParquetMetaData, RowGroupMetaData};

use super::int96;
use crate::arrow::open_batches;
use crate::cells::OpenTable;
use crate::input::Input;

/// What one thread holds at a time, and so the size of an output row group.
const BATCH_ROWS: usize = 32 << 10;
const BATCH_BYTES: usize = 16 << 20;
/// A cell's size once it is a pseudonym.
const HASHED_CELL_BYTES: usize = 64;

pub fn open<'a>(input: &'a Input<'a>) -> Result<OpenTable<'a>> {
    guarded_as(damaged, || open_file(input))
}

fn open_file<'a>(input: &'a Input<'a>) -> Result<OpenTable<'a>> {
    let file = input.file()?;
    let size = file.metadata()?.len();
    let mut described = ArrowReaderMetadata::load(&file, ArrowReaderOptions::new()).map_err(|_| damaged())?;
    if let Some(schema) = int96::in_microseconds(&described) {
        let options = ArrowReaderOptions::new().with_schema(schema);
        described = ArrowReaderMetadata::try_new(described.metadata().clone(), options).map_err(|_| damaged())?;
        input.note("INT96 timestamps are read to the microsecond");
    }
    let builder = ParquetRecordBatchReaderBuilder::new_with_metadata(file, described);
    let metadata = builder.metadata().clone();
    let codecs = metadata.row_groups().iter().flat_map(RowGroupMetaData::columns).map(|column| column.compression());
    if codecs.into_iter().any(|codec| matches!(codec, Compression::BROTLI(_) | Compression::LZO)) {
        return Err(ErrorCode::MalformedInput
            .error("Brotli and LZO are not supported; save the file with Snappy, Zstandard, gzip or LZ4"));
    }
    let reader = builder.with_batch_size(batch_rows(&metadata)).build().map_err(|_| damaged())?;
    let (schema, total_rows) = (reader.schema(), metadata.file_metadata().num_rows().max(1).unsigned_abs());
    let (mut reader, mut rows_before) = (reader, 0);
    let batches = std::iter::from_fn(move || {
        let next = guarded_as(damaged, || reader.next().transpose().map_err(|_| damaged())).transpose()?;
        Some(next.map_err(|error| error.at(format_args!("after row {rows_before}"))).and_then(|batch| {
            rows_before += batch.num_rows();
            input.progress.advance(size.saturating_mul(batch.num_rows() as u64) / total_rows).map(|()| batch)
        }))
    });
    Ok(open_batches(schema, batches, input.wanted))
}

fn batch_rows(metadata: &ParquetMetaData) -> usize {
    let row_bytes = |group: &RowGroupMetaData| {
        usize::try_from(group.total_byte_size() / group.num_rows().max(1)).unwrap_or(0)
            + group.num_columns() * HASHED_CELL_BYTES
    };
    (BATCH_BYTES / metadata.row_groups().iter().map(row_bytes).max().unwrap_or(1).max(1)).clamp(1, BATCH_ROWS)
}

/// The library's own message is left out, because it can quote the data.
fn damaged() -> Error {
    ErrorCode::MalformedInput.error("not a Parquet file that can be read: it is damaged, cut short or encrypted")
}
