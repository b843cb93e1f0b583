//! Reads a client's socket to its end, for the links whose bytes go straight to the printer.

use std::io::{self, ErrorKind, Read};
use std::time::Duration;

use socket2::SockRef;
use tokio::net::TcpStream;

use super::guard::{ProtocolGuard, Screened, refusal};
use crate::engine::Connection;
use crate::input::Protocol;

const READ_SIZE: usize = 16 << 10;
/// A refused client gets this long to read the refusal and leave.
const REFUSAL_TIME: Duration = Duration::from_secs(2);

/// Why reading stopped.
enum StopReason {
    Closed,
    Reset,
    Refused(Protocol),
}

/// Screens a client's bytes, and gives them to `deliver`.
pub struct SocketReader<F> {
    connection: Connection,
    deliver: F,
    guard: ProtocolGuard,
    stop_reason: Option<StopReason>,
}

impl<F: FnMut(Vec<u8>, &Connection)> SocketReader<F> {
    pub fn new(connection: Connection, deliver: F) -> Self {
        Self {
            connection,
            deliver,
            guard: ProtocolGuard::default(),
            stop_reason: None,
        }
    }

    /// Takes what has already arrived, without waiting for the network thread to hear of it.
    pub fn read_now(&mut self, stream: &TcpStream) {
        let mut buffer = [0; READ_SIZE];
        let read = (&*SockRef::from(stream)).read(&mut buffer);
        self.handle_read(read.map(|count| buffer[..count].to_vec()));
    }

    /// Reads until the client closes or is refused, or the engine stops.
    pub async fn read_to_end(mut self, stream: &TcpStream) {
        while self.stop_reason.is_none() {
            let read = tokio::select! {
                read = read_when_there_is_room(stream, &self.connection) => read,
                () = self.connection.wait_for_release() => return,
            };
            self.handle_read(read);
            // A flood must not keep another client's status query waiting.
            tokio::task::yield_now().await;
        }
        if let Some(StopReason::Refused(protocol)) = self.stop_reason {
            self.connection.report_wrong_protocol(protocol);
            drop(self.connection);
            return refuse(stream, protocol).await;
        }
        let held = self.guard.finish();
        if !held.is_empty() {
            (self.deliver)(held, &self.connection);
        }
        if let Some(StopReason::Reset) = self.stop_reason {
            self.connection.report_reset();
        }
    }

    fn handle_read(&mut self, read: io::Result<Vec<u8>>) {
        match read {
            Ok(bytes) if bytes.is_empty() => self.stop_reason = Some(StopReason::Closed),
            Ok(bytes) => match self.guard.screen(bytes) {
                Screened::Pass(bytes) if bytes.is_empty() => {}
                Screened::Pass(bytes) => (self.deliver)(bytes, &self.connection),
                Screened::Refuse(protocol) => {
                    self.stop_reason = Some(StopReason::Refused(protocol))
                }
            },
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) if is_reset(&error) => self.stop_reason = Some(StopReason::Reset),
            Err(_) => self.stop_reason = Some(StopReason::Closed),
        }
    }
}

/// Whether the client broke the connection off before it had said that it had sent everything.
pub fn is_reset(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::ConnectionReset | ErrorKind::ConnectionAborted
    )
}

async fn read_when_there_is_room(
    stream: &TcpStream,
    connection: &Connection,
) -> io::Result<Vec<u8>> {
    connection.wait_for_room().await;
    read_some(stream).await
}

/// Returns no bytes at the end of the stream.
async fn read_some(stream: &TcpStream) -> io::Result<Vec<u8>> {
    loop {
        stream.readable().await?;
        let mut bytes = Vec::with_capacity(READ_SIZE);
        match stream.try_read_buf(&mut bytes) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            read => return read.map(|_| bytes),
        }
    }
}

/// Sends a refusal in the client's protocol. Errors are ignored, because the client may not be listening.
async fn refuse(stream: &TcpStream, protocol: Protocol) {
    let socket = SockRef::from(stream);
    socket.send(&refusal(protocol)).ok();
    socket.shutdown(std::net::Shutdown::Write).ok();
    // Closing with the request unread would reset the connection before the client had read the refusal.
    let discard = async { while read_some(stream).await.is_ok_and(|it| !it.is_empty()) {} };
    tokio::time::timeout(REFUSAL_TIME, discard).await.ok();
}
