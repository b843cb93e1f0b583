//! What one printer has printed, and the timeline of what happened to it.
//!
//! The latest of both are in memory. A history that was opened in a folder also has a database, to which a thread of
//! its own writes them, and from which older ones are read. Whoever asks does not need to know which kind it is.

mod activity;
mod database;
mod reader;
mod receipt;
mod recent;
mod record;
mod search;
mod state;
mod timeline;
mod writer;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, MutexGuard};
use std::time::Duration;

use chrono::{DateTime, SubsecRound, Utc};

pub use self::activity::{Activity, JobSender, json_name};
use self::database::Database;
use self::reader::DatabaseReader;
pub use self::receipt::{KeptReceipt, ReceiptRow};
pub use self::recent::RecentReceipts;
use self::search::Search;
use self::state::{HistoryState, SharedState};
pub use self::timeline::{TimelineEntry, time_as_text};
use self::writer::DatabaseWriter;
use super::{Loaded, StoreError};
use crate::export::Paper;
use crate::profile::Switches;

/// The size in bytes past which the database drops its oldest receipts, unless the user gives another.
pub const DEFAULT_HISTORY_LIMIT: u64 = 2 << 30;

/// A handle to one printer's receipts and timeline. Clones share them, on any thread.
#[derive(Clone)]
pub struct History {
    shared: Arc<SharedState>,
    disk: Option<Arc<Disk>>,
}

struct Disk {
    path: PathBuf,
    writer: DatabaseWriter,
}

/// Which receipts to list.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ReceiptFilter {
    /// Text that a receipt or one of its barcodes must hold, in any letter case. Empty matches all.
    pub search: String,
    /// Only receipts with lower numbers. The last number of one page gives the next page.
    pub before: Option<u64>,
    /// Only this many, from the newest.
    pub limit: Option<usize>,
}

impl History {
    /// A history that keeps the latest receipts until the program ends.
    pub fn in_memory() -> Self {
        Self::without_disk(RecentReceipts::without_database())
    }

    /// A history that numbers receipts and keeps none, for a printer that nobody can ask for them.
    pub fn counting_only() -> Self {
        Self::without_disk(RecentReceipts::counting_only())
    }

    fn without_disk(receipts: RecentReceipts) -> Self {
        Self {
            shared: Arc::new(SharedState::new(HistoryState::in_memory(receipts))),
            disk: None,
        }
    }

    /// Opens the database in this folder, or makes one. A damaged one is set aside and reported.
    pub fn open(folder: &Path, limit_bytes: u64) -> Result<Loaded<Self>, StoreError> {
        let Loaded {
            content: database,
            damage,
        } = Database::open(folder, limit_bytes)?;
        let path = database.path().to_owned();
        let shared = Arc::new(SharedState::new(HistoryState::on_disk(database.extent()?)));
        let writer = DatabaseWriter::start(database, shared.clone())
            .map_err(StoreError::io("start writing to", &path))?;
        let history = Self {
            shared,
            disk: Some(Arc::new(Disk { path, writer })),
        };
        Ok(Loaded {
            content: history,
            damage,
        })
    }

