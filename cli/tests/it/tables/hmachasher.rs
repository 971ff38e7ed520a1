//! `--ini`, where no comparison with Python is needed.

use crate::support::{Folder, Text};

const INI: &str = "[secret]\npassphrase = fakedata\n[file_paths]\ninput_file_path = data/in.csv\n";

#[test]
fn the_published_result_and_an_output_path() {
    let folder = Folder::new();
    folder
        .write("data/in.csv", "1,123-45-6789,,,\n")
        .write("a.ini", format!("{INI}output_file_path = data/100%%.csv\n"));
    folder.isomac("table --ini a.ini").succeeds().stderr.has("under 16 bytes");
    let published = "a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0";
    assert_eq!(folder.read("data/100%.csv"), format!("1,{published},,,\r\n"));
}

#[test]
fn bad_ini_files() {
    let blank = INI.replace("fakedata", "");
    for (text, cause) in [
        (&b"passphrase = planted\n"[..], "line 1 comes before any [section]"),
        (b"[secret]\nplanted\n", "line 2 is not"),
        (b"[secret]\npassphrase = planted\npassphrase = planted\n", "line 3 repeats an option"),
        (b"[secret]\npassphrase = planted%\n", "lone %"),
        (b"[secret]\npassphrase = %(passphrase)s\n", "to itself"),
        (b"[secret]\npassphrase = planted\xE9\n", "line 2 is not UTF-8"),
        (b"[Secret]\npassphrase = planted\n", "has no [secret] passphrase"),
        (b"[secret]\npassphrase = planted\n", "input_file_path is not set"),
        (blank.as_bytes(), "empty or blank"),
    ] {
        Folder::new().write("a.ini", text).isomac("table --ini a.ini").refusal().has(cause);
    }
}
