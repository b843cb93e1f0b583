//! The network thread. It serves every socket of every printer, so more clients cost no more threads.

use std::future::Future;
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use tokio::net::{TcpListener, TcpSocket, TcpStream};
use tokio::runtime;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tokio::task::JoinHandle;

use super::LinkError;
use crate::spawn;

/// The most connections that the system keeps waiting until they are accepted.
const LISTEN_BACKLOG: u32 = 1024;
/// These threads do slow work for the control API, such as drawing a long roll.
const BLOCKING_THREADS: usize = 2;
const ACCEPT_RETRY: Duration = Duration::from_millis(50);
/// The longest that dropping a listener waits for its port to become free.
const MAX_CLOSE_TIME: Duration = Duration::from_millis(500);

/// Clones share the thread. When the last is dropped, the thread ends and all its sockets close.
#[derive(Clone)]
pub struct Network {
    runtime: runtime::Handle,
    _stop_on_drop: Arc<oneshot::Sender<()>>,
}

impl Network {
    pub fn start() -> Result<Self, LinkError> {
        let runtime = runtime::Builder::new_current_thread()
            .enable_all()
            .max_blocking_threads(BLOCKING_THREADS)
            .build()?;
        let handle = runtime.handle().clone();
        let (stop, stopped) = oneshot::channel();
        spawn::thread("network", move || {
            runtime.block_on(stopped).ok();
        })?;
        Ok(Self {
            runtime: handle,
            _stop_on_drop: Arc::new(stop),
        })
    }

    pub(super) fn runtime(&self) -> &runtime::Handle {
        &self.runtime
    }

    /// Binds the address, and runs `serve` with the socket on the network thread.
    pub fn listen<F>(
        &self,
        address: &str,
        serve: impl FnOnce(TcpListener) -> F,
    ) -> Result<Listener, LinkError>
    where
        F: Future<Output = ()> + Send + 'static,
    {
        let explain = |cause: io::Error| {
            let address = address.to_owned();
            match cause.kind() {
                ErrorKind::AddrInUse => LinkError::InUse { address },
                _ => LinkError::Listen { address, cause },
            }
        };
        let _in_runtime = self.runtime.enter();
        let socket = bind(resolve(address)?).map_err(explain)?;
        Ok(Listener {
            address: socket.local_addr().map_err(explain)?,
            task: spawn::task(serve(socket)),
        })
    }
}

/// A port with no host means loopback. If a name has several addresses, an IPv4 one is preferred.
fn resolve(address: &str) -> Result<SocketAddr, LinkError> {
    let text = address.trim();
    if let Ok(port) = text.trim_start_matches(':').parse() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let found = text.to_socket_addrs().unwrap_or_default();
    found
        .min_by_key(SocketAddr::is_ipv6)
        .ok_or_else(|| LinkError::Address(address.into()))
}

fn bind(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() {
        TcpSocket::new_v4()?
    } else {
        TcpSocket::new_v6()?
    };
    socket.set_reuseaddr(crate::os::REUSE_ADDRESS)?;
    socket.bind(address)?;
    socket.listen(LISTEN_BACKLOG)
}

/// A port that is being listened on. Dropping it frees the port; clients that are connected stay.
pub struct Listener {
    address: SocketAddr,
    task: JoinHandle<()>,
}

impl Listener {
    pub fn address(&self) -> SocketAddr {
        self.address
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.task.abort();
        // The port is free only once the task has gone, and the caller may want it again at once.
        let give_up = Instant::now() + MAX_CLOSE_TIME;
        while !self.task.is_finished() && Instant::now() < give_up {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// A new client of a listener.
pub struct Accepted {
    pub stream: TcpStream,
    pub peer: SocketAddr,
    /// Dropping it lets another client in.
    pub permit: OwnedSemaphorePermit,
}

/// Accepts the next client once one of `permits` is free. Until then the client waits in the system's queue.
pub async fn accept(listener: &TcpListener, permits: &Arc<Semaphore>) -> Option<Accepted> {
    let permit = permits.clone().acquire_owned().await.ok()?;
    let (stream, peer) = next_connection(listener).await;
    Some(Accepted {
        stream,
        peer,
        permit,
    })
}

/// Accepts the next client for which one of `permits` is free. Any other is disconnected at once.
pub async fn accept_or_turn_away(listener: &TcpListener, permits: &Arc<Semaphore>) -> Accepted {
    loop {
        let (stream, peer) = next_connection(listener).await;
        if let Ok(permit) = permits.clone().try_acquire_owned() {
            return Accepted {
                stream,
                peer,
                permit,
            };
        }
    }
}

async fn next_connection(listener: &TcpListener) -> (TcpStream, SocketAddr) {
    loop {
        if let Ok((stream, peer)) = listener.accept().await {
            // Without this a status byte is only slower, so a failure does not matter.
            stream.set_nodelay(true).ok();
            return (stream, peer);
        }
        // The process is most likely out of descriptors, which passes when a client leaves.
        tokio::time::sleep(ACCEPT_RETRY).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_alone_is_on_loopback() {
        for text in ["9100", ":9100", " 127.0.0.1:9100 "] {
            assert_eq!(resolve(text).unwrap().to_string(), "127.0.0.1:9100");
        }
        assert!(matches!(resolve("99999"), Err(LinkError::Address(_))));
    }
}
