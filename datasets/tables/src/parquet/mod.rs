//! Parquet files, a row group at a time.

mod int96;
mod read;
mod write;

pub use read::open;
pub use write::create;
