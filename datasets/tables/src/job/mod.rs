//! Runs rules over files.

mod crosswalk;
mod destination;
mod pump;
mod run;
mod settings;
mod tasks;

pub use settings::Job;
