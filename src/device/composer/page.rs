//! Page mode: lines are placed in a page in memory, which prints as a whole.
//!
//! The page has a print area, and text runs through that in one of four directions. Positions are
//! worked out in the area's *frame*, which is the area as the text reads, and then turned.

use super::line::Line;
use super::{CharacterWidth, Composer, Font};
use crate::device::{Band, Movement, Recorder};
use crate::paper::{DiagnosticCode, Ink, Item, transcribe};
use crate::profile::Quirk;
use crate::raster::{Rect, Turn};
use crate::units::{Dots, Offset};

/// The settings of page mode that can be made before it begins.
#[derive(Debug, Default)]
pub(super) struct PageLayout {
    /// With no area set, the model's default is used.
    area: Option<Rect>,
    direction: Turn,
    /// Where the first line after the page starts.
    indent_after: Dots,
}

#[derive(Debug, Default)]
pub(super) struct Page {
    items: Vec<Item>,
    /// The bottom of the lowest area that has been set or used.
    length: Dots,
    /// The vertical position, from the top of the frame.
    y: Dots,
    /// Until a command places the baseline, lines hang from `y` and so always fit under the top.
    y_is_baseline: bool,
    /// A page can be printed and kept. This many of its items have been printed.
    printed: usize,
}

impl Page {
    pub fn first_unprinted(&self) -> Option<Offset> {
        self.items.get(self.printed).map(|item| item.bytes.start)
    }
}

impl Composer {
    /// Whether text runs along the paper instead of across it.
    pub fn is_sideways(&self) -> bool {
        self.is_in_page_mode() && self.page_layout.direction.is_sideways()
    }

    /// Whether text reads any other way than upright.
    pub(super) fn is_text_turned(&self) -> bool {
        if self.is_in_page_mode() {
            self.page_layout.direction != Turn::None
        } else {
            self.style.upside_down
        }
    }

    pub fn begin_page(&mut self) {
        self.line = Line::default();
        self.style.double_width_for_line = false;
        let area = self.page_layout.area;
        self.page = Some(Page {
            length: area.map_or(Dots::ZERO, |area| area.bottom()),
            ..Page::default()
        });
    }

    /// Goes back to standard mode, and drops what the page holds.
    pub fn leave_page(&mut self) {
        self.line = Line::default();
        self.page = None;
        self.page_layout.area = None;
        let indent = std::mem::take(&mut self.page_layout.indent_after);
        self.line.advance(indent);
    }

    pub fn indent_line_after_page(&mut self, x: Dots) {
        self.page_layout.indent_after = x;
    }

    /// Prints the page, and stays in page mode with all that it holds.
    pub fn print_page(&mut self, recorder: &mut Recorder) {
        if !self.line.is_empty() {
            self.line.printed_ascent.get_or_insert(self.line.ascent);
        }
        self.place_line(recorder);
        let area = self.page_area();
        let column = self.face(Font::A).width();
        let Some(page) = &mut self.page else {
            return;
        };
        page.printed = page.items.len();
        let paper = Rect::sized(self.config.width, page.length.max(area.bottom()));
        let band = Band {
            items: page.items.clone(),
            lines: transcribe(&page.items, paper, column),
            movement: Movement::By(paper.height),
        };
        self.finish_band(band, paper.height, recorder);
    }

    pub fn set_page_area(&mut self, asked: Rect, recorder: &mut Recorder) {
        let whole = self.whole_page();
        let size = format!("{} by {} dots", whole.width, whole.height);
        let Some(area) = asked.intersection(&whole) else {
            let message = format!("the area lies outside the page, {size}, so it is ignored");
            recorder.warn(DiagnosticCode::BadParameter, message);
            return;
        };
        if area != asked {
            let message = format!("the area is cut down to the page, {size}");
            recorder.note(DiagnosticCode::Clipped, message);
        }
        self.go_to_start_of_area(recorder);
        self.page_layout.area = Some(area);
        if let Some(page) = &mut self.page {
            page.length = page.length.max(area.bottom());
        }
    }

    pub fn set_page_direction(&mut self, direction: Turn, recorder: &mut Recorder) {
        self.go_to_start_of_area(recorder);
        self.page_layout.direction = direction;
    }

    /// Wipes the page's print area. In standard mode it drops the line.
    pub fn clear_page_area(&mut self, recorder: &mut Recorder) {
        let area = self.page_area();
        let Some(page) = &mut self.page else {
            self.clear_line();
            return;
        };
        self.line.items.clear();
        self.line.forget_height();
        recorder.budget().keep(page.items.len());
        for item in std::mem::take(&mut page.items) {
            if item.rect.intersection(&area).is_some() {
                recorder.budget().print(&item);
            }
            if let Some(rest) = item.erased(&area) {
                page.items.push(rest);
            }
        }
        page.printed = page.printed.min(page.items.len());
        if self.profile.has(Quirk::CancelReturnsToStart) {
            self.go_to_start_of_area(recorder);
        }
    }

