//! Turns a batch's output columns into a record batch, nested as the input was.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, RecordBatch, StructArray, new_empty_array};
use arrow_schema::{ArrowError, DataType, Field, FieldRef, Schema, SchemaRef};
use isomac::Result;

use super::lists::Elements;
use super::typed::{self, internal};
use crate::cells::{Layout, Native};
use crate::engine::{Batch, OutputColumn, Plan};
use crate::nesting::{Branch, Nesting};

pub struct Encoder {
    pub schema: SchemaRef,
    /// What each of the schema's fields is made from.
    pub origins: Vec<Origin>,
    /// One for each of the plan's outputs.
    fields: Vec<FieldRef>,
    nesting: Option<Arc<Nesting>>,
    /// For each input column, the output that takes its place.
    replacements: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The plan's output with this index.
    Output(usize),
    /// The input's struct or list with this index, with the outputs that lie in it.
    Nested(usize),
}

impl Encoder {
    /// The new schema has none of the input's metadata, where tools keep categories and statistics.
    pub fn new(layout: &Layout, plan: &Plan) -> Result<Self> {
        let nesting = layout.nesting.clone();
        let input = |column: usize| nesting.as_ref().map(|nesting| &nesting.leaves[column]);
        for leaf in plan.reads().into_iter().filter_map(input) {
            isomac_arrow::require_known(&leaf.field)
                .map_err(|error| error.at(format_args!("column {:?}", leaf.path)))?;
        }
        let (mut origins, mut replacements) = (Vec::new(), vec![None; layout.names.len()]);
        for (index, output) in plan.outputs.iter().enumerate() {
            let root = input(output.source).map(|leaf| leaf.root).filter(|_| output.in_place);
            let is_nested = |&root: &usize| {
                nesting.as_ref().is_some_and(|nesting| !matches!(nesting.branches[root], Branch::Leaf(_)))
            };
            let origin = root.filter(is_nested).map_or(Origin::Output(index), Origin::Nested);
            if origin == Origin::Output(index) || !origins.contains(&origin) {
                origins.push(origin);
            }
            if output.in_place {
                replacements[output.source] = Some(index);
            }
        }
        let fields =
            plan.outputs.iter().map(|output| field(output, input(output.source).map(|leaf| &*leaf.field))).collect();
        let mut encoder = Self { schema: Arc::new(Schema::empty()), origins, fields, nesting, replacements };
        let no_input = encoder.nesting.as_ref().map(|nesting| RecordBatch::new_empty(nesting.schema.clone()));
        let no_outputs: Vec<_> = encoder.fields.iter().map(|field| new_empty_array(field.data_type())).collect();
        let (fields, _): (Vec<_>, Vec<_>) = encoder.assemble(no_input.as_ref(), &no_outputs)?.into_iter().unzip();
        encoder.schema = Arc::new(Schema::new(fields));
        Ok(encoder)
    }

    pub fn encode(&self, mut batch: Batch<'_>) -> Result<RecordBatch> {
        let (plan, cells) = (batch.plan, batch.cells);
        let input = match cells.native() {
            Native::Arrow(input) => Some(input),
            _ => None,
        };
        let mut is_top_level = vec![false; plan.outputs.len()];
        for origin in &self.origins {
            if let Origin::Output(index) = origin {
                is_top_level[*index] = true;
            }
        }
        let records = batch.rows_of_records((0..plan.outputs.len()).filter(|&index| is_top_level[index]))?;
        let mut arrays = Vec::new();
        for (index, (output, field)) in plan.outputs.iter().zip(&self.fields).enumerate() {
            let original = input.map(|input| &input.arrays[output.source]);
            let in_lists = input.and_then(|input| input.rows).filter(|_| !is_top_level[index]);
            let rows = in_lists.map_or(&records, |rows| &rows[output.source]);
            arrays.push(match original {
                Some(original) if output.transform.is_none() => original.clone(),
                _ => typed::array(&mut batch, index, rows, field.data_type(), original)?,
            });
        }
        let columns = self.assemble(input.map(|input| input.batch), &arrays)?.into_iter().map(|(_, array)| array);
        RecordBatch::try_new(self.schema.clone(), columns.collect()).map_err(internal)
    }

    /// The top-level columns, given an array for each of the plan's outputs.
    fn assemble(&self, input: Option<&RecordBatch>, outputs: &[ArrayRef]) -> Result<Vec<(FieldRef, ArrayRef)>> {
        let column = |origin: &Origin| match (*origin, self.nesting.as_ref().zip(input)) {
            (Origin::Output(index), _) => Ok(Some((self.fields[index].clone(), outputs[index].clone()))),
            (Origin::Nested(root), Some((nesting, input))) => {
                self.rebuild(&nesting.branches[root], nesting.schema.field(root), input.column(root), outputs)
            }
            (Origin::Nested(_), None) => Ok(None),
        };
        self.origins.iter().filter_map(|origin| column(origin).transpose()).collect::<Result<_, _>>().map_err(internal)
    }

    /// `array` with the outputs in their columns' places, or `None` if all of it is dropped.
    fn rebuild(
        &self,
        branch: &Branch,
        field: &Field,
        array: &ArrayRef,
        outputs: &[ArrayRef],
    ) -> Result<Option<(FieldRef, ArrayRef)>, ArrowError> {
        let rebuilt: ArrayRef = match branch {
            Branch::Leaf(column) => {
                let renamed = |index: usize| Arc::new(Field::clone(&self.fields[index]).with_name(field.name()));
                return Ok(self.replacements[*column].map(|index| (renamed(index), outputs[index].clone())));
            }
            Branch::Struct(branches) => {
                let (array, mut members) = (array.as_struct(), Vec::new());
                for ((branch, field), array) in branches.iter().zip(array.fields()).zip(array.columns()) {
                    members.extend(self.rebuild(branch, field, array, outputs)?);
                }
                if members.is_empty() {
                    return Ok(None);
                }
                let (fields, arrays): (Vec<_>, Vec<_>) = members.into_iter().unzip();
                Arc::new(StructArray::try_new(fields.into(), arrays, array.nulls().cloned())?)
            }
            Branch::List(branch) => {
                let elements = Elements::of(array);
                let Some((field, values)) = self.rebuild(branch, &elements.field, &elements.values, outputs)? else {
                    return Ok(None);
                };
                Elements { field, values, ..elements }.into_lists(array)?
            }
        };
        Ok(Some((Arc::new(Field::new(field.name(), rebuilt.data_type().clone(), field.is_nullable())), rebuilt)))
    }
}

fn field(output: &OutputColumn, input: Option<&Field>) -> FieldRef {
    Arc::new(match input {
        Some(input) if output.transform.is_none() => {
            // These say what type the column has, as an enum's list of its own values does.
            let mut metadata = input.metadata().clone();
            metadata.retain(|name, _| name.starts_with("ARROW:extension:") || name.starts_with("_PL_"));
            input.clone().with_metadata(metadata)
        }
        _ => Field::new(&output.name, typed::data_type(output, input.map_or(&DataType::Utf8, Field::data_type)), true),
    })
}
