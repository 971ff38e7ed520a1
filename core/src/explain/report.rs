//! Puts the search's outcome into words.

use super::change::{MAX_TOGETHER, Stage};
use super::difference::Difference;
use super::question::{Question, Scheme};
use super::search::Search;
use super::tag::{MIN_BYTES, Reading};

/// The starts of credentials that sit beside a webhook's secret, and get copied in its place.
const OTHER_CREDENTIALS: [(&[&str], &str); 4] = [
    (&["sk_live_", "sk_test_", "rk_live_", "rk_test_", "pk_live_", "pk_test_"], "a Stripe API key"),
    (&["xoxb-", "xoxp-", "xapp-"], "a Slack token"),
    (&["ghp_", "ghs_", "github_pat_"], "a GitHub token"),
    (&["shpat_"], "a Shopify access token"),
];

pub(super) fn success(differences: &[Difference]) -> String {
    match differences.len() {
        0 => "The tag matches as it is.".to_owned(),
        1 => "The tag is reproduced, with 1 difference.".to_owned(),
        count => format!("The tag is reproduced, with {count} differences."),
    }
}

pub(super) fn failure(depth: usize, readable: bool) -> String {
    if !readable {
        return format!(
            "The tag was not reproduced: it is not {MIN_BYTES} to 64 bytes in any form of hex or base64, so nothing was tried."
        );
    }
    let stopped = |rest| format!(" The message is long, so the search stopped early: {rest} were not tried.");
    let (covered, caveat) = match depth {
        0 => {
            return "The tag was not reproduced, but the message is so long that the search stopped early, with \
                    nothing ruled out. Have the other side sign a short message."
                .to_owned();
        }
        1 => ("any one of the known differences", stopped("the less likely pairs and sets of three")),
        MAX_TOGETHER => ("any of the known differences, alone or up to three together", String::new()),
        _ => ("any one or two of the known differences", stopped("the less likely sets of three")),
    };
    format!(
        "The tag was not reproduced by {covered}.{caveat} The likeliest cause is a different secret, such as another \
         endpoint's or a rotated one; the next is a message that lost content or order on its way."
    )
}

/// What each difference alone would have explained, by kind.
pub(super) fn ruled_out(search: &Search<'_>, depth: usize) -> Vec<String> {
    if depth == 0 || search.readings.is_empty() {
        return Vec::new();
    }
    let codes = |stages: &[Stage]| {
        stages.iter().flat_map(|stage| &stage.changes).map(|change| change.difference.code.replace('-', " ")).collect()
    };
    let tried = || search.constructions.iter().filter(|construction| construction.changes <= depth.min(1));
    let shapes = tried().flat_map(|construction| &construction.differences).filter(|d| d.code != "another-hash");
    let forms = "hex in either case or in pairs, base64, base64url, base64 of hex, percent escapes, + as a space, \
                 a prefix, shortening";
    let lists: [(&str, Vec<String>); 5] = [
        ("key", codes(search.key_stages)),
        ("message", codes(search.message_stages)),
        ("hash", tried().map(|construction| construction.algorithm.to_string()).collect()),
        ("construction", shapes.map(|difference| difference.code.replace('-', " ")).collect()),
        ("tag", vec![forms.to_owned()]),
    ];
    let line = |(kind, items): (&str, Vec<String>)| {
        let distinct = items.iter().enumerate().filter(|&(index, item)| !items[..index].contains(item));
        format!("{kind}: {}", distinct.map(|(_, item)| item.as_str()).collect::<Vec<_>>().join(", "))
    };
    lists.into_iter().map(line).collect()
}

/// Things worth a look, none of them proved.
pub(super) fn hints(question: &Question<'_>, reading: Option<&Reading>) -> Vec<String> {
    let mut hints = Vec::new();
    if let Some(reading) = reading {
        if reading.bytes.len() < 8 {
            hints.push("The tag is under 64 bits, so there is a slight chance that it matched by accident.".to_owned());
        }
        return hints;
    }
    if question.key.require_not_blank().is_err() {
        hints.push("Your key is empty or blank, as an unset variable would be.".to_owned());
    }
    for (starts, what) in OTHER_CREDENTIALS {
        if starts.iter().any(|start| question.key.expose().starts_with(start.as_bytes())) {
            hints.push(format!("Your key looks like {what}; webhooks are signed with a separate signing secret."));
        }
    }
    if question.message.body == b"[object Object]" {
        hints.push("Your message is what JavaScript makes of a parsed body; get the raw bytes.".to_owned());
    }
    match question.scheme {
        Some(Scheme::Request(_)) => {
            hints
                .push("Only one canonical form of the request was tried; compare it with the other side's.".to_owned());
        }
        Some(Scheme::Webhook(_)) if question.message.body.is_empty() => {
            hints.push("Your body is empty, as it is when a parser has read it first.".to_owned());
        }
        _ => {}
    }
    hints
}
