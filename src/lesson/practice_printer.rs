//! The printer that a lesson is played on. It has no links, stores nothing, and keeps its own time.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::{Lesson, LessonOperation};
use crate::font::Typeface;
use crate::paper::Piece;
use crate::printer::{
    Action, NonVolatile, Options, Output, PresenterPhase, Printer, PrinterState, RunOutcome, Timing,
};
use crate::profile::{Fault, Profile};
use crate::units::Millimetres;

/// How long a restart leaves the power off, so that the audience sees the lamps go out.
const TIME_OFF: Duration = Duration::from_millis(700);
/// The printer counts as at rest if its next change, such as the end of charging, is further away than this.
const SOON: Duration = Duration::from_secs(30);
/// A learner who keeps FEED held runs out of paper after this much.
const LONGEST_PIECE: Millimetres = Millimetres(3000.0);
/// The printer's work budget for one run, so that a macro that never ends cannot hang the lesson.
const WORK_AT_ONCE: Duration = Duration::from_millis(100);
const TICKETS_KEPT: usize = 2;

/// A piece of paper that has been cut or torn off.
#[derive(Debug, Clone)]
pub struct Ticket {
    /// Tickets are numbered from 1.
    pub number: usize,
    pub piece: Arc<Piece>,
}

pub struct PracticePrinter {
    printer: Printer,
    state: PrinterState,
    now: Duration,
    host_baud: Option<u32>,
    /// What the computer has yet to send, because the printer's buffer is full.
    unsent: VecDeque<u8>,
    /// Whether the last run used up its work budget with more still to do.
    has_more_work: bool,
    power_returns_at: Option<Duration>,
    tickets_cut: usize,
    in_presenter: Option<Ticket>,
    handed_out: VecDeque<Ticket>,
}

impl PracticePrinter {
    pub fn new(lesson: &Lesson) -> Self {
        let memory = NonVolatile {
            switches: lesson.switches.clone(),
            ..NonVolatile::default()
        };
        let options = Options {
            timing: Timing::Real,
            customer_takes: false,
            max_length: LONGEST_PIECE,
            typeface: Typeface::Till,
            ..Options::default()
        };
        let printer = Printer::new(lesson.profile.clone(), memory, options);
        Self {
            state: printer.state(),
            printer,
            now: Duration::ZERO,
            host_baud: lesson.baud,
            unsent: VecDeque::new(),
            has_more_work: false,
            power_returns_at: None,
            tickets_cut: 0,
            in_presenter: None,
            handed_out: VecDeque::new(),
        }
    }

    pub fn profile(&self) -> &Profile {
        self.printer.profile()
    }

    pub fn state(&self) -> &PrinterState {
        &self.state
    }

    pub fn now(&self) -> Duration {
        self.now
    }

    /// The paper that is still on the roll.
    pub fn uncut(&self) -> &Piece {
        self.printer.uncut_paper()
    }

    pub fn tickets_cut(&self) -> usize {
        self.tickets_cut
    }

    pub fn in_presenter(&self) -> Option<&Ticket> {
        self.in_presenter.as_ref()
    }

    /// The last few tickets that left the printer, the latest first.
    pub fn handed_out(&self) -> impl Iterator<Item = &Ticket> {
        self.handed_out.iter()
    }

    /// Whether something has been sent that the printer cannot get on with.
    pub fn job_waits(&self) -> bool {
        self.is_at_rest() && !self.printer.is_drained()
    }

    /// Whether nothing is moving. A ticket may still be waiting for its time to run out.
    pub fn is_at_rest(&self) -> bool {
        let Some(time) = self.next_change() else {
            return true;
        };
        let is_ticket_timeout = Some(time) == self.state.times_out_at;
        is_ticket_timeout || time > self.now + SOON
    }

    /// When the printer next does something by itself.
    pub fn next_change(&self) -> Option<Duration> {
        let more_work = self.has_more_work.then(|| self.now + WORK_AT_ONCE);
        let changes = [
            self.printer.next_deadline(),
            self.power_returns_at,
            more_work,
        ];
        changes.into_iter().flatten().min()
    }

