//! Takes clients' bytes into the printer, one client at a time. Real-time commands need no turn.

use std::time::Duration;

use super::Engine;
use super::client::Client;
use super::notice::Notice;
use super::submission::JobOutcome;
use super::transport::ClientKind;
use super::turn_timer::{TurnFacts, TurnTimer};
use crate::printer::{Host, RunOutcome};

/// How much work the printer does in one step.
const STEP_WORK: Duration = Duration::from_micros(100);
/// A position past all of a client's bytes.
const END_OF_STREAM: usize = usize::MAX;

impl Engine {
    pub(super) fn add_client(&mut self, host: Host, mut client: Box<Client>) {
        client.scan_with(self.printer.real_time_scanner());
        self.printer.connect(host, client.kind().host_link());
        self.wire.send_line_state(&mut client);
        self.log.connected(host, &client);
        self.forwarding.add_client(host, client.kind());
        self.clients.insert(host, client);
        self.deliver_outputs();
    }

    /// Queues bytes from a client. If it does not have the turn, its real-time commands run at once.
    pub(super) fn receive(&mut self, host: Host, mut bytes: Vec<u8>) {
        let Some(client) = self.clients.get_mut(&host) else {
            return;
        };
        let sent = bytes.len();
        self.log.received(host, sent);
        if self.printer.is_on() {
            self.wire
                .transmit(&mut bytes, client, &mut self.printer, self.now);
        } else {
            bytes.clear();
            if !self.told_of_power_off {
                self.told_of_power_off = true;
                let message = "The printer is switched off, so what is being sent to it is lost.";
                (self.on_notice)(Notice::Trouble(message.into()));
            }
        }
        client.lose(sent - bytes.len());
        let only_real_time = client.receive(bytes);

        if self.turns.is_current(host) {
            // A client that only polls must not keep the turn from others.
            if !only_real_time || self.printer.is_mid_command() {
                client.mark_heard(self.now);
            }
            return;
        }
        client.mark_heard(self.now);
        if client.defers_real_time_commands() {
            return self.turns.request(host);
        }
        let only_polled = only_real_time && client.skip_real_time_bytes();
        if !only_polled && client.wants_turn() {
            self.turns.request(host);
        }
        self.start_next_turn();
        if !self.turns.is_current(host) {
            self.run_real_time_commands(host, END_OF_STREAM);
        }
    }

    /// Marks the end of a client's stream. The client is kept until the printer has dealt with all that it sent.
    pub(super) fn close_client(&mut self, host: Host) {
        let Some(client) = self.clients.get_mut(&host) else {
            return;
        };
        client.close();
        if self.turns.is_current_or_waiting(host) {
            return;
        }
        // The last client to print has a job to end, even if it had fallen silent.
        if client.wants_turn() || self.turns.has_just_ended(host) {
            self.turns.request(host);
        } else {
            self.remove_client(host);
        }
    }

    fn remove_client(&mut self, host: Host) {
        self.remove_client_with(host, self.outcome_at_end(host));
    }

    /// Removes a client. If it is a submitted job, its sender is told `outcome`.
    pub(super) fn remove_client_with(&mut self, host: Host, outcome: JobOutcome) {
        self.printer.forget_host(host);
        self.log.disconnected(host);
        if let Some(mut client) = self.clients.remove(&host) {
            client.send_replies();
            self.authorship.finish(client.label());
        }
        self.report_submission(host, outcome);
    }

    fn start_next_turn(&mut self) {
        if self.turns.current().is_some() || !self.printer.is_drained() {
            return;
        }
        let Some(handover) = self.turns.start_next() else {
            return;
        };
        if let Some(previous) = handover.from.and_then(|host| self.clients.get_mut(&host)) {
            previous.park(self.printer.park());
        }
        let next = self.clients.get_mut(&handover.to);
        let unfinished = next.and_then(|client| client.unpark());
        self.printer.begin_turn(handover.to, unfinished);
        if let Some(client) = self.clients.get_mut(&handover.to) {
            if client.kind() == ClientKind::Sample {
                self.printer.save_modes();
            }
            if let Some(sources) = client.sources.take() {
                self.printer.set_sources(sources);
            }
        }
        self.log.turn_started(handover.to);
        self.wire.restart(self.now);
        self.timer = TurnTimer::start(self.now);
        if let Some(submission) = self.submissions.get_mut(&handover.to) {
            submission.mark_started();
        }
    }

