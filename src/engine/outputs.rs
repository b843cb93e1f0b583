//! Passes on what the printer gives out: replies and flow control to clients, receipts to storage, and notices to
//! the user.

use std::sync::Arc;
use std::time::Duration;

use super::Engine;
use super::notice::{Notice, ReplySource};
use super::turn_timer::TurnTimer;
use crate::export::Paper;
use crate::paper::{Event, EventKind, Piece};
use crate::printer::{Host, Output};

impl Engine {
    pub(super) fn deliver_outputs(&mut self) {
        for output in self.printer.take_outputs() {
            self.deliver(output);
        }
        self.log.follow_faults(self.printer.faults());
    }

    /// Delivers what a real-time command caused. `command_end` is where it ends in its client's stream.
    pub(super) fn deliver_real_time_outputs(&mut self, command_end: usize) {
        self.log.follow_faults(self.printer.faults());
        for output in self.printer.take_outputs() {
            match output {
                Output::Reply(host, bytes) => self.pass_on_reply(host, &bytes),
                Output::Flush(Some(sender)) => {
                    if let Some(current) = self.turns.current().filter(|&host| host != sender) {
                        self.discard_bytes_of(current);
                    }
                    // What the sender sent after the command is a new job, and stays.
                    if let Some(client) = self.clients.get_mut(&sender) {
                        client.discard_up_to(command_end);
                    }
                }
                other => self.deliver(other),
            }
        }
    }

    fn deliver(&mut self, output: Output) {
        match output {
            Output::Reply(host, bytes) => {
                self.pass_on_reply(host, &bytes);
                if self.turns.is_current(host) {
                    self.timer.answered();
                }
                // A client that was waiting for this reply has not been silent by choice.
                if let Some(client) = self.clients.get_mut(&host) {
                    client.mark_heard(self.now);
                }
            }
            Output::Status(host, answer) => self.log.status(host, answer),
            Output::Receipt(mut piece) => {
                self.follow_printing_to_cut(&mut piece);
                self.store_receipt(*piece);
            }
            Output::Event(event) => self.announce_event(event),
            Output::Diagnostic(diagnostic) => (self.on_notice)(Notice::Diagnostic(diagnostic)),
            Output::Stored => self.storage.mark_memory_changed(),
            // The printer has cleared its buffers, so what waited behind them goes too.
            Output::Flush(None) => self.discard_everyones_bytes(),
            Output::Flush(Some(_)) | Output::Refused(_) => match self.turns.current() {
                Some(current) => self.discard_bytes_of(current),
                None => self.discard_everyones_bytes(),
            },
            Output::PoweredOn => {
                self.told_of_power_off = false;
                for client in self.clients.values_mut() {
                    client.forget_xon();
                    // The switches may have chosen another language.
                    client.scan_with(self.printer.real_time_scanner());
                }
            }
        }
    }

    fn discard_bytes_of(&mut self, host: Host) {
        if let Some(client) = self.clients.get_mut(&host) {
            client.discard_all();
        }
        if let Some(submission) = self.submissions.get_mut(&host) {
            submission.mark_discarded();
        }
    }

    fn discard_everyones_bytes(&mut self) {
        // The receipt that was being printed cannot be finished now, so it no longer keeps the turn.
        self.timer = TurnTimer::start(self.now);
        for client in self.clients.values_mut() {
            client.discard_all();
        }
        for submission in self.submissions.values_mut() {
            submission.mark_discarded();
        }
    }

    fn announce_event(&mut self, event: Event) {
        match event.kind {
            EventKind::Drawer(_) => self.drawer_pulsed = Some(self.now),
            EventKind::Buzzer(beep) => {
                // Each beep is followed by a silence of the same length.
                let sounding = Duration::from(beep.on_ms.times(beep.count));
                self.buzzer_ends = Some(self.now + sounding * 2);
            }
            _ => {}
        }
        self.log.event(event.kind);
        (self.on_notice)(Notice::Event(event));
    }

    fn pass_on_reply(&mut self, host: Host, bytes: &[u8]) {
        if self.forwarding.is_on() {
            self.announce_reply(host, ReplySource::Model, bytes);
        } else {
            self.queue_reply(host, bytes);
        }
    }

    pub(super) fn queue_reply(&mut self, host: Host, bytes: &[u8]) {
        if let Some(client) = self.clients.get_mut(&host) {
            client.queue_reply(bytes);
            self.owed_replies.insert(host);
        }
    }

    /// Sends each client as much of its replies as it takes at once.
    pub(super) fn send_replies(&mut self) {
        self.owed_replies.retain(|host| {
            let Some(client) = self.clients.get_mut(host) else {
                return false;
            };
            client.send_replies();
            client.has_unsent_replies()
        });
    }

    /// Tells serial clients whether the printer is ready, by the modem lines and by XON or XOFF.
    pub(super) fn signal_flow_control(&mut self) {
        let line_changed = self.wire.follow_printer(&self.printer, self.now);
        // While jobs are forwarded, every byte that a client gets is the real printer's.
        let xon = if self.forwarding.is_on() {
            None
        } else {
            self.printer.flow().xon
        };
        for (&host, client) in &mut self.clients {
            if !client.kind().is_serial() {
                continue;
            }
            if line_changed {
                self.wire.send_line_state(client);
            }
            if let Some(xon) = xon
                && client.signal_xon(xon)
            {
                self.owed_replies.insert(host);
            }
        }
    }

    pub(super) fn store_receipt(&mut self, piece: Piece) {
        // Memory is saved first, so that whoever sees the receipt finds what its job stored in the state file.
        self.save_memory();
        let sender = self.log.sender_of(&piece, self.turns.current().is_some());
        let settings = Arc::new(self.printer.non_volatile().switches.clone());
        let paper = Paper::of(self.printer.profile(), Arc::new(piece));
        self.storage.add_receipt(paper, sender, settings);
    }

    pub(super) fn save_memory(&mut self) {
        self.storage.save_memory(self.printer.non_volatile());
    }

    /// Holds the printer off line for as long as something cannot be written. Returns whether the hold has just ended.
    pub(super) fn hold_while_storage_fails(&mut self) -> bool {
        let failure = self.storage.failure();
        if failure == self.storage_failure {
            return false;
        }
        if let Some(why) = &failure {
            let reason = format!(
                "The printer is off line, because tillroll {why}. Jobs wait until writing works."
            );
            self.report(reason.clone());
            self.printer.hold(Some(reason));
        } else {
            self.report("Writing works again, and printing goes on.".into());
            self.printer.hold(None);
        }
        self.deliver_outputs();
        self.storage_failure = failure;
        self.storage_failure.is_none()
    }
}
