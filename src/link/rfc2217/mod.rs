//! A serial port over TCP (RFC 2217). Unlike a pseudo-terminal, it carries the printer's busy line.

mod codes;
mod com_port;
mod settings;
mod telnet;

use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::net::TcpStream;
use tokio::sync::{Semaphore, mpsc};

pub use self::com_port::ComPort;
use super::network::{Accepted, accept_or_turn_away};
use super::socket::SocketReader;
use super::{LinkError, Listener, Network};
use crate::engine::{ClientKind, Connection, EngineHandle, Transport};
use crate::os::HostLine;
use crate::profile::SerialLine;
use crate::spawn;

const MAX_CLIENTS: usize = 32;
/// A client that takes nothing for this long is sent no more.
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);

pub fn listen(
    network: &Network,
    address: &str,
    engine: EngineHandle,
) -> Result<Listener, LinkError> {
    network.listen(address, |listener| async move {
        let permits = Arc::new(Semaphore::new(MAX_CLIENTS));
        loop {
            let client = accept_or_turn_away(&listener, &permits).await;
            spawn::task(serve(client, engine.clone()));
        }
    })
}

async fn serve(client: Accepted, engine: EngineHandle) {
    let port = Arc::new(Mutex::new(ComPort::new()));
    let (wake_writer, changes) = mpsc::channel(1);
    let shared = SharedPort {
        port: port.clone(),
        wake_writer,
    };
    let connection = engine.connect(ClientKind::Rfc2217, client.peer.to_string(), shared.clone());
    let deliver = move |bytes: Vec<u8>, connection: &Connection| {
        let data = shared.change(|port| port.receive(&bytes));
        if !data.is_empty() {
            connection.send(data);
        }
    };
    let reading = SocketReader::new(connection, deliver).read_to_end(&client.stream);
    // The writer goes on after the reader, for as long as the engine may have replies.
    tokio::join!(reading, write_output(&client.stream, &port, changes));
    drop(client.permit);
}

fn lock(port: &Mutex<ComPort>) -> MutexGuard<'_, ComPort> {
    port.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The port, as the reader and the engine hold it. The writer ends when both have let go.
#[derive(Clone)]
struct SharedPort {
    port: Arc<Mutex<ComPort>>,
    wake_writer: mpsc::Sender<()>,
}

impl SharedPort {
    fn change<T>(&self, change: impl FnOnce(&mut ComPort) -> T) -> T {
        let result = change(&mut lock(&self.port));
        // If the channel is full, the writer is about to wake anyway.
        self.wake_writer.try_send(()).ok();
        result
    }
}

impl Transport for SharedPort {
    fn send(&mut self, bytes: &[u8]) -> usize {
        self.change(|port| port.send(bytes))
    }

    fn set_line(&mut self, line: SerialLine, ready: bool) {
        self.change(|port| port.set_printer_line(line, ready));
    }

    fn host_line(&self) -> Option<HostLine> {
        lock(&self.port).host_line()
    }
}

async fn write_output(stream: &TcpStream, port: &Mutex<ComPort>, mut changes: mpsc::Receiver<()>) {
    while changes.recv().await.is_some() {
        let output = lock(port).take_output();
        let written = tokio::time::timeout(WRITE_TIMEOUT, write_all(stream, &output)).await;
        if !matches!(written, Ok(Ok(()))) {
            return;
        }
    }
}

async fn write_all(stream: &TcpStream, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        stream.writable().await?;
        match stream.try_write(bytes) {
            Ok(count) => bytes = &bytes[count..],
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
