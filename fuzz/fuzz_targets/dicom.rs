//! No file panics the rewriter, and it can read whatever it wrote.
#![no_main]

use isomac::{ErrorCode, Key};
use isomac_operations::dicom::{DicomOptions, deidentify_bytes};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let retain = if data.len().is_multiple_of(4) { vec!["modified-dates".to_owned()] } else { Vec::new() };
    let options = DicomOptions { retain, modalities: Some(vec!["all".to_owned()]), ..DicomOptions::default() };
    let key = Key::text("key");
    if let Ok(output) = deidentify_bytes(&key, &options, data)
        && let Err(error) = deidentify_bytes(&key, &options, &output)
    {
        assert_ne!(error.code(), ErrorCode::MalformedInput, "{error}");
    }
});
