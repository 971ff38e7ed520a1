//! `isomac serve`, over real sockets on loopback. Its page and its OpenAPI document are tested from Python.

mod client;
mod guards;
mod limits;
mod routes;

use std::io::{self, BufRead, BufReader};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use client::{Reply, exchange};
use serde_json::{Value, json};

use crate::support::{Run, Text, isomac};

const KEY: &str = "c2VydmljZSBrZXksIHRoaXJ0eS10d28gYnl0ZXMhISE=";
const OWN_SECRET: &str = "a caller's key";
const PATIENCE: Duration = Duration::from_secs(30);

/// A key that a request brings.
fn own_key() -> Value {
    json!({ "secret": OWN_SECRET })
}

/// `isomac serve` with the key [`KEY`], on a free port of loopback unless the flags name an address.
fn serve(flags: &str) -> Run {
    let listen = if flags.contains("--listen") { "" } else { "--listen 127.0.0.1:0" };
    isomac(&format!("serve {listen} {flags}")).env("ISOMAC_KEY", KEY)
}

/// A running service. It is killed when it is dropped.
struct Service {
    process: Child,
    port: u16,
}

impl Service {
    fn plain() -> Self {
        Self::start(serve(""))
    }

    #[track_caller]
    fn start(run: Run) -> Self {
        Self::try_start(run).unwrap_or_else(|message| panic!("the service did not start: {message}"))
    }

    /// The running service, or the message with which it refused to start.
    fn try_start(run: Run) -> Result<Self, String> {
        let process = run.arg("--json").command().stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut service, mut announcement) = (Self { process, port: 0 }, String::new());
        if BufReader::new(service.process.stdout.as_mut().unwrap()).read_line(&mut announcement).unwrap() == 0 {
            assert_eq!(service.process.wait().unwrap().code(), Some(2));
            return Err(service.log());
        }
        service.port = announcement.json()["url"].as_str().unwrap().rsplit(':').next().unwrap().parse().unwrap();
        Ok(service)
    }

    /// A new connection, on which `bytes` have been sent.
    fn send(&self, bytes: impl AsRef<[u8]>) -> TcpStream {
        let mut connection = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        connection.set_read_timeout(Some(PATIENCE)).unwrap();
        io::Write::write_all(&mut connection, bytes.as_ref()).unwrap();
        connection
    }

    /// A GET, or a POST of `body` as JSON.
    fn request(&self, path: &str, body: Option<&[u8]>, headers: &[&str]) -> Reply {
        exchange(self.send(""), path, body, headers)
    }

    fn get(&self, path: &str) -> Reply {
        self.request(path, None, &[])
    }

    fn post(&self, path: &str, body: Value) -> Reply {
        self.request(path, Some(body.to_string().as_bytes()), &[])
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.process.id());
        assert!(std::process::Command::new("/bin/sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// All that it printed after its address, once it has ended.
    fn log(&mut self) -> String {
        io::read_to_string(self.process.stdout.take().unwrap()).unwrap()
            + &io::read_to_string(self.process.stderr.take().unwrap()).unwrap()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
