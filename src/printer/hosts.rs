//! What the printer does for the hosts that share it: their turns, the ends of their jobs, their
//! real-time commands and the errors on their serial lines.

use super::{Host, HostLink, Output, Printer};
use crate::device::composer::Unfinished;
use crate::lang::{HalfCharacter, RealTimeCommand, RealTimeOrigin, RealTimeScanner};
use crate::paper::{Diagnostic, DiagnosticCode, Severity, SourceMap};
use crate::text::plural;
use crate::units::Offset;

/// What a host left unfinished when its turn passed.
#[derive(Debug, Default)]
pub struct Parked {
    command: Vec<u8>,
    skipping: usize,
    half_character: HalfCharacter,
    printing: Unfinished,
}

impl Printer {
    /// Sets aside what the present host has left unfinished, so that the next one's job is not
    /// mixed with it.
    pub fn park(&mut self) -> Option<Parked> {
        if !self.is_mid_command() && !self.device.composer.has_unfinished() {
            return None;
        }
        self.language.check_text(&mut self.device);
        let skipping = self.buffer.skipping();
        Some(Parked {
            command: self.buffer.take_unread(),
            skipping,
            half_character: self.language.swap_half_character(HalfCharacter::default()),
            printing: self.device.composer.set_aside(),
        })
    }

    /// Makes `host` the one whose bytes are read, and gives it back what it had parked.
    pub fn begin_turn(&mut self, host: Host, parked: Option<Parked>) {
        self.device.recorder.set_host(host);
        if let Some(parked) = parked {
            self.receive(&parked.command);
            self.buffer.start_skipping(parked.skipping);
            self.language.swap_half_character(parked.half_character);
            self.device.composer.resume(parked.printing);
        }
    }

    /// Starts the next job with the default modes, and has the present ones put back at its end.
    pub fn save_modes(&mut self) {
        let device_modes = self.device.take_modes();
        self.saved_modes = Some((device_modes, self.language.take_modes(&self.device)));
    }

    fn restore_modes(&mut self) {
        if let Some((device_modes, language_modes)) = self.saved_modes.take() {
            self.device.restore_modes(device_modes);
            self.language.restore_modes(language_modes);
        }
    }

    /// Says which XML elements the next job's bytes stand for. Call it when the printer is drained.
    pub fn set_sources(&mut self, sources: SourceMap) {
        self.device.recorder.begin_sources(sources);
    }

    /// Says that the host has fallen silent. Call it when the printer is drained, and then `run`.
    pub fn pause(&mut self) {
        let job_ended = false;
        self.check_last_bytes(job_ended);
        self.device.recorder.forget_root_cause();
    }

    /// Finishes the checks for mistakes that were waiting to see more bytes, since no more are coming.
    fn check_last_bytes(&mut self, job_ended: bool) {
        let unread = if job_ended && self.buffer.skipping() == 0 {
            self.buffer.unread()
        } else {
            &[]
        };
        let recorder = &mut self.device.recorder;
        self.format_checker.add(unread, recorder.offset(), recorder);
        self.format_checker.end_job(recorder);
        self.language.check_text(&mut self.device);
        self.language.check_commands(unread, &mut self.device);
        self.hex_dump.flush(&mut self.device);
        self.follow_up();
    }

    /// Says that the host has finished. Call it when the printer is drained, and then `run`.
    pub fn end_job(&mut self) {
        let job_ended = true;
        self.check_last_bytes(job_ended);
        self.language.end_job(&mut self.device);
        if self.is_mid_command() {
            self.drop_incomplete_command();
        }
        self.restore_modes();
        self.device.recorder.end_sources();
        self.device.recorder.forget_root_cause();
        self.follow_up();
    }

    fn drop_incomplete_command(&mut self) {
        let missing = plural(self.buffer.missing(), "more byte");
        let was_skipping = self.buffer.skipping() > 0;
        let unread = self.buffer.take_unread();
        self.device.recorder.consume(&unread);
        if !was_skipping {
            self.record_unread_command(self.language.name_of_start(&unread), "incomplete");
        }
        let message = format!(
            "the job ends inside this command, which needs at least {missing}, so it is lost"
        );
        let recorder = &mut self.device.recorder;
        recorder.warn(DiagnosticCode::TruncatedCommand, message);
        // The rest of a broken job must not come out at the top of the next.
        self.device.composer.discard();
        self.language.abandon_job();
    }

