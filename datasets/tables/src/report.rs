//! What a job did. It holds names of files and columns, counts and fingerprints, and never a value.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{Action, CompiledRules};

/// The result of a job.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Report {
    /// The version of isomac.
    pub version: &'static str,
    /// The rules with every default spelled out, and fingerprints for keys.
    pub rules: serde_json::Value,
    /// SHA-256 of `rules`. Two sites with the same digest used the same keys and rules.
    pub rules_digest: String,
    /// Fingerprints by key name.
    pub keys: BTreeMap<String, String>,
    /// One for each file, or each sheet.
    pub tables: Vec<TableReport>,
    /// What is amiss with the job as a whole.
    pub warnings: Vec<String>,
}

/// What became of one file or sheet.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct TableReport {
    /// The input's path, if it is a file.
    pub input: Option<String>,
    /// The output's path, if it is a file.
    pub output: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Rows written, without the header.
    pub rows: u64,
    /// The output's columns in order, then the dropped ones.
    pub columns: Vec<ColumnReport>,
    /// What was assumed or left out, such as a code page or title rows.
    pub notes: Vec<String>,
    /// What someone should look at before the output is shared.
    pub warnings: Vec<String>,
}

/// What became of one column.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct ColumnReport {
    /// The column's name.
    pub name: String,
    /// What was done.
    pub action: Action,
    /// Values that were hashed, shifted or made coarser.
    pub changed: u64,
    /// Cells with no value, in a column that is changed. Those that were missing or invalid count too.
    pub empty: u64,
    /// The fingerprint of the column's key, if it has one.
    pub key_fingerprint: Option<String>,
    /// Values that the rules call missing.
    pub missing: u64,
    /// Values that could not be read, and came out empty.
    pub invalid: u64,
    /// Placeholder dates, such as 1900-01-01, which stay as they are.
    pub placeholders: u64,
}

impl Report {
    /// A report on `tables`, which were made with `rules`.
    pub fn new(rules: &CompiledRules, tables: Vec<TableReport>) -> Self {
        Self {
            version: isomac::VERSION,
            rules: rules.canonical(),
            rules_digest: rules.digest(),
            keys: rules.keys.clone(),
            tables,
            warnings: rules.warnings.clone(),
        }
    }
}
