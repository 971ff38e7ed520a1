//! What users have stored must mean the same in every release. Never change these files: add a v2 beside them.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::support::isomac;

const CONFORMANCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../conformance");

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(CONFORMANCE).join(name)).unwrap()
}

#[test]
fn the_frozen_files_are_untouched() {
    let names = ["vectors/frozen-v1.json", "unicode.json", "frozen/v1-expected.csv", "frozen/v1.csv", "frozen/v1.toml"];
    let digest = const_hex::encode(Sha256::digest(names.map(read).concat()));
    assert_eq!(digest, "7928f63891fbd8d77af70fd6be861ea6cfbe7b95555edf3fe71dbac5850c24c9");
}

#[test]
fn a_rules_file_gives_what_it_gave() {
    let run = isomac("table frozen/v1.csv --rules frozen/v1.toml").inside(CONFORMANCE.as_ref());
    assert_eq!(run.env("SECRET", "fakedata").succeeds().stdout, read("frozen/v1-expected.csv"));
}
