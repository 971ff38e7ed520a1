//! `names.toml`: what the schema cannot say. That file explains each setting.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Python,
    Node,
    CSharp,
    Ruby,
}

impl Language {
    pub const ALL: [Self; 4] = [Self::Python, Self::Node, Self::CSharp, Self::Ruby];
}

/// What a field holds, where its JSON type leaves that open.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Meaning {
    Path,
    Url,
    Time,
    TimeAsText,
    Span,
    Secret,
    Large,
    Small,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Names {
    pub meanings: BTreeMap<Meaning, Vec<String>>,
    pub typescript: BTreeMap<String, Vec<String>>,
    pub python_errors: BTreeMap<String, Exception>,
    pub languages: BTreeMap<Language, Layout>,
    operations: BTreeMap<String, toml::Table>,
    types: BTreeMap<String, toml::Table>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exception {
    /// The built-in exception that it also is.
    pub also: Option<String>,
    pub codes: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layout {
    pub inline: Vec<String>,
    pub apart: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct OperationNames {
    pub function: Option<String>,
    pub about: Option<String>,
    pub arguments: Option<Vec<String>>,
    pub options: Option<String>,
    pub base: Option<String>,
    pub inline: Vec<String>,
    pub parameters: Option<String>,
    pub direct: bool,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct TypeNames {
    pub name: Option<String>,
    pub released: Option<Vec<String>>,
    pub base: Option<String>,
    pub by_hand: Vec<String>,
    pub unprinted: Vec<String>,
    pub mutable: bool,
}

impl Names {
    /// The names of an operation in one language, or with `None` the common ones.
    pub fn of_operation(&self, name: &str, language: Option<Language>) -> OperationNames {
        merged(name, self.operations.get(name), language)
    }

    pub fn of_type(&self, name: &str, language: Language) -> TypeNames {
        merged(name, self.types.get(name), Some(language))
    }
}

/// The settings for all languages, with those of one language laid over them.
fn merged<T: for<'de> Deserialize<'de>>(name: &str, table: Option<&toml::Table>, language: Option<Language>) -> T {
    let mut settings = table.cloned().unwrap_or_default();
    let own = Language::ALL.map(|each| settings.remove(&format!("{each:?}").to_lowercase()));
    if let Some(Some(toml::Value::Table(own))) = language.map(|language| &own[language as usize]) {
        settings.extend(own.clone());
    }
    settings.try_into().unwrap_or_else(|error| panic!("names.toml: {name}: {error}"))
}
