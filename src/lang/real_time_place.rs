//! Where a real-time command was found, and who sent it.

use crate::device::Host;
use crate::units::Offset;

/// Where a real-time command comes from.
#[derive(Debug, Clone, Copy)]
pub struct RealTimeOrigin {
    pub host: Host,
    /// Whether its bytes are also part of the job in print.
    pub in_job: bool,
    /// The place in the job that its events are credited to.
    pub offset: Offset,
    pub buffer_is_empty: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct FoundRealTime<Command> {
    pub command: Command,
    /// The index just past its last byte, in the bytes that were scanned.
    pub end: usize,
    /// This is more than `end` if the command began in earlier bytes.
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
