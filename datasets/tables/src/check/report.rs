//! What a check found. It holds names and counts, and never a value.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::Action;

/// The result of a check.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CheckReport {
    /// Whether there is no finding.
    pub passed: bool,
    /// What someone must mend or accept before the delivery is sent.
    pub findings: Vec<Finding>,
    /// What would be a finding, if a rule did not accept it.
    pub accepted: Vec<Finding>,
    /// One for each file, sheet or frame of the delivery.
    pub tables: Vec<CheckedTable>,
    /// Each key, with the key that it refers to.
    pub joins: Vec<Join>,
    /// One for each table that has all the columns to group by.
    pub groups: Vec<Groups>,
    /// The version of isomac.
    pub version: &'static str,
    /// The digest of the rules, as in the job's report.
    pub rules_digest: String,
    /// Fingerprints by key name.
    pub keys: BTreeMap<String, String>,
    /// What the check could not do, or had to assume.
    pub warnings: Vec<String>,
}

/// One thing that is wrong with a delivery.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "CheckFinding"))]
#[non_exhaustive]
pub struct Finding {
    /// What kind of thing it is.
    pub kind: FindingKind,
    /// Where it is in the delivery.
    pub place: Place,
    /// How many values or people it concerns.
    pub count: u64,
    /// The first row that has it, counted from 1 below the header.
    pub first_row: Option<u64>,
    /// The column whose originals were found, or the other side of a join.
    pub other: Option<Place>,
    /// What is wrong, in words.
    pub message: String,
}

/// What kind of thing is wrong with a delivery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "CheckFindingKind"))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// Originals stand in the delivery.
    Leak,
    /// A column is not what the rules and the key make of it.
    Mismatch,
    /// A key has more or fewer distinct values than it had.
    Distinct,
    /// Values that joined no longer do.
    Join,
    /// People are in groups that are too small.
    SmallGroups,
    /// A file could not be searched.
    Unread,
}

/// A table, or one of its columns. A name that holds an original is withheld.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "TablePlace"))]
#[non_exhaustive]
pub struct Place {
    /// The name of the file or frame.
    pub file: String,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The column's name, or the path of a nested field.
    pub column: Option<String>,
}

/// A table of the delivery.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CheckedTable {
    /// Its name.
    pub place: Place,
    /// The rows of the table that it was made from, if that is among the originals.
    pub rows_before: Option<u64>,
    /// The rows that were searched.
    pub rows: u64,
    /// Its columns in order, then the dropped ones.
    pub columns: Vec<CheckedColumn>,
}

/// A column of the delivery, or one that was dropped.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CheckedColumn {
    /// The column's name.
    pub name: String,
    /// What the rules do with it.
    pub action: Action,
    /// For a pseudonymized column, how many distinct originals it had after the rule's steps.
    pub distinct_before: Option<u64>,
    /// For a pseudonymized column, how many distinct values it has.
    pub distinct_after: Option<u64>,
}

/// Two pseudonymized columns that share values.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "TableJoin"))]
#[non_exhaustive]
pub struct Join {
    /// The column that refers to the other.
    pub column: Place,
    /// The column that it refers to.
    pub parent: Place,
    /// How many distinct originals `column` has.
    pub distinct: u64,
    /// How many of those are in `parent` too.
    pub shared_before: u64,
    /// How many distinct values the two share in the delivery.
    pub shared_after: u64,
}

/// The groups of one table.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "TableGroups"))]
#[non_exhaustive]
pub struct Groups {
    /// The table.
    pub place: Place,
    /// The columns that it was grouped by.
    pub columns: Vec<String>,
    /// The column by which people were counted. Without one, each row is a person.
    pub person: Option<String>,
    /// How many people there are.
    pub people: u64,
    /// How many groups there are.
    pub groups: u64,
    /// The size of the smallest group, or 0 if there is none.
    pub k: u64,
    /// People who are alone in a group.
    pub alone: u64,
    /// People in a group of fewer than 5.
    pub under_5: u64,
    /// People in a group of fewer than 11.
    pub under_11: u64,
    /// How many groups have each size, from the smallest up.
    pub sizes: Vec<GroupSize>,
}

/// How many groups have one size.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct GroupSize {
    /// The people in each of these groups.
    pub size: u64,
    /// How many such groups there are.
    pub groups: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sheet = self.sheet.as_ref().map(|sheet| format!("sheet {sheet:?}"));
        let column = self.column.as_ref().map(|column| format!("column {column:?}"));
        let file = (!self.file.is_empty()).then(|| self.file.clone());
        f.write_str(&[file, sheet, column].into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
