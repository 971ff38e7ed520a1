//! Table jobs.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{ErrorCode, Key, Result};
use isomac_keystore::{DEFAULT_SOURCE, Ini, Loaded};
pub use isomac_tables::{CompiledRules, InputOptions, Report, Rules};
use isomac_tables::{DEFAULT_KEY, Job, KeySource, OneOrMany, Rule};
use serde::Deserialize;

use crate::{Context, KeyRef, Operation, Progress, PseudonymOptions, operation};

pub(crate) const OPERATIONS: &[Operation] =
    &[operation!("table", table), operation!("table_suggest", suggest), operation!("table_hmachasher", hmachasher)];

/// Rules and their keys. Give one of `rules`, `rules_toml`, `rules_file`, or `columns` and `all`.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct RulesRequest {
    /// Rules in the shape of a rules file.
    pub rules: Option<Rules>,
    /// The text of a rules file.
    pub rules_toml: Option<String>,
    /// The path of a rules file.
    pub rules_file: Option<PathBuf>,
    /// Columns to pseudonymize, as `NAME[:STEPS]`. The others are kept.
    pub columns: Vec<String>,
    /// Pseudonymize every column.
    pub all: bool,
    /// Settings for `columns` and `all`.
    pub options: Option<PseudonymOptions>,
    /// The key of rules that define none; `env:ISOMAC_KEY` if unset.
    pub key: Option<KeyRef>,
    /// Keys by name, in place of the sources that the rules give.
    pub keys: BTreeMap<String, KeyRef>,
}

/// Rules that are ready to run.
pub struct LoadedRules {
    /// The rules with their keys.
    pub rules: CompiledRules,
    /// The rules' `[input]` section.
    pub input: InputOptions,
    /// The files that the rules and keys came from.
    pub files: Vec<PathBuf>,
    /// What the key sources had to say.
    pub notes: Vec<String>,
}

impl RulesRequest {
    /// The rules, checked for their form but with no key loaded.
    pub fn parse(&self) -> Result<Rules> {
        let options = self.options.clone().unwrap_or_default();
        let by_columns = !self.columns.is_empty() || self.all || options != PseudonymOptions::default();
        match (&self.rules, &self.rules_toml, &self.rules_file, by_columns) {
            (Some(rules), None, None, false) => Ok(rules.clone()),
            (None, Some(toml), None, false) => Rules::from_toml(toml),
            (None, None, Some(path), false) => Rules::read(path),
            (None, None, None, _) => {
                let PseudonymOptions { algorithm, normalize, domain, encoding, length, prefix } = options;
                let steps = normalize.map(OneOrMany::One);
                let template = Rule { algorithm, steps, domain, encoding, length, prefix, ..Rule::default() };
                Rules::from_columns(&self.columns, self.all, &template)
            }
            _ => {
                Err(ErrorCode::InvalidArgument.error("give either rules, or columns and their settings, but not both"))
            }
        }
    }

    /// Parses the rules and loads their keys. `threads` limits one batch of one column.
    pub fn load(&self, threads: Option<NonZeroUsize>, context: &Context<'_>) -> Result<LoadedRules> {
        let rules = self.parse()?;
        // Ignoring either key would give pseudonyms that its owner does not expect.
        if self.key.is_some() && !rules.keys.is_empty() {
            return Err(
                ErrorCode::InvalidArgument.error("the rules define their own keys, so no other key can be given")
            );
        }
        let (mut files, mut notes) = (Vec::from_iter(self.rules_file.clone()), Vec::new());
        let mut used = Vec::new();
        let mut load = |name: &str, defined: Option<&KeySource>| -> Result<Key> {
            used.push(name.to_owned());
            let given = self.keys.get(name).or(self.key.as_ref().filter(|_| name == DEFAULT_KEY));
            let key = match (given, defined) {
                (Some(given), _) => given,
                (None, Some(defined)) => &KeyRef::source(&defined.source, defined.format),
                (None, None) if name == DEFAULT_KEY => &KeyRef::source(DEFAULT_SOURCE, None),
                // The name is not repeated, since a secret is easily put in its place.
                (None, None) => {
                    return Err(ErrorCode::InvalidRules.error("the key that it names is not among the [keys]"));
                }
            };
            files.extend(key.file());
            let loaded = key.load(context)?;
            notes.extend(loaded.notes);
            Ok(loaded.key)
        };
        let compiled = rules.compile(threads, &mut load)?;
        if let Some(name) = self.keys.keys().find(|name| !used.contains(name) && !rules.keys.contains_key(*name)) {
            return Err(ErrorCode::InvalidArgument.error(format!("the key {name:?} was given, but no rule names it")));
        }
        Ok(LoadedRules { rules: compiled, input: rules.input, files, notes })
    }
}

