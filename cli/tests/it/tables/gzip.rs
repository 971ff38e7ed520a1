//! Compressed inputs and outputs.

use std::io;

use flate2::read::MultiGzDecoder;

use super::{DROP, with_rules};
use crate::support::{Folder, Text, gzip, hashed};

#[test]
fn an_input_that_unpacks_too_far() {
    let folder = with_rules(DROP, "a = 'keep'");
    // Members may be joined, which spares this test the packing of 100 MiB.
    let row = gzip(format!("1,{}\n", "x".repeat(1 << 20)));
    folder.write("in.csv.gz", [gzip("a,b\n"), row.repeat(100)].concat());
    folder.isomac("table in.csv.gz -o out.csv --rules rules.toml").refusal().has("unpacks to over 200 times");
}

#[test]
fn an_output_is_whole_and_small() {
    for (people, greatest_share) in [(30_000, 0.6), (20, 0.1)] {
        let column = |cell: fn(String) -> String| -> String {
            let rows = (0..30_000).map(|row| cell((row % people).to_string()) + "\n");
            ["id\n".to_owned()].into_iter().chain(rows).collect()
        };
        let folder = Folder::new();
        folder.write("in.csv", column(|id| id)).isomac("table in.csv -o out.csv.gz -c id").succeeds();
        let packed = folder.bytes("out.csv.gz");
        let text = io::read_to_string(MultiGzDecoder::new(&packed[..])).unwrap();
        assert!(text == column(hashed), "of {people} people");
        assert!((packed.len() as f64) < greatest_share * text.len() as f64);
    }
}
