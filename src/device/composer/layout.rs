//! Margins, alignment, tabs and the print position within a line.

use serde::{Deserialize, Serialize};

use super::line::Line;
use super::{CharacterWidth, Composer};
use crate::device::Recorder;
use crate::font::Face;
use crate::paper::DiagnosticCode;
use crate::profile::{FullLineTab, Quirk};
use crate::units::Dots;

const DEFAULT_TAB_COUNT: i32 = 32;
const DEFAULT_TAB_COLUMNS: i32 = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Alignment {
    #[default]
    Left,
    Centre,
    Right,
}

/// How lines lie on the paper in standard mode.
#[derive(Debug)]
pub(super) struct LineLayout {
    tabs: Vec<Dots>,
    alignment: Alignment,
    left_margin: Dots,
    area_width: Dots,
    /// An area that was set in mid-line, and waits for the next line.
    next_area: Option<PrintArea>,
}

impl LineLayout {
    pub fn new(paper_width: Dots, font: Face) -> Self {
        let tab_width = font.width() * DEFAULT_TAB_COLUMNS;
        Self {
            tabs: (1..=DEFAULT_TAB_COUNT).map(|n| tab_width * n).collect(),
            alignment: Alignment::Left,
            left_margin: Dots::ZERO,
            area_width: paper_width,
            next_area: None,
        }
    }
}

/// The part of the paper's width that lines use in standard mode.
#[derive(Debug, Clone, Copy)]
pub struct PrintArea {
    pub left: Dots,
    pub width: Dots,
}

impl Composer {
    /// The width that the head can print.
    pub fn printable_width(&self) -> Dots {
        self.config.width
    }

    /// The margin and the width that were set, cut down to the paper.
    pub fn print_area(&self) -> PrintArea {
        let left = self.layout.left_margin.min(self.config.width);
        let width = self.layout.area_width.min(self.config.width - left);
        PrintArea { left, width }
    }

    /// The length of a full line, in standard mode or in the page's area.
    pub fn line_length(&self) -> Dots {
        if self.is_in_page_mode() {
            self.page_frame().width
        } else {
            self.print_area().width
        }
    }

    /// What is left of the line after the print position. It is negative past the end.
    pub fn room_in_line(&self) -> Dots {
        self.line_length() - self.line.x
    }

    pub fn position(&self) -> Dots {
        self.line.x
    }

    pub fn is_at_line_start(&self) -> bool {
        self.line.is_empty() && !self.line.displaced
    }

    pub fn alignment(&self) -> Alignment {
        self.layout.alignment
    }

    pub fn set_alignment(&mut self, alignment: Alignment) {
        self.layout.alignment = alignment;
    }

    pub fn left_margin(&self) -> Dots {
        self.layout.left_margin
    }

    pub fn set_left_margin(&mut self, margin: Dots, recorder: &mut Recorder) {
        let width = self.config.width;
        if margin > width && self.profile.has(Quirk::WideMarginIgnored) {
            let message =
                format!("a margin of {margin} dots is past the paper's {width}, so it is ignored");
            recorder.warn(DiagnosticCode::BadParameter, message);
            return;
        }
        self.layout.left_margin = margin;
    }

    pub fn area_width(&self) -> Dots {
        self.layout.area_width
    }

    pub fn set_area_width(&mut self, width: Dots) {
        self.layout.area_width = width;
        if self.profile.has(Quirk::AreaWidthCutWhenSet) {
            self.layout.area_width = self.print_area().width;
        }
    }

    /// Sets both margins. If the line has begun, they count from the next one.
    pub fn set_print_area_from_next_line(&mut self, area: PrintArea) {
        self.layout.next_area = Some(area);
        if self.is_at_line_start() {
            self.use_next_print_area();
        }
    }

    pub(super) fn use_next_print_area(&mut self) {
        if let Some(area) = self.layout.next_area.take() {
            self.layout.left_margin = area.left;
            self.layout.area_width = area.width;
        }
    }

    /// Sets the tab positions, in characters of the present size.
    pub fn set_tabs(&mut self, columns: &[u8]) {
        let pitch = self.text_style(CharacterWidth::Half).pitch();
        self.layout.tabs = columns.iter().map(|&column| pitch * column).collect();
    }

    /// Moves the print position to `x`, counted from the start of the line.
    pub fn move_to(&mut self, x: Dots, recorder: &mut Recorder) {
        let length = self.line_length();
        if (Dots::ZERO..=length).contains(&x) {
            self.line.skip_to(x);
        } else {
            let message = format!(
                "dot {x} is outside the print area, which is {length} wide, so the position stays"
            );
            recorder.warn(DiagnosticCode::BadParameter, message);
        }
    }

    /// Moves the print position as a margin would, so that the line has still not begun.
    pub fn indent(&mut self, x: Dots, recorder: &mut Recorder) {
        self.move_to(x, recorder);
        self.line.displaced = false;
        self.line.extent = self.line.x;
    }

    /// Drops what the line holds, and goes back to its start.
    pub fn clear_line(&mut self) {
        self.line = Line::default();
    }

    pub fn tab(&mut self, recorder: &mut Recorder) {
        let set_tabs = recorder.command_names().set_tabs;
        if self.layout.tabs.is_empty() {
            let message = format!("no tab positions are set; {set_tabs} sets them");
            recorder.note(DiagnosticCode::IgnoredCommand, message);
            return;
        }
        let wraps_past_area = self.profile.has(Quirk::TabPastAreaWraps);
        if self.is_too_full_for_tab() {
            let rule = self.profile.full_line_tab;
            if rule == FullLineTab::Ignored {
                recorder.note(DiagnosticCode::IgnoredCommand, "the line is full");
                return;
            }
            self.line_feed(recorder);
            if rule == FullLineTab::OnlyWraps || wraps_past_area {
                return;
            }
        }
        let length = self.line_length();
        match self.layout.tabs.iter().find(|&&stop| stop > self.line.x) {
            Some(&stop) if stop > length && wraps_past_area => self.line_feed(recorder),
            Some(&stop) => self.line.skip_to(stop.min(length)),
            None => {
                let message = format!("there is no further tab position; {set_tabs} sets them");
                recorder.note(DiagnosticCode::IgnoredCommand, message);
            }
        }
    }

    fn is_too_full_for_tab(&self) -> bool {
        let room_needed = match self.profile.full_line_tab {
            FullLineTab::OnlyWraps => self.text_style(CharacterWidth::Half).pitch(),
            FullLineTab::WrapsThenTabs | FullLineTab::Ignored => Dots::ONE,
        };
        self.needs_new_line_for(room_needed)
    }

    /// Whether something of this width must wrap. At the start of a line nothing does, however wide it is.
    pub(super) fn needs_new_line_for(&self, width: Dots) -> bool {
        width > self.room_in_line() && self.line.x > Dots::ZERO
    }
}