    pub fn perform(&mut self, operation: &LessonOperation) {
        match operation {
            LessonOperation::Print { bytes, .. } => self.send(bytes),
            LessonOperation::Set { key, value } => {
                if let Err(error) = self.printer.set(key, value) {
                    log::warn!("a lesson's setting was refused: {error}");
                }
            }
            LessonOperation::Act(action) => self.act(*action),
            LessonOperation::Restart => {
                self.act(Action::Power(false));
                self.power_returns_at = Some(self.now + TIME_OFF);
            }
            LessonOperation::ClearJam => {
                for fault in self.jams() {
                    self.act(Action::Clear(fault));
                }
            }
        }
        self.run();
    }

    pub fn jams(&self) -> Vec<Fault> {
        let mut jams = vec![Fault::CutterJam, Fault::PaperJam, Fault::PresenterJam];
        jams.retain(|jam| self.state.faults.contains(jam));
        jams
    }

    /// Lets time pass, stopping at each moment at which the printer has something to do.
    pub fn advance_to(&mut self, time: Duration) {
        while self.now < time {
            let next = self.next_change().filter(|&next| next > self.now);
            self.now = next.map_or(time, |next| next.min(time));
            self.printer.set_time(self.now);
            if self.power_returns_at.is_some_and(|due| due <= self.now) {
                self.act(Action::Power(true));
            }
            self.run();
        }
    }

    fn act(&mut self, action: Action) {
        if matches!(action, Action::Power(_)) {
            self.power_returns_at = None;
        }
        if let Err(error) = self.printer.act(action) {
            log::warn!("a lesson's action was refused: {error}");
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        let speeds = self.host_baud.zip(self.state.config.line.baud);
        if speeds.is_some_and(|(host, printer)| host != printer) {
            // Each byte arrives damaged, and the printer stores a question mark for it.
            self.unsent.extend(std::iter::repeat_n(b'?', bytes.len()));
        } else {
            self.unsent.extend(bytes);
        }
    }

    fn run(&mut self) {
        if !self.printer.is_on() {
            self.unsent.clear();
        }
        let outcome = loop {
            let count = self.unsent.len().min(self.printer.room());
            let bytes: Vec<u8> = self.unsent.drain(..count).collect();
            self.printer.receive(&bytes);
            let outcome = self.printer.run(WORK_AT_ONCE);
            let can_send_more = !self.unsent.is_empty() && self.printer.room() > 0;
            if outcome != RunOutcome::NeedsBytes || !can_send_more {
                break outcome;
            }
        };
        self.has_more_work = outcome == RunOutcome::More;
        if self.printer.is_drained() {
            // This prints the last, short line of a hex dump.
            self.printer.pause();
            self.printer.run(WORK_AT_ONCE);
            self.printer.rest();
        }
        self.follow_tickets();
    }

    /// Reads the printer's new state, and moves each ticket to where it now is.
    fn follow_tickets(&mut self) {
        let state = self.printer.state();
        if state.in_bin > self.state.in_bin {
            // The ticket has gone into the bin. Older tickets are forgotten too, so that none is mistaken for it.
            self.handed_out.clear();
            self.in_presenter = None;
        }
        self.state = state;
        for output in self.printer.take_outputs() {
            if let Output::Receipt(piece) = output {
                self.hand_out();
                self.tickets_cut += 1;
                self.in_presenter = Some(Ticket {
                    number: self.tickets_cut,
                    piece: piece.into(),
                });
            }
        }
        // A printer with no presenter is always `Empty`, so it hands each ticket out at once.
        if matches!(
            self.state.phase,
            PresenterPhase::Empty | PresenterPhase::Loading
        ) {
            self.hand_out();
        }
    }

    fn hand_out(&mut self) {
        if let Some(ticket) = self.in_presenter.take() {
            self.handed_out.push_front(ticket);
            self.handed_out.truncate(TICKETS_KEPT);
        }
    }
}
