//! A row for each printer, with its lamp.

use eframe::egui::{Align2, Rect, ScrollArea, Ui, UiBuilder, vec2};

use crate::gui::design::widgets::{self, MenuItem};
use crate::gui::design::{ButtonWidget, CONTROL_HEIGHT, Icon, Tone, font, paint, palette, space};
use crate::gui::message::{DialogKind, FilePurpose, Message, Outbox, ShopMessage};
use crate::gui::panels::paint_state_lamp;
use crate::gui::state::{Headline, PrinterEntry, WindowState};
use crate::station::LinkKind;

const ROW_HEIGHT: f32 = 48.0;

pub fn show(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    let title = |ui: &mut Ui| {
        ui.add_space(space::SMALL);
        widgets::section(ui, "Printers");
    };
    widgets::split_row(ui, title, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        if ui
            .add(ButtonWidget::icon_only(Icon::SIDEBAR, "Fold printers and receipts away").small())
            .clicked()
        {
            outbox.send(Message::ToggleList);
        }
        if ui
            .add(
                ButtonWidget::new("Add")
                    .name("Add a printer")
                    .icon(Icon::ADD)
                    .link()
                    .small(),
            )
            .clicked()
        {
            outbox.send(Message::OpenDialog(DialogKind::AddPrinter));
        }
    });
    let area = ScrollArea::vertical()
        .id_salt("printers")
        .max_height(ui.available_height() * 0.4);
    area.show(ui, |ui| {
        for (index, printer) in state.printers.iter().enumerate() {
            let row = show_row(ui, printer, index == state.current, outbox);
            if index == state.current {
                show_menu(ui, row, index == 0, outbox);
            }
        }
    });
}

/// What is wrong with the printer, or else its model and TCP port.
fn subtitle(printer: &PrinterEntry, headline: &Headline) -> String {
    if headline.tone != Tone::Good {
        return match headline.waiting() {
            Some(waiting) => format!("{} · {waiting}", headline.title),
            None => headline.title.into(),
        };
    }
    let model = &printer.snapshot.profile.name;
    let tcp = printer.link(LinkKind::Tcp);
    match tcp.and_then(|link| link.endpoint.as_ref().ok()?.socket()) {
        Some(address) => format!("{model} · {}", address.port()),
        None => model.clone(),
    }
}

fn show_row(ui: &mut Ui, printer: &PrinterEntry, current: bool, outbox: &Outbox) -> Rect {
    let headline = Headline::of(&printer.snapshot);
    let subtitle = subtitle(printer, &headline);
    let response = widgets::list_row(
        ui,
        ROW_HEIGHT,
        current,
        &format!("{}: {subtitle}", printer.name),
    );
    let rect = response.rect;
    let palette = palette(ui);
    let painter = ui.painter();
    paint_state_lamp(painter, rect.left_center() + vec2(17.0, 0.0), headline.tone);

    let start = rect.left_center() + vec2(32.0, 0.0);
    let width = rect.right() - start.x - if current { 30.0 } else { space::SMALL };
    let bold = font::bold(font::BODY);
    paint::line_of_text(
        painter,
        start - vec2(0.0, 8.0),
        width,
        &printer.name,
        bold,
        palette.text,
    );
    let colour = match headline.tone {
        Tone::Good => palette.muted,
        tone => tone.text(palette),
    };
    let small = font::regular(font::SMALL);
    paint::line_of_text(
        painter,
        start + vec2(0.0, 9.0),
        width,
        &subtitle,
        small,
        colour,
    );
    if response.clicked() {
        outbox.send(Message::Shop(ShopMessage::Choose(printer.id)));
    }
    rect
}

fn show_menu(ui: &mut Ui, row: Rect, is_first: bool, outbox: &Outbox) {
    let size = vec2(CONTROL_HEIGHT, CONTROL_HEIGHT);
    let rect = Align2::RIGHT_CENTER.anchor_size(row.right_center() - vec2(3.0, 0.0), size);
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
    widgets::menu(
        &mut ui,
        ButtonWidget::icon_only(Icon::MORE, "Change this printer"),
        240.0,
        |ui| {
            if MenuItem::new("Change the model…")
                .icon(Icon::PRINTER)
                .show(ui)
            {
                outbox.send(Message::OpenDialog(DialogKind::ChangeModel));
            }
            if MenuItem::new("Rename…").icon(Icon::KEYBOARD).show(ui) {
                outbox.send(Message::OpenDialog(DialogKind::RenamePrinter));
            }
            // The first printer is the one that the command line and the plain routes mean.
            if !is_first && MenuItem::new("Remove").icon(Icon::TRASH).show(ui) {
                outbox.send(Message::Shop(ShopMessage::Remove));
            }
            widgets::menu_separator(ui);
            if MenuItem::new("Save as a shop file…")
                .icon(Icon::EXPORT)
                .show(ui)
            {
                outbox.ask_for_file(FilePurpose::SaveShop);
            }
        },
    );
}

pub fn show_folded(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    for (index, printer) in state.printers.iter().enumerate() {
        let headline = Headline::of(&printer.snapshot);
        let name = format!("{}: {}", printer.name, subtitle(printer, &headline));
        let response = widgets::list_row(ui, 42.0, index == state.current, &name);
        let centre = response.rect.center();
        let initial: String = printer
            .name
            .chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .collect();
        let bold = font::bold(font::BODY);
        let initial_centre = centre - vec2(0.0, 7.0);
        ui.painter().text(
            initial_centre,
            Align2::CENTER_CENTER,
            initial,
            bold,
            palette(ui).text,
        );
        paint_state_lamp(ui.painter(), centre + vec2(0.0, 10.0), headline.tone);
        if response.on_hover_text(name).clicked() {
            outbox.send(Message::Shop(ShopMessage::Choose(printer.id)));
        }
    }
}
