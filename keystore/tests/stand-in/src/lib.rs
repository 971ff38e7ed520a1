//! A stand-in on loopback for a Key Vault, Microsoft Entra and a managed identity, as their documentation has them.

mod authority;
mod azure;
mod http;

use std::sync::{Arc, Mutex, MutexGuard};

pub use authority::Authority;
pub use azure::*;
pub use http::Reply;
use http::Server;

/// It stops listening when it is dropped.
pub struct StandIn {
    /// Where the vault and Entra answer, over HTTPS.
    pub url: String,
    /// Where a machine's identity service answers, over HTTP.
    pub identity_url: String,
    /// The certificate, as PEM, that a client must trust.
    pub authority: String,
    azure: Arc<Mutex<Azure>>,
    _servers: [Server; 2],
}

impl StandIn {
    /// Starts with no secret, on ports that the system chooses.
    pub fn start() -> Self {
        let (authority, azure) = (Authority::generate(), Arc::new(Mutex::new(Azure::default())));
        let servers = [Some(authority.server_config()), None].map(|tls| {
            let azure = Arc::clone(&azure);
            Server::start(tls, move |request| azure.lock().unwrap().answer(request))
        });
        let (url, identity_url) = (format!("https://{}", servers[0].address), format!("http://{}", servers[1].address));
        azure.lock().unwrap().url.clone_from(&url);
        Self { url, identity_url, authority: authority.pem(), azure, _servers: servers }
    }

    /// What it holds and has seen. No request is answered while this is borrowed.
    pub fn state(&self) -> MutexGuard<'_, Azure> {
        self.azure.lock().unwrap()
    }
}
