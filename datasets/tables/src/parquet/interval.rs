//! The INTERVAL type, which DuckDB writes. Read as Arrow's days and milliseconds, which is the default, it would
//! lose its months in silence.

use std::sync::Arc;

use parquet::arrow::ARROW_SCHEMA_META_KEY;
use parquet::basic::ConvertedType;
use parquet::errors::ParquetError;
use parquet::file::metadata::FileMetaData;
use parquet::schema::types::{SchemaDescPtr, SchemaDescriptor, Type, TypePtr};

const INTERVAL_BYTES: i32 = 12;

/// The schema with plain bytes for intervals, as PyArrow reads them, if the file has any and doesn't state their unit.
pub fn as_bytes(file: &FileMetaData) -> Result<Option<SchemaDescPtr>, ParquetError> {
    let has_hint = file.key_value_metadata().into_iter().flatten().any(|note| note.key == ARROW_SCHEMA_META_KEY);
    if has_hint || !file.schema_descr().columns().iter().any(|column| is_interval(column.self_type())) {
        return Ok(None);
    }
    Ok(Some(Arc::new(SchemaDescriptor::new(retyped(&file.schema_descr().root_schema_ptr())?))))
}

fn is_interval(kind: &Type) -> bool {
    kind.get_basic_info().converted_type() == ConvertedType::INTERVAL
}

fn retyped(kind: &TypePtr) -> Result<TypePtr, ParquetError> {
    Ok(Arc::new(match &**kind {
        Type::GroupType { basic_info, fields } => Type::GroupType {
            basic_info: basic_info.clone(),
            fields: fields.iter().map(retyped).collect::<Result<_, _>>()?,
        },
        leaf if is_interval(leaf) => Type::primitive_type_builder(leaf.name(), leaf.get_physical_type())
            .with_repetition(leaf.get_basic_info().repetition())
            .with_length(INTERVAL_BYTES)
            .build()?,
        leaf => leaf.clone(),
    }))
}
