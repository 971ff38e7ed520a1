//! Every kernel agrees with the `hmac` crate. The input is a key and messages, cut at each 0xFF.
#![no_main]

use hmac::{KeyInit, Mac};
use isomac::Key;
use isomac::batch::{BatchMac, Kernel};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let span = |part: &[u8]| {
        let start = part.as_ptr().addr() - data.as_ptr().addr();
        start..start + part.len()
    };
    let mut spans: Vec<_> = data.split(|&byte| byte == 0xFF).map(span).collect();
    let key = &data[spans.remove(0)];
    let keyed = hmac::Hmac::<sha2::Sha256>::new_from_slice(key).unwrap();
    let expected: Vec<[u8; 32]> = spans
        .iter()
        .map(|span| keyed.clone().chain_update(&data[span.clone()]).finalize().into_bytes().into())
        .collect();
    for kernel in Kernel::available() {
        let (mac, mut tags) = (BatchMac::with_kernel(&Key::from_bytes(key), kernel), vec![[0; 32]; spans.len()]);
        mac.many(data, &spans, &mut tags);
        assert_eq!(tags, expected, "{}", kernel.name());
        assert!(spans.first().is_none_or(|span| mac.one(&data[span.clone()]) == expected[0]));
    }
});
