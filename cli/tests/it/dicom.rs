//! `isomac dicom`: its flags, its messages and its process. What it does to a file is tested in the DICOM crate.

use std::fs;
use std::process::Stdio;

use crate::support::{Folder, Text, utf16};

const MODES: [&str; 2] = ["dicom deidentify in out", "dicom allowlist in out links.csv allowed.csv"];

fn element(tag: u32, value: &str) -> Vec<u8> {
    let value = format!("{value}{}", " ".repeat(value.len() % 2));
    [&tag.rotate_left(16).to_le_bytes(), &(value.len() as u32).to_le_bytes(), value.as_bytes()].concat()
}

/// A bare data set in implicit VR, with a patient whom no message may name.
fn image(number: usize, modality: &str, image_type: &str) -> Vec<u8> {
    let uid = format!("1.2.{number}");
    let elements = [
        (0x0008_0008, image_type),
        (0x0008_0018, &uid),
        (0x0008_0050, "ACC001"),
        (0x0008_0060, modality),
        (0x0010_0020, "planted-id"),
        (0x0020_000E, "1.7"),
        (0x0020_0013, &uid[4..]),
        (0x0020_0062, "left"),
        (0x7FE0_0010, "pixels"),
    ];
    elements.into_iter().flat_map(|(tag, value)| element(tag, value)).collect()
}

fn folder_of(count: usize) -> Folder {
    let folder = Folder::new();
    folder.write("links.csv", "ACC001,s1\n").write("allowed.csv", "0020,0013\n");
    for number in 0..count {
        folder.write(&format!("in/planted-{number:04}"), image(number, "CT", "ORIGINAL"));
    }
    folder
}

#[test]
fn the_summary_says_what_was_lost_and_held_back_and_how_to_go_on() {
    let folder = folder_of(0);
    folder.write("in/planted-a", image(1, "MR", "MOSAIC")).write("in/planted-b", image(2, "CT", "DOSE_INFO"));
    let said = folder.isomac(MODES[0]).succeeds().stderr;
    said.has("1 series lost the geometry").has("add safe-private to --retain").has("burned-in: 1").has("--release");
    said.lacks("\x1b");

    let flags = "--retain safe-private,descriptors --release 1.7 --crosswalk ids.csv --json";
    let summary = folder.isomac(&format!("dicom deidentify in again {flags}")).succeeds().stdout.json();
    assert_eq!([&summary["written"], &summary["released"]], [2, 1]);
    assert_eq!(summary["lost"], serde_json::json!({}));
    folder.read("ids.csv").has("\nPatientID,planted-id,");
    folder.isomac("dicom validate again --retain safe-private,descriptors").succeeds();
    folder.isomac(&format!("{} --release 1.7 --json", MODES[1])).succeeds().stdout.has("\"released\": 1");
}

#[test]
fn the_validator_prints_file_and_tag_and_exits_1() {
    let found = folder_of(1).isomac("dicom validate in").exits(1).stdout;
    found.has("planted-0000: (0010,0020) PatientID is not a pseudonym").lacks("planted-id");
}

#[test]
fn bad_options_stop_the_job_before_it_writes() {
    let folder = folder_of(1);
    folder.write("study.key", "a key that has no copy");
    for (flags, complaint) in [
        ("--retain names", "unknown option in --retain"),
        ("--keep PatientSex --remove 0010,0040", "both --keep and --remove"),
        ("--release planted", "entry 1 of --release"),
        ("--crosswalk out/ids.csv", "inside the delivery"),
        ("--key file:study.key --crosswalk study.key", "choose another"),
        ("--key file:study.key --report study.key", "choose another"),
    ] {
        folder.isomac(&format!("{} {flags}", MODES[0])).refusal().has(complaint);
    }
    folder.isomac(&format!("{} --key file:study.key --report study.key", MODES[1])).refusal().has("choose another");
    assert!(!folder.path("out").exists() && folder.read("study.key") == "a key that has no copy");
}

#[test]
fn the_flags_of_dicom_pseudon_work() {
    let short = "-sw -sl -dl ; -q held -i index.db -l log.csv -w 2 -m mg us";
    let long = "--white_list_skip_first_line --links_skip_first_line --links_delimiter=; --quarantine held \
        --index_file index.db --log_file log.csv --num_workers 2 --modalities MG,US";
    for flags in [short, long] {
        let folder = folder_of(1);
        folder.write("in/a", image(1, "MG", "ORIGINAL"));
        folder
            .write("links.csv", "invitation (no.);serial (no.)\nACC001;s1\n")
            .write("allowed.csv", "tag\n0020,0062\n");
        folder.isomac(&format!("{} {flags}", MODES[1])).succeeds();
        assert_eq!([folder.names("out/s1"), folder.names("held")], [["1.dcm"], ["planted-0000"]]);
        folder.read("log.csv").has("1.dcm");
        folder.isomac("dicom validate out allowed.csv -sw").succeeds();
    }
}

