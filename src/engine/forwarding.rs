//! The engine's half of `--forward`. `link::forward` has the sockets.
//!
//! Each client gets a relay to the real printer. Its bytes reach the model only once the relay has delivered them,
//! so the paper shows what has really passed. The client gets the real printer's replies, and none of the model's.

use std::collections::{BTreeMap, VecDeque};

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::task::AbortHandle;

use super::Engine;
use super::notice::{Notice, ReplySource};
use super::submission::JobOutcome;
use super::transport::ClientKind;
use crate::printer::Host;
use crate::text::plural;

/// Names one relay. A client gets a new one if forwarding is switched off and on, and the old one is then ignored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RelayId {
    host: Host,
    number: u64,
}

/// Asks the link to pass one client's bytes on.
pub struct RelayRequest {
    pub id: RelayId,
    pub client_kind: ClientKind,
    /// The client's bytes. The channel closes when the client does, and the client's backpressure limits its size.
    pub chunks: UnboundedReceiver<Vec<u8>>,
}

pub type StartRelay = Box<dyn Fn(RelayRequest) -> AbortHandle + Send>;

/// The engine's end of a relay, whose task runs on the network thread.
struct RelayHandle {
    id: RelayId,
    /// `None` once the client has closed.
    chunks: Option<UnboundedSender<Vec<u8>>>,
    undelivered: VecDeque<Vec<u8>>,
    task: AbortHandle,
}

#[derive(Default)]
pub struct Forwarding {
    start_relay: Option<StartRelay>,
    relays: BTreeMap<Host, RelayHandle>,
    relays_started: u64,
    /// Why the real printer could not be reached at the last try.
    outage: Option<String>,
}

impl Forwarding {
    pub fn is_on(&self) -> bool {
        self.start_relay.is_some()
    }

    pub fn undelivered_bytes(&self) -> usize {
        let chunks = self.relays.values().flat_map(|relay| &relay.undelivered);
        chunks.map(Vec::len).sum()
    }

    /// Why jobs are waiting for the real printer, if any are.
    pub fn why_waiting(&self) -> Option<String> {
        let outage = self.outage.as_ref()?;
        if self.undelivered_bytes() == 0 {
            return None;
        }
        Some(outage.clone())
    }

    /// Starts the client's relay if it has none. Returns `None` if forwarding is off.
    fn open(&mut self, host: Host, client_kind: ClientKind) -> Option<&mut RelayHandle> {
        let start_relay = self.start_relay.as_ref()?;
        let relay = self.relays.entry(host).or_insert_with(|| {
            self.relays_started += 1;
            let number = self.relays_started;
            let id = RelayId { host, number };
            let (sender, chunks) = unbounded_channel();
            RelayHandle {
                id,
                chunks: Some(sender),
                undelivered: VecDeque::new(),
                task: start_relay(RelayRequest {
                    id,
                    client_kind,
                    chunks,
                }),
            }
        });
        Some(relay)
    }

    /// Starts a TCP client's relay at once, because the real printer may send before the client does.
    pub fn add_client(&mut self, host: Host, kind: ClientKind) {
        if kind == ClientKind::Tcp {
            self.open(host, kind);
        }
    }

    /// Drops what the client's relay has not delivered.
    pub fn cancel(&mut self, host: Host) {
        if let Some(relay) = self.relays.remove(&host) {
            relay.task.abort();
        }
    }

    fn get_mut(&mut self, id: RelayId) -> Option<&mut RelayHandle> {
        self.relays.get_mut(&id.host).filter(|relay| relay.id == id)
    }
}

impl Engine {
    /// Takes bytes from a link. They go to the real printer first, if there is one.
    pub(super) fn accept_bytes(&mut self, host: Host, bytes: Vec<u8>) {
        let Some(client) = self.clients.get(&host) else {
            return;
        };
        self.bytes_received += bytes.len() as u64;
        let Some(relay) = self.forwarding.open(host, client.kind()) else {
            return self.receive(host, bytes);
        };
        if let Some(chunks) = &relay.chunks {
            // If the relay has gone, the bytes stay undelivered, and are reported at the end.
            chunks.send(bytes.clone()).ok();
        }
        relay.undelivered.push_back(bytes);
    }

    /// Takes the end of a client's stream, which follows its bytes through the relay.
    pub(super) fn accept_end(&mut self, host: Host) {
        match self.forwarding.relays.get_mut(&host) {
            Some(relay) => relay.chunks = None,
            None => self.close_client(host),
        }
    }

    pub fn start_forwarding(&mut self, start_relay: StartRelay) {
        self.forwarding.start_relay = Some(start_relay);
    }

    /// Ends all relays. Bytes that never reached the real printer are reported, and only the model prints them.
    pub fn stop_forwarding(&mut self) {
        let undelivered = self.forwarding.undelivered_bytes();
        if undelivered > 0 {
            (self.on_notice)(Notice::Lost(format!(
                "Forwarding has stopped, and {} never reached the real printer.",
                plural(undelivered, "byte")
            )));
        }
        self.forwarding.start_relay = None;
        self.forwarding.outage = None;
        for (host, relay) in std::mem::take(&mut self.forwarding.relays) {
            relay.task.abort();
            for bytes in relay.undelivered {
                self.receive(host, bytes);
            }
            if relay.chunks.is_none() {
                self.close_client(host);
            }
        }
    }

    pub fn has_bytes_to_forward(&self) -> bool {
        self.forwarding.undelivered_bytes() > 0
    }

    /// Called when a relay has passed its oldest chunk to the real printer. The model now gets that chunk too.
    pub fn relay_delivered(&mut self, id: RelayId) {
        let relay = self.forwarding.get_mut(id);
        if let Some(bytes) = relay.and_then(|relay| relay.undelivered.pop_front()) {
            // A submitted job is a single chunk, so it is too late to cancel it.
            self.report_submission(id.host, JobOutcome::Printed);
            self.receive(id.host, bytes);
        }
    }

    pub fn relay_replied(&mut self, id: RelayId, bytes: &[u8]) {
        if self.forwarding.get_mut(id).is_some() {
            self.announce_reply(id.host, ReplySource::RealPrinter, bytes);
            self.queue_reply(id.host, bytes);
        }
    }

    /// Called when the client has closed, and the real printer has had all its bytes and time to answer.
    pub fn relay_finished(&mut self, id: RelayId) {
        if self.forwarding.get_mut(id).is_some() {
            self.forwarding.relays.remove(&id.host);
            self.close_client(id.host);
        }
    }

    /// Records how the latest try to reach the real printer went. The user is told when that changes.
    pub fn set_forwarding_outage(&mut self, outage: Option<String>) {
        match (&self.forwarding.outage, &outage) {
            (None, Some(why)) => self.report(why.clone()),
            (Some(_), None) => {
                self.report("The real printer can be reached again, and jobs go on.".into());
            }
            _ => {}
        }
        self.forwarding.outage = outage;
    }

    /// Both printers' replies are shown, so that they can be compared.
    pub(super) fn announce_reply(&self, host: Host, source: ReplySource, bytes: &[u8]) {
        if let Some(client) = self.clients.get(&host) {
            (self.on_notice)(Notice::Reply {
                client: client.label().into(),
                source,
                bytes: bytes.into(),
            });
        }
    }
}
