//! Faults: how they are raised, what they stop and how they clear.
//!
//! A jam or a missing mark is first *armed*, and is *raised* when the part concerned next moves.

use std::collections::BTreeSet;

use super::mechanism::Operation;
use super::{Hardware, HardwareNotice};
use crate::profile::{Fault, Process, Quirk};
use crate::units::Dots;

/// These faults report a physical state, such as an open cover, so no command and no power cycle can clear them.
const PHYSICAL_FAULTS: [Fault; 5] = [
    Fault::CoverOpen,
    Fault::PaperOut,
    Fault::PaperNearEnd,
    Fault::Overheat,
    Fault::LowVoltage,
];

#[derive(Debug, Default)]
pub(super) struct Sensors {
    pub faults: BTreeSet<Fault>,
    /// The faults that will be raised when the part concerned next moves.
    pub armed: BTreeSet<Fault>,
    /// How much more paper there is, if it has been set to run out.
    pub paper_left: Option<Dots>,
    /// Whether the cover was last opened at a moment when that is an error.
    pub cover_opened_in_print: bool,
    /// How much paper has been used since the roll was loaded.
    paper_used: Dots,
    /// New paper is in the slot, and auto-loading starts when the head-up lever is lowered.
    awaits_lever: bool,
    /// Why something outside the printer holds it off line.
    held_because: Option<String>,
}

impl Hardware {
    pub fn faults(&self) -> &BTreeSet<Fault> {
        &self.sensors.faults
    }

    /// The faults that have been set up, and have not been raised yet.
    pub fn armed_faults(&self) -> BTreeSet<Fault> {
        let mut armed = self.sensors.armed.clone();
        if self.sensors.paper_left.is_some() {
            armed.insert(Fault::PaperOut);
        }
        armed
    }

    pub fn has_fault(&self, fault: Fault) -> bool {
        self.sensors.faults.contains(&fault)
    }

    pub fn paper_used(&self) -> Dots {
        self.sensors.paper_used
    }

    pub fn paper_left(&self) -> Option<Dots> {
        self.sensors.paper_left
    }

    /// The first fault that keeps the printer from printing.
    pub fn stopped_by(&self) -> Option<Fault> {
        let stops = |fault: &Fault| *fault != Fault::PaperNearEnd || self.is_stopped_at_near_end();
        self.sensors.faults.iter().copied().find(stops)
    }

    pub fn set_stops_at_near_end(&mut self, stops: bool) {
        self.modes.stops_at_near_end = stops;
    }

    /// At near end there is still paper, so what has begun to print is finished first.
    pub(super) fn is_stopped_at_near_end(&self) -> bool {
        let can_stop = self.modes.stops_at_near_end && !self.config.lacks_near_end_sensor;
        can_stop && !self.mechanism.mid_band && self.has_fault(Fault::PaperNearEnd)
    }

    pub fn is_offline(&self) -> bool {
        !self.power || self.stopped_by().is_some() || self.sensors.held_because.is_some()
    }

    pub fn held_because(&self) -> Option<&str> {
        self.sensors.held_because.as_deref()
    }

    /// Holds the printer off line for an outside reason, such as receipts that cannot be saved. `None` releases it.
    pub fn hold(&mut self, reason: Option<String>) {
        self.sensors.held_because = reason;
        self.notice_status();
    }

    /// Arms a fault that waits for motion, such as a jam. Any other fault is raised at once.
    pub fn cause(&mut self, fault: Fault) {
        if fault.waits_for_motion() {
            self.sensors.armed.insert(fault);
        } else {
            self.raise_fault(fault);
        }
    }

    pub fn run_out_of_paper_after(&mut self, length: Dots) {
        self.sensors.paper_left = Some(length);
    }

    pub(super) fn raise_fault(&mut self, fault: Fault) {
        if fault == Fault::CoverOpen && !self.has_fault(fault) {
            let is_printing = !self.is_offline() && self.process().is_some();
            self.sensors.cover_opened_in_print =
                is_printing && self.profile.has(Quirk::CoverOpenInPrintIsError);
        }
        self.sensors.faults.insert(fault);
        if fault == Fault::PaperOut {
            self.sensors.paper_left = None;
            // An empty holder trips the near-end sensor too.
            if self.profile.faults.contains(&Fault::PaperNearEnd) {
                self.sensors.faults.insert(Fault::PaperNearEnd);
            }
        }
        self.notices.push_back(HardwareNotice::FaultRaised(fault));
        self.notice_status();
    }

