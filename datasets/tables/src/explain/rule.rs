//! Writes the rules file that reproduces a partner's pseudonyms.

use isomac::explain::join::Settings;
use isomac::{KeyFormat, Options};
use serde_json::Value as Json;

use super::Ours;

/// Where a rules file looks for a key unless it is told otherwise.
const USUAL_SOURCE: &str = "env:ISOMAC_KEY";

/// A whole rules file, which runs as it is. It drops the other columns, since nothing is known of them.
pub fn rules_file(settings: &Settings, ours: &Ours<'_>, has_unreadable: bool) -> String {
    let mut sections = vec!["unlisted = \"drop\"\n".to_owned()];
    sections.extend(key_section(settings.key_format, ours));
    if let Ok(Json::Object(options)) = serde_json::to_value(ours.input) {
        let lines: String = assignments(options).map(|line| line + "\n").collect();
        sections.extend((!lines.is_empty()).then(|| format!("[input]\n{lines}")));
    }
    let (Options { algorithm, normalize, domain, encoding, length, prefix, .. }, usual) =
        (&settings.options, Options::default());
    let rule: [(&str, Json); 8] = [
        ("action", "pseudonymize".into()),
        ("steps", (!normalize.is_empty()).then(|| normalize.to_string()).into()),
        ("domain", domain.clone().into()),
        ("algorithm", (*algorithm != usual.algorithm).then(|| algorithm.name()).into()),
        ("encoding", (*encoding != usual.encoding).then(|| encoding.name()).into()),
        ("length", (*length).into()),
        ("prefix", (!prefix.is_empty()).then(|| prefix.clone()).into()),
        ("on_invalid", (settings.has_invalid || has_unreadable).then_some("empty").into()),
    ];
    let rule = assignments(rule).collect::<Vec<_>>().join(", ");
    sections.push(format!("[columns]\n{} = {{ {rule} }}\n", toml(&ours.column.into())));
    sections.join("\n")
}

/// With no section, the rules take the key that their caller gives.
fn key_section(format: KeyFormat, ours: &Ours<'_>) -> Option<String> {
    let is_ours = format == ours.key_format;
    let source = match ours.key_source {
        // An INI file's secret is always a passphrase.
        Some(source) if is_ours || !source.starts_with("ini:") => source,
        _ if is_ours && matches!(format, KeyFormat::Text | KeyFormat::Raw) => return None,
        _ => USUAL_SOURCE,
    };
    Some(format!("[keys.default]\nsource = {}\nformat = \"{format}\"\n", toml(&source.into())))
}

fn assignments<Name: AsRef<str>>(settings: impl IntoIterator<Item = (Name, Json)>) -> impl Iterator<Item = String> {
    let given = settings.into_iter().filter(|(_, value)| !value.is_null());
    given.map(|(name, value)| format!("{} = {}", name.as_ref(), toml(&value)))
}

/// TOML spells texts, numbers and lists as JSON does, except that it escapes DEL too.
fn toml(value: &Json) -> String {
    value.to_string().replace('\u{7F}', "\\u007F")
}
