//! A file that we take is valid to serde_json, and so is what we make of it.
#![no_main]

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use isomac::Key;
use isomac_operations::Progress;
use isomac_tables::{CompiledRules, Job, Rules};
use serde_json::value::RawValue;

const RULES: &str = r#"
unlisted = "keep"
columns."person.name" = { action = "pseudonymize", steps = "name", optional = true }
columns.id = { action = "pseudonymize", old_key = "default", optional = true }
columns.note = { action = "drop", optional = true }
"#;

static COMPILED: LazyLock<CompiledRules> =
    LazyLock::new(|| Rules::from_toml(RULES).unwrap().compile(None, &mut |_, _| Ok(Key::text("key"))).unwrap());
static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

fn records(text: &str) -> usize {
    let lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    lines.map(|line| serde_json::from_str::<&RawValue>(line).unwrap()).count()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (input, output) = (FOLDER.path().join("in.jsonl"), FOLDER.path().join("out.jsonl"));
    std::fs::write(&input, data).unwrap();
    let job =
        Job { inputs: vec![input], output: Some(output.clone()), threads: Some(NonZeroUsize::MIN), ..Job::default() };
    if let Err(error) = job.run(&COMPILED, &Progress::default()) {
        return assert_ne!(error.code(), isomac::ErrorCode::Internal);
    }
    let written = records(&std::fs::read_to_string(output).unwrap());
    // We read these differently on purpose: as UTF-16, and as the end of a DOS file.
    if data.is_ascii() && !data.iter().any(|byte| b"\0\x1A".contains(byte)) {
        assert_eq!(written, records(str::from_utf8(data).unwrap()));
    }
});
