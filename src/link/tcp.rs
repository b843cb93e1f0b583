//! Raw TCP, as on a printer's port 9100.

use std::io::ErrorKind;
use std::sync::Arc;

use socket2::SockRef;
use tokio::net::TcpStream;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::network::Accepted;
use super::socket::{SocketReader, is_reset};
use super::{LinkError, Listener, Network, accept};
use crate::engine::{ClientKind, Connection, EngineHandle, Transport};
use crate::spawn;

pub const DEFAULT_TCP: &str = "127.0.0.1:9100";
/// Together with the control API's clients, this stays under the usual limit of 1,024 descriptors.
const MAX_CLIENTS: usize = 800;

pub fn listen(
    network: &Network,
    address: &str,
    engine: EngineHandle,
) -> Result<Listener, LinkError> {
    network.listen(address, |listener| async move {
        let permits = Arc::new(Semaphore::new(MAX_CLIENTS));
        while let Some(client) = accept(&listener, &permits).await {
            start_client(client, &engine);
        }
    })
}

fn start_client(client: Accepted, engine: &EngineHandle) {
    let stream = Arc::new(client.stream);
    let replies = SocketReplies {
        stream: stream.clone(),
        was_reset: false,
        _permit: client.permit,
    };
    let connection = engine.connect(ClientKind::Tcp, client.peer.to_string(), replies);
    let deliver = |bytes, connection: &Connection| connection.send(bytes);
    let mut reader = SocketReader::new(connection, deliver);
    // Reading what has already come keeps jobs in the order that their connections were made.
    reader.read_now(&stream);
    spawn::task(async move { reader.read_to_end(&stream).await });
}

/// The engine keeps this, and so keeps the socket open, until it has dealt with all the client's bytes. A client
/// that has only finished sending therefore still gets its replies.
struct SocketReplies {
    stream: Arc<TcpStream>,
    /// The system reports a reset only once. If a send gets that report, the reader never sees it.
    was_reset: bool,
    _permit: OwnedSemaphorePermit,
}

impl Transport for SocketReplies {
    fn send(&mut self, bytes: &[u8]) -> usize {
        match SockRef::from(&*self.stream).send(bytes) {
            Ok(count) => {
                crate::os::acknowledge_at_once(&self.stream);
                count
            }
            Err(error) if error.kind() == ErrorKind::WouldBlock => 0,
            // The client has gone, so the bytes count as sent and are not tried again.
            Err(error) => {
                self.was_reset |= is_reset(&error);
                bytes.len()
            }
        }
    }

    fn was_reset(&self) -> bool {
        self.was_reset
    }
}
