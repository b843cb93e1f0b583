//! Writes receipts to `--out` on a thread of its own, and tries each again until it can be written.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam_channel::{Sender, unbounded};

use super::notice::{Notice, NoticeHandler};
use crate::export::Paper;
use crate::spawn;
use crate::store::{ReceiptFolder, StoreError};

/// While this many receipts are unwritten, the printer is given no more bytes. That is what bounds the channel.
const MAX_BACKLOG: usize = 64;
const RETRY_INTERVAL: Duration = Duration::from_millis(200);

struct UnwrittenPaper {
    /// The receipt's number, or `None` for blank paper that is written only for its events.
    number: Option<u64>,
    paper: Paper,
}

/// What the two threads share.
#[derive(Default)]
struct WriterStatus {
    unwritten: AtomicUsize,
    failure: Mutex<Option<String>>,
    stopping: AtomicBool,
}

impl WriterStatus {
    fn failure(&self) -> MutexGuard<'_, Option<String>> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_stopping(&self) -> bool {
        self.stopping.load(Ordering::SeqCst)
    }

    /// Repeats `write` until it works, or the engine is stopping.
    fn keep_trying<T>(
        &self,
        mut write: impl FnMut() -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        loop {
            let result = write();
            *self.failure() = result.as_ref().err().map(ToString::to_string);
            if result.is_ok() || self.is_stopping() {
                return result;
            }
            thread::sleep(RETRY_INTERVAL);
        }
    }
}

/// Dropping it gives each unwritten receipt one more try, and waits for that.
pub struct ReceiptWriter {
    sender: Option<Sender<UnwrittenPaper>>,
    status: Arc<WriterStatus>,
    thread: Option<JoinHandle<()>>,
}

impl ReceiptWriter {
    pub fn start(mut folder: ReceiptFolder, on_notice: NoticeHandler) -> io::Result<Self> {
        let (sender, receiver) = unbounded();
        let status = Arc::new(WriterStatus::default());
        let shared_status = status.clone();
        let write_all = move || {
            for receipt in receiver {
                if let Some(notice) = write_receipt(receipt, &mut folder, &shared_status) {
                    on_notice(notice);
                }
            }
        };
        let thread = spawn::thread("receipts", write_all)?;
        Ok(Self {
            sender: Some(sender),
            status,
            thread: Some(thread),
        })
    }

    pub fn write(&self, number: Option<u64>, paper: Paper) {
        self.status.unwritten.fetch_add(1, Ordering::SeqCst);
        if let Some(sender) = &self.sender {
            // The thread reads until the sender is dropped.
            sender.send(UnwrittenPaper { number, paper }).ok();
        }
    }

    pub fn is_busy(&self) -> bool {
        self.status.unwritten.load(Ordering::SeqCst) > 0
    }

    pub fn is_backed_up(&self) -> bool {
        self.status.unwritten.load(Ordering::SeqCst) >= MAX_BACKLOG && !self.status.is_stopping()
    }

    /// Why the latest try failed, if it did.
    pub fn failure(&self) -> Option<String> {
        self.status.failure().clone()
    }

    /// From now on each receipt gets one try, and a backlog no longer holds the printer.
    pub fn begin_stopping(&self) {
        self.status.stopping.store(true, Ordering::SeqCst);
    }
}

impl Drop for ReceiptWriter {
    fn drop(&mut self) {
        self.begin_stopping();
        self.sender = None;
        if let Some(thread) = self.thread.take() {
            thread.join().ok();
        }
    }
}

fn write_receipt(
    receipt: UnwrittenPaper,
    folder: &mut ReceiptFolder,
    status: &WriterStatus,
) -> Option<Notice> {
    let UnwrittenPaper { number, paper } = receipt;
    let written = status.keep_trying(|| folder.write(&paper));
    status.unwritten.fetch_sub(1, Ordering::SeqCst);
    match written {
        Ok(report) => {
            // Blank paper is not a receipt, so it gets no notice.
            let number = number?;
            Some(Notice::Receipt {
                number,
                paper,
                report: Some(report),
            })
        }
        Err(error) => {
            let what = match number {
                Some(number) => format!("Receipt {number}"),
                None => "What followed the last cut".into(),
            };
            Some(Notice::Lost(format!(
                "{what} is lost, because tillroll is stopping and {error}"
            )))
        }
    }
}
