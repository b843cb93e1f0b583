//! What stands above the printer until something has been printed: the address, and one button.

use eframe::egui::{Align, Key, Layout, Rect, RichText, Ui, UiBuilder, vec2};

use crate::gui::design::{ButtonWidget, font, palette, space};
use crate::gui::message::{DialogKind, Message, Outbox, PrintJob};
use crate::gui::shortcuts;
use crate::gui::state::PrinterEntry;

const HEIGHT: f32 = 230.0;

pub fn show(ui: &mut Ui, room: Rect, printer: &PrinterEntry, outbox: &Outbox) {
    let size = vec2((room.width() - 2.0 * space::WIDE).min(460.0), HEIGHT);
    let rect = Rect::from_center_size(room.center(), size);
    let mut ui = ui.new_child(
        UiBuilder::new()
            .max_rect(rect)
            .layout(Layout::top_down(Align::Center)),
    );
    let palette = palette(&ui);
    let muted = |text: String| RichText::new(text).color(palette.muted);

    if let Some(address) = printer.address() {
        let model = &printer.snapshot.profile.name;
        ui.label(muted(format!("This {model} is listening on")).size(font::TITLE));
        let address = RichText::new(address).font(font::bold(font::CLASSROOM_HEADING));
        ui.add(eframe::egui::Label::new(address).selectable(true));
    } else {
        ui.label(muted(
            "No way in is open, so your software cannot print yet.".into(),
        ));
        if ui.add(ButtonWidget::new("Open one")).clicked() {
            outbox.send(Message::OpenDialog(DialogKind::Connect));
        }
    }
    ui.add_space(space::MEDIUM);
    if ui
        .add(
            ButtonWidget::new("Print a sample receipt")
                .primary()
                .text_size(font::TITLE),
        )
        .clicked()
    {
        outbox.send(Message::Print(PrintJob::FirstSample));
    }
    ui.add_space(space::MEDIUM);
    let paste = shortcuts::label(ui.ctx(), shortcuts::command(Key::V));
    ui.label(muted(format!(
        "Or send a job from your software,\ndrop a file here, or paste bytes with {paste}."
    )));
}