    fn state(&self) -> MutexGuard<'_, HistoryState> {
        self.shared.lock()
    }

    /// The database file, if there is one.
    pub fn path(&self) -> Option<&Path> {
        self.disk.as_ref().map(|disk| disk.path.as_path())
    }

    /// Changes whenever the receipts or the timeline do.
    pub fn revision(&self) -> u64 {
        self.state().revision
    }

    /// Changes whenever receipt numbers start again at 1.
    pub fn generation(&self) -> u64 {
        self.state().receipts.generation()
    }

    /// The numbers of the receipts that are kept. It ends with the number that the next one will get.
    pub fn numbers(&self) -> Range<u64> {
        self.state().numbers()
    }

    /// The receipts that are in memory. The copy is cheap, and does not change.
    pub fn recent(&self) -> RecentReceipts {
        self.state().receipts.clone()
    }

    /// Keeps a receipt that has just been cut, enters it in the timeline, and returns its number.
    pub fn add_receipt(&self, paper: Paper, sender: JobSender, settings: Arc<Switches>) -> u64 {
        self.shared
            .change(|state| state.add_receipt(paper, sender, settings, now()))
    }

    /// Enters something that has just happened in the timeline.
    pub fn record(&self, activity: Activity) {
        self.shared
            .change(|state| state.timeline.add(activity, now()));
    }

    /// Hides every receipt so far, until `undo_clear` or `erase_cleared`. The numbering does not start again.
    pub fn clear(&self) {
        self.shared.change(|state| state.receipts.hide_all());
    }

    pub fn undo_clear(&self) {
        self.shared.change(|state| state.receipts.show_all());
    }

    /// Erases for good the receipts that `clear` hid.
    pub fn erase_cleared(&self) {
        self.shared.change(HistoryState::erase_cleared);
    }

    /// Erases every receipt and the timeline for good. Numbers start again at 1.
    pub fn erase(&self) {
        self.shared.change(|state| state.erase(now()));
    }

    /// The numbers of the receipts that pass the filter, newest first.
    pub fn find(&self, filter: &ReceiptFilter) -> Result<Vec<u64>, StoreError> {
        let (kept, recent) = self.kept_and_recent();
        let end = kept.end.min(filter.before.unwrap_or(u64::MAX));
        let limit = filter.limit.unwrap_or(usize::MAX);
        if filter.search.is_empty() {
            return Ok((kept.start..end).rev().take(limit).collect());
        }

        let search = Search::new(&filter.search);
        let mut found: Vec<u64> = recent
            .iter()
            .rev()
            .filter(|receipt| receipt.number < end)
            .filter(|receipt| search.matches(&receipt.paper.text(), &receipt.barcode_data()))
            .map(|receipt| receipt.number)
            .take(limit)
            .collect();
        let older = kept.start..end.min(recent.dropped() + 1);
        if let Some(path) = self.path()
            && !older.is_empty()
            && found.len() < limit
        {
            let missing = limit - found.len();
            found.extend(DatabaseReader::open(path)?.search(&search, older, missing)?);
        }
        Ok(found)
    }

    /// The receipts that pass the filter, newest first.
    pub fn rows(&self, filter: &ReceiptFilter) -> Result<Vec<ReceiptRow>, StoreError> {
        self.rows_numbered(&self.find(filter)?)
    }

    /// A row for each of these numbers that is kept, in the order given.
    pub fn rows_numbered(&self, numbers: &[u64]) -> Result<Vec<ReceiptRow>, StoreError> {
        let numbers = numbers.iter().copied();
        self.look_up(numbers, ReceiptRow::of, DatabaseReader::row)
            .collect()
    }

    pub fn receipt(&self, number: u64) -> Result<Option<KeptReceipt>, StoreError> {
        self.receipts_numbered([number]).next().transpose()
    }

    /// Each of these receipts that is kept, in the order given. Each is read only when the iterator reaches it.
    pub fn receipts_numbered(
        &self,
        numbers: impl IntoIterator<Item = u64>,
    ) -> impl Iterator<Item = Result<KeptReceipt, StoreError>> {
        self.look_up(numbers, KeptReceipt::clone, DatabaseReader::receipt)
    }

    fn look_up<T>(
        &self,
        numbers: impl IntoIterator<Item = u64>,
        from_memory: fn(&KeptReceipt) -> T,
        from_disk: fn(&DatabaseReader, u64) -> Result<Option<T>, StoreError>,
    ) -> impl Iterator<Item = Result<T, StoreError>> {
        let (kept, recent) = self.kept_and_recent();
        let mut reader = None;
        let mut read = move |number| {
            if let Some(receipt) = recent.receipt(number) {
                return Ok(Some(from_memory(receipt)));
            }
            match (&reader, self.path()) {
                (Some(reader), _) => from_disk(reader, number),
                (None, Some(path)) => from_disk(reader.insert(DatabaseReader::open(path)?), number),
                (None, None) => Ok(None),
            }
        };
        let numbers = numbers.into_iter();
        numbers
            .filter(move |number| kept.contains(number))
            .filter_map(move |number| read(number).transpose())
    }

    /// The numbers of all the receipts, and those in memory, at one and the same moment.
    fn kept_and_recent(&self) -> (Range<u64>, RecentReceipts) {
        let state = self.state();
        (state.numbers(), state.receipts.clone())
    }

    /// The latest `limit` entries whose ids are below `before`, oldest first.
    pub fn timeline(
        &self,
        before: Option<u64>,
        limit: usize,
    ) -> Result<Vec<TimelineEntry>, StoreError> {
        let before = before.unwrap_or(u64::MAX);
        let state = self.state();
        let mut newest_first = state.timeline.newest_before(before, limit);
        let older = state.timeline.ids_out_of_memory();
        drop(state);

        let older = older.start..older.end.min(before);
        if let Some(path) = self.path()
            && !older.is_empty()
            && newest_first.len() < limit
        {
            let missing = limit - newest_first.len();
            newest_first.extend(DatabaseReader::open(path)?.newest_entries(older, missing)?);
        }
        newest_first.reverse();
        Ok(newest_first)
    }

    /// Why the database cannot be written. The writer keeps trying.
    pub fn failure(&self) -> Option<String> {
        if self.disk.is_some() {
            self.state().failure.clone()
        } else {
            None
        }
    }

    /// Whether some receipt is not yet in the database.
    pub fn is_busy(&self) -> bool {
        self.disk.is_some() && self.state().unwritten_receipts() > 0
    }

    /// Whether so much waits for the database that the printer should be given no more bytes for now.
    pub fn is_backed_up(&self) -> bool {
        self.disk.is_some() && self.state().is_backed_up()
    }

    /// Makes `is_backed_up` false from now on, so that a printer that is stopping can finish.
    pub fn begin_stopping(&self) {
        self.state().applies_backpressure = false;
    }

    /// Waits until every change so far is in the database. Fails with the cause if it cannot be written.
    pub fn flush(&self, patience: Duration) -> Result<(), String> {
        match &self.disk {
            Some(disk) => disk.writer.flush(patience),
            None => Ok(()),
        }
    }

    /// Writes what is left, and lets go of the database. Returns the numbers of the receipts that could not be written.
    pub fn close(&self) -> Range<u64> {
        let Some(disk) = &self.disk else {
            return 0..0;
        };
        disk.writer.stop();
        let state = self.state();
        let end = state.numbers().end;
        end - state.unwritten_receipts()..end
    }
}

/// The time, to the millisecond that the database keeps.
fn now() -> DateTime<Utc> {
    Utc::now().trunc_subsecs(3)
}