    /// Returns whether the fault was raised.
    pub(super) fn raise_if_armed(&mut self, fault: Fault) -> bool {
        let was_armed = self.sensors.armed.remove(&fault);
        if was_armed {
            self.raise_fault(fault);
        }
        was_armed
    }

    /// Counts paper as used. If it runs out in mid-line, that line is finished first.
    pub(super) fn use_paper(&mut self, rows: Dots, mid_line: bool) {
        self.sensors.paper_used += rows;
        let Some(left) = &mut self.sensors.paper_left else {
            return;
        };
        *left -= rows;
        if *left <= Dots::ZERO && !mid_line {
            self.raise_fault(Fault::PaperOut);
        }
    }

    /// Clears one fault as an operator would, or disarms it if it has not been raised yet.
    pub fn clear_fault(&mut self, fault: Fault) {
        match fault {
            Fault::PaperOut | Fault::PaperNearEnd => self.load_paper(),
            Fault::CoverOpen => self.close_cover(),
            _ => {
                if fault == Fault::PresenterJam {
                    self.remove_jammed_ticket();
                }
                self.sensors.faults.remove(&fault);
                self.sensors.armed.remove(&fault);
            }
        }
    }

    /// Clears every fault as an operator would, and disarms those that have not been raised yet.
    pub fn clear_all_faults(&mut self) {
        self.clear_errors();
        let was_near_end = self.sensors.faults.remove(&Fault::PaperNearEnd);
        if was_near_end || self.has_fault(Fault::PaperOut) {
            self.load_paper();
        }
        self.close_cover();
        self.sensors.faults.clear();
        self.sensors.armed.clear();
        self.sensors.paper_left = None;
    }

    /// Clears jams and errors, as a recovery command or a power cycle does.
    pub fn clear_errors(&mut self) {
        self.remove_jammed_ticket();
        let faults = &mut self.sensors.faults;
        faults.retain(|fault| PHYSICAL_FAULTS.contains(fault));
    }

    fn remove_jammed_ticket(&mut self) {
        if self.has_fault(Fault::PresenterJam) {
            self.presenter.remove_ticket(self.now);
        }
    }

    fn load_paper(&mut self) {
        let replaces_roll = self.has_fault(Fault::PaperOut)
            || (self.trims_new_paper() && self.has_fault(Fault::PaperNearEnd));
        self.sensors.paper_left = None;
        self.sensors.paper_used = Dots::ZERO;
        for fault in [Fault::PaperOut, Fault::PaperNearEnd, Fault::LoadingError] {
            self.sensors.faults.remove(&fault);
        }
        self.sensors.awaits_lever = self.trims_new_paper() && self.has_fault(Fault::CoverOpen);
        if replaces_roll && !self.sensors.awaits_lever {
            self.pull_in_paper();
        }
    }

    fn close_cover(&mut self) {
        self.sensors.faults.remove(&Fault::CoverOpen);
        let awaited_lever = std::mem::take(&mut self.sensors.awaits_lever);
        let lacks_paper = self.has_fault(Fault::PaperOut) || self.has_fault(Fault::PaperNearEnd);
        if awaited_lever && !lacks_paper {
            self.pull_in_paper();
        }
    }

    /// Whether auto-loading cuts a scrap off a new roll, and hands it out.
    fn trims_new_paper(&self) -> bool {
        self.config.auto_load && !self.config.cutter_off
    }

    /// A kiosk printer threads a new roll by itself.
    fn pull_in_paper(&mut self) {
        let by_hand = self.profile.has(Quirk::LoadsOnlyWithAutoLoad) && !self.config.auto_load;
        if !self.power || self.profile.presenter.is_none() || by_hand {
            return;
        }
        self.mechanism.process = Some(Process::LoadingPaper);
        if self.trims_new_paper() {
            self.mechanism.do_first([Operation::PresentScrap]);
        }
        self.mechanism.do_first([Operation::LoadPaper]);
    }
}
