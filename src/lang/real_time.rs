//! Real-time commands, which act as they arrive, in whichever language the printer speaks.

use std::sync::Arc;

use super::FoundRealTime;
use super::escpos::{EscPosScanner, RealTime};
use super::star::{StarRealTime, StarScanner};
use crate::device::Hardware;
use crate::profile::{Emulation, Profile};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RealTimeCommand {
    EscPos(RealTime),
    Star(StarRealTime),
}

impl RealTimeCommand {
    pub fn name(self) -> &'static str {
        match self {
            Self::EscPos(command) => command.name(),
            Self::Star(command) => command.name(),
        }
    }

    /// What it asks for, in words.
    pub fn details(self) -> String {
        match self {
            Self::EscPos(command) => command.details(),
            Self::Star(StarRealTime::Cancel) => "drop what has not printed".into(),
            Self::Star(StarRealTime::Reset) => "reset the printer".into(),
            Self::Star(_) => "send the status".into(),
        }
    }

    /// Whether the printer must clear its buffers before it carries this command out.
    pub fn clears_buffers(self, hardware: &Hardware) -> bool {
        match self {
            Self::EscPos(command) => command.clears_buffers(hardware),
            Self::Star(command) => command.clears_buffers(),
        }
    }

    /// Whether the command counts only if its sender is the host that is feeding the printer. Many Star jobs open with
    /// `CAN`, which must not cancel the job of another host.
    pub fn needs_the_turn(self) -> bool {
        self == Self::Star(StarRealTime::Cancel)
    }
}

/// Finds the real-time commands in one host's bytes.
pub enum RealTimeScanner {
    EscPos(EscPosScanner),
    Star(StarScanner),
}

impl RealTimeScanner {
    pub fn new(profile: Arc<Profile>, language: Emulation) -> Self {
        match language {
            Emulation::EscPos => Self::EscPos(EscPosScanner::new(profile)),
            _ => {
                let in_raster_mode = false;
                Self::Star(StarScanner::new(profile, language, in_raster_mode))
            }
        }
    }

    /// How many of the last bytes may yet become a real-time command.
    pub fn undecided(&self) -> usize {
        match self {
            Self::EscPos(scanner) => scanner.undecided(),
            Self::Star(scanner) => scanner.undecided(),
        }
    }

    /// Finds the first command that ends in `bytes`. Call it again with the bytes after that end.
    pub fn find(&mut self, bytes: &[u8]) -> Option<FoundRealTime<RealTimeCommand>> {
        match self {
            Self::EscPos(scanner) => Some(scanner.find(bytes)?.map(RealTimeCommand::EscPos)),
            Self::Star(scanner) => Some(scanner.find(bytes)?.map(RealTimeCommand::Star)),
        }
    }
}
