//! A check of DataFrames.

use std::path::Path;

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use isomac::{ErrorCode, Result};
use isomac_files::{Progress, guarded};

use super::delivered::DeliveredTable;
use super::originals::Gatherer;
use super::outcome::Outcome;
use super::report::{CheckReport, Place};
use super::search::Searcher;
use super::{CheckOptions, joins};
use crate::arrow::open_batches;
use crate::cells::OpenTable;
use crate::names::Wanted;
use crate::report_file::ReportFile;
use crate::{CompiledRules, html};

/// What one thread takes at a time.
const BATCH_ROWS: usize = 8 << 10;

/// A table in memory.
pub struct Frame {
    /// The name by which rules know it, and by which an original and its delivered frame are paired. It may be empty.
    pub name: String,
    /// Its columns.
    pub schema: SchemaRef,
    /// Its rows.
    pub batches: Vec<RecordBatch>,
}

impl Frame {
    fn open<'a>(&'a self, wanted: &Wanted, progress: &'a Progress) -> OpenTable<'a> {
        let slices = self.batches.iter().flat_map(|batch| {
            let starts = (0..batch.num_rows()).step_by(BATCH_ROWS);
            starts.map(|start| batch.slice(start, BATCH_ROWS.min(batch.num_rows() - start)))
        });
        open_batches(self.schema.clone(), slices.map(|slice| progress.advance(0).map(|()| slice)), wanted)
    }

    fn place(&self) -> Place {
        Place { file: self.name.clone(), ..Place::default() }
    }
}

/// As [`Check::run`](super::Check::run), for tables in memory. `report` is where to write the result.
pub fn check_frames(
    rules: &CompiledRules,
    originals: &[Frame],
    delivered: &[Frame],
    options: &CheckOptions,
    report: Option<&Path>,
    progress: &Progress,
) -> Result<CheckReport> {
    if originals.is_empty() || delivered.is_empty() {
        return Err(ErrorCode::InvalidArgument.error("a check needs a table on each side"));
    }
    let report_file = report.map(ReportFile::create).transpose()?;
    let names: Vec<_> = originals.iter().map(|frame| frame.name.clone()).collect();
    let (mut gatherer, mut wanted) = (Gatherer::default(), Vec::new());
    for frame in originals {
        let bound = rules.bind(&[&frame.name], &names, names.len() > 1)?;
        let table = frame.open(&bound.wanted(), progress);
        let read = guarded(|| gatherer.read(frame.place(), table, (&bound, &bound.input), options));
        read.map_err(|error| if frame.name.is_empty() { error } else { error.at(&frame.name) })?;
        wanted.push(bound.wanted());
    }
    let links = joins::link(&mut gatherer.originals);
    let searcher = Searcher::new(gatherer);
    let (mut outcome, mut tables) = (Outcome::new(&searcher, rules), Vec::new());
    for frame in delivered {
        let original = names.iter().position(|name| *name == frame.name || (names.len(), delivered.len()) == (1, 1));
        if original.is_none() {
            outcome.warn(&frame.place(), "no original has its name, so it was only searched for leaks");
        }
        let table = frame.open(&options.wanted(original.map(|index| &wanted[index])), progress);
        tables.push(guarded(|| DeliveredTable::read(&searcher, frame.place(), original, table, options))?);
    }
    let report = outcome.finish(tables, &links, options)?;
    report_file.map(|file| file.write(&report, || html::page(None, Some(&report)))).transpose()?;
    Ok(report)
}
