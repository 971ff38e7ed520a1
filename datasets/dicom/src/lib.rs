//! Keyed DICOM de-identification: the Basic Profile of PS3.15, allow-lists, and a check of either.
//!
//! A file is parsed whole and its output planned before a byte is written. Pixel data never enters
//! memory: the plan says where it lies in the input, and it is copied from there.

mod allowlist;
mod deidentify;
mod format;
mod job;
mod links;
mod mentions;
mod policy;
mod profile;
mod refusal;
mod rewrite;
mod screen;
mod tag_list;
mod validate;
mod values;

pub use allowlist::{AllowList, AllowListJob};
pub use deidentify::{Deidentifier, NewUids, Options};
pub use job::{Folders, Summary};
pub use links::Links;
pub use validate::{Finding, Validation, Validator};

/// A row of a CSV file: its line number and its cells.
pub type Row = (u64, Vec<String>);

/// The names in a list whose entries may be lists themselves, as in `["CT,MR", "PT"]`.
fn split_lists(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| list.split([',', ' '])).filter(|name| !name.is_empty())
}
