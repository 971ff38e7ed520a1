//! `isomac table check`. Parquet, xlsx, the page and pandas' counts of groups are in datasets/tables/tests.

mod chance;
mod joins;
mod leaks;

use serde_json::Value as Json;

use crate::support::{Folder, Text};

const NAMES: [(&str, &str); 6] = [
    ("José", "Okonkwo"),
    ("Will", "Brown"),
    ("Ingrid", "Lindqvist"),
    ("May", "White"),
    ("Ann", "Li"),
    ("Tomas", "Havel"),
];
const MRNS: [u32; 6] = [4_821_377, 9_057_702, 1_336_845, 7_710_264, 2_209_913, 6_483_051];

const PATIENTS: &str = r#"
[tables.patients.columns]
mrn = "pseudonymize"
first = "drop"
last = "drop"
ssn = { action = "pseudonymize", steps = "ssn" }
address = "drop"
city = "drop"
born = "year"
"#;
const VISITS: &str = r#"
[tables.visits.columns]
mrn = "pseudonymize"
day = { action = "shift-date", person = "mrn" }
"#;

/// Six patients, and a visit each whose last column is `column` with these values and then blanks.
fn clinic(column: &str, values: &[&str]) -> Folder {
    let (mut patients, mut visits) =
        ("mrn,first,last,ssn,address,city,born\n".to_owned(), format!("mrn,day,{column}\n"));
    let cities = ["Somerville", "Quincy", "Lowell"];
    for (at, ((first, last), mrn)) in NAMES.into_iter().zip(MRNS).enumerate() {
        patients +=
            &format!("{mrn},{first},{last},123-45-678{at},{at}7 Stamm Lock Unit 4,{},198{at}-03-14\n", cities[at % 3]);
        visits += &format!("{mrn},2021-0{}-17,\"{}\"\n", at + 1, values.get(at).unwrap_or(&"").replace('"', "\"\""));
    }
    let folder = Folder::new();
    folder.write("in/patients.csv", patients).write("in/visits.csv", visits);
    folder.write("rules.toml", format!("unlisted = \"keep\"{PATIENTS}{VISITS}"));
    folder
}

fn deliver(folder: &Folder) -> &Folder {
    folder.isomac("table in -o out --rules rules.toml").succeeds();
    folder
}

#[track_caller]
fn checked(folder: &Folder, flags: &str, status: i32) -> Json {
    folder.isomac(&format!("--json table check in out --rules rules.toml {flags}")).exits(status).stdout.json()
}

/// Each finding as `KIND FILE:COLUMN COUNT@ROW < OTHER COLUMN`.
#[track_caller]
fn findings(folder: &Folder) -> Vec<String> {
    let word = |json: &Json| json.as_str().unwrap_or("-").to_owned();
    let line = |found: &Json| {
        let [kind, file, column, other] =
            [&found["kind"], &found["place"]["file"], &found["place"]["column"], &found["other"]["column"]].map(word);
        format!("{kind} {file}:{column} {}@{} < {other}", found["count"], found["first_row"])
    };
    checked(folder, "", 1)["findings"].as_array().unwrap().iter().map(line).collect()
}

#[track_caller]
fn assert_passes(folder: &Folder) {
    let printed = folder.isomac("table check in out --rules rules.toml").command().output().unwrap();
    assert!(printed.status.success(), "{printed:?}");
}

#[test]
fn a_finding_is_a_line_without_its_value_and_nothing_is_written() {
    let folder = clinic("note", &["", "", "her mother is 9057702"]);
    let before = deliver(&folder).contents(".");
    let printed = folder.isomac("table check in out --rules rules.toml").exits(1);
    assert_eq!(
        printed.stdout,
        "finding: visits.csv, column \"note\": 1 original of patients.csv, column \"mrn\" (first in row 3)\n\
         1 finding in 2 tables, 12 rows and 1 join\n"
    );
    assert_eq!((printed.stderr.as_str(), folder.contents(".")), ("", before));
}

