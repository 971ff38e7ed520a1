//! Decodes a value by Specific Character Set, so that an identifier is the same text as in a table.
//!
//! Only identifiers are decoded. Kept text is copied as bytes.

use encoding_rs::Encoding;

const ESCAPE: u8 = 0x1B;

/// A set that ISO 2022 can switch to.
#[derive(Clone, Copy, PartialEq)]
enum Set {
    Ascii,
    Latin1,
    Upper(&'static Encoding),
    JisX0208,
    JisX0212,
}

/// Each set's ISO-IR number and its escape sequence (PS3.3 C.12.1.1.2).
static SETS: [(&str, &[u8], Set); 18] = [
    ("6", b"(B", Set::Ascii),
    ("14", b"(J", Set::Ascii),
    ("87", b"$B", Set::JisX0208),
    ("159", b"$(D", Set::JisX0212),
    ("100", b"-A", Set::Latin1),
    ("101", b"-B", Set::Upper(&encoding_rs::ISO_8859_2_INIT)),
    ("109", b"-C", Set::Upper(&encoding_rs::ISO_8859_3_INIT)),
    ("110", b"-D", Set::Upper(&encoding_rs::ISO_8859_4_INIT)),
    ("144", b"-L", Set::Upper(&encoding_rs::ISO_8859_5_INIT)),
    ("127", b"-G", Set::Upper(&encoding_rs::ISO_8859_6_INIT)),
    ("126", b"-F", Set::Upper(&encoding_rs::ISO_8859_7_INIT)),
    ("138", b"-H", Set::Upper(&encoding_rs::ISO_8859_8_INIT)),
    ("148", b"-M", Set::Upper(&encoding_rs::WINDOWS_1254_INIT)),
    ("203", b"-b", Set::Upper(&encoding_rs::ISO_8859_15_INIT)),
    ("166", b"-T", Set::Upper(&encoding_rs::WINDOWS_874_INIT)),
    ("13", b")I", Set::Upper(&encoding_rs::SHIFT_JIS_INIT)),
    ("149", b"$)C", Set::Upper(&encoding_rs::EUC_KR_INIT)),
    ("58", b"$)A", Set::Upper(&encoding_rs::GBK_INIT)),
];

/// The text of `value` under the terms of (0008,0005), or `None` if it is not valid there.
pub fn decode(value: &[u8], terms: &[u8]) -> Option<String> {
    if is_plain(value) {
        return strictly(encoding_rs::UTF_8, value);
    }
    let terms: Vec<String> = terms.split(|&byte| byte == b'\\').map(registration).collect();
    match terms[0].as_str() {
        "192" => strictly(encoding_rs::UTF_8, value),
        "GB18030" | "GBK" => strictly(encoding_rs::GB18030, value),
        // Many writers declare nothing and use one of these two. Latin-1 text is hardly ever valid UTF-8.
        "" | "6" if terms.len() == 1 && !value.contains(&ESCAPE) => {
            strictly(encoding_rs::UTF_8, value).or_else(|| decode_run(value, Set::Latin1))
        }
        _ => {
            let mut named = terms.iter().filter_map(|term| SETS.iter().find(|(number, ..)| number == term));
            decode_iso_2022(value, named.find(|(.., set)| is_upper(*set)).map(|(.., set)| *set))
        }
    }
}

/// Whether the bytes mean the same in every character set.
pub fn is_plain(value: &[u8]) -> bool {
    value.is_ascii() && !value.contains(&ESCAPE)
}

/// `ISO_IR 100`, `ISO 2022 IR 100` and the misspelled `ISO-IR 100` all give `100`.
fn registration(term: &[u8]) -> String {
    let letters = term.iter().filter(|byte| byte.is_ascii_alphanumeric());
    let term: String = letters.map(|byte| char::from(byte.to_ascii_uppercase())).collect();
    term.trim_start_matches("ISO2022IR").trim_start_matches("ISOIR").to_owned()
}

fn is_upper(set: Set) -> bool {
    matches!(set, Set::Latin1 | Set::Upper(_))
}

fn decode_iso_2022(value: &[u8], mut upper: Option<Set>) -> Option<String> {
    let (mut lower, mut text) = (Set::Ascii, String::new());
    for (index, mut run) in value.split(|&byte| byte == ESCAPE).enumerate() {
        if index > 0 {
            let &(_, escape, set) = SETS.iter().find(|(_, escape, _)| run.starts_with(escape))?;
            run = &run[escape.len()..];
            if is_upper(set) { upper = Some(set) } else { lower = set }
        }
        // Every upper set holds ASCII as its lower half.
        let set = if lower == Set::Ascii { upper.unwrap_or(lower) } else { lower };
        text += &decode_run(run, set)?;
    }
    Some(text)
}

fn decode_run(run: &[u8], set: Set) -> Option<String> {
    let as_euc_jp = |prefix: &[u8]| {
        let pairs = run.chunks(2).flat_map(|pair| prefix.iter().copied().chain(pair.iter().map(|byte| byte ^ 0x80)));
        strictly(encoding_rs::EUC_JP, &pairs.collect::<Vec<_>>()).filter(|_| run.is_ascii())
    };
    match set {
        Set::Ascii => strictly(encoding_rs::UTF_8, run).filter(|text| text.is_ascii()),
        Set::Latin1 => Some(encoding_rs::mem::decode_latin1(run).into_owned()),
        Set::Upper(encoding) => strictly(encoding, run),
        Set::JisX0208 => as_euc_jp(&[]),
        Set::JisX0212 => as_euc_jp(&[0x8F]),
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}
