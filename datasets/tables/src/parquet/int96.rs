//! The timestamps of Spark and Hive. Read as nanoseconds, which is the default, any outside the years
//! 1677 to 2262 would wrap around in silence, and `9999-12-31` is common.

use std::sync::Arc;

use arrow_schema::{DataType, FieldRef, Schema, SchemaRef, TimeUnit};
use parquet::arrow::ARROW_SCHEMA_META_KEY;
use parquet::arrow::arrow_reader::ArrowReaderMetadata;
use parquet::basic::Type;

/// The schema to read with, if the file has such columns and doesn't state their unit.
pub fn in_microseconds(file: &ArrowReaderMetadata) -> Option<SchemaRef> {
    let mut notes = file.metadata().file_metadata().key_value_metadata().into_iter().flatten();
    let is_int96 = || file.parquet_schema().columns().iter().map(|column| column.physical_type() == Type::INT96);
    if notes.any(|note| note.key == ARROW_SCHEMA_META_KEY) || !is_int96().any(|found| found) {
        return None;
    }
    let mut leaves = is_int96();
    let fields: Vec<_> = file.schema().fields().iter().map(|field| retyped(field, &mut leaves)).collect();
    Some(Arc::new(Schema::new(fields)))
}

/// `leaves` says of each of the file's columns in turn whether it is INT96.
fn retyped(field: &FieldRef, leaves: &mut dyn Iterator<Item = bool>) -> FieldRef {
    let kind = match field.data_type() {
        DataType::Struct(fields) => DataType::Struct(fields.iter().map(|field| retyped(field, leaves)).collect()),
        DataType::List(element) => DataType::List(retyped(element, leaves)),
        DataType::Map(entries, sorted) => DataType::Map(retyped(entries, leaves), *sorted),
        _ if leaves.next() == Some(true) => DataType::Timestamp(TimeUnit::Microsecond, None),
        other => other.clone(),
    };
    Arc::new(field.as_ref().clone().with_data_type(kind))
}
