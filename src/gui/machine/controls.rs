//! The front of the printer: its lamps, its name, its buttons and its power switch.

use std::collections::BTreeSet;
use std::time::Duration;

use eframe::egui::{Align2, Color32, Popup, Rangef, Rect, Response, Stroke, Ui, Vec2, pos2, vec2};

use super::{Drawing, focus_ring, hot_spot};
use crate::gui::design::colour::{LAMP_AMBER, darker};
use crate::gui::design::widgets::{self, MenuItem};
use crate::gui::design::{Icon, LampPattern, font, lamp_colour, paint, paint_lamp, repaint_in};
use crate::gui::message::{DialogKind, Message, Outbox};
use crate::printer::Action;
use crate::profile::{Button, Fault, PowerOn};

/// The controls spread no wider than this, however far the paper is enlarged.
const MAX_PANEL_WIDTH: f32 = 500.0;
const KEY_HEIGHT: f32 = 34.0;
/// A beep may be too short to see, so its icon stays this long after it ends.
const BEEP_LINGERS: Duration = Duration::from_millis(800);

pub fn show(
    ui: &mut Ui,
    drawing: &Drawing<'_>,
    held_by_mouse: &mut BTreeSet<Button>,
    outbox: &Outbox,
) {
    let width = (drawing.face.width() - drawing.scaled(60.0)).min(drawing.scaled(MAX_PANEL_WIDTH));
    let panel = Rect::from_center_size(drawing.face.center(), vec2(width, drawing.face.height()));
    let lamps_end = show_lamps(ui, drawing, panel);

    // From the right: the menu, the power switch, then the model's own buttons.
    let mut right = panel.right() + drawing.scaled(10.0);
    let mut next_rect = |width: f32, gap: f32| {
        let size = vec2(width, KEY_HEIGHT) * drawing.scale;
        let rect = Align2::RIGHT_CENTER.anchor_size(pos2(right, panel.center().y), size);
        right = rect.left() - drawing.scaled(gap);
        rect
    };
    let menu_rect = next_rect(24.0, 4.0);
    let power_rect = next_rect(KEY_HEIGHT, 10.0);
    let buttons = &drawing.snapshot.profile.buttons;
    let button_rects: Vec<Rect> = buttons.iter().map(|_| next_rect(68.0, 8.0)).collect();

    let name_room = Rangef::new(lamps_end + drawing.scaled(8.0), right);
    show_name(ui, drawing, name_room, outbox);
    for (&button, &rect) in buttons.iter().zip(button_rects.iter().rev()) {
        show_button(ui, drawing, rect, button, held_by_mouse, outbox);
    }
    show_power(ui, drawing, power_rect, outbox);
    show_menu(ui, drawing, menu_rect, outbox);
    paint_beep(ui, drawing);
}

/// Shows the lamps in a column. Returns the x at which the longest name ends.
fn show_lamps(ui: &Ui, drawing: &Drawing<'_>, panel: Rect) -> f32 {
    let lamps = &drawing.snapshot.profile.lamps;
    let pitch = drawing
        .scaled(22.0)
        .min(panel.height() * 0.85 / lamps.len() as f32);
    let first = panel.center().y - pitch * (lamps.len() as f32 - 1.0) / 2.0;
    let mut end = panel.left();
    for (index, (lamp, pattern)) in lamps.iter().zip(&drawing.snapshot.state.lamps).enumerate() {
        let pattern = LampPattern(pattern);
        let lit = pattern.animate(ui.ctx(), drawing.now);
        let centre = pos2(
            panel.left() + drawing.scaled(5.0),
            first + pitch * index as f32,
        );
        paint_lamp(
            ui.painter(),
            centre,
            drawing.scaled(4.6),
            lamp_colour(lamp.colour),
            lit,
        );
        let name = ui.painter().text(
            centre + vec2(drawing.scaled(14.0), 0.0),
            Align2::LEFT_CENTER,
            &lamp.name,
            font::medium(drawing.font_size(font::TINY)),
            drawing.text_colour().gamma_multiply(0.85),
        );
        let description = format!("{} lamp {}", lamp.name, pattern.in_words());
        widgets::describe(ui, name, ui.scope_id().with(("lamp", index)), &description);
        end = end.max(name.right());
    }
    end
}

/// Shows the model's name without its maker, as on a type plate. Clicking it offers the other models.
fn show_name(ui: &Ui, drawing: &Drawing<'_>, room: Rangef, outbox: &Outbox) {
    let name = drawing.snapshot.profile.short_name();
    let font = font::bold(drawing.font_size(font::BODY));
    let colour = drawing.text_colour().gamma_multiply(0.75);
    let mut job = eframe::egui::text::LayoutJob::simple(name.into(), font, colour, room.span());
    job.halign = eframe::egui::Align::Center;
    job.wrap.max_rows = 3;
    let text = ui.painter().layout_job(job);

    let half_width = text.size().x / 2.0;
    // The name is centred on the face, unless it would then touch the lamps or the buttons.
    let middle = drawing.face.center().x;
    let x = middle.min(room.max - half_width).max(room.min + half_width);
    let plate = Rect::from_center_size(pos2(x, drawing.face.center().y), text.size());
    ui.painter().galley(plate.center_top(), text, colour);
    let response = hot_spot(ui, plate.expand(5.0), "name", "Change the model");
    focus_ring(ui, &response);
    if response.on_hover_text("Change the model").clicked() {
        outbox.send(Message::OpenDialog(DialogKind::ChangeModel));
    }
}

