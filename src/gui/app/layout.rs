//! Where each view goes in the window.

use eframe::egui::{CentralPanel, Frame, Margin, Panel, Ui};

use super::App;
use crate::gui::design::palette;
use crate::gui::panels::{BAR_HEIGHT, banner, details, list, toasts, top_bar};
use crate::gui::state::Tab;

/// In a narrower window the left panel folds away, to leave the paper room for its call-outs.
const FOLD_LIST_BELOW: f32 = 1200.0;
/// In a narrower window the right panel folds away too, and only one of them opens at a time.
pub const FOLD_BOTH_BELOW: f32 = 980.0;
/// The right panel cannot be dragged so wide that the desk gets narrower than this.
const MIN_DESK_WIDTH: f32 = 340.0;

impl App {
    pub(super) fn lay_out(&mut self, ui: &mut Ui) {
        self.fold_to_width(ui.max_rect().width());
        let panel = Frame::new().fill(palette(ui).panel);
        let state = &self.state;
        let outbox = &self.outbox;

        Panel::top("bar")
            .exact_size(BAR_HEIGHT)
            .frame(panel)
            .show(ui, |ui| {
                top_bar::show(ui, state, list::WIDTH, outbox);
            });

        let folded_frame = panel.inner_margin(Margin::symmetric(10, 8));
        if state.list_open {
            let frame = panel.inner_margin(Margin {
                left: 10,
                right: 10,
                top: 8,
                bottom: 0,
            });
            Panel::left("list")
                .exact_size(list::WIDTH)
                .resizable(false)
                .frame(frame)
                .show(ui, |ui| {
                    list::show(ui, state, &mut self.receipt_list, outbox);
                });
        } else {
            let folded = Panel::left("folded list").exact_size(list::FOLDED_WIDTH);
            folded
                .resizable(false)
                .frame(folded_frame)
                .show(ui, |ui| list::show_folded(ui, state, outbox));
        }

        // A comparison needs the room, so the right panel folds. The Switches tab stays open beside its examples.
        let folds_for_comparison = state.comparison.is_some() && state.tab != Tab::Switches;
        if state.details_open && !folds_for_comparison {
            let widest = (ui.available_width() - MIN_DESK_WIDTH).clamp(details::LEAST_WIDTH, 720.0);
            let default_width = if self.width < FOLD_LIST_BELOW {
                details::LEAST_WIDTH
            } else {
                360.0
            };
            let open = Panel::right("details")
                .default_size(default_width)
                .size_range(details::LEAST_WIDTH..=widest);
            open.frame(panel)
                .show(ui, |ui| self.details.show(ui, state, outbox));
        } else {
            let folded = Panel::right("folded details").exact_size(details::FOLDED_WIDTH);
            folded
                .resizable(false)
                .frame(folded_frame)
                .show(ui, |ui| details::show_folded(ui, state, outbox));
        }

        banner::show(ui, state, outbox);
        let desk = ui.available_rect_before_wrap();
        CentralPanel::no_frame().show(ui, |ui| self.desk.show(ui, state, outbox));
        toasts::show(ui, desk, &state.toasts, outbox);
        if let Some(dialog) = &mut self.dialog
            && dialog.show(ui, state, outbox).is_break()
        {
            self.dialog = None;
        }
    }

    /// Folds and unfolds the panels as the window is resized. Between those widths, the user decides.
    fn fold_to_width(&mut self, width: f32) {
        let before = std::mem::replace(&mut self.width, width);
        let crossed = |limit: f32| (before < limit) != (width < limit);
        if crossed(FOLD_LIST_BELOW) || crossed(FOLD_BOTH_BELOW) {
            self.state.list_open = width >= FOLD_LIST_BELOW;
        }
        if crossed(FOLD_BOTH_BELOW) {
            self.state.details_open = width >= FOLD_BOTH_BELOW;
        }
    }
}
