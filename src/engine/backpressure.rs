//! Tells a link when to stop reading, so that a client cannot fill memory faster than the printer empties it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use tokio::sync::Notify;

/// The most bytes that a link reads ahead of the printer. It is large so that a status query behind a held job is still
/// seen.
const READ_AHEAD: usize = (1 << 20) + (1 << 16);
/// Once all of a printer's links together hold this much, each reads only `SHORT_READ_AHEAD`.
const SHARED_READ_AHEAD: usize = 64 << 20;
const SHORT_READ_AHEAD: usize = 1 << 10;

/// Counts the bytes that one client's link has read and the printer has not yet taken. The link and the engine
/// share it.
#[derive(Debug, Default)]
pub struct Backpressure {
    waiting: AtomicUsize,
    /// The sum of `waiting` over the clients that share a limit.
    total_waiting: Arc<AtomicUsize>,
    room_made: Notify,
    released: AtomicBool,
    on_release: Notify,
}

impl Backpressure {
    pub fn sharing(total_waiting: Arc<AtomicUsize>) -> Self {
        Self {
            waiting: AtomicUsize::new(0),
            total_waiting,
            room_made: Notify::new(),
            released: AtomicBool::new(false),
            on_release: Notify::new(),
        }
    }

    pub fn has_room(&self) -> bool {
        let is_crowded = self.total_waiting.load(Ordering::Acquire) >= SHARED_READ_AHEAD;
        let limit = if is_crowded {
            SHORT_READ_AHEAD
        } else {
            READ_AHEAD
        };
        self.waiting.load(Ordering::Acquire) < limit
    }

    pub async fn wait_for_room(&self) {
        while !self.has_room() {
            self.room_made.notified().await;
        }
    }

    pub fn add(&self, count: usize) {
        self.total_waiting.fetch_add(count, Ordering::AcqRel);
        self.waiting.fetch_add(count, Ordering::AcqRel);
    }

    pub fn remove(&self, count: usize) {
        self.total_waiting.fetch_sub(count, Ordering::AcqRel);
        let before = self.waiting.fetch_sub(count, Ordering::AcqRel);
        let falls_below = |limit| before >= limit && before - count < limit;
        if falls_below(READ_AHEAD) || falls_below(SHORT_READ_AHEAD) {
            self.room_made.notify_one();
        }
    }

    /// Records that the engine has let go of the client, and will take no more of its bytes.
    pub fn release(&self) {
        self.released.store(true, Ordering::Release);
        self.on_release.notify_one();
    }

    pub async fn wait_for_release(&self) {
        while !self.released.load(Ordering::Acquire) {
            self.on_release.notified().await;
        }
    }
}

impl Drop for Backpressure {
    fn drop(&mut self) {
        self.remove(self.waiting.load(Ordering::Acquire));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_room_until_the_read_ahead_is_full() {
        let backpressure = Backpressure::default();
        backpressure.add(READ_AHEAD - 1);
        assert!(backpressure.has_room());
        backpressure.add(1);
        assert!(!backpressure.has_room());
        backpressure.remove(1);
        assert!(backpressure.has_room());
    }

    #[test]
    fn in_a_crowd_there_is_room_only_for_a_little() {
        let total = Arc::new(AtomicUsize::new(0));
        let crowd = Backpressure::sharing(total.clone());
        crowd.add(SHARED_READ_AHEAD);
        let newcomer = Backpressure::sharing(total);
        assert!(newcomer.has_room());
        newcomer.add(SHORT_READ_AHEAD);
        assert!(!newcomer.has_room());
        drop(crowd);
        assert!(newcomer.has_room());
    }
}
