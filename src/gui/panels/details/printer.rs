//! The Printer tab: the model, its status, what it has stored, and where the facts about it come from.

use eframe::egui::{ScrollArea, Ui};

use super::logos::Logos;
use super::{MARGIN, status};
use crate::engine::Snapshot;
use crate::gui::design::{ButtonWidget, Tone, space, widgets};
use crate::gui::message::{DialogKind, Message, Outbox};
use crate::gui::state::{model_facts, sentence};
use crate::profile::Profile;

pub fn show(ui: &mut Ui, snapshot: &Snapshot, logos: &mut Logos, outbox: &Outbox) {
    let profile = &snapshot.profile;
    ScrollArea::vertical()
        .auto_shrink(false)
        .content_margin(MARGIN)
        .show(ui, |ui| {
            let name = |ui: &mut Ui| {
                widgets::title(ui, &profile.name);
            };
            widgets::split_row(ui, name, |ui| {
                if ui
                    .add(
                        ButtonWidget::new("Change…")
                            .name("Choose another model")
                            .small(),
                    )
                    .clicked()
                {
                    outbox.send(Message::OpenDialog(DialogKind::ChangeModel));
                }
            });
            widgets::hint(ui, model_facts(profile));

            heading(ui, "Receive buffer");
            status::show_buffer(ui, snapshot);
            heading(ui, "Status, as a POS would get it now");
            status::show_bytes(ui, snapshot);
            if !snapshot.real_time_log.is_empty() {
                heading(ui, "Asked between jobs");
                status::show_real_time_log(ui, snapshot);
            }
            heading(ui, "Stored logos");
            logos.show(ui, snapshot, outbox);
            heading(ui, "What this model is built from");
            show_evidence(ui, profile);
        });
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(space::SMALL);
    widgets::section(ui, text);
}

fn show_evidence(ui: &mut Ui, profile: &Profile) {
    widgets::card(ui, Tone::Neutral, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        if profile.sources.is_empty() {
            widgets::hint(ui, "Its profile names no source.");
        }
        for source in &profile.sources {
            ui.label(&source.title);
            widgets::hint(ui, sentence(source.grade.label()));
            ui.add_space(space::TIGHT);
        }
    });
    if profile.assumed.is_empty() {
        return;
    }
    heading(ui, "Assumed, since no document says");
    for assumption in &profile.assumed {
        widgets::hint(ui, sentence(assumption));
    }
}
