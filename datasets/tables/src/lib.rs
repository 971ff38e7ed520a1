//! Pseudonymizes tables.
//!
//! [`Rules`] say what happens to each column, and become [`CompiledRules`] once their keys are loaded.
//! A [`Job`] then reads each file as chunks of cells, binds the rules to its header, transforms the
//! chunks on all cores and writes them in order. Any reader can feed any writer.

#[cfg(feature = "arrow")]
pub mod arrow;
mod cells;
mod csv;
mod dates;
mod engine;
mod fixed_width;
mod format;
mod gzip;
mod header;
mod hmachasher;
mod input;
mod job;
mod jsonl;
mod names;
mod output;
#[cfg(feature = "formats")]
mod parquet;
mod report;
mod rules;
mod shapes;
mod suggest;
mod text;
#[cfg(feature = "formats")]
mod xlsx;

pub use csv::{Row, read_rows};
pub use dates::DateOrder;
pub use hmachasher::hash_like_hmachasher;
pub use input::InputOptions;
pub use job::Job;
pub use report::{ColumnReport, Report, TableReport};
pub use rules::{Action, CompiledRules, DEFAULT_KEY, KeySource, OneOrMany, Rule, Rules};
pub use suggest::suggest;
