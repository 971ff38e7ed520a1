//! As much of an HTTP server as the stand-in needs: a thread for each connection, on loopback.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::Value;

/// Names with their values. A name that is absent reads as empty.
pub(crate) struct Fields(HashMap<String, String>);

impl Fields {
    fn decode(encoded: &[u8]) -> Self {
        Self(form_urlencoded::parse(encoded).into_owned().collect())
    }

    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }
}

pub(crate) struct Request {
    pub path: String,
    pub query: Fields,
    /// Their names are in lower case.
    pub headers: Fields,
    pub form: Fields,
}

/// What a request is answered with.
#[derive(Clone)]
pub enum Reply {
    /// A status, a body and any further header lines.
    Json(u16, Value, Vec<String>),
    /// Nothing, until the client gives up.
    Hang,
}

impl Reply {
    /// A reply with no further header.
    pub fn json(status: u16, body: Value) -> Self {
        Self::Json(status, body, Vec::new())
    }

    /// Adds a header, such as `Retry-After: 0`.
    pub fn with(mut self, header: &str) -> Self {
        if let Self::Json(_, _, headers) = &mut self {
            headers.push(header.to_owned());
        }
        self
    }
}

pub(crate) struct Server {
    pub address: SocketAddr,
    stopped: Arc<AtomicBool>,
}

impl Server {
    pub fn start(tls: Option<Arc<ServerConfig>>, answer: impl Fn(&Request) -> Reply + Clone + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { address: listener.local_addr().unwrap(), stopped: Arc::default() };
        let stopped = Arc::clone(&server.stopped);
        thread::spawn(move || {
            for socket in listener.incoming().take_while(|_| !stopped.load(Ordering::SeqCst)).flatten() {
                let (tls, answer) = (tls.clone(), answer.clone());
                // Clients hang up on purpose here, and a test sees any other failure as a missing reply.
                thread::spawn(move || match tls {
                    Some(config) => converse(StreamOwned::new(ServerConnection::new(config).unwrap(), socket), answer),
                    None => converse(socket, answer),
                });
            }
        });
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stopped.store(true, Ordering::SeqCst);
        // A connection wakes the listener, which then sees that it is stopped.
        _ = TcpStream::connect(self.address);
    }
}

fn converse(stream: impl Read + Write, answer: impl Fn(&Request) -> Reply) -> io::Result<()> {
    let mut stream = BufReader::new(stream);
    loop {
        let Reply::Json(status, body, headers) = answer(&read_request(&mut stream)?) else { continue };
        let body = body.to_string();
        let mut head = vec![format!("HTTP/1.1 {status} "), "Content-Type: application/json".to_owned()];
        head.push(format!("Content-Length: {}", body.len()));
        head.extend(headers);
        stream.get_mut().write_all(format!("{}\r\n\r\n{body}", head.join("\r\n")).as_bytes())?;
        stream.get_mut().flush()?;
    }
}

fn read_request(stream: &mut impl BufRead) -> io::Result<Request> {
    let mut head = Vec::new();
    while !head.ends_with(b"\r\n\r\n") {
        if stream.read_until(b'\n', &mut head)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    let mut slots = [httparse::EMPTY_HEADER; 64];
    let mut parsed = httparse::Request::new(&mut slots);
    parsed.parse(&head).map_err(io::Error::other)?;
    let target = parsed.path.unwrap_or_default();
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let field = |header: &httparse::Header| (header.name.to_lowercase(), String::from_utf8_lossy(header.value).into());
    let headers = Fields(parsed.headers.iter().map(field).collect());
    let mut form = vec![0; headers.get("content-length").parse().unwrap_or(0)];
    stream.read_exact(&mut form)?;
    Ok(Request { path: path.to_owned(), query: Fields::decode(query.as_bytes()), headers, form: Fields::decode(&form) })
}
