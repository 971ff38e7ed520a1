//! Rules on Arrow record batches, for DataFrames and for Parquet.

mod cells;
mod encode;
mod lists;
mod nested;
mod search;
mod table;
mod time;
mod transformer;
mod typed;

pub(crate) use cells::spelled;
#[cfg(feature = "formats")]
pub(crate) use encode::Encoder;
pub(crate) use table::open_batches;
pub use transformer::{FrameRules, Transformer};
