//! What else the other side may have made of the secret.

use super::change::Rarity::{self, Common, Rare, Remote, Unusual};
use super::change::{Change, Route, Stage};
use super::difference::Kind;
use super::step::{Step, run};
use crate::{Key, KeyFormat};

/// The longest secret that is searched.
pub(super) const MAX_KEY_BYTES: usize = 8 << 10;
const USUAL_PREFIX: &str = "whsec_";

/// The stages of a secret that we would strip of `prefix` and read in `format`.
pub(super) fn stages(secret: &[u8], prefix: &str, format: KeyFormat) -> Vec<Stage> {
    vec![strays(secret).into(), prefixes(secret, prefix), readings(secret, format)]
}

/// As [`stages`], for a secret that is no vendor's and so has no prefix.
pub(super) fn plain_stages(secret: &[u8], format: KeyFormat) -> Vec<Stage> {
    vec![strays(secret).into(), readings(secret, format)]
}

/// Each key that the stages can make of `secret`, by its cheapest route.
pub(super) fn distinct_keys(secret: &[u8], stages: &[Stage]) -> Vec<(Route, Key)> {
    let mut keys: Vec<(Route, Key)> = Vec::new();
    for route in Route::all(stages) {
        let bytes = run(route.steps(stages), secret);
        if let Some(bytes) = bytes.filter(|bytes| keys.iter().all(|(_, known)| known.expose() != &bytes[..])) {
            keys.push((route, Key::from_bytes(&bytes)));
        }
    }
    keys
}

/// Whether a secret is something that people could type, and an environment variable could hold.
pub(super) fn is_text(secret: &[u8]) -> bool {
    str::from_utf8(secret).is_ok_and(|text| !text.chars().any(|c| c.is_control() && !c.is_ascii_whitespace()))
}

fn change(code: &'static str, rarity: Rarity, text: &str, steps: Vec<Step>) -> Change {
    Change::new(Kind::Key, code, rarity, text, steps)
}

fn strays(secret: &[u8]) -> Vec<Change> {
    let text = str::from_utf8(secret).unwrap_or_default();
    let without = |is_stray: &dyn Fn(char) -> bool| {
        let (start, end) =
            (text.len() - text.trim_start_matches(is_stray).len(), text.trim_end_matches(is_stray).len());
        // A key that is all strays must not turn up in a snippet.
        let drop = || vec![Step::DropPrefix(text[..start].into()), Step::DropSuffix(text[end..].into())];
        if start < end { drop() } else { Vec::new() }
    };
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
    let unquoted = without(&|c| is_blank(c) || "\"'“”‘’".contains(c));
    let mut changes = vec![
        change(
            "white-space-in-key",
            Common,
            "Your key has white space around it, and theirs has not.",
            without(&is_blank),
        ),
        change("quotes-in-key", Common, "Your key has quotes around it, and theirs has not.", unquoted),
    ];
    for (code, rarity, what, before, after) in [
        ("white-space-in-key", Common, "ends in a newline", "", "\n"),
        ("white-space-in-key", Rare, "ends in a carriage return and a newline", "", "\r\n"),
        ("white-space-in-key", Remote, "ends in a carriage return", "", "\r"),
        ("white-space-in-key", Rare, "ends in a space", "", " "),
        ("white-space-in-key", Remote, "starts with a space", " ", ""),
        ("quotes-in-key", Rare, "has double quotes around it", "\"", "\""),
        ("quotes-in-key", Remote, "has single quotes around it", "'", "'"),
    ] {
        let steps = vec![Step::Frame(vec![before.into(), after.into()])];
        changes.push(change(code, rarity, &format!("Their key {what}, unlike yours."), steps));
    }
    changes
}

fn prefixes(secret: &[u8], ours: &str) -> Stage {
    let prefix = if ours.is_empty() { USUAL_PREFIX } else { ours };
    let drop = vec![Step::DropPrefix(prefix.into())];
    let other = if memchr::memmem::find(secret, prefix.as_bytes()).is_none() {
        change(
            "key-prefix",
            Rare,
            &format!("Their key starts with {prefix:?}, unlike yours."),
            vec![Step::prepend(prefix)],
        )
    } else if ours.is_empty() {
        change("key-prefix", Common, &format!("They drop the key's prefix {prefix:?}."), drop.clone())
    } else {
        change("key-prefix", Common, &format!("They keep the key's prefix {prefix:?}."), Vec::new())
    };
    Stage { ours: if ours.is_empty() { Vec::new() } else { drop }, changes: vec![other] }
}

fn readings(secret: &[u8], format: KeyFormat) -> Stage {
    use Step::{Ascii, Base64, FromBase64, FromHex, Hex, Latin1, Sha256, Take, Upper, Utf16};
    let ours = match format {
        KeyFormat::Text | KeyFormat::Raw => vec![],
        KeyFormat::Hex => vec![FromHex],
        KeyFormat::Base64 => vec![FromBase64],
        KeyFormat::Passphrase => vec![Sha256],
    };
    let mut changes = vec![
        change("key-as-text", Common, "They use the key's text as it is.", vec![]),
        change("key-as-hex", Common, "They decode the key from hex.", vec![FromHex]),
        change("key-as-base64", Common, "They decode the key from base64.", vec![FromBase64]),
        change("key-hashed", Unusual, "Their key is the SHA-256 of the passphrase, as 32 raw bytes.", vec![Sha256]),
        change(
            "key-hashed-to-hex",
            Unusual,
            "Their key is the SHA-256 of the passphrase, as hex text.",
            vec![Sha256, Hex],
        ),
        change(
            "key-hashed-to-hex",
            Remote,
            "Their key is the SHA-256 of the passphrase, as upper-case hex text.",
            vec![Sha256, Hex, Upper],
        ),
        change("key-as-utf-16", Unusual, "They encode the key as UTF-16LE (.NET's Encoding.Unicode).", vec![Utf16]),
        change("key-as-latin-1", Rare, "They encode the key as Latin-1.", vec![Latin1]),
        change("key-as-ascii", Rare, "They encode the key as ASCII, with ? for other characters.", vec![Ascii]),
        change("empty-key", Remote, "Their key is empty, as an unset variable would be.", vec![Take(0)]),
    ];
    if is_text(secret) {
        changes.extend([
            change("key-written-as-hex", Remote, "Their key is the hex text of your key's bytes.", vec![Hex]),
            change("key-written-as-base64", Remote, "Their key is the base64 text of your key's bytes.", vec![Base64]),
        ]);
    } else {
        // A binary key was decoded from something, and they may not have decoded it.
        changes.extend([
            change("key-as-text", Common, "They use the key's hex text, undecoded.", vec![Hex]),
            change("key-as-text", Unusual, "They use the key's upper-case hex text, undecoded.", vec![Hex, Upper]),
            change("key-as-text", Common, "They use the key's base64 text, undecoded.", vec![Base64]),
        ]);
    }
    changes.retain(|change| change.steps != ours);
    Stage { ours, changes }
}
