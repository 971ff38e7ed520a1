//! Runs the Azure CLI within the fetch's deadline, which the SDK's own executor doesn't have.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::thread;

use super::transport::Network;

#[derive(Debug)]
pub struct TimedExecutor(pub Network);

#[async_trait::async_trait]
impl azure_identity::Executor for TimedExecutor {
    async fn run(&self, program: &OsStr, arguments: &[&OsStr]) -> io::Result<Output> {
        // Standard input may be the user's data, so the child must not inherit it.
        let mut child = Command::new(program)
            .args(arguments)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let pipes = (drain(child.stdout.take()), drain(child.stderr.take()));
        let collect = |pipe: io::Result<mpsc::Receiver<_>>| {
            let late = |_| io::Error::new(io::ErrorKind::TimedOut, "az did not finish in time");
            pipe?.recv_timeout(self.0.time_left()).map_err(late)?
        };
        let output = collect(pipes.0).and_then(|stdout| Ok((stdout, collect(pipes.1)?)));
        if output.is_err() {
            let _ = child.kill();
        }
        let status = child.wait()?;
        output.map(|(stdout, stderr)| Output { status, stdout, stderr })
    }
}

fn drain(pipe: Option<impl Read + Send + 'static>) -> io::Result<mpsc::Receiver<io::Result<Vec<u8>>>> {
    let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?;
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        let _ = sender.send(pipe.read_to_end(&mut bytes).map(|_| bytes));
    })?;
    Ok(receiver)
}
