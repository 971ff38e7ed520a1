//! No file panics the rewriter, and it can read whatever it wrote.
#![no_main]

use isomac::{ErrorCode, Key};
use isomac_operations::dicom::{DicomOptions, deidentify_bytes};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let retain = if data.len().is_multiple_of(4) {
        vec!["modified-dates,safe-private,descriptors".to_owned()]
    } else {
        Vec::new()
    };
    let options = DicomOptions { retain, modalities: Some(vec!["all".to_owned()]), ..DicomOptions::default() };
    let key = Key::text("key");
    let result = deidentify_bytes(&key, &options, data);
    assert!(!result.as_ref().is_err_and(|error| error.code() == ErrorCode::Internal), "{result:?}");
    if let Ok(output) = result
        && let Err(error) = deidentify_bytes(&key, &options, &output)
    {
        assert_ne!(error.code(), ErrorCode::MalformedInput, "{error}");
    }
});
