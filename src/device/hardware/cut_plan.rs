//! A cut, from the host's request to what the blade will do.

use crate::paper::Cut;
use crate::units::Dots;

/// When a cut is made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CutTiming {
    /// At once, with no feed to bring the printing past the cutter.
    Now,
    /// After feeding what is printed past the cutter.
    AfterFeed,
    /// When later printing brings the row that is now at the head to the cutter.
    OnArrival,
    /// At the next black mark.
    AtMark,
}

/// A cut as the host asks for it. The model's blade may not be able to do that kind.
#[derive(Debug, Clone, Copy)]
pub struct CutRequest {
    pub partial: bool,
    pub timing: CutTiming,
    /// Blank paper to leave between the printing and the cut.
    pub extra_feed: Dots,
    /// Whether a presenter hands the ticket out.
    pub present: bool,
}

/// A cut as the blade will make it.
#[derive(Debug, Clone, Copy)]
pub(super) struct CutPlan {
    pub cut: Cut,
    pub timing: CutTiming,
    pub extra_feed: Dots,
    pub present: bool,
}

/// A cut that waits for its row to reach the cutter.
#[derive(Debug, Clone, Copy)]
pub(super) struct ScheduledCut {
    pub row: Dots,
    pub cut: Cut,
}
