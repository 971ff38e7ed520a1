//! Reads a file's footer, and mends the slips of old writers that other readers forgive.

use std::fs::File;
use std::sync::Arc;

use isomac::{Advice, ErrorCode, Result};
use parquet::arrow::arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions};
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::metadata::{FileMetaData, ParquetMetaData, ParquetMetaDataReader, RowGroupMetaData};

use super::{damaged, int96, interval};
use crate::input::Input;

pub struct Footer {
    pub described: ArrowReaderMetadata,
    pub warning: Option<Advice>,
}

pub fn read(file: &File, input: &Input<'_>) -> Result<Footer> {
    let written = ParquetMetaDataReader::new().parse_and_finish(file).map_err(|_| damaged())?;
    let columns = || written.row_groups().iter().flat_map(RowGroupMetaData::columns);
    let refuse = |cause| Err(ErrorCode::MalformedInput.error(cause));
    if columns().any(|column| column.compression() == Compression::LZO) {
        return refuse("LZO is not supported; save the file with Snappy, Zstandard, gzip, Brotli or LZ4");
    }
    if columns().any(|column| column.file_path().is_some_and(|path| !path.is_empty())) {
        return refuse("this file only describes the parts of a dataset; name the dataset's folder instead");
    }
    let stated = written.file_metadata().num_rows();
    let metadata = Arc::new(mended(written, input).map_err(|_| damaged())?);
    let total = metadata.file_metadata().num_rows();
    let warning = (stated != total).then(|| {
        format!("the file's footer counts {stated} rows, but its row groups hold {total}; those were all read").into()
    });
    let describe = |options| ArrowReaderMetadata::try_new(metadata.clone(), options);
    // The Arrow schema that a writer stored is only a hint, and some don't fit their file.
    let without_hint = |_| describe(ArrowReaderOptions::new().with_skip_arrow_metadata(true));
    let mut described = describe(ArrowReaderOptions::new()).or_else(without_hint).map_err(|_| damaged())?;
    if let Some(schema) = int96::in_microseconds(&described) {
        described = describe(ArrowReaderOptions::new().with_schema(schema)).map_err(|_| damaged())?;
        input.note("INT96 timestamps are read to the microsecond");
    }
    Ok(Footer { described, warning })
}

/// With the row groups' own total of rows, and no dictionary at offset 0, which stands for none.
fn mended(written: ParquetMetaData, input: &Input<'_>) -> Result<ParquetMetaData, ParquetError> {
    let file = written.file_metadata().clone();
    let mut groups = written.into_builder().take_row_groups();
    for column in groups.iter_mut().flat_map(RowGroupMetaData::columns_mut) {
        if column.dictionary_page_offset() == Some(0) {
            *column = column.clone().into_builder().set_dictionary_page_offset(None).build()?;
        }
    }
    let total = groups.iter().map(|group| group.num_rows().max(0)).fold(0, i64::saturating_add);
    let (writer, notes) = (file.created_by().map(str::to_owned), file.key_value_metadata().cloned());
    let schema = interval::as_bytes(&file)?.inspect(|_| input.note("intervals are read as their 12 plain bytes"));
    let file = FileMetaData::new(
        file.version(),
        total,
        writer,
        notes,
        schema.unwrap_or_else(|| file.schema_descr_ptr()),
        None,
    );
    Ok(ParquetMetaData::new(file, groups))
}
