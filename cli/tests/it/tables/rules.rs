//! Rules files and reports.

use serde_json::json;

use super::{DROP, KEEP, apply, with_rules};
use crate::support::formulas::{fingerprint, joined, subkey, tag};
use crate::support::{Folder, KEY, SECRET, Text, hashed, utf16};

#[test]
fn each_action_with_named_keys() {
    let top = r#"
        unlisted = "drop"
        [keys]
        a = { source = "env:ISOMAC_KEY" }
        b = { source = "env:B", format = "hex" }"#;
    let columns = r#"
        ssn = { action = "pseudonymize", key = "a", steps = "ssn", domain = "d", length = 20, old_key = "b" }
        born = "year"
        seen = "month"
        score = "keep"
        note = "drop""#;
    let data = "ssn,born,seen,score,note,other\n1-2,01/02/1980,2024-03-09 10:00,5,x,y\n,NA,,6,x,y\n";
    let found = apply(&with_rules(top, columns), data).env("B", "ab".repeat(16)).succeeds().stdout;
    let [new, old] = [KEY, &[0xAB; 16]].map(|key| tag(&subkey(key, "domain:d"), "12")[..20].to_owned());
    assert_eq!(found, format!("ssn,ssn_old,born,seen,score\n{new},{old},1980,2024-03,5\n,,NA,,6\n"));
}

#[test]
fn several_columns_as_one() {
    let folder = with_rules(KEEP, r#"who = { action = "pseudonymize", from = ["a", "b"], steps = ["trim", "upper"] }"#);
    let found = apply(&folder, "n,a,b\n1,1,23\n2,12,3\n3,, \n4, é ,\n5,,é\n").succeeds().stdout;
    let [one, two, four, five] = [["1", "23"], ["12", "3"], ["é", ""], ["", "É"]].map(|parts| hashed(joined(&parts)));
    assert_eq!(found, format!("n,who\n1,{one}\n2,{two}\n3,\n4,{four}\n5,{five}\n"));
    assert_eq!(std::collections::BTreeSet::from([one, two, four, five]).len(), 4);
}

#[test]
fn bad_rules() {
    let keep_and = |more: &str| format!("{KEEP}\n{more}");
    for (top, columns, cause) in [
        ("", "a = 'keep'", "say what happens to other columns"),
        ("unlisted = 'error'", "a = 'keep'", r#"no rule says what happens to the columns "b""#),
        (&keep_and("secret = 'planted'"), "", "line 2: unknown field `secret`"),
        (KEEP, "a = { action = 'pseudonymize', step = 'trim' }", "line 3: unknown field `step`"),
        (KEEP, "a = 'planted'", "expected one of"),
        (KEEP, "a = { action = 'keep', steps = 'trim' }", "steps does not apply"),
        (KEEP, "a = 'shift-date'", "needs person"),
        (KEEP, "a = { action = 'pseudonymize', key = 'planted' }", "not among the [keys]"),
        (&keep_and("keys.k.source = 'literal:planted'"), "a = 'keep'", "never keys"),
        (&keep_and("keys.k.source = 'planted'"), "a = 'pseudonymize'", "a key source is"),
        (&keep_and("keys.k.source = 'env:A'\nkeys.l.source = 'env:B'"), "a = 'pseudonymize'", "must name one"),
        (KEEP, "c = 'drop'", r#"no column "c""#),
        (KEEP, "x = { action = 'pseudonymize', from = ['a', 'c'], optional = true }", r#"no column "c""#),
        (KEEP, "a = { action = 'pseudonymize', old_key = 'default', old_column = 'B' }", "stand twice"),
        ("unlisted = “keep”", "", "straight quotes"),
    ] {
        apply(&with_rules(top, columns), "a,b\n1,2\n").refusal().has(cause);
    }
}

#[test]
fn rules_as_windows_saves_them() {
    let rules = "unlisted = \"drop\"\r\n[columns]\r\n\"größe\" = \"keep\"\r\n";
    for saved in [format!("\u{FEFF}{rules}").into_bytes(), utf16(rules)] {
        assert_eq!(apply(Folder::new().write("rules.toml", saved), "GRÖßE,b\n1,2\n").succeeds().stdout, "GRÖßE\n1\n");
    }
}

#[test]
fn a_folder_of_exports_still_joins() {
    let columns =
        "ssn = { action = 'pseudonymize', steps = 'ssn', aliases = ['social'] }\nscore = 'keep'\ntypo = 'keep'";
    let folder = with_rules(DROP, columns);
    folder
        .write("in/a.csv", "SSN,score\n123-45-6789,1\n")
        .write("in/b.jsonl", "{\"social\": 123456789, \"name\": \"planted\"}\n")
        .write("in/readme.md", "planted");
    let run = folder.isomac("table in -o out --rules rules.toml --output-format csv");
    run.clone().succeeds().stderr.has("readme.md is not a table").has(r#"no table has the column "typo""#);
    assert_eq!(folder.names("out"), ["a.csv", "b.csv"]);
    assert_eq!(folder.read("out/a.csv"), format!("SSN,score\n{},1\n", hashed("123456789")));
    assert_eq!(folder.read("out/b.csv"), format!("social\n{}\n", hashed("123456789")));
    folder.write("in/a.tsv", "ssn\n1\n");
    run.refusal().has("two outputs");
}

#[test]
fn reports_compare_keys_and_rules_and_hold_no_value() {
    let report = |rule: &str, secret: &str| {
        let folder = with_rules(KEEP, &format!("name = {rule}"));
        apply(&folder, "name\nplanted\n").arg("--report=r.json").env("ISOMAC_KEY", secret).succeeds();
        folder.read("r.json").to_lowercase().lacks("planted");
        folder.read("r.json").json()
    };
    let by_name = "{ action = 'pseudonymize', steps = 'name' }";
    let ours = report(by_name, SECRET);
    assert_eq!(ours["keys"], json!({ "default": fingerprint(KEY) }));
    assert_eq!(ours["tables"][0]["columns"][0]["changed"], 1);
    let digest = &ours["rules_digest"];
    assert_eq!(
        digest,
        &report("{ steps = 'upper+trim', length = 64, action = 'pseudonymize' }", SECRET)["rules_digest"]
    );
    assert_ne!(digest, &report("'pseudonymize'", SECRET)["rules_digest"]);
    assert_ne!(digest, &report(by_name, &"other".repeat(4))["rules_digest"]);
}
