//! One module for each command: its `Args`, whose `run` does the work.

pub mod completions;
pub mod dicom;
pub mod key;
pub mod mac;
pub mod serve;
pub mod signatures;
pub mod table;