/// The request of [`table`].
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    /// Files, or folders of files.
    pub inputs: Vec<PathBuf>,
    /// A file, or a folder where there are several inputs. `-` is standard output.
    pub output: PathBuf,
    /// What happens to the columns.
    pub rules: RulesRequest,
    /// How to read the inputs, over what the rules say.
    #[serde(default)]
    pub input: InputOptions,
    /// The extension, such as `parquet`, that sets the format in a folder.
    pub output_format: Option<String>,
    /// Keep a spreadsheet from reading CSV text as a formula or a number.
    #[serde(default)]
    pub spreadsheet_safe: bool,
    /// Where to write the report as JSON.
    pub report: Option<PathBuf>,
    /// How many threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Pseudonymizes files.
pub fn table(request: Table, context: &Context<'_>) -> Result<Report> {
    let loaded = request.rules.load(Some(NonZeroUsize::MIN), context)?;
    let job = Job {
        inputs: request.inputs,
        output: Some(request.output),
        output_format: request.output_format,
        report: request.report,
        input_options: request.input.or(loaded.input),
        spreadsheet_safe: request.spreadsheet_safe,
        threads: request.threads,
        protected: loaded.files,
    };
    let mut report = job.run(&loaded.rules, context.progress.unwrap_or(&Progress::default()))?;
    report.warnings.extend(loaded.notes);
    Ok(report)
}

/// The request of [`suggest`].
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Suggest {
    /// The table's file.
    pub path: PathBuf,
    /// How to read it.
    #[serde(default)]
    pub input: InputOptions,
}

/// The text of a starter rules file.
pub fn suggest(request: Suggest, _: &Context<'_>) -> Result<String> {
    isomac_tables::suggest(&request.path, &request.input)
}

/// The request of [`hmachasher`]. What is unset comes from the INI file.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct HmacHasher {
    /// An HMACHasher INI file.
    pub ini: Option<PathBuf>,
    /// The key.
    pub key: Option<KeyRef>,
    /// The CSV file.
    pub input_file_path: Option<PathBuf>,
    /// Where to write; `HASHED-` and the input's name in the working directory, if nothing says.
    pub output_file_path: Option<PathBuf>,
    /// Whether the first row is copied as a header.
    pub has_header_row: Option<bool>,
    /// How to read the file. Its delimiter is always a comma.
    pub input: InputOptions,
    /// Where to write the report as JSON.
    pub report: Option<PathBuf>,
    /// How many threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Does what HMACHasher's standalone program does.
pub fn hmachasher(request: HmacHasher, context: &Context<'_>) -> Result<Report> {
    let ini = request.ini.as_deref().map(Ini::read).transpose()?;
    let setting = |section, option| match &ini {
        Some(ini) => ini.get(section, option).map(|value| value.filter(|value| !value.is_empty())),
        None => Ok(None),
    };
    let path = |given: Option<PathBuf>, option| match given {
        None => setting("file_paths", option).map(|path| path.map(|path| PathBuf::from(&*path))),
        given => Ok(given),
    };
    let missing = |what: &str| ErrorCode::InvalidArgument.error(format!("{what} is not set"));
    let Loaded { key, notes } = match (&request.key, &ini) {
        (Some(key), _) => key.load(context)?,
        (None, Some(ini)) => ini.load()?,
        (None, None) => return Err(missing("the key")),
    };
    let input =
        path(request.input_file_path, "input_file_path")?.ok_or_else(|| missing("[file_paths] input_file_path"))?;
    let output = path(request.output_file_path, "output_file_path")?
        .unwrap_or_else(|| format!("HASHED-{}", input.file_name().unwrap_or_default().display()).into());
    let has_header = match request.has_header_row {
        Some(given) => given,
        None => setting("configuration", "has_header_row")?.is_some_and(|value| value.eq_ignore_ascii_case("true")),
    };
    let job = Job {
        inputs: vec![input],
        output: Some(output),
        report: request.report,
        input_options: request.input,
        threads: request.threads,
        protected: request.ini.into_iter().chain(request.key.and_then(|key| key.file())).collect(),
        ..Job::default()
    };
    let mut report =
        isomac_tables::hash_like_hmachasher(job, &key, has_header, context.progress.unwrap_or(&Progress::default()))?;
    report.warnings.extend(notes);
    Ok(report)
}
