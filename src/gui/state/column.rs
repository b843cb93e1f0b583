//! Pieces of paper laid end to end.
//!
//! Rows are 64-bit and never shift, so a view stays where it is when old paper is dropped.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::engine::Snapshot;
use crate::export::Paper;
use crate::paper::{Cut, Piece};
use crate::profile::Profile;
use crate::store::History;
use crate::units::Dots;

/// The gap that is drawn after a partial cut. It is small, because the pieces are still joined.
pub const PARTIAL_CUT_GAP: Dots = Dots(18);
const FULL_CUT_GAP: Dots = Dots(30);
/// The engine holds only the latest receipts. Up to this many older ones are fetched from the history.
const OLDER_RECEIPTS_SHOWN: u64 = 5;

#[derive(Clone)]
pub struct PlacedPiece {
    pub number: u64,
    pub top: i64,
    pub piece: Arc<Piece>,
    pub profile: Arc<Profile>,
}

impl PlacedPiece {
    pub fn bottom(&self) -> i64 {
        self.top + i64::from(self.piece.length.0)
    }

    fn next_top(&self) -> i64 {
        let gap = if self.piece.cut == Cut::Partial {
            PARTIAL_CUT_GAP
        } else {
            FULL_CUT_GAP
        };
        self.bottom() + i64::from(gap.0)
    }

    pub fn paper_width(&self) -> Dots {
        self.profile
            .dots(self.piece.paper_width)
            .max(self.piece.width)
    }

    pub fn paper(&self) -> Paper {
        Paper::of(&self.profile, self.piece.clone())
    }
}

/// Pieces of paper with consecutive numbers, the oldest at the top.
#[derive(Clone)]
pub struct PaperColumn {
    pieces: VecDeque<PlacedPiece>,
    identity: u64,
    /// The history's generation and first number, as of the last call of `follow`.
    generation: u64,
    first_kept: u64,
}

impl Default for PaperColumn {
    fn default() -> Self {
        static NEXT_IDENTITY: AtomicU64 = AtomicU64::new(1);
        Self {
            pieces: VecDeque::new(),
            identity: NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed),
            generation: 0,
            first_kept: 0,
        }
    }
}

impl PaperColumn {
    /// The receipts of some paper, numbered from `first`.
    pub fn of(paper: &Paper, first: u64) -> Self {
        let mut column = Self::default();
        for (number, (_, piece)) in (first..).zip(paper.receipts()) {
            column.push(number, piece, &paper.profile);
        }
        column
    }

    /// While this stays the same, a number always means the same piece of paper.
    pub fn identity(&self) -> u64 {
        self.identity
    }

    fn push(&mut self, number: u64, piece: &Arc<Piece>, profile: &Arc<Profile>) {
        let top = self.last().map_or(0, PlacedPiece::next_top);
        if self.last().is_some_and(|last| last.number + 1 != number) {
            self.pieces.clear();
        }
        self.pieces.push_back(PlacedPiece {
            number,
            top,
            piece: piece.clone(),
            profile: profile.clone(),
        });
    }

    /// Catches up with a printer. Afterwards, the last piece is the uncut paper that is still on the printer.
    pub fn follow(&mut self, snapshot: &Snapshot, history: &History) {
        let first_kept = history.numbers().start;
        let generation = snapshot.receipts.generation();
        // Numbers have started again, or cleared receipts have been brought back.
        if generation != self.generation || first_kept < self.first_kept {
            *self = Self::default();
        }
        self.generation = generation;
        self.first_kept = first_kept;

        let recent = &snapshot.receipts;
        let uncut = recent.count() + 1;
        let first = (recent.dropped() + 1)
            .saturating_sub(OLDER_RECEIPTS_SHOWN)
            .max(first_kept)
            .max(1);
        // The last piece was uncut, so it may have grown or been cut since.
        self.pieces.pop_back();
        let next = self.last().map_or(first, |last| first.max(last.number + 1));
        for number in next..uncut {
            let paper = match recent.get(number) {
                Some(paper) => Some(paper.clone()),
                // A receipt that cannot be read is left out here. Selecting it in the list shows the error.
                None => history
                    .receipt(number)
                    .ok()
                    .flatten()
                    .map(|kept| kept.paper),
            };
            if let Some(paper) = paper
                && let Some(piece) = paper.pieces.first()
            {
                self.push(number, piece, &paper.profile);
            }
        }
        self.push(uncut, &snapshot.piece, &snapshot.profile);
        let gone = self
            .pieces
            .partition_point(|placed| placed.number < first.min(uncut));
        self.pieces.drain(..gone);
    }

    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    pub fn top(&self) -> i64 {
        self.pieces.front().map_or(0, |first| first.top)
    }

    pub fn last(&self) -> Option<&PlacedPiece> {
        self.pieces.back()
    }

    pub fn paper_width(&self) -> Dots {
        self.last().map_or(Dots::ZERO, PlacedPiece::paper_width)
    }

    pub fn get(&self, number: u64) -> Option<&PlacedPiece> {
        let index = number.checked_sub(self.pieces.front()?.number)?;
        self.pieces.get(usize::try_from(index).ok()?)
    }

    /// The pieces that touch these rows.
    pub fn between(&self, rows: Range<f64>) -> impl Iterator<Item = &PlacedPiece> {
        let first = self
            .pieces
            .partition_point(|placed| (placed.next_top() as f64) < rows.start);
        let from_first = self.pieces.range(first..);
        from_first.take_while(move |placed| (placed.top as f64) < rows.end)
    }

    /// Only the last piece can be uncut, so the latest receipt is one of the last two.
    pub fn latest_receipt(&self) -> Option<&PlacedPiece> {
        self.pieces
            .iter()
            .rev()
            .take(2)
            .find(|placed| placed.piece.is_receipt())
    }

    /// The latest receipt, or the uncut piece after it if that has a diagnostic or more than a few commands.
    pub fn latest_to_inspect(&self) -> Option<&PlacedPiece> {
        /// Jobs often end with a drawer pulse or a status request after their cut.
        const TRAILING_COMMANDS: usize = 3;
        let last = self.last()?;
        let journal = &last.piece.journal;
        if !journal.diagnostics.is_empty() || journal.commands.len() > TRAILING_COMMANDS {
            return Some(last);
        }
        self.latest_receipt().or(Some(last))
    }
}
