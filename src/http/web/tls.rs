//! HTTPS for the web port.

use std::collections::HashMap;
use std::io;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustls::ServerConfig;
use tokio::net::TcpStream;
use tokio_rustls::TlsAcceptor;

use crate::link::crypto_provider;
use crate::store::Authority;

/// Certificates are issued again after this long, because a printer may run for longer than one lasts.
const RENEW_AFTER: Duration = Duration::from_secs(24 * 3600);

pub struct TlsPort {
    authority: Authority,
    /// One acceptor for each address of this machine that clients have connected to.
    acceptors: HashMap<IpAddr, TlsAcceptor>,
    renewed: Instant,
}

impl TlsPort {
    pub fn new(authority: Authority) -> Self {
        Self {
            authority,
            acceptors: HashMap::new(),
            renewed: Instant::now(),
        }
    }

    /// An acceptor whose certificate names the address that this client has connected to.
    pub fn acceptor_for(&mut self, client: &TcpStream) -> io::Result<TlsAcceptor> {
        if self.renewed.elapsed() > RENEW_AFTER {
            self.acceptors.clear();
            self.renewed = Instant::now();
        }
        let address = client.local_addr()?.ip();
        if let Some(acceptor) = self.acceptors.get(&address) {
            return Ok(acceptor.clone());
        }
        let server = self.authority.issue(address).map_err(io::Error::other)?;
        let config = ServerConfig::builder_with_provider(crypto_provider())
            .with_safe_default_protocol_versions()
            .and_then(|builder| {
                builder
                    .with_no_client_auth()
                    .with_single_cert(vec![server.certificate], server.key)
            })
            .map_err(io::Error::other)?;
        let acceptor = TlsAcceptor::from(Arc::new(config));
        self.acceptors.insert(address, acceptor.clone());
        Ok(acceptor)
    }
}
