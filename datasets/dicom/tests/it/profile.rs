//! What the profile and its options put in place of the identifiers.

use isomac::{ErrorCode, Key};
use isomac_dicom::{Deidentifier, Options, Validator};

use crate::build::{CT, IMPLICIT, header, image, set};
use crate::read::read;
use crate::work::{
    INSTANCE_UID, PSEUDONYM, SECRET, SERIES_UID, SHIFTED_DATE, STUDY_UID, Work, cleaned, keeping, output_of, retaining,
    strings,
};

#[test]
fn an_option_keeps_its_own_attributes_and_no_others() {
    let options = [
        ("descriptors", "113105", [("SeriesDescription", "T1"), ("ProtocolName", "knee")]),
        ("full-dates", "113106", [("StudyDate", "20240228"), ("SecondaryReviewDate", "20240302")]),
        ("patient-characteristics", "113108", [("PatientSex", "F"), ("PatientAge", "064Y")]),
        ("device", "113109", [("StationName", "CT7"), ("DeviceSerialNumber", "SN99")]),
        ("uids", "113110", [("SOPInstanceUID", "1.2.3.4.5"), ("VolumeFrameOfReferenceUID", "1.9")]),
        ("safe-private", "113111", [("00190010 LO", "SIEMENS MR HEADER"), ("0019100C IS", "1000")]),
        ("institution", "113112", [("InstitutionName", "General"), ("InstitutionAddress", "1 Main Street")]),
    ];
    let values: Vec<_> = options.iter().flat_map(|(.., values)| *values).collect();
    for (option, code, own) in options {
        let work = Work::new();
        work.add("a", image().with_all(&values).file()).deidentify(&retaining(option));
        let output = work.read("a");
        let stays = |(name, value): &(&str, &str)| {
            let name = name.split(' ').next().unwrap();
            output.has(name) && output.text(name) == *value
        };
        assert_eq!(values.iter().copied().filter(stays).collect::<Vec<_>>(), own);
        assert_eq!(output.codes(), ["113100", code]);
        assert_eq!(work.findings("out", &Validator::profile(None, &[]).unwrap()), [""; 0]);
        assert_eq!(work.findings("out", &Validator::profile(Some(&strings(&[option])), &[]).unwrap()), [""; 0]);
        assert_eq!(
            work.findings("out", &Validator::profile(Some(&[]), &[]).unwrap()).len(),
            2 + usize::from(option == "uids") * 3
        );
    }
}

#[test]
fn an_output_is_named_by_its_new_uids() {
    let work = Work::new();
    work.add("a", image().file()).deidentify(&retaining("modified-dates"));
    assert_eq!(work.names("out"), [format!("{STUDY_UID}/{SERIES_UID}/{INSTANCE_UID}.dcm")]);
    let output = work.read("a");
    let names = ["PatientID", "PatientName", "StudyDate", "MediaStorageSOPInstanceUID", "SOPClassUID", "PixelData"];
    assert_eq!(names.map(|name| output.text(name)), [PSEUDONYM, "", SHIFTED_DATE, INSTANCE_UID, CT, "pixels"]);
}

#[test]
fn a_retained_uid_cannot_lead_out_of_the_folder() {
    let work = Work::new();
    let file = image().with("StudyInstanceUID", "..").without("SeriesInstanceUID").with("SOPInstanceUID", "../../x");
    work.add("a", file.file()).deidentify(&retaining("uids"));
    let [name] = &work.names("out")[..] else { panic!() };
    assert!(name.starts_with("2.25.") && name.contains("/no-series/2.25.") && !name.contains(".."));
}

#[test]
fn without_a_patient_id_dates_are_removed() {
    let dated = image().with("StudyTime", "101500").with("DateOfLastCalibration", "20231231");
    for file in [dated.clone().without("PatientID"), dated.clone().with("PatientID", ""), dated.with("PatientID", "  ")]
    {
        let output = cleaned(&file, &retaining("modified-dates,device"));
        assert_eq!([output.text("StudyDate"), output.text("StudyTime")], ["", ""]);
        assert!(!output.has("DateOfLastCalibration"));
        assert_eq!(output.text("LongitudinalTemporalInformationModified"), "REMOVED");
        assert_eq!(output.codes(), ["113100", "113109"]);

        // Slice timing needs the times of day.
        let output = cleaned(&file, &retaining("modified-dates,safe-private"));
        assert_eq!([output.text("StudyDate"), output.text("StudyTime")], ["", "101500"]);
    }
}

#[test]
fn single_tags_are_kept_and_removed() {
    let file = image()
        .with_all(&[("00190010 LO", "ACME"), ("0019100C IS", "1000"), ("0019100D LO", "other")])
        .with_all(&[("SeriesDescription", "T1 axial"), ("Manufacturer", "ACME")])
        .with_items("RequestAttributesSequence", [image()]);
    let keep = keeping("", &["SeriesDescription", "(0019, 100c)", "00400275"]);
    let output = cleaned(&file, &Options { remove: strings(&["0008,0070"]), ..keep });
    assert_eq!(
        ["SeriesDescription", "00190010", "0019100C"].map(|name| output.text(name)),
        ["T1 axial", "ACME", "1000"]
    );
    assert_eq!(output.items("RequestAttributesSequence")[0].text("PatientName"), "");
    assert!(!output.has("Manufacturer") && !output.has("0019100D"));
}

