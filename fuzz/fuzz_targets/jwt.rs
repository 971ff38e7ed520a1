//! No token panics the verifier or passes unsigned, and no signed header or payload panics it either.
#![no_main]

use isomac::schemes::jwt::{Rules, verify};
use isomac::{Algorithm, Encoding, Key};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let keys = [Key::text("a key that has signed none of the seeds")];
    let rules = Rules { audience: Some("api".to_owned()), now: Some(1.7e9), ..Rules::default() };
    assert!(verify(Algorithm::Sha256, &keys, text, &rules).is_err());
    if let Some((header, payload)) = text.split_once('\n') {
        let signed = [header, payload].map(|part| Encoding::Base64Url.encode(part.as_bytes())).join(".");
        let tag = isomac::hmac(Algorithm::Sha256, &keys[0], signed.as_bytes()).encode(Encoding::Base64Url);
        let _ = verify(Algorithm::Sha256, &keys, &format!("{signed}.{tag}"), &rules);
    }
});
