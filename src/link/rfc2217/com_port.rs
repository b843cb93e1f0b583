//! The serial port that an RFC 2217 client controls: its settings, its modem lines, and what is to be sent to it.
//!
//! The port is wired to the printer with a null-modem cable. The printer's DTR is the client's DSR, and its RTS is
//! the client's CTS. There is no I/O here.

use std::collections::BTreeSet;

use super::codes::{command, control, modem, option};
use super::settings::{DATA_SIZES, PARITIES, PortSettings, STOP_SIZES, set_within};
use super::telnet::{self, TelnetDecoder, TelnetEvent, Verb};
use crate::os::HostLine;
use crate::profile::{FlowControl, SerialLine};

const DEFAULT_BAUD: u32 = 9600;
/// Once this many bytes wait for a client that does not read, no more are queued for it.
const MAX_OUTPUT_BYTES: usize = 64 << 10;
const XON: u8 = 0x11;
const XOFF: u8 = 0x13;
/// The bit of `PURGE`'s value that stands for the receive buffer.
const PURGE_RECEIVE_BUFFER: u8 = 1;

#[derive(Debug, Default)]
pub struct ComPort {
    decoder: TelnetDecoder,
    /// The options that this side performs, and those that the client does.
    own_options: BTreeSet<u8>,
    client_options: BTreeSet<u8>,
    settings: PortSettings,
    printer_line: Option<SerialLine>,
    /// The `modem` bits, or `None` until the engine has said whether the printer is ready.
    modem_state: Option<u8>,
    /// Whether the client has agreed to the com port option, and so understands its messages.
    controls_port: bool,
    is_suspended: bool,
    /// The printer's replies, which may be waiting for the client's DTR.
    replies: Vec<u8>,
    /// Telnet bytes that are ready to be sent.
    output: Vec<u8>,
}

impl ComPort {
    /// The port opens by asking for the options that it needs.
    pub fn new() -> Self {
        let mut port = Self::default();
        port.negotiate(Verb::Do, option::BINARY);
        port.negotiate(Verb::Will, option::BINARY);
        port.client_options.insert(option::COM_PORT);
        telnet::write_negotiation(&mut port.output, Verb::Do, option::COM_PORT);
        port
    }

    /// Takes bytes from the client, carries out its commands, and returns the data for the printer.
    pub fn receive(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut for_printer = Vec::new();
        for event in self.decoder.decode(bytes) {
            match event {
                TelnetEvent::Data(data) => {
                    let mask = u8::MAX >> (8 - self.settings.data_size);
                    for_printer.extend(data.iter().map(|byte| byte & mask));
                }
                TelnetEvent::Negotiation { verb, option } => self.negotiate(verb, option),
                TelnetEvent::Subnegotiation(bytes) => {
                    if let [option::COM_PORT, command, value @ ..] = &bytes[..] {
                        self.start_port_control();
                        self.run_command(*command, value);
                    }
                }
            }
        }
        for_printer
    }

    /// RFC 854: only a change is answered, or the two sides would answer each other for ever.
    fn negotiate(&mut self, verb: Verb, option: u8) {
        let is_supported = option::ALL.contains(&option);
        let answer = match verb {
            Verb::Will if !is_supported => Some(Verb::Dont),
            Verb::Do if !is_supported => Some(Verb::Wont),
            Verb::Will => self.client_options.insert(option).then_some(Verb::Do),
            Verb::Do => self.own_options.insert(option).then_some(Verb::Will),
            Verb::Wont => self.client_options.remove(&option).then_some(Verb::Dont),
            Verb::Dont => self.own_options.remove(&option).then_some(Verb::Wont),
        };
        if let Some(answer) = answer
            && self.has_room()
        {
            telnet::write_negotiation(&mut self.output, answer, option);
        }
        if verb == Verb::Will && option == option::COM_PORT {
            self.start_port_control();
        }
    }

    /// A client cannot read the modem lines until it has been told of them once.
    fn start_port_control(&mut self) {
        if !self.controls_port {
            self.controls_port = true;
            self.notify_modem_state(modem::NO_CHANGES);
        }
    }

