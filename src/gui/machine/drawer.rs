//! The cash drawer that the printer stands on.

use std::time::Duration;

use eframe::egui::{Align2, Painter, Rect, Stroke, StrokeKind, Ui, vec2};

use super::{DRAWER_HEIGHT, DRAWER_OVERHANG, Drawing, focus_ring, hot_spot};
use crate::gui::design::colour::{BANKNOTES, CASE_BLACK, CAVITY, DARK, METAL, darker, lighter};
use crate::gui::design::{MOTION, font, paint, repaint_in};
use crate::gui::message::Outbox;
use crate::printer::Action;

/// How long the label reports a pulse. The pulse itself lasts only about a tenth of a second.
const PULSE_SHOWN: Duration = Duration::from_millis(1500);

pub fn show(ui: &Ui, drawing: &Drawing<'_>, outbox: &Outbox) {
    let open = drawing.snapshot.state.drawer_open;
    let id = ui.scope_id().with("drawer slide");
    let openness = ui.ctx().animate_bool_with_time(id, open, MOTION);

    let top = drawing.face.bottom();
    let across = drawing
        .face
        .x_range()
        .expand(drawing.scaled(DRAWER_OVERHANG));
    let housing = Rect::from_x_y_ranges(across, top..=top + drawing.scaled(DRAWER_HEIGHT));
    let painter = ui.painter();
    let shades = [lighter(CASE_BLACK, 0.07), darker(CASE_BLACK, 0.12)];
    paint::shaded_box(painter, housing, [drawing.scaled(8.0); 2], shades);
    let opening = housing.shrink2(vec2(14.0, 9.0) * drawing.scale);
    painter.rect_filled(opening, drawing.scaled(4.0), CAVITY);

    // It slides towards the viewer, so its front comes down the screen and grows.
    let front = opening
        .shrink(1.5)
        .translate(vec2(0.0, drawing.scaled(27.0) * openness))
        .expand2(vec2(drawing.scaled(12.0) * openness, 0.0));
    if openness > 0.0 {
        paint_tray(painter, drawing, opening.with_max_y(front.top() + 2.0));
    }
    let name = if open {
        "Close the drawer"
    } else {
        "Open the drawer"
    };
    let response = hot_spot(ui, opening.union(front), "drawer", name);
    let fill = lighter(CASE_BLACK, if response.hovered() { 0.08 } else { 0.02 });
    let edge = Stroke::new(1.0, lighter(CASE_BLACK, 0.12));
    painter.rect(front, drawing.scaled(4.0), fill, edge, StrokeKind::Inside);

    let lock = front.center();
    painter.circle_filled(lock, drawing.scaled(6.5), darker(METAL, 0.15));
    let keyhole = Rect::from_center_size(lock, vec2(1.6, 7.0) * drawing.scale);
    painter.rect_filled(keyhole, 0.5, CAVITY);
    paint_label(ui, drawing, front);

    focus_ring(ui, &response);
    if response.on_hover_text(name).clicked() {
        outbox.act(Action::Drawer { open: !open });
    }
}

fn paint_tray(painter: &Painter, drawing: &Drawing<'_>, tray: Rect) {
    const COMPARTMENTS: usize = 5;
    let inside = tray.shrink2(vec2(drawing.scaled(8.0), 2.0));
    let pitch = inside.width() / COMPARTMENTS as f32;
    for (index, colour) in BANKNOTES.into_iter().cycle().take(COMPARTMENTS).enumerate() {
        let corner = inside.min + vec2(pitch * index as f32, 0.0);
        let notes = Rect::from_min_size(corner, vec2(pitch, inside.height()));
        let notes = notes.shrink2(vec2(drawing.scaled(7.0), 0.0));
        paint::fade(painter, notes, darker(colour, 0.6), colour);
        let clip = Stroke::new(drawing.scaled(3.0), METAL);
        painter.vline(notes.center().x, notes.top()..=notes.center().y + 3.0, clip);
    }
}

fn paint_label(ui: &Ui, drawing: &Drawing<'_>, front: Rect) {
    let snapshot = drawing.snapshot;
    let pulse_left = snapshot
        .drawer_pulsed
        .and_then(|pulsed| (pulsed + PULSE_SHOWN).checked_sub(drawing.now));
    let mut colour = DARK.muted;
    let state = if let Some(left) = pulse_left {
        repaint_in(ui.ctx(), left);
        colour = DARK.accent;
        "pulse received"
    } else if snapshot.state.drawer_open {
        "open"
    } else {
        "closed"
    };
    ui.painter().text(
        front.left_center() + vec2(drawing.scaled(16.0), 0.0),
        Align2::LEFT_CENTER,
        format!("Cash drawer · {state}"),
        font::regular(drawing.font_size(font::SMALL)),
        colour,
    );
}
