//! Reads a folder of Parquet parts as one table.

use std::iter::repeat_n;
use std::sync::Arc;

use arrow_array::{ArrayRef, Int64Array, RecordBatch, StringArray, new_null_array};
use arrow_schema::{DataType, Field, Fields, Schema, SchemaRef};
use isomac::{Result, advice};

use super::read::Batches;
use super::{gather, unify};
use crate::arrow::open_batches;
use crate::cells::OpenTable;
use crate::input::Input;
use crate::names::fold;
use crate::partitions::{Dataset, Part};

/// Every footer is read first, so that the rules are checked against all columns. Only one part is open at a time.
pub fn open<'a>(input: &'a Input<'a>, dataset: &'a Dataset) -> Result<OpenTable<'a>> {
    let (mut fields, mut warnings) = (Fields::empty(), Vec::new());
    for part in &dataset.parts {
        let batches = Batches::open(input, &part.path).map_err(|error| part.locate(error))?;
        fields = unify::fields(&fields, batches.schema().fields()).map_err(|error| part.locate(error))?;
        warnings.extend(batches.warning.map(|warning| advice!(part.name(), ": ", warning)));
        input.progress.advance(0)?;
    }
    // Some writers store the partition's column in each part too, where it has its true type.
    let new_keys = dataset.keys.iter().filter(|key| !fields.iter().any(|field| fold(field.name()) == fold(&key.name)));
    let keys =
        new_keys.map(|key| Field::new(&key.name, if key.is_integer { DataType::Int64 } else { DataType::Utf8 }, true));
    let schema = Arc::new(Schema::new(fields.iter().cloned().chain(keys.map(Arc::new)).collect::<Fields>()));
    let whole = schema.clone();
    let batches = dataset.parts.iter().flat_map(move |part| {
        let (opened, failure) = match Batches::open(input, &part.path) {
            Ok(batches) => (Some(batches), None),
            Err(error) => (None, Some(Err(error))),
        };
        let schema = whole.clone();
        let batches = opened.into_iter().flatten().chain(failure);
        batches.map(move |batch| {
            batch.and_then(|batch| widened(&batch, &schema, dataset, part)).map_err(|error| part.locate(error))
        })
    });
    let mut table = open_batches(schema.clone(), gather::small_ones(&schema, batches), input.wanted);
    table.layout.warnings = warnings;
    Ok(table)
}

/// A part's rows with all the dataset's columns.
fn widened(batch: &RecordBatch, schema: &SchemaRef, dataset: &Dataset, part: &Part) -> Result<RecordBatch> {
    let rows = batch.num_rows();
    let from_path = |field: &Field| {
        let key = dataset.keys.iter().position(|key| fold(&key.name) == fold(field.name()));
        let Some(value) = key.and_then(|key| part.value(key)) else {
            return Ok(new_null_array(field.data_type(), rows));
        };
        let array: ArrayRef = match value.parse().ok().filter(|_| field.data_type().is_numeric()) {
            Some(integer) => Arc::new(Int64Array::from_value(integer, rows)),
            None => Arc::new(StringArray::from_iter_values(repeat_n(value, rows))),
        };
        unify::converted(&array, field.data_type())
    };
    let stored = unify::columns(schema.fields(), batch.schema_ref().fields(), batch.columns())?;
    let columns =
        stored.into_iter().zip(schema.fields()).map(|(stored, field)| stored.map_or_else(|| from_path(field), Ok));
    RecordBatch::try_new(schema.clone(), columns.collect::<Result<_>>()?).map_err(|_| unify::changed())
}
