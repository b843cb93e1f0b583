//! Takes bytes into the receive buffer, hands them to the language, and clears the buffers.

use std::time::Duration;

use super::{Output, Printer};
use crate::lang::table::LONGEST_COMMAND;
use crate::paper::DiagnosticCode;
use crate::profile::{Quirk, Service};

const WORK_PER_COMMAND: Duration = Duration::from_nanos(400);

impl Printer {
    /// How many bytes [`Self::receive`] may be given.
    pub fn room(&self) -> usize {
        self.buffer.room(self.config().buffer)
    }

    /// Puts bytes in the receive buffer. A printer that is switched off drops them.
    pub fn receive(&mut self, bytes: &[u8]) {
        if self.is_on() {
            let seven_bits = self.config().line.seven_bits;
            self.buffer.push(bytes, self.config().buffer, seven_bits);
        }
    }

    /// Whether all that can be done with the bytes so far has been done.
    pub fn is_drained(&self) -> bool {
        if !self.buffer.needs_more_bytes() || !self.device.hardware.is_idle() {
            return false;
        }
        !self.language.is_running_macro() && !self.language.is_waiting_for_printing()
    }

    pub fn is_mid_command(&self) -> bool {
        self.buffer.is_mid_command()
    }

    /// Whether the printer takes commands out of its buffer.
    pub(super) fn is_reading(&self) -> bool {
        let hardware = &self.device.hardware;
        if !hardware.is_on() || self.refused || hardware.service() == Some(Service::Menu) {
            return false;
        }
        let stopped = hardware.is_offline()
            && self.profile().has(Quirk::StopsReadingOffline)
            && !self.language.is_dropping_document(&self.device);
        !stopped
    }

    /// Reads one command or one run of text, and returns false if no whole one is there.
    pub(super) fn read_next(&mut self) -> bool {
        self.device.recorder.budget().spend(WORK_PER_COMMAND);
        if self.language.is_running_macro() {
            self.language.continue_macro(&mut self.device);
            return true;
        }
        if self.buffer.needs_more_bytes() {
            return false;
        }
        if self.buffer.skipping() > 0 {
            self.continue_skipping();
            return true;
        }
        let unread = self.buffer.unread();
        if self.device.hardware.service() == Some(Service::HexDump) {
            self.hex_dump.add(unread[0], &mut self.device);
            self.buffer.advance(1);
            return true;
        }
        let offset = self.device.recorder.offset();
        match self.language.interpret(unread, &mut self.device) {
            Ok(length) => {
                self.format_checker
                    .add(&unread[..length], offset, &mut self.device.recorder);
                self.buffer.advance(length);
            }
            Err(incomplete) if incomplete.least_length > LONGEST_COMMAND => {
                self.start_skipping(incomplete.least_length);
            }
            Err(incomplete) => {
                self.buffer.wait_for(incomplete.least_length);
                return false;
            }
        }
        true
    }

    /// Starts to drop a command that declares more bytes than we would keep in memory.
    fn start_skipping(&mut self, length: usize) {
        self.language.check_text(&mut self.device);
        self.language.check_commands(&[], &mut self.device);
        let unread = self.buffer.unread();
        let name = self.language.name_of_start(unread);
        self.device.recorder.consume(&unread[..1]);
        self.buffer.advance(1);
        self.buffer.start_skipping(length - 1);
        self.record_unread_command(name, "skipped by its length");
        let message = format!(
            "it declares {length} bytes, so it is skipped; send pictures in parts of under {} MiB",
            LONGEST_COMMAND >> 20
        );
        let recorder = &mut self.device.recorder;
        recorder.warn(DiagnosticCode::BadParameter, message);
    }

    fn continue_skipping(&mut self) {
        let unread = self.buffer.unread();
        let count = unread.len().min(self.buffer.skipping());
        let recorder = &mut self.device.recorder;
        let command_start = recorder.command_start();
        recorder.consume(&unread[..count]);
        recorder.set_command_start(command_start);
        self.buffer.advance(count);
    }

    /// Lists the bytes just consumed as a command that the language never got to carry out.
    pub(super) fn record_unread_command(&mut self, name: String, meaning: &str) {
        let modes = self.language.describe_modes(&self.device);
        let recorder = &mut self.device.recorder;
        recorder.set_command_name(name.into());
        recorder.begin_record(meaning.into(), || modes);
    }

    pub(super) fn update_busy_signal(&mut self) {
        let was_busy = self.device.hardware.is_buffer_full();
        let is_busy = self.buffer.is_busy(self.config().buffer, was_busy);
        self.device.hardware.set_buffer_full(is_busy);
        self.follow_up();
    }

    /// Drops all that has not yet reached the paper, and warns if anything was lost.
    pub fn lose_buffers(&mut self, because: &str) {
        if !self.is_drained() || self.is_mid_command() || !self.device.composer.is_line_empty() {
            let message = format!("what was still in the buffers was lost, because {because}");
            let recorder = &mut self.device.recorder;
            recorder.warn_at(recorder.offset(), DiagnosticCode::UnprintedData, message);
        }
        self.clear_buffers();
    }

    /// Drops all that has not yet reached the paper. The bytes still go into the journal.
    pub(super) fn clear_buffers(&mut self) {
        let device = &mut self.device;
        self.language.check_text(device);
        device.recorder.consume(&self.buffer.take_unread());
        self.language.clear_buffers();
        device.hardware.stop(&mut device.recorder);
        device.composer.discard();
    }

    /// Some models can be set to throw away a job that the end of the paper has cut short.
    pub(super) fn clear_for_paper_end(&mut self) {
        if self.config().clear_at_paper_end {
            self.lose_buffers("the printer is set to clear them at paper end (pe-buffer-clear)");
            self.device.recorder.output(Output::Flush(None));
        }
    }
}
