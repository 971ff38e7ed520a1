//! Keyed DICOM de-identification: the Basic Profile of PS3.15, allow-lists, and a check of either.
//!
//! A file is parsed whole and its output planned before a byte is written. Pixel data never enters
//! memory: the plan says where it lies in the input, and it is copied from there.

mod allowlist;
mod deidentify;
mod format;
mod job;
mod links;
mod lists;
mod losses;
mod policy;
mod private;
mod profile;
mod record;
mod refusal;
mod rewrite;
mod scope;
mod screen;
mod search;
mod survey;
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

/// The names of the profile's options, as [`Options::retain`] takes them.
pub fn retain_names() -> Vec<&'static str> {
    profile::Retain::ALL.names().collect()
}

/// The names in a list whose entries may be lists themselves, as in `["CT,MR", "PT"]`.
fn split_lists(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| list.split([',', ' ', '\r', '\n'])).filter(|name| !name.is_empty())
}
