//! `--forward`: passes each client's bytes on to a real printer's raw port, and brings its replies back.
//!
//! Each client gets a connection of its own, so the real printer sees what it would see without tillroll.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::sync::Mutex;
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::{sleep, timeout};

use super::{LinkError, Network};
use crate::engine::{ClientKind, EngineHandle, RelayId, RelayRequest};
use crate::spawn;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
const RETRY_INTERVAL: Duration = Duration::from_millis(250);
/// A client on a serial port never disconnects, and many printers serve one connection at a time. So its connection
/// is closed after this much silence, and made again when it next sends.
const SERIAL_IDLE_TIME: Duration = Duration::from_secs(10);
/// After a client has finished sending, the real printer's replies are passed on until it is silent for this long.
const LAST_REPLY_TIME: Duration = Duration::from_secs(2);
/// Closing with a reply still to come would reset the connection, and could cut the job short. So the real printer
/// is given this long to close first.
const MAX_CLOSE_TIME: Duration = Duration::from_secs(600);

/// Dropping it stops the forwarding.
pub struct Forwarder {
    engine: EngineHandle,
}

impl Forwarder {
    /// The real printer need not be there yet. `own_ports` are those that this printer listens on.
    pub fn start(
        network: &Network,
        target: &str,
        own_ports: &[SocketAddr],
        engine: EngineHandle,
    ) -> Result<Self, LinkError> {
        let address = host_and_port(target)?;
        if own_ports.iter().any(|&own| leads_to(&address, own)) {
            return Err(LinkError::ForwardLoop(address));
        }
        let printer = Arc::new(RealPrinter {
            address,
            engine: engine.clone(),
            turn_to_connect: Mutex::new(()),
        });
        let runtime = network.runtime().clone();
        let start_relay = move |request| {
            let relay = Relay::new(printer.clone(), request);
            let _in_runtime = runtime.enter();
            spawn::task(relay.run()).abort_handle()
        };
        engine.call(|engine| engine.start_forwarding(Box::new(start_relay)));
        Ok(Self { engine })
    }
}

impl Drop for Forwarder {
    fn drop(&mut self) {
        self.engine.call(|engine| engine.stop_forwarding());
    }
}

/// A port with no host means loopback, as it does for the listeners.
fn host_and_port(target: &str) -> Result<String, LinkError> {
    let text = target.trim();
    let (host, port) = text.rsplit_once(':').unwrap_or(("", text));
    let is_url = host.contains('/');
    match port.parse::<u16>() {
        Ok(port @ 1..) if host.is_empty() => Ok(format!("127.0.0.1:{port}")),
        Ok(port @ 1..) if !is_url => Ok(format!("{host}:{port}")),
        _ => Err(LinkError::ForwardAddress(target.into())),
    }
}

/// Whether the address is plainly that of this listener. No name is looked up.
fn leads_to(address: &str, listener: SocketAddr) -> bool {
    let Ok(target) = address
        .replace("localhost:", "127.0.0.1:")
        .parse::<SocketAddr>()
    else {
        return false;
    };
    let is_this_machine = target.ip().is_loopback() && listener.ip().is_unspecified();
    target == listener || (is_this_machine && target.port() == listener.port())
}

struct RealPrinter {
    address: String,
    engine: EngineHandle,
    /// Relays connect one at a time and in order, so that jobs keep their order through an outage.
    turn_to_connect: Mutex<()>,
}

impl RealPrinter {
    /// Tries until it gets through.
    async fn connect(&self) -> TcpStream {
        let _turn = self.turn_to_connect.lock().await;
        loop {
            let attempt = timeout(CONNECT_TIMEOUT, TcpStream::connect(&self.address)).await;
            match attempt.unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into())) {
                Ok(stream) => {
                    self.engine
                        .call(|engine| engine.set_forwarding_outage(None));
                    stream.set_nodelay(true).ok();
                    return stream;
                }
                Err(error) => {
                    let address = &self.address;
                    let why = format!(
                        "The real printer at {address} cannot be reached ({error}). Jobs wait until it can."
                    );
                    self.engine
                        .call(|engine| engine.set_forwarding_outage(Some(why)));
                    sleep(RETRY_INTERVAL).await;
                }
            }
        }
    }
}

/// Why a relay stopped using one connection.
enum ExchangeEnd {
    ClientClosed,
    ClientIdle,
    PrinterClosed,
    Broken(io::Error),
}

/// Carries one client's bytes, over as many connections as it takes.
struct Relay {
    printer: Arc<RealPrinter>,
    id: RelayId,
    client_kind: ClientKind,
    chunks: UnboundedReceiver<Vec<u8>>,
    /// The chunk that is being delivered, and how much of it has been written.
    chunk: Option<Vec<u8>>,
    written: usize,
}

impl Relay {
    fn new(printer: Arc<RealPrinter>, request: RelayRequest) -> Self {
        Self {
            printer,
            id: request.id,
            client_kind: request.client_kind,
            chunks: request.chunks,
            chunk: None,
            written: 0,
        }
    }

    async fn run(mut self) {
        let last_connection = self.deliver_all().await;
        let id = self.id;
        self.printer
            .engine
            .call(move |engine| engine.relay_finished(id));
        if let Some(stream) = last_connection {
            wait_for_close(stream).await;
        }
    }

