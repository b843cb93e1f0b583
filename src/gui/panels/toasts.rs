//! Short messages that float over the top of the desk.

use std::time::Instant;

use eframe::egui::{Align2, Area, Frame, Id, Label, Margin, Order, Rect, Stroke, Ui, vec2};

use crate::gui::design::{
    ButtonWidget, Icon, Tone, font, palette, radius, repaint_in, space, widgets,
};
use crate::gui::message::{Message, Outbox};
use crate::gui::state::Toast;

pub fn show(ui: &Ui, desk: Rect, toasts: &[Toast], outbox: &Outbox) {
    let mut top = desk.center_top() + vec2(0.0, space::LARGE);
    for (index, toast) in toasts.iter().enumerate() {
        let area = Area::new(Id::unique(("toast", &toast.text)))
            .order(Order::Tooltip)
            .pivot(Align2::CENTER_TOP)
            .fixed_pos(top);
        let shown = area.show(ui.ctx(), |ui| {
            show_toast(ui, toast, index, desk.width(), outbox)
        });
        top.y += shown.response.rect.height() + space::SMALL;
        if let Some(until) = toast.until {
            repaint_in(ui.ctx(), until.saturating_duration_since(Instant::now()));
        }
    }
}

fn show_toast(ui: &mut Ui, toast: &Toast, index: usize, room: f32, outbox: &Outbox) {
    let palette = palette(ui);
    let (icon, line) = match toast.tone {
        Tone::Good => (Icon::CHECK, palette.line),
        Tone::Neutral => (Icon::INFO, palette.line),
        Tone::Warning | Tone::Fault => (Icon::WARNING, palette.warning_line),
    };
    let frame = Frame::popup(ui.style())
        .fill(toast.tone.fill(palette))
        .stroke(Stroke::new(1.0, line))
        .corner_radius(radius::CARD)
        .inner_margin(Margin::symmetric(12, 7));
    frame.show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 27.0;
        ui.horizontal(|ui| {
            widgets::icon(ui, icon, toast.tone.text(palette));
            let width = (room - 170.0).clamp(200.0, 480.0);
            let text = ui.painter().layout(
                toast.text.clone(),
                font::regular(font::BODY),
                palette.text,
                width,
            );
            ui.add(Label::new(text));
            if toast.offers_undo && ui.add(ButtonWidget::new("Undo").link().small()).clicked() {
                outbox.send(Message::Undo);
            }
            let stays = toast.until.is_none();
            if stays
                && ui
                    .add(ButtonWidget::icon_only(Icon::CLOSE, "Dismiss").small())
                    .clicked()
            {
                outbox.send(Message::DismissToast(index));
            }
        });
    });
}
