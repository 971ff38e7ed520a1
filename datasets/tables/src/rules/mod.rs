//! Rules: as a user writes them, checked and holding their keys, and narrowed to one table.

mod canonical;
mod compile;
mod compiled;
mod parse;
mod scope;
mod settings;
mod written;

pub use compiled::CompiledRules;
pub(crate) use compiled::{Compiled, Missing, Shift, Transform};
pub(crate) use scope::BoundRules;
pub use written::{Action, DEFAULT_KEY, KeySource, OnInvalid, OneOrMany, Rule, Rules, TableRules};
