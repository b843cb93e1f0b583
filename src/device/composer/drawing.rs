//! Lines and rectangles, in a page and between the lines of standard mode.

use super::Composer;
use crate::device::{Band, Movement, Recorder};
use crate::paper::{DiagnosticCode, Ink, Item, ItemKind};
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

/// The limit on vertical lines that run at once. A table needs few, and each is drawn again for every line of text.
const MOST_VERTICAL_LINES: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Point {
    pub x: Dots,
    pub y: Dots,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LineStyle {
    pub thickness: Dots,
    /// Two strokes, with a gap as thick as each.
    pub double: bool,
}

impl LineStyle {
    /// The distance from one edge of the line to the other, with the gap of a double line.
    fn breadth(self) -> Dots {
        if self.double {
            self.thickness * 3
        } else {
            self.thickness
        }
    }

    /// How far each stroke is from the line's top or left edge.
    fn strokes(self) -> Vec<Dots> {
        if self.double {
            vec![Dots::ZERO, self.thickness * 2]
        } else {
            vec![Dots::ZERO]
        }
    }
}

impl Composer {
    /// Draws a horizontal or vertical line in the page. It grows downwards or to the right.
    pub fn draw_line(&mut self, style: LineStyle, from: Point, to: Point, recorder: &mut Recorder) {
        let Some(span) = self.span_in_page(from, to, recorder) else {
            return;
        };
        for indent in style.strokes() {
            let stroke = if from.y == to.y {
                Rect {
                    height: style.thickness,
                    ..span
                }
                .moved(Dots::ZERO, indent)
            } else {
                Rect {
                    width: style.thickness,
                    ..span
                }
                .moved(indent, Dots::ZERO)
            };
            self.fill_in_page(stroke, recorder);
        }
    }

    /// Draws a rectangle between two corners of the page. Its sides grow inwards.
    pub fn draw_rectangle(
        &mut self,
        style: LineStyle,
        from: Point,
        to: Point,
        recorder: &mut Recorder,
    ) {
        let Some(outer) = self.span_in_page(from, to, recorder) else {
            return;
        };
        for indent in style.strokes() {
            let size = Rect::sized(outer.width - indent * 2, outer.height - indent * 2);
            let frame = size.moved(outer.x + indent, outer.y + indent);
            let top = Rect {
                height: style.thickness,
                ..frame
            };
            let left = Rect {
                width: style.thickness,
                ..frame
            };
            let bottom = top.moved(Dots::ZERO, frame.height - style.thickness);
            let right = left.moved(frame.width - style.thickness, Dots::ZERO);
            for side in [top, left, bottom, right] {
                if let Some(side) = side.intersection(&outer) {
                    self.fill_in_page(side, recorder);
                }
            }
        }
    }

    /// Prints a line across the paper in standard mode, and feeds at least `feed`.
    pub fn print_horizontal_line(
        &mut self,
        style: LineStyle,
        ends: [Dots; 2],
        feed: Dots,
        recorder: &mut Recorder,
    ) {
        let rows = feed.max(style.breadth());
        let mut band = Band::feed(Movement::By(rows));
        let [from, to] = ends;
        let left = self.print_area().left + from.min(to);
        let width = Dots((to - from).0.abs()) + Dots::ONE;
        let paper = Rect::sized(self.config.width, rows);
        for indent in style.strokes() {
            let stroke = Rect::sized(width, style.thickness).moved(left, indent);
            if let Some(item) = self.rule(stroke, paper, recorder) {
                band.items.push(item);
            }
        }
        self.finish_band(band, rows, recorder);
    }

    /// Starts a line that runs down the paper beside all that prints in standard mode.
    pub fn begin_vertical_line(&mut self, x: Dots, style: LineStyle, recorder: &mut Recorder) {
        if self.vertical_lines.len() < MOST_VERTICAL_LINES {
            self.vertical_lines.insert(x, style);
        } else {
            let message = format!("{MOST_VERTICAL_LINES} lines are running already; end one first");
            recorder.warn(DiagnosticCode::IgnoredCommand, message);
        }
    }

    pub fn end_vertical_line(&mut self, x: Dots) {
        self.vertical_lines.remove(&x);
    }

    pub(super) fn add_vertical_lines(&self, band: &mut Band, recorder: &Recorder) {
        let Movement::By(rows) = band.movement else {
            return;
        };
        let paper = Rect::sized(self.config.width, rows);
        for (&x, style) in &self.vertical_lines {
            for indent in style.strokes() {
                let left = self.print_area().left + x + indent;
                let stroke = Rect::sized(style.thickness, rows).moved(left, Dots::ZERO);
                if let Some(item) = self.rule(stroke, paper, recorder) {
                    band.items.push(item);
                }
            }
        }
    }

    /// The rectangle that has both points in its corners, if they lie in the page's area.
    fn span_in_page(&self, from: Point, to: Point, recorder: &mut Recorder) -> Option<Rect> {
        let frame = self.page_frame();
        let (left, right) = (from.x.min(to.x), from.x.max(to.x));
        let (top, bottom) = (from.y.min(to.y), from.y.max(to.y));
        let starts_inside = left < frame.width && top < frame.height;
        if !starts_inside || right > frame.width || bottom > frame.height {
            let message = format!(
                "the line leaves the area, {} by {} dots, so it is ignored",
                frame.width, frame.height
            );
            recorder.warn(DiagnosticCode::BadParameter, message);
            return None;
        }
        Some(Rect::sized(right - left + Dots::ONE, bottom - top + Dots::ONE).moved(left, top))
    }

    fn fill_in_page(&mut self, rect: Rect, recorder: &mut Recorder) {
        if let Some(item) = self.rule(rect, self.page_frame(), recorder) {
            recorder.budget().keep(item.weight());
            self.place_in_page(item, recorder);
        }
    }

    /// A black rectangle, as far as it lies within `bounds`.
    fn rule(&self, rect: Rect, bounds: Rect, recorder: &Recorder) -> Option<Item> {
        let rect = rect.intersection(&bounds)?;
        let row = Bitmap::from_fn(rect.width, Dots::ONE, |_, _| true);
        Some(self.item(ItemKind::Rule, Ink::Stripes(row.into()), rect, recorder))
    }
}
