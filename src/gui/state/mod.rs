//! What the window shows. Views read it; only `app` changes it.

mod column;
mod comparison;
mod format;
mod headline;
mod history;
mod preferences;
mod query;
mod selection;

use std::path::PathBuf;
use std::time::Instant;

pub use self::column::{PARTIAL_CUT_GAP, PaperColumn, PlacedPiece};
pub use self::comparison::{ComparedPaper, Comparison};
pub use self::format::{clock, day, model_facts, sentence, summary};
pub use self::headline::Headline;
pub use self::history::{HistoryItem, HistoryList, HistoryPage, HistoryQuery, TimelineExtent};
pub use self::preferences::{Preferences, SavedLinks, SavedPrinter, ThemeChoice};
pub use self::query::BackgroundQuery;
pub use self::selection::{Reveal, Selection};
use super::design::Tone;
use crate::engine::Snapshot;
use crate::paper::Journal;
use crate::station::{Endpoint, LinkKind, PrinterId, check_name};
use crate::store::{History, TimelineEntry};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tab {
    Inspector,
    Timeline,
    Switches,
    Printer,
}

/// One of the shop's printers.
pub struct PrinterEntry {
    pub id: PrinterId,
    pub name: String,
    pub snapshot: Snapshot,
    pub history: History,
    /// The ways in that are switched on, whether or not they could be opened.
    pub links: Vec<LinkEntry>,
}

pub struct LinkEntry {
    pub kind: LinkKind,
    /// The address, path or device that was asked for.
    pub target: String,
    /// Where it is open, or why it is not.
    pub endpoint: Result<Endpoint, String>,
    /// The file that clients must trust, if it speaks HTTPS.
    pub certificate: Option<PathBuf>,
}

impl PrinterEntry {
    pub fn link(&self, kind: LinkKind) -> Option<&LinkEntry> {
        self.links.iter().find(|link| link.kind == kind)
    }

    /// What to give to POS software on this machine: the TCP address, or else the serial port.
    pub fn address(&self) -> Option<String> {
        let kinds = [LinkKind::Tcp, LinkKind::VirtualPort];
        kinds
            .into_iter()
            .find_map(|kind| self.link(kind)?.local_address())
    }
}

impl LinkEntry {
    /// Where a program on this machine finds it.
    pub fn local_address(&self) -> Option<String> {
        let endpoint = self.endpoint.as_ref().ok()?;
        Some(match endpoint.socket() {
            Some(address) if address.ip().is_unspecified() => {
                format!("127.0.0.1:{}", address.port())
            }
            _ => endpoint.to_string(),
        })
    }
}

/// A short message over the desk.
pub struct Toast {
    pub text: String,
    pub tone: Tone,
    pub offers_undo: bool,
    /// When it disappears. With `None`, it stays until it is dismissed.
    pub until: Option<Instant>,
}

pub struct WindowState {
    /// There is always at least one.
    pub printers: Vec<PrinterEntry>,
    /// An index into `printers`.
    pub current: usize,
    /// The current printer's latest paper.
    pub roll: PaperColumn,
    /// With `None`, the views follow the latest receipt.
    pub selection: Option<Selection>,
    /// The selected receipt, if it is no longer on the roll.
    pub from_history: Option<PaperColumn>,
    /// Whether the user is stepping through commands. The paper after the selected command is then faded out.
    pub stepping: bool,
    pub comparison: Option<Comparison>,
    /// One side of a comparison, while the user picks the other.
    pub first_to_compare: Option<ComparedPaper>,
    pub history: HistoryList,
    pub timeline: BackgroundQuery<TimelineExtent, Vec<TimelineEntry>>,
    /// How many entries of the timeline to load.
    pub timeline_length: usize,
    pub tab: Tab,
    pub list_open: bool,
    pub details_open: bool,
    pub ruler: bool,
    pub theme: ThemeChoice,
    /// The file that is printed again whenever it changes.
    pub watched_file: Option<PathBuf>,
    pub toasts: Vec<Toast>,
}

impl WindowState {
    /// The new state has no printer. The caller must add one before the window is drawn.
    pub fn new(theme: ThemeChoice) -> Self {
        Self {
            printers: Vec::new(),
            current: 0,
            roll: PaperColumn::default(),
            selection: None,
            from_history: None,
            stepping: false,
            comparison: None,
            first_to_compare: None,
            history: HistoryList::default(),
            timeline: BackgroundQuery::default(),
            timeline_length: 200,
            tab: Tab::Inspector,
            list_open: true,
            details_open: true,
            ruler: false,
            theme,
            watched_file: None,
            toasts: Vec::new(),
        }
    }

    pub fn printer(&self) -> &PrinterEntry {
        &self.printers[self.current]
    }

    pub fn snapshot(&self) -> &Snapshot {
        &self.printer().snapshot
    }

    /// Checks that a printer could have this name. `renaming` is the printer being renamed, which may keep its name.
    pub fn check_name(&self, name: &str, renaming: Option<PrinterId>) -> Result<(), String> {
        let others = self
            .printers
            .iter()
            .filter(|printer| Some(printer.id) != renaming);
        let checked = check_name(name, others.map(|printer| printer.name.as_str()));
        checked.map_err(|error| sentence(&error.to_string()))
    }

    /// The paper on the desk.
    pub fn column(&self) -> &PaperColumn {
        self.from_history.as_ref().unwrap_or(&self.roll)
    }

    /// The piece that the inspector shows: the selected one, or else the latest on which anything happened.
    pub fn inspected(&self) -> Option<&PlacedPiece> {
        match &self.selection {
            Some(selection) => self.column().get(selection.number),
            None => self.roll.latest_to_inspect(),
        }
    }

    /// The receipt that Copy, Export and Compare act on: the selected one, or else the latest.
    pub fn receipt(&self) -> Option<&PlacedPiece> {
        let inspected = self.inspected().filter(|placed| placed.piece.is_receipt());
        inspected.or_else(|| self.roll.latest_receipt())
    }

    /// The index of the last command that the selection touches.
    pub fn selected_command(&self, journal: &Journal) -> Option<usize> {
        let bytes = self.selection.as_ref()?.bytes.as_ref()?;
        let after = journal
            .commands
            .partition_point(|command| command.bytes.start < bytes.end);
        after.checked_sub(1)
    }
}
