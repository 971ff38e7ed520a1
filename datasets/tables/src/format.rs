//! File formats, by extension.

use std::path::Path;

use isomac::{Error, ErrorCode, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Delimited text, with the delimiter that its extension promises, if it promises one.
    Delimited(Option<u8>),
    JsonLines,
    Parquet,
    Xlsx,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Format {
    pub kind: Kind,
    pub gzip: bool,
}

/// Formats that are plainly not text, or not ours. Treating them as CSV would only mislead.
const UNSUPPORTED: [&str; 17] = [
    "xls", "xlsb", "ods", "json", "xml", "zip", "zst", "bz2", "xz", "feather", "arrow", "avro", "orc", "sav", "dta",
    "sas7bdat", "pdf",
];

impl Format {
    /// The format of an extension such as `csv` or `jsonl.gz`.
    pub fn named(extension: &str) -> Option<Self> {
        let extension = extension.to_ascii_lowercase();
        let plain = extension.strip_suffix(".gz");
        let kind = match plain.unwrap_or(&extension) {
            "csv" => Kind::Delimited(Some(b',')),
            "tsv" | "tab" => Kind::Delimited(Some(b'\t')),
            "psv" => Kind::Delimited(Some(b'|')),
            "txt" | "dat" | "fwf" => Kind::Delimited(None),
            "jsonl" | "ndjson" => Kind::JsonLines,
            "parquet" | "pq" if plain.is_none() => Kind::Parquet,
            "xlsx" | "xlsm" if plain.is_none() => Kind::Xlsx,
            _ => return None,
        };
        Some(Self { kind, gzip: plain.is_some() })
    }

    /// An extension that we don't know, or none, means delimited text.
    pub fn of(path: &Path) -> Result<Self> {
        let (_, extension) = split_name(path);
        let extension = extension.to_ascii_lowercase();
        let plain = extension.trim_end_matches(".gz");
        match Self::named(&extension) {
            Some(format) => Ok(format),
            None if UNSUPPORTED.contains(&plain) || Self::named(plain).is_some() => {
                Err(unsupported(&extension).at(path.display()))
            }
            None => Ok(Self { kind: Kind::Delimited(None), gzip: extension.ends_with("gz") }),
        }
    }
}

/// A file's name as its stem and its extension, which may be `csv.gz`.
pub fn split_name(path: &Path) -> (String, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut dots = name.rmatch_indices('.').map(|(dot, _)| dot);
    let dot = match dots.next() {
        Some(last) if name[last..].eq_ignore_ascii_case(".gz") => dots.next().unwrap_or(last),
        Some(last) => last,
        None => return (name.into_owned(), String::new()),
    };
    (name[..dot].to_owned(), name[dot + 1..].to_owned())
}

pub fn unsupported(extension: &str) -> Error {
    ErrorCode::InvalidArgument.error(format!(
        "the format {extension:?} is not supported; use csv, tsv or jsonl (each with .gz or without), parquet or xlsx"
    ))
}

#[cfg(not(feature = "formats"))]
pub fn not_built() -> Error {
    ErrorCode::InvalidArgument.error("this build has no Parquet or xlsx; build it with the default features")
}