#[test]
fn an_accepted_finding_passes_and_leaves_the_digest() {
    let folder = clinic("note", &["9057702, of 17 Stamm Lock Unit 4"]);
    let accept = |names: &str| {
        let note = format!("note = {{ action = \"keep\", accept = [{names}] }}");
        folder.write("rules.toml", format!("unlisted = \"keep\"{PATIENTS}{VISITS}{note}"));
    };
    accept("");
    let digest = checked(deliver(&folder), "", 1)["rules_digest"].clone();
    accept(r#""MRN""#);
    assert_eq!(findings(&folder), ["leak visits.csv:note 1@1 < address"]);
    accept(r#""*""#);
    let report = checked(&folder, "", 0);
    assert_eq!((report["accepted"].as_array().unwrap().len(), &report["rules_digest"]), (2, &digest));
}

#[test]
fn people_and_not_rows_are_counted_in_groups() {
    let folder = clinic("ward", &["a", "a", "a", "b", "", ""]);
    let visits = folder.read("in/visits.csv");
    folder.write("in/visits.csv", visits + &format!("{},2021-09-09,b\n", MRNS[3]).repeat(9));
    let groups = &checked(deliver(&folder), "--groups ward", 1)["groups"][0];
    assert_eq!(
        ["people", "groups", "k", "alone", "under_5"].map(|name| groups[name].as_u64().unwrap()),
        [6, 3, 1, 1, 6]
    );
    assert_eq!(checked(&folder, "--groups ward --min-group 3", 1)["findings"][0]["count"], 3);
    checked(&folder, "--groups ward --min-group 1", 0);
    folder.isomac("table check in out -r rules.toml --groups ward,born").refusal().has("all the columns");
}

#[test]
fn bad_usage_is_refused() {
    let folder = clinic("note", &[]);
    let rules = deliver(&folder).read("rules.toml");
    folder.isomac("table check in nowhere -r rules.toml").refusal().has("nowhere");
    folder.isomac("table check - out -r rules.toml").refusal().has("standard input");
    folder.isomac("table check in out").refusal().has("--rules");
    for input in ["rules.toml", "in/visits.csv", "out/visits.csv"] {
        folder.isomac(&format!("table check in out -r rules.toml --report {input}")).refusal().has("is the input");
    }
    assert_eq!(folder.read("rules.toml"), rules);
    folder.isomac("table in -o again -r rules.toml --groups note").refusal().has("--report");
}

#[test]
fn the_delivery_is_read_as_the_job_wrote_it() {
    let fixed = "--fixed-width id:9,note:20";
    let cases = [
        ("a.csv", "An export\n\nid;note\nAB-123456;x\nCD-654321;ab123456\n", "-c id", "out.csv"),
        ("a.csv", "sep=|\nid|note\nAB-123456|x\nCD-654321|ab123456\n", "-c id --spreadsheet-safe", "out.csv"),
        ("a.csv", "AB-123456,x\nCD-654321,ab123456\n", "-c 1 --no-header", "out.tsv"),
        ("a.tsv", "id\tnote\nID\tNote\nAB-123456\tx\nCD-654321\tab123456\n", "-c id --label-rows 1", "out.jsonl.gz"),
        ("a.txt", "AB-123456x\nCD-654321ab123456\n", &format!("-c id --encoding int53 {fixed}"), "out.csv"),
    ];
    for (input, data, flags, output) in cases {
        let folder = Folder::new();
        folder.write(input, data).isomac(&format!("table {input} -o {output} {flags}")).succeeds();
        let check = format!("table check {input} {output} {}", flags.replace("--spreadsheet-safe", ""));
        folder
            .isomac(&check)
            .exits(1)
            .stdout
            .has("1 original of")
            .has("first in row 2")
            .has("1 finding in 1 table, 2 rows");
    }
}

#[test]
fn a_jobs_page_has_its_check_unless_it_read_a_pipe() {
    let folder = clinic("note", &["for José Okonkwo"]);
    folder.isomac("table in -o out -r rules.toml --report job.html").succeeds().stderr.has("the report lists: 1");
    folder.read("job.html").has("1 finding").has("Shared after").has("cut to the year").lacks("Okonkwo");
    folder.isomac("table -c id --report piped.html").stdin("id\n1\n").succeeds();
    folder.read("piped.html").has("was not checked").has("pseudonymized");
}
