//! The list of keyboard shortcuts.

use eframe::egui::{Frame, Margin, RichText, ScrollArea, Sides, Stroke, Ui};

use super::{DialogFlow, STAY, scroll_height};
use crate::gui::design::{font, palette, radius, space, widgets};
use crate::gui::shortcuts::{GROUPS, ShortcutGroup, label};

pub fn show(ui: &mut Ui) -> DialogFlow {
    let height = scroll_height(ui.ctx(), 40.0, 600.0);
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 40.0;
            for pair in GROUPS.chunks(2) {
                ui.columns(2, |columns| {
                    for (ui, group) in columns.iter_mut().zip(pair) {
                        show_group(ui, group);
                    }
                });
            }
            widgets::hint(
                ui,
                "Tab and the arrow keys reach every control, and Enter presses it.",
            );
        });
    STAY
}

fn show_group(ui: &mut Ui, group: &ShortcutGroup) {
    let palette = palette(ui);
    ui.spacing_mut().item_spacing.y = space::TIGHT;
    widgets::section(ui, group.title);
    let key_cap = Frame::new()
        .fill(palette.card)
        .stroke(Stroke::new(1.0, palette.line))
        .corner_radius(radius::SMALL)
        .inner_margin(Margin::symmetric(6, 0));
    for shortcut in group.shortcuts {
        let keys = RichText::new(label(ui.ctx(), shortcut.keys)).font(font::medium(font::SMALL));
        Sides::new().show(
            ui,
            |ui| ui.label(shortcut.does),
            |ui| key_cap.show(ui, |ui| ui.label(keys)),
        );
    }
    ui.add_space(space::SMALL);
}
