//! Rules on Arrow record batches, for DataFrames and for Parquet.

mod cells;
mod encode;
mod nested;
mod time;

use std::sync::{Mutex, PoisonError};

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
pub(crate) use cells::ArrowCells;
pub(crate) use encode::Encoder;
use isomac::{ErrorCode, Result};

use crate::cells::Layout;
use crate::engine::{Batch, Plan, Tally};
use crate::{CompiledRules, TableReport};

/// Rules that are bound to a schema.
///
/// Binding needs only the columns' names. A caller that keeps its own copy of the kept columns can
/// pass arrays of the null type for all that are not among [`Self::reads`].
pub struct Transformer {
    input: SchemaRef,
    plan: Plan,
    encoder: Encoder,
    /// The counts so far, and how many batches they are of.
    tally: Mutex<(Tally, usize)>,
}

impl Transformer {
    /// Fails where a file with these columns would.
    pub fn new(rules: &CompiledRules, input: SchemaRef) -> Result<Self> {
        let layout = layout(input.clone());
        let plan = Plan::new(rules, &layout, false)?;
        Ok(Self { input, encoder: Encoder::new(&layout, &plan)?, plan, tally: Mutex::default() })
    }

    /// The output's schema. Shifted dates keep their type, and all else that is computed is text.
    pub fn schema(&self) -> SchemaRef {
        self.encoder.schema.clone()
    }

    /// For each output column, the input column that it copies, or `None` if it is computed.
    pub fn kept(&self) -> Vec<Option<usize>> {
        self.plan.outputs.iter().map(|output| output.transform.is_none().then_some(output.source)).collect()
    }

    /// The input columns that the computed ones are made from, in order.
    pub fn reads(&self) -> Vec<usize> {
        self.plan.reads()
    }

    /// Transforms the next rows. An error counts rows from 1, over all batches so far.
    pub fn apply(&self, batch: &RecordBatch) -> Result<RecordBatch> {
        let types =
            |schema: &SchemaRef| schema.fields().iter().map(|field| field.data_type().clone()).collect::<Vec<_>>();
        if types(batch.schema_ref()) != types(&self.input) {
            return Err(ErrorCode::InvalidArgument.error("the batch has other columns than the rules were bound to"));
        }
        let total = || self.tally.lock().unwrap_or_else(PoisonError::into_inner);
        let (first_row, number) = {
            let (tally, batches) = &*total();
            (tally.rows, *batches)
        };
        let (cells, mut tally) = (ArrowCells::new(batch, first_row), Tally::default());
        let output = self.encoder.encode(Batch::new(&self.plan, &cells, number, &mut tally)?)?;
        let (total, batches) = &mut *total();
        total.add(&tally);
        *batches += 1;
        Ok(output)
    }

    /// The counts and warnings so far.
    pub fn report(&self) -> TableReport {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner).0.report(&self.plan)
    }
}

pub(crate) fn layout(schema: SchemaRef) -> Layout {
    Layout {
        names: schema.fields().iter().map(|field| field.name().clone()).collect(),
        schema: Some(schema),
        ..Layout::default()
    }
}
