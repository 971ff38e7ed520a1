//! A key that a request names by its source: its notes reach the result, and no output replaces its file.

use std::fs;
use std::path::{Path, PathBuf};

use isomac::{ErrorCode, Result, Spelling};
use isomac_operations::{Context, answer, call};
use serde_json::{Value, json};

/// The quotes earn a note, as an unpinned vault secret does.
const INI: &str = "[secret]\npassphrase = \"the passphrase of the study\"\n";
/// SOP Instance UID and Modality, in the implicit syntax.
const SCAN: &[u8] = b"\x08\0\x18\0\x04\0\0\x001.23\x08\0\x60\0\x02\0\0\0CT";

/// Each operation that replaces a file, with a request in which that file is `replaced`.
fn jobs(folder: &Path, replaced: &Path) -> [(&'static str, Value); 4] {
    let file = |name, content: &[u8]| -> PathBuf {
        fs::write(folder.join(name), content).unwrap();
        folder.join(name)
    };
    let key = json!({ "source": format!("ini:{}", file("key.ini", INI.as_bytes()).display()) });
    let (scan, table) = (file("scan", SCAN), file("table.csv", b"a,b,c,d,e\n"));
    let allowlist = json!({
        "key": key, "input": scan, "output": folder.join("listed"), "quarantine": folder.join("held"),
        "links": table, "allowed": file("allowed.csv", b"Modality\n"), "report": replaced,
    });
    [
        ("dicom_deidentify", json!({ "key": key, "input": scan, "output": folder.join("out"), "report": replaced })),
        ("dicom_deidentify_file", json!({ "key": key, "input": scan, "output": replaced })),
        ("dicom_allowlist", allowlist),
        ("table_hmachasher", json!({ "key": key, "input_file_path": table, "output_file_path": replaced })),
    ]
}

fn run(name: &str, request: &Value) -> Result<Value> {
    Ok(serde_json::from_str(&call(name, &request.to_string(), &Context::default())?).unwrap())
}

#[test]
fn a_sources_notes_are_among_the_warnings() {
    let folder = tempfile::tempdir().unwrap();
    for (name, request) in jobs(folder.path(), &folder.path().join("new.csv")) {
        assert!(run(name, &request).unwrap()["warnings"].to_string().contains("INI passphrase"), "{name}");
    }
}

#[test]
fn every_operation_passes_on_a_sources_notes() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("key.ini"), INI).unwrap();
    let key = json!({ "source": format!("ini:{}", folder.path().join("key.ini").display()) });
    for (name, request, is_object) in [
        ("uid", json!({ "key": key, "original": "1.2" }), false),
        ("sign_jwt", json!({ "key": key, "payload": { "text": "{}" } }), false),
        ("sign_webhook", json!({ "scheme": "github", "keys": [key], "body": { "text": "" } }), true),
        ("verify_rotated", json!({ "keys": [key], "value": "a", "pseudonym": "b" }), true),
    ] {
        let reply = answer(name, &request.to_string(), &Context::default(), Spelling::Request).unwrap();
        assert!(reply.warnings.concat().contains("INI passphrase"), "{name}");
        assert_eq!(reply.result.contains("INI passphrase"), is_object, "{name}");
    }
}

#[test]
fn no_output_replaces_the_keys_file() {
    let folder = tempfile::tempdir().unwrap();
    let key_file = folder.path().join("key.ini");
    for (name, request) in jobs(folder.path(), &key_file) {
        assert_eq!(run(name, &request).unwrap_err().code(), ErrorCode::UnsafeOutput, "{name}");
        assert_eq!(fs::read_to_string(&key_file).unwrap(), INI, "{name}");
    }
}
