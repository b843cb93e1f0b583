//! The thread that brings the database up to date, in batches, and tries again for as long as it cannot.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::database::{Database, WriteBatch};
use super::state::SharedState;
use crate::spawn;

/// How long a change waits for others to share its transaction.
const GATHER_TIME: Duration = Duration::from_millis(200);
/// The time between tries at a database that cannot be written.
const RETRY_INTERVAL: Duration = Duration::from_millis(200);

/// Dropping it writes what is left.
pub struct DatabaseWriter {
    shared: Arc<SharedState>,
    thread: Mutex<Option<JoinHandle<()>>>,
}

impl DatabaseWriter {
    pub fn start(database: Database, shared: Arc<SharedState>) -> io::Result<Self> {
        let for_thread = shared.clone();
        let thread = spawn::thread("history", move || {
            write_until_stopped(database, &for_thread)
        })?;
        Ok(Self {
            shared,
            thread: Mutex::new(Some(thread)),
        })
    }

    pub fn flush(&self, patience: Duration) -> Result<(), String> {
        let mut state = self.shared.lock();
        let revision = state.revision;
        state.awaited_revision = revision;
        self.shared.work_arrived.notify_one();
        let (state, _) = self
            .shared
            .batch_ended
            .wait_timeout_while(state, patience, |state| state.written_revision < revision)
            .unwrap_or_else(PoisonError::into_inner);
        if state.written_revision >= revision {
            return Ok(());
        }
        let failure = state.failure.clone();
        Err(failure.unwrap_or_else(|| "is still writing the history".into()))
    }

    /// Gives what is left one more try, and waits for the thread to end.
    pub fn stop(&self) {
        self.shared.change(|state| {
            state.erase_cleared();
            state.stopping = true;
        });
        let mut thread = self.thread.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(thread) = thread.take()
            && thread.join().is_err()
        {
            log::error!("the thread that writes the history panicked");
        }
    }
}

impl Drop for DatabaseWriter {
    fn drop(&mut self) {
        self.stop();
    }
}

fn write_until_stopped(mut database: Database, shared: &SharedState) {
    loop {
        let (batch, is_last) = wait_for_batch(shared);
        let result = database.write(&batch).map_err(|error| error.to_string());
        let failed = result.is_err();
        shared.lock().end_batch(&batch, result);
        shared.batch_ended.notify_all();
        if is_last {
            return;
        }
        if failed {
            thread::sleep(RETRY_INTERVAL);
        }
    }
}

/// Returns the batch, and whether it is the last.
fn wait_for_batch(shared: &SharedState) -> (WriteBatch, bool) {
    let state = shared
        .work_arrived
        .wait_while(shared.lock(), |state| state.is_written())
        .unwrap_or_else(PoisonError::into_inner);
    let (mut state, _) = shared
        .work_arrived
        .wait_timeout_while(state, GATHER_TIME, |state| !state.is_urgent())
        .unwrap_or_else(PoisonError::into_inner);
    (state.begin_batch(), state.stopping)
}
