//! The smoked cover, the roll that shows through it, and the lever that opens it.

use eframe::egui::{Color32, Painter, Rangef, Rect, Sense, Shape, Stroke, Ui, lerp, pos2, vec2};

use super::{Drawing, LIP_HEIGHT, case, focus_ring, hot_spot};
use crate::gui::design::colour::{CAVITY, LEVER, PAPER, ROLL_CORE, darker, lighter};
use crate::gui::design::{MOTION, paint};
use crate::gui::message::Outbox;
use crate::printer::Action;
use crate::profile::Fault;
use crate::units::Millimetres;

/// Only for the drawing: a roll gets thinner as it is used, but runs out only when the user says so.
const ROLL_LENGTH: Millimetres = Millimetres(30_000.0);
/// How far above its hinge the edge of the open cover stands.
const OPEN_HEIGHT: f32 = 66.0;

pub fn show(ui: &Ui, drawing: &Drawing<'_>, outbox: &Outbox) {
    let open = drawing.has(Fault::CoverOpen);
    let id = ui.scope_id().with("cover swing");
    let openness = ui.ctx().animate_bool_with_time(id, open, MOTION);

    let hinge_y = drawing.slot_y + drawing.scaled(LIP_HEIGHT + 2.0);
    let closed_edge_y = drawing.face.top() - drawing.scaled(5.0);
    let front = drawing.face.x_range().shrink(drawing.scaled(30.0));
    let back = front.shrink(case::taper(drawing) * 0.45);
    let bay = Rect::from_x_y_ranges(back, hinge_y..=closed_edge_y);
    let outline = |edge_y: f32| {
        let radius = drawing.scaled(7.0);
        paint::rounded(&[
            (pos2(back.min, hinge_y), radius),
            (pos2(back.max, hinge_y), radius),
            (pos2(front.max, edge_y), radius),
            (pos2(front.min, edge_y), radius),
        ])
    };
    let painter = ui.painter();
    painter.add(Shape::convex_polygon(
        outline(closed_edge_y),
        CAVITY,
        Stroke::NONE,
    ));
    paint_roll(painter, drawing, bay);

    let edge_y = lerp(
        closed_edge_y..=hinge_y - drawing.scaled(OPEN_HEIGHT),
        openness,
    );
    let can_open = drawing.snapshot.profile.faults.contains(&Fault::CoverOpen);
    let name = if open {
        "Close the cover"
    } else {
        "Open the cover"
    };
    let clickable = Rect::from_x_y_ranges(front, hinge_y.min(edge_y)..=closed_edge_y);
    let response = can_open.then(|| hot_spot(ui, clickable, "cover", name).on_hover_text(name));
    let hovered = response.as_ref().is_some_and(|response| response.hovered());

    let tint = lighter(CAVITY, 0.1).gamma_multiply(if hovered { 0.6 } else { 0.76 });
    let frame = Stroke::new(drawing.scaled(1.5), lighter(drawing.case_colour, 0.22));
    if (edge_y - hinge_y).abs() > 4.0 {
        painter.add(Shape::convex_polygon(outline(edge_y), tint, frame));
        let gloss =
            Rect::from_x_y_ranges(back.shrink(6.0), Rangef::new(hinge_y, edge_y).as_positive());
        let gloss = gloss.with_max_y(gloss.center().y);
        paint::fade(
            painter,
            gloss,
            Color32::from_white_alpha(22),
            Color32::TRANSPARENT,
        );
    }
    let handle = Rect::from_center_size(
        pos2(front.center(), edge_y),
        vec2(64.0, 5.0) * drawing.scale,
    );
    painter.rect_filled(handle, 2.5, lighter(drawing.case_colour, 0.3));

    let Some(response) = response else {
        return;
    };
    focus_ring(ui, &response);
    let lever = lever(ui, drawing, openness).on_hover_text(name);
    if response.clicked() || lever.clicked() {
        outbox.act(if open {
            Action::Clear(Fault::CoverOpen)
        } else {
            Action::Cause(Fault::CoverOpen)
        });
    }
}

/// The lever does the same as a click on the cover, so it takes no keyboard focus.
fn lever(ui: &Ui, drawing: &Drawing<'_>, openness: f32) -> eframe::egui::Response {
    let offset = vec2(-15.0, -19.0 + 8.0 * openness) * drawing.scale;
    let centre = drawing.face.right_top() + offset - vec2(case::taper(drawing) * 0.2, 0.0);
    let knob = Rect::from_center_size(centre, vec2(9.0, 22.0) * drawing.scale);
    let shades = [lighter(LEVER, 0.15), darker(LEVER, 0.15)];
    paint::shaded_box(ui.painter(), knob, [drawing.scaled(4.0); 2], shades);
    let response = ui.interact(knob.expand(5.0), ui.scope_id().with("lever"), Sense::CLICK);
    crate::gui::design::widgets::name_button(&response, "Cover lever");
    response.on_hover_cursor(eframe::egui::CursorIcon::PointingHand)
}

fn paint_roll(painter: &Painter, drawing: &Drawing<'_>, bay: Rect) {
    let across = drawing.paper_edges.intersection(bay.x_range().shrink(10.0));
    let core = Rangef::point(bay.center().y).expand(bay.height() * 0.12);
    let core = Rect::from_x_y_ranges(across.expand(5.0), core);
    paint_cylinder(painter, core, ROLL_CORE);
    if drawing.has(Fault::PaperOut) {
        return;
    }
    let snapshot = drawing.snapshot;
    let used = snapshot.profile.dpi.millimetres(snapshot.state.paper_used);
    let share_left = if drawing.has(Fault::PaperNearEnd) {
        0.02
    } else {
        (1.0 - used.0 / ROLL_LENGTH.0).max(0.25)
    };
    let radius = bay.height() * lerp(0.13..=0.43, share_left.sqrt());
    let roll = Rect::from_x_y_ranges(across, Rangef::point(bay.center().y).expand(radius));
    paint_cylinder(painter, roll, PAPER);
}

/// Paints a cylinder that lies on its side and is lit from above.
fn paint_cylinder(painter: &Painter, rect: Rect, colour: Color32) {
    let (upper, lower) = rect.split_top_bottom_at_fraction(0.35);
    paint::fade(painter, upper, darker(colour, 0.3), colour);
    paint::fade(painter, lower, colour, darker(colour, 0.62));
}