#[test]
fn csv_files_may_be_as_spreadsheets_save_them() {
    for (links, allowed) in [
        ("\u{FEFF}ACC001;s1\r\n\r\n".into(), "\u{FEFF}\"(0020, 0062)\"\r\n".into()),
        (utf16("ACC001\ts1\r\n"), utf16("20\t62\r\n")),
        ("sep=;\n ACC001 ; s1 ;\n;;\n".into(), "0020;0062;laterality\n".into()),
        ("ACC001,s1,note\r".into(), "ImageLaterality\r00200062".into()),
    ] {
        let folder = folder_of(1);
        folder.write("links.csv", links).write("allowed.csv", allowed).isomac(MODES[1]).succeeds();
        String::from_utf8_lossy(&folder.bytes("out/s1/1.dcm")).has("left");
    }
}

#[test]
fn a_bad_row_is_named_by_its_file() {
    folder_of(1).write("links.csv", "ACC001,s1\nplanted,../up\n").isomac(MODES[1]).refusal().has("links.csv: line 2");
    folder_of(1).write("allowed.csv", "0020,0062\n0020\n").isomac(MODES[1]).refusal().has("allowed.csv: line 2");
}

#[test]
fn a_killed_job_leaves_whole_files_and_resumes() {
    for mode in MODES {
        let folder = folder_of(600);
        folder.isomac(&mode.replace("out", "whole")).succeeds();
        let whole = folder.contents("whole");
        let finished = || {
            let mut files = folder.contents("out");
            files.retain(|path, _| path.extension().is_some_and(|extension| extension == "dcm"));
            files
        };
        let has_begun = || {
            walkdir::WalkDir::new(folder.path("out"))
                .into_iter()
                .flatten()
                .any(|entry| entry.path().extension() == Some("dcm".as_ref()))
        };
        let mut process = folder.isomac(mode).command().stderr(Stdio::null()).spawn().unwrap();
        while process.try_wait().unwrap().is_none() && !has_begun() {
            std::thread::yield_now();
        }
        process.kill().and_then(|()| process.wait()).unwrap();
        let left = finished();
        assert!(left.iter().all(|(path, content)| whole[path] == *content));

        // Other threads may leave gaps, and other systems a hidden partial file.
        fs::remove_file(folder.path("out").join(left.keys().next().unwrap())).unwrap();
        folder.write("out/.isomac-x.partial", "half");
        let summary = folder.isomac(mode).arg("--json").succeeds().stdout.json();
        assert!(folder.contents("out") == whole && summary["already_done"] == left.len() - 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn pixel_data_never_enters_memory() {
    let (folder, size) = (folder_of(0), 300_u32 << 20);
    let small = image(1, "CT", "ORIGINAL");
    let header = [&small[..small.len() - 10], &size.to_le_bytes()].concat();
    folder.write("in/large", &header);
    let file = fs::File::options().write(true).open(folder.path("in/large")).unwrap();
    file.set_len(header.len() as u64 + u64::from(size)).unwrap();
    let run = folder.isomac(MODES[0]).arg("--retain=safe-private,descriptors").after_shell("ulimit -d 100000");
    run.succeeds().stderr.has("1 of 1 files written");
}

#[cfg(unix)]
#[test]
fn progress_shows_on_a_terminal() {
    use std::io::Read;
    for mode in MODES {
        // The report overfills a pipe that is not read yet, so the job waits at its end for the bar to be seen.
        let folder = folder_of(0);
        (0..400).for_each(|number| _ = folder.write(&format!("in/{number:0200}"), image(number, "CT", "ORIGINAL")));
        let (mut screen, terminal) = crate::support::terminal::open();
        assert!(std::process::Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
        let run = folder.isomac(&format!("{mode} --report pipe")).env("TERM", "xterm");
        let mut process = run.command().stderr(terminal).spawn().unwrap();
        let mut report = fs::File::open(folder.path("pipe")).unwrap();
        let (mut shown, mut piece) = (String::new(), [0; 4096]);
        while !shown.contains("400/400 files") {
            assert!(shown.len() < 1 << 19, "{shown}");
            let length = screen.read(&mut piece).unwrap();
            shown += &String::from_utf8_lossy(&piece[..length]);
        }
        report.read_to_end(&mut Vec::new()).unwrap();
        assert!(process.wait().unwrap().success());
    }
}
