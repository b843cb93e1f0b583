//! A printer's state in words: what it is doing, why it has stopped, and what would put that right.

use crate::engine::Snapshot;
use crate::gui::design::Tone;
use crate::printer::{Action, PresenterPhase};
use crate::profile::{Fault, Setting};

pub struct Headline {
    pub tone: Tone,
    /// A word or two, such as "Ready" or "Paper out".
    pub title: &'static str,
    /// A sentence, whenever there is something that the user should know.
    pub reason: Option<String>,
    pub cure: Option<Cure>,
    /// Jobs that have been sent and cannot print yet.
    pub jobs_waiting: usize,
}

/// A button that puts the printer right, and what it does.
pub struct Cure {
    pub label: &'static str,
    pub actions: Vec<Action>,
}

impl Headline {
    pub fn of(snapshot: &Snapshot) -> Self {
        let state = &snapshot.state;
        let mut headline = Self {
            tone: Tone::Good,
            title: if state.printing { "Printing" } else { "Ready" },
            reason: state.why_not_printing.clone(),
            cure: None,
            jobs_waiting: jobs_waiting(snapshot),
        };
        if !state.power {
            headline.tone = Tone::Neutral;
            headline.title = "Switched off";
            headline.offer("Switch it on", Action::Power(true));
        } else if let Some(&fault) = state.faults.first() {
            headline.describe_fault(fault, state.online);
        } else if headline.reason.is_some() {
            headline.tone = Tone::Neutral;
            headline.title = "Waiting";
            if state.phase == PresenterPhase::AtExit {
                headline.title = "Ticket waiting";
            }
        } else if let Some(coming) = pending_fault(snapshot) {
            headline.reason = Some(coming);
            headline.offer("Call it off", Action::ClearFaults);
        } else if let Some(reminder) = moved_settings(snapshot) {
            headline.reason = Some(reminder);
            headline.cure = Some(Cure {
                label: "Switch off and on",
                actions: vec![Action::Power(false), Action::Power(true)],
            });
        }
        headline
    }

    /// The number of waiting jobs in words, such as "2 jobs wait".
    pub fn waiting(&self) -> Option<String> {
        match self.jobs_waiting {
            0 => None,
            1 => Some("1 job waits".into()),
            count => Some(format!("{count} jobs wait")),
        }
    }

    fn offer(&mut self, label: &'static str, action: Action) {
        let actions = vec![action];
        self.cure = Some(Cure { label, actions });
    }

    fn describe_fault(&mut self, fault: Fault, online: bool) {
        self.title = fault.label();
        self.tone = Tone::Fault;
        if fault == Fault::PaperNearEnd && online {
            self.tone = Tone::Warning;
            let reason = "The roll is nearly out. The printer reports that, and goes on printing.";
            self.reason.get_or_insert_with(|| reason.into());
        }
        match fault {
            Fault::CoverOpen => self.offer("Close it", Action::Clear(fault)),
            Fault::PaperOut | Fault::PaperNearEnd => {
                self.offer("Load a new roll", Action::LoadPaper)
            }
            _ => self.offer("Clear the fault", Action::ClearFaults),
        }
    }
}

/// Describes a fault that the user has asked for, and that has not happened yet.
fn pending_fault(snapshot: &Snapshot) -> Option<String> {
    let state = &snapshot.state;
    if let Some(left) = state.paper_left {
        let left = snapshot.profile.dpi.millimetres(left).0;
        return Some(format!(
            "The paper will run out after {left:.0} mm more. Send it a job."
        ));
    }
    let fault = state.armed.first()?.label();
    Some(format!(
        "{fault} will strike when that part next moves. Send it a job."
    ))
}

/// A reminder of the switches that the printer has not read since they were moved.
fn moved_settings(snapshot: &Snapshot) -> Option<String> {
    let state = &snapshot.state;
    let is_moved =
        |setting: &&Setting| setting.value(&state.nv.switches) != setting.value(&state.in_force);
    let subject = match snapshot.profile.settings.iter().filter(is_moved).count() {
        0 => return None,
        1 => "A setting has been changed. It is".into(),
        count => format!("{count} settings have been changed. They are"),
    };
    Some(format!(
        "{subject} not in force until the printer restarts."
    ))
}

fn jobs_waiting(snapshot: &Snapshot) -> usize {
    let state = &snapshot.state;
    let stopped = state.why_not_printing.is_some();
    let queued = snapshot
        .clients
        .iter()
        .filter(|client| client.queued > 0 && !client.has_turn);
    // The job whose turn it is may be partly in the printer's buffer, or partly printed.
    let held_up = stopped && (state.buffered > 0 || snapshot.queued > 0);
    let has_turn = snapshot.clients.iter().any(|client| client.has_turn);
    let mut count = queued.count();
    if held_up && (has_turn || state.buffered > 0) {
        count += 1;
    }
    count
}
