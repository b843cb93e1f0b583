//! The case, in each of the three shapes.

use eframe::egui::{Color32, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::{DRAWER_HEIGHT, Drawing};
use crate::gui::design::colour::{CASE_BLACK, CAVITY, darker, lighter};
use crate::gui::design::{paint, palette};
use crate::profile::Shape;

/// How far the top of the case reaches behind the slot.
const BEHIND_SLOT: f32 = 20.0;
/// From the centre of a kiosk unit's screw to the nearest edges of the case.
const SCREW_INSET: f32 = 11.0;
/// How far the slot reaches past each edge of the paper.
const SLOT_OVERHANG: f32 = 11.0;

/// How much narrower the top is at its back edge, on each side. A kiosk unit is a square box.
pub fn taper(drawing: &Drawing<'_>) -> f32 {
    drawing.scaled(match drawing.shape {
        Shape::Counter => 20.0,
        Shape::Portable => 10.0,
        Shape::Kiosk => 0.0,
    })
}

fn corner_radius(drawing: &Drawing<'_>) -> f32 {
    drawing.scaled(match drawing.shape {
        Shape::Counter => 20.0,
        Shape::Portable => 44.0,
        Shape::Kiosk => 7.0,
    })
}

pub fn paint_shadow(ui: &Ui, drawing: &Drawing<'_>) {
    let mut foot = drawing.face.center_bottom();
    if drawing.snapshot.profile.drawer {
        foot.y += drawing.scaled(DRAWER_HEIGHT);
    }
    let reach = vec2(drawing.face.width() * 0.72, drawing.scaled(26.0));
    paint::glow(
        ui.painter(),
        foot,
        reach,
        palette(ui).shadow.gamma_multiply(1.6),
    );
}

/// The top of the case, with the slot in it.
pub fn paint_top(painter: &Painter, drawing: &Drawing<'_>) {
    let face = drawing.face;
    let back_y = drawing.slot_y - drawing.scaled(BEHIND_SLOT);
    let taper = taper(drawing);
    let radius = corner_radius(drawing);
    let outline = paint::rounded(&[
        (pos2(face.left() + taper, back_y), radius),
        (pos2(face.right() - taper, back_y), radius),
        (face.right_top(), 0.0),
        (face.left_top(), 0.0),
    ]);
    let back_shade = lighter(drawing.case_colour, 0.2);
    let front_shade = lighter(drawing.case_colour, 0.07);
    paint::shaded_polygon(painter, outline, back_shade, front_shade);
    if drawing.shape == Shape::Kiosk {
        let inset = drawing.scaled(SCREW_INSET);
        for x in [face.left() + inset, face.right() - inset] {
            paint_screw(painter, drawing, pos2(x, back_y + inset));
        }
    }

    let slot = slot_rect(drawing);
    let rim = slot.translate(vec2(0.0, 1.0));
    painter.rect_filled(rim, slot.height() / 2.0, lighter(drawing.case_colour, 0.3));
    painter.rect_filled(slot, slot.height() / 2.0, CAVITY);
}

pub fn slot_rect(drawing: &Drawing<'_>) -> Rect {
    let across = drawing.paper_edges.expand(drawing.scaled(SLOT_OVERHANG));
    let down = drawing.slot_y - drawing.scaled(8.0)..=drawing.slot_y + drawing.scaled(3.0);
    Rect::from_x_y_ranges(across, down)
}

pub fn paint_face(painter: &Painter, drawing: &Drawing<'_>) {
    let face = drawing.face;
    let radius = corner_radius(drawing);
    let shades = [
        darker(drawing.case_colour, 0.04),
        darker(drawing.case_colour, 0.2),
    ];
    paint::shaded_box(painter, face, [0.0, radius], shades);
    let edge = Stroke::new(1.0, lighter(drawing.case_colour, 0.24));
    painter.hline(face.x_range(), face.top(), edge);

    match drawing.shape {
        Shape::Counter => {}
        Shape::Kiosk => {
            let inset = drawing.scaled(SCREW_INSET);
            for x in [face.left() + inset, face.right() - inset] {
                paint_screw(painter, drawing, pos2(x, face.bottom() - inset));
            }
        }
        Shape::Portable => {
            for x in [face.left(), face.right()] {
                paint_grip(painter, drawing, pos2(x, face.top() + drawing.scaled(14.0)));
            }
        }
    }
}

fn paint_screw(painter: &Painter, drawing: &Drawing<'_>, centre: Pos2) {
    let groove = Stroke::new(1.0, darker(drawing.case_colour, 0.5));
    let radius = drawing.scaled(3.8);
    painter.circle(centre, radius, lighter(drawing.case_colour, 0.15), groove);
    let half = vec2(0.6, -0.6) * radius;
    painter.line_segment([centre - half, centre + half], groove);
}

/// The rubber pad on the side of a printer that is carried about.
fn paint_grip(painter: &Painter, drawing: &Drawing<'_>, centre: Pos2) {
    let pad = Rect::from_center_size(centre, vec2(11.0, 60.0) * drawing.scale);
    painter.rect_filled(pad, pad.width() / 2.0, darker(CASE_BLACK, 0.2));
    for rib in -2..=2 {
        let y = centre.y + drawing.scaled(8.0) * rib as f32;
        let stroke = Stroke::new(1.0, Color32::from_white_alpha(30));
        painter.hline(pad.shrink(2.0).x_range(), y, stroke);
    }
}
