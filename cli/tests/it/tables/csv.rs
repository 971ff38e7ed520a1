//! Delimited text that must be read, and what comes out.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use sha2::Sha512;

use super::{CLEAN, NAME, table, windows_1252};
use crate::support::formulas::{mac_with, subkey};
use crate::support::{Folder, KEY, Text, gzip, hashed, utf16};

fn clean_result() -> String {
    format!("id,name,city\n1,{},Köln\n2,{},Besançon\n", hashed("JOSÉ MUÑOZ"), hashed("FRANÇOISE MÜLLER"))
}

#[test]
fn other_cells_keep_their_exact_text() {
    let with_names = |first: &str, second: &str| {
        format!(
            "zip,\"name\",note\n00501,{first},NA\n\"007\",{second},\"two\r\nlines, \"\"quoted\"\"\"\n1.50,,5\" disk\n"
        )
    };
    let done = table(with_names(" ann ", r#""o""neil""#), NAME).succeeds();
    assert_eq!(done.stdout, with_names(&hashed("ANN"), &hashed("O\"NEIL")));
    done.stderr.has("3 rows").has("2 hashed, 1 empty").has("key fingerprint");
}

fn ssn_steps(text: &str) -> String {
    let bare = text.replace(|character: char| character.is_ascii_punctuation(), "");
    bare.split(' ').filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ").trim().to_owned()
}

#[test]
fn random_tables_across_many_chunks_and_threads() {
    let long = "x".repeat(70);
    for (seed, delimiter, ending) in [(1, ",", "\n"), (2, ";", "\r\n"), (3, "\t", "\r"), (4, "|", "\n")] {
        let mut random = StdRng::seed_from_u64(seed);
        let pieces = ["a", "Zoë", " ", "\"", "\"\"", delimiter, "\n", "\r\n", &long, "😀", "0", ""];
        let mut cell = || (0..3).map(|_| pieces[random.random_range(0..pieces.len())]).collect::<String>();
        let quoted = |cell: &str| match cell.contains(delimiter) || cell.contains(['"', '\r', '\n']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell.to_owned(),
        };
        let line = |cells: [String; 4]| cells.join(delimiter) + ending;
        let mut data = line(["id", "name", "note", "ssn"].map(String::from));
        let mut expected = data.clone();
        for number in 0..8000 {
            let (name, note, ssn) = (cell(), quoted(&cell()), cell());
            data += &line([number.to_string(), quoted(&name), note.clone(), quoted(&ssn)]);
            expected += &line([number.to_string(), hashed(name.to_uppercase().trim()), note, hashed(ssn_steps(&ssn))]);
        }
        assert!(data.len() > 256 << 10);
        let found = table(data, "-c name:name -c 4:ssn --threads 3").succeeds().stdout;
        assert!(found == expected, "with the seed {seed}");
    }
}

#[test]
fn positions_all_and_no_header() {
    let (a, b) = (hashed("a"), hashed("b"));
    for (data, flags, expected) in [
        ("a,b\n", "--no-header -c 2", format!("a,{b}\n")),
        ("x,y\na, b\n", "--all -c y:trim", format!("x,y\n{a},{b}\n")),
        ("2,y\na,b\n", "-c 2", format!("2,y\n{a},b\n")),
        ("2,y\na,b\n", "-c #2", format!("2,y\na,{b}\n")),
        ("x\na\n\n\"\"\nb", "--all", format!("x\n{a}\n\n\"\"\n{b}\n")),
    ] {
        assert_eq!(table(data, flags).succeeds().stdout, expected);
    }
}

#[test]
fn pseudonym_settings() {
    let flags = "-c x --domain d --encoding base64url --length 12 --prefix P, --algorithm sha512 --normalize upper";
    let whole = URL_SAFE_NO_PAD.encode(mac_with::<Sha512>(&subkey(KEY, "domain:d"), "A"));
    assert_eq!(table("x,y\na,b\n", flags).succeeds().stdout, format!("x,y\n\"P,{}\",b\n", &whole[..12]));
}

#[track_caller]
fn expect(data: impl AsRef<[u8]>, flags: &str, expected: &str, said: &str) {
    let done = table(data, &format!("{NAME} {flags}")).succeeds();
    assert_eq!(done.stdout, expected);
    done.stderr.has(said);
}

/// [`CLEAN`] in a code page that has these bytes for é, ñ, ö, ç and ü.
fn in_code_page(bytes: [u8; 5]) -> Vec<u8> {
    let byte = |character| "éñöçü".chars().position(|letter| letter == character).map(|place| bytes[place]);
    CLEAN.chars().map(|character| byte(character).unwrap_or(character as u8)).collect()
}

#[test]
fn encodings_as_people_save_them() {
    let result = clean_result();
    let marked = format!("\u{FEFF}{result}");
    let big_endian: Vec<u8> = format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    expect(format!("\u{FEFF}{CLEAN}"), "", &marked, "");
    expect(utf16(CLEAN), "", &marked, "");
    expect(big_endian, "", &marked, "");
    expect(&utf16(CLEAN)[2..], "", &result, "assumed UTF-16LE");
    expect(windows_1252(CLEAN), "", &result, "assumed windows-1252");
    expect(in_code_page([0x82, 0xA4, 0x94, 0x87, 0x81]), "--input-encoding cp850", &result, "");
    expect(in_code_page([0x8E, 0x96, 0x9A, 0x8D, 0x9F]), "--input-encoding mac_roman", &result, "");
    expect(gzip(CLEAN), "", &result, "");
}

#[test]
fn layouts_as_people_save_them() {
    let result = clean_result();
    for (from, to) in [(",", ";"), ("\n", "\r"), ("name", " NAME ")] {
        expect(CLEAN.replace(from, to), "", &result.replace(from, to), "");
    }
    let with_sep_line = |text: &str| format!("sep=|\n{}", text.replace(',', "|"));
    expect(with_sep_line(CLEAN), "", &with_sep_line(&result), "");
    expect(format!("\n{}\x1A", CLEAN.replace('\n', "\n\n  \n")), "", &result, "");
    expect(format!("{CLEAN},,\n\"\", ,\n"), "", &result, "every field is empty: 2");
    expect(CLEAN.replace('\n', ",,\n"), "", &result, "");
    expect(CLEAN.replace("ln\n", "ln,\n").replace("on\n", "on,\n"), "", &result, "");
    expect(CLEAN.replace("ln\n", "ln,,\n"), "--trailing-separators", &result, "");
    expect(CLEAN.replace(",Köln", ""), "", &result.replace("Köln", ""), "rows with fewer fields");
    expect(format!("Export for Planted, J.\n,,\nMarch\n{CLEAN}"), "", &result, "dropped 2 title rows");
    expect(format!("\"Planted\n{CLEAN}"), "--skip-rows 1", &result, "");
}

#[test]
fn a_code_page_that_shows_late_in_the_file() {
    let padded = |text: &str| text.replacen('\n', &format!("\n{}", "0,,x\n".repeat(40_000)), 1);
    assert!(table(windows_1252(&padded(CLEAN)), NAME).succeeds().stdout == padded(&clean_result()));
}

#[test]
fn spreadsheet_safe() {
    let guarded = ["=1+1", "@x", "+x", "-x", "007", "1234567890123456", "12e4"];
    let file = |mark: &str| {
        let rows: String = guarded.iter().map(|cell| format!("{mark}{cell},\n")).collect();
        format!("{mark}=h,name\n{rows}-1.5,\n12,\nplain,\n")
    };
    assert_eq!(table(file(""), "-c name:name --spreadsheet-safe").succeeds().stdout, file("'"));
}

#[test]
fn json_summary() {
    let folder = Folder::new();
    folder.write("in.csv", CLEAN);
    let report = folder.isomac("table in.csv -o out.tsv -c name:name --json").succeeds().stdout.json();
    let columns = report["tables"][0]["columns"].as_array().unwrap().iter();
    let changed: Vec<_> =
        columns.map(|column| (column["name"].as_str().unwrap(), column["changed"].as_u64())).collect();
    assert_eq!(changed, [("id", Some(0)), ("name", Some(2)), ("city", Some(0))]);
    assert_eq!(folder.read("out.tsv"), clean_result().replace(',', "\t"));
    assert_eq!(folder.isomac("table in.csv -c x --json").refusal().json()["error"]["code"], "missing_column");
}

#[test]
fn answers_that_are_spelled_like_columns_are_no_header() {
    let found = table("name,A,B,1,2\nx,B,A,2,1\nname,A,B,1,2\n", NAME).succeeds().stdout;
    assert_eq!(found.matches(",B,A,2,1\n").count(), 1);
}
