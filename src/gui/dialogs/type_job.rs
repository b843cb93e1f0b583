//! A box to type or paste a job into. What was typed is still there the next time.

use eframe::egui::{Id, Key, Margin, Modifiers, ScrollArea, TextEdit, TextStyle, Ui};

use super::{CLOSE, DialogFlow, STAY, complain, focus_once};
use crate::gui::design::{ButtonWidget, widgets};
use crate::gui::message::{Message, Outbox, PrintJob};
use crate::gui::state::sentence;
use crate::input::{self, Form};

#[derive(Default)]
pub struct TypeJob {
    complaint: Option<String>,
    focused: bool,
}

impl TypeJob {
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox) -> DialogFlow {
        widgets::hint(
            ui,
            "Hex, base64, or an array or a string from your program.",
        );
        let by_keys = ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter));

        let kept = Id::unique("typed job");
        let mut text: String = ui.data(|data| data.get_temp(kept)).unwrap_or_default();
        let editor = TextEdit::multiline(&mut text)
            .font(TextStyle::Monospace)
            .hint_text("1B 40 48 69 0A 1D 56 42 00")
            .margin(Margin::same(10))
            .desired_rows(8)
            .desired_width(f32::INFINITY);
        let area = ScrollArea::vertical()
            .max_height(260.0)
            .min_scrolled_height(160.0);
        let field = area
            .show(ui, |ui| ui.add(editor))
            .inner
            .accessible_name("Job");
        focus_once(&field, ui, &mut self.focused);
        if field.changed() {
            self.complaint = None;
            ui.data_mut(|data| data.insert_temp(kept, text.clone()));
        }
        if let Some(complaint) = &self.complaint {
            complain(ui, complaint);
        }

        let has_text = !text.trim().is_empty();
        let clicked = ui
            .add_enabled(has_text, ButtonWidget::new("Print the job").primary())
            .clicked();
        if has_text && (clicked || by_keys) {
            match input::decode(Form::Auto, text.into()) {
                Ok(job) => {
                    outbox.send(Message::Print(PrintJob::Bytes(job)));
                    return CLOSE;
                }
                Err(error) => self.complaint = Some(sentence(&error.to_string())),
            }
        }
        STAY
    }
}
