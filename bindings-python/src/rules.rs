//! Rules on the columns of a data frame.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use arrow_array::builder::LargeBinaryBuilder;
use arrow_array::{Array, ArrayRef, NullArray, RecordBatch};
use arrow_schema::{DataType, Field, Schema, SchemaRef};
use isomac::{ErrorCode, Key};
use isomac_files::io_error;
use isomac_keystore::Source;
use isomac_operations::Progress;
use isomac_operations::tables::{CompiledRules, Report, RulesRequest};
use isomac_tables::arrow::Transformer;
use pyo3::prelude::*;

use crate::arrow::{self, ArrowArray};
use crate::error::{Failure, Result};
use crate::operations::Request;
use crate::values::Held;
use crate::watch::watched;

/// Ctrl-C is noticed between batches of this many rows.
const BATCH_ROWS: usize = 1 << 17;

/// Rules with their keys.
#[pyclass(module = "isomac._native", frozen)]
pub struct Rules {
    rules: CompiledRules,
    notes: Vec<String>,
}

/// A column's chunks, or `None` for one that the rules only keep or drop.
type Column = Option<Vec<ArrayRef>>;
/// An output's name, and the input column that it copies.
type Output = (String, Option<usize>);

#[pymethods]
impl Rules {
    #[new]
    #[pyo3(signature = (request, threads=None))]
    fn new(request: &Bound<'_, PyAny>, threads: Option<NonZeroUsize>) -> Result<Self> {
        let (py, request) = (request.py(), Request::new(request)?);
        let rules: RulesRequest = isomac_operations::parse(&request.json)?;
        let loaded = py.detach(|| request.with_context(None, |context| rules.load(threads, context)))?;
        Ok(Self { rules: loaded.rules, notes: loaded.notes })
    }

    /// The rules under random keys, which tell the output's columns where the real keys are out of reach.
    #[staticmethod]
    fn without_keys(request: &Bound<'_, PyAny>) -> Result<Self> {
        let rules: RulesRequest = isomac_operations::parse(&Request::new(request)?.json)?;
        Ok(Self { rules: rules.parse()?.compile(None, &mut |_, _| Key::generate())?, notes: Vec::new() })
    }

    #[getter]
    fn digest(&self) -> String {
        Report::new(&self.rules, Vec::new()).rules_digest
    }

    /// The outputs of a table with these names, and the input columns that the computed ones need.
    fn plan(&self, names: Vec<String>) -> Result<(Vec<Output>, Vec<usize>)> {
        let transformer = Transformer::new(&self.rules, schema(&names, &vec![None; names.len()]))?;
        let schema = transformer.schema();
        let names = schema.fields().iter().map(|field| field.name().clone());
        Ok((names.zip(transformer.kept()).collect(), transformer.reads()))
    }

    /// The chunks of each output, none for a copy, and the report as JSON.
    fn apply(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        columns: Vec<Option<Bound<'_, PyAny>>>,
        rows: usize,
    ) -> Result<(Vec<Vec<ArrowArray>>, String)> {
        let import = |(name, column): (&String, &Option<Bound<'_, PyAny>>)| match column.as_ref().map(arrow::import) {
            Some(Err(Failure::Core(error))) => Err(error.at(format_args!("column {name:?}")).into()),
            other => other.transpose().map(|imported| imported.map(|(_, chunks)| chunks)),
        };
        let columns = names.iter().zip(&columns).map(import).collect::<Result<Vec<Column>>>()?;
        let transformer = Transformer::new(&self.rules, schema(&names, &columns))?;
        let outputs = watched(py, None, |progress| transform(&transformer, &names, &columns, rows, progress))?;
        let mut report = Report::new(&self.rules, vec![transformer.report()]);
        report.warnings.extend(self.notes.iter().cloned());
        Ok((outputs, serde_json::to_string(&report).map_err(internal)?))
    }
}

fn internal(error: impl ToString) -> isomac::Error {
    ErrorCode::Internal.error(error.to_string())
}

