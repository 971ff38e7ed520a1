//! Parquet files, a row group at a time.

use std::io::Write;
use std::num::NonZeroUsize;

use arrow_array::{RecordBatch, RecordBatchReader};
use isomac::{Error, ErrorCode, Result};
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use parquet::arrow::arrow_writer::{ArrowColumnChunk, ArrowRowGroupWriterFactory, ArrowWriter, compute_leaves};
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, RowGroupMetaData};
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::schema::types::ColumnPath;

use crate::Action;
use crate::arrow::{ArrowCells, Encoder, layout};
use crate::cells::{Chunk, Table, Visitor, boxed};
use crate::engine::{Batch, Plan, Tally, transform};
use crate::input::Input;

/// What one thread holds at a time, and so the size of an output row group.
const BATCH_ROWS: usize = 32 << 10;
const BATCH_BYTES: usize = 16 << 20;
/// A column with more distinct values than fit here gains nothing from a dictionary in so small a group.
const DICTIONARY_BYTES: usize = 64 << 10;
/// A cell's size once it is a pseudonym.
const HASHED_CELL_BYTES: usize = 64;

pub fn open<'a>(input: &'a Input<'a>) -> Result<Table<'a>> {
    let file = input.file()?;
    let size = file.metadata()?.len();
    let builder = ParquetRecordBatchReaderBuilder::try_new(file).map_err(|_| damaged())?;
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

/// Writes a new file from the output columns alone, so no page, dictionary or statistic of the input survives.
pub fn write(out: &mut (dyn Write + Send), table: Table<'_>, plan: &Plan, threads: NonZeroUsize) -> Result<Tally> {
    let encoder = Encoder::new(&table.layout, plan)?;
    let writer = ArrowWriter::try_new(out, encoder.schema.clone(), Some(properties(plan)));
    let (mut file, factory) = writer.and_then(ArrowWriter::into_serialized_writer).map_err(unwritable)?;
    let encode = |batch: Batch<'_>, groups: &mut Vec<Vec<ArrowColumnChunk>>| {
        let batch = encoder.encode(batch)?;
        if batch.num_rows() > 0 {
            groups.push(row_group(batch, &factory).map_err(unwritable)?);
        }
        Ok(())
    };
    let tally = transform(table.chunks, plan, threads, encode, |groups| {
        let append = |columns: Vec<ArrowColumnChunk>| {
            let mut group = file.next_row_group()?;
            columns.into_iter().try_for_each(|column| column.append_to_row_group(&mut group))?;
            group.close().map(drop)
        };
        groups.drain(..).try_for_each(append).map_err(unwritable)
    })?;
    file.close().map_err(unwritable)?;
    Ok(tally)
}

fn properties(plan: &Plan) -> WriterProperties {
    let hashed = plan.outputs.iter().filter(|output| output.action == Action::Pseudonymize);
    // Pseudonyms are random: Snappy cannot shorten them, and their least and greatest prune nothing.
    let base = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_page_size_limit(DICTIONARY_BYTES);
    let plain = hashed.fold(base, |builder, output| {
        let path = ColumnPath::new(vec![output.name.clone()]);
        builder
            .set_column_compression(path.clone(), Compression::UNCOMPRESSED)
            .set_column_dictionary_enabled(path.clone(), false)
            .set_column_statistics_enabled(path, EnabledStatistics::None)
    });
    plain.build()
}

fn row_group(batch: RecordBatch, factory: &ArrowRowGroupWriterFactory) -> Result<Vec<ArrowColumnChunk>, ParquetError> {
    // The index matters only to encryption.
    let mut writers = factory.create_column_writers(0)?.into_iter();
    let (schema, arrays, _) = batch.into_parts();
    let mut columns = Vec::new();
    for (field, array) in schema.fields().iter().zip(arrays) {
        for (leaf, mut writer) in compute_leaves(field, &array)?.iter().zip(&mut writers) {
            writer.write(leaf)?;
            columns.push(writer.close()?);
        }
    }
    Ok(columns)
}

fn unwritable(error: ParquetError) -> Error {
    match error {
        ParquetError::External(inner) if inner.is::<std::io::Error>() => ErrorCode::Io.error(inner.to_string()),
        other => ErrorCode::InvalidValue.error(format!("cannot be written as Parquet: {other}")),
    }
}