    /// Each setting is answered with the value now in force. A value that is out of range, such as 0, only asks.
    fn run_command(&mut self, command: u8, value: &[u8]) {
        let settings = &mut self.settings;
        let in_force = match (command, value) {
            (command::SIGNATURE, []) => return self.answer(command, b"tillroll"),
            (command::SET_BAUD_RATE, &[a, b, c, d]) => {
                return self.set_baud_rate(u32::from_be_bytes([a, b, c, d]));
            }
            (command::NOTIFY_MODEM_STATE, _) => return self.notify_modem_state(modem::NO_CHANGES),
            (command::SUSPEND | command::RESUME, _) => {
                self.is_suspended = command == command::SUSPEND;
                return;
            }
            (command::SET_DATA_SIZE, &[size]) => {
                set_within(&mut settings.data_size, size, DATA_SIZES)
            }
            (command::SET_PARITY, &[parity]) => set_within(&mut settings.parity, parity, PARITIES),
            (command::SET_STOP_SIZE, &[size]) => {
                set_within(&mut settings.stop_size, size, STOP_SIZES)
            }
            (command::SET_CONTROL, &[value]) => settings.set_control(value),
            (command::SET_MODEM_STATE_MASK, &[mask]) => {
                settings.modem_state_mask = mask;
                mask
            }
            // Nothing that the line state reports can happen on this side of the cable.
            (command::SET_LINE_STATE_MASK, &[mask]) => mask,
            (command::PURGE, &[buffers]) => {
                // The transmit buffer is always empty, as data goes on to the printer at once.
                if buffers & PURGE_RECEIVE_BUFFER != 0 {
                    self.replies.clear();
                }
                buffers
            }
            _ => return,
        };
        self.answer(command, &[in_force]);
    }

    fn set_baud_rate(&mut self, baud: u32) {
        if baud != 0 {
            self.settings.baud = Some(baud);
        }
        let printer_baud = self.printer_line.and_then(|line| line.baud);
        let in_force = self.settings.baud.or(printer_baud).unwrap_or(DEFAULT_BAUD);
        self.answer(command::SET_BAUD_RATE, &in_force.to_be_bytes());
    }

    fn answer(&mut self, command: u8, value: &[u8]) {
        if self.has_room() {
            let command = command + command::SERVER_OFFSET;
            telnet::write_subnegotiation(&mut self.output, option::COM_PORT, command, value);
        }
    }

    fn has_room(&self) -> bool {
        self.output.len() + self.replies.len() < MAX_OUTPUT_BYTES
    }

    /// One of the printer's RTS and DTR is its busy line. The other stays raised.
    pub fn set_printer_line(&mut self, line: SerialLine, ready: bool) {
        let mut state = modem::CARRIER | modem::DSR | modem::CTS;
        if !ready {
            state &= match line.flow {
                FlowControl::RtsCts => !modem::CTS,
                FlowControl::DtrDsr | FlowControl::XonXoff => !modem::DSR,
            };
        }
        self.printer_line = Some(line);
        let Some(before) = self.modem_state.replace(state) else {
            return self.notify_modem_state(modem::NO_CHANGES);
        };
        let changed_lines = before ^ state;
        let change_bits = changed_lines >> modem::CHANGE_SHIFT;
        if (changed_lines | change_bits) & self.settings.modem_state_mask != 0 {
            self.notify_modem_state(change_bits);
        }
    }

    fn notify_modem_state(&mut self, change_bits: u8) {
        if let Some(state) = self.modem_state
            && self.controls_port
        {
            let value = (state | change_bits) & self.settings.modem_state_mask;
            self.answer(command::NOTIFY_MODEM_STATE, &[value]);
        }
    }

    /// Takes bytes from the printer, and returns how many it had room for.
    pub fn send(&mut self, bytes: &[u8]) -> usize {
        if !self.has_room() {
            return 0;
        }
        // A port that is set to XON/XOFF acts on those two bytes itself, and does not pass them on.
        let consumes_flow_bytes = self.settings.flow == control::XON_XOFF_FLOW;
        for &byte in bytes {
            if !(consumes_flow_bytes && matches!(byte, XON | XOFF)) {
                self.replies.push(byte);
            }
        }
        bytes.len()
    }

    /// Removes and returns what can be sent to the client now.
    pub fn take_output(&mut self) -> Vec<u8> {
        if self.is_suspended {
            return Vec::new();
        }
        let waits_for_dtr = self.printer_line.is_some_and(|line| line.waits_for_dsr);
        if !waits_for_dtr || self.settings.dtr == control::DTR_ON {
            telnet::write_data(&mut self.output, &self.replies);
            self.replies.clear();
        }
        std::mem::take(&mut self.output)
    }

