//! What a file says of its own de-identification.

use isomac_dicom::Validator;

use crate::build::{Set, image, set};
use crate::read::read;
use crate::work::{Work, cleaned, keeping, output_of, retaining};

const DATES: &str = "LongitudinalTemporalInformationModified";

fn after_another_tool(codes: &[&str]) -> Set {
    let code = |value| set().with("CodeValue", value).with("CodingSchemeDesignator", "DCM");
    image()
        .with_all(&[("PatientIdentityRemoved", "YES"), ("DeidentificationMethod", "first tool\\for Jane Doe")])
        .with_items("DeidentificationMethodCodeSequence", codes.iter().map(code))
}

#[test]
fn an_earlier_record_is_added_to() {
    let first = output_of(&after_another_tool(&["113101", "113100"]).file(), &retaining("device"));
    let output = read(&first);
    let ours = "isomac, DICOM PS3.15 2026d\\Basic Application Confidentiality Profile\\Retain Device Identity Option";
    assert_eq!(output.text("DeidentificationMethod"), format!("first tool\\{ours}"));
    assert_eq!(output.codes(), ["113101", "113100", "113109"]);

    let again = read(&output_of(&first, &retaining("device")));
    assert_eq!(
        (again.text("DeidentificationMethod"), again.codes()),
        (output.text("DeidentificationMethod"), output.codes())
    );
}

#[test]
fn shifted_dates_are_never_called_unmodified() {
    for shifted in [after_another_tool(&[]).with(DATES, "MODIFIED"), after_another_tool(&["113107"])] {
        let output = cleaned(&shifted.clone().with("SeriesDate", "19000101"), &retaining("full-dates"));
        assert_eq!((output.text(DATES), output.text("StudyDate")), ("MODIFIED", "20240228"));
        assert!(output.codes().contains(&"113107") && !output.codes().contains(&"113106"));
        assert_eq!(cleaned(&shifted, &keeping("", &["StudyDate"])).text(DATES), "MODIFIED");
        assert_eq!(cleaned(&shifted, &retaining("")).text(DATES), "REMOVED");
    }
    let output = cleaned(&after_another_tool(&["113106"]).with(DATES, "UNMODIFIED"), &retaining("modified-dates"));
    assert_eq!((output.text(DATES), output.codes()), ("MODIFIED", vec!["113100", "113107"]));
}

#[test]
fn kept_dates_are_never_called_removed() {
    assert_eq!(cleaned(&image(), &keeping("", &["StudyDate"])).text(DATES), "UNMODIFIED");
    assert_eq!(cleaned(&image(), &keeping("", &["SeriesDate"])).text(DATES), "REMOVED");
    assert_eq!(
        cleaned(&image().with("DateOfLastCalibration", "20240227"), &retaining("device")).text(DATES),
        "UNMODIFIED"
    );
    assert_eq!(cleaned(&image().with(DATES, "REMOVED"), &retaining("full-dates")).text(DATES), "MODIFIED");
}

#[test]
fn an_earlier_tools_options_excuse_nothing_in_our_output() {
    let mut output = cleaned(&after_another_tool(&["113112"]), &retaining("")).with("InstitutionName", "General");
    output.0.retain(|tag, _| tag >> 16 != 2);
    let work = Work::new();
    work.add("a", output.file());
    assert_eq!(
        work.findings("in", &Validator::profile(None, &[]).unwrap()),
        ["a InstitutionName should have been removed"]
    );
}
