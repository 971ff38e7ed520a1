//! The DICOM file format: reading elements without losing a byte, and writing them back.

pub mod charset;
mod element;
mod file;
pub mod jpeg;
mod plan;
mod reader;
mod source;

pub use element::{Coding, Contents, DataSet, Element, is_private, is_text, keyword};
pub use file::DicomFile;
pub use plan::{OutputPlan, PlannedFile};
pub use reader::{ElementReader, SequenceItem};
pub use source::{FileBytes, Span};

/// The most sequences that may lie inside one another.
const MAX_DEPTH: u8 = 64;
/// The most elements in one data set, and the most items in one sequence.
const MAX_COUNT: usize = 1 << 20;
/// The longest text value, in bytes. Binary values may have any length.
const MAX_TEXT: u64 = 64 << 20;
/// The most bytes of an output besides its large binary values.
const MAX_HEADER: usize = 256 << 20;
/// The most bytes that a deflated data set may hold.
const MAX_INFLATED: u64 = 4 << 30;