    /// Returns once the client has closed, with the connection that was then open.
    async fn deliver_all(&mut self) -> Option<TcpStream> {
        loop {
            let mut stream = self.connect().await?;
            match self.exchange(&mut stream).await {
                ExchangeEnd::ClientClosed => {
                    self.finish_sending(&mut stream).await;
                    return Some(stream);
                }
                ExchangeEnd::ClientIdle => {
                    self.finish_sending(&mut stream).await;
                    spawn::task(wait_for_close(stream));
                }
                ExchangeEnd::PrinterClosed => {
                    drop(stream);
                    if self.chunk.is_some() {
                        self.report_break("it closed its end").await;
                    }
                }
                ExchangeEnd::Broken(error) => {
                    drop(stream);
                    self.report_break(&error.to_string()).await;
                }
            }
            // The next connection is made only when there is something to send.
            if self.chunk.is_none() {
                self.chunk = Some(self.chunks.recv().await?);
            }
        }
    }

    /// Returns `None` if the client goes away first, having sent nothing.
    async fn connect(&mut self) -> Option<TcpStream> {
        let mut connecting = std::pin::pin!(self.printer.connect());
        if self.chunk.is_none() {
            tokio::select! {
                biased;
                stream = &mut connecting => return Some(stream),
                chunk = self.chunks.recv() => self.chunk = Some(chunk?),
            }
        }
        Some(connecting.await)
    }

    /// Passes bytes both ways until one side is done.
    async fn exchange(&mut self, stream: &mut TcpStream) -> ExchangeEnd {
        let (mut from_printer, mut to_printer) = stream.split();
        let mut reply = [0; 4096];
        loop {
            let is_sending = self.chunk.is_some();
            let unwritten = &self.chunk.as_deref().unwrap_or_default()[self.written..];
            let may_idle = !is_sending && self.client_kind.is_serial();
            tokio::select! {
                // Reading comes first, so that nothing is written to a printer that has already closed.
                biased;
                read = from_printer.read(&mut reply) => match read {
                    Ok(0) => return ExchangeEnd::PrinterClosed,
                    Ok(count) => self.pass_reply(&reply[..count]),
                    Err(error) => return ExchangeEnd::Broken(error),
                },
                written = to_printer.write(unwritten), if is_sending => match written {
                    Ok(count) => self.count_written(count),
                    Err(error) => return ExchangeEnd::Broken(error),
                },
                chunk = self.chunks.recv(), if !is_sending => match chunk {
                    Some(chunk) => self.chunk = Some(chunk),
                    None => return ExchangeEnd::ClientClosed,
                },
                () = sleep(SERIAL_IDLE_TIME), if may_idle => return ExchangeEnd::ClientIdle,
            }
        }
    }

    fn count_written(&mut self, count: usize) {
        self.written += count;
        if let Some(chunk) = &self.chunk
            && chunk.len() == self.written
        {
            self.chunk = None;
            self.written = 0;
            let id = self.id;
            self.printer
                .engine
                .call(move |engine| engine.relay_delivered(id));
        }
    }

    fn pass_reply(&self, bytes: &[u8]) {
        let id = self.id;
        let bytes = bytes.to_vec();
        self.printer
            .engine
            .call(move |engine| engine.relay_replied(id, &bytes));
    }

    /// Tells the printer that nothing more is coming, and passes on its last replies.
    async fn finish_sending(&self, stream: &mut TcpStream) {
        // If this fails, so does the read below.
        stream.shutdown().await.ok();
        let mut reply = [0; 4096];
        while let Ok(read) = timeout(LAST_REPLY_TIME, stream.read(&mut reply)).await {
            match read {
                Ok(0) => break,
                Ok(count) => self.pass_reply(&reply[..count]),
                Err(error) => return self.report_break(&error.to_string()).await,
            }
        }
    }

    /// Tells the user that the connection broke. It then waits a moment, so that a printer that drops every connection
    /// is not hammered.
    async fn report_break(&self, cause: &str) {
        let address = &self.printer.address;
        self.printer.engine.report(format!(
            "The connection to the real printer at {address} broke ({cause}). What was last sent may not have printed."
        ));
        sleep(RETRY_INTERVAL).await;
    }
}

async fn wait_for_close(mut stream: TcpStream) {
    let mut nowhere = tokio::io::sink();
    let reading = tokio::io::copy(&mut stream, &mut nowhere);
    timeout(MAX_CLOSE_TIME, reading).await.ok();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_is_recognised() {
        let listener = |address: &str| address.parse().unwrap();
        assert!(leads_to("localhost:9100", listener("127.0.0.1:9100")));
        assert!(leads_to("127.0.0.1:9100", listener("0.0.0.0:9100")));
        assert!(!leads_to("127.0.0.1:9101", listener("0.0.0.0:9100")));
        assert!(!leads_to("192.0.2.7:9100", listener("0.0.0.0:9100")));
    }

    #[test]
    fn a_target_needs_a_port() {
        assert_eq!(host_and_port("9100").unwrap(), "127.0.0.1:9100");
        assert_eq!(host_and_port(" [::1]:9100").unwrap(), "[::1]:9100");
        for target in ["", "kitchen", "kitchen:0", "socket://kitchen:9100"] {
            assert!(host_and_port(target).is_err(), "{target}");
        }
    }
}
