//! A kiosk's presenter. It holds the ticket while that prints, hands it out, and deals with one
//! that nobody takes.

use std::time::Duration;

use super::Hardware;
use crate::device::{Recorder, Timing};
use crate::paper::{DiagnosticCode, EventKind, TicketMove};
use crate::profile::{Fault, PresenterMode, Process};
use crate::units::Offset;

/// With real timing, the customer takes this long to reach for a ticket.
const CUSTOMER_DELAY: Duration = Duration::from_secs(3);

/// Where the ticket is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum PresenterPhase {
    #[default]
    Empty,
    /// Taking in paper as it prints.
    Loading,
    /// Sliding the cut ticket out.
    SlidingOut,
    /// Holding the ticket at the exit.
    AtExit,
    Retracting,
    Ejecting,
}

/// The two ways to be rid of a ticket.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Disposal {
    /// Into the bin inside the kiosk.
    Retract,
    /// Out on to the floor.
    Eject,
}

/// The presenter's state, for the window and the control API.
#[derive(Debug, Clone, Copy)]
pub struct PresenterState {
    pub phase: PresenterPhase,
    /// When this phase began.
    pub since: Duration,
    /// How long delivering, retracting or ejecting takes.
    pub move_time: Duration,
    /// What will become of the next ticket.
    pub mode: PresenterMode,
    pub times_out_at: Option<Duration>,
    pub tickets_in_bin: usize,
    /// Whether printing waits until someone takes the ticket.
    pub blocks_printing: bool,
}

#[derive(Debug)]
pub(super) struct Presenter {
    phase: PresenterPhase,
    since: Duration,
    /// The mode and time-out of the ticket at the exit.
    mode: PresenterMode,
    timeout_s: Option<u8>,
    taken_in_retraction: bool,
    tickets_in_bin: usize,
    /// A ticket that was cut and not handed out goes with the next cut that does hand one out.
    holds_cut_ticket: bool,
    /// The offset of the command that cut the ticket.
    cut_offset: Offset,
}

impl Default for Presenter {
    fn default() -> Self {
        Self {
            phase: PresenterPhase::Empty,
            since: Duration::ZERO,
            mode: PresenterMode::Disabled,
            timeout_s: None,
            taken_in_retraction: false,
            tickets_in_bin: 0,
            holds_cut_ticket: false,
            cut_offset: 0,
        }
    }
}

impl Presenter {
    pub fn phase(&self) -> PresenterPhase {
        self.phase
    }

    /// The phase as status bits and lamps report it.
    pub fn process(&self) -> Option<Process> {
        match self.phase {
            PresenterPhase::Empty | PresenterPhase::Loading => None,
            PresenterPhase::SlidingOut => Some(Process::Presenting),
            PresenterPhase::AtExit => Some(Process::Waiting),
            PresenterPhase::Retracting => Some(Process::Retracting),
            PresenterPhase::Ejecting => Some(Process::Ejecting),
        }
    }

    pub fn is_empty_inside(&self) -> bool {
        matches!(
            self.phase,
            PresenterPhase::Empty | PresenterPhase::AtExit | PresenterPhase::Ejecting
        )
    }

    pub fn was_taken_in_retraction(&self) -> bool {
        self.taken_in_retraction
    }

    pub fn holds_cut_ticket(&self) -> bool {
        self.holds_cut_ticket
    }

    pub fn note_cut(&mut self, paper_came_off: bool) {
        self.taken_in_retraction = false;
        self.holds_cut_ticket |= paper_came_off;
    }

    pub fn remove_ticket(&mut self, now: Duration) {
        self.set_phase(PresenterPhase::Empty, now);
    }

    fn set_phase(&mut self, phase: PresenterPhase, since: Duration) {
        self.phase = phase;
        self.since = since;
    }

