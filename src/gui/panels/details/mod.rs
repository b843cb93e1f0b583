//! The right panel: its tabs, and the header from which a receipt is compared and exported.

mod commands;
mod inspector;
mod logos;
mod printer;
mod problems;
mod status;
mod switches;
mod timeline;

use eframe::egui::{Frame, Key, Margin, Panel, Ui};

use self::inspector::Inspector;
use self::logos::Logos;
use self::timeline::TimelineTab;
use crate::export::Format;
use crate::gui::design::widgets::{self, MenuItem};
use crate::gui::design::{ButtonWidget, Icon, space};
use crate::gui::message::{CompareWith, DialogKind, FilePurpose, Message, Outbox};
use crate::gui::shortcuts;
use crate::gui::state::{Tab, WindowState};
use crate::paper::Cut;

pub const LEAST_WIDTH: f32 = 330.0;
pub const FOLDED_WIDTH: f32 = 50.0;
const TAB_HEIGHT: f32 = 42.0;
/// The margin around the content of a tab.
const MARGIN: Margin = Margin::symmetric(14, 12);

const TABS: [(Tab, &str, Icon); 4] = [
    (Tab::Inspector, "Inspector", Icon::RECEIPT),
    (Tab::Timeline, "Timeline", Icon::STATUS),
    (Tab::Switches, "Switches", Icon::SWITCH),
    (Tab::Printer, "Printer", Icon::PRINTER),
];

#[derive(Default)]
pub struct Details {
    inspector: Inspector,
    timeline: TimelineTab,
    logos: Logos,
}

impl Details {
    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        let frame = Frame::new().inner_margin(Margin::symmetric(6, 0));
        Panel::top("tabs")
            .frame(frame)
            .show(ui, |ui| show_tabs(ui, state, outbox));
        ui.take_available_space();
        ui.push_id(state.tab, |ui| match state.tab {
            Tab::Inspector => {
                show_header(ui, state, outbox);
                self.inspector.show(ui, state, outbox);
            }
            Tab::Timeline => {
                show_header(ui, state, outbox);
                self.timeline.show(ui, state, outbox);
            }
            Tab::Switches => switches::show(ui, state.snapshot(), outbox),
            Tab::Printer => printer::show(ui, state.snapshot(), &mut self.logos, outbox),
        });
    }
}

/// What is left of the panel when it is folded. Compare and Export stay within reach.
pub fn show_folded(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    ui.spacing_mut().item_spacing.y = space::TIGHT;
    for (tab, name, icon) in TABS {
        if ui.add(ButtonWidget::icon_only(icon, name)).clicked() {
            outbox.send(Message::ShowTab(tab));
        }
    }
    ui.separator();
    compare_menu(
        ui,
        ButtonWidget::icon_only(Icon::COMPARE, "Compare"),
        state,
        outbox,
    );
    export_menu(
        ui,
        ButtonWidget::icon_only(Icon::EXPORT, "Export"),
        state,
        outbox,
    );
}

fn show_tabs(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    ui.spacing_mut().interact_size.y = TAB_HEIGHT;
    ui.spacing_mut().item_spacing.x = 0.0;
    ui.horizontal(|ui| {
        for (tab, name, _) in TABS {
            if widgets::tab(ui, name, state.tab == tab, TAB_HEIGHT).clicked() {
                outbox.send(Message::ShowTab(tab));
            }
        }
        ui.add_space((ui.available_width() - 27.0).max(0.0));
        if ui
            .add(ButtonWidget::icon_only(Icon::CLOSE, "Fold this panel away").small())
            .clicked()
        {
            outbox.send(Message::ToggleDetails);
        }
    });
}

fn show_header(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    let title = match state.inspected() {
        Some(placed) if placed.piece.cut != Cut::None => format!("Receipt {}", placed.number),
        Some(placed) if !placed.piece.journal.commands.is_empty() => "Not cut yet".into(),
        _ => "No receipt".into(),
    };
    Frame::new()
        .inner_margin(Margin {
            bottom: 2,
            ..MARGIN
        })
        .show(ui, |ui| {
            let title = |ui: &mut Ui| {
                widgets::title(ui, title);
            };
            widgets::split_row(ui, title, |ui| {
                ui.spacing_mut().item_spacing.x = 6.0;
                export_menu(
                    ui,
                    ButtonWidget::new("Export").menu().small(),
                    state,
                    outbox,
                );
                compare_menu(
                    ui,
                    ButtonWidget::new("Compare").menu().small(),
                    state,
                    outbox,
                );
            });
        });
}

fn compare_menu(ui: &mut Ui, button: ButtonWidget, state: &WindowState, outbox: &Outbox) {
    let number = state.receipt().map(|placed| placed.number);
    let response = ui.add_enabled(number.is_some(), button);
    widgets::fill_menu(eframe::egui::Popup::menu(&response), 250.0, |ui| {
        let first_kept = state.printer().history.numbers().start;
        let has_previous = number.is_some_and(|number| number > first_kept);
        if has_previous
            && MenuItem::new("With the receipt before")
                .icon(Icon::COMPARE)
                .show(ui)
        {
            outbox.send(Message::Compare(CompareWith::PreviousReceipt));
        }
        if MenuItem::new("With another receipt…")
            .icon(Icon::RECEIPT)
            .show(ui)
        {
            outbox.send(Message::Compare(CompareWith::ChosenReceipt));
        }
        if MenuItem::new("With a saved picture…")
            .icon(Icon::PICTURE)
            .show(ui)
        {
            outbox.ask_for_file(FilePurpose::ComparePicture);
        }
        if MenuItem::new("On another model…")
            .icon(Icon::PRINTER)
            .show(ui)
        {
            outbox.send(Message::OpenDialog(DialogKind::CompareModel));
        }
    });
}

fn export_menu(ui: &mut Ui, button: ButtonWidget, state: &WindowState, outbox: &Outbox) {
    widgets::menu(ui, button, 270.0, |ui| {
        if let Some(receipt) = state.receipt() {
            widgets::menu_section(ui, &format!("Receipt {}", receipt.number));
            export_items(ui, outbox);
        }
        widgets::menu_section(ui, "For a bug report");
        if MenuItem::new("Save the evidence…")
            .icon(Icon::EXPORT)
            .note(".zip")
            .show(ui)
        {
            outbox.ask_for_file(FilePurpose::SaveEvidence);
        }
    });
}

fn export_items(ui: &mut Ui, outbox: &Outbox) {
    let saves = [
        (Format::Png, "Save as a picture…"),
        (Format::Text, "Save as text…"),
        (Format::Bytes, "Save the bytes…"),
        (Format::Report, "Save the report…"),
    ];
    for (format, label) in saves {
        let extension = format!(".{}", format.extension());
        if MenuItem::new(label)
            .icon(Icon::FILE)
            .note(&extension)
            .show(ui)
        {
            outbox.send(Message::SaveReceipt(format));
        }
    }
    let copy_keys = shortcuts::label(ui.ctx(), shortcuts::command(Key::C));
    let copies = [
        (Format::Text, "Copy the text", copy_keys.as_str()),
        (Format::Png, "Copy the picture", ""),
        (Format::Bytes, "Copy the bytes as hex", ""),
    ];
    for (format, label, keys) in copies {
        if MenuItem::new(label).icon(Icon::COPY).note(keys).show(ui) {
            outbox.send(Message::CopyReceipt(format));
        }
    }
}
