//! Where receipts and non-volatile memory go, and whether they can be written.

use std::io;
use std::sync::Arc;

use tokio::sync::watch;

use super::notice::{Notice, NoticeHandler};
use super::receipt_writer::ReceiptWriter;
use crate::export::Paper;
use crate::printer::NonVolatile;
use crate::profile::Switches;
use crate::store::{History, JobSender, ReceiptFolder, StateFile};

pub struct Storage {
    history: History,
    receipt_count: watch::Sender<u64>,
    writer: Option<ReceiptWriter>,
    state_file: Option<StateFile>,
    /// Whether the non-volatile memory has changed since it was last saved.
    memory_changed: bool,
    save_failure: Option<String>,
    on_notice: NoticeHandler,
}

impl Storage {
    pub fn new(
        state_file: Option<StateFile>,
        out: Option<ReceiptFolder>,
        history: History,
        on_notice: NoticeHandler,
    ) -> io::Result<Self> {
        let writer = match out {
            Some(folder) => Some(ReceiptWriter::start(folder, on_notice.clone())?),
            None => None,
        };
        Ok(Self {
            receipt_count: watch::Sender::new(history.recent().count()),
            history,
            writer,
            state_file,
            memory_changed: false,
            save_failure: None,
            on_notice,
        })
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn watch_receipt_count(&self) -> watch::Receiver<u64> {
        self.receipt_count.subscribe()
    }

    /// Numbers the receipt and keeps it. With `--out`, its notice is sent once its files are there.
    pub fn add_receipt(&mut self, paper: Paper, sender: JobSender, settings: Arc<Switches>) {
        let number = self.history.add_receipt(paper.clone(), sender, settings);
        self.receipt_count.send_replace(number);
        match &self.writer {
            Some(writer) => writer.write(Some(number), paper),
            None => (self.on_notice)(Notice::Receipt {
                number,
                paper,
                report: None,
            }),
        }
    }

    /// Writes blank paper to `--out` for the sake of the events in its report. It does not count as a receipt.
    pub fn add_events(&mut self, paper: Paper) {
        if let Some(writer) = &self.writer {
            writer.write(None, paper);
        }
    }

    pub fn clear_receipts(&mut self) {
        self.history.erase();
        self.receipt_count.send_replace(0);
    }

    pub fn mark_memory_changed(&mut self) {
        self.memory_changed = true;
    }

    /// Saves the memory if it has changed. After a failure, the next call tries again.
    pub fn save_memory(&mut self, memory: &NonVolatile) {
        if self.memory_changed
            && let Some(file) = &self.state_file
        {
            self.save_failure = file.save(memory).err().map(|error| error.to_string());
            self.memory_changed = self.save_failure.is_some();
        }
    }

    /// Tells the user if the memory could not be saved. Call it after the last try.
    pub fn report_unsaved_memory(&self) {
        if let Some(why) = &self.save_failure {
            (self.on_notice)(Notice::Lost(format!(
                "What the printer last stored in its memory is lost, because tillroll {why}"
            )));
        }
    }

    /// Starts to save another model's memory, and releases the old model's file.
    pub fn replace_state_file(&mut self, file: Option<StateFile>) {
        self.state_file = file;
        self.memory_changed = false;
        self.save_failure = None;
    }

    /// Why something cannot be written just now.
    pub fn failure(&self) -> Option<String> {
        let writer_failure = self.writer.as_ref().and_then(ReceiptWriter::failure);
        writer_failure
            .or_else(|| self.history.failure())
            .or_else(|| self.save_failure.clone())
    }

    pub fn writes_receipts(&self) -> bool {
        self.writer.is_some() || self.history.path().is_some()
    }

    pub fn is_writing(&self) -> bool {
        self.writer.as_ref().is_some_and(ReceiptWriter::is_busy) || self.history.is_busy()
    }

    /// Whether so many receipts are unwritten that the printer should be given no more bytes.
    pub fn is_backed_up(&self) -> bool {
        let writer = self.writer.as_ref();
        writer.is_some_and(ReceiptWriter::is_backed_up) || self.history.is_backed_up()
    }

    /// From now on nothing waits for a store that cannot be written.
    pub fn begin_stopping(&self) {
        if let Some(writer) = &self.writer {
            writer.begin_stopping();
        }
        self.history.begin_stopping();
    }

    /// Writes what the history still lacks, and reports each receipt that it could not take.
    pub fn close_history(&self) {
        let lost = self.history.close();
        let why = self.history.failure().unwrap_or_default();
        for number in lost {
            (self.on_notice)(Notice::Lost(format!(
                "Receipt {number} is lost, because tillroll is stopping and {why}"
            )));
        }
    }
}
