//! Where the paper comes out: the slot, the tear bar, a jam, and a kiosk's ticket.

use std::time::Duration;

use eframe::egui::{
    Align, Color32, Layout, Painter, Rect, Shape, Stroke, StrokeKind, Ui, UiBuilder, pos2, vec2,
};

use super::{Drawing, case};
use crate::engine::Snapshot;
use crate::gui::design::colour::{DARK, LAMP_RED, METAL, PAPER, darker};
use crate::gui::design::{ButtonWidget, Icon, paint, repaint_in, space, widgets};
use crate::gui::message::Outbox;
use crate::printer::{Action, PresenterPhase};
use crate::profile::{Blade, Fault, PresenterMode};
use crate::text::plural;

/// How much of a kiosk's ticket is outside, from 0 to 1, while the presenter holds one.
///
/// Asks for frames while the ticket moves.
pub fn ticket_travel(ui: &Ui, snapshot: &Snapshot) -> Option<f32> {
    let state = &snapshot.state;
    let moving_for = snapshot.epoch.elapsed().saturating_sub(state.phase_since);
    let share_moved =
        (moving_for.as_secs_f32() / state.move_time.as_secs_f32().max(0.001)).min(1.0);
    let travel = match state.phase {
        PresenterPhase::Empty | PresenterPhase::Loading => return None,
        _ if state.faults.contains(&Fault::PresenterJam) => return Some(0.2),
        PresenterPhase::AtExit | PresenterPhase::Ejecting => return Some(1.0),
        PresenterPhase::SlidingOut => share_moved,
        PresenterPhase::Retracting => 1.0 - share_moved,
    };
    if share_moved < 1.0 {
        ui.ctx().request_repaint();
    }
    Some(travel)
}

pub fn paint_slot(ui: &Ui, drawing: &Drawing<'_>) {
    let painter = ui.painter();
    let slot = case::slot_rect(drawing);
    if drawing.snapshot.profile.cutter.blade == Blade::TearBar {
        paint_tear_bar(painter, drawing, slot);
    }
    if drawing.snapshot.state.phase == PresenterPhase::AtExit {
        // The bezel lights up to show the customer where the ticket is.
        let bezel = slot.expand(4.0);
        let in_front = bezel.with_min_y(drawing.slot_y);
        let (left_of_paper, _) = bezel.split_left_right_at_x(drawing.paper_edges.min);
        let (_, right_of_paper) = bezel.split_left_right_at_x(drawing.paper_edges.max);
        for part in [in_front, left_of_paper, right_of_paper] {
            let light = Stroke::new(2.0, DARK.accent);
            let painter = painter.with_clip_rect(part);
            painter.rect_stroke(slot, slot.height() / 2.0, light, StrokeKind::Outside);
        }
    }
    if drawing.has(Fault::PaperJam) || drawing.has(Fault::PresenterJam) {
        paint_crumple(painter, drawing);
    }
    if drawing.has(Fault::CutterJam) {
        // The blade has stuck halfway across.
        let blade = Rect::from_x_y_ranges(slot.left() + 6.0..=slot.center().x, slot.y_range());
        paint::fade(painter, blade.shrink(1.0), METAL, darker(METAL, 0.4));
    }
    if drawing.has(Fault::Overheat) {
        let reach = vec2(slot.width() * 0.6, drawing.scaled(34.0));
        paint::glow(painter, slot.center(), reach, LAMP_RED.gamma_multiply(0.6));
    }
}

fn paint_tear_bar(painter: &Painter, drawing: &Drawing<'_>, slot: Rect) {
    let bar = slot.shrink2(vec2(drawing.scaled(6.0), 0.0));
    let teeth = (bar.width() / drawing.scaled(7.0)).round().min(400.0);
    let pitch = bar.width() / teeth;
    let base = drawing.slot_y + 1.0;
    for tooth in 0..teeth as usize {
        let left = bar.left() + pitch * tooth as f32;
        let corners = vec![
            pos2(left, base),
            pos2(left + pitch / 2.0, base - drawing.scaled(5.0)),
            pos2(left + pitch, base),
        ];
        painter.add(Shape::convex_polygon(
            corners,
            darker(METAL, 0.3),
            Stroke::NONE,
        ));
    }
    painter.rect_filled(bar.with_min_y(base), 1.0, darker(METAL, 0.3));
}

fn paint_crumple(painter: &Painter, drawing: &Drawing<'_>) {
    let pleat = drawing.scaled(7.0);
    for fold in 0..5 {
        let skew = drawing.scaled(if fold % 2 == 0 { 5.0 } else { -5.0 });
        let bottom = drawing.slot_y - pleat * fold as f32;
        let corners = vec![
            pos2(drawing.paper_edges.min - skew, bottom),
            pos2(drawing.paper_edges.min + skew, bottom - pleat - skew / 2.0),
            pos2(drawing.paper_edges.max + skew, bottom - pleat + skew / 2.0),
            pos2(drawing.paper_edges.max - skew, bottom),
        ];
        let shade = darker(PAPER, if fold % 2 == 0 { 0.28 } else { 0.04 });
        let crease = Stroke::new(1.0, Color32::from_black_alpha(50));
        painter.add(Shape::convex_polygon(corners, shade, crease));
    }
}

/// Beside the slot: the button that takes or tears the paper, and what the presenter is doing.
pub fn show_actions(ui: &mut Ui, drawing: &Drawing<'_>, outbox: &Outbox) {
    const WIDTH: f32 = 160.0;
    let right = (drawing.paper_edges.min - space::LARGE).max(ui.clip_rect().left() + WIDTH);
    let bottom = drawing.slot_y - drawing.scaled(34.0);
    let rect = Rect::from_min_max(pos2(right - WIDTH, bottom - 90.0), pos2(right, bottom));
    let layout = Layout::bottom_up(Align::Max);
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect).layout(layout));

    let snapshot = drawing.snapshot;
    let state = &snapshot.state;
    let has_presenter =
        snapshot.profile.presenter.is_some() && state.presenter_mode != PresenterMode::Disabled;
    if state.phase == PresenterPhase::AtExit {
        let take = ButtonWidget::new("Take the ticket")
            .icon(Icon::HAND)
            .primary();
        if ui.add(take).clicked() {
            outbox.act(Action::Take);
        }
        if let Some(deadline) = state.times_out_at {
            show_countdown(
                &mut ui,
                state.presenter_mode,
                deadline.saturating_sub(drawing.now),
            );
        }
    } else if snapshot.piece.is_inked() && !state.printing {
        let label = if has_presenter {
            "Pull out"
        } else {
            "Tear off"
        };
        if ui.add(ButtonWidget::new(label).icon(Icon::CUT)).clicked() {
            outbox.act(Action::Tear);
        }
    }
    if state.in_bin > 0 {
        widgets::hint(
            &mut ui,
            format!("{} in the bin", plural(state.in_bin, "ticket")),
        );
    }
}

fn show_countdown(ui: &mut Ui, mode: PresenterMode, left: Duration) {
    let verb = if mode == PresenterMode::Eject {
        "Ejects"
    } else {
        "Retracts"
    };
    widgets::strong(ui, format!("{verb} in {} s", left.as_secs_f32().ceil()));
    if !left.is_zero() {
        repaint_in(ui.ctx(), Duration::from_nanos(left.subsec_nanos().into()));
    }
}
