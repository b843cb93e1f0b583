//! The queue of movements, and the motor that feeds the paper.
//!
//! Commands queue movements here, and the next command is read when they are done. So a fault only
//! has to stop this queue, and nothing is lost or printed twice.

use std::collections::VecDeque;
use std::time::Duration;

use super::cut_plan::{CutPlan, ScheduledCut};
use super::{CutTiming, Disposal, Hardware, HardwareNotice};
use crate::device::{Band, FeedTarget, Movement, Recorder, Timing};
use crate::paper::{Cut, Item, TextLine};
use crate::profile::{Fault, Process};
use crate::units::Dots;

/// With real timing the paper moves this far at a time, which is smooth to the eye.
const STRIDE: Dots = Dots(16);
/// A feed of up to this length counts as one line. If the paper runs out during it, the feed still finishes.
const ONE_LINE: Dots = Dots(255);
/// If the printer is woken late by less than this, the next movement is timed from when the last one was due to end.
/// That keeps the average speed true.
const CATCH_UP: Duration = Duration::from_millis(20);
const LOADING_TIME: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub(super) enum Operation {
    Print(Vec<Item>, Vec<TextLine>),
    Feed(Dots),
    FeedTo {
        target: FeedTarget,
        least: Dots,
    },
    /// This becomes the feed that the cut needs, then `MoveBlade` and `FinishCut`.
    Cut(CutPlan),
    MoveBlade,
    FinishCut {
        cut: Cut,
        present: bool,
    },
    Tear,
    Wait(Duration),
    /// This does nothing. It keeps the queue from being empty during a wait, so that the next command is not read.
    EndOfWait,
    AwaitFeedButton,
    LoadPaper,
    /// Hands out the scrap that auto-loading trims off a new roll.
    PresentScrap,
    DisposeOfTicket(Disposal),
    RaiseFault(Fault),
    EndService,
}

#[derive(Debug, Default)]
pub(super) struct Mechanism {
    operations: VecDeque<Operation>,
    busy_until: Duration,
    pub process: Option<Process>,
    pub scheduled_cut: Option<ScheduledCut>,
    /// The paper has been fed out to a label's edge, and goes back this far before it prints.
    pub back_feed: Dots,
    /// A band has begun to print, and the paper has not yet moved past it.
    pub mid_band: bool,
}

impl Mechanism {
    pub fn queue(&mut self, operation: Operation) {
        let does_nothing = matches!(
            operation,
            Operation::Feed(Dots::ZERO) | Operation::Wait(Duration::ZERO)
        );
        if !does_nothing {
            self.operations.push_back(operation);
        }
    }

    /// Puts these, in this order, before all that is queued.
    pub fn do_first<const N: usize>(&mut self, operations: [Operation; N]) {
        for operation in operations.into_iter().rev() {
            self.operations.push_front(operation);
        }
    }

    /// The paper has been pulled by hand, so a feed that is under way has that much less to do.
    pub fn shorten_feed(&mut self, rows: Dots) {
        if rows > Dots::ZERO
            && let Some(Operation::Feed(rest)) = self.operations.front_mut()
        {
            *rest = (*rest - rows).max(Dots::ZERO);
        }
    }

    /// Whether the next operation is a cut, or the feed that leads up to one.
    fn is_cutting(&self) -> bool {
        matches!(
            self.operations.front(),
            Some(Operation::Cut(_) | Operation::MoveBlade)
        ) || matches!(self.operations.get(1), Some(Operation::MoveBlade))
    }
}

impl Hardware {
    pub fn is_idle(&self) -> bool {
        self.mechanism.operations.is_empty()
    }

    /// What the mechanism is doing, if anything.
    pub fn process(&self) -> Option<Process> {
        self.mechanism.process
    }

    pub(in crate::device) fn queue_band(&mut self, band: Band) {
        if !band.items.is_empty() || !band.lines.is_empty() {
            self.mechanism
                .queue(Operation::Print(band.items, band.lines));
        }
        self.mechanism.queue(match band.movement {
            Movement::By(rows) => Operation::Feed(rows),
            Movement::To { target, least } => Operation::FeedTo { target, least },
        });
    }

    pub fn queue_wait(&mut self, time: Duration) {
        self.mechanism.queue(Operation::Wait(time));
    }

    pub fn queue_wait_for_feed_button(&mut self) {
        self.mechanism.queue(Operation::AwaitFeedButton);
    }

    pub fn queue_paper_loading(&mut self) {
        self.mechanism.queue(Operation::LoadPaper);
    }

