//! Tells whether a learner has left the printer as the lesson needs it, and if not, what to do.

use std::collections::BTreeSet;

use super::PracticePrinter;
use crate::profile::{Button, Fault, Switches};

/// The part of a printer's state on which later steps depend.
#[derive(Debug)]
pub struct Condition {
    power: bool,
    faults: BTreeSet<Fault>,
    held: BTreeSet<Button>,
    positions: Switches,
    in_force: Switches,
    job_waits: bool,
    in_bin: usize,
}

impl Condition {
    pub fn of(printer: &PracticePrinter) -> Self {
        let state = printer.state();
        Self {
            power: state.power,
            faults: state.faults.clone(),
            held: state.held.clone(),
            positions: printer.profile().positions(&state.nv.switches),
            in_force: printer.profile().positions(&state.in_force),
            job_waits: printer.job_waits(),
            in_bin: state.in_bin,
        }
    }

    /// A sentence about the first way in which the printer is not in this condition.
    pub fn correction(&self, printer: &PracticePrinter) -> Option<String> {
        let actual = Self::of(printer);
        for (key, value) in &self.positions {
            if actual.positions.get(key) != Some(value) {
                return Some(format!("{} should be {value}.", key.to_uppercase()));
            }
        }
        if let Some(&fault) = actual.faults.difference(&self.faults).next() {
            return Some(match fault {
                Fault::CoverOpen => "The cover should be closed.".into(),
                _ => format!("{} is in the way.", fault.label()),
            });
        }
        let differs_otherwise = self.faults != actual.faults
            || self.held != actual.held
            || self.job_waits != actual.job_waits;
        let has_too_few_in_bin = actual.in_bin < self.in_bin;
        let sentence = if self.power && !actual.power {
            "The printer should be on."
        } else if !self.power && actual.power {
            "The printer should be off."
        } else if self.in_force != actual.in_force {
            "The printer has not read its switches as they now stand."
        } else if !actual.held.is_subset(&self.held) {
            "Let go of the button."
        } else if actual.job_waits && !self.job_waits {
            "A job is still waiting to print."
        } else if differs_otherwise || has_too_few_in_bin {
            "That is not how the lesson goes. “Do it for me” puts it right."
        } else {
            return None;
        };
        Some(sentence.into())
    }
}
