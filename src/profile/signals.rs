//! Faults, and the conditions that status bits and lamps show.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all(serialize = "kebab-case"))]
pub enum Fault {
    CoverOpen,
    PaperOut,
    CutterJam,
    PaperJam,
    PresenterJam,
    MarkMissing,
    Overheat,
    LowVoltage,
    LoadingError,
    SystemError,
    PaperNearEnd,
}

impl Fault {
    pub fn label(self) -> &'static str {
        match self {
            Self::CoverOpen => "Cover open",
            Self::PaperOut => "Paper out",
            Self::CutterJam => "Cutter jam",
            Self::PaperJam => "Paper jam",
            Self::PresenterJam => "Presenter jam",
            Self::MarkMissing => "Mark missing",
            Self::Overheat => "Overheat",
            Self::LowVoltage => "Low voltage",
            Self::LoadingError => "Loading error",
            Self::SystemError => "System error",
            Self::PaperNearEnd => "Paper near end",
        }
    }

    /// Whether causing this fault only arms it. An armed fault is raised when the part concerned next moves, as a
    /// cutter can jam only while it cuts.
    pub fn waits_for_motion(self) -> bool {
        matches!(
            self,
            Self::CutterJam | Self::PaperJam | Self::PresenterJam | Self::MarkMissing
        )
    }
}

/// A condition that a status bit or a lamp can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Signal {
    Always,
    Fault(Fault),
    /// One of the faults in the profile's `errors` is raised, or `CoverOpenedInPrint` holds.
    Error,
    /// The cover was opened while the paper moved, on a model for which that is an error.
    CoverOpenedInPrint,
    Offline,
    /// Printing has stopped for paper end, or for near end where that is enabled.
    PaperStop,
    PaperIn,
    /// FEED is held down, and is feeding the paper.
    FeedButton,
    /// A macro waits for FEED.
    AwaitingFeed,
    /// Pin 3 of the cash drawer's socket is high.
    DrawerPinHigh,
    /// The drawer's switch is closed, which pulls the pin low.
    DrawerPinLow,
    BufferFull,
    Charging,
    /// The printer is in this service mode: its self-test, hex dump or set-up menu.
    Running(super::Service),
    /// The mechanism is at this stage of its work.
    Process(Process),
    /// The presenter holds a ticket out for the customer.
    TicketAtExit,
    /// The sensor inside the presenter sees no paper. This holds only if `Effect::PresenterInSensor` fits that sensor.
    PresenterInEmpty,
    /// The customer took the last ticket while it was being retracted. This needs the same sensor.
    TakenInRetraction,
}

/// The stage of its work that the mechanism is at, as status bits and lamps report it. Only one holds at a time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Process {
    Idle,
    Printing,
    Cutting,
    /// The presenter is sliding a cut ticket out.
    Presenting,
    /// The ticket is at the exit, and waits to be taken.
    Waiting,
    Retracting,
    Ejecting,
    LoadingPaper,
}

impl Signal {
    pub fn label(self) -> &'static str {
        match self {
            Self::Always => "Power on",
            Self::Fault(fault) => fault.label(),
            Self::Error => "Error",
            Self::CoverOpenedInPrint => "Cover opened while printing",
            Self::Offline => "Off line",
            Self::PaperStop => "Stopped for paper",
            Self::PaperIn => "Paper loaded",
            Self::FeedButton => "FEED held",
            Self::AwaitingFeed => "Waiting for FEED",
            Self::DrawerPinHigh => "Drawer pin 3 high",
            Self::DrawerPinLow => "Drawer switch closed",
            Self::BufferFull => "Buffer full",
            Self::Charging => "Charging",
            Self::Running(service) => service.label(),
            Self::Process(Process::Idle) => "Idle",
            Self::Process(Process::Printing) => "Printing",
            Self::Process(Process::Cutting) => "Cutting",
            Self::Process(Process::Presenting) => "Presenting",
            Self::Process(Process::Waiting) => "Ticket waiting",
            Self::Process(Process::Retracting) => "Retracting",
            Self::Process(Process::Ejecting) => "Ejecting",
            Self::Process(Process::LoadingPaper) => "Loading paper",
            Self::TicketAtExit => "Ticket at the exit",
            Self::PresenterInEmpty => "No paper inside the presenter",
            Self::TakenInRetraction => "Taken while retracting",
        }
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StatusByte {
    pub asked_by: Vec<Query>,
    /// The bits that are always set.
    #[serde(default)]
    pub fixed: u8,
    /// The bits that each signal sets.
    #[serde(default)]
    pub bits: Vec<(u8, Signal)>,
}

/// A request that a status byte answers. Most variants spell their command: `DleEot(4)` is `DLE EOT 4`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Query {
    DleEot(u8),
    GsR(u8),
    EscV,
    EscU,
    /// The nth byte of automatic status back, counted from 1.
    Asb(u8),
    /// The nth status byte of a status frame, counted from 1. A frame is the reply of several bytes in which Custom's
    /// and Star's printers send their full status.
    Frame(u8),
    GsE,
    Enq,
    Eot,
}

impl std::fmt::Display for Query {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::DleEot(n) => write!(f, "DLE EOT {n}"),
            Self::GsR(n) => write!(f, "GS r {n}"),
            Self::EscV => f.write_str("ESC v"),
            Self::EscU => f.write_str("ESC u"),
            Self::Frame(n) => write!(f, "Status frame byte {n}"),
            Self::GsE => f.write_str("GS e 6"),
            Self::Enq => f.write_str("ENQ"),
            Self::Eot => f.write_str("EOT"),
            Self::Asb(n) => write!(f, "ASB byte {n}"),
        }
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lamp {
    pub name: String,
    pub colour: LampColour,
    /// The first signal that holds picks the pattern: a 1 or a 0 for each tenth of a second.
    pub shows: Vec<(Signal, String)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum LampColour {
    Green,
    Amber,
    Red,
    Blue,
}
