//! What is held back, that the run goes on without it, and how it is released.

use isomac_dicom::{Options, Validator};
use isomac_files::Progress;

use crate::build::{DEFLATED, SECONDARY_CAPTURE, Set, header, image, set};
use crate::read::holds;
use crate::work::{Work, allow_list_job, deidentifier, retaining, strings};

const CLASSES: &str = "1.2.840.10008.5.1.4.1.1";

fn nested(depth: usize) -> Set {
    let inner = (1..depth).fold(set(), |inner, _| set().with_items("ReferencedSeriesSequence", [inner]));
    image().with_items("ReferencedSeriesSequence", [inner])
}

fn segment(marker: u8, body: impl AsRef<[u8]>) -> Vec<u8> {
    [&[0xFF, marker][..], &(body.as_ref().len() as u16 + 2).to_be_bytes(), body.as_ref()].concat()
}

/// A JPEG stream with something before its scan, after the scan's data and after its end.
fn jpeg([before, after, trailing]: [&[u8]; 3]) -> Vec<u8> {
    let scan = [segment(0xDA, "scan"), b"\x12\xFF\0Jane Doe\xFF\xD0\x34".to_vec()].concat();
    [b"\xFF\xD8", &segment(0xE0, "JFIF")[..], before, &scan, after, b"\xFF\xD9", trailing].concat()
}

/// A JPEG 2000 stream of two tiles, with something in its main header and in the second tile's.
fn jpeg_2000(main: &[u8], second: &[u8]) -> Vec<u8> {
    let tile = |header: &[u8]| {
        let data = b"\xFF\x93\xFF\x64\0\x0AJane Doe";
        let length = (12 + header.len() + data.len()) as u32;
        [&segment(0x90, [&[0, 0][..], &length.to_be_bytes(), &[0, 1]].concat())[..], header, data].concat()
    };
    [b"\xFF\x4F", &segment(0x51, "size")[..], main, &tile(b""), &tile(second), b"\xFF\xD9"].concat()
}

fn compressed(stream: &[u8]) -> Vec<u8> {
    image().file_of_fragments(&[stream])
}

fn with(texts: &[(&str, &str)]) -> Vec<u8> {
    image().with_all(texts).file()
}

/// Runs the files in one job, and checks that each has this reason, or is delivered if there is none.
#[track_caller]
fn assert_all(reason: &str, options: &Options, files: &[Vec<u8>]) {
    let work = Work::new();
    files.iter().enumerate().for_each(|(index, file)| _ = work.add(&format!("{index:02}"), file));
    work.deidentify(options);
    assert_eq!(Vec::from_iter(work.column("reason").into_values()), vec![reason; files.len()]);
    let held = if reason.is_empty() { &[] } else { files };
    assert!(Vec::from_iter(work.files("out-quarantine").into_values()) == held);
    assert_eq!(work.files("out").is_empty(), !reason.is_empty());
    assert!(!holds(&std::fs::read(work.path("out-report.csv")).unwrap(), "Jane"));
}

#[test]
fn a_file_that_cannot_be_understood_is_held_back() {
    let all = retaining("");
    let cut = |file: Vec<u8>, count: usize| file[..file.len() - count].to_vec();
    assert_all("not-dicom", &all, &[Vec::new(), b"Doe, Jane".repeat(30)]);
    let malformed = [
        set().file(),
        cut(image().file(), 2),
        cut(compressed(b"data"), 10),
        cut(compressed(b"data"), 8),
        cut(image().file_in(DEFLATED), 2),
        [image().file(), b"Doe^Jane Doe".to_vec()].concat(),
        [with(&[("BurnedInAnnotation", "NO")]), header(0x0028_0301, Some("CS"), 4), b"YES ".to_vec()].concat(),
        with(&[("ReferencedSeriesSequence UN", "Doe^Jane")]),
        image().with("SpecificCharacterSet", "ISO_IR 192").with("PatientID", b"M\xFC").file(),
        image().without("SOPInstanceUID").file(),
    ];
    assert_all("malformed", &all, &malformed);
    assert_all(
        "unsupported",
        &all,
        &["1.2.840.113619.5.2", "1.2.840.10008.1.2.4.94"].map(|syntax| image().file_in(syntax)),
    );
    assert_all("limit", &all, &[nested(65).file()]);
    assert_all("", &all, &[nested(64).file()]);
}

#[test]
fn only_the_listed_modalities_pass() {
    let files = [with(&[("Modality", "PT")]), with(&[("Modality", "CT\\PT")]), image().without("Modality").file()];
    assert_all("modality", &Options::default(), &files);
    assert_all("", &retaining(""), &files);
    assert_all("", &Options { modalities: Some(strings(&["pt,ct"])), ..Options::default() }, &files[..2]);
}

#[test]
fn captures_and_pages_are_held_back_whatever_they_say() {
    let classes = ["7", "7.1", "7.2", "7.3", "7.4"].map(|class| format!("{CLASSES}.{class}"));
    let signs = [
        ("SOPClassUID", "1.2.840.10008.5.1.1.29"),
        ("ImageType", "DERIVED\\SECONDARY\\DOSE_INFO"),
        ("ImageType", "DERIVED\\SECONDARY\\PATIENT_INFO"),
        ("ImageType", "DERIVED\\SECONDARY\\SCREEN SAVE"),
        ("ImageType", "DERIVED\\SECONDARY\\OTHER\\CT_SOM5 PROT"),
        ("SeriesDescription", "PATIENT Protocol"),
        ("SeriesDescription", "Dose Report"),
        ("SeriesDescription", "3D_save_1"),
        ("SeriesDescription", "ScreenSave"),
        ("Manufacturer", "North American Imaging, Inc."),
        ("Manufacturer", "PACSGEAR"),
        ("ManufacturerModelName", "The DICOM Box"),
        ("BurnedInAnnotation", "yes"),
        ("BurnedInAnnotation", "Y"),
        ("SpecimenLabelInImage", "YES"),
    ];
    let signs = classes.iter().map(|class| ("SOPClassUID", &class[..])).chain(signs);
    assert_all(
        "burned-in",
        &retaining(""),
        &Vec::from_iter(signs.map(|sign| with(&[("BurnedInAnnotation", "NO"), sign]))),
    );

    let dose_report = image().without("PixelData").with("SeriesDescription", "Dose Report").file();
    assert_all("", &retaining(""), &[with(&[("SeriesDescription", "dti_tra_dir16_AP_SaveBySlc")]), dose_report]);
}

