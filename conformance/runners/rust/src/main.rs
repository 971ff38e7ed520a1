//! Drives every vector in a folder through the Rust API.

mod files;

use std::io::Write;
use std::process::ExitCode;
use std::{env, fs};

use isomac::batch::Kernel;
use isomac::{Algorithm, Encoding, Hmac, Key, Pseudonymizer, Result, Value};
use isomac_operations::{Bytes, Context, JsonValue, KeyRef, PseudonymOptions, call, hmac_file, parse};
use serde_json::{Value as Json, json};

fn main() -> ExitCode {
    let folder = env::args().nth(1).expect("usage: isomac-conformance VECTORS_FOLDER");
    let paths = fs::read_dir(folder).expect("a folder of vectors").map(|entry| entry.unwrap().path());
    // All are read first, since a case may change the working folder.
    let files: Vec<Json> = paths.map(|path| serde_json::from_slice(&fs::read(path).unwrap()).unwrap()).collect();
    let (mut passed, mut failed) = (0, 0);
    for case in files.iter().flat_map(|file| file["cases"].as_array().expect("a list of cases")) {
        if let Err(fault) = check(case) {
            println!("FAILED {}: {fault}", case["name"]);
            failed += 1;
        } else {
            passed += 1;
        }
    }
    println!("selected kernel: {}", Kernel::selected().unwrap().name());
    println!("rust: {passed} passed, {failed} failed");
    ExitCode::from(u8::from(failed > 0 || passed == 0))
}

fn check(case: &Json) -> Result<(), String> {
    let _folder = files::Folder::enter(&case["files"]);
    match run(case["operation"].as_str().unwrap(), &case["input"]) {
        Ok(result) if case.get("result").is_some_and(|expected| includes(&result, expected)) => {}
        Err(error) if case["error"] == error.code().name() => {}
        other => return Err(format!("{other:?}")),
    }
    files::check_outputs(&case["outputs"])
}

fn includes(result: &Json, expected: &Json) -> bool {
    match (result, expected) {
        (Json::Object(found), Json::Object(wanted)) => {
            wanted.iter().all(|(name, want)| found.get(name).is_some_and(|field| includes(field, want)))
        }
        (Json::Array(items), Json::Array(wanted)) => {
            items.len() == wanted.len() && items.iter().zip(wanted).all(|(item, want)| includes(item, want))
        }
        _ => result == expected,
    }
}

fn run(operation: &str, input: &Json) -> Result<Json> {
    let context = Context::default();
    let key = || parse::<KeyRef>(&input["key"].to_string())?.resolve(&context);
    let options = || parse::<PseudonymOptions>(&input["options"].to_string())?.resolve();
    Ok(match operation {
        "hmac" | "verify" => mac(&key()?, input)?,
        "fingerprint" => json!(key()?.fingerprint()),
        "pseudonym" => {
            let values = input["values"].as_array().unwrap();
            let on = |kernel| pseudonyms(&Pseudonymizer::with_kernel(&key()?, &options()?, kernel)?, values);
            agreed(Kernel::available().map(on).collect())?
        }
        "verify_pseudonym" => {
            let (pseudonymizer, pseudonym) =
                (Pseudonymizer::new(&key()?, &options()?)?, input["pseudonym"].as_str().unwrap());
            json!(with_value(&input["value"], |value| pseudonymizer.verify(value, pseudonym))?)
        }
        _ => serde_json::from_str(&call(operation, &input.to_string(), &context)?).unwrap(),
    })
}

fn mac(key: &Key, input: &Json) -> Result<Json> {
    let algorithm: Algorithm = input["algorithm"].as_str().unwrap_or("sha256").parse()?;
    let encoding: Encoding = input["encoding"].as_str().unwrap_or("hex").parse()?;
    let message = parse::<Bytes>(&input["message"].to_string())?.resolve(&Context::default())?.into_owned();
    if let Some(tag) = input["tag"].as_str() {
        return Ok(json!(isomac::verify(algorithm, key, &message, tag, encoding)));
    }
    let mut streamed = Hmac::new(algorithm, key);
    message.chunks(7).for_each(|piece| _ = streamed.update(piece));
    let mut file = tempfile::NamedTempFile::new()?;
    file.write_all(&message)?;
    let tags = [isomac::hmac(algorithm, key, &message), streamed.tag(), hmac_file(algorithm, key, file.path())?];
    agreed(tags.map(|tag| Ok(json!(tag.encode(encoding)))).into())
}

fn pseudonyms(pseudonymizer: &Pseudonymizer, values: &[Json]) -> Result<Json> {
    let singly =
        values.iter().map(|value| with_value(value, |value| pseudonymizer.one(value))).collect::<Result<Vec<_>>>();
    let batch = || {
        let bytes =
            values.iter().map(|value| with_value(value, |value| value.to_bytes())).collect::<Result<Vec<_>>>()?;
        let values: Vec<_> = bytes.iter().map(Option::as_deref).collect();
        Ok(json!(pseudonymizer.many(&values)?.iter().collect::<Vec<_>>()))
    };
    agreed(vec![singly.map(|pseudonyms| json!(pseudonyms)), batch()])
}

fn with_value<T>(value: &Json, consume: impl FnOnce(Value<'_>) -> Result<T>) -> Result<T> {
    let Some(units) = value["utf16"].as_array() else {
        return parse::<JsonValue>(&value.to_string())?.with(consume);
    };
    // A `str` cannot hold a lone surrogate. Rust meets one only when it decodes UTF-16.
    let units = [0xFEFF].into_iter().chain(units.iter().map(|unit| unit.as_u64().unwrap() as u16));
    consume(Value::Text(&isomac::text::decode(&units.flat_map(u16::to_le_bytes).collect::<Vec<_>>())?))
}

/// The one outcome of several ways to compute a thing.
fn agreed(mut outcomes: Vec<Result<Json>>) -> Result<Json> {
    let by_code: Vec<_> = outcomes.iter().map(|outcome| outcome.as_ref().map_err(isomac::Error::code)).collect();
    assert!(by_code.iter().all(|outcome| *outcome == by_code[0]), "the ways disagree: {outcomes:?}");
    outcomes.swap_remove(0)
}
