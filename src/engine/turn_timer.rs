//! Decides when a client that is still connected loses its turn.
//!
//! A client in the middle of a receipt gets a long time, so that a slow one's lines are not mixed with another's. A
//! client that sends without printing, as a status poller does, cannot keep the turn from one that waits.

use std::time::Duration;

/// A client with nothing uncut on the paper loses the turn after this much silence.
const SHORT_SILENCE: Duration = Duration::from_secs(1);
/// A client that has printed but not cut loses the turn after this much silence.
const LONG_SILENCE: Duration = Duration::from_secs(10);
/// While another client waits, one whose bytes neither print nor get a reply keeps the turn for this many times the
/// allowed silence, because it may be building a page.
const PREPARATION_FACTOR: u32 = 3;

/// What the timer needs to know of the client and the printer to decide when a turn ends.
#[derive(Debug, Clone, Copy, Default)]
pub struct TurnFacts {
    /// When the client last sent anything but a real-time command, or got an answer that it had waited for.
    pub last_heard: Duration,
    /// Whether anything has been printed since the last cut.
    pub paper_has_ink: bool,
    pub is_mid_command: bool,
    pub is_anyone_waiting: bool,
}

#[derive(Debug, Default)]
pub struct TurnTimer {
    /// When the turn began, or the printer last printed or was held up.
    last_progress: Duration,
    /// When the printer was last held up, by a fault or by its own speed.
    last_held: Duration,
    is_held: bool,
    has_printed: bool,
    /// Whether the client has been answered since it last printed.
    is_polling: bool,
    /// The start of the latest silence that has been announced.
    announced_silence: Option<Duration>,
}

impl TurnTimer {
    pub fn start(now: Duration) -> Self {
        Self {
            last_progress: now,
            ..Self::default()
        }
    }

    pub fn printed(&mut self, now: Duration) {
        self.last_progress = now;
        self.has_printed = true;
        self.is_polling = false;
    }

    pub fn has_printed(&self) -> bool {
        self.has_printed
    }

    pub fn answered(&mut self) {
        self.is_polling = true;
    }

    /// Time in which the printer cannot print is not counted against the client.
    pub fn set_held(&mut self, is_held: bool, now: Duration) {
        if is_held || self.is_held {
            self.last_held = now;
            self.last_progress = now;
        }
        self.is_held = is_held;
    }

    /// When the client will count as silent, unless this silence has been announced already.
    pub fn silence_deadline(&self, last_heard: Duration) -> Option<Duration> {
        (self.announced_silence != Some(last_heard)).then_some(last_heard + SHORT_SILENCE)
    }

    /// Returns true once in each silence, when the printer should be told of it.
    pub fn announce_silence(&mut self, last_heard: Duration, now: Duration) -> bool {
        let is_due = self
            .silence_deadline(last_heard)
            .is_some_and(|time| time <= now);
        if is_due {
            self.announced_silence = Some(last_heard);
        }
        is_due
    }

    /// When the turn ends if nothing more happens. Returns `None` while the printer is held up in mid-receipt.
    pub fn expires_at(&self, facts: TurnFacts) -> Option<Duration> {
        let is_mid_receipt = self.has_printed && facts.paper_has_ink;
        if is_mid_receipt && self.is_held {
            return None;
        }
        let mut allowed_silence = SHORT_SILENCE;
        let mut quiet_since = facts.last_heard;
        if is_mid_receipt {
            allowed_silence = LONG_SILENCE;
            quiet_since = quiet_since.max(self.last_held);
        }
        let silent_at = quiet_since + allowed_silence;
        if facts.is_mid_command || !facts.is_anyone_waiting {
            return Some(silent_at);
        }
        if !self.is_polling {
            allowed_silence *= PREPARATION_FACTOR;
        }
        Some(silent_at.min(self.last_progress + allowed_silence))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(count: u64) -> Duration {
        Duration::from_secs(count)
    }

    /// Another client waits, and the current one was last heard at this second.
    fn contested(last_heard: u64, paper_has_ink: bool) -> TurnFacts {
        TurnFacts {
            last_heard: seconds(last_heard),
            paper_has_ink,
            is_mid_command: false,
            is_anyone_waiting: true,
        }
    }

    #[test]
    fn an_uncut_receipt_keeps_the_turn_for_ten_seconds_and_a_cut_one_for_one() {
        let mut timer = TurnTimer::start(seconds(0));
        timer.printed(seconds(2));
        assert_eq!(timer.expires_at(contested(2, true)), Some(seconds(12)));
        assert_eq!(timer.expires_at(contested(2, false)), Some(seconds(3)));
    }

    #[test]
    fn the_ink_of_an_earlier_turn_earns_nothing() {
        let timer = TurnTimer::start(seconds(5));
        assert_eq!(timer.expires_at(contested(5, true)), Some(seconds(6)));
    }

    #[test]
    fn polling_keeps_the_turn_only_while_nobody_waits() {
        let mut timer = TurnTimer::start(seconds(0));
        timer.answered();
        let mut facts = contested(60, false);
        assert_eq!(timer.expires_at(facts), Some(seconds(1)));
        facts.is_anyone_waiting = false;
        assert_eq!(timer.expires_at(facts), Some(seconds(61)));
    }

    #[test]
    fn a_heartbeat_loses_the_turn_but_a_slow_picture_does_not() {
        let timer = TurnTimer::start(seconds(0));
        let mut facts = contested(60, false);
        assert_eq!(timer.expires_at(facts), Some(seconds(3)));
        facts.is_mid_command = true;
        assert_eq!(timer.expires_at(facts), Some(seconds(61)));
    }

    #[test]
    fn a_fault_in_mid_receipt_stops_the_clock() {
        let mut timer = TurnTimer::start(seconds(0));
        timer.printed(seconds(0));
        timer.set_held(true, seconds(1));
        assert_eq!(timer.expires_at(contested(0, true)), None);
        timer.set_held(false, seconds(100));
        assert_eq!(timer.expires_at(contested(0, true)), Some(seconds(110)));
    }
}
