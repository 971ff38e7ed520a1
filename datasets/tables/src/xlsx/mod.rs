//! Excel workbooks. The output is built anew from the cells' values, so no comment, formula, shared
//! string, defined name or document property is carried over.

mod hidden;
mod package;
mod read;
mod values;
mod write;
mod xml;

use isomac::{Error, ErrorCode, advice};
pub use read::open;
pub use write::{WorkbookWriter, cells_of};

use crate::input::options::{FORMAT, SHEETS};

/// A workbook is held in memory, coming in and going out.
const MAX_CELLS: usize = 5_000_000;

fn too_many_cells() -> Error {
    let cause = "the workbook has over 5,000,000 cells; use CSV or Parquet, or take fewer sheets with ";
    ErrorCode::LimitExceeded.advise(advice!(cause, SHEETS))
}

/// The library's own message is left out, because it can quote a cell.
fn damaged() -> Error {
    ErrorCode::MalformedInput.advise(advice!(
        "not an xlsx workbook that can be read: it is damaged, encrypted or of another format; save it again with no \
         password, or name its true format with ",
        FORMAT
    ))
}