    /// Retracts or ejects the ticket that has just been cut. Queue it after a cut that does not present its ticket.
    pub fn queue_disposal(&mut self, disposal: Disposal) {
        self.mechanism.queue(Operation::DisposeOfTicket(disposal));
    }

    pub fn queue_tear(&mut self) {
        self.mechanism.queue(Operation::Tear);
    }

    /// Ends the self-test when all that is queued has printed.
    pub fn queue_end_of_service(&mut self) {
        self.mechanism.queue(Operation::EndService);
    }

    pub fn awaits_feed_button(&self) -> bool {
        let next = self.mechanism.operations.front();
        matches!(next, Some(Operation::AwaitFeedButton)) && !self.is_moving()
    }

    pub fn end_wait_for_feed_button(&mut self) {
        self.mechanism.operations.pop_front();
    }

    /// Drops all that is queued. What has already printed is fed clear of the head.
    pub fn stop(&mut self, recorder: &mut Recorder) {
        if !self.is_idle() {
            self.roll.feed_to_end();
            recorder.set_row(self.roll.head());
        }
        self.mechanism = Mechanism {
            // The paper still stands where the last label feed left it.
            back_feed: self.mechanism.back_feed,
            ..Mechanism::default()
        };
    }

    /// Lets the printer count as idle, if it is done. Call it when no more bytes are waiting.
    pub fn rest(&mut self) {
        if self.is_idle() && !self.is_moving() {
            self.set_process(None);
        }
    }

    /// Carries out the next operation, and returns whether it could.
    pub fn step(&mut self, recorder: &mut Recorder) -> bool {
        if self.is_moving() || !self.prepare_next(recorder) {
            return false;
        }
        let Some(operation) = self.mechanism.operations.pop_front() else {
            return false;
        };
        self.carry_out(operation, recorder);
        recorder.set_row(self.roll.head());
        true
    }

    pub(super) fn mechanism_deadline(&self) -> Option<Duration> {
        self.is_moving().then_some(self.mechanism.busy_until)
    }

    fn is_moving(&self) -> bool {
        self.mechanism.busy_until > self.now
    }

    /// Gets ready for the next operation, and returns whether it can go ahead.
    fn prepare_next(&mut self, recorder: &mut Recorder) -> bool {
        let Some(next) = self.mechanism.operations.front() else {
            return false;
        };
        match next {
            Operation::Wait(_)
            | Operation::EndOfWait
            | Operation::Tear
            | Operation::DisposeOfTicket(_)
            | Operation::RaiseFault(_)
            | Operation::EndService
            | Operation::FinishCut { .. } => true,
            Operation::AwaitFeedButton => {
                self.set_process(None);
                // With `Timing::Batch` nobody is there to press FEED, so it counts as pressed.
                self.options.timing == Timing::Batch
            }
            Operation::LoadPaper | Operation::PresentScrap => {
                !self.is_offline() && self.clear_presenter(recorder)
            }
            Operation::Print(..)
            | Operation::Feed(_)
            | Operation::FeedTo { .. }
            | Operation::Cut(_)
            | Operation::MoveBlade => {
                let risk = self.fault_risked_by(next);
                self.prepare_to_move(risk, recorder)
            }
        }
    }

    fn prepare_to_move(&mut self, risk: Option<Fault>, recorder: &mut Recorder) -> bool {
        if self.is_offline() || !self.clear_presenter(recorder) {
            return false;
        }
        self.start_loading_presenter();
        self.set_process(Some(if self.mechanism.is_cutting() {
            Process::Cutting
        } else {
            Process::Printing
        }));
        match risk {
            Some(fault) => !self.raise_if_armed(fault),
            None => true,
        }
    }

    /// The fault that this operation raises, if that fault is armed.
    fn fault_risked_by(&self, operation: &Operation) -> Option<Fault> {
        let missing_mark = self.modes.marked_paper.then_some(Fault::MarkMissing);
        match operation {
            Operation::MoveBlade => Some(Fault::CutterJam),
            // A cut at the mark searches first, and `plan_cut` raises the fault when the search gives up.
            Operation::Cut(plan) if plan.timing == CutTiming::AtMark => None,
            Operation::Cut(_) if !self.every_cut_finds_mark() => None,
            Operation::Cut(_)
            | Operation::FeedTo {
                target: FeedTarget::BlackMark,
                ..
            } => missing_mark,
            _ => Some(Fault::PaperJam),
        }
    }

