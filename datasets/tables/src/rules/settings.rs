//! Which settings go with which action.

use isomac::{Error, ErrorCode, Result};

use super::written::{Action, Rule};

/// A setting that does nothing is a mistake that the user should hear of.
pub fn check(rule: &Rule) -> Result<()> {
    let action = rule.action;
    let hashes = matches!(action, Action::Pseudonymize | Action::Reference);
    let shifts = action == Action::ShiftDate;
    let reads_dates = shifts || matches!(action, Action::Year | Action::Month);
    let settings = [
        ("key", rule.key.is_some(), hashes || shifts),
        ("steps", rule.steps.is_some(), hashes || shifts),
        ("domain", rule.domain.is_some(), hashes),
        ("algorithm", rule.algorithm.is_some(), hashes),
        ("encoding", rule.encoding.is_some(), hashes),
        ("length", rule.length.is_some(), hashes),
        ("prefix", rule.prefix.is_some(), hashes),
        ("from", rule.from.is_some(), action == Action::Pseudonymize),
        ("complete", rule.complete, rule.from.is_some()),
        ("old_key", rule.old_key.is_some(), hashes),
        ("old_column", rule.old_column.is_some(), rule.old_key.is_some()),
        ("aliases", !rule.aliases.is_empty(), rule.from.is_none()),
        ("person", rule.person.is_some(), shifts),
        ("range", rule.range.is_some(), shifts),
        ("placeholders", !rule.placeholders.is_empty(), shifts),
        ("order", rule.order.is_some(), reads_dates),
        ("two_digit_years_from", rule.two_digit_years_from.is_some(), reads_dates),
        ("earliest", rule.earliest.is_some(), action == Action::Year),
        ("max", rule.max.is_some(), action == Action::Age),
        ("missing", !rule.missing.is_empty(), action.changes_values()),
        ("on_invalid", rule.on_invalid.is_some(), action.changes_values()),
    ];
    if let Some((setting, ..)) = settings.iter().find(|(_, is_set, applies)| *is_set && !applies) {
        return Err(invalid(format!("the setting {setting} does not apply to this rule")));
    }
    if shifts && rule.person.is_none() {
        return Err(invalid("shift-date needs person = \"COLUMN\", the column that says whose date it is"));
    }
    if rule.from.as_ref().is_some_and(|from| from.len() < 2) {
        return Err(invalid("from needs at least two columns"));
    }
    if [rule.earliest, rule.two_digit_years_from].into_iter().flatten().any(|year| !(1000..=9900).contains(&year)) {
        return Err(invalid("earliest and two_digit_years_from take a year of four digits"));
    }
    Ok(())
}

pub fn invalid(message: impl Into<String>) -> Error {
    ErrorCode::InvalidRules.error(message)
}