#[test]
fn a_combined_action_leaves_what_the_iod_may_require() {
    let file = image().with("DeviceSerialNumber", "SN99").with("ContentDate", "20240228");
    let plain = cleaned(&file, &retaining(""));
    assert_eq!((plain.has("DeviceSerialNumber"), plain.text("ContentDate")), (false, ""));
    let enhanced = cleaned(&file.with("SOPClassUID", format!("{CT}.1")), &retaining(""));
    assert_eq!([enhanced.text("DeviceSerialNumber"), enhanced.text("ContentDate")], ["REMOVED", "19000101"]);
}

#[test]
fn what_the_standard_requires_is_there() {
    let file = image()
        .with_all(&[("RTPlanLabel", ""), ("RequestedProcedureID", "RP1"), ("ResponsiblePerson", "Roe^Rex")])
        .with("PerformedProcedureTypeDescription", "")
        .with_items("ReferencedRequestSequence", [set().with("RequestedProcedureID", "RP1")]);
    for retain in ["", "descriptors"] {
        let output = cleaned(&file, &retaining(retain));
        assert_eq!(output.text("RTPlanLabel"), "REMOVED");
        assert_eq!(output.text("PerformedProcedureTypeDescription"), "");
        assert_eq!(output.items("ReferencedRequestSequence")[0].text("RequestedProcedureID"), "");
        assert!(!output.has("RequestedProcedureID") && !output.has("ResponsiblePerson"));
    }
    assert_eq!(cleaned(&file.with("PatientSpeciesDescription", "cat"), &retaining("")).text("ResponsiblePerson"), "");
}

#[test]
fn an_instance_uid_under_the_standards_root_is_keyed_wherever_it_stands() {
    let (uid, keyed) = ("1.2.840.10008.2024.517.1015.7", "2.25.155806294058205443550176654136580801491");
    let (short, palette, utc) = ("1.2.840.10008.5.1.9", "1.2.840.10008.1.5.1", "1.2.840.10008.15.1.1");
    let file = image()
        .with_all(&[
            ("SOPInstanceUID", short),
            ("FrameOfReferenceUID", uid),
            ("SynchronizationFrameOfReferenceUID", utc),
        ])
        .with_items(
            "ReferencedImageSequence",
            [short, uid, palette].map(|uid| set().with("ReferencedSOPInstanceUID", uid)),
        );
    let output = cleaned(&file, &retaining(""));
    let references = output.items("ReferencedImageSequence").iter().map(|item| item.text("ReferencedSOPInstanceUID"));
    assert_eq!(Vec::from_iter(references), [output.text("SOPInstanceUID"), keyed, palette]);
    assert!(output.text("SOPInstanceUID").starts_with("2.25."));
    assert_eq!([output.text("FrameOfReferenceUID"), output.text("SynchronizationFrameOfReferenceUID")], [keyed, utc]);
}

#[test]
fn an_odd_length_is_padded() {
    for size in [3, 300_001] {
        let text = [header(0x0008_0070, Some("LO"), 3), b"ACM".to_vec()].concat();
        let pixels = [header(0x7FE0_0010, Some("OB"), size), vec![7; size as usize]].concat();
        let output = read(&output_of(&[image().without("PixelData").file(), text, pixels].concat(), &retaining("")));
        assert_eq!(output.bytes("Manufacturer"), b"ACM ");
        assert_eq!(output.bytes("PixelData"), [vec![7; size as usize], vec![0]].concat());
    }
}

#[test]
fn files_without_a_preamble_or_file_meta_get_both() {
    let whole = image().file_in(IMPLICIT);
    for file in [&image().encode(false), &whole[128..], &whole[132..], &[&whole[..], &[0; 101]].concat()] {
        assert_eq!(output_of(file, &retaining("")), output_of(&whole, &retaining("")));
    }
}

#[test]
fn bad_options_are_refused() {
    let removing = |options, tag| Options { remove: strings(&[tag]), ..options };
    for (options, complaint) in [
        (retaining("full-dates,modified-dates"), "not both"),
        (retaining("names"), "safe-private"),
        (keeping("", &["0010"]), "tag 1 to keep"),
        (keeping("", &["0010,ACME,10"]), "tag 1 to keep"),
        (keeping("", &["0002,0016"]), "always rebuilt"),
        (removing(keeping("", &["PatientSex"]), "0010,0040"), "both"),
        (removing(keeping("", &["0009,A,10"]), "0009,a,10"), "both"),
        (Options { modalities: Some(strings(&[""])), ..Options::default() }, "modalities"),
    ] {
        let error = Deidentifier::new(&Key::text(SECRET), &options).unwrap_err();
        assert!(error.code() == ErrorCode::InvalidArgument && error.to_string().contains(complaint), "{error}");
    }
    assert_eq!(Deidentifier::new(&Key::text(" "), &Options::default()).unwrap_err().code(), ErrorCode::EmptyKey);
}
