//! One client: the bytes from it that the printer has not yet taken, and the replies that it has not yet read.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::backpressure::Backpressure;
use super::transport::{ClientKind, Transport};
use crate::lang::{FoundRealTime, RealTimeCommand, RealTimeScanner};
use crate::os::HostLine;
use crate::paper::SourceMap;
use crate::printer::{Parked, Printer};
use crate::profile::SerialLine;

/// Replies that a client leaves unread are kept up to this many bytes. Later ones are dropped.
const MAX_UNSENT_REPLIES: usize = 1 << 18;
const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

pub struct Client {
    kind: ClientKind,
    label: String,
    transport: Box<dyn Transport>,
    backpressure: Arc<Backpressure>,
    queue: VecDeque<u8>,
    /// How many bytes have left the queue, which is also the position of its front in the client's stream.
    position: usize,
    /// Real-time commands that have not run yet. Their ends are positions in the client's stream.
    real_time_commands: VecDeque<FoundRealTime<RealTimeCommand>>,
    scanner: Option<RealTimeScanner>,
    /// Whether its real-time commands wait for its turn, as those in a spooled job should.
    defers_real_time: bool,
    last_heard: Duration,
    closed: bool,
    was_reset: bool,
    /// What it had left unfinished in the printer when another client took the turn.
    parked: Option<Parked>,
    /// Whether the last flow control character queued for the client was XON. A new client starts as if it was.
    believes_xon: bool,
    unsent_replies: Vec<u8>,
    /// For a web job, the XML element behind each run of bytes. The printer takes the map when the turn starts.
    pub sources: Option<SourceMap>,
}

impl Client {
    pub fn new(
        kind: ClientKind,
        label: String,
        transport: Box<dyn Transport>,
        backpressure: Arc<Backpressure>,
    ) -> Self {
        Self {
            kind,
            label,
            transport,
            backpressure,
            queue: VecDeque::new(),
            position: 0,
            real_time_commands: VecDeque::new(),
            scanner: None,
            defers_real_time: false,
            last_heard: Duration::ZERO,
            closed: false,
            was_reset: false,
            parked: None,
            believes_xon: true,
            unsent_replies: Vec::new(),
            sources: None,
        }
    }

