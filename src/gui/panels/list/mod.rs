//! The left panel: the shop's printers, and below them the current printer's receipts.

mod printers;
mod receipts;

use eframe::egui::{ScrollArea, Ui};

pub use self::receipts::ReceiptList;
use crate::gui::design::{ButtonWidget, Icon, space};
use crate::gui::message::{DialogKind, Message, Outbox};
use crate::gui::state::WindowState;

pub const WIDTH: f32 = 256.0;
pub const FOLDED_WIDTH: f32 = 50.0;

pub fn show(ui: &mut Ui, state: &WindowState, receipts: &mut ReceiptList, outbox: &Outbox) {
    ui.spacing_mut().item_spacing.y = 2.0;
    printers::show(ui, state, outbox);
    ui.add_space(space::MEDIUM);
    receipts.show(ui, state, outbox);
}

/// What is left of the panel when it is folded: a lamp for each printer, and buttons to unfold, search and add.
pub fn show_folded(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    ui.spacing_mut().item_spacing.y = space::TIGHT;
    if ui
        .add(ButtonWidget::icon_only(
            Icon::SIDEBAR,
            "Show printers and receipts",
        ))
        .clicked()
    {
        outbox.send(Message::ToggleList);
    }
    if ui
        .add(ButtonWidget::icon_only(Icon::SEARCH, "Search the receipts"))
        .clicked()
    {
        outbox.send(Message::FocusSearch);
    }
    ui.separator();
    ScrollArea::vertical().show(ui, |ui| {
        printers::show_folded(ui, state, outbox);
        if ui
            .add(ButtonWidget::icon_only(Icon::ADD, "Add a printer"))
            .clicked()
        {
            outbox.send(Message::OpenDialog(DialogKind::AddPrinter));
        }
    });
}
