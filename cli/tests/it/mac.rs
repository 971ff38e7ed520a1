//! `isomac mac`, key sources and `--version`.

use sha2::Sha512;

use crate::support::formulas::{mac_with, tag};
use crate::support::{Folder, KEY, Text, isomac, utf16};

#[test]
fn text_files_and_standard_input() {
    let large = (0..=255).collect::<Vec<u8>>().repeat(2000);
    let folder = Folder::new();
    folder.write("a", &large).write("b", "");
    let (of_large, of_nothing) = (tag(KEY, &large), tag(KEY, ""));
    assert_eq!(isomac("mac --text -é").succeeds().stdout, tag(KEY, "-é") + "\n");
    let sha512 = const_hex::encode(mac_with::<Sha512>(KEY, &large));
    assert_eq!(isomac("mac -a HMACSHA512").stdin(&large).succeeds().stdout, sha512 + "\n");
    assert_eq!(folder.isomac("mac a").succeeds().stdout, format!("{of_large}\n"));
    assert_eq!(folder.isomac("mac a b").succeeds().stdout, format!("{of_large}  a\n{of_nothing}  b\n"));
    assert_eq!(isomac("mac --json --encoding hex-upper").succeeds().stdout.json()["tag"], of_nothing.to_uppercase());
    folder.isomac("mac missing").refusal().has("cannot read missing");
}

#[test]
#[cfg(unix)]
fn a_name_cannot_start_a_line_of_its_own() {
    let printed = Folder::new().write("a\nb", "").isomac("mac").arg("a\nb").arg("a\nb").succeeds();
    assert_eq!(printed.stdout, format!("{}  a\u{FFFD}b\n", tag(KEY, "")).repeat(2));
}

#[test]
#[cfg(unix)]
fn waiting_for_a_terminal_is_announced() {
    use std::io::Write;

    let (mut keyboard, terminal) = crate::support::terminal::open();
    keyboard.write_all(b"typed\n\x04").unwrap();
    let output = isomac("mac").command().stdin(terminal).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), tag(KEY, "typed\n") + "\n");
    String::from_utf8(output.stderr).unwrap().has("Ctrl-D");
    assert_eq!(isomac("mac").succeeds().stderr, "");
}

#[test]
fn a_check_never_prints_the_right_tag() {
    let right = tag(KEY, "");
    isomac("mac --expect").arg(right.to_uppercase()).succeeds();
    for wrong in ["", &right[..32], &tag(KEY, "x")] {
        isomac("mac --json --expect").arg(wrong).exits(1).stdout.lacks(&right);
    }
}

#[test]
fn a_key_file_is_read_in_the_given_format() {
    for (content, format, key) in [
        (&b"\xEF\xBB\xBFabc\r\n"[..], "text", &b"abc"[..]),
        (b"abc\n\n", "text", b"abc\n"),
        (&utf16("abc\r\n"), "text", b"abc"),
        (b"\xEF\xBB\xBF\xFF\n", "raw", b"\xEF\xBB\xBF\xFF\n"),
        (b"00ff\n", "hex", b"\x00\xFF"),
    ] {
        let printed =
            Folder::new().write("key", content).isomac("mac --key file:key --key-format").arg(format).succeeds();
        assert_eq!(printed.stdout, tag(key, "") + "\n");
    }
}

#[test]
fn what_a_source_has_to_say_is_printed() {
    Folder::new().write("key", "ab\n\n").isomac("mac --key file:key").succeeds().stderr.has("part of the key");
}

#[test]
fn the_environment_is_taken_as_it_is() {
    assert_eq!(isomac("mac").env("ISOMAC_KEY", " a\n").succeeds().stdout, tag(b" a\n", "") + "\n");
    assert_eq!(isomac("mac --key env:OTHER").env("OTHER", "b").succeeds().stdout, tag(b"b", "") + "\n");
}

#[test]
fn bad_keys_are_explained_and_not_repeated() {
    let folder = Folder::new();
    folder.write("latin-1", b"planted\xE9").write("large", "planted".repeat(200_000));
    for (flags, cause) in [
        ("--key planted", "a key source is"),
        ("--key env:UNSET", "UNSET is not set"),
        ("--key env:planted", "without a $"),
        ("--key file:absent", "file:absent: cannot be read"),
        ("--key file:latin-1", "use the format raw"),
        ("--key file:large", "over 1 MiB"),
        ("--key file:planted-secret-0123456789", "does not exist"),
        ("--key file:planted+base64+secret/A1b2=", "does not exist"),
        ("--key ini:planted-secret-0123456789", "does not exist"),
        ("--key-format hex", "not hex"),
        ("--key-format planted", "unknown key format"),
        #[cfg(unix)]
        ("--key file:/dev/zero", "too large"),
    ] {
        let printed = folder.isomac(&format!("mac {flags}")).exits(2);
        printed.stderr.has(cause);
        assert_eq!(printed.stdout, "");
    }
}

#[test]
fn the_kernel_is_named_and_can_be_forced() {
    let version = isomac("--version --json").succeeds().stdout.json();
    let kernels: Vec<_> =
        version["available_kernels"].as_array().unwrap().iter().flat_map(|name| name.as_str()).collect();
    assert!(kernels.contains(&"portable"));
    for kernel in kernels {
        isomac("--version").env("ISOMAC_KERNEL", kernel).succeeds().stdout.has(&format!("(kernel {kernel})"));
    }
    isomac("table --all").stdin("a\nb\n").env("ISOMAC_KERNEL", "neon9").refusal().has("this CPU has only");
}
