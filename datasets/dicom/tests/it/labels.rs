//! The search of kept text for erased values.

use crate::build::{Set, image, set};
use crate::work::{PSEUDONYM, SHIFTED_DATE, cleaned, keeping, retaining};

/// A file with an identifier of every kind.
fn identified() -> Set {
    let operator = set().with("CodeValue", "EMP7731").with("CodeMeaning", "Vantongeren^Piet");
    image()
        .with_all(&[
            ("SpecificCharacterSet", "ISO_IR 192"),
            ("PatientName", "Quillfeather^Zebulon"),
            ("OtherPatientNames", "Müller^Al\\Li^Bo\\O'Neil\\王小明"),
            ("PatientID", "MRN004471902"),
            ("PatientBirthDate", "19570311"),
            ("PatientAddress", "12 Larch Row, Oakby"),
            ("PatientTelephoneNumbers", "+44 20 7946 0321"),
            ("StudyDate", "20240517"),
            ("AcquisitionDateTime", "20240519101500"),
            ("StudyID", "SID991"),
            ("StudyInstanceUID", "1.2.3.98765.1"),
            ("ReferringPhysicianName", "Okonkwo^Ada^^Dr"),
            ("InstitutionName", "Larkmoor General Hospital"),
            ("InstitutionalDepartmentName", "Radiology"),
            ("StationName", "CTROOM4"),
            ("StudyDescription", "CT thorax"),
            ("00090010 LO", "ACME"),
            ("00091001 PN", "Szymanski^Ewa"),
        ])
        .with_items("OtherPatientIDsSequence", [set().with("PatientID", "55501234")])
        .with_items(
            "OperatorIdentificationSequence",
            [set().with_items("PersonIdentificationCodeSequence", [operator])],
        )
}

/// Those of `labels` that stay as local code meanings.
fn staying<'a>(file: Set, retain: &str, labels: &[&'a str]) -> Vec<&'a str> {
    let code = |label| set().with("CodingSchemeDesignator", "99X").with("CodeMeaning", label);
    let output = cleaned(&file.with_items("ProcedureCodeSequence", labels.iter().map(code)), &retaining(retain));
    let meanings = output.items("ProcedureCodeSequence").iter().map(|code| code.text("CodeMeaning"));
    labels
        .iter()
        .zip(meanings)
        .filter(|(label, meaning)| *meaning != "REMOVED" && *label == meaning)
        .map(|(label, _)| *label)
        .collect()
}

#[test]
fn a_label_goes_if_it_holds_anything_that_is_erased() {
    let names = "QUILLFEATHERZEBULON|planZebulon|drokonkwo|per Dr Okonkwo|ADA_1|MUELLER|muller|bo li|ONEIL|给王小明做|Szymanski";
    let ids =
        "for 55501234|555-012-34|id4471902|0000MRN004471902|SID991|acc001|EMP7731|Vantongeren|ctroom4|1.2.3.98765.1.7";
    let places = "Larkmoor protocol|12 larch row|tel 44 20 7946 0321";
    for labels in [names, ids, places] {
        assert_eq!(staying(identified(), "", &labels.split('|').collect::<Vec<_>>()), [""; 0]);
    }
}

#[test]
fn a_date_is_found_in_any_common_spelling() {
    let spellings = "19570311|11031957|03111957|3111957|570311|110357|1957-03-11|3/11/1957|11.3.57|11 Mar 1957|11MAR57|\
        March 11th, 1957|11. März 1957|11 de marzo de 1957|1957年3月11日|May 2024|17 May|20240517101500|MR240517101500|\
        x2024-05-19T10:15|5/17/24 9:28:00";
    for retain in ["", "modified-dates"] {
        assert_eq!(staying(identified(), retain, &spellings.split('|').collect::<Vec<_>>()), [""; 0]);
    }
    assert_eq!(staying(identified(), "full-dates", &["17 May 2024", "11 March 1957"]), ["17 May 2024"]);
}

#[test]
fn a_label_stays_if_it_only_resembles_something_erased() {
    let labels = [
        "Adaptive",
        "CT thorax",
        "General radiology",
        "Dr blade",
        "20240518",
        "12/3/1957",
        "SID9912",
        "a d a",
        "X_1_1_1_1_1_57_3_11_1_1",
    ];
    assert_eq!(staying(identified(), "", &labels), labels);
    assert_eq!(staying(identified(), "institution,device", &["Larkmoor", "CTROOM4"]), ["Larkmoor", "CTROOM4"]);
}

