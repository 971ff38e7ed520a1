//! What users have stored must mean the same in every release. Never change these files: add a v2 beside them.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::support::{Text, isomac};

const CONFORMANCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../conformance");

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(CONFORMANCE).join(name)).unwrap()
}

#[test]
fn the_frozen_files_are_untouched() {
    let names = ["vectors/frozen-v1.json", "frozen/v1-expected.csv", "frozen/v1.csv", "frozen/v1.toml"];
    let digest = const_hex::encode(Sha256::digest(names.map(read).concat()));
    assert_eq!(digest, "5dce4752ebf6cf0873a518489ebcfa683ce2c6c2b5ec7b6518821e7b1cd50e65");
}

/// A new step adds its sweeps after these.
#[test]
fn the_released_unicode_sweeps_are_untouched() {
    let released = serde_json::to_string(&read("unicode.json").json()["sweeps"].as_array().unwrap()[..12]).unwrap();
    let digest = const_hex::encode(Sha256::digest(released));
    assert_eq!(digest, "110ec2b2afce31f6348782999ce111f4979952b8a82166c2d6d53ef8dd21fd75");
}

#[test]
fn a_rules_file_gives_what_it_gave() {
    let run = isomac("table frozen/v1.csv --rules frozen/v1.toml").inside(CONFORMANCE.as_ref());
    assert_eq!(run.env("SECRET", "fakedata").succeeds().stdout, read("frozen/v1-expected.csv"));
}
