//! Keys outside the process: turns a key source, such as `env:NAME` or `file:PATH`, into a key,
//! saves a new key, and looks for leaked ones.

#[cfg(feature = "azure")]
mod azure;
mod ini;
mod save;
mod scan;
mod source;
mod vault_secret;

pub use ini::Ini;
pub use save::save;
pub use scan::{ScanEvent, scan_path, without_keys};
pub use source::{DEFAULT_SOURCE, Loaded, Source, load};
pub use vault_secret::VaultSecret;