    /// When a ticket that nobody takes is retracted or ejected.
    fn times_out_at(&self) -> Option<Duration> {
        let has_time_out = matches!(self.mode, PresenterMode::Retract | PresenterMode::Eject);
        if self.phase != PresenterPhase::AtExit || !has_time_out {
            return None;
        }
        Some(self.since + Duration::from_secs(self.timeout_s?.into()))
    }
}

impl Hardware {
    pub fn presenter_state(&self) -> PresenterState {
        let presenter = &self.presenter;
        PresenterState {
            phase: presenter.phase,
            since: presenter.since,
            move_time: self.presenter_move_time(),
            mode: self.modes.presenter_mode,
            times_out_at: presenter.times_out_at(),
            tickets_in_bin: presenter.tickets_in_bin,
            blocks_printing: presenter.phase == PresenterPhase::AtExit
                && presenter.mode == PresenterMode::Halt,
        }
    }

    /// The new mode also applies to a ticket that is already waiting.
    pub fn set_presenter_mode(&mut self, mode: PresenterMode) {
        self.modes.presenter_mode = mode;
        self.presenter.mode = mode;
    }

    /// The new time-out also applies to a ticket that is already waiting.
    pub fn set_presenter_timeout(&mut self, seconds: Option<u8>) {
        self.modes.presenter_timeout_s = seconds;
        self.presenter.timeout_s = seconds;
    }

    /// Gets rid of the ticket at the exit.
    pub fn dispose_of_ticket(&mut self, disposal: Disposal, recorder: &mut Recorder) {
        let is_out = matches!(
            self.presenter.phase,
            PresenterPhase::SlidingOut | PresenterPhase::AtExit
        );
        if !is_out || self.has_fault(Fault::PresenterJam) {
            recorder.note(DiagnosticCode::IgnoredCommand, "no ticket is waiting");
            return;
        }
        self.start_disposal(disposal, self.now, recorder);
        self.tick_presenter(recorder);
    }

    /// Gets rid of the ticket that has just been cut, without offering it to the customer.
    pub(super) fn dispose_of_cut_ticket(&mut self, disposal: Disposal, recorder: &mut Recorder) {
        if std::mem::take(&mut self.presenter.holds_cut_ticket) {
            self.presenter.cut_offset = recorder.command_start();
            self.mechanism.process = None;
            self.start_disposal(disposal, self.now, recorder);
            self.tick_presenter(recorder);
        }
    }

    /// A hand takes the ticket, if one is within reach.
    pub fn take_ticket(&mut self, recorder: &mut Recorder) {
        let phase = self.presenter.phase;
        let within_reach = matches!(
            phase,
            PresenterPhase::AtExit | PresenterPhase::Retracting | PresenterPhase::Ejecting
        );
        if within_reach && !self.has_fault(Fault::PresenterJam) {
            self.presenter.taken_in_retraction = phase == PresenterPhase::Retracting;
            self.finish_move(TicketMove::Taken, self.now, recorder);
        }
    }

    /// Starts to hand out the ticket that has just been cut.
    pub(super) fn present(&mut self, recorder: &mut Recorder) {
        self.presenter.holds_cut_ticket = false;
        self.presenter.mode = self.modes.presenter_mode;
        self.presenter.timeout_s = self.modes.presenter_timeout_s;
        self.presenter.cut_offset = recorder.command_start();
        self.mechanism.process = None;
        if self.presenter.mode == PresenterMode::Disabled {
            self.presenter.remove_ticket(self.now);
            self.notice_status();
        } else {
            self.start_move(PresenterPhase::SlidingOut, self.now, recorder);
            self.tick_presenter(recorder);
        }
    }

    /// Makes way for new paper if this presenter can, and returns whether the way is clear.
    pub(super) fn clear_presenter(&mut self, recorder: &mut Recorder) -> bool {
        if self.presenter.phase == PresenterPhase::AtExit
            && self.presenter.mode != PresenterMode::Halt
        {
            // The host must not see the printer as idle between the old ticket and the new.
            self.mechanism.process = Some(Process::Printing);
            self.clear_exit(self.now, recorder);
            self.tick_presenter(recorder);
        }
        matches!(
            self.presenter.phase,
            PresenterPhase::Empty | PresenterPhase::Loading
        )
    }

