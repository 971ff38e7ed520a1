//! What must be found.

use super::{Folder, MRNS, Text, checked, clinic, deliver, findings};

#[test]
fn an_original_is_found_in_any_spelling() {
    let cases = [
        ("9057702", "mrn"),
        ("see MRN9057702.", "mrn"),
        ("0009057702", "mrn"),
        ("9057702.0", "mrn"),
        ("ssn 123 45 6784", "ssn"),
        ("123456784", "ssn"),
        ("moved to 37  STAMM-LOCK,\nunit 4 today", "address"),
        ("with WILL   brown", "first"),
        ("Brown, Will", "last"),
        ("willbrown", "first"),
        ("Mrs. LINDQVIST called", "last"),
        ("told jose", "first"),
        ("by ann\u{A0}li", "first"),
        ("lives in Somerville", "city"),
        ("born 14 March 1980", "born"),
        (r#"{"by": "x\nHavel"}"#, "last"),
        ("c2VlbiBieSBJbmdyaWQgTGluZHF2aXN0", "first"),
    ];
    for (note, source) in cases {
        let found = findings(deliver(&clinic("note", &[note, "well"])));
        assert!(found.len() == 1 && found[0].ends_with(&format!(" 1@1 < {source}")), "{note}: {found:?}");
    }
}

#[test]
fn a_common_word_is_found_in_its_owners_row_or_as_a_column() {
    assert_eq!(findings(deliver(&clinic("note", &["", "Mr Brown is well"]))), ["leak visits.csv:note 1@2 < last"]);
    let folder = clinic("x", &["Brown", "White", "Li", "Smith"]);
    assert_eq!(findings(deliver(&folder)), ["leak visits.csv:x 3@1 < last"]);
}

#[test]
fn a_true_date_is_found_beside_its_shifted_twin() {
    let folder = clinic("billed", &["01/17/2021", "02/17/2021 10:30", "", "20210417"]);
    assert_eq!(findings(deliver(&folder)), ["leak visits.csv:billed 3@1 < day"]);
}

#[test]
fn every_row_is_read_on_any_number_of_threads() {
    let folder = clinic("note", &[]);
    let filler = format!("{},2021-01-17,a routine visit\n", MRNS[0]).repeat(12_000);
    let leak = format!("{},2021-01-17,son of {}\n", MRNS[0], MRNS[5]);
    folder.write("in/visits.csv", ["mrn,day,note\n", &filler, &leak, &filler, &leak].concat());
    assert_eq!(findings(deliver(&folder)), ["leak visits.csv:note 2@12001 < mrn"]);
    assert_eq!(checked(&folder, "--threads 1", 1), checked(&folder, "--threads 5", 1));
}

#[test]
fn small_keys_are_found_by_their_columns_name_or_as_a_copy() {
    let rows: String = (1..=30).map(|id| format!("{id},{},{id},{}\n", id / 2 + 1, id % 7 + 1)).collect();
    let folder = Folder::new();
    folder.write("in/person.csv", format!("person_id,mother_id,old,days\n{rows}"));
    folder.write("rules.toml", "unlisted = \"keep\"\ncolumns.person_id = \"pseudonymize\"");
    let expected = ["leak person.csv:mother_id 30@1 < person_id", "leak person.csv:old 30@1 < person_id"];
    assert_eq!(findings(deliver(&folder)), expected);
}

#[test]
fn nested_fields_are_searched_on_both_sides() {
    let folder = Folder::new();
    let records = r#"{"id":"a1","name":[{"given":["Ingrid"],"family":"Lindqvist","use":"official"}],"status":"official"}
        {"id":"a2","about":{"notes":[{"text":"well"},{"text":"sister of LINDQVIST"}]},"seen":{"Lindqvist":true}}"#;
    folder.write("in/p.jsonl", records);
    folder.write(
        "rules.toml",
        "unlisted = \"keep\"\ncolumns = { id = \"pseudonymize\", name = \"drop\", seen = \"keep\" }",
    );
    assert_eq!(
        findings(deliver(&folder)),
        ["leak p.jsonl:about.notes.text 1@2 < name", "leak p.jsonl:seen 1@2 < name"]
    );
}

#[test]
fn a_name_that_holds_an_original_is_found_and_withheld() {
    let folder = clinic("dose for Ingrid Lindqvist", &[]);
    deliver(&folder).write("out/more/scan_4821377.csv", "a,b\n1,2\n");
    let printed = folder.isomac("table check in out -r rules.toml --report r.html").exits(1);
    printed.stdout.has("the name of column 3 holds").has("the file's name holds").has("2 findings");
    let json = checked(&folder, "", 1).to_string();
    [printed.stdout, printed.stderr, json, folder.read("r.html")].concat().lacks("Lindqvist").lacks("4821377");
}

#[test]
fn files_that_the_job_did_not_write_are_searched_too() {
    let folder = clinic("note", &[]);
    deliver(&folder).write("out/README.md", "About\n\nAsk Tomas Havel.\n").write("out/.old/a.csv", "x\n1336845\n");
    folder.write("out/scan.png", b"\x89PNG\0").write("out/.DS_Store", b"\0\0").write("out/_SUCCESS", "");
    let expected = ["unread scan.png:- 1@null < -", "leak .old/a.csv:x 1@1 < mrn", "leak README.md:- 1@3 < first"];
    assert_eq!(findings(&folder), expected);
}

#[test]
fn a_delivery_that_is_not_the_jobs_is_a_finding() {
    let folder = clinic("note", &[]);
    deliver(&folder).write("out/visits.csv", folder.read("in/visits.csv"));
    let expected =
        ["leak visits.csv:mrn 6@1 < mrn", "mismatch visits.csv:mrn 6@1 < -", "join visits.csv:mrn 6@null < mrn"];
    assert_eq!(findings(&folder), expected);
    folder.isomac("table in/visits.csv -o out -c mrn").succeeds();
    assert_eq!(findings(&folder), ["leak visits.csv:day 6@1 < day"]);
    folder.write("out/patients.csv", folder.read("in/patients.csv"));
    assert!(findings(&folder).contains(&"mismatch patients.csv:city 6@null < -".to_owned()));
    let other_key =
        deliver(&folder).isomac("table check in out -r rules.toml").env("ISOMAC_KEY", "some other key, long enough");
    other_key.exits(1).stdout.has("made with another key");
}
