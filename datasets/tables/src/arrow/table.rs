//! Record batches as a table.

use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use isomac::Result;

use super::nested;
use crate::cells::{Chunk, Layout, Naming, OpenTable, Visitor, boxed};
use crate::names::Wanted;
use crate::nesting::Nesting;

/// Structs and lists are taken apart as far as the `wanted` names lead into them.
pub fn open_batches<'a>(
    schema: SchemaRef,
    batches: impl Iterator<Item = Result<RecordBatch>> + Send + 'a,
    wanted: &Wanted,
) -> OpenTable<'a> {
    let nesting = Arc::new(Nesting::new(schema, wanted));
    let layout = layout(nesting.clone());
    let mut rows = 0;
    let chunks = batches.map(move |batch| {
        let chunk = ArrowChunk { batch: batch?, nesting: nesting.clone(), rows_before: rows };
        rows += chunk.batch.num_rows() as u64;
        Ok(chunk)
    });
    OpenTable { layout, chunks: boxed(chunks) }
}

pub fn layout(nesting: Arc<Nesting>) -> Layout {
    Layout {
        names: nesting.leaves.iter().map(|leaf| leaf.path.clone()).collect(),
        naming: if nesting.is_flat() { Naming::Declared } else { Naming::Paths },
        nesting: Some(nesting),
        ..Layout::default()
    }
}

struct ArrowChunk {
    batch: RecordBatch,
    nesting: Arc<Nesting>,
    rows_before: u64,
}

impl Chunk for ArrowChunk {
    fn visit(&self, visitor: &mut Visitor<'_>) -> Result<()> {
        nested::visit(&self.batch, &self.nesting, self.rows_before, visitor)
    }
}
