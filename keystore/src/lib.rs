//! Turns a key source, such as `env:NAME` or `file:PATH`, into a key.

mod ini;
mod source;

pub use ini::Ini;
pub use source::{DEFAULT_SOURCE, Loaded, Source, load};
