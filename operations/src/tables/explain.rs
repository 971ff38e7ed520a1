//! Finding out why a partner's pseudonyms don't join.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use isomac::{ErrorCode, Key, KeyFormat, OptionName, Result, advice};
use isomac_keystore::{DEFAULT_SOURCE, Ini, Source};
use isomac_tables::InputOptions;
use isomac_tables::explain::{Ours, Side, TableExplanation};
use serde::Deserialize;

use crate::{Context, KeyRef, Progress};

const THEIR_COLUMN: OptionName = OptionName::new("their_column");
const THEIR_INPUT: OptionName = OptionName::new("their_input");

/// Finds the recipe that gives a partner's pseudonyms from your originals, and says how many rows then join.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TableExplain {
    /// The file that holds your originals, or a folder of such files.
    pub mine: PathBuf,
    /// The file that holds their pseudonyms, or a folder of such files.
    pub against: PathBuf,
    /// Your column, as `NAME`, or as `NAME:STEPS` with the steps that you use.
    pub column: String,
    /// Their column. If unset, it is the one with your column's name, or the only one.
    pub their_column: Option<String>,
    /// The key that you share; `env:ISOMAC_KEY` if unset. Other formats of its secret are tried too.
    pub key: Option<KeyRef>,
    /// A domain that they may have used.
    pub domain: Option<String>,
    /// How to read your file.
    #[serde(default)]
    pub input: InputOptions,
    /// How to read their file.
    #[serde(default)]
    pub their_input: InputOptions,
    /// How many threads to use; all cores if unset.
    pub threads: Option<NonZeroUsize>,
}

/// Explains the join of two files.
pub fn explain(request: TableExplain, context: &Context<'_>) -> Result<TableExplanation> {
    explain_sides(request, None, None, context)
}

/// As [`explain`], where a side that is given stands in for its file.
pub fn explain_sides(
    request: TableExplain,
    mine: Option<Side>,
    theirs: Option<Side>,
    context: &Context<'_>,
) -> Result<TableExplanation> {
    let unwatched = Progress::default();
    let progress = context.progress.unwrap_or(&unwatched);
    let (column, steps) = request.column.rsplit_once(':').unwrap_or((&request.column, ""));
    let key = request.key.clone().unwrap_or_else(|| KeyRef::source(DEFAULT_SOURCE, None));
    let (secret, key_format, notes) = as_typed(&key, context)?;
    let ours = Ours {
        column,
        steps: steps.parse()?,
        domain: request.domain.clone(),
        secret: &secret,
        key_format,
        key_source: key.source.as_deref().map(String::as_str).filter(|source| is_kept_elsewhere(source)),
        input: &request.input,
    };
    let mine = mine.map_or_else(|| Side::read(&request.mine, column, false, &request.input, progress), Ok)?;
    let theirs = theirs.map_or_else(|| read_theirs(&request, column, progress), Ok)?;
    let mut explanation = isomac_tables::explain::explain(&mine, &theirs, &ours, request.threads, progress)?;
    explanation.warnings.extend(notes);
    Ok(explanation)
}

fn read_theirs(request: &TableExplain, my_column: &str, progress: &Progress) -> Result<Side> {
    let named = request.their_column.as_deref();
    let read =
        Side::read(&request.against, named.unwrap_or(my_column), named.is_none(), &request.their_input, progress);
    read.map_err(|error| match error.code() {
        code if error.options().next().is_some() => {
            code.advise(advice!(error, "; for their file, give such options through ", THEIR_INPUT))
        }
        ErrorCode::MissingColumn if named.is_none() => {
            ErrorCode::MissingColumn.advise(advice!(error, " (name theirs with ", THEIR_COLUMN, ")"))
        }
        _ => error,
    })
}

/// The secret before any format is applied, the format that we apply, and what the source has to say.
fn as_typed(key: &KeyRef, context: &Context<'_>) -> Result<(Key, KeyFormat, Vec<String>)> {
    if let Some(Source::Ini(path)) = key.source.as_ref().map(|source| source.parse()).transpose()? {
        let notes = key.load(context)?.notes;
        let passphrase = Ini::read(&path)?.get("secret", "passphrase")?.unwrap_or_default();
        return Ok((Key::text(&passphrase), KeyFormat::Passphrase, notes));
    }
    let undecoded = key.format.filter(|&format| format == KeyFormat::Raw || key.handle.is_some());
    let loaded = KeyRef { format: undecoded, ..key.clone() }.load(context)?;
    let of_handle = if str::from_utf8(loaded.key.expose()).is_ok() { KeyFormat::Text } else { KeyFormat::Raw };
    Ok((loaded.key, key.format.unwrap_or(of_handle), loaded.notes))
}

/// A `literal:` source is the secret itself, which no result may hold.
fn is_kept_elsewhere(source: &str) -> bool {
    source.parse().is_ok_and(|source| !matches!(source, Source::Literal(_)))
}
