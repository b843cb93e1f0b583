//! Star's status: the frame that tells how the printer stands, the two counters of what has
//! printed, and the wrapping that replies get on a network.

use std::sync::Arc;

use super::command::{StarRealTime, StatusConditions};
use crate::device::hardware::Signals;
use crate::device::{Device, Host, Recorder, StatusAnswer};
use crate::lang::RealTimeOrigin;
use crate::profile::{Emulation, Profile, Query};

const FRAME_LENGTH: usize = 9;
/// These say that a frame has nine bytes, and is of version 3.
const FRAME_HEADER: [u8; 2] = [0x23, 0x06];

/// A bit of a frame that does not come from a sensor.
#[derive(Clone, Copy)]
struct FrameBit {
    byte: usize,
    mask: u8,
}

const LENGTH_FOLLOWS: FrameBit = FrameBit {
    byte: 1,
    mask: 0x80,
};
const BLOCK_DONE: FrameBit = FrameBit {
    byte: 2,
    mask: 0x02,
};
const BUFFER_OVERRUN: FrameBit = FrameBit {
    byte: 4,
    mask: 0x40,
};
const BLOCK_COUNT_BYTE: usize = 7;
const BLOCK_COUNT_WRAPS_AT: u8 = 32;

/// A bit of the reply to `ENQ`.
const BUFFER_EMPTY: u8 = 0x20;
const COUNTER_COMMAND: &[u8] = b"\x1B\x1D\x03";
const DEFAULT_DATA_TIMEOUT_S: u8 = 3;

/// The bytes that report the printer's state. The manuals call them the automatic status, or ASB.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StatusFrame(pub [u8; FRAME_LENGTH]);

/// On a network, a reply says by this number which question it answers.
#[derive(Debug, Clone, Copy)]
pub enum ReplyKind {
    Enq = 1,
    Eot = 2,
    Version = 11,
    Pdf417 = 16,
    Qr = 19,
    Counter = 20,
}

impl StatusFrame {
    fn of_sensors(profile: &Profile, signals: Signals) -> Self {
        let mut frame = [0; FRAME_LENGTH];
        frame[..2].copy_from_slice(&FRAME_HEADER);
        for (index, byte) in (0..).zip(&mut frame) {
            *byte |= status_byte(profile, Query::Frame(index + 1), signals);
        }
        Self(frame)
    }

    fn set(&mut self, bit: FrameBit) {
        self.0[bit.byte] |= bit.mask;
    }

    /// The frame as it is sent over a network, where two bytes of length follow it.
    pub fn for_network(self) -> Vec<u8> {
        self.followed_by(&[])
    }

    fn followed_by(mut self, data: &[u8]) -> Vec<u8> {
        self.set(LENGTH_FOLLOWS);
        [&self.0[..], &counted(data)].concat()
    }
}

/// Puts two bytes of length, the low one first, before the data.
fn counted(data: &[u8]) -> Vec<u8> {
    [&(data.len() as u16).to_le_bytes()[..], data].concat()
}

fn status_byte(profile: &Profile, query: Query, signals: Signals) -> u8 {
    profile
        .status_byte(query)
        .map_or(0, |byte| signals.value_of(byte))
}

pub struct StatusReporter {
    profile: Arc<Profile>,
    /// `None` is the factory's setting, in which only the hosts on a network get frames without asking.
    conditions: Option<StatusConditions>,
    /// The signals when they were last looked at, and the frame that they gave.
    last_signals: Signals,
    last_sensors: StatusFrame,
    /// How many times `ETB` has been carried out.
    block_count: u8,
    /// These two show in the next frame that is sent, and are then cleared.
    block_done: bool,
    overrun: bool,
    print_end_counter: u8,
    /// The timeout is stored and reported, but no command is ever given up for being slow.
    data_timeout_s: Option<u8>,
}

impl StatusReporter {
    pub fn new(device: &Device) -> Self {
        let signals = device.hardware.signals();
        Self {
            profile: device.profile.clone(),
            conditions: None,
            last_signals: signals,
            last_sensors: StatusFrame::of_sensors(&device.profile, signals),
            block_count: 0,
            block_done: false,
            overrun: false,
            print_end_counter: 0,
            data_timeout_s: None,
        }
    }

    pub fn set_conditions(&mut self, conditions: Option<StatusConditions>) {
        self.conditions = conditions;
    }

    pub fn frame(&self, signals: Signals) -> StatusFrame {
        let mut frame = StatusFrame::of_sensors(&self.profile, signals);
        if self.block_done {
            frame.set(BLOCK_DONE);
        }
        if self.overrun {
            frame.set(BUFFER_OVERRUN);
        }
        // Bits 0, 4 and 7 are kept clear, so that no later byte looks like a frame's first.
        let count = self.block_count;
        frame.0[BLOCK_COUNT_BYTE] = ((count & 0b111) << 1) | ((count >> 3) << 5);
        frame
    }

    /// Returns the frame, and marks it as sent.
    fn take_frame(&mut self, signals: Signals) -> StatusFrame {
        let frame = self.frame(signals);
        self.mark_frame_sent();
        frame
    }

    /// Clears the bits that show in only one frame.
    pub fn mark_frame_sent(&mut self) {
        self.block_done = false;
        self.overrun = false;
    }

    /// Sets the overrun bit for the next frame, except in Graphic Mode, which has no such bit.
    pub fn note_overrun(&mut self, language: Emulation) {
        self.overrun = language != Emulation::StarGraphic;
    }

    /// Sends a frame to each host that listens, if a bit of it has changed.
    pub fn report(&mut self, signals: Signals, recorder: &mut Recorder) {
        if std::mem::replace(&mut self.last_signals, signals) == signals {
            return;
        }
        let sensors = StatusFrame::of_sensors(&self.profile, signals);
        if std::mem::replace(&mut self.last_sensors, sensors) != sensors {
            self.broadcast(signals, recorder);
        }
    }