/// Paints a key with round ends, and returns how far its lettering has sunk.
fn paint_key(ui: &Ui, drawing: &Drawing<'_>, response: &Response, down: bool) -> Vec2 {
    let rect = response.rect;
    let radius = rect.height() / 2.0;
    let tint = if response.hovered() { 0.2 } else { 0.13 };
    let fill = drawing
        .case_colour
        .lerp_to_gamma(drawing.text_colour(), tint);
    let painter = ui.painter();
    let key_shadow = darker(drawing.case_colour, 0.42);
    painter.rect_filled(rect.translate(vec2(0.0, 2.0)), radius, key_shadow);
    let sunk = vec2(0.0, if down { 2.0 } else { 0.0 });
    let fill = if down { darker(fill, 0.15) } else { fill };
    let rim = Stroke::new(1.0, Color32::from_white_alpha(20));
    painter.rect(
        rect.translate(sunk),
        radius,
        fill,
        rim,
        eframe::egui::StrokeKind::Inside,
    );
    paint::focus_ring(ui, response, radius);
    sunk
}

/// A button stays down while the mouse holds it. A click that takes no time, as from the keyboard, is a tap.
fn show_button(
    ui: &Ui,
    drawing: &Drawing<'_>,
    rect: Rect,
    button: Button,
    held_by_mouse: &mut BTreeSet<Button>,
    outbox: &Outbox,
) {
    let response = hot_spot(ui, rect, button.label(), button.label());
    let held = drawing.snapshot.state.held.contains(&button);
    let sunk = paint_key(ui, drawing, &response, held);
    ui.painter().text(
        rect.center() + sunk,
        Align2::CENTER_CENTER,
        button.label(),
        font::bold(drawing.font_size(font::TINY)),
        drawing.text_colour(),
    );

    if response.is_pointer_button_down_on() {
        if held_by_mouse.insert(button) {
            outbox.act(Action::Press(button));
        }
    } else if held_by_mouse.remove(&button) {
        outbox.act(Action::Release(button));
    } else if response.clicked() {
        outbox.act(Action::Tap(button));
    }
}

fn show_power(ui: &Ui, drawing: &Drawing<'_>, rect: Rect, outbox: &Outbox) {
    let on = drawing.snapshot.state.power;
    let name = if on { "Switch off" } else { "Switch on" };
    let response = hot_spot(ui, rect, "power", name);
    let sunk = paint_key(ui, drawing, &response, response.is_pointer_button_down_on());
    let size = drawing.scaled(18.0).round();
    paint::icon(
        ui.painter(),
        rect.center() + sunk,
        Icon::POWER,
        size,
        drawing.text_colour(),
    );
    if response.on_hover_text(name).clicked() {
        outbox.act(Action::Power(!on));
    }
}

/// A menu for what one mouse cannot do: keep a button held, or hold it while switching on.
fn show_menu(ui: &Ui, drawing: &Drawing<'_>, rect: Rect, outbox: &Outbox) {
    let name = "Hold a button, or restart";
    let response = hot_spot(ui, rect, "two hands", name);
    let strength = if response.hovered() { 1.0 } else { 0.7 };
    let colour = drawing.text_colour().gamma_multiply(strength);
    paint::icon(ui.painter(), rect.center(), Icon::MENU, 14.0, colour);
    focus_ring(ui, &response);

    let profile = &drawing.snapshot.profile;
    widgets::fill_menu(Popup::menu(&response), 400.0, |ui| {
        for &button in &profile.buttons {
            let held = drawing.snapshot.state.held.contains(&button);
            let (verb, action) = if held {
                ("Let go of", Action::Release(button))
            } else {
                ("Hold", Action::Press(button))
            };
            let label = format!("{verb} {}", button.label());
            if MenuItem::new(&label).icon(Icon::HAND).show(ui) {
                outbox.act(action);
            }
        }
        widgets::menu_separator(ui);
        if MenuItem::new("Restart").icon(Icon::RESTART).show(ui) {
            outbox.power_cycle();
        }
        for power_on in &profile.power_on {
            let label = format!("Restart in the {}", power_on.starts.label());
            let note = how_to_start(power_on);
            if MenuItem::new(&label)
                .icon(Icon::RESTART)
                .note(&note)
                .show(ui)
            {
                restart(power_on, outbox);
            }
        }
    });
    response.on_hover_text(name);
}

fn how_to_start(power_on: &PowerOn) -> String {
    let mut steps: Vec<&str> = power_on.hold.iter().map(|button| button.label()).collect();
    if power_on.cover_open {
        steps.push("open cover");
    }
    steps.join(" + ")
}

fn restart(power_on: &PowerOn, outbox: &Outbox) {
    outbox.act(Action::Power(false));
    if power_on.cover_open {
        outbox.act(Action::Cause(Fault::CoverOpen));
    }
    for &button in &power_on.hold {
        outbox.act(Action::Press(button));
    }
    outbox.act(Action::Power(true));
    for &button in &power_on.hold {
        outbox.act(Action::Release(button));
    }
    if power_on.cover_open {
        outbox.act(Action::Clear(Fault::CoverOpen));
    }
}

fn paint_beep(ui: &Ui, drawing: &Drawing<'_>) {
    let Some(end) = drawing.snapshot.buzzer_ends else {
        return;
    };
    let Some(time_left) = (end + BEEP_LINGERS).checked_sub(drawing.now) else {
        return;
    };
    let centre = drawing.face.right_center() + vec2(drawing.scaled(24.0), 0.0);
    paint::icon(
        ui.painter(),
        centre,
        Icon::BUZZER,
        26.0,
        darker(LAMP_AMBER, 0.1),
    );
    let rect = Rect::from_center_size(centre, Vec2::splat(26.0));
    widgets::describe(ui, rect, ui.scope_id().with("beep"), "The buzzer sounds");
    repaint_in(ui.ctx(), time_left);
}