    /// The row of the frame on which the line stands.
    pub fn baseline(&self) -> Dots {
        let Some(page) = &self.page else {
            return Dots::ZERO;
        };
        if page.y_is_baseline {
            return page.y;
        }
        let ascent = match self.line.printed_ascent {
            Some(ascent) => ascent,
            None if self.line.is_empty() => {
                let style = self.text_style(CharacterWidth::Half);
                style.height() - self.descent(&style)
            }
            None => self.line.ascent,
        };
        page.y + ascent
    }

    pub fn move_baseline(&mut self, baseline: Dots, recorder: &mut Recorder) {
        let before = self.baseline();
        self.set_baseline(baseline, recorder);
        if self.baseline() != before {
            self.line.forget_height();
        }
    }

    /// The area's size as the text reads.
    pub(super) fn page_frame(&self) -> Rect {
        let area = self.page_area();
        if self.page_layout.direction.is_sideways() {
            Rect::sized(area.height, area.width)
        } else {
            Rect::sized(area.width, area.height)
        }
    }

    /// Fixes the baseline where it is, so that tall things no longer push the line down.
    pub(super) fn fix_baseline(&mut self, recorder: &mut Recorder) {
        if self.is_in_page_mode() {
            let baseline = self.baseline().min(self.page_frame().height);
            self.set_baseline(baseline, recorder);
        }
    }

    /// Places the line in the page, and starts the next one `distance` further down.
    pub(super) fn next_page_line(&mut self, distance: Dots, recorder: &mut Recorder) {
        self.place_line(recorder);
        self.line = Line::default();
        if let Some(page) = &mut self.page {
            page.y = (page.y + distance).max(Dots::ZERO);
        }
    }

    fn whole_page(&self) -> Rect {
        let mut width = self.config.width;
        if self.profile.has(Quirk::PageOneDotNarrower) {
            width -= Dots::ONE;
        }
        Rect::sized(width, self.profile.page_length)
    }

    fn page_area(&self) -> Rect {
        self.page_layout.area.unwrap_or_else(|| {
            let whole = self.whole_page();
            let length = self.profile.default_page_length.unwrap_or(whole.height);
            Rect::sized(whole.width, length.min(whole.height))
        })
    }

    fn go_to_start_of_area(&mut self, recorder: &mut Recorder) {
        self.place_line(recorder);
        if let Some(page) = &mut self.page {
            page.y = Dots::ZERO;
            page.y_is_baseline = false;
            self.line = Line::default();
        }
    }

    fn set_baseline(&mut self, baseline: Dots, recorder: &mut Recorder) {
        let height = self.page_frame().height;
        if !(Dots::ZERO..=height).contains(&baseline) {
            let message = format!(
                "row {baseline} is outside the area, which is {height} tall, so the position stays"
            );
            recorder.warn(DiagnosticCode::BadParameter, message);
            return;
        }
        self.place_line(recorder);
        if let Some(page) = &mut self.page {
            page.y = baseline;
            page.y_is_baseline = true;
        }
    }

    /// Moves the line's items to the page. The print position and the line's height stay.
    fn place_line(&mut self, recorder: &mut Recorder) {
        if !self.is_in_page_mode() {
            return;
        }
        let baseline = self.baseline();
        for item in std::mem::take(&mut self.line.items) {
            self.place_in_page(item.moved(Dots::ZERO, baseline), recorder);
        }
    }

    /// Takes an item from the frame to its place in the page.
    pub(super) fn place_in_page(&mut self, item: Item, recorder: &mut Recorder) {
        let frame = self.page_frame();
        let fits = item.rect.intersection(&frame) == Some(item.rect);
        if !fits && !item.is_blank() && !loses_only_a_blank_top(&item, frame) {
            warn_of_clipping(&item, recorder);
        }
        let Some(item) = item.clipped(&frame) else {
            return;
        };
        if !matches!(item.ink, Ink::Glyphs(_)) {
            let rect = item.rect;
            recorder.budget().work_dots(rect.width, rect.height);
        }
        let area = self.page_area();
        let item = item.turned(self.page_layout.direction, frame.width, frame.height);
        if let Some(page) = &mut self.page {
            page.length = page.length.max(area.bottom());
            page.items.push(item.moved(area.x, area.y));
        }
    }
}

/// Some libraries set a page's first baseline a dot too high, which cuts off no ink.
fn loses_only_a_blank_top(item: &Item, frame: Rect) -> bool {
    let Rect {
        x,
        y,
        width,
        height,
    } = item.rect;
    let lost = Rect {
        x,
        y,
        width,
        height: -y,
    };
    let kept = Rect {
        x,
        y: Dots::ZERO,
        width,
        height: height + y,
    };
    item.rect.intersection(&frame) == Some(kept) && item.is_blank_within(lost)
}

fn warn_of_clipping(item: &Item, recorder: &mut Recorder) {
    let names = recorder.command_names();
    let fix = if item.rect.y < Dots::ZERO {
        let command = names.set_baseline;
        format!("things stand on the baseline, so move it down with {command}")
    } else {
        format!("enlarge the area with {}", names.set_page_area)
    };
    let message =
        format!("this reaches outside the page area, and that part does not print; {fix}");
    recorder.warn_at(item.bytes.start, DiagnosticCode::Clipped, message);
}
