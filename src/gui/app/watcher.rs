//! Prints a file again whenever it is saved.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};

use crate::gui::message::{Message, Outbox, PrintJob};
use crate::spawn;
use crate::station::PrinterId;

const LOOK_EVERY: Duration = Duration::from_millis(250);

/// Dropping it ends the watch.
pub struct FileWatcher {
    _stop_on_drop: Sender<()>,
}

/// What changes when a file is saved.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    fn of(file: &Path) -> Option<Self> {
        let facts = std::fs::metadata(file).ok()?;
        Some(Self {
            modified: facts.modified().ok()?,
            length: facts.len(),
        })
    }
}

impl FileWatcher {
    pub fn start(file: PathBuf, printer: PrinterId, outbox: Outbox) -> Self {
        let (stop, stopped) = bounded(0);
        let printed = Stamp::of(&file);
        let for_thread = outbox.clone();
        let work = move || watch(&file, printed, printer, &stopped, &for_thread);
        if let Err(error) = spawn::thread("file watcher", work) {
            outbox.send(Message::Trouble(format!("Cannot watch the file: {error}")));
        }
        Self {
            _stop_on_drop: stop,
        }
    }
}

fn watch(
    file: &Path,
    mut printed: Option<Stamp>,
    printer: PrinterId,
    stopped: &Receiver<()>,
    outbox: &Outbox,
) {
    let mut last_seen = printed;
    while stopped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
        let now = Stamp::of(file);
        // It must have stood still for a moment, or half of a save would print.
        if now.is_some() && now == last_seen && now != printed {
            printed = now;
            outbox.send(Message::Print(PrintJob::ChangedFile(printer, file.into())));
        }
        last_seen = now;
    }
}
