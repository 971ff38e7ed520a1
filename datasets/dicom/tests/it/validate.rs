//! The validator.

use isomac_dicom::{AllowList, Validator};

use crate::build::{SECONDARY_CAPTURE, image, set};
use crate::private::csa;
use crate::work::{Work, cleaned, retaining, rows};

#[test]
fn it_lists_file_and_tag_but_no_value() {
    let hidden = image().with_items("ReferencedSeriesSequence UN", [set().with("OperatorsName", "Roe^Rex")]);
    let mut file = hidden.with_all(&[("00091001 LO", "Roe"), ("SourceApplicationEntityTitle", "Roe")]).file();
    file[..3].copy_from_slice(b"Roe");
    let work = Work::new();
    work.add("a", file).add(".notes", "Roe");
    let expected = [
        ".notes  not-dicom: it starts with neither DICM nor a data set",
        "a  the preamble is not blank",
        "a SourceApplicationEntityTitle should have been removed",
        "a SOPInstanceUID is not a keyed UID",
        "a StudyDate should be empty or a dummy",
        "a AccessionNumber should be empty or a dummy",
        "a OperatorsName should be empty or a dummy",
        "a (0009,1001) should have been removed",
        "a PatientName should be empty or a dummy",
        "a PatientID is not a pseudonym",
        "a PatientIdentityRemoved should be YES",
        "a StudyInstanceUID is not a keyed UID",
        "a SeriesInstanceUID is not a keyed UID",
    ];
    assert_eq!(work.findings("in", &Validator::profile(None, &[]).unwrap()), expected);
}

#[test]
fn it_knows_what_the_options_may_keep() {
    let mut clean = cleaned(&image(), &retaining("safe-private,descriptors"));
    clean.0.retain(|tag, _| tag >> 16 != 2);
    let file = clean
        .with_all(&[("SeriesDescription", "T1"), ("ImageComments", "moved"), ("SOPClassUID", SECONDARY_CAPTURE)])
        .with_all(&[("00190010 LO", "SIEMENS MR HEADER"), ("0019100C IS", "Doe"), ("00191070 IS", "1")])
        .with("00290010 LO", "SIEMENS CSA HEADER")
        .with("00291010 OB", csa(&[("B_value", &["0"])]));
    let work = Work::new();
    work.add("a", file.file());
    let expected = [
        "a  burned-in: it is a Secondary Capture or hardcopy image",
        "a (0019,100C) is not numbers",
        "a (0019,1070) should have been removed",
        "a ImageComments should have been removed",
        "a (0029,1010) holds more than its listed fields",
    ];
    assert_eq!(work.findings("in", &Validator::profile(None, &[]).unwrap()), expected);
}

#[test]
fn it_holds_a_folder_to_an_allow_list() {
    let allowed = "0008,0060\n0018,0060\n0010,0020";
    let work = Work::new();
    work.add("a", image().with_all(&[("Modality", "US"), ("BurnedInAnnotation", "NO"), ("KVP", "120")]).file());
    assert_eq!(work.allowlist("ACC001,s1", allowed).written, 1);
    let findings = |allowed| work.findings("out", &Validator::allow_list(AllowList::from_rows(rows(allowed)).unwrap()));
    assert_eq!(findings(allowed), [""; 0]);
    let findings = findings("0008,0060").join("\n").replace('\\', "/");
    assert_eq!(findings, "s1/1.dcm PatientID should be empty or a dummy\ns1/1.dcm KVP should have been removed");
}
