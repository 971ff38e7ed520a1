//! What every file job shares: outputs that appear whole or not at all, and progress.

mod output;
mod progress;

use std::path::Path;

use isomac::{Error, ErrorCode, Result};
pub use output::AtomicFile;
pub use progress::Progress;

/// An I/O error that says what was tried, and on which path: `io_error("read", path)`.
pub fn io_error(verb: &str, path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| match Error::from(error) {
        error if error.code() == ErrorCode::Io => error.at(format_args!("cannot {verb} {}", path.display())),
        ours => ours,
    }
}

/// Refuses an `output` that is `input` under any name, links included.
pub fn refuse_overwrite(input: &Path, output: &Path) -> Result<()> {
    // Comparing opens both, which would block on a pipe.
    if input.is_file() && output.is_file() && same_file::is_same_file(input, output).unwrap_or(false) {
        return Err(ErrorCode::UnsafeOutput.error(format!(
            "the output {} is the input {}; choose another",
            output.display(),
            input.display()
        )));
    }
    Ok(())
}