#[test]
fn equipment_and_defined_terms_stay_whatever_the_patient_is_called() {
    for (name, attribute, value) in [
        ("Philips^Anne", "Manufacturer", "Philips"),
        ("Prisma^Anne", "ManufacturerModelName", "Prisma fit"),
        ("Head^Tom", "ReceiveCoilName", "Head_32"),
        ("Head^Tom", "BodyPartExamined", "HEAD"),
        ("Pancreas^CT", "BodyPartExamined", "PANCREAS"),
        ("Perfusion^Study", "ImageType", "DERIVED\\PRIMARY\\PERFUSION\\RCBF"),
        ("Second^Sam", "ImageType", "DERIVED\\SECONDARY"),
    ] {
        let output = cleaned(&image().with("PatientName", name).with(attribute, value), &retaining(""));
        assert_eq!(output.text(attribute), value);
    }
    let code = |scheme| set().with("CodingSchemeDesignator", scheme).with("CodeMeaning", "White matter");
    let file = image().with("PatientName", "White^Al").with_items("AnatomicRegionSequence", ["SCT", "99X"].map(code));
    let output = cleaned(&file, &retaining(""));
    let meanings: Vec<_> = output.items("AnatomicRegionSequence").iter().map(|code| code.text("CodeMeaning")).collect();
    assert_eq!(meanings, ["White matter", "REMOVED"]);
}

#[test]
fn only_the_value_that_holds_an_identifier_is_replaced() {
    let file = identified().with_all(&[
        ("ImageType", "DERIVED\\PRIMARY\\ZEBULON\\RCBF"),
        ("SoftwareVersions", "4.1\\MRN004471902\\Zebulon Quillfeather"),
        ("BodyPartExamined", "OKONKWO"),
    ]);
    let output = cleaned(&file, &retaining(""));
    assert_eq!(output.text("ImageType"), "DERIVED\\PRIMARY\\REMOVED\\RCBF");
    assert_eq!(output.text("SoftwareVersions"), "4.1\\REMOVED\\REMOVED");
    assert_eq!(output.text("BodyPartExamined"), "REMOVED");
}

#[test]
fn descriptors_keep_names_that_hold_nothing_erased_and_no_prose() {
    let regions = ["Heart", "PTV Quillfeather"].map(|name| set().with("ROIName", name));
    let file = identified().with_items("StructureSetROISequence", regions).with_all(&[
        ("SeriesDescription", "T1 axial"),
        ("ProtocolName", "Okonkwo 2"),
        ("PatientComments", "lives with her sister"),
        ("ImageComments", "moved, says the nurse"),
    ]);
    let output = cleaned(&file, &retaining("descriptors"));
    let texts = ["StudyDescription", "SeriesDescription", "ProtocolName"].map(|name| output.text(name));
    assert_eq!(texts, ["CT thorax", "T1 axial", "REMOVED"]);
    let regions: Vec<_> = output.items("StructureSetROISequence").iter().map(|region| region.text("ROIName")).collect();
    assert_eq!(regions, ["Heart", "REMOVED"]);
    assert!(!output.has("PatientComments") && !output.has("ImageComments"));
    assert_eq!(output.codes(), ["113100", "113105"]);

    let gradient = "b=1500(-0.445,0.895,0.000)";
    assert_eq!(
        cleaned(&image().with("ImageComments", gradient), &retaining("descriptors")).text("ImageComments"),
        gradient
    );
}

#[test]
fn an_attribute_kept_on_request_is_still_shifted_and_searched() {
    let file = image().with_all(&[
        ("SeriesDescription", "T1 Doe"),
        ("ImageComments", "moved"),
        ("PatientBirthDate", "20240228"),
        ("StationName", "CTROOM4"),
        ("PerformedStationName", "CTROOM4"),
        ("StudyID", "MRN-0042"),
    ]);
    let keep = ["SeriesDescription", "ImageComments", "PatientBirthDate", "StationName", "StudyID"];
    let output = cleaned(&file, &keeping("modified-dates", &keep));
    assert_eq!(keep.map(|name| output.text(name)), ["REMOVED", "moved", SHIFTED_DATE, "CTROOM4", "REMOVED"]);
    assert_eq!(output.text("PatientID"), PSEUDONYM);

    let output = cleaned(&file.with("PatientName", "MRN-0042"), &keeping("", &["PatientID"]));
    assert_eq!(output.text("PatientID"), "MRN-0042");
}
