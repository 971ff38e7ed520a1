//! Reports a bad command line without repeating what may be a secret.

use clap::error::{ContextKind, ContextValue, ErrorKind};

/// Prints clap's help or complaint, and returns the exit status.
pub fn report(mut error: clap::Error) -> u8 {
    // An unquoted passphrase with a space in it arrives as a stray argument.
    if error.kind() == ErrorKind::UnknownArgument
        && let Some(ContextValue::String(stray)) = error.get(ContextKind::InvalidArg)
        && !stray.starts_with('-')
    {
        error.insert(ContextKind::InvalidArg, ContextValue::String("…".to_owned()));
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec!["give a value after its flag, and quote one that has spaces".into()]),
        );
    }
    if error.kind() == ErrorKind::ValueValidation {
        error.insert(ContextKind::InvalidValue, ContextValue::String("…".to_owned()));
    }
    let _ = error.print();
    if error.use_stderr() { 2 } else { 0 }
}