    fn carry_out(&mut self, operation: Operation, recorder: &mut Recorder) {
        match operation {
            Operation::Print(items, lines) => self.print(items, lines),
            Operation::Feed(rows) => self.feed(rows),
            Operation::FeedTo { target, least } => {
                let rows = self.distance_to(target, least);
                self.mechanism.do_first([Operation::Feed(rows)]);
            }
            Operation::Cut(plan) => self.plan_cut(plan, recorder),
            Operation::MoveBlade => self.take_time(self.profile.cutter.time_ms.into()),
            Operation::FinishCut { cut, present } => self.finish_cut(cut, present, recorder),
            Operation::Tear => self.tear_off(recorder),
            Operation::Wait(time) => self.wait(time),
            Operation::EndOfWait | Operation::AwaitFeedButton => {}
            Operation::LoadPaper => {
                self.set_process(Some(Process::LoadingPaper));
                self.take_time(LOADING_TIME);
            }
            Operation::PresentScrap => {
                if !self.has_fault(Fault::PaperNearEnd) {
                    self.present(recorder);
                }
            }
            Operation::DisposeOfTicket(disposal) => self.dispose_of_cut_ticket(disposal, recorder),
            Operation::RaiseFault(fault) => self.raise_fault(fault),
            Operation::EndService => self.service = None,
        }
    }

    fn set_process(&mut self, process: Option<Process>) {
        if self.mechanism.process != process {
            self.mechanism.process = process;
            self.notice_status();
        }
    }

    fn print(&mut self, items: Vec<Item>, lines: Vec<TextLine>) {
        let back_feed = std::mem::take(&mut self.mechanism.back_feed);
        self.roll.feed(-back_feed);
        self.roll.print(items, lines);
        self.mechanism.mid_band = matches!(
            self.mechanism.operations.front(),
            Some(Operation::Feed(_) | Operation::FeedTo { .. })
        );
    }

    fn wait(&mut self, time: Duration) {
        if self.options.timing != Timing::Batch {
            self.mechanism.busy_until = self.now + time;
            self.mechanism.do_first([Operation::EndOfWait]);
            self.set_process(None);
        }
    }

    /// Feeds as much of `rows` as can go at once, and queues the rest.
    fn feed(&mut self, rows: Dots) {
        let step = self.next_stride(rows);
        let length_before = self.roll.piece().length;
        self.roll.feed(step);
        let fresh_paper = self.roll.piece().length - length_before;
        self.paper_fed += fresh_paper;
        self.take_time(self.time_to_feed(step));

        let rest = rows - step;
        if rest != Dots::ZERO {
            self.mechanism.do_first([Operation::Feed(rest)]);
        } else if self.mechanism.mid_band {
            self.mechanism.mid_band = false;
            if self.is_offline() {
                // A stop at near end was waiting for this band to finish.
                self.notice_status();
            }
        }
        self.start_scheduled_cut_if_due();
        let mid_line = rest > Dots::ZERO && rows <= ONE_LINE;
        self.use_paper(fresh_paper, mid_line);
        if self.is_past_length_limit() {
            self.notices.push_back(HardwareNotice::PaperLimit);
        }
    }

    /// How much of a feed can go at once. It pauses where the paper runs out, and where a scheduled cut is due.
    fn next_stride(&self, rows: Dots) -> Dots {
        let mut step = rows;
        if self.options.timing == Timing::Real {
            step = step.clamp(-STRIDE, STRIDE);
        }
        if let Some(left) = self.sensors.paper_left
            && rows > ONE_LINE
        {
            step = step.min(left.max(Dots::ONE));
        }
        if let Some(scheduled) = self.mechanism.scheduled_cut {
            step = step.min((scheduled.row - self.roll.at_cutter()).max(Dots::ZERO));
        }
        step
    }

    fn is_past_length_limit(&self) -> bool {
        let limit = self.profile.dots(self.options.max_length);
        if self.options.timing == Timing::Batch {
            self.paper_fed > limit
        } else {
            self.roll.piece().length > limit + self.roll.head_to_cutter()
        }
    }

    pub(super) fn time_to_feed(&self, rows: Dots) -> Duration {
        let millimetres = self.profile.dpi.millimetres(rows).0.abs();
        Duration::from_secs_f32(millimetres / self.profile.speed_mm_per_s.0)
    }

    /// With real timing, keeps the mechanism busy for this long.
    fn take_time(&mut self, time: Duration) {
        if self.options.timing != Timing::Real {
            return;
        }
        let was_due = self.mechanism.busy_until;
        let is_catching_up = self.now.saturating_sub(was_due) < CATCH_UP;
        let start = if is_catching_up { was_due } else { self.now };
        self.mechanism.busy_until = start + time;
    }
}
