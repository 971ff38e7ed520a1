//! What else the other side may have had for a message.

use super::change::Rarity::{self, Common, Rare, Remote, Unusual};
use super::change::{Change, Stage};
use super::difference::Kind;
use super::step::{Step, run};
use super::{form_changes, json};
use crate::schemes::url::Url;
use crate::text::BOM;

pub(super) fn change(code: &'static str, rarity: Rarity, text: &str, steps: Vec<Step>) -> Change {
    Change::new(Kind::Message, code, rarity, text, steps)
}

/// The stages of a body, before a scheme adds anything to it.
pub(super) fn body_stages(body: &[u8]) -> Vec<Stage> {
    let unwrap = unwrapping(body);
    let inner = unwrap.iter().find_map(|change| run(&change.steps, body).filter(|inner| is_text(inner)));
    let inner = inner.as_deref().map_or(body, |inner| &inner[..]);
    let unmarked = inner.strip_prefix(BOM).unwrap_or(inner);
    let mut rebuilt = str::from_utf8(unmarked).map(json_changes).unwrap_or_default();
    if rebuilt.is_empty() {
        rebuilt = form_changes::changes(unmarked);
    }

    let unmark = change(
        "byte-order-mark",
        Common,
        "They signed it without its byte-order mark.",
        vec![Step::DropPrefix(BOM.into())],
    );
    let mark =
        change("byte-order-mark", Rare, "They signed it with a byte-order mark in front.", vec![Step::prepend(BOM)]);
    let wrap = change("base64-wrapping", Rare, "They signed the base64 of the message.", vec![Step::Base64]);
    let (unmark, mark) = if inner.starts_with(BOM) { (vec![unmark], vec![]) } else { (vec![], vec![mark]) };
    let forms = vec![
        change("unicode-form", Rare, "They signed it with accents composed (Unicode NFC).", vec![Step::Nfc]),
        change("unicode-form", Rare, "They signed it with accents decomposed (Unicode NFD).", vec![Step::Nfd]),
    ];
    [unwrap, unmark, forms, rebuilt, endings(), line_breaks(), mark, vec![wrap]].map(Stage::from).into()
}

/// The stage at which the whole signed text becomes bytes.
pub(super) fn character_sets() -> Stage {
    let ascii = "They encode the message as ASCII, with ? for other characters.";
    Stage::from(vec![
        change("utf-16", Unusual, "They encode the message as UTF-16LE (.NET's Encoding.Unicode).", vec![Step::Utf16]),
        change("latin-1", Unusual, "They encode the message as Latin-1.", vec![Step::Latin1]),
        change("ascii", Unusual, ascii, vec![Step::Ascii]),
        change("ascii", Rare, ascii, vec![Step::MaskAstral, Step::Ascii]),
        change(
            "utf-8-twice",
            Remote,
            "They read the message as Latin-1, and encode that as UTF-8.",
            vec![Step::FromLatin1],
        ),
    ])
}

fn is_text(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok() && !bytes.contains(&0)
}

fn unwrapping(body: &[u8]) -> Vec<Change> {
    let text = "Your message is wrapped in base64, as by a gateway, and they signed what is inside.";
    let mut changes = vec![change("base64-wrapping", Common, text, vec![Step::FromBase64])];
    if !is_text(body) {
        let steps = vec![Step::DropPrefix(vec![0xFF, 0xFE]), Step::FromUtf16];
        if body.contains(&0) {
            changes.push(change("utf-16", Common, "Your message is in UTF-16LE, and they signed it as UTF-8.", steps));
        }
        let text = "Your message is in Latin-1, and they signed it as UTF-8.";
        changes.push(change("latin-1", Common, text, vec![Step::FromLatin1]));
    }
    changes
}

pub(super) fn endings() -> Vec<Change> {
    let without = vec![Step::DropSuffix(b"\n".into()), Step::DropSuffix(b"\r".into())];
    vec![
        change("final-newline", Common, "They signed it without its final newline.", without),
        change(
            "final-newline",
            Common,
            "They signed it with a newline at the end, as echo adds.",
            vec![Step::append("\n")],
        ),
        change("final-newline", Unusual, "They signed it with CRLF at the end.", vec![Step::append("\r\n")]),
    ]
}

fn line_breaks() -> Vec<Change> {
    let (to_lf, to_crlf) = (Step::replace("\r\n", "\n"), Step::replace("\n", "\r\n"));
    vec![
        change("line-breaks", Unusual, "They signed it with LF line breaks, not CRLF.", vec![to_lf.clone()]),
        change("line-breaks", Unusual, "They signed it with CRLF line breaks, not LF.", vec![to_lf, to_crlf]),
    ]
}

