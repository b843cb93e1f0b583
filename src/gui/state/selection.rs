//! The one selection that the list, the paper, the inspector and the timeline share.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::units::{Dots, Offset};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selection {
    /// The receipt's number. The piece that is still on the printer has the next receipt's number.
    pub number: u64,
    /// The selected bytes of the job. `None` selects the receipt as a whole.
    pub bytes: Option<Range<Offset>>,
    pub reveal: Reveal,
    /// Each new selection gets a higher serial number, so that a view can scroll to it only once.
    pub serial: u64,
}

/// What the paper is to scroll to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reveal {
    /// It was picked on the paper, so it is in view already.
    Nothing,
    Receipt,
    Row(Dots),
}

impl Selection {
    pub fn new(number: u64, bytes: Option<Range<Offset>>, reveal: Reveal) -> Self {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(1);
        Self {
            number,
            // An empty range stands for the byte at its place.
            bytes: bytes.map(|bytes| bytes.start..bytes.end.max(bytes.start + 1)),
            reveal,
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
        }
    }

    pub fn receipt(number: u64) -> Self {
        Self::new(number, None, Reveal::Receipt)
    }

    pub fn in_view(number: u64, bytes: Range<Offset>) -> Self {
        Self::new(number, Some(bytes), Reveal::Nothing)
    }

    pub fn at_row(number: u64, bytes: Range<Offset>, row: Dots) -> Self {
        Self::new(number, Some(bytes), Reveal::Row(row))
    }

    pub fn touches(&self, other: &Range<Offset>) -> bool {
        let end = other.end.max(other.start + 1);
        let overlaps = |bytes: &Range<Offset>| bytes.start < end && other.start < bytes.end;
        self.bytes.as_ref().is_some_and(overlaps)
    }
}
