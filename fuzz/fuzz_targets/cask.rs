//! No text panics the parser or the scanner, and the scanner finds every key that the parser takes.
#![no_main]

use isomac::cask::{Cask, Role};
use isomac_operations::{Context, call};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let context = Context { blobs: &[data], ..Context::default() };
    let scanned = call("key_scan", r#"{"data": {"blob": 0}}"#, &context).unwrap();
    if let Some(cask) = str::from_utf8(data).ok().and_then(|text| text.parse::<Cask>().ok()) {
        assert!(cask.info().role != Role::Key || scanned.contains("\"line\""));
        let _ = cask.verify_hash(b"message", cask.expose());
    }
});
