//! Columns that are told apart by their widths.

use crate::support::{Folder, Text, hashed};

#[test]
fn widths_count_characters_and_must_cover_the_line() {
    let folder = Folder::new();
    folder.write("in.txt", "1  Zoë   007\r\n22 Ann\r\n");
    let with_widths = |widths| folder.isomac("table in.txt -c name --fixed-width").arg(widths);
    let expected = format!("id,name,code\n1,{},007\n22,{},\n", hashed("Zoë"), hashed("Ann"));
    assert_eq!(with_widths("id:3,name:6,code:3").succeeds().stdout, expected);
    with_widths("id:3,name:2").refusal().has("line 1: the line goes on past the last column");
}
