//! Owns the printers and the state, draws the views, and applies their messages.

mod desk;
mod files;
mod layout;
mod printing;
mod receipts;
mod shop;
mod update;
mod watcher;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use anyhow::Result;
use crossbeam_channel::{Receiver, bounded};
use eframe::egui::{Context, Ui, ViewportCommand};

use self::desk::Desk;
use self::update::Undo;
use self::watcher::FileWatcher;
use super::design;
use super::dialogs::Dialog;
use super::message::{Message, Outbox, PrintJob};
use super::panels::details::Details;
use super::panels::list::ReceiptList;
use super::shortcuts;
use super::state::{HistoryQuery, Preferences, Tab, TimelineExtent, WindowState, sentence};
use super::teach::Teach;
use crate::engine::{Notice, Snapshot};
use crate::input::{Form, Payload};
use crate::link::Network;
use crate::printer::Options;
use crate::station::{Fleet, FleetConfig, PrinterId, PrinterSpec};
use crate::store::StateFile;

/// All that the window starts with.
pub struct Start {
    /// There must be at least one. The window does not open unless the first can be started.
    pub printers: Vec<PrinterSpec>,
    /// Whether changes to the printers are saved in the preferences. It is false for printers from a shop file.
    pub remembers_printers: bool,
    pub options: Options,
    /// Where the printers keep their memory and their history.
    pub state_folder: Option<PathBuf>,
    pub history_limit: u64,
    pub out: Option<PathBuf>,
    pub preferences: Preferences,
    pub preferences_file: Option<StateFile>,
    pub jobs: Vec<StartJob>,
    /// The form in which files are read. With `None`, each file's name decides.
    pub input: Option<Form>,
    pub notices: Vec<String>,
    /// Writes a start-up notice to the terminal. The window shows the notice too.
    pub tell: fn(&str),
}

/// A job to print as soon as the window opens.
pub struct StartJob {
    pub job: Payload,
    /// The file to watch, if it came from one.
    pub file: Option<PathBuf>,
}

/// For this package's own tests and benchmarks.
#[cfg(feature = "internals")]
impl Start {
    /// These printers, with nothing remembered and nothing to print.
    pub fn new(printers: Vec<PrinterSpec>, options: Options) -> Self {
        Self {
            printers,
            remembers_printers: true,
            options,
            state_folder: None,
            history_limit: crate::store::DEFAULT_HISTORY_LIMIT,
            out: None,
            preferences: Preferences::default(),
            preferences_file: None,
            jobs: Vec::new(),
            input: None,
            notices: Vec::new(),
            tell: |_| (),
        }
    }
}

/// The latest snapshot of each printer that has changed since the last frame.
type Mailbox = Arc<Mutex<BTreeMap<PrinterId, Snapshot>>>;

pub struct App {
    state: WindowState,
    fleet: Fleet,
    mailbox: Mailbox,
    outbox: Outbox,
    messages: Receiver<Message>,
    preferences: Preferences,
    preferences_file: Option<StateFile>,
    remembers_printers: bool,
    input: Option<Form>,
    watcher: Option<FileWatcher>,
    /// What can be undone, with the latest change last.
    undo: Vec<Undo>,
    /// How wide the window was in the last frame.
    width: f32,

    desk: Desk,
    receipt_list: ReceiptList,
    details: Details,
    dialog: Option<Dialog>,
    /// While Teach is open, it fills the screen and takes all input.
    teach: Option<Teach>,
    /// The folder for a trainer's own lessons.
    own_lessons: Option<PathBuf>,
}

