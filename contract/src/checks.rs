//! What keeps the languages together. Generated types give each one every field; the vectors then drive every
//! field through each one's public functions.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use walkdir::WalkDir;

use crate::model::{Contract, Role, Shape};
use crate::names::Language;
use crate::schema::{items, members};
use crate::{NOTICE, contract, files, read, root};

/// The content of each file under `folder` whose name ends in `extension`.
fn contents(folder: &str, extension: &str) -> Vec<String> {
    let entries = WalkDir::new(root().join(folder)).into_iter().map(|entry| entry.unwrap().into_path());
    let paths = entries.filter(|path| path.extension().is_some_and(|found| found == extension));
    paths.map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn hand_written(language: Language) -> String {
    let files = match language {
        Language::Python => contents("bindings-python/python", "py"),
        Language::Node => contents("bindings-node/js", "ts"),
        Language::CSharp => contents("bindings-c/csharp/Isomac", "cs"),
        Language::Ruby => contents("bindings-c/ruby/lib", "rb"),
    };
    files.into_iter().filter(|source| !source.contains(NOTICE)).collect()
}

fn vectors() -> Vec<Value> {
    let files = contents("conformance/vectors", "json");
    let files = files.iter().map(|json| serde_json::from_str::<Value>(json).unwrap());
    files.flat_map(|file| items(&file["cases"]).cloned().collect::<Vec<_>>()).collect()
}

/// What `source` must hold and doesn't: each operation's name, its function, and the type of its options.
fn lacking(contract: &Contract, language: Language, source: &str) -> Vec<String> {
    let words: BTreeSet<_> = source.split(|letter: char| !letter.is_alphanumeric() && !"_?".contains(letter)).collect();
    let mut lacking = Vec::new();
    for operation in &contract.operations {
        let (function, name) = (contract.function(operation, language), contract.function_name(operation, language));
        let literal =
            if language == Language::Ruby { format!("(:{}", operation.name) } else { format!("{:?}", operation.name) };
        // Ruby's keywords need no type to reach the operation.
        let needs_options = !function.options.is_empty() && language != Language::Ruby && !operation.direct;
        if !words.contains(name.rsplit('.').next().unwrap()) || !(operation.direct || source.contains(&literal)) {
            lacking.push(format!("{language:?} has no function {name} that calls {}", operation.name));
        } else if needs_options && !words.contains(function.options_type.as_str()) {
            lacking.push(format!("{language:?}'s {name} doesn't take a {}", function.options_type));
        }
    }
    lacking
}

/// Adds each `Record.field` that `json` sets.
fn note_fields(contract: &Contract, shape: &Shape, json: &Value, seen: &mut BTreeSet<String>) {
    match (shape, shape.named_type()) {
        (Shape::List(item), _) => items(json).for_each(|json| note_fields(contract, item, json, seen)),
        (Shape::Map(item), _) => members(json).for_each(|(_, json)| note_fields(contract, item, json, seen)),
        (Shape::Record(_) | Shape::Scheme, Some(record)) => {
            for field in contract.record(record).fields.iter().filter(|field| json.get(&field.name).is_some()) {
                seen.insert(format!("{record}.{}", field.name));
                note_fields(contract, &field.shape, &json[&field.name], seen);
            }
        }
        _ => {}
    }
}

/// The operations, request fields and schemes that no vector uses.
fn untried(contract: &Contract, vectors: &[Value]) -> Vec<String> {
    let mut seen = BTreeSet::new();
    for operation in &contract.operations {
        // A language that doesn't know a field gives `invalid_argument` too.
        let counts = |case: &&Value| case["operation"] == operation.name && case["error"] != "invalid_argument";
        for case in vectors.iter().filter(counts) {
            seen.insert(operation.name.clone());
            seen.extend(case["input"]["scheme"].as_str().map(str::to_owned));
            note_fields(contract, &Shape::Record(operation.request.clone()), &case["input"], &mut seen);
        }
    }
    let fields = contract.records.iter().filter(|record| record.role != Role::Result).flat_map(|record| &record.fields);
    let schemes = ["WebhookSchemeName", "RequestSchemeName"].into_iter().flat_map(|name| &contract.choice(name).values);
    let all = (contract.operations.iter().map(|operation| operation.name.clone()))
        .chain(fields.map(|field| format!("{}.{}", field.owner, field.name)))
        .chain(schemes.map(|(name, _)| name.clone()));
    all.filter(|name| !seen.contains(name)).collect()
}

#[test]
fn no_generated_file_is_stale() {
    let stale: Vec<_> =
        files(&contract()).into_iter().filter(|(path, fresh)| read(path) != *fresh).map(|file| file.0).collect();
    assert!(stale.is_empty(), "run contract/generate.sh, which rewrites {stale:#?}");
}

#[test]
fn every_language_has_every_operation() {
    let contract = contract();
    let lacking = Language::ALL.map(|language| lacking(&contract, language, &hand_written(language))).concat();
    assert!(lacking.is_empty(), "{lacking:#?}");
}

#[test]
fn every_operation_field_and_scheme_has_a_vector() {
    let untried = untried(&contract(), &vectors());
    assert!(untried.is_empty(), "no vector uses {untried:#?}");
}

#[test]
fn a_lost_function_or_option_is_noticed() {
    let (contract, source) = (contract(), hand_written(Language::CSharp));
    let without = |word| lacking(&contract, Language::CSharp, &source.replace(word, ""));
    assert_eq!(without("dicom_validate"), ["CSharp has no function Dicom.Validate that calls dicom_validate"]);
    assert_eq!(without("VerifyJwtOptions"), ["CSharp's Jwt.Verify doesn't take a VerifyJwtOptions"]);

    let mut vectors = vectors();
    vectors.retain(|case| !case["input"].to_string().contains("skip_rows"));
    assert!(untried(&contract, &vectors).contains(&"InputOptions.skip_rows".to_owned()));
}
