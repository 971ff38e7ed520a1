//! Runs that succeed, but whose user must be told something.

use super::{NAME, table};
use crate::support::Text;

#[track_caller]
fn said(data: &str, flags: &str) -> String {
    table(data, flags).succeeds().stderr
}

#[test]
fn damaged_ids_and_missed_identifiers() {
    let data = "id,name,note,mail,old\n\
                1.23E+11,Planted,call planted.,x,123-45-6789\n\
                123.0,Ann,annual,planted@example.org,y\n";
    let warnings = said(data, "-c id -c name:name");
    let damaged = r#"column "id": values that a spreadsheet seems to have damaged "#;
    warnings.has(damaged).lines().find(|line| line.contains(damaged)).unwrap().has(": 2");
    warnings
        .has(r#"column "note": kept cells with a value that was pseudonymized in the same row: 1 of 2"#)
        .has(r#"column "mail": kept cells with what looks like an e-mail address: 1 of 2"#)
        .has(r#"column "old": kept cells with what looks like an SSN: 1 of 2"#);
}

#[test]
fn spellings_that_will_not_join() {
    let data = "name\nZoe\u{308}\nAnn\u{A0}Lee\nZoë\n";
    said(data, NAME).has("after the step nfkc: 2 of 3");
    said(data, "-c name:nfkc+name").lacks("warning");
}

#[test]
fn paired_stray_quotes_and_hashed_missing_marks() {
    said("id,note,name\n1,\"big,Ann\n2,5 ft 6\",Bob\n3,x,NULL\n", NAME)
        .has("because of a stray quote: 1")
        .has("share a pseudonym: 1");
}

#[test]
fn a_space_before_a_quote() {
    said("id, name, city\n1, \"Ann\", \"Oslo\"\n2, Bo, 5\" high\n", NAME)
        .has("space before their quote, whose quotes count as text and hide no delimiter: 2");
}

#[test]
fn a_header_that_no_name_confirms() {
    said("Ann,Doe\nBo,Ek\n", "--all").has("taken for the header");
    said("name,city\nBo,Ek\n", NAME).lacks("taken for the header");
}

#[test]
fn each_spelling_that_splits_a_person_names_the_step_that_mends_it() {
    for (variant, plain, step) in [
        ("00123   ", "00123", "trim"),
        ("=\"00123\"", "00123", "unwrap"),
        ("'00123", "00123", "unwrap"),
        ("123 45 6789", "123456789", "strip-spaces"),
        ("Ann  Lee", "Ann Lee", "squeeze"),
        (".71", "0.71", "number"),
        ("3334.0", "3334", "number"),
        ("00123", "123", "number"),
        ("ann@example.org", "Ann@example.org", "lower"),
        ("\u{1112}\u{1161}\u{11AB}", "한", "nfkc"),
        ("１２３", "123", "nfkc"),
    ] {
        let data = format!("id,n\n{variant},1\n{plain},2\n");
        said(&data, "-c id").has("warning: column \"id\"").has(step).has(": 1").lacks(variant.trim());
        let mended = table(&data, &format!("-c id:{step}")).succeeds();
        mended.stderr.lacks("warning");
        let pseudonyms: Vec<_> = mended.stdout.lines().skip(1).map(|row| &row[..64]).collect();
        assert_eq!(pseudonyms[0], pseudonyms[1], "{step}");
    }
}

#[test]
fn spellings_and_fillers_are_counted_in_every_row() {
    let rows: String = (0..30_000).map(|number| format!("M{number}\n")).collect();
    let warnings = said(&format!("id\n{rows}M1 \n999-99-9999\n000000000\nunknown\n"), "-c id");
    warnings.has("step trim: 1 of 30004").has("share a pseudonym: 3; list them under missing");
}

#[test]
fn a_value_that_is_far_too_common() {
    let rows =
        |id: fn(usize) -> String| format!("id\n{}", (0..300).map(|number| id(number) + "\n").collect::<String>());
    let one_in_five = rows(|number| if number % 5 == 0 { "Planted".to_owned() } else { format!("M{number}") });
    said(&one_in_five, "-c id").has("one value is far too common, in at least 60 rows").lacks("Planted");
    said(&one_in_five, "-c id --missing Planted").lacks("warning");
    said(&rows(|number| format!("M{}", number % 7)), "-c id").lacks("warning");
}

#[test]
fn short_pseudonyms_of_many_distinct_values_may_collide() {
    // At 53 bits, the chance passes 1 in 10,000 at 1,342,177 values.
    let run = |distinct: usize| {
        let rows: String = (0..1_450_000).map(|number| format!("{}\n", 1 + number % distinct)).collect();
        let folder = crate::support::Folder::new();
        folder
            .write("in.csv", format!("id\n{rows}"))
            .isomac("table in.csv -o out.csv -c id --encoding int53")
            .succeeds()
            .stderr
    };
    run(1_450_000).has("a collision is likelier than 1 in 10,000").has("safe for 1342177");
    run(1_200_000).lacks("collision");
}

#[test]
fn a_header_that_is_repeated() {
    said("id,name\n1,Ann\nid,name\n2,Bo\n", NAME).has("rows that repeat the header, and were treated as data: 1");
}
