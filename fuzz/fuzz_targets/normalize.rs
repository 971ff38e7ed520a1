//! The ASCII fast path agrees with the general steps. The input is four steps, and lines of text.
#![no_main]

use hmac::{KeyInit, Mac};
use isomac::{Encoding, Key, Options, Pseudonymizer, Step, Steps, trim};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((choices, text)) = data.split_first_chunk::<4>() else { return };
    let steps: Steps = choices.iter().filter_map(|&choice| Step::ALL.get(usize::from(choice % 24)).copied()).collect();
    let text = String::from_utf8_lossy(text);
    let values: Vec<&str> = text.split('\n').filter(|value| steps.try_apply(value).is_ok()).collect();
    let options = Options { normalize: steps.clone(), ..Options::default() };
    let column = Pseudonymizer::new(&Key::text("key"), &options).unwrap().many(&values).unwrap();
    let keyed = hmac::Hmac::<sha2::Sha256>::new_from_slice(b"key").unwrap();
    for (value, pseudonym) in values.iter().zip(column.iter()) {
        let normal = steps.apply(value);
        let expected = Encoding::Hex.encode(&keyed.clone().chain_update(&normal).finalize().into_bytes());
        assert_eq!(pseudonym, Some(if trim(&normal).is_empty() { "" } else { &expected }));
    }
});
