//! Reads a Parquet file as a table.

use arrow_array::{RecordBatch, RecordBatchReader};
use isomac::{Error, ErrorCode, Result};
use parquet::arrow::arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder};
use parquet::basic::Compression;
use parquet::file::metadata::{ParquetMetaData, RowGroupMetaData};

use super::int96;
use crate::arrow::{ArrowCells, layout};
use crate::cells::{Chunk, Table, Visitor, boxed};
use crate::input::Input;

/// What one thread holds at a time, and so the size of an output row group.
const BATCH_ROWS: usize = 32 << 10;
const BATCH_BYTES: usize = 16 << 20;
/// A cell's size once it is a pseudonym.
const HASHED_CELL_BYTES: usize = 64;

pub fn open<'a>(input: &'a Input<'a>) -> Result<Table<'a>> {
    let file = input.file()?;
    let size = file.metadata()?.len();
    let mut described = ArrowReaderMetadata::load(&file, ArrowReaderOptions::new()).map_err(|_| damaged())?;
    if let Some(schema) = int96::in_microseconds(&described) {
        let options = ArrowReaderOptions::new().with_schema(schema);
        described = ArrowReaderMetadata::try_new(described.metadata().clone(), options).map_err(|_| damaged())?;
        input.note("INT96 timestamps are read to the microsecond".to_owned());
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
    let mut rows_before = 0;
    let chunks = reader.map(move |batch| {
        let chunk = ParquetChunk {
            batch: batch.map_err(|_| damaged().at(format_args!("after row {rows_before}")))?,
            rows_before,
        };
        rows_before += chunk.batch.num_rows() as u64;
        input.progress.advance(size.saturating_mul(chunk.batch.num_rows() as u64) / total_rows)?;
        Ok(chunk)
    });
    Ok(Table { layout: layout(schema), chunks: boxed(chunks) })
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

struct ParquetChunk {
    batch: RecordBatch,
    rows_before: u64,
}

impl Chunk for ParquetChunk {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        visitor(&ArrowCells::new(&self.batch, self.rows_before))
    }
}
