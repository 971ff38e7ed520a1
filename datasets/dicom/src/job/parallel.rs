//! Runs a job on all cores, with a step that its files take in order.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::{panic, thread};

use isomac::Result;
use isomac_files::Progress;

/// Calls `work` with each index and item, starting them in order, and stops at the first error.
pub fn map<T: Sync, R: Send>(
    items: &[T],
    threads: Option<NonZeroUsize>,
    progress: &Progress,
    work: impl Fn(usize, &T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    progress.expect(items.len() as u64);
    let threads = threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else { return Ok(done) };
            let result = work(index, item).and_then(|result| progress.advance(1).map(|()| result));
            done.push((index, result.inspect_err(|_| next.store(items.len(), Relaxed))?));
        }
    };
    let shares: Result<Vec<_>> = thread::scope(|scope| {
        // If the system has no more threads to give, those that started do the work.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads.min(items.len())).map_while(spawn).collect();
        let own = worker();
        let others = others.into_iter().map(|other| other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        others.chain([own]).collect()
    });
    let mut results: Vec<_> = shares?.into_iter().flatten().collect();
    results.sort_unstable_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// State that the workers use in the order of their indexes, so that no result depends on timing.
#[derive(Default)]
pub struct InOrder<S> {
    state: Mutex<(usize, S)>,
    advanced: Condvar,
}

impl<S> InOrder<S> {
    /// Every index from 0 must take its turn once.
    pub fn turn(&self, index: usize) -> Turn<'_, S> {
        Turn { order: self, index }
    }
}

/// Passes on when dropped, used or not, so that no failure leaves the others waiting.
pub struct Turn<'a, S> {
    order: &'a InOrder<S>,
    index: usize,
}

impl<S> Turn<'_, S> {
    pub fn take<R>(self, step: impl FnOnce(&mut S) -> R) -> R {
        step(&mut self.wait().1)
    }

    fn wait(&self) -> MutexGuard<'_, (usize, S)> {
        let state = self.order.state.lock().unwrap_or_else(PoisonError::into_inner);
        self.order.advanced.wait_while(state, |(now, _)| *now != self.index).unwrap_or_else(PoisonError::into_inner)
    }
}

impl<S> Drop for Turn<'_, S> {
    fn drop(&mut self) {
        self.wait().0 += 1;
        self.order.advanced.notify_all();
    }
}
