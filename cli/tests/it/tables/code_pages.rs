//! Text that is not UTF-8: what is guessed, and what is asked for.

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
};

use super::table;
use crate::support::{Folder, Text, hashed};

const JAPANESE: [&str; 4] = ["山田 太郎", "鈴木 花子", "佐藤 さくら", "高橋 健一"];
const ASKS: &str = "--input-encoding";

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, _, lost) = encoding.encode(text);
    assert!(!lost);
    bytes.into_owned()
}

/// A table of `rows` rows that repeat these names, and the same with the names hashed.
fn people(names: &[&str], rows: usize) -> (String, String) {
    let with = |spell: fn(&str) -> String| {
        let lines = names.iter().cycle().take(rows).map(|name| format!("{}|M7|x\n", spell(name)));
        format!("name|mrn|ward\n{}", lines.collect::<String>())
    };
    (with(str::to_owned), with(|name| hashed(name)))
}

#[test]
fn code_pages_with_clear_evidence() {
    for (encoding, names) in [
        (SHIFT_JIS, &JAPANESE[..]),
        (GBK, &["王秀英", "李建国", "张桂兰", "刘志强"]),
        (BIG5, &["陳怡君", "林志明", "黃雅婷", "張家豪", "王淑芬"]),
        (EUC_KR, &["김민준", "이서연", "박지훈", "최수빈"]),
        (WINDOWS_1251, &["Иван Петров", "Мария Смирнова", "Ольга Кузнецова"]),
        (WINDOWS_1253, &["Γιώργος Παπαδόπουλος", "Μαρία Οικονόμου"]),
        (WINDOWS_1250, &["Łukasz Wiśniewski", "Małgorzata Dąbrowska", "Paweł Zieliński"]),
        (WINDOWS_1250, &["Jiří Dvořák", "Věra Němcová", "Zdeněk Kučera"]),
        (WINDOWS_1254, &["Ayşe Yılmaz", "Gülşen Doğan", "Çağrı Şahin"]),
        (WINDOWS_1252, &["µg/L", "mg/dL"]),
        (WINDOWS_1252, &["µmol/L", "°C"]),
        (WINDOWS_1252, &["José", "Müller", "µg/L", "µg/L", "µg/L"]),
        (WINDOWS_1252, &["Françoise Müller", "José Muñoz", "Søren Åberg"]),
    ] {
        let (text, expected) = people(names, 200);
        let done = table(encoded(&text, encoding), "-c name").succeeds();
        assert!(done.stdout == expected, "{names:?}");
        done.stderr.has(&format!("assumed {}", encoding.name()));
    }
}

#[test]
fn western_words_are_read_as_western_or_asked_about() {
    for word in "± £5 ½ été Ø ÅÄÖ m² 10³/µL créée Hélène naïve don’t “x” à N° µIU/mL Þór Bøe –".split(' ')
    {
        let (text, expected) = people(&[word], 50);
        let folder = Folder::new();
        folder.write("in.txt", encoded(&text, WINDOWS_1252));
        let done = folder.isomac("table in.txt -c name").command().output().unwrap();
        let asks = done.status.code() == Some(2) && String::from_utf8_lossy(&done.stderr).contains(ASKS);
        assert!(asks || done.stdout == expected.as_bytes(), "{word}");
    }
}

#[test]
fn too_few_words_are_asked_about() {
    for (encoding, words) in [(EUC_KR, ["남", "여"]), (WINDOWS_1251, ["м", "ж"]), (GBK, ["A型", "B型"])] {
        let (text, expected) = people(&words, 50);
        table(encoded(&text, encoding), "-c name").refusal().has("line 2").has(ASKS);
        let flags = format!("-c name {ASKS} {}", encoding.name());
        assert_eq!(table(encoded(&text, encoding), &flags).succeeds().stdout, expected);
    }
    table(b"name\nK\x94hler\nJos\x82\nMu\xA4oz\n", "-c name").refusal().has("cp850").has(ASKS);
}

#[test]
fn later_words_settle_a_doubt() {
    let names = [&["м"][..], &["x"; 20_000], &["Иван Петров", "Мария Смирнова", "Ольга Кузнецова"]].concat();
    let (text, expected) = people(&names, names.len());
    assert!(table(encoded(&text, WINDOWS_1251), "-c name").succeeds().stdout == expected);
}

