//! Spreads tasks over threads that end with the call.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::Result;

/// The results of `work` in the order of the tasks. Each thread has its own scratch space.
pub(super) fn map<Task: Sync, Scratch: Default, Done: Send>(
    tasks: &[Task],
    threads: NonZeroUsize,
    work: impl Fn(&Task, &mut Scratch) -> Result<Done> + Sync,
) -> Result<Vec<Done>> {
    let next = AtomicUsize::new(0);
    let worker = || -> Result<_> {
        let (mut scratch, mut done) = (Scratch::default(), Vec::new());
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(task) = tasks.get(index) else { return Ok(done) };
            done.push((index, work(task, &mut scratch)?));
        }
    };
    thread::scope(|scope| {
        // Where the system refuses a thread, the others do its work.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads.get().min(tasks.len())).filter_map(spawn).collect();
        let mut done = worker()?;
        for other in others {
            done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        done.sort_unstable_by_key(|(index, _)| *index);
        Ok(done.into_iter().map(|(_, output)| output).collect())
    })
}
