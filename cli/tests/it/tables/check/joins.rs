//! Keys, before and after.

use super::{Folder, assert_passes, checked, deliver, findings};

fn two_tables(ours: &str, theirs: &str) -> Folder {
    let folder = Folder::new();
    folder.write("in/patients.csv", "Id\nab-1\nab-2\nab-3\nab-4\n");
    folder.write("in/labs.csv", "PATIENT,lab_id\nab-1,1\nab-1,2\nAB-1,3\nab-2,4\nzz-9,5\n,6\n");
    let rule = |settings| format!("{{ action = \"pseudonymize\"{settings} }}");
    let (ours, theirs) = (rule(ours), rule(theirs));
    folder.write("rules.toml", format!("unlisted = \"drop\"\ncolumns = {{ Id = {ours}, PATIENT = {theirs} }}"));
    deliver(&folder);
    folder
}

#[test]
fn a_key_is_counted_before_and_after_and_steps_may_merge_its_spellings() {
    let report = checked(&two_tables(", steps = \"upper\"", ", steps = \"upper\""), "", 0);
    let (join, key) = (&report["joins"][0], &report["tables"][0]["columns"][0]);
    assert_eq!([&join["column"]["column"], &join["parent"]["column"]], ["PATIENT", "Id"]);
    assert_eq!([&join["distinct"], &join["shared_before"], &join["shared_after"]], [4, 2, 2]);
    assert_eq!([&key["distinct_before"], &key["distinct_after"]], [3, 3]);
}

#[test]
fn rules_that_differ_break_a_join_unless_that_is_accepted() {
    for (setting, name) in
        [(", domain = \"x\"", "domain"), (", steps = \"upper\"", "steps"), (", length = 20", "length")]
    {
        let folder = two_tables(setting, "");
        let message = checked(&folder, "", 1)["findings"][0]["message"].to_string();
        assert!(message.contains(&format!("differ in {name}")), "{message}");
    }
    assert_passes(&two_tables(", domain = \"x\", accept = [\"patient\"]", ""));
}

#[test]
fn a_collision_is_a_finding() {
    let folder = two_tables("", "");
    let delivered = folder.read("out/patients.csv");
    let lines: Vec<_> = delivered.lines().collect();
    folder.write("out/patients.csv", delivered.replace(lines[4], lines[3]));
    assert_eq!(findings(&folder), ["distinct patients.csv:Id 1@null < -"]);
}

#[test]
fn counted_keys_join_only_by_name_and_an_old_key_joins_its_like() {
    let folder = Folder::new();
    folder.write("in/person.csv", "person_id\n1\n2\n3\n").write("in/visit.csv", "visit_id,person_id\n1,1\n2,1\n3,2\n");
    let rules = r#"unlisted = "drop"
        keys = { default.source = "env:ISOMAC_KEY", old = { source = "file:old.key" } }
        columns.person_id = { action = "pseudonymize", old_key = "old" }
        columns.visit_id = { action = "pseudonymize", domain = "visit" }"#;
    folder.write("rules.toml", rules).write("old.key", "the key that came before this one");
    let report = checked(deliver(&folder), "", 0);
    let names = |side: &str| {
        report["joins"].as_array().unwrap().iter().map(|join| join[side]["column"].clone()).collect::<Vec<_>>()
    };
    assert_eq!([names("column"), names("parent")], [["person_id", "person_id_old"]; 2]);
}
