//! Excel workbooks. The output is built anew from the cells' values, so no comment, formula, shared
//! string, defined name or document property is carried over.

mod read;
mod values;
mod write;

pub use read::open;
pub use write::{WorkbookWriter, cells_of};

/// A workbook is held in memory, coming in and going out.
const MAX_CELLS: usize = 5_000_000;

fn too_many_cells() -> isomac::Error {
    isomac::ErrorCode::LimitExceeded.error("the workbook has over 5,000,000 cells; use CSV or Parquet")
}
