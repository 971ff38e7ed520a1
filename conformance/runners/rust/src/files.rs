//! The `files` that a case reads, and the `outputs` that it must leave.

use std::path::Path;
use std::{env, fs};

use isomac_operations::{Bytes, Context, parse};
use serde_json::Value as Json;
use tempfile::TempDir;

/// The working folder of one case. It is left and removed when it is dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn enter(files: &Json) -> Self {
        let folder = Self(TempDir::new().unwrap());
        env::set_current_dir(folder.0.path()).unwrap();
        for (name, content) in files.as_object().into_iter().flatten() {
            let content: Bytes = parse(&content.to_string()).unwrap();
            fs::create_dir_all(Path::new(name).parent().unwrap()).unwrap();
            fs::write(name, content.resolve(&Context::default()).unwrap()).unwrap();
        }
        folder
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        env::set_current_dir(env::temp_dir()).unwrap();
    }
}

pub fn check_outputs(outputs: &Json) -> Result<(), String> {
    match outputs.as_object().into_iter().flatten().find(|(name, expected)| !is_as_expected(name, expected)) {
        Some((name, expected)) => Err(format!("the output {name} is not {expected}")),
        None => Ok(()),
    }
}

fn is_as_expected(name: &str, expected: &Json) -> bool {
    let Some(demands) = expected.as_object() else { return !Path::new(name).exists() };
    let Ok(content) = fs::read(name) else { return false };
    let holds = |text: &Json| {
        let part = text.as_str().unwrap().as_bytes();
        content.windows(part.len()).any(|window| window == part)
    };
    demands.iter().all(|(demand, value)| match demand.as_str() {
        "text" => content == value.as_str().unwrap().as_bytes(),
        "holds" => value.as_array().unwrap().iter().all(holds),
        "lacks" => !value.as_array().unwrap().iter().any(holds),
        other => panic!("an output has no {other}"),
    })
}
