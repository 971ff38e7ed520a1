//! Reading rules from TOML.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use isomac::{ErrorCode, Result, text};
use isomac_files::io_error;
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, Deserialize, Deserializer, MapAccess};

use super::written::{Action, Rule, Rules};

const MAX_FILE_BYTES: u64 = 16 << 20;

impl Rules {
    /// Reads a rules file.
    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(io_error("read", path))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(ErrorCode::LimitExceeded
                .error("is over 16 MiB, too large for a rules file")
                .at(path.display()));
        }
        text::decode(&bytes).and_then(|toml| Self::from_toml(&toml)).map_err(|error| error.at(path.display()))
    }

    /// Parses the text of a rules file.
    pub fn from_toml(toml: &str) -> Result<Self> {
        let toml = toml.replace("\r\n", "\n").replace('\r', "\n");
        // The parser's own report would quote the line, which may hold a misplaced key.
        toml::from_str(&toml).map_err(|error| {
            if error.message() == "missing field `unlisted`" {
                return ErrorCode::InvalidRules.error(
                    r#"say what happens to other columns: put unlisted = "keep", "drop" or "error" on the first line"#,
                );
            }
            let line = 1 + toml.bytes().take(error.span().map_or(0, |span| span.start)).filter(|&b| b == b'\n').count();
            let curly = toml.lines().nth(line - 1).is_some_and(|text| text.contains(['“', '”', '‘', '’']));
            let hint = if curly { "; use straight quotes" } else { "" };
            ErrorCode::InvalidRules.error(format!("line {line}: {}{hint}", text::without_value(error.message())))
        })
    }
}

impl<'de> Deserialize<'de> for Rule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ActionOrSettings;

        impl<'de> de::Visitor<'de> for ActionOrSettings {
            type Value = Rule;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an action's name, or settings with an action")
            }

            fn visit_str<E: de::Error>(self, action: &str) -> Result<Rule, E> {
                Action::deserialize(StrDeserializer::new(action)).map(Rule::from)
            }

            fn visit_map<A: MapAccess<'de>>(self, settings: A) -> Result<Rule, A::Error> {
                Rule::deserialize(MapAccessDeserializer::new(settings))
            }
        }

        deserializer.deserialize_any(ActionOrSettings)
    }
}
