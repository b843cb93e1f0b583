//! Puts pictures in the line, enlarged and cut down to the room that there is.

use std::sync::Arc;

use super::{Composer, Font};
use crate::device::Recorder;
use crate::paper::{DiagnosticCode, Ink, ItemKind, TextStyle};
use crate::profile::Quirk;
use crate::raster::{Bitmap, Rect, Scale};
use crate::units::Dots;

impl Composer {
    /// Adds a picture that joins the line, as a character does.
    pub fn add_bit_image(&mut self, dots: Arc<Bitmap>, scale: Scale, recorder: &mut Recorder) {
        if self.is_in_page_mode() && self.profile.has(Quirk::PageBitImageWraps) {
            return self.add_wrapping_picture(&dots, scale, recorder);
        }
        let widens_area = !self.is_in_page_mode() && self.profile.has(Quirk::BitImageWidensArea);
        let room = if widens_area {
            self.config.width - self.line.x
        } else {
            self.room_in_line()
        };
        // A bit image is as tall as font A, and outside a page it lines up with that font's cell.
        let descent = if self.is_in_page_mode() {
            Dots::ZERO
        } else {
            self.descent(&TextStyle::plain(self.face(Font::A)))
        };
        self.add_picture(dots, scale, room, descent, recorder);
    }

    /// Adds as many columns as the line holds, and goes on with the rest in the next lines.
    fn add_wrapping_picture(&mut self, dots: &Bitmap, scale: Scale, recorder: &mut Recorder) {
        let column = Dots::from(scale.x);
        let mut left = Dots::ZERO;
        while left < dots.width() {
            self.wrap_for(column, recorder);
            let room = self.room_in_line();
            let count = (room / column.0).clamp(Dots::ONE, dots.width() - left);
            let part = dots.cropped(Rect::sized(count, dots.height()).moved(left, Dots::ZERO));
            self.add_picture(part.into(), scale, room, Dots::ZERO, recorder);
            left += count;
        }
    }

    /// Prints a picture on a line of its own. In page mode it joins the line.
    pub fn print_picture(
        &mut self,
        dots: Arc<Bitmap>,
        scale: Scale,
        upside_down: bool,
        recorder: &mut Recorder,
    ) {
        if self.profile.has(Quirk::ImagePrintsLineFirst) {
            self.finish_line(recorder);
        }
        if self.can_start_block(recorder) {
            self.add_picture(
                dots,
                scale,
                self.room_for_picture(scale),
                Dots::ZERO,
                recorder,
            );
            self.print_block(upside_down, recorder);
        }
    }

    /// Puts a picture in the page, and leaves the print position where it was.
    pub fn place_picture(&mut self, dots: Arc<Bitmap>, scale: Scale, recorder: &mut Recorder) {
        let x = self.line.x;
        self.add_picture(dots, scale, self.room_in_line(), Dots::ZERO, recorder);
        self.line.x = x;
    }

    /// Prints a picture across the whole head, whatever the margins are.
    pub fn print_full_width(&mut self, dots: Arc<Bitmap>, recorder: &mut Recorder) {
        self.finish_line(recorder);
        self.clear_line();
        self.add_picture(dots, Scale::NORMAL, self.config.width, Dots::ZERO, recorder);
        let upside_down = false;
        self.print_block(upside_down, recorder);
    }

    fn room_for_picture(&self, scale: Scale) -> Dots {
        let mut room = self.room_in_line();
        if self.is_in_page_mode() {
            return room;
        }
        if self.profile.has(Quirk::ImageClippedByByte) {
            let to_edge = self.config.width - self.print_area().left - self.line.x;
            room = Dots::from_count(room.count().next_multiple_of(8)).min(to_edge);
        }
        // An area that is narrower than one enlarged dot is widened to hold it.
        room.max(scale.x.into())
    }

    fn add_picture(
        &mut self,
        mut dots: Arc<Bitmap>,
        scale: Scale,
        room: Dots,
        descent: Dots,
        recorder: &mut Recorder,
    ) {
        let room = room.max(Dots::ZERO);
        if dots.width() * scale.x > room {
            dots = cut_down(&dots, scale, room, recorder).into();
        }
        if scale != Scale::NORMAL {
            let width = dots.width() * scale.x;
            recorder.budget().work_dots(width, dots.height());
            let mut enlarged = Arc::unwrap_or_clone(dots).scaled(scale);
            if enlarged.width() > room {
                enlarged = enlarged.cropped(Rect::sized(room, enlarged.height()));
            }
            dots = enlarged.into();
        }
        if dots.bytes().is_empty() {
            return;
        }
        let rect = dots.bounds().moved(Dots::ZERO, descent - dots.height());
        let item = self.item(ItemKind::Image, Ink::Dots(dots), rect, recorder);
        self.add_to_line(item, recorder);
        self.line.advance(rect.width);
    }
}

/// Drops the columns that would not fit once enlarged, and says so.
fn cut_down(dots: &Bitmap, scale: Scale, room: Dots, recorder: &mut Recorder) -> Bitmap {
    recorder.budget().keep(dots.bytes().len());
    let message = format!(
        "the picture is {} dots wide and there is room for {room}, so its right side is lost; \
         scale it down",
        dots.width() * scale.x
    );
    let whole_columns = room / scale.x.into();
    let lost = Rect::sized(dots.width() - whole_columns, dots.height());
    let lost_dots = dots.cropped(lost.moved(whole_columns, Dots::ZERO));
    if lost_dots.is_blank() {
        recorder.note(DiagnosticCode::Clipped, message);
    } else {
        recorder.warn(DiagnosticCode::Clipped, message);
    }
    let kept = Dots::from_count(room.count().div_ceil(scale.x.into()));
    dots.cropped(Rect::sized(kept, dots.height()))
}
