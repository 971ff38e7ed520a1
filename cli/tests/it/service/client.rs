//! An HTTP client that sends exactly what a test says, even a wrong `Host`.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::support::Text;

pub struct Reply {
    pub status: u16,
    /// Their names are in lower case.
    pub headers: HashMap<String, String>,
    pub text: String,
}

impl Reply {
    #[track_caller]
    pub fn json(&self) -> Value {
        self.text.json()
    }

    #[track_caller]
    pub fn is_error(&self, status: u16, code: &str) {
        assert_eq!((self.status, self.json()["error"]["code"].as_str()), (status, Some(code)), "{}", self.text);
    }
}

/// Sends a GET, or a POST of `body`. A line of `headers` replaces the usual one of its name.
pub fn exchange(mut connection: TcpStream, path: &str, body: Option<&[u8]>, headers: &[&str]) -> Reply {
    let mut lines = vec![format!("Host: {}", connection.peer_addr().unwrap())];
    if let Some(body) = body {
        lines.extend(["Content-Type: application/json".to_owned(), format!("Content-Length: {}", body.len())]);
    }
    lines.retain(|usual| headers.iter().all(|given| given.split(':').next() != usual.split(':').next()));
    lines.extend(headers.iter().map(ToString::to_string));
    let method = if body.is_some() { "POST" } else { "GET" };
    let head = format!("{method} {path} HTTP/1.1\r\n{}\r\n\r\n", lines.join("\r\n"));
    connection.write_all(&[head.as_bytes(), body.unwrap_or_default()].concat()).unwrap();
    read_reply(&connection)
}

/// The next reply on a connection.
pub fn read_reply(connection: &TcpStream) -> Reply {
    let mut reader = BufReader::new(connection);
    let mut head = reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
    let status = head.next().expect("a reply").split(' ').nth(1).unwrap().parse().unwrap();
    let header = |line: String| line.split_once(": ").map(|(name, value)| (name.to_lowercase(), value.to_owned()));
    let headers: HashMap<_, _> = head.filter_map(header).collect();
    let mut body = vec![0; headers.get("content-length").map_or(0, |length| length.parse().unwrap())];
    reader.read_exact(&mut body).unwrap();
    Reply { status, headers, text: String::from_utf8(body).unwrap() }
}