    /// A model without a cutter can be set to be torn off at the end of each connection.
    pub fn end_connection(&mut self) {
        if self.config().tear_on_close && self.has_uncut_printing() {
            self.device.hardware.queue_tear();
        }
    }

    /// A scanner for the real-time commands of the language that the printer now speaks.
    pub fn real_time_scanner(&self) -> RealTimeScanner {
        RealTimeScanner::new(self.profile().clone(), self.config().emulation)
    }

    /// Takes note of a new host. Some languages send it their status at once.
    pub fn connect(&mut self, host: Host, link: HostLink) {
        self.device.recorder.connect(host, link);
        if self.is_on() {
            self.language.greet(host, &mut self.device);
        }
    }

    /// Clears the bits that show in only one of Star's status frames, after a link has sent a frame itself.
    pub fn mark_frame_sent(&mut self) {
        self.language.mark_frame_sent();
    }

    /// Stops sending automatic status to a host that has gone.
    pub fn forget_host(&mut self, host: Host) {
        self.device.recorder.disconnect(host);
        self.language.forget_host(host);
    }

    /// Whether the buffer holds an unread command that turns real-time commands on or off.
    pub fn has_real_time_switch_unread(&self) -> bool {
        let unread = self.buffer.unread();
        !self.is_drained()
            && !self.device.hardware.is_offline()
            && self.language.has_real_time_switch(unread, &self.device)
    }

    /// Carries out a real-time command from any host, and returns its reply. `in_job` is whether
    /// its bytes are also part of the job in print.
    pub fn real_time(&mut self, host: Host, command: RealTimeCommand, in_job: bool) -> Vec<u8> {
        if !self.language.obeys_real_time(&self.device) || (command.needs_the_turn() && !in_job) {
            return Vec::new();
        }
        // If the printer is drained, this command's bytes are the last that it read, so the offset is their start.
        let offset = if self.is_drained() && !self.is_mid_command() {
            self.device.recorder.command_start()
        } else {
            self.device.recorder.offset()
        };
        if command.clears_buffers(&self.device.hardware) {
            self.lose_buffers("a real-time command cleared them");
            self.device.recorder.output(Output::Flush(Some(host)));
        }
        let origin = RealTimeOrigin {
            host,
            in_job,
            offset,
            buffer_is_empty: self.buffer.unread().is_empty(),
        };
        let reply = self.language.real_time(command, origin, &mut self.device);
        self.follow_up();
        self.report_status();
        reply
    }

    pub fn report_overrun(&mut self, lost: usize) {
        self.language.note_overrun();
        let message = "the host went on sending while the printer was busy, and bytes were lost; \
                       turn on flow control at the host";
        self.warn_of_arriving_bytes(lost, DiagnosticCode::BufferOverrun, message);
    }

    pub fn report_wrong_baud(&mut self, host_baud: u32, count: usize) {
        let own_baud = self.config().line.baud.unwrap_or_default();
        let effect = if self.config().ignores_line_errors {
            "is dropped"
        } else {
            "prints as ?"
        };
        let message = format!(
            "the host sends at {host_baud} baud and the printer listens at {own_baud}, so each \
             byte {effect}; make them agree"
        );
        self.warn_of_arriving_bytes(count, DiagnosticCode::LineError, &message);
    }

    /// Records a diagnostic that is about no command, at the place in the job that has been reached.
    pub fn diagnose_here(&mut self, severity: Severity, code: DiagnosticCode, message: &str) {
        let recorder = &mut self.device.recorder;
        let here = recorder.offset()..recorder.offset();
        recorder.add_diagnostic(Diagnostic::new(severity, code, here, message));
    }

    fn warn_of_arriving_bytes(&mut self, count: usize, code: DiagnosticCode, message: &str) {
        let recorder = &mut self.device.recorder;
        let offset = recorder.offset() + self.buffer.unread().len() as Offset;
        recorder.warn_of_bytes(offset, count, code, message);
    }
}
