//! The interpreter thread, which owns the printer and the clock and decides whose turn it is to print.
//!
//! Other threads reach it through an [`EngineHandle`], over one bounded channel. They read its state from
//! [`Snapshot`]s, so the printer never waits for a reader.
//!
//! A byte from a link passes through `handle`, `event_loop`, `forwarding` and `feeding` (with `client`, `turns` and
//! `wire`) into the printer. What the printer gives back passes through `outputs`, to the client or to `storage`.

mod activity_log;
mod authorship;
mod backpressure;
mod client;
mod event_loop;
mod feeding;
mod forwarding;
mod handle;
mod link_diagnostics;
mod model;
mod model_change;
mod notice;
mod outputs;
mod real_time_log;
mod receipt_writer;
mod snapshot;
mod storage;
mod submission;
mod submitted_job;
mod transport;
mod turn_timer;
mod turns;
mod wire;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::watch;

use self::activity_log::ActivityLog;
use self::authorship::Authorship;
use self::client::Client;
use self::forwarding::Forwarding;
pub use self::forwarding::{RelayId, RelayRequest};
pub use self::handle::{Connection, EngineConfig, EngineHandle, EngineThread};
pub use self::model::LoadedModel;
pub use self::notice::{Notice, NoticeHandler};
use self::real_time_log::RealTimeLog;
use self::snapshot::ClientInfo;
pub use self::snapshot::Snapshot;
use self::storage::Storage;
use self::submission::Submission;
pub use self::submission::{JobOutcome, JobRefused, JobReport};
#[cfg(feature = "internals")]
pub use self::submitted_job::SubmittedJob;
pub use self::transport::{ClientKind, Transport};
use self::turn_timer::TurnTimer;
use self::turns::Turns;
use self::wire::Wire;
use crate::printer::{Action, Host, Options, Printer};
use crate::store::{History, ReceiptFolder};

/// A caller that waits for the printer to settle.
struct Waiter {
    since: Duration,
    done: Box<dyn FnOnce(Snapshot) + Send>,
}

/// A reader, such as the window, that is given a snapshot after each change.
struct Watcher {
    show: Box<dyn Fn(Snapshot) + Send>,
    next_frame: Duration,
}

/// All that the interpreter thread owns.
pub struct Engine {
    printer: Printer,
    /// The time since `epoch`, as the printer was last told it.
    now: Duration,
    clients: BTreeMap<Host, Box<Client>>,
    turns: Turns,
    timer: TurnTimer,
    authorship: Authorship,
    submissions: BTreeMap<Host, Submission>,
    forwarding: Forwarding,
    wire: Wire,
    storage: Storage,
    log: ActivityLog,
    /// The clients that have replies to be sent.
    owed_replies: BTreeSet<Host>,
    bytes_received: u64,
    real_time_log: RealTimeLog,
    drawer_pulsed: Option<Duration>,
    buzzer_ends: Option<Duration>,
    /// Why storage cannot be written, for as long as the printer is held off line because of it.
    storage_failure: Option<String>,
    /// Whether the user has been told, since the power went off, that bytes are being lost.
    told_of_power_off: bool,
    on_notice: NoticeHandler,
    epoch: Instant,
    waiters: Vec<Waiter>,
    watcher: Option<Watcher>,
}

impl Engine {
    fn new(
        model: LoadedModel,
        options: Options,
        out: Option<ReceiptFolder>,
        history: History,
        on_notice: NoticeHandler,
    ) -> io::Result<Self> {
        let printer = Printer::new(model.profile, model.nv, options);
        Ok(Self {
            log: ActivityLog::start(history.clone(), &printer),
            printer,
            now: Duration::ZERO,
            clients: BTreeMap::new(),
            turns: Turns::default(),
            timer: TurnTimer::default(),
            authorship: Authorship::default(),
            submissions: BTreeMap::new(),
            forwarding: Forwarding::default(),
            wire: Wire::default(),
            storage: Storage::new(model.state_file, out, history, on_notice.clone())?,
            owed_replies: BTreeSet::new(),
            bytes_received: 0,
            real_time_log: RealTimeLog::default(),
            drawer_pulsed: None,
            buzzer_ends: None,
            storage_failure: None,
            told_of_power_off: false,
            on_notice,
            epoch: Instant::now(),
            waiters: Vec::new(),
            watcher: None,
        })
    }

    pub fn printer(&mut self) -> &mut Printer {
        &mut self.printer
    }

    pub fn history(&self) -> &History {
        self.storage.history()
    }

    /// How many bytes have come from all clients so far.
    pub fn bytes_received(&self) -> u64 {
        self.bytes_received
    }

    /// The number of receipts, as it changes.
    pub fn receipt_count(&self) -> watch::Receiver<u64> {
        self.storage.watch_receipt_count()
    }

    /// Tells the user that something outside the printer went wrong, or came right again.
    pub fn report(&self, trouble: String) {
        self.log.notice(&trouble);
        (self.on_notice)(Notice::Trouble(trouble));
    }

    /// Erases the receipts and the timeline, and throws away the uncut piece.
    pub fn clear_paper(&mut self) {
        self.storage.clear_receipts();
        self.real_time_log.clear();
        self.printer.discard_paper();
        self.authorship = Authorship::default();
    }

    /// Gives `show` a snapshot after each change, at most once a frame. It must not block.
    pub fn watch(&mut self, show: impl Fn(Snapshot) + Send + 'static) {
        self.watcher = Some(Watcher {
            show: Box::new(show),
            next_frame: Duration::ZERO,
        });
    }

    fn is_online(&self) -> bool {
        self.printer.state().online
    }

    /// How many bytes clients have sent that the printer has not yet taken.
    fn queued_bytes(&self) -> usize {
        let in_queues: usize = self.clients.values().map(|client| client.queued()).sum();
        in_queues + self.forwarding.undelivered_bytes()
    }

    fn is_watched(&self) -> bool {
        self.watcher.is_some()
    }

    fn when_settled(&mut self, done: Box<dyn FnOnce(Snapshot) + Send>) {
        let since = self.now;
        self.waiters.push(Waiter { since, done });
    }

    pub fn snapshot(&mut self) -> Snapshot {
        let mut clients = Vec::new();
        for (&host, client) in &self.clients {
            if !client.is_closed() || client.queued() > 0 {
                clients.push(ClientInfo {
                    kind: client.kind(),
                    label: client.label().to_owned(),
                    has_turn: self.turns.is_current(host),
                    queued: client.queued(),
                });
            }
        }
        let mut state = self.printer.state();
        if let Some(why) = self.forwarding.why_waiting() {
            state.why_not_printing = Some(why);
        }
        Snapshot {
            profile: self.printer.profile().clone(),
            options: *self.printer.options(),
            state,
            receipts: self.history().recent(),
            piece: Arc::new(self.printer.piece()),
            clients,
            queued: self.queued_bytes(),
            real_time_log: self.real_time_log.to_vec(),
            epoch: self.epoch,
            drawer_pulsed: self.drawer_pulsed,
            buzzer_ends: self.buzzer_ends,
        }
    }

    /// Performs an action, or does nothing if the model lacks the part that the action needs.
    fn act_if_possible(&mut self, action: Action) {
        self.printer.act(action).ok();
        self.deliver_outputs();
    }
}
