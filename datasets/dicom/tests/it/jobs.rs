//! Folder jobs: where things go, and what a rerun does.

use std::fs;
use std::num::NonZeroUsize;

use isomac::{ErrorCode, Result};
use isomac_dicom::{Folders, Summary};
use isomac_files::Progress;

use crate::build::{DEFLATED, image, set};
use crate::work::{INSTANCE_UID, PSEUDONYM, Work, allow_list_job, deidentifier, retaining};

const MODES: [fn(&Folders) -> Result<Summary>; 2] = [
    |folders| deidentifier(&retaining("")).folder(folders, &Progress::default()),
    |folders| allow_list_job("ACC001,s1", "0020,0013", None).folder(folders, &Progress::default()),
];

#[test]
fn two_files_with_one_uid_both_survive() {
    let work = Work::new();
    for (name, pixels) in [("a", "AAAA"), ("b", "BBBB"), ("c", "AAAA"), ("d", "BBBB")] {
        work.add(name, image().with("PixelData OW", pixels).file());
    }
    let summary = work.deidentify(&retaining(""));
    assert_eq!((summary.written, summary.duplicates, summary.warnings.len()), (2, 2, 1));
    let endings = work.column("output").into_values().map(|path| path.split_once(INSTANCE_UID).unwrap().1.to_owned());
    assert_eq!(Vec::from_iter(endings), [".dcm", "-2.dcm", ".dcm", "-2.dcm"]);
    assert_eq!(work.read("b").text("PixelData"), "BBBB");
    let again = work.deidentify(&retaining(""));
    assert_eq!((again.written, again.already_done, again.duplicates), (0, 2, 2));
}

#[test]
fn a_rerun_recognizes_its_outputs_and_warns_of_others() {
    let work = Work::new();
    work.add("a", image().file_in(DEFLATED));
    work.add("b", image().with("SOPInstanceUID", "1.9").with("PixelData OW", vec![7; 1 << 20]).file());
    assert_eq!((work.deidentify(&retaining("")).written, work.deidentify(&retaining("")).already_done), (2, 2));
    assert!(
        work.deidentify(&retaining("full-dates")).warnings[0].ends_with("not from this input with these options: 2")
    );
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for run in MODES {
        let work = Work::new();
        for number in 0..40 {
            let uid = format!("1.2.{}", number % 39);
            work.add(
                &format!("{number:02}"),
                image().with("SOPInstanceUID", uid).with("InstanceNumber", number.to_string()).file(),
            );
        }
        for (output, threads) in [("one", 1), ("many", 8)] {
            run(&Folders { output: work.path(output), threads: NonZeroUsize::new(threads), ..work.folders() }).unwrap();
        }
        assert!(work.files("one").len() == 40 && work.files("one") == work.files("many"));
    }
}

#[test]
fn folders_that_overlap_are_refused() {
    let work = Work::new();
    work.add("a", image().file());
    let outputs =
        ["in", "in/out", "new/../in/out", "."].map(|path| Folders { output: work.path(path), ..work.folders() });
    let quarantines =
        ["in/held", "out/held"].map(|path| Folders { quarantine: Some(work.path(path)), ..work.folders() });
    let reports = ["out/report.csv", "in/a"].map(|path| Folders { report: Some(work.path(path)), ..work.folders() });
    let mut all = [&outputs[..], &quarantines, &reports].concat();
    #[cfg(unix)]
    std::os::unix::fs::symlink("in", work.path("link")).unwrap();
    all.extend(cfg!(unix).then(|| Folders { output: work.path("link/out"), ..work.folders() }));
    for (run, folders) in MODES.iter().flat_map(|run| all.iter().map(move |folders| (run, folders))) {
        assert!(run(folders).unwrap_err().to_string().contains("is inside"));
        assert!(work.names("") == ["in/a"] && !work.path("out").exists());
    }
}

#[test]
fn a_missing_input_is_an_error() {
    for run in MODES {
        let work = Work::new();
        assert!(
            run(&Folders { input: work.path("nowhere"), ..work.folders() })
                .unwrap_err()
                .to_string()
                .contains("nowhere")
        );
        assert!(!work.path("out").exists());
    }
}

#[test]
fn quarantined_files_of_one_name_stay_apart() {
    for run in MODES {
        let work = Work::new();
        run(&work.add("a/scan.dcm", "first").add("b/scan.dcm", "second").folders()).unwrap();
        run(&work.add("a/scan.dcm", "third").folders()).unwrap();
        let expected = [("a/scan-2.dcm", "third"), ("a/scan.dcm", "first"), ("b/scan.dcm", "second")];
        assert_eq!(work.files("out-quarantine"), expected.map(|(name, text)| (name.to_owned(), text.into())).into());
    }
}

#[cfg(unix)]
#[test]
fn the_report_has_a_row_for_everything_and_is_its_owners_alone() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    for run in MODES {
        let work = Work::new();
        work.add("=Doe.dcm", image().file()).add(".Doe", image().file());
        work.add("DICOMDIR", set().with_items("DirectoryRecordSequence", [set().with("PatientName", "Doe")]).file());
        work.add("a,\"b\"", "notes").add("two\r\nlines", "notes");
        assert!(std::process::Command::new("mkfifo").arg(work.path("in/pipe")).status().unwrap().success());
        symlink(".", work.path("in/loop")).unwrap();
        symlink("nowhere", work.path("in/broken")).unwrap();
        let summary = run(&work.folders()).unwrap();
        let expected = [
            ("./=Doe.dcm", ""),
            (".Doe", "hidden"),
            ("DICOMDIR", "dicomdir"),
            ("a,\"b\"", "not-dicom"),
            ("two\r\nlines", "not-dicom"),
            ("pipe", "not-a-file"),
            ("loop", "not-a-file"),
            ("broken", "unreadable"),
        ];
        assert_eq!(work.column("reason"), expected.map(|(name, reason)| (name.to_owned(), reason.to_owned())).into());
        assert_eq!((summary.written, summary.skipped, summary.quarantined), (1, 4, 3));
        assert!(!format!("{summary:?}").contains("Doe"));
        for name in ["out-quarantine", "out-report.csv"] {
            assert_eq!(fs::metadata(work.path(name)).unwrap().permissions().mode() & 0o077, 0);
        }
    }
}

#[test]
fn a_crosswalk_has_each_delivered_patient_once() {
    let work = Work::new();
    for (uid, patient) in [("1.1", "Å,1"), ("1.2", " MRN-0042"), ("1.3", "MRN-0042"), ("1.4", "")] {
        work.add(uid, image().with("SOPInstanceUID", uid).with("PatientID", patient).file());
    }
    work.add("held", image().with("PatientID", "other").with("BurnedInAnnotation", "YES").file());
    let run = |path| {
        deidentifier(&retaining("")).folder_with_crosswalk(
            &work.folders(),
            Some(&work.path(path)),
            &Progress::default(),
        )
    };
    for path in ["out/ids.csv", "in/1.1", "out-report.csv"] {
        assert_eq!(run(path).unwrap_err().code(), ErrorCode::UnsafeOutput);
        assert!(!work.path("out").exists());
    }
    let other = "2a770446edef44d5ac90761ab782c49df0533bdf4f10425144ff65bbe9759ea9";
    let expected = format!("column,original,pseudonym\nPatientID,MRN-0042,{PSEUDONYM}\nPatientID,\"Å,1\",{other}\n");
    // The second run finds its outputs done.
    for _ in 0..2 {
        run("ids.csv").unwrap();
        assert_eq!(fs::read_to_string(work.path("ids.csv")).unwrap(), expected);
    }
}
