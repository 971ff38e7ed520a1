//! Key files. The environment and the vault need a process of their own, so the command's tests cover those.

use std::fs;

use isomac::KeyFormat::{self, Hex, Passphrase, Raw, Text};
use isomac_keystore::Loaded;

fn load_file(content: &[u8], format: KeyFormat) -> Loaded {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, content).unwrap();
    isomac_keystore::load(&format!("file:{}", file.path().display()), Some(format)).unwrap()
}

#[test]
fn a_file_loses_only_its_mark_and_one_line_ending() {
    let utf16: Vec<u8> = "\u{FEFF}sécret\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (content, format, key) in [
        (&b"secret"[..], Text, &b"secret"[..]),
        (b"secret\n", Text, b"secret"),
        (b"\xEF\xBB\xBFsecret\r\n", Text, b"secret"),
        (&utf16, Text, "sécret".as_bytes()),
        (b" secret \n\n", Text, b" secret \n"),
        (b"\xEF\xBB\xBF\xFF\n", Raw, b"\xEF\xBB\xBF\xFF\n"),
        (b"00ff1-0\n", Hex, b"\x00\xFF\x10"),
    ] {
        assert_eq!(load_file(content, format).key.expose(), key);
    }
}

#[test]
fn white_space_that_counts_is_pointed_out() {
    for (content, format, is_noted) in
        [("ab\n\n", Text, true), ("ab \r\n", Passphrase, true), ("a b\r\n", Text, false), (" ab\n\n", Hex, false)]
    {
        let notes = load_file(content.as_bytes(), format).notes;
        assert_eq!(notes.iter().any(|note| note.contains("part of the key")), is_noted, "{content:?}");
    }
}
