//! The serial line between a client and the receive buffer: its speed, its flow control and its errors.
//!
//! TCP stands for a serial device server, so with real timing it is slowed to the baud rate too.

use std::time::Duration;

use super::client::Client;
use super::transport::ClientKind;
use crate::printer::{Printer, Timing};
use crate::profile::{FlowControl, Parity, Quirk, SerialLine};

/// How long a client on a real port may take to notice that the printer is busy.
const REACTION_TIME: Duration = Duration::from_millis(250);
/// Bytes that are slowed to the baud rate are handed over this often.
const TICK: Duration = Duration::from_millis(5);
/// What a printer stores in place of a byte that arrived with an error.
const ERROR_MARK: u8 = b'?';
const START_BITS: u64 = 1;
const STOP_BITS: u64 = 1;

#[derive(Debug, Default)]
pub struct Wire {
    /// When the next byte starts to cross the wire.
    next_byte_at: Duration,
    wake_at: Option<Duration>,
    busy_since: Option<Duration>,
    /// What serial clients were last told.
    signalled: Option<LineState>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct LineState {
    line: SerialLine,
    ready: bool,
}

/// How long one byte takes, with its start, parity and stop bits. A model with no baud rate takes no time.
fn byte_time(line: SerialLine) -> Option<Duration> {
    let data_bits = if line.seven_bits { 7 } else { 8 };
    let parity_bits = u64::from(line.parity != Parity::Absent);
    let bits = START_BITS + data_bits + parity_bits + STOP_BITS;
    Some(Duration::from_secs(bits) / line.baud?)
}

fn has_real_timing(printer: &mut Printer) -> bool {
    printer.options().timing == Timing::Real
}

fn marks_errors(printer: &Printer) -> bool {
    printer.profile().has(Quirk::LineErrorStoresQuestionMark)
        && !printer.config().ignores_line_errors
}

impl Wire {
    /// Gives a client the line's settings and the level of the busy line.
    pub fn send_line_state(&self, client: &mut Client) {
        if let Some(state) = self.signalled {
            client.set_line(state.line, state.ready);
        }
    }

    /// Starts the timing afresh for a new turn, whose first byte starts to cross the wire now.
    pub fn restart(&mut self, now: Duration) {
        self.next_byte_at = now;
    }

    /// When more bytes will have crossed the wire.
    pub fn deadline(&self) -> Option<Duration> {
        self.wake_at
    }

    /// Notes how the printer's flow control stands. Returns whether the line's settings or its busy line changed.
    pub fn follow_printer(&mut self, printer: &Printer, now: Duration) -> bool {
        let flow = printer.flow();
        let client_may_send = flow.xon.unwrap_or(flow.line_ready);
        if client_may_send {
            self.busy_since = None;
        } else {
            self.busy_since.get_or_insert(now);
        }
        let state = LineState {
            line: printer.config().line,
            ready: flow.line_ready,
        };
        let has_changed = self.signalled != Some(state);
        self.signalled = Some(state);
        has_changed
    }

    /// Applies line errors to bytes that have just arrived: those of a wrong baud rate, and of ignored flow control.
    pub fn transmit(
        &mut self,
        bytes: &mut Vec<u8>,
        client: &Client,
        printer: &mut Printer,
        now: Duration,
    ) {
        if let Some(host_baud) = wrong_baud(client, printer) {
            bytes.fill(ERROR_MARK);
            printer.report_wrong_baud(host_baud, bytes.len());
            if printer.config().ignores_line_errors {
                bytes.clear();
            }
        }
        if self.is_overrun_by_real_port(client, printer, now) {
            printer.report_overrun(bytes.len());
            let needs_mark = !bytes.is_empty()
                && marks_errors(printer)
                && client.last_queued_byte() != Some(ERROR_MARK);
            bytes.clear();
            if needs_mark {
                bytes.push(ERROR_MARK);
            }
        }
        if client.queued() == 0 {
            // Time in which nothing was sent must not let later bytes arrive faster than the baud rate.
            self.next_byte_at = self.next_byte_at.max(now.saturating_sub(TICK));
        }
    }

    /// Whether a client on a real port is still sending, long after the printer said that its buffer was full.
    fn is_overrun_by_real_port(
        &self,
        client: &Client,
        printer: &mut Printer,
        now: Duration,
    ) -> bool {
        let should_have_stopped = self
            .busy_since
            .is_some_and(|since| now > since + REACTION_TIME);
        if !should_have_stopped || client.kind() != ClientKind::Serial {
            return false;
        }
        let has_no_room = printer.room() <= client.queued();
        let has_baud_rate = printer.config().line.baud.is_some();
        has_no_room && has_baud_rate && has_real_timing(printer)
    }

