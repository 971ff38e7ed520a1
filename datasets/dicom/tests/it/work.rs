//! Runs jobs in a folder of their own.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use isomac::Key;
use isomac_dicom::{AllowList, AllowListJob, Deidentifier, Folders, Links, Options, Row, Summary, Validator};
use isomac_files::Progress;
use tempfile::TempDir;

use crate::build::Set;
use crate::read::read;

// What ../formulas.py gives under this key for the patient, the study date and the UIDs of `image()`.
pub const SECRET: &str = "a key that is only for these tests";
pub const PSEUDONYM: &str = "9a63bc70ebae77dff201de586e371981fc2e686162cd569e185757fe6d6b2e1b";
pub const SHIFTED_DATE: &str = "20231024";
pub const STUDY_UID: &str = "2.25.315930948471320044036764754049628865130";
pub const SERIES_UID: &str = "2.25.203592179067029969654148659753633051657";
pub const INSTANCE_UID: &str = "2.25.44870462725252926963996122905374100684";

pub fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

/// For every modality.
pub fn retaining(retain: &str) -> Options {
    Options { retain: strings(&[retain]), modalities: Some(strings(&["all"])), ..Options::default() }
}

pub fn keeping(retain: &str, keep: &[&str]) -> Options {
    Options { keep: strings(keep), ..retaining(retain) }
}

pub fn deidentifier(options: &Options) -> Deidentifier {
    Deidentifier::new(&Key::text(SECRET), options).unwrap()
}

/// The output of one file, which must also pass the validator.
#[track_caller]
pub fn output_of(file: &[u8], options: &Options) -> Vec<u8> {
    let output = deidentifier(options).bytes(file).unwrap();
    let work = Work::new();
    work.add("a", &output);
    assert_eq!(work.findings("in", &Validator::profile(None, &options.keep).unwrap()), [""; 0]);
    output
}

#[track_caller]
pub fn cleaned(set: &Set, options: &Options) -> Set {
    read(&output_of(&set.file(), options))
}

pub fn rows(text: &str) -> Vec<Row> {
    text.lines().zip(1..).map(|(line, number)| (number, line.split(',').map(str::to_owned).collect())).collect()
}

pub fn allow_list_job(links: &str, allowed: &str, key: Option<&Key>) -> AllowListJob {
    let (allowed, links) = (AllowList::from_rows(rows(allowed)).unwrap(), Links::from_rows(rows(links)).unwrap());
    AllowListJob::new(allowed, links, key, Some(&strings(&["all"]))).unwrap()
}

/// A folder for `in`, `out`, `out-quarantine` and `out-report.csv`.
pub struct Work(TempDir);

impl Work {
    pub fn new() -> Self {
        let work = Self(TempDir::new().unwrap());
        fs::create_dir(work.path("in")).unwrap();
        work
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn add(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path("in").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn folders(&self) -> Folders {
        Folders { input: self.path("in"), output: self.path("out"), ..Folders::default() }
    }

    pub fn deidentify(&self, options: &Options) -> Summary {
        deidentifier(options).folder(&self.folders(), &Progress::default()).unwrap()
    }

    pub fn allowlist(&self, links: &str, allowed: &str) -> Summary {
        allow_list_job(links, allowed, None).folder(&self.folders(), &Progress::default()).unwrap()
    }

    /// Each finding as its file, its tag's name or number, and its problem.
    pub fn findings(&self, folder: &str, validator: &Validator) -> Vec<String> {
        let findings = validator.folder(&self.path(folder), None, &Progress::default()).unwrap().findings;
        let describe = |finding: isomac_dicom::Finding| {
            let tag = finding.name.map(str::to_owned).or(finding.tag).unwrap_or_default();
            format!("{} {tag} {}", finding.file, finding.problem)
        };
        findings.into_iter().map(describe).collect()
    }

    /// One column of the report, by the inputs' names.
    pub fn column(&self, name: &str) -> BTreeMap<String, String> {
        let mut report = csv::Reader::from_path(self.path("out-report.csv")).unwrap();
        let index = report.headers().unwrap().iter().position(|header| header == name).unwrap();
        report.records().map(Result::unwrap).map(|row| (row[0].replace('\\', "/"), row[index].to_owned())).collect()
    }

    pub fn read(&self, input: &str) -> Set {
        read(&fs::read(self.path("out").join(&self.column("output")[input])).unwrap())
    }

    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let root = self.path(folder);
        let files = walkdir::WalkDir::new(&root).into_iter().flatten().filter(|entry| entry.file_type().is_file());
        let name = |path: &std::path::Path| path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        files.map(|file| (name(file.path()), fs::read(file.path()).unwrap())).collect()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        self.files(folder).into_keys().collect()
    }
}
