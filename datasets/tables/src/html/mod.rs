//! A report as one page, which holds no script and loads nothing.

mod chart;
mod markup;
mod tables;

use markup::Cell::{Count, Words};
use markup::{Html, table, tag, text};

use crate::names::WITHHELD;
use crate::{CheckReport, Finding, FindingKind, Groups, Join, Report};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Delivery report</title>"#;

/// The page of a job, of a check, or of a job and the check that followed it.
pub fn page(job: Option<&Report>, check: Option<&CheckReport>) -> String {
    let mut body = vec![tag("h1", [text("Delivery report")]), verdict(check), identity(job, check)];
    let mut section = |title: &str, parts: Vec<Html>| {
        body.extend((!parts.is_empty()).then(|| tag("section", [tag("h2", [text(title)])].into_iter().chain(parts))));
    };
    section("Findings", check.and_then(|check| findings(&check.findings)).into_iter().collect());
    section("Accepted by the rules", check.and_then(|check| findings(&check.accepted)).into_iter().collect());
    section("Warnings", warnings(job, check).into_iter().collect());
    section("Group sizes", check.iter().flat_map(|check| &check.groups).map(groups).collect());
    section("Joins", check.and_then(|check| joins(&check.joins)).into_iter().collect());
    section("Tables", tables::all(job, check));
    format!("{HEAD}\n<style>\n{}</style>\n{}\n</html>", include_str!("page.css"), String::from(tag("main", body)))
}

fn verdict(check: Option<&CheckReport>) -> Html {
    let Some(check) = check else { return tag(r#"p class="verdict warn""#, [text("This delivery was not checked.")]) };
    let rows = markup::number(check.tables.iter().map(|table| table.rows).sum());
    let (paragraph, words) = match check.findings.len() {
        0 => (r#"p class="verdict good""#, "The check has no finding.".to_owned()),
        1 => (r#"p class="verdict bad""#, "The check has 1 finding.".to_owned()),
        count => (r#"p class="verdict bad""#, format!("The check has {count} findings.")),
    };
    let scope = [text(format!(" Tables searched: {}. Rows searched: ", check.tables.len())), rows, text(".")];
    tag(paragraph, [tag("strong", [text(words)])].into_iter().chain(scope))
}

fn identity(job: Option<&Report>, check: Option<&CheckReport>) -> Html {
    let of_job = job.map(|job| (&job.keys, &job.rules_digest));
    let Some((keys, digest)) = of_job.or(check.map(|check| (&check.keys, &check.rules_digest))) else {
        return Html::default();
    };
    let label = |name| if keys.len() == 1 { "Key fingerprint".to_owned() } else { format!("Key fingerprint ({name})") };
    let facts = keys.iter().map(|(name, fingerprint)| (label(name), fingerprint.as_str()));
    let facts = facts.chain([("Rules digest".to_owned(), digest.as_str()), ("isomac".to_owned(), isomac::VERSION)]);
    tag("dl", facts.flat_map(|(name, value)| [tag("dt", [text(name)]), tag("dd", [text(value)])]))
}

fn findings(findings: &[Finding]) -> Option<Html> {
    let row = |finding: &Finding| {
        let kind = match finding.kind {
            FindingKind::Leak => "Leak",
            FindingKind::Mismatch => "Mismatch",
            FindingKind::Distinct => "Distinct values",
            FindingKind::Join => "Broken join",
            FindingKind::SmallGroups => "Small groups",
            FindingKind::Unread => "Not searched",
        };
        let (kind, column) = (tag("strong", [text(kind)]), finding.place.column.as_deref().unwrap_or_default());
        let words = [kind, tables::name(&finding.place), text(column), text(&finding.message)].map(Words);
        words.into_iter().chain([Count(Some(finding.count)), Count(finding.first_row)]).collect()
    };
    (!findings.is_empty())
        .then(|| table(&["Kind", "Table", "Column", "What", "Count", "First row"], findings.iter().map(row)))
}

fn warnings(job: Option<&Report>, check: Option<&CheckReport>) -> Option<Html> {
    let of_tables = job.iter().flat_map(|job| &job.tables).flat_map(|table| {
        let place = tables::place_of(table);
        let is_shown = check.is_none_or(|check| check.tables.iter().any(|it| tables::is_same(&it.place, &place)));
        let name = if is_shown { tables::name(&place) } else { text(WITHHELD) };
        table.warnings.iter().map(move |warning| Html::from_iter([name.clone(), text(": "), text(warning)]))
    });
    let of_job = job.map_or(&[][..], |job| &job.warnings);
    let of_check = check.iter().flat_map(|check| &check.warnings).filter(|warning| !of_job.contains(warning));
    let general = of_job.iter().chain(of_check);
    let items: Vec<_> = general.map(text).chain(of_tables).map(|warning| tag("li", [warning])).collect();
    (!items.is_empty()).then(|| tag("ul", items))
}

fn groups(groups: &Groups) -> Html {
    let counted =
        groups.person.as_ref().map_or("each row is a person".to_owned(), |it| format!("people are counted by {it}"));
    let title =
        [tables::name(&groups.place), tag("small", [text(format!("by {}; {counted}", groups.columns.join(", ")))])];
    let counts = [groups.people, groups.groups, groups.k, groups.alone, groups.under_5, groups.under_11];
    let headings =
        ["People", "Groups", "Smallest group (k)", "People alone", "In groups under 5", "In groups under 11"];
    tag(
        "article",
        [tag("h3", title), table(&headings, [counts.map(|count| Count(Some(count))).into()]), chart::of(groups)],
    )
}

fn joins(joins: &[Join]) -> Option<Html> {
    let row = |join: &Join| {
        let column = |place: &crate::Place| {
            Words([tables::name(place), text(" "), tag("code", place.column.as_ref().map(text))].into_iter().collect())
        };
        let state = match join.shared_after {
            after if after >= join.shared_before => tag(r#"span class="good""#, [text("whole")]),
            0 => tag(r#"span class="bad""#, [text("broken")]),
            _ => tag(r#"span class="warn""#, [text("fewer")]),
        };
        let counts = [join.distinct, join.shared_before, join.shared_after].map(|count| Count(Some(count)));
        [column(&join.column), column(&join.parent)].into_iter().chain(counts).chain([Words(state)]).collect()
    };
    let headings = ["Key", "Refers to", "Distinct", "Shared before", "Shared after", "State"];
    (!joins.is_empty()).then(|| table(&headings, joins.iter().map(row)))
}
