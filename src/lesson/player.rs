//! Plays a lesson: it follows what the learner does, and does it for them when asked.
//!
//! The printer's time is its own, so any step can be reached again at once by playing the earlier
//! ones on a new printer. That is how Back works, and how a learner's detours are undone.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::{Condition, Lesson, LessonOperation, LessonStep, PracticePrinter, Wait};
use crate::printer::{Action, PresenterPhase};

/// The pause after each operation, so that the audience can see its effect.
const PAUSE: Duration = Duration::from_millis(600);
/// When a lesson is played through, a step fails if the paper keeps moving, or its wait lasts, for longer than this.
pub const LONGEST_WAIT: Duration = Duration::from_secs(300);

/// How far the current step has got.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StepProgress {
    /// The learner has something to do.
    Asking,
    /// The task is done, but the printer is not in the state that the step should leave it in. The text tells the
    /// learner what to correct.
    NeedsCorrection(String),
    /// The printer is moving, the step is waiting for something, or the lesson is about to act by itself.
    Busy,
    /// There is nothing to do but read, and go on.
    Reading,
}

pub struct Player {
    lesson: Arc<Lesson>,
    printer: PracticePrinter,
    index: usize,
    opened_at: Duration,
    /// The part of the task that is still to do.
    remaining: Vec<LessonOperation>,
    /// What the lesson is about to do by itself, one operation at a time.
    automatic: VecDeque<LessonOperation>,
    /// When something last moved or was done.
    active_at: Duration,
    /// Whether the step ends by itself when it is done. One that only explains waits for Next.
    ends_itself: bool,
    /// Whether the learner has done anything to this printer that no step asked for.
    has_strayed: bool,
    printers_used: usize,
}

impl Player {
    pub fn new(lesson: Arc<Lesson>) -> Self {
        let mut player = Self {
            printer: PracticePrinter::new(&lesson),
            lesson,
            index: 0,
            opened_at: Duration::ZERO,
            remaining: Vec::new(),
            automatic: VecDeque::new(),
            active_at: Duration::ZERO,
            ends_itself: false,
            has_strayed: false,
            printers_used: 0,
        };
        player.go_to(0);
        player
    }

    pub fn lesson(&self) -> &Lesson {
        &self.lesson
    }

    pub fn printer(&self) -> &PracticePrinter {
        &self.printer
    }

    /// A count that rises whenever the printer is replaced. A new printer numbers its tickets from 1 again.
    pub fn printers_used(&self) -> usize {
        self.printers_used
    }

