//! Rules as a user writes them.

use std::collections::BTreeMap;

use isomac::{DateOrder, ErrorCode, KeyFormat, OptionName, Result, advice};
use serde::{Deserialize, Serialize};

use crate::InputOptions;

/// The name of the key that a rule uses when it names none.
pub const DEFAULT_KEY: &str = "default";

/// What happens to each column of a table.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Rules {
    /// What happens to columns that are not listed.
    pub unlisted: Rule,
    /// Key sources by name.
    #[serde(default)]
    pub keys: BTreeMap<String, KeySource>,
    /// Rules by column name, position or path.
    #[serde(default)]
    pub columns: BTreeMap<String, Rule>,
    /// How to read the files.
    #[serde(default)]
    pub input: InputOptions,
    /// Rules for the files or sheets whose name fits a pattern, such as `visits*`. They come ahead of `columns`.
    #[serde(default)]
    pub tables: BTreeMap<String, TableRules>,
    /// Values that come out empty in every column that is changed, such as `Unknown`.
    #[serde(default)]
    pub missing: Vec<String>,
    /// What becomes of a value that cannot be read, where a rule doesn't say.
    pub on_invalid: Option<OnInvalid>,
}

/// The rules of some files or sheets.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct TableRules {
    /// Rules by column name, position or path.
    pub columns: BTreeMap<String, Rule>,
    /// What happens to these tables' columns that are not listed.
    pub unlisted: Option<Rule>,
    /// How to read these files.
    pub input: InputOptions,
}

/// What becomes of a value that an action or a step cannot read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum OnInvalid {
    /// The job stops.
    #[default]
    Error,
    /// It comes out empty, and is counted.
    Empty,
}

/// Where a named key is kept.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct KeySource {
    /// Such as `env:NAME`.
    pub source: String,
    /// How the secret becomes a key.
    pub format: Option<KeyFormat>,
}

/// What a rule does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    /// Replaces values with their pseudonyms.
    #[default]
    Pseudonymize,
    /// Moves dates by their person's shift.
    #[serde(alias = "shift_date")]
    ShiftDate,
    /// Keeps only the year.
    Year,
    /// Keeps only the year and the month.
    Month,
    /// Leaves the column out.
    Drop,
    /// Copies the column.
    Keep,
    /// Stops the job. Only for `unlisted`.
    Error,
    /// Replaces only the id in a FHIR reference with its pseudonym.
    Reference,
    /// Keeps a US ZIP code's first three digits, or `000` for a small area.
    Zip3,
    /// Caps an age.
    Age,
    /// Stands in a draft where the right action could not be told. The rules don't run until it is replaced.
    Undecided,
}

impl Action {
    pub(crate) fn changes_values(self) -> bool {
        !matches!(self, Self::Drop | Self::Keep | Self::Error | Self::Undecided)
    }
}

/// One column's rule. An action's name alone stands for a rule with no other setting.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, remote = "Self")]
pub struct Rule {
    /// What to do.
    pub action: Action,
    /// The key's name.
    pub key: Option<String>,
    /// Normalizing steps: for the value, for each of `from`, or for the `person`.
    #[serde(alias = "normalize")]
    pub steps: Option<OneOrMany>,
    /// The pseudonym's domain.
    pub domain: Option<String>,
    /// The pseudonym's hash.
    pub algorithm: Option<String>,
    /// The pseudonym's encoding.
    pub encoding: Option<String>,
    /// The pseudonym's length.
    pub length: Option<usize>,
    /// The pseudonym's prefix.
    pub prefix: Option<String>,
    /// Columns that are pseudonymized as one, under the rule's name.
    pub from: Option<Vec<String>>,
    /// A key whose pseudonyms are written beside the new ones, for a change-over.
    pub old_key: Option<String>,
    /// The name of that second column; `NAME_old` if unset.
    pub old_column: Option<String>,
    /// The column that says whose date it is.
    pub person: Option<String>,
    /// The largest shift in days.
    pub range: Option<u32>,
    /// How to read `01/02/2024`.
    pub order: Option<DateOrder>,
    /// Other names of the column.
    #[serde(default)]
    pub aliases: Vec<String>,
    /// Whether a table may lack the column.
    #[serde(default)]
    pub optional: bool,
    /// Values that come out empty, such as `Unknown`.
    #[serde(default)]
    pub missing: Vec<String>,
    /// What becomes of a value that cannot be read.
    pub on_invalid: Option<OnInvalid>,
    /// With `from`, give no pseudonym unless every part is there.
    #[serde(default)]
    pub complete: bool,
    /// Dates, as `YYYY-MM-DD`, that stand for no date and are not shifted, beside the usual ones.
    #[serde(default)]
    pub placeholders: Vec<String>,
    /// The first of the hundred years that a two-digit year can mean, such as 1930.
    pub two_digit_years_from: Option<i32>,
    /// The earliest year that shows. Those before it come out as this one.
    pub earliest: Option<i32>,
    /// The greatest age that shows; 90 if unset.
    pub max: Option<u32>,
    /// Columns with which a check may find this one, in a leak or a broken join, and still pass. `*` stands for any.
    #[serde(default)]
    pub accept: Vec<String>,
}

/// One setting for all, or one for each.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected text, or a list of texts")]
pub enum OneOrMany {
    /// For all.
    One(String),
    /// For each.
    Many(Vec<String>),
}

impl From<Action> for Rule {
    fn from(action: Action) -> Self {
        Self { action, ..Self::default() }
    }
}

impl Default for Rules {
    /// No column has a rule, and so each is an error.
    fn default() -> Self {
        let (keys, columns, input, tables, missing) = Default::default();
        Self { unlisted: Action::Error.into(), keys, columns, input, tables, missing, on_invalid: None }
    }
}

impl Rules {
    /// Rules that pseudonymize each `NAME[:STEPS]` with the settings of `template`, and keep the other
    /// columns or, with `all`, pseudonymize them too.
    pub fn from_columns(columns: &[String], all: bool, template: &Rule) -> Result<Self> {
        if columns.is_empty() && !all {
            return Err(ErrorCode::InvalidArgument.advise(advice!(
                "say what to pseudonymize, with ",
                OptionName::new("columns").flag("--column"),
                ", ",
                OptionName::new("all").set_to("true"),
                " or ",
                OptionName::new("rules"),
            )));
        }
        let mut rules = BTreeMap::new();
        for column in columns {
            let (name, steps) = match column.rsplit_once(':') {
                Some((name, steps)) => (name, Some(OneOrMany::One(steps.to_owned()))),
                None => (column.as_str(), template.steps.clone()),
            };
            if rules.insert(name.to_owned(), Rule { steps, ..template.clone() }).is_some() {
                return Err(ErrorCode::InvalidRules.error(format!("the column {name:?} is named twice")));
            }
        }
        let unlisted = if all { template.clone() } else { Action::Keep.into() };
        Ok(Self { unlisted, columns: rules, ..Self::default() })
    }
}
