//! The conditions that status bits and lamps show.

use super::Hardware;
use super::presenter::PresenterPhase;
use crate::profile::{Fault, Process, Service, Signal, StatusByte};

/// The value of every [`Signal`] at one moment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Signals {
    /// A bit for each fault that has been raised.
    faults: u32,
    error: bool,
    cover_opened_in_print: bool,
    offline: bool,
    paper_stop: bool,
    feed_button: bool,
    awaiting_feed: bool,
    drawer_pin_high: bool,
    buffer_full: bool,
    charging: bool,
    service: Option<Service>,
    process: Process,
    ticket_at_exit: bool,
    presenter_in_empty: bool,
    taken_in_retraction: bool,
}

fn bit_of(fault: Fault) -> u32 {
    1 << fault as u32
}

impl Signals {
    pub fn holds(&self, signal: Signal) -> bool {
        match signal {
            Signal::Always => true,
            Signal::Fault(fault) => self.faults & bit_of(fault) != 0,
            Signal::Error => self.error,
            Signal::CoverOpenedInPrint => self.cover_opened_in_print,
            Signal::Offline => self.offline,
            Signal::PaperStop => self.paper_stop,
            Signal::PaperIn => !self.holds(Signal::Fault(Fault::PaperOut)),
            Signal::FeedButton => self.feed_button,
            Signal::AwaitingFeed => self.awaiting_feed,
            Signal::DrawerPinHigh => self.drawer_pin_high,
            Signal::DrawerPinLow => !self.drawer_pin_high,
            Signal::BufferFull => self.buffer_full,
            Signal::Charging => self.charging,
            Signal::Running(service) => self.service == Some(service),
            Signal::Process(process) => self.process == process,
            Signal::TicketAtExit => self.ticket_at_exit,
            Signal::PresenterInEmpty => self.presenter_in_empty,
            Signal::TakenInRetraction => self.taken_in_retraction,
        }
    }

    /// The value of one of the profile's status bytes.
    pub fn value_of(&self, byte: &StatusByte) -> u8 {
        self.value_counting(byte, |_| true)
    }

    /// The names of the signals that set a bit in these bytes.
    pub fn names_in<'a>(
        &self,
        bytes: impl IntoIterator<Item = &'a StatusByte>,
    ) -> Vec<&'static str> {
        let mut names = Vec::new();
        for byte in bytes {
            for &(_, signal) in &byte.bits {
                if self.holds(signal) && !names.contains(&signal.label()) {
                    names.push(signal.label());
                }
            }
        }
        names
    }

    /// The value of a status byte, with only the signals that `counts` picks.
    pub fn value_counting(&self, byte: &StatusByte, counts: impl Fn(Signal) -> bool) -> u8 {
        let mut value = byte.fixed;
        for &(mask, signal) in &byte.bits {
            if counts(signal) && self.holds(signal) {
                value |= mask;
            }
        }
        value
    }
}

impl Hardware {
    pub fn signals(&self) -> Signals {
        let mut faults = 0;
        for &fault in self.faults() {
            faults |= bit_of(fault);
        }
        if self.config.lacks_near_end_sensor {
            faults &= !bit_of(Fault::PaperNearEnd);
        }
        let cover_opened_in_print =
            self.has_fault(Fault::CoverOpen) && self.sensors.cover_opened_in_print;
        let errors = &self.profile.errors;
        let process = self.presenter.process().or(self.mechanism.process);
        let has_inner_sensor = self.config.presenter_in_sensor;
        Signals {
            faults,
            cover_opened_in_print,
            error: cover_opened_in_print || errors.iter().any(|&fault| self.has_fault(fault)),
            offline: self.is_offline(),
            paper_stop: self.has_fault(Fault::PaperOut) || self.is_stopped_at_near_end(),
            feed_button: self.buttons.is_feeding(),
            awaiting_feed: self.awaits_feed_button(),
            // The pin is high while the drawer is closed, unless `drawer_closed_low` reverses that.
            drawer_pin_high: self.is_drawer_open() == self.config.drawer_closed_low,
            buffer_full: self.buffer_full,
            charging: self.buttons.is_charging(),
            service: self.service,
            process: process.unwrap_or(Process::Idle),
            ticket_at_exit: self.presenter.phase() == PresenterPhase::AtExit,
            presenter_in_empty: has_inner_sensor && self.presenter.is_empty_inside(),
            taken_in_retraction: has_inner_sensor && self.presenter.was_taken_in_retraction(),
        }
    }
}