    /// The index of the current step, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    pub fn step(&self) -> &LessonStep {
        &self.lesson.steps[self.index]
    }

    pub fn is_last_step(&self) -> bool {
        self.index + 1 == self.lesson.steps.len()
    }

    /// The next thing that the learner is to do.
    pub fn wanted(&self) -> Option<&LessonOperation> {
        self.remaining
            .iter()
            .find(|operation| !self.is_already_done(operation))
    }

    pub fn progress(&self) -> StepProgress {
        if self.wanted().is_some() {
            return StepProgress::Asking;
        }
        if self.is_busy() {
            return StepProgress::Busy;
        }
        let only_explains = self.step().task.is_empty() && self.step().wait_for.is_none();
        match self.correction() {
            Some(correction) if !only_explains => StepProgress::NeedsCorrection(correction),
            _ if self.ends_itself && !self.is_last_step() => StepProgress::Busy,
            _ => StepProgress::Reading,
        }
    }

    /// Performs an operation for the learner, whether or not the step asks for it.
    pub fn perform(&mut self, operation: &LessonOperation) {
        match self.remaining.iter().position(|wanted| wanted == operation) {
            Some(position) => {
                self.remaining.remove(position);
            }
            None => self.has_strayed = true,
        }
        if !self.step().task.is_empty() {
            self.ends_itself = true;
        }
        self.printer.perform(operation);
        self.active_at = self.printer.now();
    }

    /// Does what is left of the task, at the printer's own speed. With none left, opens the next step.
    pub fn go_on(&mut self) {
        if matches!(
            self.progress(),
            StepProgress::Asking | StepProgress::NeedsCorrection(_)
        ) {
            if self.has_strayed || self.remaining.is_empty() {
                self.go_to(self.index);
            }
            self.automatic.extend(self.remaining.drain(..));
            self.ends_itself = true;
            self.do_what_is_due();
        } else if !self.is_last_step() {
            if self.is_step_done() {
                self.open(self.index + 1);
            } else {
                self.go_to(self.index + 1);
            }
        }
    }

    pub fn go_back(&mut self) {
        self.go_to(self.index.saturating_sub(1));
    }

    pub fn advance(&mut self, elapsed: Duration) {
        let was_moving = !self.printer.is_at_rest();
        self.printer.advance_to(self.printer.now() + elapsed);
        if was_moving || !self.printer.is_at_rest() {
            self.active_at = self.printer.now();
        }
        if self.printer.now() >= self.active_at + PAUSE {
            self.do_what_is_due();
        }
    }

    /// How long until `advance` has something to do, if the learner does nothing.
    pub fn next_change(&self) -> Option<Duration> {
        let now = self.printer.now();
        let lesson_acts = !self.automatic.is_empty() || self.will_end_itself();
        let wait_ends = match self.step().wait_for {
            Some(Wait::Seconds(seconds)) => {
                Some(self.opened_at + Duration::from_secs(seconds.into()))
            }
            _ => None,
        };
        let changes = [
            self.printer.next_change(),
            lesson_acts.then(|| self.active_at + PAUSE),
            wait_ends.filter(|&time| time > now),
        ];
        let first = changes.into_iter().flatten().min()?;
        Some(first.saturating_sub(now))
    }

    fn do_what_is_due(&mut self) {
        if !self.printer.is_at_rest() {
            return;
        }
        if let Some(operation) = self.automatic.pop_front() {
            self.printer.perform(&operation);
            self.active_at = self.printer.now();
        } else if self.will_end_itself() {
            self.open(self.index + 1);
        }
    }

    fn will_end_itself(&self) -> bool {
        self.ends_itself && !self.is_last_step() && self.is_step_done()
    }

    fn is_step_done(&self) -> bool {
        self.wanted().is_none() && !self.is_busy() && self.correction().is_none()
    }

    /// Whether the lesson has operations left to perform, the printer is moving, or the step's wait is not over.
    fn is_busy(&self) -> bool {
        !self.automatic.is_empty()
            || !self.printer.is_at_rest()
            || !wait_is_over(self.step(), &self.printer, self.opened_at)
    }

    fn correction(&self) -> Option<String> {
        self.lesson
            .outcomes
            .get(self.index)?
            .correction(&self.printer)
    }

    /// Whether the learner has got ahead of the lesson, and done this already.
    fn is_already_done(&self, operation: &LessonOperation) -> bool {
        let state = self.printer.state();
        match operation {
            LessonOperation::Set { key, value } => {
                let setting = self.lesson.profile.setting(key);
                setting.is_ok_and(|setting| setting.value(&state.nv.switches) == value)
            }
            LessonOperation::Act(Action::Take) => state.phase == PresenterPhase::Empty,
            LessonOperation::Act(Action::Power(on)) => state.power == *on,
            LessonOperation::Act(Action::Cause(fault)) => state.faults.contains(fault),
            LessonOperation::Act(Action::Clear(fault)) => !state.faults.contains(fault),
            LessonOperation::Act(Action::Press(button)) => state.held.contains(button),
            LessonOperation::Act(Action::Release(button)) => !state.held.contains(button),
            LessonOperation::ClearJam => self.printer.jams().is_empty(),
            _ => false,
        }
    }

    /// Opens a step on a new printer, on which the earlier steps have been followed exactly.
    fn go_to(&mut self, index: usize) {
        self.printer = PracticePrinter::new(&self.lesson);
        self.printers_used += 1;
        self.has_strayed = false;
        for step in &self.lesson.steps[..index] {
            play(step, &mut self.printer);
        }
        self.open(index);
    }

    fn open(&mut self, index: usize) {
        self.index = index;
        self.opened_at = self.printer.now();
        self.active_at = self.printer.now();
        self.remaining = self.step().task.clone();
        self.ends_itself = self.step().wait_for.is_some();
        for operation in &self.lesson.steps[index].first {
            self.printer.perform(operation);
        }
        self.automatic.clear();
    }
}

/// Plays a lesson through. Returns how each step leaves the printer, or the step that never ends.
pub fn rehearse(lesson: &Lesson) -> Result<Vec<Condition>, usize> {
    let mut printer = PracticePrinter::new(lesson);
    let mut outcomes = Vec::new();
    for (index, step) in lesson.steps.iter().enumerate() {
        if !play(step, &mut printer) {
            return Err(index);
        }
        outcomes.push(Condition::of(&printer));
    }
    Ok(outcomes)
}

/// Does all of a step with no real waiting, and tells whether it came to its end.
pub fn play(step: &LessonStep, printer: &mut PracticePrinter) -> bool {
    let opened_at = printer.now();
    for operation in &step.first {
        printer.perform(operation);
    }
    for operation in &step.task {
        if !skip_time_until(printer, PracticePrinter::is_at_rest) {
            return false;
        }
        printer.perform(operation);
    }
    skip_time_until(printer, |printer| {
        printer.is_at_rest() && wait_is_over(step, printer, opened_at)
    })
}

/// Advances the printer's time until `is_done`. Returns false if that has not happened within `LONGEST_WAIT`.
fn skip_time_until(
    printer: &mut PracticePrinter,
    is_done: impl Fn(&PracticePrinter) -> bool,
) -> bool {
    const STRIDE: Duration = Duration::from_millis(100);
    let give_up_at = printer.now() + LONGEST_WAIT;
    while !is_done(printer) {
        if printer.now() >= give_up_at {
            return false;
        }
        printer.advance_to(printer.now() + STRIDE);
    }
    true
}

fn wait_is_over(step: &LessonStep, printer: &PracticePrinter, opened_at: Duration) -> bool {
    match step.wait_for {
        None => true,
        Some(Wait::TicketGone) => printer.state().phase == PresenterPhase::Empty,
        Some(Wait::Seconds(seconds)) => {
            printer.now() >= opened_at + Duration::from_secs(seconds.into())
        }
    }
}
