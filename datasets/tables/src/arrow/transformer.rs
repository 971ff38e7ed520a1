//! Rules on the batches of a DataFrame.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use isomac::{ErrorCode, Result, Spelling};
use isomac_files::guarded;

use super::encode::{Encoder, Origin};
use super::{nested, table};
use crate::engine::{OutputColumn, Plan, Tally, compute};
use crate::names::fold;
use crate::nesting::Nesting;
use crate::rules::BoundRules;
use crate::{CompiledRules, TableReport};

/// The rules that hold for one DataFrame.
pub struct FrameRules(BoundRules);

impl FrameRules {
    /// `name` chooses among the rules' `[tables]`, and is empty for a frame that has none. `all_names` are those of
    /// all the frames that are delivered together.
    pub fn new(rules: &CompiledRules, name: &str, all_names: &[String]) -> Result<Self> {
        rules.bind(&[name], all_names, all_names.len() > 1).map(Self)
    }

    /// Whether a rule's path leads into this column, so that its type must be known before the rules are bound.
    pub fn reach_into(&self, columns: &[String]) -> Vec<bool> {
        let wanted = self.0.wanted();
        columns.iter().map(|column| wanted.leads_into(&fold(column))).collect()
    }
}

/// Rules that are bound to a schema.
///
/// Binding needs only the columns' names, and the types of those that a path leads into. A caller that keeps its own
/// copy of the kept columns can pass arrays of the null type for all that are not among [`Self::reads`].
pub struct Transformer {
    nesting: Arc<Nesting>,
    plan: Plan,
    encoder: Encoder,
    /// The counts so far, and how many batches they are of.
    tally: Mutex<(Tally, usize)>,
}

impl Transformer {
    /// For a frame with no name. It fails where a file with these columns would.
    pub fn new(rules: &CompiledRules, input: SchemaRef) -> Result<Self> {
        Self::for_frame(&FrameRules::new(rules, "", &[])?, input)
    }

    /// As [`Self::new`], for a frame that has a name or is one of several.
    pub fn for_frame(rules: &FrameRules, input: SchemaRef) -> Result<Self> {
        let nesting = Arc::new(Nesting::new(input, &rules.0.wanted()));
        let layout = table::layout(nesting.clone());
        let plan = Plan::new(&rules.0, &layout, &rules.0.input)?;
        plan.require_outputs()?;
        Ok(Self { nesting, encoder: Encoder::new(&layout, &plan)?, plan, tally: Mutex::default() })
    }

    /// The output's schema. Shifted dates keep their type, integer pseudonyms and ages are numbers, and all else
    /// that is computed is text.
    pub fn schema(&self) -> SchemaRef {
        self.encoder.schema.clone()
    }

    /// For each output column, the input column that it copies, or `None` if it is computed.
    pub fn kept(&self) -> Vec<Option<usize>> {
        let copied = |origin: &Origin| match *origin {
            Origin::Output(index) if self.plan.outputs[index].transform.is_none() => {
                Some(self.nesting.leaves[self.plan.outputs[index].source].root)
            }
            _ => None,
        };
        self.encoder.origins.iter().map(copied).collect()
    }

    /// The input columns that the computed ones are made from, in order.
    pub fn reads(&self) -> Vec<usize> {
        let mut roots: BTreeSet<_> = self.plan.reads().into_iter().map(|leaf| self.nesting.leaves[leaf].root).collect();
        for origin in &self.encoder.origins {
            if let Origin::Nested(root) = origin {
                roots.insert(*root);
            }
        }
        roots.into_iter().collect()
    }

    /// Those of [`Self::reads`] in which every rule lets an invalid value come out empty.
    pub fn tolerates_invalid(&self) -> Vec<usize> {
        let strict = self.plan.outputs.iter().filter(|output| !output.rule.empties_invalid);
        let strict: BTreeSet<_> =
            strict.flat_map(OutputColumn::reads).map(|leaf| self.nesting.leaves[leaf].root).collect();
        self.reads().into_iter().filter(|column| !strict.contains(column)).collect()
    }

    /// Transforms the next rows. An error counts rows from 1, over all batches so far.
    pub fn apply(&self, batch: &RecordBatch) -> Result<RecordBatch> {
        let types =
            |schema: &SchemaRef| schema.fields().iter().map(|field| field.data_type().clone()).collect::<Vec<_>>();
        if types(batch.schema_ref()) != types(&self.nesting.schema) {
            return Err(ErrorCode::InvalidArgument.error("the batch has other columns than the rules were bound to"));
        }
        let total = || self.tally.lock().unwrap_or_else(PoisonError::into_inner);
        let (first_row, number) = {
            let (tally, batches) = &*total();
            (tally.rows, *batches)
        };
        let mut tally = Tally::default();
        let output = guarded(|| {
            nested::visit(batch, &self.nesting, first_row, |cells| {
                self.encoder.encode(compute(&self.plan, cells, number, &mut tally)?)
            })
        })?;
        let (total, batches) = &mut *total();
        total.add(&tally);
        *batches += 1;
        Ok(output)
    }

    /// The counts and warnings so far.
    pub fn report(&self) -> TableReport {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner).0.report(&self.plan, Spelling::default())
    }
}
