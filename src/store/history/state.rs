//! The part of a history that is in memory, and how far the database is behind it.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use chrono::{DateTime, Utc};

use super::database::{Erasure, Extent, WriteBatch};
use super::timeline::Timeline;
use super::{Activity, JobSender, KeptReceipt, RecentReceipts};
use crate::export::Paper;
use crate::profile::Switches;

/// With this much waiting for the database, the printer is given no more bytes. It takes well under a second to write,
/// which is what bounds the loss if the program is killed.
const BACKLOG_RECEIPTS: u64 = 1000;
const BACKLOG_BYTES: usize = 6 << 20;

/// What the printer, the readers and the writer thread share.
pub struct SharedState {
    state: Mutex<HistoryState>,
    /// Wakes the writer thread.
    pub work_arrived: Condvar,
    /// Wakes whoever waits for the writer thread.
    pub batch_ended: Condvar,
}

impl SharedState {
    pub fn new(state: HistoryState) -> Self {
        Self {
            state: Mutex::new(state),
            work_arrived: Condvar::new(),
            batch_ended: Condvar::new(),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, HistoryState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change, and wakes the writer thread if it was idle or should not wait for more.
    pub fn change<T>(&self, change: impl FnOnce(&mut HistoryState) -> T) -> T {
        let mut state = self.lock();
        let was_written = state.is_written();
        let result = change(&mut state);
        state.revision += 1;
        if state.has_database && (was_written || state.is_urgent()) {
            self.work_arrived.notify_one();
        }
        result
    }
}

pub struct HistoryState {
    pub receipts: RecentReceipts,
    pub timeline: Timeline,
    pub revision: u64,
    /// The revision that the database holds.
    pub written_revision: u64,
    /// Somebody is waiting for this revision to be written.
    pub awaited_revision: u64,
    pub failure: Option<String>,
    /// Whether a backlog stops the printer's input. It is false once the printer is stopping.
    pub applies_backpressure: bool,
    pub stopping: bool,
    has_database: bool,
    /// The receipts that the database holds and that have not been erased since.
    written: Range<u64>,
    unwritten_bytes: usize,
    erasure: Erasure,
}

impl HistoryState {
    pub fn in_memory(receipts: RecentReceipts) -> Self {
        Self {
            receipts,
            timeline: Timeline::starting_after(0),
            revision: 0,
            written_revision: 0,
            awaited_revision: 0,
            failure: None,
            applies_backpressure: true,
            stopping: false,
            has_database: false,
            written: 1..1,
            unwritten_bytes: 0,
            erasure: Erasure::Nothing,
        }
    }

    pub fn on_disk(extent: Extent) -> Self {
        let receipts = RecentReceipts::with_database(extent.receipts.end - 1);
        Self {
            timeline: Timeline::starting_after(extent.last_entry),
            has_database: true,
            written: extent.receipts,
            ..Self::in_memory(receipts)
        }
    }

    pub fn numbers(&self) -> Range<u64> {
        let mut first = self.receipts.dropped() + 1;
        if !self.written.is_empty() {
            first = first.min(self.written.start);
        }
        first.max(self.receipts.hidden() + 1)..self.receipts.count() + 1
    }

    pub fn add_receipt(
        &mut self,
        paper: Paper,
        sender: JobSender,
        settings: Arc<Switches>,
        time: DateTime<Utc>,
    ) -> u64 {
        let number = self.receipts.count() + 1;
        let receipt = KeptReceipt {
            number,
            time,
            sender,
            settings,
            paper: Arc::new(paper),
        };
        let activity = Activity::Receipt {
            number,
            client: receipt.sender.clone(),
            cut: receipt.cut(),
            warnings: receipt.warnings(),
        };
        self.timeline.add(activity, time);
        if self.has_database {
            self.unwritten_bytes += receipt.weight();
        }
        self.receipts.push(receipt);
        self.drop_oldest_from_memory();
        number
    }

    /// A receipt leaves memory only once the database, if there is one, holds it.
    fn drop_oldest_from_memory(&mut self) {
        let first_needed = if self.has_database {
            self.written.end
        } else {
            u64::MAX
        };
        self.receipts.trim(first_needed);
    }

    pub fn erase_cleared(&mut self) {
        let last = self.receipts.hidden();
        if last == 0 {
            return;
        }
        self.receipts.drop_hidden();
        self.forget_written_up_to(last);
        self.erasure = self.erasure.max(Erasure::ReceiptsUpTo(last));
    }

    fn forget_written_up_to(&mut self, last: u64) {
        self.written = self.written.start.max(last + 1)..self.written.end.max(last + 1);
        self.count_unwritten_bytes();
    }

    pub fn erase(&mut self, time: DateTime<Utc>) {
        self.receipts.restart();
        self.timeline.erase();
        self.timeline.add(Activity::Erased, time);
        self.written = 1..1;
        self.unwritten_bytes = 0;
        self.erasure = Erasure::Everything;
    }

    pub fn unwritten_receipts(&self) -> u64 {
        self.receipts.count() + 1 - self.written.end
    }

    fn count_unwritten_bytes(&mut self) {
        let unwritten = self.receipts.starting_at(self.written.end);
        self.unwritten_bytes = unwritten.map(KeptReceipt::weight).sum();
    }

    pub fn is_written(&self) -> bool {
        self.written_revision == self.revision
    }

    pub fn is_backed_up(&self) -> bool {
        self.applies_backpressure
            && (self.unwritten_receipts() >= BACKLOG_RECEIPTS
                || self.unwritten_bytes >= BACKLOG_BYTES)
    }

    /// Whether the writer should start at once. It starts at half the backlog, so that the printer need not stop.
    pub fn is_urgent(&self) -> bool {
        let is_awaited = self.awaited_revision > self.written_revision;
        if self.stopping || is_awaited {
            return true;
        }
        self.unwritten_receipts() >= BACKLOG_RECEIPTS / 2
            || self.unwritten_bytes >= BACKLOG_BYTES / 2
    }

    /// Everything that the database lacks. Hand it back to `end_batch`.
    pub fn begin_batch(&mut self) -> WriteBatch {
        let unwritten = self.receipts.starting_at(self.written.end);
        WriteBatch {
            revision: self.revision,
            generation: self.receipts.generation(),
            receipts: unwritten.cloned().collect(),
            last_number: self.receipts.count(),
            erasure: std::mem::replace(&mut self.erasure, Erasure::Nothing),
            timeline: self.timeline.take_changes(),
        }
    }

    pub fn end_batch(&mut self, batch: &WriteBatch, result: Result<Extent, String>) {
        let extent = match result {
            Ok(extent) => extent,
            Err(failure) => {
                self.failure = Some(failure);
                self.erasure = self.erasure.max(batch.erasure);
                self.timeline.put_back(&batch.timeline);
                return;
            }
        };
        self.failure = None;
        self.written_revision = batch.revision;
        // If everything was erased meanwhile, the numbers in this batch belong to other receipts now.
        if batch.generation == self.receipts.generation() {
            // Receipts that were erased meanwhile stay forgotten.
            let last_erased = self.written.start - 1;
            self.written = extent.receipts;
            self.forget_written_up_to(last_erased);
            self.drop_oldest_from_memory();
        }
    }
}