    pub(super) fn start_loading_presenter(&mut self) {
        if self.presenter.phase == PresenterPhase::Empty
            && self.modes.presenter_mode != PresenterMode::Disabled
        {
            self.presenter.set_phase(PresenterPhase::Loading, self.now);
        }
    }

    /// When the current phase ends by itself. Without power, only the customer can end one.
    pub(super) fn presenter_deadline(&self) -> Option<Duration> {
        match self.presenter.phase {
            PresenterPhase::Empty | PresenterPhase::Loading => None,
            _ if self.has_fault(Fault::PresenterJam) => None,
            PresenterPhase::AtExit if self.power => {
                let deadlines = [self.customer_takes_at(), self.presenter.times_out_at()];
                deadlines.into_iter().flatten().min()
            }
            PresenterPhase::AtExit => self.customer_takes_at(),
            _ if self.power => Some(self.presenter.since + self.presenter_move_time()),
            _ => None,
        }
    }

    /// Goes through every phase whose time is up.
    pub(super) fn tick_presenter(&mut self, recorder: &mut Recorder) {
        while let Some(due) = self.presenter_deadline()
            && due <= self.now
        {
            match self.presenter.phase {
                PresenterPhase::SlidingOut => {
                    self.finish_move(TicketMove::Presented, due, recorder)
                }
                PresenterPhase::AtExit if self.customer_takes_at() == Some(due) => {
                    self.finish_move(TicketMove::Taken, due, recorder);
                }
                PresenterPhase::AtExit => self.clear_exit(due, recorder),
                PresenterPhase::Retracting => {
                    self.presenter.tickets_in_bin += 1;
                    self.finish_move(TicketMove::Retracted, due, recorder);
                }
                _ => self.finish_move(TicketMove::Ejected, due, recorder),
            }
        }
    }

    fn presenter_move_time(&self) -> Duration {
        match self.profile.presenter {
            Some(spec) if self.options.timing == Timing::Real => spec.time_ms.into(),
            _ => Duration::ZERO,
        }
    }

    fn customer_takes_at(&self) -> Option<Duration> {
        if !self.options.customer_takes {
            return None;
        }
        match self.options.timing {
            Timing::Real => Some(self.presenter.since + CUSTOMER_DELAY),
            Timing::Instant | Timing::Batch => Some(self.presenter.since),
        }
    }

    fn clear_exit(&mut self, at: Duration, recorder: &mut Recorder) {
        let disposal = match self.presenter.mode {
            PresenterMode::Retract => Disposal::Retract,
            _ => Disposal::Eject,
        };
        self.start_disposal(disposal, at, recorder);
    }

    fn start_disposal(&mut self, disposal: Disposal, at: Duration, recorder: &mut Recorder) {
        let phase = if disposal == Disposal::Retract && !self.config.never_retracts {
            PresenterPhase::Retracting
        } else {
            PresenterPhase::Ejecting
        };
        self.start_move(phase, at, recorder);
    }

    fn start_move(&mut self, phase: PresenterPhase, at: Duration, recorder: &mut Recorder) {
        self.presenter.set_phase(phase, at);
        self.notice_status();
        if self.raise_if_armed(Fault::PresenterJam) {
            self.record_ticket_move(TicketMove::Jammed, recorder);
        }
    }

    fn finish_move(&mut self, action: TicketMove, at: Duration, recorder: &mut Recorder) {
        let phase = match action {
            TicketMove::Presented => PresenterPhase::AtExit,
            _ => PresenterPhase::Empty,
        };
        self.presenter.set_phase(phase, at);
        self.notice_status();
        self.record_ticket_move(action, recorder);
    }

    fn record_ticket_move(&self, action: TicketMove, recorder: &mut Recorder) {
        recorder.event(EventKind::Presenter { action }, self.presenter.cut_offset);
    }
}
