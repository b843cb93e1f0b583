//! Picks a model: for this printer, for a new one, or to compare with.

use std::sync::Arc;

use eframe::egui::{Align2, Frame, Key, Margin, Modifiers, ScrollArea, Ui, vec2};

use super::{CLOSE, DialogFlow, STAY, complain, focus_once, scroll_height};
use crate::catalog;
use crate::gui::design::{ButtonWidget, Icon, font, paint, palette, space, widgets};
use crate::gui::message::{CompareWith, FilePurpose, Message, Outbox, ShopMessage};
use crate::gui::state::{WindowState, model_facts};
use crate::profile::Profile;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Picking {
    Model,
    NewPrinter,
    Comparison,
}

pub struct ModelPicker {
    picking: Picking,
    /// In the order of their makers.
    models: Vec<Arc<Profile>>,
    search: String,
    /// The id of the model that Enter would pick.
    highlighted: String,
    scroll_to_highlighted: bool,
    /// The name for a new printer.
    name: String,
    focused: bool,
}

impl ModelPicker {
    pub fn new(picking: Picking, state: &WindowState) -> Self {
        let mut models = Vec::new();
        for group in catalog::by_maker(&catalog::all().unwrap_or_default()) {
            models.extend(group.models.into_iter().cloned());
        }
        let usual = ["Kitchen", "Bar", "Kiosk"].into_iter().map(String::from);
        let mut names = usual.chain((2..).map(|number| format!("Printer {number}")));
        Self {
            picking,
            models,
            search: String::new(),
            highlighted: state.snapshot().profile.id.clone(),
            scroll_to_highlighted: true,
            name: names
                .find(|name| state.check_name(name, None).is_ok())
                .unwrap_or_default(),
            focused: false,
        }
    }

    pub fn title(&self) -> &'static str {
        match self.picking {
            Picking::Model => "Choose a model",
            Picking::NewPrinter => "Add a printer",
            Picking::Comparison => "Print it on another model",
        }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) -> DialogFlow {
        let adding = self.picking == Picking::NewPrinter;
        let mut accepted = false;
        let mut name_error = None;
        if adding {
            widgets::section(ui, "Name");
            let field = ui
                .add(widgets::text_field(&mut self.name, ""))
                .accessible_name("Name");
            accepted |= widgets::entered(ui, &field);
            name_error = state.check_name(self.name.trim(), None).err();
            if let Some(error) = &name_error {
                complain(ui, error);
            }
            widgets::section(ui, "Model");
        }

        let step = arrow_step(ui);
        let field = widgets::text_field(&mut self.search, "Type a maker or a model, such as m30");
        let field = ui.add(field).accessible_name("Find a model");
        focus_once(&field, ui, &mut self.focused);
        accepted |= widgets::entered(ui, &field);
        let mut found = self.models.clone();
        found.retain(|model| model.matches(self.search.trim()));
        self.move_highlight(&found, step);

        let height = scroll_height(ui.ctx(), if adding { 230.0 } else { 130.0 }, 440.0);
        let area = ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(height)
            .min_scrolled_height(height);
        let clicked = area
            .animated(false)
            .show(ui, |ui| self.show_list(ui, &found))
            .inner;
        accepted |= clicked && !adding;

        let possible = !found.is_empty() && name_error.is_none();
        if adding {
            accepted |= ui
                .add_enabled(possible, ButtonWidget::new("Add the printer").primary())
                .clicked();
        } else if self.picking == Picking::Model
            && ui
                .add(ButtonWidget::new("A profile of your own…").icon(Icon::FILE))
                .clicked()
        {
            outbox.ask_for_file(FilePurpose::Profile);
        }
        if !accepted || !possible {
            return STAY;
        }
        let model = self.highlighted.clone();
        outbox.send(match self.picking {
            Picking::Model => Message::Shop(ShopMessage::ChangeModel(model)),
            Picking::Comparison => Message::Compare(CompareWith::Model(model)),
            Picking::NewPrinter => Message::Shop(ShopMessage::Add {
                name: self.name.trim().into(),
                model,
            }),
        });
        CLOSE
    }

    /// Keeps the highlight on one of the models that were found.
    fn move_highlight(&mut self, found: &[Arc<Profile>], step: isize) {
        let index = found.iter().position(|model| model.id == self.highlighted);
        let moved = index.map_or(0, |index| index.saturating_add_signed(step));
        if index != Some(moved)
            && let Some(model) = found.get(moved)
        {
            self.highlighted = model.id.clone();
            self.scroll_to_highlighted = true;
        }
    }

    /// Returns whether a model was clicked.
    fn show_list(&mut self, ui: &mut Ui, found: &[Arc<Profile>]) -> bool {
        ui.spacing_mut().item_spacing.y = 0.0;
        if found.is_empty() {
            widgets::hint(
                ui,
                "No model has that name. Most other printers behave as the generic one does.",
            );
        }
        let mut clicked = false;
        let mut maker = None;
        for model in found {
            if maker != Some(&model.maker) {
                maker = Some(&model.maker);
                let margin = Margin {
                    left: 12,
                    right: 0,
                    top: 10,
                    bottom: 4,
                };
                Frame::new()
                    .inner_margin(margin)
                    .show(ui, |ui| widgets::section(ui, &model.maker));
            }
            let highlighted = model.id == self.highlighted;
            let row = widgets::list_row(ui, 32.0, highlighted, &model.name);
            if highlighted
                && !ui.is_sizing_pass()
                && std::mem::take(&mut self.scroll_to_highlighted)
            {
                ui.scroll_to_rect(row.rect.expand2(vec2(0.0, 32.0)), None);
            }
            let palette = palette(ui);
            let inside = row.rect.shrink2(vec2(space::MEDIUM, 0.0));
            let small = font::regular(font::SMALL);
            let facts = model_facts(model);
            let facts = ui.painter().text(
                inside.right_center(),
                Align2::RIGHT_CENTER,
                facts,
                small,
                palette.muted,
            );
            let width = facts.left() - inside.left() - space::SMALL;
            let medium = font::medium(font::BODY);
            paint::line_of_text(
                ui.painter(),
                inside.left_center(),
                width,
                &model.name,
                medium,
                palette.text,
            );
            if row.clicked() {
                self.highlighted = model.id.clone();
                clicked = true;
            }
        }
        clicked
    }
}

/// The arrows move the highlight while the keyboard stays in the search box.
fn arrow_step(ui: &Ui) -> isize {
    if !ui.ctx().text_edit_focused() {
        return 0;
    }
    let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
    presses(Key::ArrowDown) as isize - presses(Key::ArrowUp) as isize
}
