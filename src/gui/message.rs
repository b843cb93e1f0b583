//! All that a view can ask for. Only `app` acts on it.

use std::path::PathBuf;

use crossbeam_channel::Sender;
use eframe::egui::Context;

use super::samples::Sample;
use super::state::{Comparison, Selection, Tab, ThemeChoice};
use crate::export::Format;
use crate::paper::Fix;
use crate::printer::{Action, LogoSlot};
use crate::spawn;
use crate::station::{LinkKind, PrinterId};

/// A message about a printer or a receipt means the current one.
pub enum Message {
    Shop(ShopMessage),
    Printer(PrinterMessage),
    Print(PrintJob),
    Compare(CompareWith),
    /// A comparison that was made in the background is ready.
    ShowComparison(Box<Comparison>),

    Select(Selection),
    /// Selects, and opens the inspector.
    Inspect(Selection),
    /// Moves the selection by this many receipts.
    StepReceipt(i64),
    /// Moves the selection by this many commands, and fades out the paper that comes later.
    StepCommand(isize),
    StopStepping,
    /// Drops the selection and any comparison, and scrolls to the paper that is being printed.
    BackToPrinter,
    Search(String),
    FocusSearch,
    LoadOlderReceipts,
    LoadOlderTimeline,
    CopyReceipt(Format),
    CopyText(String),
    ClearReceipts,
    Undo,

    ShowTab(Tab),
    ToggleList,
    ToggleDetails,
    Zoom(ZoomChange),
    ToggleRuler,
    SetTheme(ThemeChoice),
    SetRealTiming(bool),
    SetCustomerTakes(bool),
    StopWatchingFile,
    Teach,

    OpenDialog(DialogKind),
    /// Asks where to save the current receipt.
    SaveReceipt(Format),
    FileChosen(FilePurpose, PathBuf),
    /// Something has gone well. It is shown for a moment.
    Confirm(String),
    /// Something has gone wrong. It is shown until it is dismissed.
    Trouble(String),
    DismissToast(usize),
}

#[derive(Clone, Copy)]
pub enum ZoomChange {
    In,
    Out,
    /// Fits the paper to the desk.
    Fit,
}

pub enum ShopMessage {
    Choose(PrinterId),
    Add {
        name: String,
        model: String,
    },
    Rename(String),
    Remove,
    /// An id, or the path of a profile.
    ChangeModel(String),
    OpenLink {
        kind: LinkKind,
        target: String,
    },
    CloseLink(LinkKind),
}

pub enum PrinterMessage {
    Act(Action),
    Set { key: String, value: String },
    FactoryReset,
}

pub enum PrintJob {
    Bytes(Vec<u8>),
    /// A job as people write it down: hex, base64, or an array from a program.
    Text(String),
    File(PathBuf),
    /// A file that has been saved again, for the printer that it was first sent to.
    ChangedFile(PrinterId, PathBuf),
    Sample(Sample),
    /// The model's plain receipt.
    FirstSample,
}

pub enum CompareWith {
    PreviousReceipt,
    /// The next receipt that the user selects.
    ChosenReceipt,
    /// The same bytes on another model.
    Model(String),
    /// The same bytes with a mistake put right.
    Fix(Fix),
    /// Not the receipt, but a short job with this setting one way and then the other.
    Setting(String),
}

#[derive(Debug, Clone)]
pub enum DialogKind {
    AddPrinter,
    ChangeModel,
    CompareModel,
    RenamePrinter,
    Connect,
    TypeJob,
    Shortcuts,
    File(FilePurpose),
}

/// Why a file's name is asked for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FilePurpose {
    Job,
    Profile,
    Logo(LogoSlot),
    ComparePicture,
    SaveReceipt { number: u64, format: Format },
    SaveEvidence,
    SaveShop,
}

/// Views and background threads post here, and the next frame applies what they sent.
#[derive(Clone)]
pub struct Outbox {
    sender: Sender<Message>,
    context: Context,
}

impl Outbox {
    pub fn new(sender: Sender<Message>, context: Context) -> Self {
        Self { sender, context }
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Sending never blocks, since the interpreter thread sends here too. A full queue drops the message.
    pub fn send(&self, message: Message) {
        if self.sender.try_send(message).is_ok() {
            self.context.request_repaint();
        }
    }

    pub fn act(&self, action: Action) {
        self.send(Message::Printer(PrinterMessage::Act(action)));
    }

    pub fn power_cycle(&self) {
        self.act(Action::Power(false));
        self.act(Action::Power(true));
    }

    pub fn ask_for_file(&self, purpose: FilePurpose) {
        self.send(Message::OpenDialog(DialogKind::File(purpose)));
    }

    /// Does work that could hold up a frame, then sends its result or says why it failed.
    pub fn in_background(&self, work: impl FnOnce() -> anyhow::Result<Message> + Send + 'static) {
        let outbox = self.clone();
        let started = spawn::thread("background work", move || {
            outbox.send(work().unwrap_or_else(|error| Message::Trouble(format!("{error:#}"))));
        });
        if let Err(error) = started {
            self.send(Message::Trouble(format!("Cannot start a thread: {error}")));
        }
    }
}
