//! Work on libuv's thread pool.

use isomac::ErrorCode;
use napi::bindgen_prelude::{AsyncTask, ToNapiValue, TypeName};
use napi::{Env, Task};

use crate::error::guarded;

/// A closure that runs off the event loop, and settles a promise.
pub struct Work<T>(Option<Box<dyn FnOnce() -> isomac::Result<T> + Send>>);

/// What a function returns to give JavaScript a promise of `T`.
pub type Promise<T> = AsyncTask<Work<T>>;

/// Queues `work`. It must own its inputs: JavaScript may change or free its own meanwhile.
pub fn spawn<T: ToNapiValue + TypeName + Send + 'static>(
    work: impl FnOnce() -> isomac::Result<T> + Send + 'static,
) -> Promise<T> {
    AsyncTask::new(Work(Some(Box::new(work))))
}

impl<T: ToNapiValue + TypeName + Send + 'static> Task for Work<T> {
    type Output = T;
    type JsValue = T;

    fn compute(&mut self) -> napi::Result<T> {
        guarded(|| self.0.take().ok_or_else(|| ErrorCode::Internal.error("a task ran twice"))?())
    }

    fn resolve(&mut self, _: Env, output: T) -> napi::Result<T> {
        Ok(output)
    }
}