    pub fn kind(&self) -> ClientKind {
        self.kind
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    /// From now on, looks for real-time commands with this scanner.
    pub fn scan_with(&mut self, scanner: RealTimeScanner) {
        self.scanner = Some(scanner);
    }

    pub fn defer_real_time_commands(&mut self) {
        self.defers_real_time = true;
    }

    pub fn defers_real_time_commands(&self) -> bool {
        self.defers_real_time
    }

    pub fn last_heard(&self) -> Duration {
        self.last_heard
    }

    pub fn mark_heard(&mut self, now: Duration) {
        self.last_heard = now;
    }

    pub fn is_closed(&self) -> bool {
        self.closed
    }

    pub fn close(&mut self) {
        self.closed = true;
    }

    pub fn mark_reset(&mut self) {
        self.was_reset = true;
    }

    /// Whether its connection was broken off, so that its last bytes may never have arrived.
    pub fn was_reset(&self) -> bool {
        self.was_reset || self.transport.was_reset()
    }

    /// Whether its link has stopped reading, because so much is waiting.
    pub fn is_pushed_back(&self) -> bool {
        !self.backpressure.has_room()
    }

    /// Accounts for bytes that the link read and that will never reach the queue.
    pub fn lose(&mut self, count: usize) {
        self.backpressure.remove(count);
    }

    /// Queues the bytes. Returns whether they are nothing but real-time commands, or the start of one.
    pub fn receive(&mut self, bytes: Vec<u8>) -> bool {
        let start = self.position + self.queue.len();
        let mut scanned = 0;
        let mut real_time_bytes = 0;
        if let Some(scanner) = &mut self.scanner {
            while let Some(found) = scanner.find(&bytes[scanned..]) {
                scanned += found.end;
                real_time_bytes += found.length;
                self.real_time_commands.push_back(FoundRealTime {
                    end: start + scanned,
                    ..found
                });
            }
        }
        let only_real_time = real_time_bytes + self.undecided() >= bytes.len();
        if self.queue.capacity() == 0 {
            // A whole job comes in one piece, and can be large, so it is moved and not copied.
            self.queue = bytes.into();
        } else {
            self.queue.extend(&bytes);
        }
        only_real_time
    }

    /// How many of the last bytes may yet turn out to be a real-time command.
    fn undecided(&self) -> usize {
        self.scanner.as_ref().map_or(0, RealTimeScanner::undecided)
    }

    /// If the queue holds only real-time commands, removes their bytes, so that asking for status needs no turn.
    /// The commands still run. Returns whether it removed any.
    pub fn skip_real_time_bytes(&mut self) -> bool {
        let commands = self.real_time_commands.iter();
        let length: usize = commands.map(|found| found.length).sum();
        let holds_nothing_else = length + self.undecided() == self.queue.len();
        // If the client left something unfinished in the printer, these bytes may be the rest of its data.
        if length == 0 || !holds_nothing_else || self.parked.is_some() {
            return false;
        }
        self.discard(length);
        true
    }

    /// Removes and returns the next real-time command, if it ends at or before this position in the stream.
    pub fn take_real_time_command(
        &mut self,
        up_to: usize,
    ) -> Option<FoundRealTime<RealTimeCommand>> {
        self.real_time_commands
            .pop_front_if(|found| found.end <= up_to)
    }

    /// How many queued bytes there are up to the end of the next real-time command.
    pub fn bytes_through_next_real_time_command(&self) -> Option<usize> {
        let next = self.real_time_commands.front()?;
        Some(next.end.saturating_sub(self.position))
    }

    pub fn wants_turn(&self) -> bool {
        if self.parked.is_some() {
            // Closing needs a turn too, so that what it left unfinished is reported.
            self.closed || !self.queue.is_empty()
        } else if self.closed {
            !self.queue.is_empty()
        } else {
            self.queue.len() > self.undecided()
        }
    }

    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn last_queued_byte(&self) -> Option<u8> {
        self.queue.back().copied()
    }

    pub fn replace_next_byte(&mut self, byte: u8) {
        if let Some(next) = self.queue.front_mut() {
            *next = byte;
        }
    }

    /// Moves this many bytes from the queue into the printer's receive buffer.
    pub fn hand_over(&mut self, count: usize, printer: &mut Printer) {
        let (front, back) = self.queue.as_slices();
        let from_front = count.min(front.len());
        printer.receive(&front[..from_front]);
        printer.receive(&back[..count - from_front]);
        self.discard(count);
    }

    /// Drops up to this many bytes from the front of the queue.
    pub fn discard(&mut self, count: usize) {
        let count = count.min(self.queue.len());
        self.queue.drain(..count);
        self.position += count;
        self.backpressure.remove(count);
    }

    /// Drops the queued bytes before this position in the stream.
    pub fn discard_up_to(&mut self, position: usize) {
        self.discard(position.saturating_sub(self.position));
    }

    /// Drops all that it has sent and the printer has not taken.
    pub fn discard_all(&mut self) {
        self.discard(self.queue.len());
        self.real_time_commands.clear();
        self.parked = None;
    }

    pub fn park(&mut self, unfinished: Option<Parked>) {
        self.parked = unfinished;
    }

    pub fn unpark(&mut self) -> Option<Parked> {
        self.parked.take()
    }

    pub fn queue_reply(&mut self, bytes: &[u8]) {
        if self.unsent_replies.len() < MAX_UNSENT_REPLIES {
            self.unsent_replies.extend_from_slice(bytes);
        }
    }

    /// Sends as much of the queued replies as the transport takes at once.
    pub fn send_replies(&mut self) {
        if self.has_unsent_replies() {
            let sent = self.transport.send(&self.unsent_replies);
            self.unsent_replies.drain(..sent);
        }
    }

    pub fn has_unsent_replies(&self) -> bool {
        !self.unsent_replies.is_empty()
    }

    /// Queues XON or XOFF, unless it would repeat the last one. Returns whether anything was queued.
    pub fn signal_xon(&mut self, xon: bool) -> bool {
        if xon == self.believes_xon {
            return false;
        }
        self.believes_xon = xon;
        self.queue_reply(&[if xon { XON } else { XOFF }]);
        true
    }

    /// Makes the next XON go out even if the last signal was XON too, as a printer sends one at power-on.
    pub fn forget_xon(&mut self) {
        self.believes_xon = false;
    }

    pub fn set_line(&mut self, line: SerialLine, ready: bool) {
        self.transport.set_line(line, ready);
    }

    pub fn host_line(&self) -> Option<HostLine> {
        self.transport.host_line()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.backpressure.release();
    }
}

#[cfg(test)]
impl Client {
    /// A client that has sent these bytes.
    pub fn with_bytes(
        kind: ClientKind,
        transport: impl Transport + 'static,
        profile: &Arc<crate::profile::Profile>,
        bytes: &[u8],
    ) -> Self {
        let backpressure = Arc::new(Backpressure::default());
        backpressure.add(bytes.len());
        let mut client = Self::new(kind, "test".into(), Box::new(transport), backpressure);
        client.scan_with(RealTimeScanner::new(profile.clone(), profile.emulation));
        client.receive(bytes.into());
        client
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::transport::NoReplies;

    fn client_that_sent(bytes: &[u8]) -> Client {
        let profile = crate::profile::built_in("epson-tm-t20").unwrap();
        Client::with_bytes(ClientKind::Tcp, NoReplies, &profile, bytes)
    }

    #[test]
    fn a_status_query_alone_needs_no_turn() {
        let mut client = client_that_sent(b"\x10\x04\x01");
        assert!(client.skip_real_time_bytes());
        assert!(!client.wants_turn());
        assert!(client.take_real_time_command(usize::MAX).is_some());
    }

    #[test]
    fn a_status_query_after_text_keeps_its_place() {
        let mut client = client_that_sent(b"AB\x10\x04\x01C");
        assert!(!client.skip_real_time_bytes());
        assert_eq!(client.bytes_through_next_real_time_command(), Some(5));
        assert!(client.take_real_time_command(4).is_none());
        assert!(client.take_real_time_command(5).is_some());
    }

    #[test]
    fn half_a_status_query_needs_a_turn_only_once_the_client_closes() {
        let mut client = client_that_sent(b"\x10\x04");
        assert!(!client.wants_turn());
        client.close();
        assert!(client.wants_turn());
    }

    #[test]
    fn xon_and_xoff_are_sent_only_when_they_change() {
        let mut client = client_that_sent(b"");
        for xon in [true, false, false, true] {
            client.signal_xon(xon);
        }
        assert_eq!(client.unsent_replies, [XOFF, XON]);
    }
}
