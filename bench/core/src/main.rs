//! Times a batch to hex on one thread, for each kernel, beside the `hmac` crate.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use hmac::{KeyInit, Mac};
use isomac::batch::Kernel;
use isomac::{Key, Options, Outcome, Pseudonymizer};

const VALUES: usize = 10_000;
const ROUNDS: usize = 1000;
const SECRET: &[u8] = b"a key for the benchmark";

/// Fills a buffer with the pseudonyms of some values.
type Work<'a> = Box<dyn FnMut(&mut [u8]) + 'a>;

fn by_the_crate(values: &[String]) -> Work<'_> {
    let keyed = hmac::Hmac::<sha2::Sha256>::new_from_slice(SECRET).unwrap();
    Box::new(move |out| {
        for (value, out) in values.iter().zip(out.chunks_exact_mut(64)) {
            const_hex::encode_to_slice(keyed.clone().chain_update(value).finalize().into_bytes(), out).unwrap();
        }
    })
}

fn by_kernel(kernel: Kernel, values: &[String]) -> Work<'_> {
    let options = Options { threads: Some(NonZeroUsize::MIN), ..Options::default() };
    let pseudonymizer = Pseudonymizer::with_kernel(&Key::from_bytes(SECRET), &options, kernel).unwrap();
    let mut outcomes = vec![Outcome::Null; VALUES];
    let mut work: Work<'_> =
        Box::new(move |out| _ = pseudonymizer.fill(|index| Ok((&values[index]).into()), out, &mut outcomes).unwrap());
    let (mut ours, mut expected) = (vec![0; VALUES * 64], vec![0; VALUES * 64]);
    work(&mut ours);
    by_the_crate(values)(&mut expected);
    assert!(ours == expected, "{} disagrees with the hmac crate", kernel.name());
    work
}

/// Prints each side's best round. They take turns, so that a busy moment is no one's alone.
fn compare(job: &str, ours: Work<'_>, peer: &str, theirs: Work<'_>, target: &str) {
    let mut out = vec![0; VALUES * 64];
    let mut sides = [(ours, Duration::MAX), (theirs, Duration::MAX)];
    for _ in 0..ROUNDS {
        for (work, best) in &mut sides {
            let start = Instant::now();
            work(black_box(&mut out));
            *best = start.elapsed().min(*best);
        }
    }
    let [ours, theirs] = sides.map(|(_, best)| best.as_nanos() as f64 / VALUES as f64);
    println!("| Rust: {job} | {ours:.0} ns | {peer} | {theirs:.0} ns | {:.2}× | {target} |", theirs / ours);
}

fn main() {
    let selected = Kernel::selected().unwrap();
    let short: Vec<_> = (0..VALUES).map(|index| format!("{:09}", index * 7919)).collect();
    for kernel in Kernel::available() {
        let (how, target) = match kernel.name() {
            _ if kernel == selected => ("chosen", "1× on any CPU; 8× with AVX-512 and no SHA instructions"),
            "avx2" => ("forced", "4× with no SHA instructions"),
            _ => ("forced", "none"),
        };
        let job = format!("batch to hex, {} ({how})", kernel.name());
        compare(&job, by_kernel(kernel, &short), "`hmac` crate", by_the_crate(&short), target);
    }

    let job = format!("batch to hex, {}", selected.name());
    let bare = Box::new(|_: &mut [u8]| _ = selected.time_bare_compressions(VALUES));
    compare(&job, by_kernel(selected, &short), "its two bare compressions", bare, "0.67×");

    let mixed: Vec<_> = (0..VALUES).map(|index| format!("{index:0>width$}", width = 1 + index * 7919 % 150)).collect();
    let job = format!("values of 1 to 150 bytes, {}", selected.name());
    compare(&job, by_kernel(selected, &mixed), "`hmac` crate", by_the_crate(&mixed), "1×");
}
