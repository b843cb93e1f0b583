//! The latest receipts, in memory. A clone shares them, so a snapshot of the printer can carry one.

use std::collections::VecDeque;
use std::sync::Arc;

use super::KeptReceipt;
use crate::export::Paper;

const MAX_RECEIPTS: usize = 10_000;
const MAX_BYTES: usize = 256 << 20;
/// The limit is lower with a database, because older receipts can be read back from it.
const MAX_BYTES_WITH_DATABASE: usize = 8 << 20;

#[derive(Debug, Clone)]
pub struct RecentReceipts {
    receipts: Arc<VecDeque<Arc<KeptReceipt>>>,
    /// The number of the receipt before the first one here.
    dropped: u64,
    /// The number of the last receipt that is cleared from view, or 0.
    hidden: u64,
    generation: u64,
    bytes: usize,
    max_receipts: usize,
    max_bytes: usize,
}

impl RecentReceipts {
    pub(super) fn without_database() -> Self {
        Self {
            receipts: Arc::default(),
            dropped: 0,
            hidden: 0,
            generation: 0,
            bytes: 0,
            max_receipts: MAX_RECEIPTS,
            max_bytes: MAX_BYTES,
        }
    }

    pub(super) fn with_database(last_number: u64) -> Self {
        Self {
            dropped: last_number,
            max_bytes: MAX_BYTES_WITH_DATABASE,
            ..Self::without_database()
        }
    }

    pub(super) fn counting_only() -> Self {
        Self {
            max_receipts: 0,
            ..Self::without_database()
        }
    }

    /// The number of the latest receipt.
    pub fn count(&self) -> u64 {
        self.dropped + self.receipts.len() as u64
    }

    /// The number of the last receipt that has left memory or is hidden, or 0.
    pub fn dropped(&self) -> u64 {
        self.dropped.max(self.hidden)
    }

    /// How many times the numbers have started again at 1.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    pub fn receipt(&self, number: u64) -> Option<&KeptReceipt> {
        if number <= self.dropped() {
            return None;
        }
        self.starting_at(number).next()
    }

    pub fn get(&self, number: u64) -> Option<&Arc<Paper>> {
        self.receipt(number).map(|receipt| &receipt.paper)
    }

    /// Oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &KeptReceipt> {
        self.starting_at(self.dropped() + 1)
    }

    /// Each receipt's number and paper, oldest first.
    pub fn numbered(&self) -> impl DoubleEndedIterator<Item = (u64, &Arc<Paper>)> {
        self.iter().map(|receipt| (receipt.number, &receipt.paper))
    }

    /// The receipts from this number on, whether hidden or not.
    pub(super) fn starting_at(&self, number: u64) -> impl DoubleEndedIterator<Item = &KeptReceipt> {
        let skipped = number.saturating_sub(self.dropped + 1);
        let skipped = skipped.min(self.receipts.len() as u64) as usize;
        self.receipts.range(skipped..).map(Arc::as_ref)
    }

    pub(super) fn push(&mut self, receipt: KeptReceipt) {
        self.bytes += receipt.weight();
        Arc::make_mut(&mut self.receipts).push_back(Arc::new(receipt));
    }

    /// Drops the oldest while there are too many, but none from `first_needed` on. The byte limit never drops the
    /// latest.
    pub(super) fn trim(&mut self, first_needed: u64) {
        while self.dropped + 1 < first_needed && self.is_over_limit() {
            self.drop_oldest();
        }
    }

    fn is_over_limit(&self) -> bool {
        let count = self.receipts.len();
        count > self.max_receipts || (self.bytes > self.max_bytes && count > 1)
    }

    fn drop_oldest(&mut self) {
        if let Some(oldest) = Arc::make_mut(&mut self.receipts).pop_front() {
            self.bytes -= oldest.weight();
            self.dropped += 1;
        }
    }

    pub(super) fn hidden(&self) -> u64 {
        self.hidden
    }

    pub(super) fn hide_all(&mut self) {
        self.hidden = self.count();
    }

    pub(super) fn show_all(&mut self) {
        self.hidden = 0;
    }

    pub(super) fn drop_hidden(&mut self) {
        while self.dropped < self.hidden {
            self.drop_oldest();
        }
        self.hidden = 0;
    }

    /// Drops them all, and starts the numbers again at 1.
    pub(super) fn restart(&mut self) {
        *self = Self {
            generation: self.generation + 1,
            max_receipts: self.max_receipts,
            max_bytes: self.max_bytes,
            ..Self::without_database()
        };
    }
}
