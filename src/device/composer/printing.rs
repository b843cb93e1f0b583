//! Turns the line into a band, and works out how far the paper moves after it.

use super::{Alignment, Composer, Font};
use crate::device::{Band, FeedTarget, Movement, Recorder};
use crate::paper::{DiagnosticCode, Ink, ItemKind, TextLine, TextStyle, transcribe};
use crate::profile::Quirk;
use crate::raster::{Rect, Turn};
use crate::units::Dots;

/// How far the paper moves when a line prints. It never moves less than the line's own height.
#[derive(Debug, Clone, Copy)]
pub enum Advance {
    /// This many line spacings. Ruled lines and forms print through all of them.
    Lines(u8),
    /// This many dots. Ruled lines and forms print only beside the line itself, and not through the rest of the feed.
    Dots(Dots),
    To(FeedTarget),
}

impl Composer {
    pub(super) fn longest_feed(&self) -> Dots {
        self.profile.dots(self.profile.max_feed_mm)
    }

    pub fn line_feed(&mut self, recorder: &mut Recorder) {
        self.print_line(Advance::Lines(1), recorder);
    }

    /// Prints the line and feeds. In page mode it moves to the next line of the page instead.
    pub fn print_line(&mut self, advance: Advance, recorder: &mut Recorder) {
        self.style.double_width_for_line = false;
        if self.is_in_page_mode() {
            self.end_page_line(advance, recorder);
            return;
        }
        let height = self.line.height();
        let distance = self.distance_fed(advance, height);
        let mut band = self.take_line(self.style.upside_down, recorder);
        let mut covered_rows = height;
        match advance {
            Advance::Lines(count) => {
                self.add_blank_lines(&mut band, count, distance);
                band.movement = Movement::By(distance);
                covered_rows = distance;
            }
            Advance::Dots(_) => band.movement = Movement::By(distance),
            Advance::To(target) => {
                band.movement = Movement::To {
                    target,
                    least: height,
                };
            }
        }
        self.finish_band(band, covered_rows, recorder);
    }

    fn end_page_line(&mut self, advance: Advance, recorder: &mut Recorder) {
        let mut height = self.line.height();
        if self.profile.has(Quirk::PageLineFeedIgnoresHeight) && !self.line.is_empty() {
            self.fix_baseline(recorder);
            height = Dots::ZERO;
        }
        self.next_page_line(self.distance_fed(advance, height), recorder);
    }

    /// Prints the line and feeds by `rows`. In a page, the line's own height does not count.
    pub fn feed_forward(&mut self, rows: Dots, recorder: &mut Recorder) {
        if self.is_in_page_mode() {
            self.next_page_line(rows.min(self.longest_feed()), recorder);
        } else {
            self.print_line(Advance::Dots(rows), recorder);
        }
    }

    pub fn feed_backward(&mut self, rows: Dots, recorder: &mut Recorder) {
        if self.is_in_page_mode() {
            self.next_page_line(-rows, recorder);
            return;
        }
        self.print_line(Advance::Dots(Dots::ZERO), recorder);
        if self.form_recording_since().is_none() {
            self.bands.push(Band::feed(Movement::By(-rows)));
        }
    }

    /// Feeds to a mark or a label. In page mode the paper moves, and the page stays in memory.
    pub fn feed_to(&mut self, target: FeedTarget, recorder: &mut Recorder) {
        if self.is_in_page_mode() {
            let least = Dots::ZERO;
            self.bands.push(Band::feed(Movement::To { target, least }));
        } else {
            self.print_line(Advance::To(target), recorder);
        }
    }

    /// Whether a picture or barcode can print now. In standard mode it needs a line to itself.
    pub fn has_room_for_block(&self) -> bool {
        self.is_in_page_mode() || self.line.is_empty()
    }

    /// Like [`Self::has_room_for_block`], with a warning if there is none.
    pub fn can_start_block(&self, recorder: &mut Recorder) -> bool {
        let has_room = self.has_room_for_block();
        if !has_room {
            let message = "nothing prints, because the line already holds text; send LF first";
            recorder.warn(DiagnosticCode::IgnoredCommand, message);
        }
        has_room
    }

    /// Prints the line if it holds anything, so that a picture or barcode can follow.
    pub fn finish_line(&mut self, recorder: &mut Recorder) {
        if !self.has_room_for_block() {
            self.line_feed(recorder);
        }
    }

    /// In standard mode, prints the picture or barcode in the line and feeds just its height.
    pub(super) fn print_block(&mut self, upside_down: bool, recorder: &mut Recorder) {
        if !self.is_in_page_mode() {
            let height = self.line.height();
            let band = self.take_line(upside_down, recorder);
            self.finish_band(band, height, recorder);
        }
    }