    fn broadcast(&mut self, signals: Signals, recorder: &mut Recorder) {
        let mut hosts = recorder.hosts();
        match self.conditions {
            None => hosts.retain(|&host| recorder.is_on_network(host)),
            Some(conditions) if conditions.on_change => {}
            Some(_) => return,
        }
        if hosts.is_empty() {
            return;
        }
        let frame = self.take_frame(signals);
        for host in hosts {
            let in_job = host == recorder.host();
            recorder.reply_to(host, &frame_bytes_for(host, frame, recorder), in_job);
        }
    }

    /// Sends a frame to a host that has just connected over the network.
    pub fn greet(&mut self, host: Host, device: &mut Device) {
        let greets = self
            .conditions
            .is_none_or(|conditions| conditions.on_connect);
        if greets && device.recorder.is_on_network(host) {
            let frame = self.take_frame(device.hardware.signals());
            let in_job = false;
            device.recorder.reply_to(host, &frame.for_network(), in_job);
        }
    }

    pub fn send_frame(&mut self, device: &mut Device) {
        let frame = self.take_frame(device.hardware.signals());
        let recorder = &mut device.recorder;
        recorder.reply(&frame_bytes_for(recorder.host(), frame, recorder));
    }

    /// Answers a real-time question, and returns the reply.
    pub fn answer(
        &mut self,
        question: StarRealTime,
        origin: RealTimeOrigin,
        device: &mut Device,
    ) -> Vec<u8> {
        let signals = device.hardware.signals();
        let host = origin.host;
        let reply = match question {
            StarRealTime::Enq => {
                let empty = if origin.buffer_is_empty {
                    BUFFER_EMPTY
                } else {
                    0
                };
                let byte = status_byte(&self.profile, Query::Enq, signals) | empty;
                self.wrapped_for(host, ReplyKind::Enq, &[byte], device)
            }
            StarRealTime::Eot => {
                let byte = status_byte(&self.profile, Query::Eot, signals);
                self.wrapped_for(host, ReplyKind::Eot, &[byte], device)
            }
            _ => frame_bytes_for(host, self.take_frame(signals), &device.recorder),
        };
        device.recorder.reply_to(host, &reply, origin.in_job);
        let frame_layout = (1..=FRAME_LENGTH as u8)
            .filter_map(|number| self.profile.status_byte(Query::Frame(number)));
        let conditions = match question {
            StarRealTime::Enq => signals.names_in(self.profile.status_byte(Query::Enq)),
            StarRealTime::Eot => signals.names_in(self.profile.status_byte(Query::Eot)),
            _ => signals.names_in(frame_layout),
        };
        let answer = StatusAnswer {
            asked: question.name().into(),
            reply: reply.clone(),
            conditions,
        };
        device.recorder.explain_status(host, answer);
        reply
    }

    /// Answers the host whose bytes are being read.
    pub fn reply(&mut self, kind: ReplyKind, reply: &[u8], device: &mut Device) {
        let bytes = self.wrapped_for(device.recorder.host(), kind, reply, device);
        device.recorder.reply(&bytes);
    }

    /// On a network, every reply follows a frame, and is labelled with its kind and its length.
    fn wrapped_for(
        &mut self,
        host: Host,
        kind: ReplyKind,
        reply: &[u8],
        device: &Device,
    ) -> Vec<u8> {
        if !device.recorder.is_on_network(host) {
            return reply.to_vec();
        }
        let label = format!("{:02}:B", kind as u8);
        let data = [label.as_bytes(), &counted(reply), b";"].concat();
        self.take_frame(device.hardware.signals())
            .followed_by(&data)
    }

    pub fn count_block(&mut self, device: &mut Device) {
        self.block_count = (self.block_count + 1) % BLOCK_COUNT_WRAPS_AT;
        self.block_done = true;
        self.broadcast(device.hardware.signals(), &mut device.recorder);
    }

    pub fn clear_block_count(&mut self) {
        self.block_count = 0;
        self.block_done = false;
    }

    pub fn read_counter(&mut self, [first, second]: [u8; 2], device: &mut Device) {
        self.reply_with_counter([0, first, second], self.print_end_counter, device);
    }

    pub fn advance_counter(&mut self, [first, second]: [u8; 2], device: &mut Device) {
        self.print_end_counter = self.print_end_counter.wrapping_add(1);
        self.reply_with_counter([1, first, second], self.print_end_counter, device);
    }

    pub fn clear_counter(&mut self) {
        self.print_end_counter = 0;
    }

    pub fn set_data_timeout(&mut self, seconds: Option<u8>) {
        self.data_timeout_s = seconds;
    }

    pub fn read_data_timeout(&mut self, device: &mut Device) {
        let seconds = self.data_timeout_s.unwrap_or(DEFAULT_DATA_TIMEOUT_S);
        // These are the parameters of the command that asks: function 5, with the operation that reads the timeout.
        self.reply_with_counter([5, 2, 0], seconds, device);
    }

    /// The reply to `ESC GS ETX` repeats the command, and adds the value and a NUL.
    fn reply_with_counter(&mut self, parameters: [u8; 3], value: u8, device: &mut Device) {
        let reply = [COUNTER_COMMAND, &parameters, &[value, 0]].concat();
        self.reply(ReplyKind::Counter, &reply, device);
    }
}

/// The bytes of a frame on this host's link.
fn frame_bytes_for(host: Host, frame: StatusFrame, recorder: &Recorder) -> Vec<u8> {
    if recorder.is_on_network(host) {
        frame.for_network()
    } else {
        frame.0.to_vec()
    }
}
