//! `isomac key new`, `inspect`, `scan` and `hash`.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE};
use regex_lite::Regex;
use serde_json::json;

use crate::support::formulas::{mac, tag};
use crate::support::{Folder, Text, isomac, utf16};

const CURRENT: &str = "__________________________________________8AQJJQABBMTESTABCDAAAAAAAA";
const DRAFT: &str = "xFLPv3MNBm6q607WSVO0LdzW0frQ3K3fNf-z9jq25QMA----JQQJTESTBAQSAAB6sX_c";

#[test]
fn new_keys_have_their_form_and_differ() {
    for (flags, pattern) in [
        ("", r"[A-Za-z0-9+/]{43}="),
        ("--encoding hex", r"[0-9a-f]{64}"),
        ("--encoding hex-grouped", r"([0-9a-f]{5}-){12}[0-9a-f]{4}"),
        ("--cask ACME", r"[\w-]{43}AQJJQABAAACMEAA[\w-]{6}"),
        ("--cask acme --kind x --data -eu1", r"[\w-]{43}AQJJQABBxacme-eu1AA[\w-]{6}"),
        ("--cask ACME --layout draft", r"[\w-]{43}AJQQJACME[\w-]{12}"),
    ] {
        let [first, second] = [(); 2].map(|()| isomac(&format!("key new {flags}")).succeeds());
        assert!(Regex::new(&format!("^{pattern}\n$")).unwrap().is_match(&first.stdout), "{}", first.stdout);
        assert_ne!(first.stdout[..20], second.stdout[..20]);
        assert_eq!(first.stderr, "");
    }
}

#[test]
fn a_key_file_is_private_and_usable() {
    let folder = Folder::new();
    assert_eq!(folder.isomac("key new -o study.key --json").succeeds().stdout.json(), json!({ "file": "study.key" }));
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&folder.path("study.key").metadata().unwrap()) & 0o777, 0o600);
    let line = folder.read("study.key");
    let secret = line.strip_suffix('\n').unwrap();
    assert_eq!(STANDARD.decode(secret).unwrap().len(), 32);
    assert_eq!(
        folder.isomac("mac --key file:study.key --text a").succeeds().stdout,
        tag(secret.as_bytes(), "a") + "\n"
    );
}

#[test]
#[cfg(unix)]
fn a_key_file_overwrites_nothing_and_follows_no_link() {
    let folder = Folder::new();
    folder.write("old", "the old key");
    std::os::unix::fs::symlink("elsewhere", folder.path("link")).unwrap();
    for name in ["old", "link"] {
        let printed = folder.isomac("key new -o").arg(name).exits(2);
        printed.stderr.has("exists");
        assert_eq!(printed.stdout, "");
    }
    assert_eq!(folder.read("old"), "the old key");
    assert_eq!(folder.names("."), ["link", "old"]);
}

#[test]
fn a_key_longer_than_the_block_is_warned_of() {
    let draft_with = |groups| format!("--layout draft --data {}", "ABCD".repeat(groups));
    for (flags, warns) in [(draft_with(5), false), (draft_with(6), true), ("--bits 512".to_owned(), true)] {
        let printed = isomac(&format!("key new --cask ACME {flags}")).succeeds();
        assert_eq!(URL_SAFE.decode(printed.stdout.trim()).unwrap().len() > 64, warns);
        assert_eq!(printed.stderr.contains("block"), warns);
    }
}

#[test]
fn a_new_key_is_dated_now() {
    let key = isomac("key new --cask acme").succeeds().stdout;
    let found = isomac("key inspect --json").without("ISOMAC_KEY").stdin(key).succeeds().stdout.json();
    assert_eq!(json!([found["valid"], found["provider"], found["managed_by"]]), json!([true, "acme", "service"]));
    let age = jiff::Timestamp::now().as_second() - found["created_unix"].as_i64().unwrap();
    assert!((0..60).contains(&age), "{age}");
}

#[test]
fn inspect_takes_a_key_from_anywhere_and_does_not_show_it() {
    let key = format!("-{}", &CURRENT[1..]);
    for run in [
        isomac("key inspect").arg(&key),
        isomac("key inspect -").stdin(utf16(&format!("{key}\r\n"))),
        isomac("key inspect --key env:K").env("K", &key),
        isomac("key inspect").env("ISOMAC_KEY", &key),
    ] {
        let printed = run.succeeds();
        printed.stdout.has("TEST").has("ABCD").has("256 bits").has("2025-01-01T00:00:00Z").has("user").lacks("____");
        printed.stderr.lacks("____");
    }
}

