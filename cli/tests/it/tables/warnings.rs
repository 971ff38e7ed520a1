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
