//! Rules by file.

use jiff::civil::date;

use crate::support::formulas::date_shift;
use crate::support::{Folder, Text, hashed};

const RUN: &str = "table in -o out --rules rules.toml";

fn folder_with(rules: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("in/dates_2020.csv", "id,VALUE\nA,2020-05-01\n")
        .write("in/doses.csv", "id,VALUE\nA,250\n")
        .write("rules.toml", rules);
    folder
}

#[test]
fn the_closest_pattern_wins_and_columns_come_last() {
    let folder = folder_with(
        "unlisted = 'error'\n\
         [columns]\nid = 'pseudonymize'\nVALUE = 'drop'\n\
         [tables.'d*'.columns]\nvalue = 'keep'\n\
         [tables.'DATES_*'.columns]\nVALUE = { action = 'shift-date', person = 'id' }\n",
    );
    folder.write("in/other.csv", "id,VALUE\nA,Planted\n").isomac(RUN).succeeds().stderr.lacks("warning");
    let id = hashed("A");
    assert_eq!(
        folder.read("out/dates_2020.csv"),
        format!("id,VALUE\n{id},{}\n", date(2020, 5, 1) + date_shift("A", 365))
    );
    assert_eq!(folder.read("out/doses.csv"), format!("id,VALUE\n{id},250\n"));
    assert_eq!(folder.read("out/other.csv"), format!("id\n{id}\n"));
}

#[test]
fn patterns_that_fit_equally_well_may_not_disagree() {
    let rules = "unlisted = 'drop'\ntables.'do*'.columns.id = 'keep'\ntables.'*es'.columns.id = 'pseudonymize'";
    folder_with(rules).isomac("table in/doses.csv --rules rules.toml").refusal().has("fit equally well");
}

#[test]
fn a_misspelled_pattern_lets_no_column_through() {
    let rules = |pattern: &str| format!("unlisted = 'keep'\n[tables.'{pattern}'.columns]\nVALUE = 'year'\n");
    let folder = folder_with(&rules("dtaes*"));
    folder.isomac(RUN).refusal().has("no table's name fits the pattern \"dtaes*\"");
    assert!(folder.names("out").is_empty());
    folder.write("rules.toml", rules("dates*")).isomac(RUN).succeeds();
    assert_eq!(
        [folder.read("out/dates_2020.csv"), folder.read("out/doses.csv")],
        ["id,VALUE\nA,2020\n", "id,VALUE\nA,250\n"]
    );
}

#[test]
fn a_pattern_can_say_how_its_files_are_read_and_what_is_unlisted() {
    let folder = folder_with("unlisted = 'drop'\n[tables.raw]\nunlisted = 'keep'\ninput = { quote = 'none' }\n");
    let run = folder.write("in/raw.tsv", "a\tb\n\"1\" x\t2\n").isomac(RUN).succeeds();
    assert_eq!(
        (folder.names("out"), folder.read("out/raw.tsv")),
        (vec!["raw.tsv".to_owned()], folder.read("in/raw.tsv"))
    );
    run.stderr.has("doses.csv was left out, since the rules drop all its columns");
}

#[test]
fn undecided_columns_stop_the_job_before_it_begins() {
    let folder = folder_with("unlisted = 'keep'\n[tables.doses.columns]\nVALUE = 'undecided'\n");
    folder.isomac(RUN).refusal().has("undecided: \"VALUE\" of \"doses\"");
    assert!(!folder.path("out").exists());
}
