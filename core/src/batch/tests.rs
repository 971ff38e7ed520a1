//! Holds every kernel that this CPU has to the `hmac` crate.

use std::io::Write;
use std::ops::Range;

use hmac::{KeyInit, Mac};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::lanes::Messages;
use super::{Kernel, Pads, portable};

fn random_bytes(random: &mut StdRng, len: usize) -> Vec<u8> {
    (0..len).map(|_| random.random()).collect()
}

/// Every lane remainder, every length around the block boundaries, and mixtures of lengths.
fn batches(random: &mut StdRng) -> Vec<Vec<usize>> {
    let mut batches: Vec<Vec<usize>> = (0..=35).map(|count| vec![9; count]).collect();
    batches.extend([0, 1, 54, 55, 56, 57, 63, 64, 65, 118, 119, 120, 121, 127, 128, 129].map(|len| vec![len; 17]));
    batches.push((0..260).rev().collect());
    for longest in [56, 57, 130, 700].repeat(12) {
        let count = random.random_range(1..70);
        batches.push((0..count).map(|_| random.random_range(0..longest)).collect());
    }
    batches.push(vec![3, 20_000, 7]);
    batches
}

fn agrees_with_the_hmac_crate(name: &str, run: impl Fn(Messages<'_>)) {
    let mut random = StdRng::seed_from_u64(2104);
    let mut messages = 0;
    for (lengths, key_len) in batches(&mut random).into_iter().zip([0, 1, 32, 63, 64, 65, 200].into_iter().cycle()) {
        let key = random_bytes(&mut random, key_len);
        let mut end = 0;
        let spans: Vec<Range<usize>> = lengths.iter().map(|len| (end, end += len).0..end).collect();
        let buffer = random_bytes(&mut random, end);
        let mut tags = vec![[0; 32]; spans.len()];
        run(Messages { pads: &Pads::new(&key), buffer: &buffer, spans: &spans, tags: &mut tags });
        for (span, tag) in spans.into_iter().zip(tags) {
            let expected =
                hmac::Hmac::<sha2::Sha256>::new_from_slice(&key).unwrap().chain_update(&buffer[span.clone()]);
            assert_eq!(tag[..], expected.finalize().into_bytes()[..], "{name}: {span:?} of {lengths:?}");
            messages += 1;
        }
    }
    assert!(messages > 2000);
    // Written past the test harness's capture, so that every log says which kernels ran.
    writeln!(std::io::stderr(), "kernel {name}: {messages} messages agree with the hmac crate").unwrap();
}

#[test]
fn every_available_kernel() {
    assert!(Kernel::available().any(|kernel| kernel.name() == "portable"));
    for kernel in Kernel::available() {
        agrees_with_the_hmac_crate(kernel.name(), |job| kernel.run(job));
    }
}

#[test]
fn one_message_at_a_time() {
    agrees_with_the_hmac_crate("single", |job| {
        for (span, tag) in job.spans.iter().zip(job.tags) {
            *tag = portable::hash_one(job.pads, &job.buffer[span.clone()]);
        }
    });
}

#[cfg(target_arch = "x86_64")]
#[test]
fn avx512_source_on_emulated_intrinsics() {
    use super::lanes::Job;
    let Some(avx2) = super::avx2::Avx2::detect() else {
        return writeln!(std::io::stderr(), "kernel avx512 (emulated): not run, it needs AVX2").unwrap();
    };
    let lanes = super::wide::Wide(super::avx512::emulated::Avx512(avx2));
    agrees_with_the_hmac_crate("avx512 (emulated)", |job| job.run(lanes));
}