#[test]
fn ultrasound_and_the_like_pass_only_if_they_say_no() {
    let classes = ["3.1", "6", "6.1", "77.1.1", "77.1.4", "77.1.5.1"].map(|class| format!("{CLASSES}.{class}"));
    let others = [("Modality", "US"), ("Modality", "ES"), ("ConversionType", "SD"), ("SOPClassUID", "1.3.46.1")];
    let signs: Vec<_> = classes.iter().map(|class| ("SOPClassUID", &class[..])).chain(others).collect();
    for (says, reason) in [("", "burned-in"), ("UNKNOWN", "burned-in"), ("NO", "")] {
        let files = signs.iter().map(|&sign| with(&[sign, ("BurnedInAnnotation", says)]));
        assert_all(reason, &retaining(""), &Vec::from_iter(files));
    }
}

#[test]
fn a_jpeg_stream_that_mentions_the_patient_is_held_back() {
    let comment = segment(0xFE, "Doe^Jane");
    let wide: Vec<u8> = "id MRN-0042".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (clean, named) = (jpeg([b"", b"", b""]), jpeg([&comment, b"", b""]));
    let boxed =
        |text: &[u8]| [b"\0\0\0\x0CjP  \r\n\x87\n\0\0\0\x10xml ", text, b"\0\0\0\0jp2c", &jpeg_2000(b"", b"")].concat();
    let held = [
        compressed(&named),
        compressed(&jpeg([&segment(0xEB, wide), b"", b""])),
        compressed(&jpeg([&segment(0xE1, "Exif"), b"", b""])),
        compressed(&jpeg([b"", &segment(0xFE, "taken 28 Feb 2024"), b""])),
        compressed(&jpeg([b"", b"", b"MRN-0042"])),
        image().file_of_fragments(&[&clean, &named]),
        image().file_of_fragments(&[&named[..16], &named[16..]]),
        compressed(&jpeg([&segment(0xE2, [0; 60_000]).repeat(5), &comment, b""])),
        compressed(&jpeg_2000(&segment(0x64, "\0\u{1}Doe^Jane"), b"")),
        compressed(&jpeg_2000(b"", &segment(0x64, "\0\u{1}Doe^Jane"))),
        compressed(&boxed(b"Jane Doe")),
    ];
    assert_all("burned-in", &retaining(""), &held);
    let encoder = "\0\u{1}Created by an encoder 2.5";
    let passing = [
        clean,
        jpeg([&segment(0xFE, encoder), b"", b"\0"]),
        jpeg_2000(&segment(0x64, encoder), b""),
        boxed(b"<a>1</a>"),
    ];
    assert_all("", &retaining(""), &passing.map(|stream| compressed(&stream)));
}

#[test]
fn a_series_that_was_looked_at_is_released_and_recorded() {
    let capture = |series: &str| image().with_all(&[("SOPClassUID", SECONDARY_CAPTURE), ("SeriesInstanceUID", series)]);
    let work = Work::new();
    work.add("seen", capture("1.7").file()).add("unseen", capture("1.8").file());
    // No viewer shows these.
    work.add("comment", capture("1.7").file_of_fragments(&[&jpeg([&segment(0xFE, "Doe^Jane"), b"", b""])]));
    work.add("overlay", capture("1.7").with("60000100 US", [16, 0]).file());
    assert_eq!(work.deidentify(&retaining("")).quarantined, 4);
    assert_eq!(Vec::from_iter(work.column("series").into_values()), ["1.7", "", "1.7", "1.8"]);

    let series = strings(&["1.7,1.9"]);
    let (profile, allow_list) = (deidentifier(&retaining("")), allow_list_job("ACC001,s1", "", None));
    for is_profile in [false, true] {
        std::fs::remove_dir_all(work.path("out")).unwrap();
        let summary = match is_profile {
            true => profile.clone().releasing(&series).unwrap().folder(&work.folders(), &Progress::default()),
            false => allow_list_job("ACC001,s1", "", None)
                .releasing(&series)
                .unwrap()
                .folder(&work.folders(), &Progress::default()),
        };
        let summary = summary.unwrap();
        assert_eq!((summary.written, summary.released, summary.quarantined), (1, 1, 3));
        assert!(summary.warnings[0].ends_with("no file was released: 1"));
        let row = ["status", "reason", "detail", "series"].map(|column| work.column(column)["seen"].clone());
        assert_eq!(row, ["written", "released", "it is a Secondary Capture or hardcopy image", "1.7"]);
        assert!(work.read("seen").text("DeidentificationMethod").ends_with("Pixels released after review"));
    }
    assert_eq!(work.findings("out", &Validator::profile(None, &[]).unwrap()), [""; 0]);
    assert!(allow_list.releasing(&strings(&["all"])).is_err());
}
