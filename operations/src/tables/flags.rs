//! The table readers' errors name the command's flags. A library's caller has options instead.

use isomac::Error;

const OPTIONS: [(&str, &str); 8] = [
    ("--delimiter", "delimiter"),
    ("--input-encoding", "encoding"),
    ("--max-expansion", "max_expansion"),
    ("--max-record-bytes", "max_record_bytes"),
    ("--no-header", "header, set to false"),
    ("--sheet", "sheets"),
    ("--skip-rows", "skip_rows"),
    ("--trailing-separators", "trailing_separators"),
];

/// Adds which input option each flag in the message stands for.
pub(super) fn name_options(error: Error) -> Error {
    let message = error.to_string();
    let named = OPTIONS.iter().filter(|(flag, _)| message.contains(flag));
    let hints: Vec<_> = named.map(|(flag, option)| format!("{flag} is the input option {option}")).collect();
    if hints.is_empty() { error } else { error.code().error(format!("{message} (here, {})", hints.join("; "))) }
}
