//! Runs the built command.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use super::{SECRET, Text};

const COMMAND: &str = env!("CARGO_BIN_EXE_isomac");
const PATIENCE: Duration = Duration::from_secs(300);

/// The command with these arguments, which are split at white space. Its environment holds only `ISOMAC_KEY`.
pub fn isomac(arguments: &str) -> Run {
    let run = Run { arguments: arguments.split_whitespace().map(OsString::from).collect(), ..Run::default() };
    run.env("ISOMAC_KEY", SECRET)
}

#[derive(Clone, Default)]
#[must_use]
pub struct Run {
    arguments: Vec<OsString>,
    environment: BTreeMap<String, OsString>,
    folder: Option<PathBuf>,
    shell_setup: Option<String>,
    stdin: Vec<u8>,
}

pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Adds one argument, as it is.
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.arguments.push(argument.into());
        self
    }

    pub fn env(mut self, name: &str, value: impl Into<OsString>) -> Self {
        self.environment.insert(name.to_owned(), value.into());
        self
    }

    pub fn without(mut self, variable: &str) -> Self {
        self.environment.remove(variable);
        self
    }

    pub fn inside(self, folder: &Path) -> Self {
        Self { folder: Some(folder.to_owned()), ..self }
    }

    pub fn stdin(self, bytes: impl AsRef<[u8]>) -> Self {
        Self { stdin: bytes.as_ref().to_vec(), ..self }
    }

    /// Starts from a shell that has first run `setup`, such as a `ulimit` or a redirection.
    #[cfg(unix)]
    pub fn after_shell(self, setup: &str) -> Self {
        Self { shell_setup: Some(setup.to_owned()), ..self }
    }

    /// Expects exit status 0.
    #[track_caller]
    pub fn succeeds(self) -> Printed {
        self.exits(0)
    }

    /// Expects exit status 2, and gives the message.
    #[track_caller]
    pub fn refusal(self) -> String {
        self.exits(2).stderr
    }

    /// Runs to the end, and checks the exit status and that no message holds the secret or a planted value.
    #[track_caller]
    pub fn exits(self, status: i32) -> Printed {
        let mut child =
            self.command().stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut pipe, input) = (child.stdin.take().unwrap(), self.stdin);
        // A command that refuses its input stops reading it.
        thread::spawn(move || _ = pipe.write_all(&input));
        let texts = [read_aside(child.stdout.take().unwrap()), read_aside(child.stderr.take().unwrap())];
        let [stdout, stderr] = texts.map(|text| {
            let text = text.recv_timeout(PATIENCE).inspect_err(|_| _ = child.kill());
            text.expect("the command ends").expect("it prints UTF-8")
        });
        assert_eq!(child.wait().unwrap().code(), Some(status), "{:?} said:\n{stderr}", self.arguments);
        stderr.to_lowercase().lacks("planted").lacks("panicked");
        Printed { stdout, stderr }
    }

    /// For a test that drives the process itself.
    pub fn command(&self) -> Command {
        let mut command = Command::new(if self.shell_setup.is_some() { "/bin/sh" } else { COMMAND });
        if let Some(setup) = &self.shell_setup {
            command.args(["-ec", &format!("{setup}; exec \"$@\""), "sh", COMMAND]);
        }
        command.args(&self.arguments).env_clear().envs(&self.environment);
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        command
    }
}

/// Reads to the end on another thread, so that a command which hangs fails its test.
fn read_aside(pipe: impl Read + Send + 'static) -> Receiver<io::Result<String>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || _ = sender.send(io::read_to_string(pipe)));
    receiver
}