    pub fn host_line(&self) -> Option<HostLine> {
        Some(HostLine {
            baud: self.settings.baud?,
            obeys_xoff: self.settings.flow == control::XON_XOFF_FLOW,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::profile::Parity;

    const LINE: SerialLine = SerialLine {
        baud: Some(19_200),
        parity: Parity::Absent,
        seven_bits: false,
        flow: FlowControl::DtrDsr,
        waits_for_dsr: false,
    };

    /// `IAC SB COM-PORT-OPTION`, these bytes, and `IAC SE`.
    fn framed(bytes: &[u8]) -> Vec<u8> {
        [b"\xff\xfa\x2c", bytes, b"\xff\xf0"].concat()
    }

    fn negotiated(line: SerialLine) -> ComPort {
        let mut port = ComPort::new();
        port.set_printer_line(line, true);
        port.take_output();
        port.receive(b"\xff\xfb\x2c");
        assert_eq!(port.take_output(), framed(&[107, 0xB0]));
        port
    }

    fn ask(port: &mut ComPort, command: &[u8]) -> Vec<u8> {
        port.receive(&framed(command));
        port.take_output()
    }

    #[test]
    fn an_agreement_is_not_answered_and_an_unknown_option_is_refused() {
        let mut port = ComPort::new();
        assert_eq!(port.take_output(), b"\xff\xfb\x00\xff\xfd\x00\xff\xfd\x2c");
        port.receive(b"\xff\xfd\x00\xff\xfb\x00\xff\xfd\x01");
        assert_eq!(port.take_output(), b"\xff\xfc\x01");
    }

    #[test]
    fn a_setting_is_answered_with_the_value_in_force() {
        let mut port = negotiated(LINE);
        assert_eq!(
            ask(&mut port, &[1, 0, 0, 0, 0]),
            framed(&[101, 0, 0, 0x4B, 0])
        );
        assert_eq!(
            ask(&mut port, &[1, 0, 0, 0x25, 0x80]),
            framed(&[101, 0, 0, 0x25, 0x80])
        );
        assert_eq!(port.host_line().unwrap().baud, 9600);
        assert_eq!(ask(&mut port, &[2, 9]), framed(&[102, 8]));
        assert_eq!(ask(&mut port, &[2, 7]), framed(&[102, 7]));
        assert_eq!(port.receive(b"\xc1"), b"A");
        assert_eq!(ask(&mut port, &[5, 7]), framed(&[105, 8]));
    }

    #[test]
    fn the_busy_line_is_dsr_or_cts_as_the_printer_is_set() {
        let mut port = negotiated(LINE);
        port.set_printer_line(LINE, false);
        assert_eq!(port.take_output(), framed(&[107, 0x92]));

        let flow = FlowControl::RtsCts;
        let mut port = negotiated(SerialLine { flow, ..LINE });
        port.set_printer_line(SerialLine { flow, ..LINE }, false);
        assert_eq!(port.take_output(), framed(&[107, 0xA1]));
    }

    #[test]
    fn replies_wait_for_dtr_on_a_printer_that_checks_it() {
        let mut port = negotiated(SerialLine {
            waits_for_dsr: true,
            ..LINE
        });
        ask(&mut port, &[5, 9]);
        port.send(&[0xFF]);
        assert!(port.take_output().is_empty());
        assert_eq!(
            ask(&mut port, &[5, 8]),
            [framed(&[105, 8]), vec![0xFF, 0xFF]].concat()
        );
    }

    #[test]
    fn a_suspended_client_is_sent_nothing_until_it_resumes() {
        let mut port = negotiated(LINE);
        port.send(b"A");
        assert!(ask(&mut port, &[8]).is_empty());
        assert_eq!(ask(&mut port, &[9]), b"A");
    }

    /// Commands with small values, between bytes that mean something to Telnet.
    fn client_stream() -> impl Strategy<Value = Vec<u8>> {
        let command = prop::collection::vec(0..21_u8, 0..6).prop_map(|bytes| framed(&bytes));
        let telnet = select(vec![0, 3, 44, b'A', 240, 250, 251, 252, 253, 254, 255, 255]);
        let part = prop_oneof![command, prop::collection::vec(telnet, 1..6)];
        prop::collection::vec(part, 1..40).prop_map(|parts| parts.concat())
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(2217),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn any_chunking_gives_the_same_data_and_answers(stream in client_stream(), size in 1..9_usize) {
            let mut whole = negotiated(LINE);
            let mut chunked = negotiated(LINE);
            let data: Vec<u8> = stream.chunks(size).flat_map(|chunk| chunked.receive(chunk)).collect();
            prop_assert_eq!(data, whole.receive(&stream));
            prop_assert_eq!(chunked.take_output(), whole.take_output());
        }
    }
}
