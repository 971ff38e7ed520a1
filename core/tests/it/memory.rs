//! Watches the allocator: keys are wiped before their memory is freed, and values allocate nothing.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::num::NonZeroUsize;

use isomac::{Algorithm, Hmac, Key, KeyFormat, Options, Pseudonymizer};

const SECRET: &[u8] = b"a secret that must not outlive its key";

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static WATCHING: Cell<bool> = const { Cell::new(false) };
    static SECRETS_FREED: Cell<usize> = const { Cell::new(0) };
}

struct Watcher;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Watcher {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's contract is the same. Zeroed, so that `dealloc` may read every byte.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if WATCHING.get() {
            // SAFETY: the block is still allocated, and was initialized.
            let freed = unsafe { std::slice::from_raw_parts(pointer, layout.size()) };
            SECRETS_FREED
                .set(SECRETS_FREED.get() + usize::from(freed.windows(SECRET.len()).any(|part| part == SECRET)));
        }
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static WATCHER: Watcher = Watcher;

fn secrets_freed_by(work: impl FnOnce()) -> usize {
    WATCHING.set(true);
    work();
    WATCHING.set(false);
    SECRETS_FREED.take()
}

#[test]
fn keys_are_wiped() {
    assert_eq!(secrets_freed_by(|| drop(black_box(SECRET.to_vec()))), 1, "the watcher sees a plain copy");
    let [hex, base64] = [isomac::Encoding::Hex, isomac::Encoding::Base64].map(|encoding| encoding.encode(SECRET));
    let freed = secrets_freed_by(|| {
        for (secret, format) in
            [(SECRET, KeyFormat::Text), (hex.as_bytes(), KeyFormat::Hex), (base64.as_bytes(), KeyFormat::Base64)]
        {
            let key = black_box(Key::new(secret, format).unwrap());
            assert_eq!(key.clone().expose(), SECRET);
            black_box(Pseudonymizer::new(&key, &Options::default()).unwrap());
        }
    });
    assert_eq!(freed, 0);
}

#[test]
fn nothing_prints_a_key() {
    let key = Key::from_bytes(SECRET);
    let pseudonymizer = Pseudonymizer::new(&key, &Options::default()).unwrap();
    assert_eq!(format!("{key} {key:?}"), format!("Key({0}) Key({0})", key.fingerprint()));
    assert_eq!(format!("{:?}", Hmac::new(Algorithm::Sha1, &key)), "Hmac(sha1)");
    assert!(!format!("{pseudonymizer:?}").contains("inner"));
    assert_ne!(Key::generate().unwrap().expose(), Key::generate().unwrap().expose());
}

#[test]
fn a_batch_does_not_allocate_for_each_value() {
    let options =
        Options { normalize: "name+nfc".parse().unwrap(), threads: NonZeroUsize::new(1), ..Options::default() };
    let pseudonymizer = Pseudonymizer::new(&Key::from_bytes(SECRET), &options).unwrap();
    let values: Vec<_> = (0..10_000).map(|index| ["zoë", "ann"][index % 2].repeat(1 + index % 30)).collect();
    let before = ALLOCATIONS.get();
    pseudonymizer.many_by(values.len(), |index| Ok((&values[index]).into())).unwrap();
    assert!(ALLOCATIONS.get() - before < values.len() / 100);
}
