//! What we split, the `csv` crate splits alike, and no file panics a whole job.
#![no_main]

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use isomac::Key;
use isomac_operations::Progress;
use isomac_tables::{CompiledRules, Job, Rules, read_rows};

const RULES: &str = r#"
unlisted = "keep"
columns.name = { action = "pseudonymize", steps = "name" }
columns.born = { action = "shift-date", person = "name", order = "day-first", optional = true }
"#;

static COMPILED: LazyLock<CompiledRules> =
    LazyLock::new(|| Rules::from_toml(RULES).unwrap().compile(None, &mut |_, _| Ok(Key::text("key"))).unwrap());
static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

fn by_the_crate(data: &[u8]) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(data);
    let mut rows: Vec<Vec<String>> =
        reader.into_records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect();
    for row in &mut rows {
        while row.pop_if(|cell| cell.trim().is_empty()).is_some() {}
    }
    rows.retain(|row| !row.is_empty());
    rows
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let path = FOLDER.path().join("in.csv");
    std::fs::write(&path, data).unwrap();
    // We read these differently on purpose: as UTF-16, as the end of a DOS file, and as a `sep=` line.
    let is_plain = data.is_ascii() && !data.iter().any(|byte| b"\0\x1A=".contains(byte));
    if is_plain && let Ok(rows) = read_rows(&path, Some(",")) {
        assert_eq!(rows.into_iter().map(|row| row.cells).collect::<Vec<_>>(), by_the_crate(data));
    }
    let job = Job {
        inputs: vec![path],
        output: Some("/dev/null".into()),
        threads: Some(NonZeroUsize::MIN),
        ..Job::default()
    };
    let _ = job.run(&COMPILED, &Progress::default());
});
