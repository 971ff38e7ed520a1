//! From a text file's bytes to chunks of whole records in UTF-8.

mod bytes;
mod charset;
mod decode;
mod guess;
mod records;
mod structure;
mod western;

pub use decode::unsure;
pub use records::{Records, Text, count_lines, lines, too_long};
