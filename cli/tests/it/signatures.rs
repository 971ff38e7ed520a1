//! `sign` and `verify`, as far as they need no vendor's library: the way through the operations, and their errors.

use serde_json::json;

use crate::support::{Folder, Text};

// GitHub's published example.
const SECRET: &str = "literal:It's a Secret to Everybody";
const HEADER: &str = "X-Hub-Signature-256: sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";

#[test]
fn a_webhook_is_signed_and_verified() {
    let folder = Folder::new();
    let run = |arguments: &str| folder.isomac(arguments).arg("--key").arg(SECRET).stdin("Hello, World!");
    run("sign github").succeeds().stdout.has(HEADER);
    let verified = run("verify github --json --key literal:older").arg("--header").arg(HEADER).succeeds();
    assert_eq!(verified.stdout.json()["key_index"], 1);
}

#[test]
fn an_error_names_its_options_as_flags() {
    let refusal = Folder::new().isomac("sign azure-apim --key literal:a2V5 --key-id id --json").refusal();
    refusal.has("either --expires-in or --expires-at");
    assert_eq!(refusal.json()["error"]["options"], json!(["--expires-in", "--expires-at"]));
}