/// One choice in writing JSON: how unusual it is, its words, and its steps.
type Style = (usize, &'static str, Vec<Step>);

/// Every combination of styles. However many it holds, one rebuilding is one difference.
fn json_changes(text: &str) -> Vec<Change> {
    use json::Step::{Compact, Escape, Indent, Numbers, PlainStrings, Python, Sort, Space};
    let Some(compact) = Compact.apply(text).filter(|_| json::is_document(text)) else { return Vec::new() };
    let own = |steps: &[json::Step]| steps.iter().copied().map(Step::Json).collect::<Vec<_>>();
    let (escape, slash) = (own(&[Escape { upper: false }]), vec![Step::replace("/", "\\/")]);
    let html = [("<", "\\u003c"), (">", "\\u003e"), ("&", "\\u0026")].map(|(from, to)| Step::replace(from, to));
    let plain = Step::Json(PlainStrings);

    // A style that makes no difference to this document is dropped before it multiplies.
    let distinct = |first: &[Step], styles: Vec<Style>| {
        let mut seen = vec![run([], compact.as_bytes())];
        let changing = styles.into_iter().filter(|(_, _, steps)| {
            let result = run(first.iter().chain(steps), compact.as_bytes());
            let is_new = !seen.contains(&result);
            seen.push(result);
            is_new
        });
        [(0, "", Vec::new())].into_iter().chain(changing).collect::<Vec<Style>>()
    };
    let strings = distinct(
        std::slice::from_ref(&plain),
        vec![
            (0, "with no needless escapes", vec![]),
            (0, "with \\u escapes", escape.clone()),
            (1, "with \\/ escapes", slash.clone()),
            (1, "with \\u and \\/ escapes", [escape, slash].concat()),
            (2, "with <, > and & escaped", html.into()),
            (2, "with upper-case \\u escapes", own(&[Escape { upper: true }])),
        ],
    );
    let orders = distinct(&[], vec![(1, "sorted by name", own(&[Sort]))]);
    let numbers = distinct(
        &[],
        vec![
            (1, "with numbers as Python writes them (1.50 as 1.5)", own(&[Numbers { keep_point: true }])),
            (1, "with numbers as JavaScript writes them (1.0 as 1)", own(&[Numbers { keep_point: false }])),
        ],
    );
    let layouts: [Style; 6] = [
        (0, "", vec![]),
        (0, "compact", own(&[Compact])),
        (0, "with a space after each comma and colon", own(&[Compact, Space])),
        (1, "indented by 2 spaces", own(&[Indent("  ")])),
        (1, "indented by 4 spaces", own(&[Indent("    ")])),
        (2, "indented by tabs", own(&[Indent("\t")])),
    ];

    let mut changes =
        vec![change("python-dict", Unusual, "They signed Python's str(dict), which is not JSON.", own(&[Python]))];
    for (number, order) in numbers.iter().flat_map(|number| orders.iter().map(move |order| (number, order))) {
        for (string, layout) in strings.iter().flat_map(|string| layouts.iter().map(move |layout| (string, layout))) {
            let styles = [number, order, layout, string];
            let words: Vec<_> = [layout, order, string, number].iter().map(|s| s.1).filter(|w| !w.is_empty()).collect();
            // Sorting loses the layout, so it must name one.
            if words.is_empty() || layout.1.is_empty() && !order.1.is_empty() {
                continue;
            }
            let unescape = (!string.1.is_empty()).then_some(&plain);
            let steps = unescape.into_iter().chain(styles.iter().flat_map(|style| &style.2)).cloned().collect();
            let rarity = Common.raised(styles.iter().map(|style| style.0).sum());
            changes.push(change("json-rebuilt", rarity, &format!("They signed the JSON {}.", words.join(", ")), steps));
        }
    }
    changes
}

/// The first web address in a message.
pub(super) fn find_url(message: &[u8]) -> Option<&str> {
    let start = ["https://", "http://"].iter().filter_map(|s| memchr::memmem::find(message, s.as_bytes())).min()?;
    let length =
        message[start..].iter().take(8192).take_while(|b| b.is_ascii_graphic() && !b"\"'<>\\".contains(b)).count();
    str::from_utf8(&message[start..start + length]).ok()
}

/// The stages of a URL in the signed text. They run from its end to its start, so each finds its text unchanged.
pub(super) fn url_stages(text: &str) -> Vec<Stage> {
    let Ok(url) = Url::parse(text) else { return Vec::new() };
    let swap = |code, rarity, words: &str, from: String, to: String| {
        change(code, rarity, &format!("They signed the URL {words}."), vec![Step::ReplaceFirst(from.into(), to.into())])
    };
    let (bare, origin) = (Url { query: None, ..url }, Url { path: "", query: None, ..url });
    let query = url.query.map(|_| swap("url-query", Rare, "without its query", url.to_string(), bare.to_string()));
    let slash = match bare.to_string() {
        path if path.ends_with('/') => {
            swap("url-final-slash", Common, "without its final slash", path.clone(), path[..path.len() - 1].into())
        }
        path => swap("url-final-slash", Common, "with a final slash", path.clone(), path + "/"),
    };
    let ports = [None, Some("443"), Some("80")].into_iter().filter(|&port| port != url.port).map(|port| {
        let words = port.map_or("without its port".to_owned(), |port| format!("with the port {port}"));
        swap("url-port", Common, &words, origin.to_string(), Url { port, ..origin }.to_string())
    });
    let other = if url.scheme == "https" { "http" } else { "https" };
    let words = format!("with {other}, as a proxy may have changed it");
    let scheme = swap("url-scheme", Common, &words, format!("{}://", url.scheme), format!("{other}://"));
    [query.into_iter().collect(), vec![slash], ports.collect(), vec![scheme]].map(Stage::from).into()
}
