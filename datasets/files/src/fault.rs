//! Turns a panic into an error. A panic's own message can quote the text that was being worked on.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use isomac::{Error, ErrorCode, Result};

thread_local! {
    /// Set while this thread runs guarded work, and then holds where it panicked.
    static PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`. If it panics, nothing is printed, and the error is `internal` with the place in our source.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    quietly(work).unwrap_or_else(|place| {
        Err(ErrorCode::Internal.error(format!("isomac has a fault at {place}; please report it")))
    })
}

/// Calls a library that can panic on a damaged file, and gives `damaged` if it does.
pub fn guarded_as<T>(damaged: impl FnOnce() -> Error, work: impl FnOnce() -> Result<T>) -> Result<T> {
    quietly(work).unwrap_or_else(|_| Err(damaged()))
}

fn quietly<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(install_hook);
    let outer = PLACE.replace(Some(String::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    let place = PLACE.replace(outer);
    outcome.map_err(|_| place.unwrap_or_default())
}

/// The panics of other code in this process go to the hook that it had.
fn install_hook() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let note = |place: &mut String| *place = info.location().map(ToString::to_string).unwrap_or_default();
        if !matches!(PLACE.try_with(|place| place.borrow_mut().as_mut().map(note)), Ok(Some(()))) {
            previous(info);
        }
    }));
}
