//! Ruled lines: a row of dots that prints on every row of every line, as a table's borders do.
//!
//! There are two such rows, called buffers A and B, and one of them is selected.

use std::sync::Arc;

use super::{Advance, Composer};
use crate::device::{Band, Movement, Recorder};
use crate::paper::{Ink, Item, ItemKind};
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

/// The part of a buffer from its first black dot to its last.
#[derive(Debug)]
struct RuledRow {
    left: Dots,
    dots: Arc<Bitmap>,
}

#[derive(Debug, Default)]
pub(super) struct RuledLines {
    /// A blank buffer is `None`.
    buffer_a: Option<RuledRow>,
    buffer_b: Option<RuledRow>,
    b_is_selected: bool,
    enabled: bool,
}

impl RuledLines {
    fn selected(&self) -> Option<&RuledRow> {
        if self.b_is_selected {
            self.buffer_b.as_ref()
        } else {
            self.buffer_a.as_ref()
        }
    }

    fn replace_selected(&mut self, row: Option<RuledRow>) {
        if self.b_is_selected {
            self.buffer_b = row;
        } else {
            self.buffer_a = row;
        }
    }
}

impl Composer {
    pub fn select_ruled_buffer_b(&mut self, b_is_selected: bool) {
        self.ruled_lines.b_is_selected = b_is_selected;
    }

    pub fn clear_ruled_buffer(&mut self) {
        self.ruled_lines.replace_selected(None);
    }

    pub fn ruled_lines_enabled(&self) -> bool {
        self.ruled_lines.enabled
    }

    pub fn enable_ruled_lines(&mut self, enabled: bool) {
        self.ruled_lines.enabled = enabled;
    }

    /// Blackens the dots from `first` to `last` in the selected buffer.
    pub fn write_ruled_buffer(&mut self, first: Dots, last: Dots) {
        // The buffer is longer than the head, and its far end never prints.
        if first >= self.config.width {
            return;
        }
        let end = (last + Dots::ONE).min(self.config.width);
        let old = self.ruled_lines.selected();
        let left = old.map_or(first, |old| first.min(old.left));
        let right = old.map_or(end, |old| end.max(old.left + old.dots.width()));

        let mut dots = Bitmap::new(right - left, Dots::ONE);
        if let Some(old) = old {
            dots.blit(old.dots.bits(), old.left - left, Dots::ZERO);
        }
        dots.fill(Rect::sized(end - first, Dots::ONE).moved(first - left, Dots::ZERO));
        let dots = dots.into();
        self.ruled_lines
            .replace_selected(Some(RuledRow { left, dots }));
    }

    /// Prints the selected buffer once, one dot tall.
    pub fn print_ruled_row(&mut self, recorder: &mut Recorder) {
        if !self.is_in_page_mode() {
            let band = Band::feed(Movement::By(Dots::ONE));
            self.finish_band(band, Dots::ONE, recorder);
            return;
        }
        self.clear_line();
        if let Some(row) = self.ruled_line(Dots::ONE, recorder)
            && let Some(row) = row.clipped(&self.page_frame())
        {
            self.add_to_line(row.moved(Dots::ZERO, -Dots::ONE), recorder);
        }
        self.print_line(Advance::Dots(Dots::ONE), recorder);
    }

    /// The selected buffer repeated down a band of this height, if ruled lines are on.
    pub(super) fn ruled_line(&self, height: Dots, recorder: &Recorder) -> Option<Item> {
        if !self.ruled_lines.enabled || height <= Dots::ZERO {
            return None;
        }
        let row = self.ruled_lines.selected()?;
        let rect = Rect::sized(row.dots.width(), height).moved(row.left, Dots::ZERO);
        let ink = Ink::Stripes(row.dots.clone());
        Some(self.item(ItemKind::Rule, ink, rect, recorder))
    }
}
