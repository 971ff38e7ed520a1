//! Work on all cores, with results in order.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use isomac::{ErrorCode, Result};

/// Each thread takes the next item, works on it, waits for its turn and finishes it. So no more items
/// are in memory than there are threads, and the error that is returned is always the earliest.
pub fn in_order<Item, Scratch: Default>(
    items: impl Iterator<Item = Result<Item>> + Send,
    threads: NonZeroUsize,
    work: impl Fn(usize, Item, &mut Scratch) -> Result<()> + Sync,
    finish: impl FnMut(&mut Scratch) -> Result<()> + Send,
) -> Result<()> {
    keep_freed_memory();
    let source = Mutex::new((Some(items), 0));
    let take = || {
        let (items, taken) = &mut *lock(&source);
        let item = guarded(|| items.as_mut().and_then(Iterator::next).transpose()).transpose();
        if !matches!(item, Some(Ok(_))) {
            *items = None;
        }
        *taken += 1;
        item.map(|item| (*taken - 1, item))
    };
    let sink = Mutex::new(Sink { turn: 0, outcome: Ok(()), finish });
    let turn_changed = Condvar::new();
    let worker = || {
        let mut scratch = Scratch::default();
        while let Some((number, item)) = take() {
            let worked = item.and_then(|item| guarded(|| work(number, item, &mut scratch)));
            let mut sink = turn_changed
                .wait_while(lock(&sink), |sink| sink.turn != number && sink.outcome.is_ok())
                .unwrap_or_else(PoisonError::into_inner);
            if sink.outcome.is_ok() {
                sink.outcome = worked.and_then(|()| guarded(|| (sink.finish)(&mut scratch)));
                sink.turn += 1;
            }
            turn_changed.notify_all();
            if sink.outcome.is_err() {
                return;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.get() {
            // Where the system refuses a thread, the others do its work.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    lock(&sink).outcome.clone()
}

/// glibc returns freed memory to the system unless it has seen a block this large freed. Each chunk's
/// buffers would then be faulted in again, which took a tenth of a job's time. No page is touched.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(24 << 20)));
}

struct Sink<Finish> {
    turn: usize,
    outcome: Result<()>,
    finish: Finish,
}

/// Libraries that decode Parquet and xlsx can panic on a damaged file. That must end the job with an
/// error, and not leave the other threads waiting for a turn.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(ErrorCode::MalformedInput.error("the file could not be decoded, and may be damaged")))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
