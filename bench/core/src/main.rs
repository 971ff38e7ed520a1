//! Times a batch to hex on one thread, for each kernel, beside the `hmac` crate.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use hmac::{KeyInit, Mac};
use isomac::batch::Kernel;
use isomac::{Key, Options, Outcome, Pseudonymizer};

const VALUES: usize = 100_000;
const ROUNDS: usize = 9;
const SECRET: &[u8] = b"a key for the benchmark";

/// Nanoseconds a value in the best round.
fn best(mut round: impl FnMut() -> Duration) -> f64 {
    (0..ROUNDS).map(|_| round()).min().unwrap_or_default().as_nanos() as f64 / VALUES as f64
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn by_the_crate(values: &[String], out: &mut [u8]) -> f64 {
    let keyed = hmac::Hmac::<sha2::Sha256>::new_from_slice(SECRET).unwrap();
    best(|| {
        timed(|| {
            for (value, out) in values.iter().zip(out.chunks_exact_mut(64)) {
                const_hex::encode_to_slice(keyed.clone().chain_update(value).finalize().into_bytes(), out).unwrap();
            }
            black_box(&out);
        })
    })
}

fn by_kernel(kernel: Kernel, values: &[String], expected: &[u8]) -> f64 {
    let options = Options { threads: Some(NonZeroUsize::MIN), ..Options::default() };
    let pseudonymizer = Pseudonymizer::with_kernel(&Key::from_bytes(SECRET), &options, kernel).unwrap();
    let (mut out, mut outcomes) = (vec![0; expected.len()], vec![Outcome::Null; VALUES]);
    let time = best(|| timed(|| _ = pseudonymizer.fill(|index| Ok((&values[index]).into()), &mut out, &mut outcomes)));
    assert!(out == expected, "{} disagrees with the hmac crate", kernel.name());
    time
}

fn main() {
    let selected = Kernel::selected().unwrap();
    let mut expected = vec![0; VALUES * 64];
    let row = |job: String, ours: f64, peer: &str, theirs: f64, target: &str| {
        println!("| {job} | {ours:.0} ns | {peer} | {theirs:.0} ns | {:.2}× | {target} |", theirs / ours);
    };

    let short: Vec<_> = (0..VALUES).map(|index| format!("{:09}", index * 7919)).collect();
    let peer = by_the_crate(&short, &mut expected);
    for kernel in Kernel::available() {
        let (name, ours) = (kernel.name(), by_kernel(kernel, &short, &expected));
        let (how, target) = match name {
            _ if kernel == selected => ("chosen", "1× on any CPU; 8× with AVX-512 and no SHA instructions"),
            "avx2" => ("forced", "4× with no SHA instructions"),
            _ => ("forced", "none"),
        };
        row(format!("Rust: batch to hex, {name} ({how})"), ours, "`hmac` crate", peer, target);
        if kernel == selected {
            let bare = best(|| kernel.time_bare_compressions(VALUES));
            row(format!("Rust: batch to hex, {name}"), ours, "its two bare compressions", bare, "0.67×");
        }
    }

    let mixed: Vec<_> = (0..VALUES).map(|index| format!("{index:0>width$}", width = 1 + index * 7919 % 150)).collect();
    let peer = by_the_crate(&mixed, &mut expected);
    let job = format!("Rust: values of 1 to 150 bytes, {}", selected.name());
    row(job, by_kernel(selected, &mixed, &expected), "`hmac` crate", peer, "1×");
}
