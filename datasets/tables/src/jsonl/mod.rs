//! JSON Lines. A column is a dotted path, and a path passes through arrays to each element.

mod read;
mod tree;
mod write;

pub use read::{JsonCells, open};
pub use write::JsonWriter;