    /// How many characters of font A fit across the paper.
    pub fn plain_columns(&self) -> usize {
        (self.config.width.count() / self.face(Font::A).width().count()).max(1)
    }

    /// Prints one of the printer's own messages in font A, whatever the modes are. It wraps.
    pub fn print_message(&mut self, text: &str, recorder: &mut Recorder) {
        let characters: Vec<char> = text.chars().collect();
        if characters.is_empty() {
            self.print_message_line(String::new(), recorder);
        }
        for line in characters.chunks(self.plain_columns()) {
            self.print_message_line(line.iter().collect(), recorder);
        }
    }

    fn print_message_line(&mut self, text: String, recorder: &mut Recorder) {
        let style = TextStyle::plain(self.face(Font::A));
        let rect = Rect::sized(style.width_of(&text), style.height());
        let mut band = Band::feed(Movement::By(self.profile.line_spacing.max(style.height())));
        band.lines.push(TextLine {
            row: rect.middle_row(),
            text: text.trim_end().into(),
        });
        if !text.is_empty() {
            let item = self.item(ItemKind::Text(text), Ink::Glyphs(style), rect, recorder);
            recorder.budget().print(&item);
            band.items.push(item);
        }
        self.bands.push(band);
    }

    fn distance_fed(&self, advance: Advance, line_height: Dots) -> Dots {
        let spacing = self.spacing().line;
        let asked = match advance {
            Advance::Lines(0) | Advance::To(_) => Dots::ZERO,
            Advance::Lines(count) => line_height.max(spacing) + spacing * (count - 1),
            Advance::Dots(rows) => rows,
        };
        asked.min(self.longest_feed()).max(line_height)
    }

    /// Gives the receipt's text an empty line for each line spacing that is fed blank.
    fn add_blank_lines(&self, band: &mut Band, count: u8, distance: Dots) {
        let spacing = self.spacing().line;
        if spacing <= Dots::ZERO {
            return;
        }
        let first_blank = if band.items.is_empty() { 0 } else { 1 };
        for index in first_blank..count {
            let row = spacing * index;
            if row >= distance {
                break;
            }
            let text = "".into();
            band.lines.push(TextLine { row, text });
        }
    }

    /// Empties the line, and returns its items as a band: aligned, clipped to the paper and turned if need be.
    fn take_line(&mut self, upside_down: bool, recorder: &mut Recorder) -> Band {
        let line = std::mem::take(&mut self.line);
        let paper = Rect::sized(self.config.width, line.height());
        let left = self.aligned_left_edge(line.extent);
        self.use_next_print_area();
        let turn = if upside_down { Turn::Half } else { Turn::None };
        if upside_down {
            let width = line.extent.min(paper.width);
            recorder.budget().work_dots(width, paper.height);
        }
        let mut items = Vec::with_capacity(line.items.len());
        for item in line.items {
            if let Some(item) = item.moved(left, line.ascent).clipped(&paper) {
                let mut item = item.turned(turn, paper.width, paper.height);
                // The head prints a whole line at one density.
                item.density = self.style.density;
                items.push(item);
            }
        }
        Band {
            lines: transcribe(&items, paper, self.face(Font::A).width()),
            items,
            movement: Movement::By(paper.height),
        }
    }

    /// Where a line of this width starts on the paper.
    fn aligned_left_edge(&self, width: Dots) -> Dots {
        let area = self.print_area();
        let slack = (area.width - width).max(Dots::ZERO);
        let indent = match self.alignment() {
            Alignment::Left => Dots::ZERO,
            Alignment::Centre => slack / 2,
            Alignment::Right => slack,
        };
        // A line that would run off the paper moves left, into the margin.
        (area.left + indent)
            .min(self.config.width - width)
            .max(Dots::ZERO)
    }

    /// Adds ruled lines and forms to the first `rows` of a band, and makes it ready to print.
    pub(super) fn finish_band(&mut self, mut band: Band, rows: Dots, recorder: &mut Recorder) {
        if let Some(ruled_line) = self.ruled_line(rows, recorder) {
            band.items.push(ruled_line);
        }
        self.add_vertical_lines(&mut band, recorder);
        if self.record_in_form(&band.items, rows, recorder) {
            return;
        }
        self.overlay_forms(&mut band.items, rows, recorder);
        for item in &band.items {
            recorder.budget().print(item);
        }
        for line in &band.lines {
            recorder.budget().keep(line.weight());
        }
        self.release(band, recorder);
    }
}
