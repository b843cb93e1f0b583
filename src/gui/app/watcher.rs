//! Prints a file again whenever it is saved.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};

use crate::gui::message::{Message, Outbox, PrintJob};
use crate::spawn;
use crate::station::PrinterId;

const POLL_INTERVAL: Duration = Duration::from_millis(250);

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
        let metadata = std::fs::metadata(file).ok()?;
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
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
    while stopped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let current = Stamp::of(file);
        // The file must be unchanged since the last poll, or a half-written file would print.
        if current.is_some() && current == last_seen && current != printed {
            printed = current;
            outbox.send(Message::Print(PrintJob::ChangedFile(printer, file.into())));
        }
        last_seen = current;
    }
}