    /// Gives the printer some bytes and some time. Returns whether there is more to do at once.
    pub(super) fn step(&mut self) -> bool {
        self.start_next_turn();
        let is_backed_up = self.storage.is_backed_up();
        let was_fed = !is_backed_up && self.feed_printer();
        let outcome = self.printer.run(STEP_WORK);
        self.deliver_outputs();
        self.follow_printing();
        if outcome == RunOutcome::More {
            return true;
        }
        let is_held = outcome == RunOutcome::Held || !self.is_online();
        self.timer.set_held(is_held, self.now);

        let Some((host, client)) = self.current_client() else {
            self.rest_printer();
            return self.turns.is_anyone_waiting() && self.printer.is_drained();
        };
        // A real-time command runs in its place in the job while the printer keeps up. Once the printer is stuck,
        // it overtakes the bytes before it.
        let is_stuck = is_backed_up || (outcome == RunOutcome::Held && self.printer.room() == 0);
        let reached = if is_stuck {
            END_OF_STREAM
        } else {
            client.position()
        };
        let ran_commands = !self.printer.has_real_time_switch_unread()
            && self.run_real_time_commands(host, reached);
        was_fed || ran_commands || self.end_turn_if_done()
    }

    fn current_client(&self) -> Option<(Host, &Client)> {
        let host = self.turns.current()?;
        Some((host, self.clients.get(&host)?))
    }

    /// Returns whether the printer took any bytes.
    fn feed_printer(&mut self) -> bool {
        let current = self.turns.current();
        let Some(client) = current.and_then(|host| self.clients.get_mut(&host)) else {
            return false;
        };
        if client.is_pushed_back() {
            // The client does not count as silent, because it is the link that has stopped reading.
            client.mark_heard(self.now);
        }
        self.wire.feed(client, &mut self.printer, self.now)
    }

    /// Tells the printer that no more bytes are coming for now.
    fn rest_printer(&mut self) {
        self.printer.rest();
        self.deliver_outputs();
    }

    /// Once all the current client's bytes are printed, ends its turn if it has closed or its time is up. Returns
    /// whether the printer has been given anything to do.
    fn end_turn_if_done(&mut self) -> bool {
        let Some((host, client)) = self.current_client() else {
            return false;
        };
        if client.queued() > 0 {
            return false;
        }
        let is_closed = client.is_closed();
        let facts = self.turn_facts(client);
        self.rest_printer();
        if !self.printer.is_drained() {
            return false;
        }
        if is_closed {
            self.end_job(host);
            return true;
        }

        let has_expired = self
            .timer
            .expires_at(facts)
            .is_some_and(|it| it <= self.now);
        if has_expired {
            self.turns.end();
        }
        let has_paused = has_expired || self.timer.announce_silence(facts.last_heard, self.now);
        if has_paused {
            self.printer.pause();
        }
        has_paused
    }

    fn end_job(&mut self, host: Host) {
        let Some(client) = self.clients.get(&host) else {
            return;
        };
        let kind = client.kind();
        if client.was_reset() {
            let label = client.label().to_owned();
            self.report_reset(&label);
        }
        self.turns.end();
        self.printer.end_job();
        if kind.ends_like_a_connection() {
            self.printer.end_connection();
        }
        self.remove_client(host);
    }

    fn turn_facts(&self, client: &Client) -> TurnFacts {
        TurnFacts {
            last_heard: client.last_heard(),
            paper_has_ink: self.authorship.has_ink(),
            is_mid_command: self.printer.is_mid_command(),
            is_anyone_waiting: self.turns.is_anyone_waiting(),
        }
    }

    /// The next time at which more of the current client's bytes arrive, it counts as silent, or it loses the turn.
    pub(super) fn turn_deadline(&self) -> Option<Duration> {
        let (_, client) = self.current_client()?;
        if client.queued() > 0 {
            return self.wire.deadline();
        }
        let deadlines = [
            self.timer.silence_deadline(client.last_heard()),
            self.timer.expires_at(self.turn_facts(client)),
        ];
        // A deadline that has passed is acted on once the printer is drained, and the printer has its own for that.
        let to_come = deadlines.into_iter().flatten().filter(|&it| it > self.now);
        to_come.min()
    }

    /// Runs a client's real-time commands up to this position in its stream. Returns whether there were any.
    fn run_real_time_commands(&mut self, host: Host, up_to: usize) -> bool {
        let mut ran_any = false;
        while let Some(client) = self.clients.get_mut(&host)
            && let Some(found) = client.take_real_time_command(up_to)
        {
            let is_in_job = self.turns.is_current(host);
            let reply = self.printer.real_time(host, found.command, is_in_job);
            if !is_in_job && self.is_watched() {
                self.real_time_log.add(found.command, reply);
            }
            self.deliver_real_time_outputs(found.end);
            ran_any = true;
        }
        ran_any
    }
}