impl App {
    pub fn new(context: &Context, start: Start) -> Result<Self> {
        design::install(context);
        let (sender, messages) = bounded(1024);
        let outbox = Outbox::new(sender, context.clone());
        let for_notices = outbox.clone();
        let own_lessons = start
            .state_folder
            .as_ref()
            .map(|folder| folder.join("lessons"));
        let config = FleetConfig {
            options: start.options,
            history: start.state_folder.is_some().then_some(start.history_limit),
            state: start.state_folder,
            out: start.out,
            keep_receipts: true,
            on_notice: Arc::new(move |_, printer, notice| {
                if let Notice::Trouble(trouble) | Notice::Lost(trouble) = notice {
                    for_notices.send(Message::Trouble(format!("{printer}: {trouble}")));
                }
            }),
        };
        let mut app = Self {
            state: WindowState::new(start.preferences.look),
            fleet: Fleet::new(config, &Network::start()?),
            mailbox: Mailbox::default(),
            outbox,
            messages,
            preferences: start.preferences,
            preferences_file: start.preferences_file,
            remembers_printers: start.remembers_printers,
            input: start.input,
            watcher: None,
            undo: Vec::new(),
            width: f32::INFINITY,
            desk: Desk::default(),
            receipt_list: ReceiptList::default(),
            details: Details::default(),
            dialog: None,
            teach: None,
            own_lessons,
        };

        let mut notices = start.notices;
        for spec in &start.printers {
            match app.start_printer(spec) {
                Ok(troubles) => notices.extend(troubles),
                Err(error) if app.state.printers.is_empty() => return Err(error),
                Err(error) => notices.push(format!("{} cannot be started: {error:#}", spec.name)),
            }
        }
        anyhow::ensure!(
            !app.state.printers.is_empty(),
            "there is no printer to show"
        );
        app.choose_printer(0);
        for notice in notices {
            (start.tell)(&notice);
            app.show_trouble(&sentence(&notice));
        }
        for job in start.jobs {
            if let Err(error) = app.print_file(job.job, job.file) {
                app.show_trouble(&format!("{error:#}"));
            }
        }
        Ok(app)
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.take_snapshots();
        if self.dialog.is_none() && self.teach.is_none() {
            self.read_input(ui);
        }
        while let Ok(message) = self.messages.try_recv() {
            if let Err(error) = self.apply(message) {
                self.show_trouble(&format!("{error:#}"));
            }
        }
        self.apply_theme();
        let now = Instant::now();
        self.state
            .toasts
            .retain(|toast| toast.until.is_none_or(|until| until > now));
        if let Some(teach) = &mut self.teach {
            if teach.show(ui).is_break() {
                self.set_teaching(false);
            }
            return;
        }
        self.query_history(ui.ctx());
        self.lay_out(ui);
    }

    fn set_teaching(&mut self, on: bool) {
        self.teach = on.then(|| Teach::new(self.own_lessons.clone()));
        let context = self.outbox.context();
        context.send_viewport_cmd(ViewportCommand::Fullscreen(on));
        context.request_repaint();
    }

    fn read_input(&self, ui: &Ui) {
        shortcuts::read(ui.ctx(), &self.outbox);
        for file in ui.input(|input| input.raw.dropped_files.clone()) {
            self.outbox
                .send(Message::Print(PrintJob::File(file.path().to_owned())));
        }
    }

    fn take_snapshots(&mut self) {
        let mut mailbox = self.mailbox.lock().unwrap_or_else(PoisonError::into_inner);
        let mut changed = std::mem::take(&mut *mailbox);
        drop(mailbox);
        let current_changed = changed.contains_key(&self.state.printer().id);
        for printer in &mut self.state.printers {
            if let Some(snapshot) = changed.remove(&printer.id) {
                printer.snapshot = snapshot;
            }
        }
        if current_changed {
            self.follow_printer();
        }
    }

    /// Keeps the list and the timeline up to date, while they are in view.
    fn query_history(&mut self, context: &Context) {
        let state = &mut self.state;
        let history = &state.printers[state.current].history;
        if state.list_open {
            // The history can be ahead of the snapshot. A receipt that is listed before the roll has it could be
            // selected, and its arrival would then drop the selection.
            let mut numbers = history.numbers();
            let uncut = state.snapshot().receipts.count() + 1;
            numbers.end = numbers.end.min(uncut);
            let question = HistoryQuery {
                generation: history.generation(),
                numbers,
                search: state.history.search.clone(),
                length: state.history.length,
            };
            let history = history.clone();
            state
                .history
                .query
                .ask(context, question, move |question| question.run(&history));
        }
        if state.details_open && state.tab == Tab::Timeline {
            let question = TimelineExtent {
                revision: history.revision(),
                length: state.timeline_length,
            };
            let history = history.clone();
            state.timeline.ask(context, question, move |question| {
                history
                    .timeline(None, question.length)
                    .map_err(|error| error.to_string())
            });
        }
    }
}

/// For this package's own tests and benchmarks.
#[cfg(feature = "internals")]
impl App {
    /// The current printer's engine.
    pub fn engine(&self) -> crate::engine::EngineHandle {
        let printer = self.fleet.get(self.state.printer().id);
        printer
            .expect("each entry has a printer")
            .station
            .engine()
            .clone()
    }

    /// The current printer's address.
    pub fn address(&self) -> Option<String> {
        self.state.printer().address()
    }
}

impl Drop for App {
    /// Undo ends with the window, so receipts that were cleared are now erased.
    fn drop(&mut self) {
        for printer in &self.state.printers {
            printer.history.erase_cleared();
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
