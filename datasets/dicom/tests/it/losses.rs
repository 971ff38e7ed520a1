//! What the summary says was lost, and that the options it names keep it.

use crate::build::{Set, image, set};
use crate::private::{csa, siemens};
use crate::work::{Work, keeping, retaining};

fn mr() -> Set {
    image().with("Modality", "MR")
}

#[test]
fn each_loss_is_counted_by_series_and_its_option_keeps_it() {
    let mosaic = mr().with("ImageType", "ORIGINAL\\PRIMARY\\M\\MOSAIC");
    let pet = image().with_all(&[("Modality", "PT"), ("PatientWeight", "70"), ("SeriesTime", "110000")]);
    let philips = ("70530010 LO", "Philips PET Private Group");
    for (loss, options, file) in [
        ("mosaic-geometry", "safe-private", mosaic),
        (
            "mosaic-geometry",
            "safe-private",
            mr().with_all(&[("00650010 LO", "Image Private Header"), ("00651050 DS", "20")]),
        ),
        ("diffusion", "safe-private", mr().with_all(&[("00190010 LO", "SIEMENS MR HEADER"), ("0019100C IS", "1000")])),
        ("diffusion", "safe-private", mr().with_all(&[("00190010 LO", "GEMS_ACQU_01"), ("001910BC DS", "0.09")])),
        ("diffusion", "descriptors", mr().with("ImageComments", "b=1500(0.4,0.0,0.9)")),
        ("slice-timing", "safe-private", siemens(&csa(&[("B_value", &[])])).with("ScanningSequence", "EP")),
        (
            "scaling",
            "safe-private",
            mr().with_all(&[("20050010 LO", "Philips MR Imaging DD 001"), ("2005100E FL", "1234")]),
        ),
        ("suv", "modified-dates,patient-characteristics", pet.clone()),
        (
            "suv",
            "modified-dates,patient-characteristics,safe-private",
            pet.with_all(&[philips, ("70531000 DS", "0.5")]),
        ),
        ("roi-names", "descriptors", image().with_items("StructureSetROISequence", [set().with("ROIName", "Heart")])),
    ] {
        let work = Work::new();
        for (instance, series) in [("1.1", "1.7"), ("1.2", "1.7"), ("1.3", "1.8")] {
            work.add(instance, file.clone().with("SOPInstanceUID", instance).with("SeriesInstanceUID", series).file());
        }
        let summary = work.deidentify(&retaining(""));
        assert_eq!(Vec::from_iter(summary.lost), [(loss, 2)]);
        let [warning] = &summary.warnings[..] else { panic!("{:?}", summary.warnings) };
        assert!(warning.starts_with("2 series lost") && warning.contains(&format!("add {options} to")), "{warning}");
        assert_eq!(Vec::from_iter(work.deidentify(&retaining(options)).lost), []);
    }
}

#[test]
fn nothing_is_said_of_what_a_file_never_had() {
    let work = Work::new();
    work.add("a", mr().with_all(&[("00190010 LO", "GEMS_ACQU_01"), ("001910BB DS", "0.000000")]).file());
    assert_eq!(work.deidentify(&retaining("")).warnings, [""; 0]);
}

#[test]
fn a_reports_measurements_stay_on_request() {
    let measurement =
        set().with("TextValue", "seen by Rex").with_items("MeasuredValueSequence", [set().with("NumericValue", "277")]);
    let work = Work::new();
    work.add("a", image().without("PixelData").with_items("ContentSequence", [measurement]).file());
    let summary = work.deidentify(&retaining(""));
    assert!(summary.lost["report-content"] == 1 && summary.warnings[0].contains("add ContentSequence to"));

    assert!(work.deidentify(&keeping("", &["ContentSequence"])).lost.is_empty());
    let output = work.read("a");
    let item = &output.items("ContentSequence")[0];
    assert_eq!(
        (item.text("TextValue"), item.items("MeasuredValueSequence")[0].text("NumericValue")),
        ("REMOVED", "277")
    );
}

#[test]
fn what_goes_despite_the_options_is_counted_too() {
    let work = Work::new();
    let file = siemens(b"an older format").without("PatientID");
    work.add("a", file.with_all(&[("SeriesDescription", "Doe"), ("EncapsulatedDocument", "%PDF")]).file());
    let lost = work.deidentify(&retaining("modified-dates,safe-private,descriptors")).lost;
    assert_eq!(Vec::from_iter(lost.into_keys()), ["dates", "document", "labels", "private-block"]);
}
