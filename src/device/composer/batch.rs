//! A batch: printing that is held back, so that all of it can be turned upside down and printed at once.

use super::Composer;
use crate::device::{Band, Movement, Recorder};
use crate::paper::{DiagnosticCode, Item, TextLine};
use crate::raster::Turn;
use crate::units::{Dots, Offset};

/// Epson's ePOS-Print manual gives this as the greatest length that can be turned upside down.
const LONGEST_BATCH: Dots = Dots(2400);

#[derive(Debug, Default)]
pub(super) struct UpsideDownBatch {
    items: Vec<Item>,
    lines: Vec<TextLine>,
    length: Dots,
}

impl UpsideDownBatch {
    pub fn first_offset(&self) -> Option<Offset> {
        self.items.first().map(|item| item.bytes.start)
    }

    fn add(&mut self, band: Band, rows: Dots) {
        for item in band.items {
            self.items.push(item.moved(Dots::ZERO, self.length));
        }
        for mut line in band.lines {
            line.row += self.length;
            self.lines.push(line);
        }
        self.length += rows;
    }

    fn turned_over(self, paper_width: Dots) -> Band {
        let mut band = Band::feed(Movement::By(self.length));
        for item in self.items.into_iter().rev() {
            band.items
                .push(item.turned(Turn::Half, paper_width, self.length));
        }
        for mut line in self.lines.into_iter().rev() {
            line.row = self.length - Dots::ONE - line.row;
            band.lines.push(line);
        }
        band
    }
}

impl Composer {
    /// Holds back all that prints from now on, until [`Self::print_batch`].
    pub fn begin_batch(&mut self) {
        self.batch.get_or_insert_default();
    }

    pub fn is_in_batch(&self) -> bool {
        self.batch.is_some()
    }

    /// Prints the batch upside down, if there is one.
    pub fn print_batch(&mut self) {
        if let Some(batch) = self.batch.take() {
            self.bands.push(batch.turned_over(self.config.width));
        }
    }

    /// Makes a band ready for the mechanism, or adds it to the batch.
    pub(super) fn release(&mut self, band: Band, recorder: &mut Recorder) {
        let (Some(batch), Movement::By(rows)) = (&mut self.batch, band.movement) else {
            self.print_batch();
            self.bands.push(band);
            return;
        };
        batch.add(band, rows);
        if batch.length > LONGEST_BATCH {
            let message = format!(
                "a batch holds {LONGEST_BATCH} dots, so this one is turned over in parts; shorten it"
            );
            recorder.warn(DiagnosticCode::Clipped, message);
            self.print_batch();
            self.begin_batch();
        }
    }
}