fn schema(names: &[String], columns: &[Column]) -> SchemaRef {
    let kind = |column: &Column| column.as_ref().map_or(DataType::Null, |chunks| chunks[0].data_type().clone());
    let fields = names.iter().zip(columns).map(|(name, column)| Field::new(name, kind(column), true));
    Arc::new(Schema::new(fields.collect::<Vec<_>>()))
}

fn transform(
    transformer: &Transformer,
    names: &[String],
    columns: &[Column],
    rows: usize,
    progress: &Progress,
) -> isomac::Result<Vec<Vec<ArrowArray>>> {
    let (schema, kept) = (schema(names, columns), transformer.kept());
    let nulls: ArrayRef = Arc::new(NullArray::new(rows));
    let mut cursors: Vec<_> =
        columns.iter().map(|column| Cursor::new(column.as_deref().unwrap_or(std::slice::from_ref(&nulls)))).collect();
    // A batch ends wherever a chunk of any column does, so that nothing is copied.
    let mut ends: BTreeSet<usize> = (BATCH_ROWS..rows).step_by(BATCH_ROWS).chain([rows]).collect();
    for chunks in columns.iter().flatten() {
        let mut end = 0;
        for chunk in chunks.iter().filter(|chunk| !chunk.is_empty()) {
            end += chunk.len();
            ends.insert(end);
        }
        if end != rows {
            return Err(ErrorCode::InvalidArgument.error("the columns differ in length"));
        }
    }
    let (mut start, mut outputs) = (0, Vec::from_iter(kept.iter().map(|_| Vec::new())));
    for end in ends {
        progress.advance(0)?;
        let arrays = cursors.iter_mut().map(|cursor| cursor.take(end - start)).collect();
        let batch = transformer.apply(&RecordBatch::try_new(schema.clone(), arrays).map_err(internal)?)?;
        for (index, _) in kept.iter().enumerate().filter(|(_, source)| source.is_none()) {
            outputs[index].push(ArrowArray(batch.column(index).clone()));
        }
        start = end;
    }
    Ok(outputs)
}

/// A position in a column's chunks.
struct Cursor<'a> {
    chunks: &'a [ArrayRef],
    offset: usize,
}

impl<'a> Cursor<'a> {
    fn new(chunks: &'a [ArrayRef]) -> Self {
        Self { chunks, offset: 0 }
    }

    /// The next `rows`, which lie within one chunk.
    fn take(&mut self, rows: usize) -> ArrayRef {
        while self.offset + rows > self.chunks[0].len() {
            (self.chunks, self.offset) = (&self.chunks[1..], 0);
        }
        self.offset += rows;
        self.chunks[0].slice(self.offset - rows, rows)
    }
}

/// Python objects of any types as one array of their agreed texts.
#[pyfunction]
pub fn text_array(values: &Bound<'_, PyAny>, column: &str) -> Result<ArrowArray> {
    let mut builder = LargeBinaryBuilder::new();
    for (row, object) in (1u64..).zip(values.try_iter()?) {
        match Held::new(object?).and_then(|held| Ok(held.value()?.to_bytes()?)) {
            Ok(bytes) => builder.append_option(bytes),
            Err(Failure::Core(error)) => return Err(error.at(format_args!("row {row}, column {column:?}")).into()),
            Err(other) => return Err(other),
        }
    }
    Ok(ArrowArray(Arc::new(builder.finish())))
}

/// The text of a rules file, to send to other machines.
#[pyfunction]
pub fn read_rules(path: PathBuf) -> Result<String> {
    let bytes = std::fs::read(&path).map_err(io_error("read", &path))?;
    Ok(isomac::text::decode(&bytes).map_err(|error| error.at(path.display()))?.to_string())
}

/// Refuses what is not a key source, and one that holds the key itself.
#[pyfunction]
pub fn require_remote_source(source: &str) -> Result<()> {
    if matches!(source.parse()?, Source::Literal(_)) {
        return Err(ErrorCode::InvalidArgument
            .error("a literal: key would travel in the plan; name its source")
            .into());
    }
    Ok(())
}
