//! Messages from a file or from standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read, StdinLock, Write};
use std::path::Path;

use isomac::{Error, ErrorCode, Result};
use isomac_files::io_error;

/// The longest message that is held in memory.
pub const MAX_MESSAGE_BYTES: u64 = 1 << 30;

/// Standard input. On a terminal it says so, or the command would seem to hang.
pub fn standard() -> StdinLock<'static> {
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        let _ = writeln!(io::stderr(), "reading standard input; end it with {end}");
    }
    io::stdin().lock()
}

pub fn standard_failed(error: io::Error) -> Error {
    Error::from(error).at("cannot read standard input")
}

/// Reads a file, or standard input for `-` or no path.
pub fn read(path: Option<&Path>, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut fill = |reader: &mut dyn Read| reader.take(limit + 1).read_to_end(&mut bytes);
    let count = match path.filter(|&path| path != "-") {
        Some(path) => File::open(path).and_then(|mut file| fill(&mut file)).map_err(io_error("read", path)),
        None => fill(&mut standard()).map_err(standard_failed),
    }?;
    if count as u64 > limit {
        return Err(ErrorCode::LimitExceeded.error(format!("an input is over {} MiB", limit >> 20)));
    }
    Ok(bytes)
}
