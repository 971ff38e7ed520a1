//! The DICOM jobs, through the crate's public items, on files that are built byte by byte.

mod allowlist;
mod build;
mod jobs;
mod labels;
mod losses;
mod private;
mod profile;
mod quarantine;
mod read;
mod record;
mod single_file;
mod validate;
mod work;
