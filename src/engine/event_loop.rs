//! The engine's loop: take messages, let the printer work a little, pass on what comes out, and sleep until there is
//! more to do.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;

use super::Engine;
use super::client::Client;
use crate::export::{Paper, is_outward};
use crate::printer::{Action, Host, Timing};

/// The longest that the printer works before the channel is read again, and so the longest that a status query waits.
const TIME_SLICE: Duration = Duration::from_micros(150);
/// The printer gets a time slice after at most this many messages.
const MESSAGES_PER_SLICE: usize = 64;
/// The longest that a caller waits for a busy printer to settle.
const MAX_SETTLE_TIME: Duration = Duration::from_millis(500);
/// The time between tries at a reply or a file that could not be written.
const RETRY_INTERVAL: Duration = Duration::from_millis(100);
/// How often the receipt writer is checked for a failure while it works.
const WRITER_POLL: Duration = Duration::from_millis(20);
/// How often the receipt writer is checked for room while the printer waits for it.
const BACKLOG_POLL: Duration = Duration::from_micros(1500);
/// A watcher gets at most one snapshot in this time.
const FRAME_TIME: Duration = Duration::from_millis(16);
/// FEED may be held down for ever, so only this many of the printer's waits are skipped when stopping.
const MAX_WAITS_SKIPPED: usize = 100_000;

pub enum EngineMessage {
    Connect(Host, Box<Client>),
    Data(Host, Vec<u8>),
    Disconnect(Host),
    Call(Box<dyn FnOnce(&mut Engine) + Send>),
    Stop,
}

impl Engine {
    /// Runs until it is told to stop, or every handle has gone.
    pub(super) fn run(mut self, receiver: &Receiver<EngineMessage>) {
        let mut wake_at = Some(Duration::ZERO);
        loop {
            let first = match wake_at {
                Some(time) if time <= self.now => receiver.try_recv().ok(),
                Some(time) => receiver.recv_deadline(self.epoch + time).ok(),
                None => Some(receiver.recv().unwrap_or(EngineMessage::Stop)),
            };
            self.set_time(self.epoch.elapsed());
            let others = receiver.try_iter().take(MESSAGES_PER_SLICE);
            for message in first.into_iter().chain(others) {
                match message {
                    EngineMessage::Connect(host, client) => self.add_client(host, client),
                    EngineMessage::Data(host, bytes) => self.accept_bytes(host, bytes),
                    EngineMessage::Disconnect(host) => self.accept_end(host),
                    EngineMessage::Call(work) => {
                        work(&mut self);
                        self.log.follow(&self.printer);
                        self.deliver_outputs();
                    }
                    EngineMessage::Stop => return self.shut_down(),
                }
            }
            wake_at = self.work();
        }
    }

    pub(super) fn set_time(&mut self, now: Duration) {
        self.now = now;
        self.printer.set_time(now);
    }

    /// Works for one time slice. Returns when there will next be something to do, if no message comes first.
    fn work(&mut self) -> Option<Duration> {
        let slice_ends = self.epoch + self.now + TIME_SLICE;
        let mut is_busy = self.step();
        while is_busy && Instant::now() < slice_ends {
            is_busy = self.step();
        }

        let oldest_waiter = self.waiters.first();
        let is_overdue = oldest_waiter.is_some_and(|it| self.now > it.since + MAX_SETTLE_TIME);
        if !is_busy || is_overdue {
            self.save_memory();
        }
        // When storage works again, the printer has the waiting jobs to print.
        is_busy |= self.hold_while_storage_fails();
        is_busy |= self.cancel_failed_submissions();
        self.signal_flow_control();
        self.send_replies();
        if !is_busy || is_overdue {
            for waiter in std::mem::take(&mut self.waiters) {
                (waiter.done)(self.snapshot());
            }
        }

        let next_frame = self.show_watcher();
        if is_busy {
            return Some(self.now);
        }
        let deadlines = [
            next_frame,
            self.retry_deadline(),
            self.writer_deadline(),
            self.turn_deadline(),
            self.submission_deadline(),
            self.printer.next_deadline(),
        ];
        deadlines.into_iter().flatten().min()
    }

    fn retry_deadline(&self) -> Option<Duration> {
        let must_retry = self.storage_failure.is_some() || !self.owed_replies.is_empty();
        must_retry.then_some(self.now + RETRY_INTERVAL)
    }

    /// The receipt writer has a thread of its own, and does not wake this one.
    fn writer_deadline(&self) -> Option<Duration> {
        if self.storage.is_backed_up() && self.storage_failure.is_none() {
            Some(self.now + BACKLOG_POLL)
        } else if self.storage.is_writing() {
            Some(self.now + WRITER_POLL)
        } else {
            None
        }
    }

    /// Gives the watcher a snapshot. If the last one was less than a frame ago, returns the time of the next instead.
    fn show_watcher(&mut self) -> Option<Duration> {
        let next_frame = self.watcher.as_ref()?.next_frame;
        if self.now < next_frame {
            return Some(next_frame);
        }
        let snapshot = self.snapshot();
        let watcher = self.watcher.as_mut()?;
        (watcher.show)(snapshot);
        watcher.next_frame = self.now + FRAME_TIME;
        None
    }

    /// Prints all that was received without waiting for anything, and stores the uncut piece.
    fn shut_down(mut self) {
        let options = self.printer.options();
        options.timing = Timing::Instant;
        options.customer_takes = true;
        self.stop_forwarding();
        let hosts: Vec<Host> = self.clients.keys().copied().collect();
        for host in hosts {
            self.close_client(host);
        }
        self.storage.begin_stopping();

        for _ in 0..MAX_WAITS_SKIPPED {
            while self.step() {}
            let is_done = self.clients.is_empty() && self.printer.is_drained();
            match self.printer.next_deadline() {
                Some(time) if !is_done => self.set_time(time),
                _ => break,
            }
        }

        self.act_if_possible(Action::Power(false));
        if self.storage.writes_receipts() && self.printer.has_uncut_printing() {
            self.store_receipt(self.printer.piece());
        } else if self.printer.piece().journal.events.iter().any(is_outward) {
            let blank = Arc::new(self.printer.piece());
            self.storage
                .add_events(Paper::of(self.printer.profile(), blank));
        }
        self.save_memory();
        self.storage.report_unsaved_memory();
        self.storage.close_history();
    }
}
