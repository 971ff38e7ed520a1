//! Puts an answer into sentences.

use isomac::explain::join::{Answer, Finding};

use super::Side;

pub fn summary(answer: &Answer, rows: u64, their_rows: u64) -> String {
    let Some(first) = answer.findings.first() else {
        let cause = match (answer.holds_originals, answer.has_digests) {
            (true, _) => {
                "Their column holds some of your originals as they are, so it may not be pseudonymized at all."
            }
            (false, false) => "Their values are not written as a hash could be, so they may be serial or random codes.",
            (false, true) => "Their key may differ from yours, or the two tables may have no people in common.",
        };
        return format!("None of their pseudonyms was reproduced. {cause}");
    };
    let joins = format!("{} and {}", part(first.rows, "your", rows), part(first.their_rows, "their", their_rows));
    let mut summary = match first.differences.len() {
        0 => format!("With your own settings, {joins} join."),
        1 => format!("Their pseudonyms are reproduced with 1 difference. With it, {joins} join."),
        count => format!("Their pseudonyms are reproduced with {count} differences. With them, {joins} join."),
    };
    if answer.joined_before > 0 && !first.differences.is_empty() {
        summary += &format!(" With your own settings, {} join.", part(answer.joined_before, "your", rows));
    }
    if first.settings.is_none() {
        summary += " No rule of isomac gives these pseudonyms.";
    }
    summary
}

pub fn other_rows(finding: &Finding, rows: u64) -> String {
    let what = if finding.differences.len() == 1 { "difference" } else { "set of differences" };
    let caveat = if finding.settings.is_none() { " No rule of isomac gives their pseudonyms." } else { "" };
    format!("A further {what} accounts for {}.{caveat}", part(finding.rows, "your", rows))
}

pub fn ruled_out(answer: &Answer) -> Vec<String> {
    if !answer.findings.is_empty() || !answer.has_digests {
        return Vec::new();
    }
    let [alone, pairs, threes] = answer.depths.map(grouped);
    vec![
        "The search covered the key's formats, each hash that is long enough, plain and salted hashes, isomac's \
         steps, and what other systems do to letter case, numbers, dates, line endings and character sets."
            .to_owned(),
        format!(
            "Of your {} distinct values, each usual difference was tried alone on {alone}, in pairs on {pairs} and in \
             threes on {threes}. Rarer ones were tried on fewer.",
            grouped(answer.distinct)
        ),
    ]
}

pub fn hints(answer: &Answer, rows: u64, their_rows: u64, has_domain: bool) -> Vec<String> {
    let mut hints = Vec::new();
    if answer.findings.is_empty() && answer.has_digests {
        hints.push("Compare the fingerprints of the two keys, which each site's report shows.".to_owned());
        if !has_domain {
            hints.push("If they use a domain, name it. A domain cannot be guessed.".to_owned());
        }
        hints.push("Ask them for the pseudonyms of a few people whom you both have, and explain those.".to_owned());
    }
    let left = rows - answer.findings.iter().map(|finding| finding.rows).sum::<u64>();
    let their_left = their_rows - answer.findings.iter().map(|finding| finding.their_rows).sum::<u64>();
    if !answer.findings.is_empty() && left > 0 {
        let cause = match their_left {
            0 => "All of their rows are accounted for, so they do not have those people.",
            _ => "They may not have those people, or may have other values for them.",
        };
        hints.push(format!("No difference accounts for the other {}. {cause}", part(left, "your", rows)));
    }
    hints
}

pub fn warnings(answer: &Answer, mine: &Side, theirs: &Side) -> Vec<String> {
    let mut warnings = [&mine.notes[..], &theirs.notes].concat();
    for (side, whose) in [(mine, "your"), (theirs, "their")] {
        let left_out =
            |error| format!("{} of {whose} values cannot be read and are left out: {error}", side.unreadable);
        warnings.extend(side.first_error.as_ref().map(left_out));
    }
    let Some(first) = answer.findings.first() else { return warnings };
    if answer.tidied > 0 {
        warnings.push(format!(
            "{} of their values have white space, a spreadsheet's guard or .0 around the pseudonym; remove that \
             before you join",
            answer.tidied
        ));
    }
    if first.merged > 0 {
        warnings.push(format!(
            "{} of your distinct values share their pseudonym with another; check that those are the same people",
            first.merged
        ));
    }
    if first.by_chance > 0 {
        warnings.push(format!(
            "their pseudonyms are so short that about {} of your values join by chance",
            first.by_chance
        ));
    }
    if first.differences.iter().any(|difference| difference.code == "plain-hash") {
        warnings.push("a hash with no key hides nothing from someone who can list the possible values".to_owned());
    }
    warnings
}

/// Such as `950 of your 1,000 rows (95%)`. Only all is 100%, and only none is 0%.
fn part(count: u64, whose: &str, rows: u64) -> String {
    let percent = match (1000 * count + rows / 2) / rows {
        0 if count > 0 => "under 0.1".to_owned(),
        1000 if count < rows => "over 99.9".to_owned(),
        tenths => (tenths as f64 / 10.0).to_string(),
    };
    format!("{} of {whose} {} {} ({percent}%)", grouped(count), grouped(rows), if rows == 1 { "row" } else { "rows" })
}

fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}
