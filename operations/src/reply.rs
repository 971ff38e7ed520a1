//! An operation's result, with every warning that its user should see.

use std::collections::BTreeMap;

use isomac::{ErrorCode, Result};
use serde::Deserialize;
use serde_json::json;
use serde_json::value::{RawValue, to_raw_value};
use zeroize::Zeroizing;

/// What [`answer`](crate::answer) gives.
#[non_exhaustive]
pub struct Reply {
    /// The result as JSON.
    pub result: Zeroizing<String>,
    /// The result's own warnings, those of each of its tables, and what the keys' sources had to say.
    pub warnings: Vec<String>,
}

/// The parts of a result that hold warnings. Other parts, such as a token's claims, hold a stranger's text.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Warned {
    warnings: Vec<String>,
    tables: Vec<WarnedTable>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct WarnedTable {
    input: Option<String>,
    sheet: Option<String>,
    warnings: Vec<String>,
}

impl Reply {
    /// Gathers the warnings. A result that is an object also gains `notes` among its own.
    pub(crate) fn new(mut result: Zeroizing<String>, notes: Vec<String>) -> Result<Self> {
        if !result.starts_with('{') {
            return Ok(Self { result, warnings: notes });
        }
        let internal = |_| ErrorCode::Internal.error("a result's warnings cannot be read");
        let Warned { mut warnings, tables } = serde_json::from_str(&result).map_err(internal)?;
        if !notes.is_empty() {
            warnings.extend(notes);
            result = with_warnings(&result, &warnings).map_err(internal)?.into();
        }
        for table in tables {
            let place: String = [table.input, table.sheet].into_iter().flatten().map(|part| part + ": ").collect();
            warnings.extend(table.warnings.iter().map(|warning| format!("{place}{warning}")));
        }
        // A file's or a column's name must not start a line of its own in a log, or steer a terminal.
        let warnings = warnings.iter().map(|warning| warning.replace(char::is_control, "\u{FFFD}")).collect();
        Ok(Self { result, warnings })
    }

    /// Both parts, as `{"result": …, "warnings": […]}`.
    pub fn to_json(&self) -> String {
        [r#"{"result":"#, &self.result, r#","warnings":"#, &json!(self.warnings).to_string(), "}"].concat()
    }
}

fn with_warnings(result: &str, warnings: &[String]) -> serde_json::Result<String> {
    let warnings = to_raw_value(warnings)?;
    let mut fields: BTreeMap<&str, &RawValue> = serde_json::from_str(result)?;
    fields.insert("warnings", &warnings);
    serde_json::to_string(&fields)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reply(result: &str, notes: &[&str]) -> Reply {
        Reply::new(result.to_owned().into(), notes.iter().map(|&note| note.to_owned()).collect()).unwrap()
    }

    #[test]
    fn a_note_joins_an_object_and_travels_beside_any_other_result() {
        let object = reply(r#"{"claims":{"n":12345678901234567890123}}"#, &["unpinned"]);
        assert_eq!(*object.result, r#"{"claims":{"n":12345678901234567890123},"warnings":["unpinned"]}"#);
        assert_eq!(reply("7", &["unpinned"]).to_json(), r#"{"result":7,"warnings":["unpinned"]}"#);
    }

    #[test]
    fn a_table_s_warning_names_its_place() {
        let report = r#"{"warnings":["short key"],"tables":[{"input":"a.xlsx","sheet":"B\n","warnings":["kept"]}]}"#;
        assert_eq!(reply(report, &[]).warnings, ["short key", "a.xlsx: B\u{FFFD}: kept"]);
    }

    #[test]
    fn a_token_cannot_send_a_warning() {
        assert!(reply(r#"{"claims":{"warnings":["call this number"]}}"#, &[]).warnings.is_empty());
    }
}
