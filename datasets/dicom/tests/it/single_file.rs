//! One file at a time, whole and damaged.

use std::fs;

use isomac::{ErrorCode, Key};
use isomac_dicom::{Deidentifier, Options};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::build::{UNDEFINED, header, item};
use crate::read::holds;

fn text(tag: u32, vr: &str, value: &str) -> Vec<u8> {
    [&header(tag, Some(vr), value.len() as u32), value.as_bytes()].concat()
}

fn delimited(tag: u32, vr: &str, items: &[u8]) -> Vec<u8> {
    [&header(tag, Some(vr), UNDEFINED), items, &header(0xFFFE_E0DD, None, 0)].concat()
}

/// The top-level elements of a compressed image, after its preamble.
fn parts(modality: &str) -> Vec<Vec<u8>> {
    let operator = [header(0x0008_1070, None, 8), b"Roe^Rex ".to_vec()].concat();
    vec![
        [&[0; 128][..], b"DICM", &text(0x0002_0010, "UI", "1.2.840.10008.1.2.4.50")].concat(),
        text(0x0008_0018, "UI", "1.2.34"),
        text(0x0008_0020, "DA", "20240228"),
        text(0x0008_0060, "CS", modality),
        delimited(0x0008_1115, "SQ", &item(&delimited(0x0008_114A, "UN", &item(&operator)))),
        text(0x0010_0010, "PN", "Doe^Jane"),
        text(0x0010_0020, "LO", "MRN-0042"),
        delimited(0x7FE0_0010, "OB", &[item(b""), item(b"\xFF\xD8\xFF\xE0\0\x04ab\xFF\xDA\0\x02")].concat()),
    ]
}

fn deidentifier() -> Deidentifier {
    let options = Options { retain: vec!["modified-dates".into()], ..Options::default() };
    Deidentifier::new(&Key::text("a key that is only for these tests"), &options).unwrap()
}

#[test]
fn a_file_and_its_bytes_give_the_same_output() {
    let (folder, parts) = (tempfile::tempdir().unwrap(), parts("CT"));
    let (input, output) = (folder.path().join("in.dcm"), folder.path().join("out.dcm"));
    fs::write(&input, parts.concat()).unwrap();
    let uids = deidentifier().file(&input, &output).unwrap();
    let bytes = deidentifier().bytes(&parts.concat()).unwrap();
    assert_eq!(fs::read(&output).unwrap(), bytes);
    assert!(holds(&bytes, uids.instance_uid.as_bytes()) && bytes.ends_with(parts.last().unwrap()));
    for identifier in ["Roe", "Doe", "MRN", "20240228", "1.2.34"] {
        assert!(!holds(&bytes, identifier.as_bytes()), "{identifier}");
    }
    assert_eq!(deidentifier().file(&input, &input).unwrap_err().code(), ErrorCode::UnsafeOutput);
}

#[test]
fn a_file_that_a_rule_holds_back_is_an_error_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in.dcm"), folder.path().join("out.dcm"));
    fs::write(&input, parts("US").concat()).unwrap();
    assert_eq!(deidentifier().file(&input, &output).unwrap_err().code(), ErrorCode::UnsafeOutput);
    assert!(!output.exists());
}

#[test]
fn a_cut_anywhere_inside_an_element_is_refused() {
    let (deidentifier, parts) = (deidentifier(), parts("CT"));
    for (index, part) in parts.iter().enumerate() {
        for length in 1..part.len() {
            let cut = [&parts[..index].concat(), &part[..length]].concat();
            assert_eq!(deidentifier.bytes(&cut).unwrap_err().code(), ErrorCode::MalformedInput, "{index} {length}");
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_an_output_that_parses() {
    let (deidentifier, whole) = (deidentifier(), parts("CT").concat());
    let (mut random, mut passed) = (StdRng::seed_from_u64(5), 0);
    for round in 0..5000 {
        let mut damaged = whole.clone();
        for _ in 0..random.random_range(1..4) {
            let byte = [0, 0xFF, random.random()][random.random_range(0..3)];
            damaged[random.random_range(128..whole.len())] = byte;
        }
        if let Ok(output) = deidentifier.bytes(&damaged) {
            assert_eq!(deidentifier.bytes(&output).err(), None, "round {round}");
            passed += 1;
        }
    }
    assert!((500..4500).contains(&passed), "{passed}");
}
