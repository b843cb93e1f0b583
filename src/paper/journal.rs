//! What happened while a piece of paper was being printed.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Chunked, Cut, Diagnostic, Severity};
use crate::text::plural;
use crate::units::{Dots, Milliseconds, Offset};

// Roughly the bytes of memory that one entry of each kind takes, with its strings.
const COMMAND_WEIGHT: usize = 200;
const EVENT_WEIGHT: usize = 32;
const DIAGNOSTIC_WEIGHT: usize = 300;

#[derive(Debug, Clone, Default)]
pub struct Journal {
    /// The offset of the piece's first byte, in all that the printer has read.
    pub origin: Offset,
    pub bytes: Chunked<u8, 4096>,
    pub commands: Chunked<CommandRecord>,
    pub events: Chunked<Event>,
    pub replies: Chunked<u8, 16_384>,
    pub diagnostics: Arc<Vec<Diagnostic>>,
}

impl Journal {
    /// Roughly the bytes of memory that it takes.
    pub fn weight(&self) -> usize {
        let entries = COMMAND_WEIGHT * self.commands.len()
            + EVENT_WEIGHT * self.events.len()
            + DIAGNOSTIC_WEIGHT * self.diagnostics.len();
        entries + self.bytes.len() + self.replies.len()
    }
}

/// One command, or one run of text.
#[derive(Debug, Clone)]
pub struct CommandRecord {
    pub bytes: Range<Offset>,
    pub name: Cow<'static, str>,
    pub meaning: String,
    pub replies: Vec<u8>,
    pub diagnostics: Vec<(Severity, Arc<str>)>,
    /// The row of the paper that was under the print head before the command.
    pub row: Dots,
    /// The modes in force after it.
    pub modes: Arc<str>,
}

impl CommandRecord {
    /// The name of a run of text.
    pub const TEXT: &str = "text";
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Event {
    #[serde(flatten)]
    pub kind: EventKind,
    pub offset: Offset,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum EventKind {
    Cut { cut: Cut },
    Drawer(Pulse),
    Buzzer(Beep),
    Presenter { action: TicketMove },
}

impl std::fmt::Display for EventKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Cut { cut } => f.write_str(cut.label()),
            Self::Drawer(pulse) => write!(f, "drawer {pulse}"),
            Self::Buzzer(beep) => beep.fmt(f),
            Self::Presenter { action } => {
                write!(f, "ticket {}", format!("{action:?}").to_lowercase())
            }
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TicketMove {
    Presented,
    Taken,
    Retracted,
    Ejected,
    Jammed,
}

/// A drawer pulse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pulse {
    pub pin: u8,
    pub on_ms: Milliseconds,
    pub off_ms: Milliseconds,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Beep {
    pub count: u8,
    pub on_ms: Milliseconds,
}

impl std::fmt::Display for Pulse {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "pin {}, {} ms on, {} ms off",
            self.pin, self.on_ms.0, self.off_ms.0
        )
    }
}

impl std::fmt::Display for Beep {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} of {} ms",
            plural(self.count.into(), "beep"),
            self.on_ms.0
        )
    }
}
