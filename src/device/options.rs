//! How a printer is run. These belong to the emulator, and are not settings of the model.

use crate::font::Typeface;
use crate::units::Millimetres;

pub const DEFAULT_MAX_LENGTH: Millimetres = Millimetres(1_000_000.0);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// One whole job, with no waiting of any kind.
    Batch,
    /// The mechanism takes no time, but a wait that the host asks for does.
    Instant,
    /// The paper moves at the model's speed.
    Real,
}

#[derive(Debug, Clone, Copy)]
pub struct Options {
    pub timing: Timing,
    /// Whether someone takes each ticket that the presenter hands out.
    pub customer_takes: bool,
    /// The limit on the length of paper: for the whole job with `Timing::Batch`, and otherwise for each uncut piece.
    pub max_length: Millimetres,
    /// Whether each piece keeps the bytes that printed it.
    pub keep_bytes: bool,
    /// Whether each command is written down, for `explain` and the inspector.
    pub keep_commands: bool,
    /// The letters that the paper is drawn in.
    pub typeface: Typeface,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            timing: Timing::Batch,
            customer_takes: true,
            max_length: DEFAULT_MAX_LENGTH,
            keep_bytes: false,
            keep_commands: false,
            typeface: Typeface::default(),
        }
    }
}
