//! Rulers along the top and the left of the paper, in millimetres and in dots.

use std::ops::Range;

use eframe::egui::{Align2, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::piece::DrawnPiece;
use crate::gui::design::{font, palette};
use crate::units::{Dots, Millimetres};

/// The height of the two rulers along the top.
pub const TOP_HEIGHT: f32 = 38.0;
/// The width of the two rulers down the left.
pub const LEFT_WIDTH: f32 = 88.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Millimetres,
    Dots,
}

struct Tick {
    at: Dots,
    number: i32,
    unit: Unit,
}

/// Round numbers from `range`, at least `apart` points from one another.
fn round_numbers(range: Range<i32>, points_each: f32, apart: f32) -> impl Iterator<Item = i32> {
    let steps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
    let wide_enough = |&step: &i32| step as f32 * points_each >= apart;
    let step = steps.into_iter().find(wide_enough).unwrap_or(2000);
    (range.start - range.start % step..=range.end).step_by(step as usize)
}

fn ticks(drawn: &DrawnPiece<'_>, range: Range<Dots>, apart: f32) -> Vec<Tick> {
    let dpi = drawn.placed.profile.dpi;
    let mut ticks = Vec::new();
    for number in round_numbers(range.start.0..range.end.0, drawn.scale, apart) {
        let at = Dots(number);
        ticks.push(Tick {
            at,
            number,
            unit: Unit::Dots,
        });
    }
    let millimetres = dpi.millimetres(range.start).0 as i32..dpi.millimetres(range.end).0 as i32;
    for number in round_numbers(millimetres, drawn.scale * dpi.per_mm(), apart) {
        let at = dpi.dots(Millimetres(number as f32));
        ticks.push(Tick {
            at,
            number,
            unit: Unit::Millimetres,
        });
    }
    ticks
}

pub fn paint(ui: &Ui, pieces: &[DrawnPiece<'_>]) {
    let view = ui.max_rect();
    let painter = ui.painter();
    let palette = palette(ui);
    let stroke = Stroke::new(1.0, palette.muted);
    let label = |at: Pos2, anchor: Align2, text: &str| {
        painter.text(at, anchor, text, font::mono(font::TINY), palette.muted);
    };

    painter.rect_filled(
        view.with_max_x(view.left() + LEFT_WIDTH),
        0.0,
        palette.panel,
    );
    for drawn in pieces {
        for tick in ticks(drawn, drawn.rows_in_view(), 36.0) {
            let y = drawn.y(tick.at);
            // The last number of one piece would run into the first of the next.
            if y + 12.0 < drawn.outline().bottom() {
                let x = match tick.unit {
                    Unit::Millimetres => view.left() + 38.0,
                    Unit::Dots => view.left() + LEFT_WIDTH,
                };
                painter.hline(x - 6.0..=x, y, stroke);
                label(
                    pos2(x - 8.0, y),
                    Align2::RIGHT_CENTER,
                    &tick.number.to_string(),
                );
            }
        }
    }

    let top = Rect::from_min_size(view.min, vec2(view.width(), TOP_HEIGHT));
    painter.rect_filled(top, 0.0, palette.panel);
    label(
        view.min + vec2(30.0, TOP_HEIGHT / 2.0 - 3.0),
        Align2::RIGHT_BOTTOM,
        "mm",
    );
    label(
        view.min + vec2(LEFT_WIDTH - 8.0, TOP_HEIGHT - 3.0),
        Align2::RIGHT_BOTTOM,
        "dots",
    );
    let Some(drawn) = pieces.last() else {
        return;
    };
    for tick in ticks(drawn, Dots::ZERO..drawn.placed.piece.width, 44.0) {
        let x = drawn.x(tick.at);
        if x > view.left() + LEFT_WIDTH {
            let y = match tick.unit {
                Unit::Millimetres => view.top() + TOP_HEIGHT / 2.0,
                Unit::Dots => view.top() + TOP_HEIGHT,
            };
            painter.vline(x, y - 13.0..=y, stroke);
            label(
                pos2(x + 3.0, y - 3.0),
                Align2::LEFT_BOTTOM,
                &tick.number.to_string(),
            );
        }
    }
}
