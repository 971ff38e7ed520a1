//! `--crosswalk`: the way back from pseudonyms.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use super::{DROP, with_rules};
use crate::support::{Folder, Text, hashed};

const HEADER: &str = "column,original,pseudonym\n";

fn with_people() -> Folder {
    let folder = Folder::new();
    folder
        .write("in/a.csv", "id,city\nplanted-1,x\n,y\nplanted-1,z\n\"Lee, \"\"Ann\"\"\",x\n")
        .write("in/b.csv", "id\nplanted-1\nb\n");
    folder
}

#[test]
fn each_distinct_original_stands_once_for_its_owner_alone() {
    let folder = with_people();
    folder.write("back.csv", "an older file that all can read");
    folder.isomac("table in -o out -c id --crosswalk back.csv").succeeds();
    let [one, other, last] = ["planted-1", "Lee, \"Ann\"", "b"].map(hashed);
    assert_eq!(
        folder.read("back.csv"),
        format!("{HEADER}id,planted-1,{one}\nid,\"Lee, \"\"Ann\"\"\",{other}\nid,b,{last}\n")
    );
    assert_eq!(fs::metadata(folder.path("back.csv")).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn it_has_each_spelling_the_id_of_a_reference_and_the_parts_of_a_token() {
    let columns = r#"name = { action = "pseudonymize", steps = "upper", missing = ["none"] }
        who = "reference"
        token = { action = "pseudonymize", from = ["a", "b"] }"#;
    let folder = with_rules(DROP, columns);
    let data = "name,who,a,b\nann,Patient/p1,x,y\nAnn,urn:uuid:p1,x,y\nnone,,,\n";
    folder.isomac("table -r rules.toml --crosswalk back.csv").stdin(data).succeeds();
    let [name, id, token] = ["ANN", "p1", "1:x,1:y,"].map(hashed);
    let rows = format!("name,ann,{name}\nname,Ann,{name}\nwho,p1,{id}\ntoken,\"[\"\"x\"\",\"\"y\"\"]\",{token}\n");
    assert_eq!(folder.read("back.csv"), HEADER.to_owned() + &rows);
}

#[test]
fn it_never_lies_in_the_delivery_or_replaces_an_input() {
    let folder = with_people();
    fs::create_dir_all(folder.path("out/inner")).unwrap();
    symlink(folder.path("out"), folder.path("link")).unwrap();
    for place in ["out/back.csv", "out/inner/back.csv", "in/../out/back.csv", "link/back.csv"] {
        folder.isomac(&format!("table in -o out -c id --crosswalk {place}")).refusal().has("inside the delivery");
    }
    folder.isomac("table in/a.csv -o a.csv -c id --crosswalk ./a.csv").refusal();
    folder.isomac("table in -o out -c id --crosswalk r.csv --report r.csv").refusal().has("two outputs");
    folder.isomac("table in -o out -c id --crosswalk in/b.csv").refusal().has("is the input");
    assert!(folder.contents("out").is_empty());
}

#[test]
fn it_never_goes_to_standard_output() {
    let folder = with_people();
    for place in ["-", "/dev/stdout", "/dev/stderr"] {
        let printed = folder.isomac(&format!("table in -o out -c id --crosswalk {place}")).exits(2);
        assert_eq!(printed.stdout, "");
    }
    folder
        .isomac("table in/a.csv -c id --crosswalk all.csv")
        .after_shell("exec >all.csv")
        .refusal()
        .has("standard output");
    assert_eq!(folder.read("all.csv"), "");
}

#[test]
fn a_job_that_fails_leaves_an_older_one_whole() {
    let folder = with_people();
    folder.write("in/c.csv", "id\n1,2,3\n").write("back.csv", "older");
    folder.isomac("table in -o out -c id --crosswalk back.csv").refusal();
    assert_eq!(folder.read("back.csv"), "older");
    assert_eq!(folder.names("."), ["back.csv", "in", "out"]);
}

#[test]
fn a_rules_file_cannot_ask_for_it() {
    let asks = r#"crosswalk = "back.csv""#;
    let rules = [
        (format!("{DROP}\n{asks}"), "id = \"pseudonymize\"".to_owned()),
        (DROP.to_owned(), format!("id = {{ action = \"pseudonymize\", {asks} }}")),
    ];
    for (top, columns) in rules {
        let folder = with_rules(&top, &columns);
        folder.isomac("table -r rules.toml").stdin("id\n1\n").refusal().has("crosswalk");
        assert_eq!(folder.names("."), ["rules.toml"]);
    }
}
