//! Keeps a small job from taking unbounded time or memory.
//!
//! Work is estimated, not timed, so that a job is refused at the same byte on every machine. Each
//! byte received and each moment of idling earns credit; drawing, repeating and keeping things
//! spend it.

use std::time::Duration;

use crate::device::DEFAULT_MAX_LENGTH;
use crate::paper::{Ink, Item};
use crate::raster::Turn;
use crate::units::{Dots, Millimetres};

/// How far a job may run into debt, with the default limit on its length.
const ALLOWANCE: Duration = Duration::from_millis(2500);
const EARNED_PER_BYTE: Duration = Duration::from_micros(2);
/// Memory is priced as time, which holds the allowance to 250 MB.
const PER_BYTE_KEPT: Duration = Duration::from_nanos(10);
/// The price of turning, scaling or converting, which go dot by dot.
const PER_DOT_WORKED: Duration = Duration::from_nanos(2);

#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum LimitExceeded {
    #[error(
        "the job feeds more than {} m of paper; if that is meant, raise --max-length",
        .0.0 / 1000.0
    )]
    TooLong(Millimetres),
    #[error(
        "the job repeats or overprints far more than its size accounts for (macros, pages, logos \
         or symbols); if that is meant, raise --max-length, which raises this limit with it"
    )]
    TooMuchWork,
}

#[derive(Debug)]
pub struct Budget {
    allowance: Duration,
    /// What has been spent and not yet earned back.
    debt: Duration,
    spent: Duration,
}

impl Budget {
    /// A user who allows a longer job allows that much more work.
    pub fn new(max_length: Millimetres) -> Self {
        let factor = (max_length.0 / DEFAULT_MAX_LENGTH.0).clamp(1.0, 1000.0);
        Self {
            allowance: ALLOWANCE.mul_f32(factor),
            debt: Duration::ZERO,
            spent: Duration::ZERO,
        }
    }

    /// All the work so far, whatever has been earned.
    pub fn spent(&self) -> Duration {
        self.spent
    }

    pub fn is_exhausted(&self) -> bool {
        self.debt > self.allowance
    }

    /// Cuts the debt after a job has been refused, so that the next job has enough credit to print.
    pub fn forgive(&mut self) {
        self.debt = self.debt.min(self.allowance / 2);
    }

    pub fn earn_bytes(&mut self, count: usize) {
        self.debt = self.debt.saturating_sub(times(EARNED_PER_BYTE, count));
    }

    /// Only a quarter of the time that passes is credited. If all of it were, a job that kept the printer working would
    /// earn as fast as it spent, and would never reach the limit.
    pub fn earn_time(&mut self, elapsed: Duration) {
        self.debt = self.debt.saturating_sub(elapsed / 4);
    }

    pub fn spend(&mut self, work: Duration) {
        self.debt += work;
        self.spent += work;
    }

    /// Pays for keeping this many bytes in memory.
    pub fn keep(&mut self, bytes: usize) {
        self.spend(times(PER_BYTE_KEPT, bytes));
    }

    /// Pays for going over an area dot by dot.
    pub fn work_dots(&mut self, width: Dots, height: Dots) {
        self.spend(times(PER_DOT_WORKED, width.count() * height.count()));
    }

    /// Pays for keeping an item, and for drawing it later.
    pub fn print(&mut self, item: &Item) {
        let dots = item.rect.width.count() * item.rect.height.count();
        // Turned text is drawn dot by dot. Styled text costs 1 ns for 2 dots, and all else is copied at 1 ns a byte.
        let drawing = match &item.ink {
            Ink::Glyphs(_) if item.turn != Turn::None => times(PER_DOT_WORKED, dots),
            Ink::Glyphs(style) if !style.is_plain() => Duration::from_nanos(dots as u64 / 2),
            _ => Duration::from_nanos(dots as u64 / 8),
        };
        self.keep(item.weight());
        self.spend(drawing);
    }
}

fn times(each: Duration, count: usize) -> Duration {
    Duration::from_nanos((each.as_nanos() as u64).saturating_mul(count as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn overspent() -> Budget {
        let mut budget = Budget::new(DEFAULT_MAX_LENGTH);
        budget.spend(ALLOWANCE + Duration::from_millis(1));
        budget
    }

    #[test]
    fn bytes_earn_back_what_was_spent() {
        let mut budget = overspent();
        budget.earn_bytes(499);
        assert!(budget.is_exhausted());
        budget.earn_bytes(1);
        assert!(!budget.is_exhausted());
    }

    #[test]
    fn running_flat_out_does_not_pay_its_own_way() {
        let mut budget = overspent();
        budget.spend(Duration::from_secs(1));
        budget.earn_time(Duration::from_secs(1));
        assert!(budget.is_exhausted());
    }

    #[test]
    fn a_higher_limit_on_length_allows_more_work() {
        let mut budget = Budget::new(Millimetres(DEFAULT_MAX_LENGTH.0 * 3.0));
        budget.spend(ALLOWANCE * 2);
        assert!(!budget.is_exhausted());
    }
}
