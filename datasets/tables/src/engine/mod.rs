//! Applies rules to a table, whatever its format.

mod audit;
mod batch;
mod hash;
mod lookup;
pub mod pipeline;
mod plan;
mod tally;

use std::num::NonZeroUsize;

pub use batch::{Batch, Column};
use isomac::Result;
pub use plan::{Output, Plan};
pub use tally::Tally;

use crate::cells::Chunks;

/// Transforms every chunk. `encode` runs on any thread and adds to a piece of output; `write` gets
/// the pieces in order, and empties them for reuse.
pub fn transform<Piece: Default>(
    chunks: Chunks<'_>,
    plan: &Plan,
    threads: NonZeroUsize,
    encode: impl Fn(Batch<'_>, &mut Piece) -> Result<()> + Sync,
    mut write: impl FnMut(&mut Piece) -> Result<()> + Send,
) -> Result<Tally> {
    let mut total = Tally::default();
    pipeline::in_order(
        chunks,
        threads,
        |number, chunk, (piece, tally): &mut (Piece, Tally)| {
            chunk.visit(&mut |cells| encode(Batch::new(plan, cells, number, tally)?, piece))
        },
        |(piece, tally)| {
            total.add(&std::mem::take(tally));
            write(piece)
        },
    )?;
    Ok(total)
}