#[test]
fn a_guess_swallows_no_delimiter_however_late() {
    for rows in [4, 30_000] {
        let start = encoded(&people(&JAPANESE, rows).0, SHIFT_JIS);
        let refusal = table([&start[..], b"Jos\xE9|planted|x\n"].concat(), "-c mrn").refusal();
        refusal.has(&format!("line {}", rows + 2)).has("swallows what may be a delimiter").has(ASKS);
    }
}

#[test]
fn a_character_that_ends_in_a_pipe_is_read_where_the_row_is_whole() {
    assert_eq!(encoded("ポ", SHIFT_JIS), b"\x83|");
    let (text, expected) = people(&[&JAPANESE[..], &["ポール"]].concat(), 10);
    assert_eq!(table(encoded(&text, SHIFT_JIS), "-c name").succeeds().stdout, expected);
}

#[test]
fn a_guess_swallows_no_escape() {
    assert_eq!(encoded("能", SHIFT_JIS), b"\x94\\");
    let (text, expected) = people(&[&JAPANESE[..], &["能"]].concat(), 5);
    let flags = "-c name --escape backslash";
    table(encoded(&text, SHIFT_JIS), flags).refusal().has("line 6").has("escape character").has(ASKS);
    assert_eq!(table(encoded(&text, SHIFT_JIS), &format!("{flags} {ASKS} sjis")).succeeds().stdout, expected);

    let lines: String = JAPANESE.iter().chain(&["能"]).map(|name| format!("{{\"name\":\"{name}\"}}\n")).collect();
    let (folder, lines) = (Folder::new(), encoded(&lines, SHIFT_JIS));
    folder.write("in.jsonl", &lines).isomac("table in.jsonl -c name").succeeds().stdout.has(&hashed("能"));
    folder.write("in.jsonl", [&lines[..], b"{\"name\":\"Jos\xE9\\nplanted\"}\n"].concat());
    folder.isomac("table in.jsonl -c name").refusal().has("line 6").has("a backslash");
}

#[test]
fn a_guess_moves_no_fixed_column() {
    let padded = |spare: fn(&str) -> usize| -> String {
        JAPANESE.iter().map(|name| format!("{name}{}M7001W\n", " ".repeat(12 - spare(name)))).collect()
    };
    let (by_characters, by_bytes) =
        (padded(|name| name.chars().count()), padded(|name| encoded(name, SHIFT_JIS).len()));
    let rows: String = JAPANESE.iter().map(|name| format!("{name},{},W\n", hashed("M7001"))).collect();
    let expected = format!("name,mrn,ward\n{rows}");
    let read = |text: &str, widths| table(encoded(text, SHIFT_JIS), &format!("-c mrn --fixed-width {widths}"));
    assert_eq!(read(&by_characters, "name:12,mrn:5,ward:1").succeeds().stdout, expected);
    read(&by_bytes, "name:12,mrn:5,ward:1").refusal().has("would move the columns").has("name:30b");
    assert_eq!(read(&by_bytes, "name:12b,mrn:5b,ward:1b").succeeds().stdout, expected);
    read(&by_bytes, "name:1b,mrn:17b").refusal().has("in the middle of a character");
    read(&by_bytes, "name:12,mrn:6b").refusal().has("NAME:WIDTH");
}

#[test]
fn utf8_that_was_padded_in_bytes() {
    table("Zoë  M7\n", "-c mrn --fixed-width name:6,mrn:2").succeeds().stderr.has("in bytes and not in characters");
    let found = table("Zoë  M7\n", "-c mrn --fixed-width name:6b,mrn:2b").succeeds().stdout;
    assert_eq!(found, format!("name,mrn\nZoë,{}\n", hashed("M7")));
}

#[test]
fn utf32() {
    let (text, expected) = people(&["Zoë", "😀"], 5000);
    for bytes_of in [u32::to_le_bytes, u32::to_be_bytes] {
        let bytes: Vec<u8> = format!("\u{FEFF}{text}").chars().flat_map(|c| bytes_of(c.into())).collect();
        assert!(table(bytes, "-c name").succeeds().stdout == format!("\u{FEFF}{expected}"));
    }
}