    /// Moves queued bytes into the receive buffer, no further than the end of the next real-time command. Returns
    /// whether any moved.
    pub fn feed(&mut self, client: &mut Client, printer: &mut Printer, now: Duration) -> bool {
        let line = printer.config().line;
        let is_paced = client.kind().is_paced() && has_real_timing(printer);
        let byte_time = if is_paced { byte_time(line) } else { None };

        let mut arrived = client.queued();
        if let Some(byte_time) = byte_time {
            let elapsed = now.saturating_sub(self.next_byte_at);
            arrived = arrived.min(elapsed.div_duration_f32(byte_time) as usize);
        }
        let mut moved = arrived.min(printer.room());
        if let Some(through_command) = client.bytes_through_next_real_time_command() {
            moved = moved.min(through_command);
        }
        client.hand_over(moved, printer);

        let is_full = printer.room() == 0;
        let keeps_sending = byte_time.is_some() && ignores_xoff(client, line);
        let mut lost = 0;
        if is_full && keeps_sending && moved == 0 {
            lost = arrived;
            lose_to_overrun(lost, client, printer);
        }

        if is_full && !keeps_sending {
            // Flow control holds the client back, so the wire stands still.
            self.next_byte_at = now;
            self.wake_at = None;
        } else {
            self.next_byte_at += byte_time.unwrap_or_default() * (moved + lost) as u32;
            self.wake_at = byte_time.map(|byte_time| now + byte_time.max(TICK));
        }
        moved > 0
    }
}

/// The client's baud rate, if it is not the printer's and the printer is set to notice.
fn wrong_baud(client: &Client, printer: &Printer) -> Option<u32> {
    let config = printer.config();
    if !config.checks_baud_rate {
        return None;
    }
    let host_baud = client.host_line()?.baud;
    (host_baud != config.line.baud?).then_some(host_baud)
}

/// A virtual port has no modem lines, so XON/XOFF is the only flow control that its client can ignore.
fn ignores_xoff(client: &Client, line: SerialLine) -> bool {
    line.flow == FlowControl::XonXoff && client.host_line().is_some_and(|host| !host.obeys_xoff)
}

fn lose_to_overrun(count: usize, client: &mut Client, printer: &mut Printer) {
    if count == 0 {
        return;
    }
    printer.report_overrun(count);
    if marks_errors(printer) {
        client.discard(count - 1);
        client.replace_next_byte(ERROR_MARK);
    } else {
        client.discard(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::transport::NoReplies;
    use crate::printer::{NonVolatile, Options};

    /// A Sanei BL-112 as shipped, which has a serial interface.
    fn serial_printer(timing: Timing) -> Printer {
        let profile = crate::profile::built_in("sanei-bl112ps").unwrap();
        let options = Options {
            timing,
            ..Options::default()
        };
        Printer::new(profile, NonVolatile::default(), options)
    }

    fn client(kind: ClientKind, printer: &Printer, bytes: &[u8]) -> Client {
        Client::with_bytes(kind, NoReplies, printer.profile(), bytes)
    }

    #[test]
    fn a_byte_takes_its_data_parity_start_and_stop_bits() {
        let mut line = serial_printer(Timing::Real).config().line;
        line.baud = Some(1000);
        line.seven_bits = false;
        line.parity = Parity::Absent;
        assert_eq!(byte_time(line), Some(Duration::from_millis(10)));
        line.parity = Parity::Even;
        assert_eq!(byte_time(line), Some(Duration::from_millis(11)));
        line.seven_bits = true;
        assert_eq!(byte_time(line), Some(Duration::from_millis(10)));
    }

    #[test]
    fn real_timing_hands_bytes_over_at_the_baud_rate() {
        let mut printer = serial_printer(Timing::Real);
        let mut client = client(ClientKind::Tcp, &printer, &[b'A'; 100]);
        let each = byte_time(printer.config().line).unwrap();
        let mut wire = Wire::default();
        assert!(!wire.feed(&mut client, &mut printer, each / 2));
        assert!(wire.feed(&mut client, &mut printer, each * 10 + each / 2));
        assert_eq!(client.queued(), 90);
        assert!(wire.deadline().is_some());
    }

    #[test]
    fn instant_timing_fills_the_buffer_and_loses_nothing() {
        let mut printer = serial_printer(Timing::Instant);
        let bytes = vec![b'A'; printer.room() + 7];
        let mut client = client(ClientKind::Tcp, &printer, &bytes);
        let mut wire = Wire::default();
        assert!(wire.feed(&mut client, &mut printer, Duration::ZERO));
        assert!(!wire.feed(&mut client, &mut printer, Duration::from_secs(9)));
        assert_eq!(client.queued(), 7);
        assert_eq!(wire.deadline(), None);
    }
}
