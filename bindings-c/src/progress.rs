//! Watching and stopping a file job from another thread.

use isomac_operations::Progress;

use crate::pointer::{borrow, free, give, output};
use crate::status::{Status, guard};

/// How far one file job is, and a way to stop it.
pub struct ProgressHandle(pub(crate) Progress);

/// Makes a progress handle, to pass to one `isomac_call`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_progress_new(out: *mut *mut ProgressHandle) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe { give(out, || Ok(ProgressHandle(Progress::default()))) })
}

/// Gives the work done, and the total or 0 if that is unknown. Tables count bytes; DICOM jobs count files.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_progress_position(
    progress: *const ProgressHandle,
    done: *mut u64,
    total: *mut u64,
) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe {
        let (position, done, total) =
            (borrow(progress, "progress")?.0.position(), output(done, "done")?, output(total, "total")?);
        done.write(position.0);
        total.write(position.1);
        Ok(())
    })
}

/// Makes the job end at its next step with `ISOMAC_ERROR_INTERRUPTED`, leaving no partial file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_progress_cancel(progress: *mut ProgressHandle) -> Status {
    // SAFETY: the caller keeps the header's conventions.
    guard(|| unsafe { borrow(progress, "progress") }.map(|progress| progress.0.cancel()))
}

/// Frees a progress handle, once its job has returned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isomac_progress_free(progress: *mut ProgressHandle) {
    // SAFETY: the caller keeps the header's conventions.
    unsafe { free(progress) }
}
