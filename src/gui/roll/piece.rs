//! One piece of paper on the screen: where it lies, and how its media, ink and edges are painted.

use std::ops::Range;

use eframe::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, pos2, vec2};

use super::tiles::Tiles;
use super::zoom::Zoom;
use crate::gui::design::colour::{INK, LINER, LINER_EDGE, PAPER};
use crate::gui::design::{ink, paint};
use crate::gui::state::{PARTIAL_CUT_GAP, PlacedPiece};
use crate::paper::{Cut, Item, Media, TILE_ROWS};
use crate::raster;
use crate::units::{Dots, Offset};

/// A y on the screen is clamped to this many points either way, so that `f32` can still hold it precisely.
pub const MAX_SCREEN_Y: f64 = 1e5;

#[derive(Clone, Copy)]
pub struct DrawnPiece<'a> {
    pub placed: &'a PlacedPiece,
    /// The x of dot 0 on the screen.
    pub left: f32,
    /// The y of row 0 on the screen. It may be too far out of view for `f32`.
    pub top: f64,
    pub zoom: Zoom,
    /// Points to a dot.
    pub scale: f32,
    pub view: Rect,
}

impl<'a> DrawnPiece<'a> {
    pub fn x(&self, dots: Dots) -> f32 {
        self.left + dots.0 as f32 * self.scale
    }

    pub fn y(&self, row: Dots) -> f32 {
        let y = self.top + f64::from(row.0) * f64::from(self.scale);
        y.clamp(-MAX_SCREEN_Y, MAX_SCREEN_Y) as f32
    }

    /// The column and the row under a point.
    pub fn dot_at(&self, point: Pos2) -> (Dots, Dots) {
        let x = (point.x - self.left) / self.scale;
        let y = (f64::from(point.y) - self.top) / f64::from(self.scale);
        (Dots(x.floor() as i32), Dots(y.floor() as i32))
    }

    pub fn rect(&self, rect: raster::Rect) -> Rect {
        Rect::from_min_max(
            pos2(self.x(rect.x), self.y(rect.y)),
            pos2(self.x(rect.right()), self.y(rect.bottom())),
        )
    }

    /// The paper, which is wider than the head.
    pub fn outline(&self) -> Rect {
        let piece = &self.placed.piece;
        let margin = (self.placed.paper_width() - piece.width) / 2;
        self.rect(raster::Rect {
            x: -margin,
            y: Dots::ZERO,
            width: piece.width + margin * 2,
            height: piece.length,
        })
    }

    /// The paper, cut off a little outside the view so that its coordinates stay small.
    pub fn visible_outline(&self) -> Rect {
        self.outline().intersect(self.view.expand(80.0))
    }

    pub fn rows_in_view(&self) -> Range<Dots> {
        let (_, top) = self.dot_at(self.view.min);
        let (_, bottom) = self.dot_at(self.view.max);
        top.max(Dots::ZERO)..(bottom + Dots::ONE).min(self.placed.piece.length)
    }

    fn tiles_in_view(&self) -> Range<usize> {
        let rows = self.rows_in_view();
        rows.start.count() / TILE_ROWS.count()..rows.end.count().div_ceil(TILE_ROWS.count())
    }

    /// Where the things that these bytes printed are, if they are in view.
    pub fn printed_by(&self, bytes: &Range<Offset>) -> Vec<Rect> {
        /// At most this many items are outlined, which is enough to show even a whole page of text as selected.
        const MOST_OUTLINES: usize = 300;
        let piece = &self.placed.piece;
        let items = self
            .tiles_in_view()
            .flat_map(|tile| piece.items_in_tile(tile));
        let mut rects = Vec::new();
        for item in items {
            if item.bytes.start < bytes.end && bytes.start < item.bytes.end {
                let rect = self.rect(item.rect).intersect(self.view.expand(9.0));
                // An item that crosses tiles is met once in each.
                if !rects.contains(&rect) {
                    rects.push(rect);
                }
            }
            if rects.len() == MOST_OUTLINES {
                break;
            }
        }
        rects
    }

