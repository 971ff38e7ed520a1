//! Delimited text that could leak or mislead if it were read.

use super::{CLEAN, NAME, table, windows_1252};
use crate::support::{Folder, Text, gzip};

/// The run stops, names the cause, and leaves the older output as it was.
#[track_caller]
fn fails_closed(data: impl AsRef<[u8]>, flags: &str, cause: &str) {
    let folder = Folder::new();
    folder.write("in.csv", data).write("out.csv", "older");
    folder.isomac(&format!("table in.csv -o out.csv {flags}")).refusal().has(cause);
    assert_eq!(folder.read("out.csv"), "older");
    assert_eq!(folder.names("."), ["in.csv", "out.csv"]);
}

#[test]
fn columns_that_cannot_be_chosen() {
    fails_closed("id,nmae\n1,planted\n", NAME, r#"no column "name"; did you mean "nmae"?"#);
    fails_closed("1,planted\n2,planted\n", NAME, "none of the 2 names is like it");
    fails_closed("name,NAME\nplanted,planted\n", NAME, "stands twice, at positions 1 and 2");
    fails_closed("id,name\n1,planted\n", "-c 3", "positions run from 1 to 2");
    fails_closed("id,name\n1,planted\n", "-c name:shout", r#"unknown step "shout""#);
    fails_closed("id,name\n1,planted\n", "-c name -c 2", "are the same column");
    fails_closed("id,name\n1,planted\n", "", "say what to pseudonymize");
}

#[test]
fn rows_with_too_many_fields() {
    fails_closed(
        "id,name,x\n1,\"a\nb\",c\n2,planted, j,x\n",
        NAME,
        "line 4: the row has 4 fields but the header has 3",
    );
    fails_closed("id,name,x\n1,a,c\n2,planted, j,\n", NAME, "line 3: the row has 4 fields");
    fails_closed("id,name,x,\n1,a,c,\n2,planted, j,x\n", NAME, "line 3: the row has 4 fields");
    fails_closed("name\nplanted, j\n", NAME, "line 2: the row has 2 fields");
}

#[test]
fn quotes_that_are_not_closed() {
    fails_closed("id,x,name\n1,\"open,planted\n2,b,planted\n", NAME, "line 2: a quote is never closed");
    fails_closed("id,x,name\n1,\"open,planted\n2,\"b\",planted\n", NAME, "line 2: a quote is not closed at the end");
    fails_closed("\"id,name\n1,planted\n", NAME, "line 1: a quote is never closed");
}

#[test]
fn text_in_no_one_encoding() {
    let utf8_first = ["id,name\n1,é\n".into(), windows_1252("2,planted é\n")].concat();
    fails_closed(utf8_first, NAME, "line 3: the file mixes encodings");
    let utf8_last = [windows_1252(CLEAN), "3,planted é,x\n".into()].concat();
    fails_closed(utf8_last, NAME, "line 4: the file mixes encodings");
    fails_closed([b"id,name\n1,Be\xEB ", "Füfé-Nuçfünö\n".as_bytes()].concat(), NAME, "the file mixes encodings");
    fails_closed(b"id,name\n1,planted\xE9\n", "-c name:name --input-encoding utf-8", "line 2: the text is not valid");
}

#[test]
fn files_that_are_no_table() {
    let packed = gzip(CLEAN);
    fails_closed(&packed[..packed.len() - 9], NAME, "gzip data is damaged");
    fails_closed("", NAME, "the file is empty");
    fails_closed("PK\x03\x04planted", NAME, "name it .xlsx");
}

#[test]
fn a_delimiter_or_a_header_in_doubt() {
    fails_closed("a,b;c\nplanted,1;2\n", "--all", "--delimiter");
    fails_closed("Planted\nid,name\n1,x\n", "-c 2", "--skip-rows");
    fails_closed("planted,123-45-6789\nb,123-45-6780\n", "--all", "--no-header");
    fails_closed("planted,1980-02-03\nb,1981-02-03\n", "--all", "--no-header");
    fails_closed("Name,Planted\nid,name\n1,planted\n", NAME, "two rows could be the header");
}

#[test]
fn a_second_header() {
    for (header, row, rest) in [
        ("name,id\n", "a,1\n", "id,name\n2,planted\n"),
        ("\u{FEFF}\"name\",id\n", "a,1\n", "\u{FEFF}\"ID\", name\n2,planted\n"),
        ("id,name,city\n", "1,a,b\n", "town,id,name\nb,2,planted\n"),
        ("name,\"5\"\" disk\"\n", "a,1\n", "\"5\"\" disk\",name\n2,planted\n"),
    ] {
        fails_closed([header, &row.repeat(200), rest].concat(), NAME, "line 202: this is a second header");
    }
}

#[test]
fn the_record_limit_is_16_mib_unless_it_is_set() {
    let long = format!("id,name\n1,{}\n", "planted".repeat(200));
    fails_closed(long, "-c name:name --max-record-bytes 1KiB", "line 2: the record is over");
    let open = format!("id,name\n1,\"{}", "x".repeat(17 << 20));
    table(&open, "-c id").refusal().has("line 2: a quote is never closed, or the record is over the limit of 16 MiB");
    assert!(table(open + "\"\n", "-c id --max-record-bytes 18MiB").succeeds().stdout.ends_with("xx\"\n"));
}
