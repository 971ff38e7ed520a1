//! One module for each command: its `Args`, whose `run` does the work.

pub mod completions;
pub mod dicom;
pub mod explain;
pub mod key;
pub mod mac;
pub mod serve;
pub mod sign;
pub mod table;
pub mod verify;
