//! Gives the current printer another name.

use eframe::egui::Ui;

use super::{CLOSE, DialogFlow, STAY, complain, focus_once};
use crate::gui::design::{ButtonWidget, widgets};
use crate::gui::message::{Message, Outbox, ShopMessage};
use crate::gui::state::WindowState;

pub struct Rename {
    name: String,
    focused: bool,
}

impl Rename {
    pub fn new(state: &WindowState) -> Self {
        Self {
            name: state.printer().name.clone(),
            focused: false,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) -> DialogFlow {
        let field = ui
            .add(widgets::text_field(&mut self.name, ""))
            .accessible_name("Name");
        focus_once(&field, ui, &mut self.focused);
        let name = self.name.trim();
        let checked = state.check_name(name, Some(state.printer().id));
        if let Err(error) = &checked {
            complain(ui, error);
        }
        let button = ui.add_enabled(checked.is_ok(), ButtonWidget::new("Rename").primary());
        if checked.is_ok() && (button.clicked() || widgets::entered(ui, &field)) {
            outbox.send(Message::Shop(ShopMessage::Rename(name.into())));
            return CLOSE;
        }
        STAY
    }
}
