//! The inspector: what is wrong with a receipt, and the commands that printed it.

use eframe::egui::{Frame, Label, Margin, Panel, RichText, ScrollArea, Ui};

use super::commands::{self, CommandList};
use super::{MARGIN, problems};
use crate::gui::design::{ButtonWidget, Icon, font, palette, widgets};
use crate::gui::message::{Message, Outbox};
use crate::gui::state::WindowState;
use crate::paper::{CommandRecord, Journal};
use crate::text::{hex, plural};

#[derive(Default)]
pub struct Inspector {
    commands: CommandList,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        let padded = Frame::new().inner_margin(Margin {
            top: 0,
            bottom: 0,
            ..MARGIN
        });
        let has_entries =
            |journal: &Journal| !journal.commands.is_empty() || !journal.diagnostics.is_empty();
        let Some(placed) = state
            .inspected()
            .filter(|placed| has_entries(&placed.piece.journal))
        else {
            let text = "Each command appears here as the printer reads it. \
                Click anything on the paper to find the bytes that printed it.";
            padded.show(ui, |ui| widgets::hint(ui, text));
            return;
        };
        let journal = &placed.piece.journal;
        let selected = state.selected_command(journal);

        let room = ui.available_height();
        padded.show(ui, |ui| {
            let area = ScrollArea::vertical()
                .id_salt("problem")
                .max_height(room * 0.58);
            area.show(ui, |ui| problems::show(ui, state, placed, outbox));
            show_stepper(ui, state, journal, selected, outbox);
        });
        if let Some(command) = selected.and_then(|index| journal.commands.get(index))
            && command.diagnostics.is_empty()
        {
            let height = (ui.available_height() * 0.45).min(150.0);
            let panel = Panel::bottom("command").exact_size(height);
            panel
                .frame(Frame::new().inner_margin(MARGIN))
                .show(ui, |ui| {
                    let area = ScrollArea::vertical()
                        .auto_shrink(false)
                        .min_scrolled_height(0.0);
                    area.show(ui, |ui| show_command(ui, journal, command));
                });
        }
        self.commands.show(ui, state, placed, outbox);
    }
}

fn show_stepper(
    ui: &mut Ui,
    state: &WindowState,
    journal: &Journal,
    selected: Option<usize>,
    outbox: &Outbox,
) {
    let count = journal.commands.len();
    let title = |ui: &mut Ui| {
        widgets::section(ui, &plural(count, "command"));
    };
    widgets::split_row(ui, title, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let can_go_on = selected.map_or(0, |index| index + 1) < count;
        if ui
            .add_enabled(
                can_go_on,
                ButtonWidget::icon_only(Icon::NEXT, "Step on").small(),
            )
            .clicked()
        {
            outbox.send(Message::StepCommand(1));
        }
        let back = ButtonWidget::icon_only(Icon::PREVIOUS, "Step back").small();
        let can_go_back = selected.is_some_and(|index| index > 0);
        if ui.add_enabled(can_go_back, back).clicked() {
            outbox.send(Message::StepCommand(-1));
        }
        if state.stepping
            && ui
                .add(ButtonWidget::new("Show it all").link().small())
                .clicked()
        {
            outbox.send(Message::StopStepping);
        }
    });
}

fn show_command(ui: &mut Ui, journal: &Journal, command: &CommandRecord) {
    const MOST_BYTES_SHOWN: usize = 256;
    ui.spacing_mut().item_spacing.y = 6.0;
    let title = format!("{}  {}", command.name, commands::meaning(command));
    ui.label(RichText::new(title).font(font::medium(font::BODY)));
    let bytes = commands::hex_of(journal, &command.bytes, MOST_BYTES_SHOWN);
    ui.add(Label::new(RichText::new(bytes).monospace()).selectable(true));
    if !command.replies.is_empty() {
        let replied = RichText::new(format!("Replied {}", hex(&command.replies)));
        ui.label(replied.monospace().color(palette(ui).accent));
    }
    widgets::hint(ui, format!("Modes after it: {}", command.modes));
}
