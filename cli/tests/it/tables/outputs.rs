//! An output appears whole or not at all, and no input is ever changed.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::table;
use crate::support::{Folder, SECRET, Text, hashed, terminal};

const SMALL: &str = "name\nplanted\n";

fn rows(count: usize) -> String {
    (0..count).fold("id,name\n".to_owned(), |text, number| text + &format!("{number},planted\n"))
}

#[test]
fn an_output_that_is_an_input() {
    let folder = Folder::new();
    folder.write("in.csv", SMALL).write("key.txt", SECRET);
    symlink("in.csv", folder.path("soft.csv")).unwrap();
    fs::hard_link(folder.path("in.csv"), folder.path("hard.csv")).unwrap();
    for output in ["in.csv", "./in.csv", "soft.csv", "hard.csv", "key.txt", "."] {
        folder.isomac("table in.csv --all --key file:key.txt -o").arg(output).refusal().has("is the input");
        assert_eq!([folder.read("in.csv"), folder.read("key.txt")], [SMALL, SECRET]);
    }
}

#[test]
fn an_input_that_the_shell_made_the_output() {
    for (arguments, redirection) in [("table --all -o in.csv", "exec <in.csv"), ("table --all in.csv", "exec >>in.csv")]
    {
        let folder = Folder::new();
        folder.write("in.csv", SMALL).isomac(arguments).after_shell(redirection).exits(2);
        assert_eq!(folder.read("in.csv"), SMALL);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_the_older_output_and_nothing_else() {
    let folder = Folder::new();
    folder.write("out.csv", "older");
    let mut run = folder.isomac("table -o out.csv -c name").command().stdin(Stdio::piped()).spawn().unwrap();
    // This returns once nearly all has been read, which is several chunks into the output.
    run.stdin.as_mut().unwrap().write_all(rows(120_000).as_bytes()).unwrap();
    run.kill().unwrap();
    assert_eq!(run.wait().unwrap().signal(), Some(libc::SIGKILL));
    assert_eq!(folder.names("."), ["out.csv"]);
    assert_eq!(folder.read("out.csv"), "older");
}

#[test]
fn a_write_that_fails_as_on_a_full_disk() {
    let optional: &[&str] = if cfg!(feature = "full") { &["out.parquet", "out.xlsx"] } else { &[] };
    for &output in ["out.csv", "out.csv.gz", "out.jsonl"].iter().chain(optional) {
        let folder = Folder::new();
        let run = folder.write(output, "older").isomac("table --all -o").arg(output).stdin(rows(2000));
        run.after_shell("trap '' XFSZ; ulimit -f 40").refusal().has(&format!("cannot write {output}"));
        assert_eq!(folder.names("."), [output]);
        assert_eq!(folder.read(output), "older");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device() {
    table("a\nb\n", "--all -o /dev/full").refusal().has("No space left");
}

#[test]
fn a_closed_pipe() {
    let folder = Folder::new();
    let mut command = folder.write("in.csv", rows(40_000)).isomac("table in.csv --all").command();
    let mut run = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(run.stdout.take());
    let output = run.wait_with_output().unwrap();
    String::from_utf8(output.stderr).unwrap().has("cannot write standard output");
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn a_replaced_output_keeps_its_permissions() {
    let folder = Folder::new();
    let path = folder.write("out.csv", "").path("out.csv");
    fs::set_permissions(&path, Permissions::from_mode(0o600)).unwrap();
    folder.isomac("table -o out.csv --all").stdin("a\nb\n").succeeds();
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(folder.read("out.csv"), format!("a\n{}\n", hashed("b")));
}

#[test]
fn progress_shows_on_a_terminal_only() {
    table(rows(40_000), "-c id").succeeds().stderr.lacks("\x1B");

    let (folder, (mut screen, terminal)) = (Folder::new(), terminal::open());
    let command = folder.isomac("table -o out.csv -c name").env("TERM", "xterm");
    let mut run = command.command().stdin(Stdio::piped()).stderr(terminal).spawn().unwrap();
    let (tell, progress_shown) = mpsc::channel();
    thread::spawn(move || {
        let (mut shown, mut piece) = (Vec::new(), [0; 4096]);
        while let Ok(length @ 1..) = screen.read(&mut piece) {
            shown.extend_from_slice(&piece[..length]);
            if String::from_utf8_lossy(&shown).contains("B read") {
                _ = tell.send(());
            }
        }
    });
    let waited = progress_shown.recv_timeout(Duration::from_secs(30));
    run.stdin.take().unwrap().write_all(b"name\nx\n").unwrap();
    assert!(run.wait().unwrap().success());
    assert_eq!(waited, Ok(()));
}
