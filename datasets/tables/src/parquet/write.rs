//! Writes a table as a Parquet file.

use std::io::Write;
use std::num::NonZeroUsize;

use arrow_array::RecordBatch;
use isomac::{Error, ErrorCode, Result};
use parquet::arrow::arrow_writer::{ArrowColumnChunk, ArrowRowGroupWriterFactory, ArrowWriter, compute_leaves};
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::schema::types::ColumnPath;

use crate::Action;
use crate::arrow::Encoder;
use crate::cells::Table;
use crate::engine::{Batch, Plan, Tally, transform};

/// A column with more distinct values than fit here gains nothing from a dictionary in so small a group.
const DICTIONARY_BYTES: usize = 64 << 10;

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
