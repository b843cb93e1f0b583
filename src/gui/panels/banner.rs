//! The banner under the top bar that says why the printer has stopped, and offers the cure.

use eframe::egui::{Frame, Label, Margin, Panel, RichText, Sides, Ui};

use crate::gui::design::{ButtonWidget, CONTROL_HEIGHT, Icon, Tone, palette, widgets};
use crate::gui::message::{Message, Outbox, PrinterMessage};
use crate::gui::state::{Headline, WindowState};

struct Offer {
    label: &'static str,
    messages: Vec<Message>,
}

pub fn show(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    if let Some(first) = &state.first_to_compare {
        let text = format!(
            "Choose the receipt to compare with {}.",
            first.heading.to_lowercase()
        );
        let cancel = Offer {
            label: "Cancel",
            messages: vec![Message::BackToPrinter],
        };
        return show_banner(ui, Tone::Neutral, &text, Some(cancel), outbox);
    }
    let headline = Headline::of(state.snapshot());
    let waiting = headline.waiting();
    let Some(mut text) = headline.reason else {
        return;
    };
    if let Some(waiting) = waiting {
        text = format!("{waiting}. {text}");
    }
    let act = |action| Message::Printer(PrinterMessage::Act(action));
    let offer = headline.cure.map(|cure| Offer {
        label: cure.label,
        messages: cure.actions.into_iter().map(act).collect(),
    });
    show_banner(ui, headline.tone, &text, offer, outbox);
}

fn show_banner(ui: &mut Ui, tone: Tone, text: &str, offer: Option<Offer>, outbox: &Outbox) {
    let palette = palette(ui);
    let (icon, colour) = match tone {
        Tone::Warning | Tone::Fault => (Icon::WARNING, tone.text(palette)),
        Tone::Neutral | Tone::Good => (Icon::INFO, palette.muted),
    };
    let frame = Frame::new()
        .fill(tone.fill(palette))
        .inner_margin(Margin::symmetric(16, 7));
    Panel::top("banner").frame(frame).show(ui, |ui| {
        let message = |ui: &mut Ui| {
            widgets::icon(ui, icon, colour);
            ui.add(Label::new(RichText::new(text)).wrap());
        };
        let button = |ui: &mut Ui| {
            if let Some(offer) = offer
                && ui.add(ButtonWidget::new(offer.label)).clicked()
            {
                for message in offer.messages {
                    outbox.send(message);
                }
            }
        };
        Sides::new()
            .height(CONTROL_HEIGHT)
            .shrink_left()
            .wrap()
            .show(ui, message, button);
    });
}
