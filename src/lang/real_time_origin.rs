//! Where a real-time command was found, and who sent it.

use crate::device::Host;
use crate::units::Offset;

/// Who sent a real-time command, and how far the printer had read when it arrived.
#[derive(Debug, Clone, Copy)]
pub struct RealTimeOrigin {
    pub host: Host,
    /// Whether the command's bytes are also part of the job that is printing. Only then does its reply go into the
    /// journal.
    pub in_job: bool,
    /// The offset in the job at which the command's events, such as a drawer pulse, are recorded.
    pub offset: Offset,
    /// Whether the receive buffer has no unread bytes. A Star status reply has a bit for this.
    pub buffer_is_empty: bool,
}

/// A real-time command that a scanner has found in a host's bytes.
#[derive(Debug, Clone, Copy)]
pub struct FoundRealTime<Command> {
    pub command: Command,
    /// The index just past its last byte, in the bytes that were scanned.
    pub end: usize,
    /// The length of the whole command in bytes. It is more than `end` if the command began in an earlier scan.
    pub length: usize,
}

impl<Command> FoundRealTime<Command> {
    pub fn map<Other>(self, convert: fn(Command) -> Other) -> FoundRealTime<Other> {
        FoundRealTime {
            command: convert(self.command),
            end: self.end,
            length: self.length,
        }
    }
}