#[test]
fn inspect_refuses_a_path_and_scan_hides_a_name_that_is_a_key() {
    let folder = Folder::new();
    folder.isomac("key new --cask TEST -o").arg(DRAFT).succeeds();
    folder.isomac("key new -o study.key").succeeds();
    for place in ["study.key", "file:study.key"] {
        folder.isomac("key inspect").arg(place).refusal().has("use --key SOURCE");
    }
    let printed = folder.isomac("key scan .").exits(1);
    (printed.stdout + &printed.stderr).lacks(&DRAFT[..12]);
}

#[test]
fn inspect_says_why_a_key_is_not_cask() {
    let printed = isomac(&format!("key inspect y{}", &DRAFT[1..])).exits(1);
    printed.stdout.has("checksum");
    (printed.stdout + &printed.stderr).lacks(&DRAFT[1..12]);
    isomac("key inspect").without("ISOMAC_KEY").exits(2);
}

#[test]
#[cfg(unix)]
fn scan_reports_places_without_the_secret() {
    let folder = Folder::new();
    folder
        .write("tree/.hidden/env", format!("A=1\nKEY={CURRENT}\n"))
        .write("tree/b.ps1", utf16(&format!("$k = '{DRAFT}'")))
        .write("tree/clean", "QJJQ JQQJ");
    std::os::unix::fs::symlink(".", folder.path("tree/loop")).unwrap();
    let printed = folder.isomac("key scan tree").exits(1);
    let lines = printed.stdout.lines().map(|line| line.has("provider TEST").has("days old"));
    let places: Vec<_> = lines.map(|line| line.split_once(' ').unwrap().0).collect();
    assert_eq!(places, ["tree/.hidden/env:2:5:", "tree/b.ps1:1:7:"]);
    let report = folder.isomac("key scan tree --json").exits(1).stdout;
    assert_eq!(report.json()["files"], 3);
    assert_eq!(report.json()["findings"].as_array().unwrap().len(), 2);
    [printed.stdout, printed.stderr, report].concat().lacks(&CURRENT[..6]).lacks(&DRAFT[..6]);
}

#[test]
fn scan_streams_standard_input() {
    let found = isomac("key scan").stdin("filler\n".repeat(100_000) + DRAFT).exits(1).stdout;
    assert!(found.starts_with("-:100001:1: "), "{found}");
    isomac("key scan -").stdin("nothing").succeeds();
}

#[test]
fn a_scan_that_could_not_read_everything_is_not_clean() {
    let message = Folder::new().isomac(&format!("key scan absent {DRAFT} keys/{DRAFT}.txt a\x1B[2J")).refusal();
    message.has("cannot read absent").lacks("\x1B").lacks(DRAFT);
}

#[test]
fn a_scan_goes_on_past_what_it_cannot_read() {
    let printed = Folder::new().write("leak", DRAFT).isomac("key scan absent leak --json").exits(1);
    printed.stderr.has("cannot read absent");
    let report = printed.stdout.json();
    assert_eq!(json!([report["unreadable"], report["files"], report["findings"][0]["path"]]), json!([1, 1, "leak"]));
}

#[test]
fn hash_and_its_check() {
    let hash = |flags: &str| isomac(&format!("key hash {flags}")).env("ISOMAC_KEY", DRAFT);
    let line = hash("").stdin("tenant-42").succeeds().stdout;
    let bytes = URL_SAFE.decode(line.trim()).unwrap();
    assert_eq!(bytes[..32], mac(&URL_SAFE.decode(DRAFT).unwrap(), "tenant-42"));
    let (checked, checksum) = bytes.split_last_chunk().unwrap();
    assert_eq!(u32::from_le_bytes(*checksum), crc32fast::hash(checked));
    hash("--text tenant-42 --expect").arg(line.trim()).succeeds();
    hash("--text tenant-43 --expect").arg(line.trim()).exits(1);
    hash("--text a").env("ISOMAC_KEY", CURRENT).exits(2);
}
