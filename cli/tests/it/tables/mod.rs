//! `isomac table`. Parquet, xlsx and HMACHasher's dialect are held to Python's libraries, in datasets/tables/tests.

mod check;
mod code_pages;
#[cfg(unix)]
mod crosswalk;
mod csv;
mod csv_refusals;
mod dates;
mod dirty_values;
mod fixed_width;
mod gzip;
mod hmachasher;
mod jsonl;
#[cfg(unix)]
mod outputs;
mod patterns;
mod references;
mod rules;
mod suggest;
mod warnings;

use crate::support::{Folder, Run, isomac};

const NAME: &str = "--column name:name";
const KEEP: &str = r#"unlisted = "keep""#;
const DROP: &str = r#"unlisted = "drop""#;
/// A table whose text is not ASCII.
const CLEAN: &str = "id,name,city\n1,José Muñoz,Köln\n2,Françoise Müller,Besançon\n";

/// `isomac table` on standard input.
fn table(data: impl AsRef<[u8]>, flags: &str) -> Run {
    isomac(&format!("table {flags}")).stdin(data)
}

/// A folder with a rules.toml of these top-level settings and column rules.
fn with_rules(top: &str, columns: &str) -> Folder {
    let folder = Folder::new();
    folder.write("rules.toml", format!("{top}\n[columns]\n{columns}\n"));
    folder
}

/// `isomac table` on standard input, under the folder's rules.toml.
fn apply(folder: &Folder, data: impl AsRef<[u8]>) -> Run {
    folder.isomac("table --rules rules.toml").stdin(data)
}

/// Windows-1252, for text that has only the letters which it shares with Latin-1.
fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}
