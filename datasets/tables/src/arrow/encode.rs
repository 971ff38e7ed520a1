//! Turns a batch's output columns into a record batch.

use std::sync::Arc;

use arrow_array::builder::StringBuilder;
use arrow_array::{Array, ArrayRef, Int32Array, Int64Array, RecordBatch, make_array};
use arrow_schema::{DataType, Field, Schema, SchemaRef, TimeUnit};
use isomac::{Error, ErrorCode, Result};

use super::time::ticks_of;
use crate::Action;
use crate::cells::{Kind, Layout, Native};
use crate::engine::{Batch, Column, Output, Plan};
use crate::rules::Transform;

const SECONDS_PER_DAY: i64 = 86_400;

pub struct Encoder {
    pub schema: SchemaRef,
}

impl Encoder {
    /// The new schema has none of the input's metadata, where tools keep categories and statistics.
    pub fn new(layout: &Layout, plan: &Plan) -> Result<Self> {
        if let Some(input) = &layout.schema {
            for field in plan.reads().into_iter().map(|column| input.field(column)) {
                isomac_arrow::require_plain(field)
                    .map_err(|error| error.at(format_args!("column {:?}", field.name())))?;
            }
        }
        let field =
            |output: &Output| match (layout.schema.as_ref().map(|input| input.field(output.source)), output.action) {
                (Some(input), Action::Keep) => {
                    // These say what type the column has, as an enum's list of its own values does.
                    let mut metadata = input.metadata().clone();
                    metadata.retain(|name, _| name.starts_with("ARROW:extension:") || name.starts_with("_PL_"));
                    input.clone().with_metadata(metadata)
                }
                (Some(input), Action::ShiftDate) if is_date(input.data_type()) => {
                    Field::new(&output.name, input.data_type().clone(), true)
                }
                _ => Field::new(&output.name, DataType::Utf8, true),
            };
        Ok(Self { schema: Arc::new(Schema::new(plan.outputs.iter().map(field).collect::<Vec<_>>())) })
    }

    pub fn encode(&self, mut batch: Batch<'_>) -> Result<RecordBatch> {
        let rows = batch.flat_rows()?;
        let mut arrays = Vec::new();
        for (index, (output, field)) in batch.plan.outputs.iter().zip(self.schema.fields()).enumerate() {
            arrays.push(match (batch.cells.native(), output.transform.as_deref(), &mut batch.columns[index]) {
                (Native::Arrow(input), None, _) => input.column(output.source).clone(),
                (_, Some(Transform::Hash(pseudonymizer)), Column::Hashed(pseudonyms, _))
                    if rows.len() == batch.cells.rows() =>
                {
                    isomac_arrow::Layout::Utf8.array(std::mem::take(pseudonyms), pseudonymizer.width())?
                }
                _ if is_date(field.data_type()) => dates(&batch, index, field.data_type())?,
                _ => text(&batch, index, &rows)?,
            });
        }
        RecordBatch::try_new(self.schema.clone(), arrays).map_err(internal)
    }
}

fn is_date(kind: &DataType) -> bool {
    matches!(kind, DataType::Date32 | DataType::Date64 | DataType::Timestamp(..))
}

fn text(batch: &Batch<'_>, index: usize, rows: &[usize]) -> Result<ArrayRef> {
    let mut builder = StringBuilder::with_capacity(rows.len(), 0);
    for &row in rows {
        let cell = batch.cell(row, index)?;
        builder.append_option((cell.kind != Kind::Null).then_some(cell.text));
    }
    Ok(Arc::new(builder.finish()))
}

fn dates(batch: &Batch<'_>, index: usize, kind: &DataType) -> Result<ArrayRef> {
    let (unit, zone) = match kind {
        DataType::Timestamp(unit, zone) => (*unit, zone.as_deref()),
        DataType::Date64 => (TimeUnit::Millisecond, None),
        _ => (TimeUnit::Second, None),
    };
    let ticks = |row| {
        let cell = batch.cell(row, index)?;
        (cell.kind != Kind::Null)
            .then(|| ticks_of(&cell.text, unit, zone).map_err(|error| error.at(batch.cells.place(row))))
            .transpose()
    };
    let ticks = (0..batch.cells.rows()).map(ticks).collect::<Result<Vec<_>>>()?;
    let numbers = match kind {
        DataType::Date32 => {
            Int32Array::from_iter(ticks.iter().map(|ticks| ticks.map(|t| (t / SECONDS_PER_DAY) as i32))).into_data()
        }
        _ => Int64Array::from(ticks).into_data(),
    };
    numbers.into_builder().data_type(kind.clone()).build().map(make_array).map_err(internal)
}

fn internal(error: arrow_schema::ArrowError) -> Error {
    ErrorCode::Internal.error(error.to_string())
}
