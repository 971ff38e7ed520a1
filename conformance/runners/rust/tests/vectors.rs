//! Runs the runner, which needs a process of its own because a case may change the working folder.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value as Json, json};

const VECTORS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../vectors");

#[track_caller]
fn expect_tally(folder: &Path, passed: usize, failed: usize) {
    let output = Command::new(env!("CARGO_BIN_EXE_isomac-conformance")).arg(folder).output().unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert!(printed.ends_with(&format!("rust: {passed} passed, {failed} failed\n")), "{printed}");
    assert_eq!(output.status.success(), failed == 0);
}

#[test]
fn every_vector_passes() {
    let count =
        |path| serde_json::from_slice::<Json>(&fs::read(path).unwrap()).unwrap()["cases"].as_array().unwrap().len();
    let total = fs::read_dir(VECTORS).unwrap().map(|entry| count(entry.unwrap().path())).sum();
    expect_tally(VECTORS.as_ref(), total, 0);
}

#[test]
fn each_kind_of_wrong_expectation_fails() {
    let right = json!({
        "operation": "key_scan", "input": { "paths": ["in"] }, "files": { "in/a": { "text": "abc" } },
        "result": { "files": 1 }, "outputs": { "in/a": { "text": "abc", "holds": ["b"], "lacks": ["d"] }, "in/b": null },
    });
    let changes = [
        ("result", json!({ "files": 2 })),
        ("result", json!({ "absent": null })),
        ("result", json!({ "findings": [{}] })),
        ("input", json!({ "paths": ["absent"] })),
        ("operation", json!("absent")),
        ("outputs", json!({ "in/a": { "text": "ab" } })),
        ("outputs", json!({ "in/a": { "holds": ["d"] } })),
        ("outputs", json!({ "in/a": { "lacks": ["b"] } })),
        ("outputs", json!({ "in/a": null })),
        ("outputs", json!({ "in/b": { "lacks": ["b"] } })),
    ];
    let mut cases = vec![right.clone()];
    for (member, value) in &changes {
        cases.push(right.clone());
        cases.last_mut().unwrap()[member] = value.clone();
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cases.json"), json!({ "cases": cases }).to_string()).unwrap();
    expect_tally(folder.path(), 1, changes.len());
}
