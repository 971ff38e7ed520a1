//! What the tests share.

mod folder;
pub mod formulas;
mod run;
#[cfg(unix)]
pub mod terminal;

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
pub use folder::Folder;
pub use formulas::hashed;
pub use run::{Run, isomac};

/// What `ISOMAC_KEY` holds unless a test says otherwise. Like each value that no message may repeat, it has the
/// word "planted" in it.
pub const SECRET: &str = "planted-secret-0123456789";
pub const KEY: &[u8] = SECRET.as_bytes();

/// Assertions that show the whole text when they fail.
pub trait Text {
    fn has(&self, part: &str) -> &Self;
    fn lacks(&self, part: &str) -> &Self;
    fn json(&self) -> serde_json::Value;
}

impl Text for str {
    #[track_caller]
    fn has(&self, part: &str) -> &Self {
        assert!(self.contains(part), "{part:?} is not in:\n{self}");
        self
    }

    #[track_caller]
    fn lacks(&self, part: &str) -> &Self {
        assert!(!self.contains(part), "{part:?} is in:\n{self}");
        self
    }

    #[track_caller]
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(self).unwrap_or_else(|error| panic!("{error} in:\n{self}"))
    }
}

pub fn gzip(data: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// Little-endian UTF-16 behind a byte-order mark, as Windows writes it.
pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}
