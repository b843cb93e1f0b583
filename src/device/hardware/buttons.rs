//! The FEED and CHARGE buttons, and what holding them does.

use std::collections::BTreeSet;
use std::time::Duration;

use super::mechanism::Operation;
use super::{CutTiming, Hardware};
use crate::profile::{Button, Fault, Quirk};
use crate::units::{Dots, Millimetres};

/// FEED starts to repeat once it has been held this long. A shorter press feeds one line.
const FEED_REPEATS_AFTER: Duration = Duration::from_millis(250);
const FASTEST_REPEAT: Duration = Duration::from_millis(10);
const HOLD_TO_CHARGE: Duration = Duration::from_secs(3);
const CHARGING_TIME: Duration = Duration::from_secs(2 * 3600);
/// The length of the ticket that FEED cuts, on a model with `Quirk::FeedCutsTicket`.
const FED_TICKET: Millimetres = Millimetres(64.0);

#[derive(Debug, Default)]
pub(super) struct Buttons {
    held: BTreeSet<Button>,
    next_feed: Option<Duration>,
    charging_starts: Option<Duration>,
    charging_ends: Option<Duration>,
}

impl Buttons {
    pub fn deadline(&self) -> Option<Duration> {
        let timers = [self.next_feed, self.charging_starts, self.charging_ends];
        timers.into_iter().flatten().min()
    }

    pub fn cancel_timers(&mut self) {
        self.next_feed = None;
        self.charging_starts = None;
        self.charging_ends = None;
    }

    pub fn is_feeding(&self) -> bool {
        self.next_feed.is_some()
    }

    pub fn is_charging(&self) -> bool {
        self.charging_ends.is_some()
    }
}

impl Hardware {
    pub fn held_buttons(&self) -> &BTreeSet<Button> {
        &self.buttons.held
    }

    pub fn buttons_enabled(&self) -> bool {
        self.modes.buttons_enabled
    }

    pub fn enable_buttons(&mut self, enabled: bool) {
        self.modes.buttons_enabled = enabled;
    }

    /// Records that a button is down. Returns true if it was up before and the printer is on, in which case the caller
    /// acts on the press.
    pub fn hold_button(&mut self, button: Button) -> bool {
        self.buttons.held.insert(button) && self.power
    }

    pub fn release_button(&mut self, button: Button) {
        self.buttons.held.remove(&button);
        match button {
            Button::Feed => self.buttons.next_feed = None,
            Button::Charge => self.buttons.charging_starts = None,
        }
    }

    /// Charging starts if CHARGE stays down long enough.
    pub fn start_charge_timer(&mut self) {
        self.buttons.charging_starts = Some(self.now + HOLD_TO_CHARGE);
    }

    /// Feeds a line, and more for as long as FEED stays down. Some kiosks give a ticket instead.
    pub fn start_feeding(&mut self) {
        self.buttons.next_feed = Some(self.now + FEED_REPEATS_AFTER);
        if self.is_offline() {
            return;
        }
        if !self.feed_gives_ticket() {
            self.feed_one_line();
        } else if self.presenter.process().is_none() {
            self.feed_one_ticket();
        }
    }

    fn feed_gives_ticket(&self) -> bool {
        self.profile.has(Quirk::FeedCutsTicket) && !self.config.cutter_off
    }

    fn feed_one_line(&mut self) {
        let line = self.profile.line_spacing;
        self.mechanism.queue(Operation::Feed(line));
    }

    fn feed_one_ticket(&mut self) {
        let timing = if self.modes.marked_paper {
            CutTiming::AtMark
        } else {
            CutTiming::AfterFeed
        };
        let shortfall = self.profile.dots(FED_TICKET) - self.roll.head();
        self.queue_own_cut(timing, shortfall.max(Dots::ZERO));
    }

    pub(super) fn tick_buttons(&mut self) {
        let now = self.now;
        if self.buttons.next_feed.is_some_and(|due| due <= now) {
            let line_time = self.time_to_feed(self.profile.line_spacing);
            self.buttons.next_feed = Some(now + line_time.max(FASTEST_REPEAT));
            if !self.is_offline() && self.is_idle() && !self.feed_gives_ticket() {
                self.feed_one_line();
            }
        }
        if let Some(start) = self.buttons.charging_starts.take_if(|due| *due <= now) {
            // Charging needs the mains adapter, which also ends a low battery.
            self.buttons.charging_ends = Some(start + CHARGING_TIME);
            self.sensors.faults.remove(&Fault::LowVoltage);
            self.notice_status();
        }
        if self.buttons.charging_ends.is_some_and(|due| due <= now) {
            self.buttons.charging_ends = None;
        }
    }
}