    /// The smallest item under a point.
    pub fn item_at(&self, point: Pos2) -> Option<&'a Item> {
        let (x, y) = self.dot_at(point);
        let items = self
            .placed
            .piece
            .items_in_tile(y.count() / TILE_ROWS.count());
        items
            .filter(|item| item.rect.contains(x, y))
            .min_by_key(|item| item.rect.width.count() * item.rect.height.count())
    }

    /// `cut_above` is how the piece before this one ended.
    pub fn paint(&self, painter: &Painter, tiles: &mut Tiles, cut_above: Cut, shadow: Color32) {
        let paper = self.visible_outline();
        if !paper.is_positive() {
            return;
        }
        paint::shadow(painter, paper, 5.0, shadow);
        painter.rect_filled(paper, 0.0, PAPER);
        let on_paper = painter.with_clip_rect(paper);
        self.paint_media(&on_paper);
        self.paint_ink(&on_paper, tiles);

        let piece = &self.placed.piece;
        if cut_above == Cut::Tear {
            self.paint_teeth(painter, Dots::ZERO, -1.0);
        }
        if piece.cut == Cut::Tear {
            self.paint_teeth(painter, piece.length, 1.0);
        }
        if cut_above == Cut::Partial {
            let bridge = raster::Rect {
                x: piece.width / 2 - Dots(10),
                y: -PARTIAL_CUT_GAP - Dots(2),
                width: Dots(20),
                height: PARTIAL_CUT_GAP + Dots(4),
            };
            painter.rect_filled(self.rect(bridge), 0.0, PAPER);
        }
    }

    fn paint_ink(&self, painter: &Painter, tiles: &mut Tiles) {
        let texels_per_dot =
            self.zoom.sixteenths().min(ink::FULL_SIZE) as f32 / ink::FULL_SIZE as f32;
        let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        for tile in self.tiles_in_view() {
            if let Some(texture) = tiles.get(painter.ctx(), self.placed, tile, self.zoom) {
                let corner = pos2(self.left, self.y(TILE_ROWS * tile as i32));
                let size = texture.size_vec2() / texels_per_dot * self.scale;
                let rect = Rect::from_min_size(corner, size);
                painter.image(texture.id(), rect, whole_texture, Color32::WHITE);
            }
        }
    }

    /// The edge that a tear bar leaves. `direction` is -1 for teeth that point up, and 1 for down.
    fn paint_teeth(&self, painter: &Painter, row: Dots, direction: f32) {
        let y = self.y(row);
        if !self.view.expand(40.0).y_range().contains(y) {
            return;
        }
        let paper = self.outline();
        let teeth = (paper.width() / (14.0 * self.scale).max(6.0))
            .round()
            .max(1.0);
        let width = paper.width() / teeth;
        for tooth in 0..teeth as u32 {
            let left = paper.left() + tooth as f32 * width;
            let corners = vec![
                pos2(left, y - direction),
                pos2(left + width, y - direction),
                pos2(left + width / 2.0, y + direction * width / 2.0),
            ];
            painter.add(Shape::convex_polygon(corners, PAPER, Stroke::NONE));
        }
    }

    /// Every row in view, or just above it, that is a whole number of pitches from `first`.
    fn repeating_rows(&self, first: Dots, pitch: Dots) -> impl Iterator<Item = Dots> {
        let rows = self.rows_in_view();
        let start = rows.start.next_on_grid(first, pitch) - pitch;
        (start.0..=rows.end.0)
            .step_by(pitch.count().max(1))
            .map(Dots)
    }

    /// What was on the paper before it was printed.
    fn paint_media(&self, painter: &Painter) {
        let paper = self.outline();
        match self.placed.piece.media {
            Media::Plain => {}
            Media::Marked { first, pitch } => {
                // Marks are on the back, and show through at the edge.
                let size = vec2(3.5, 5.0) * self.placed.profile.dpi.per_mm() * self.scale;
                for row in self.repeating_rows(first, pitch) {
                    let mark = Rect::from_min_size(pos2(paper.left(), self.y(row)), size);
                    painter.rect_filled(mark, 0.0, INK);
                }
            }
            Media::Labels { first, length, gap } => {
                painter.rect_filled(self.visible_outline(), 0.0, LINER);
                let across = paper.x_range().shrink(10.0 * self.scale);
                let corners = (12.0 * self.scale).min(40.0);
                let edge = Stroke::new(1.0, LINER_EDGE);
                for row in self.repeating_rows(first, length + gap) {
                    let label = Rect::from_x_y_ranges(across, self.y(row)..=self.y(row + length));
                    painter.rect(label, corners, PAPER, edge, StrokeKind::Inside);
                }
            }
        }
    }
}
