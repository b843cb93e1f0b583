//! The middle of the window: the printer with its paper, or printouts side by side.

use eframe::egui::{
    Align, Align2, Frame, Layout, Margin, Panel, Rect, RichText, Sides, Stroke, StrokeKind, Ui,
    UiBuilder, vec2,
};

use crate::gui::design::{ButtonWidget, Icon, font, paint, palette, radius, space, widgets};
use crate::gui::machine::{self, Drawing, MachineView};
use crate::gui::message::{Message, Outbox, ZoomChange};
use crate::gui::panels::welcome;
use crate::gui::roll::{PrinterRoom, RollView, Scene, Viewport};
use crate::gui::state::{Comparison, WindowState};
use crate::profile::PresenterMode;
use crate::text::harmless;
use crate::units::Dots;

#[derive(Default)]
pub struct Desk {
    machine: MachineView,
    roll: RollView,
    sides: [RollView; 2],
}

impl Desk {
    pub fn is_at_printer(&self) -> bool {
        !self.roll.viewport.is_scrolled_back()
    }

    pub fn return_to_printer(&mut self) {
        self.roll.viewport.return_to_printer();
    }

    pub fn start_comparison(&mut self) {
        self.sides = Default::default();
    }

    /// Zooms the sides of the comparison if one is shown, and otherwise the roll.
    pub fn zoom(&mut self, comparing: bool, change: ZoomChange) {
        /// The anchor that keeps the middle of the view still.
        const MIDDLE: f32 = 0.5;
        let views = if comparing {
            &mut self.sides[..]
        } else {
            std::slice::from_mut(&mut self.roll)
        };
        for view in views {
            match change {
                ZoomChange::In => view.viewport.zoom_by(1, MIDDLE),
                ZoomChange::Out => view.viewport.zoom_by(-1, MIDDLE),
                ZoomChange::Fit => view.viewport.fit(),
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        let desk = ui.max_rect();
        ui.set_clip_rect(desk);
        let palette = palette(ui);
        ui.painter().rect_filled(desk, 0.0, palette.desk);
        let light_centre = desk.center_bottom() - vec2(0.0, desk.height() * 0.22);
        paint::glow(
            ui.painter(),
            light_centre,
            desk.size() * vec2(0.75, 0.9),
            palette.desk_light,
        );

        if let Some(comparison) = &state.comparison {
            self.show_comparison(ui, comparison, state.ruler, outbox);
            show_tools(ui, desk, &self.sides[0], state, outbox);
        } else {
            self.show_printer(ui, state, outbox);
            show_tools(ui, desk, &self.roll, state, outbox);
        }
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            paint_drop_target(ui, desk);
        }
    }

    fn show_printer(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        let desk = ui.max_rect();
        let snapshot = state.snapshot();
        let scale = machine::scale_for(desk.height());
        let uses_presenter = snapshot.profile.presenter.is_some()
            && snapshot.state.presenter_mode != PresenterMode::Disabled;
        let printer = state.from_history.is_none().then(|| PrinterRoom {
            height: machine::height(&snapshot.profile, scale),
            overhang: machine::overhang(&snapshot.profile, scale),
            hides_uncut_paper: uses_presenter,
            ticket_travel: machine::ticket_travel(ui, snapshot),
        });
        let scene = Scene {
            printer,
            selectable: true,
            selection: state.selection.as_ref(),
            current: state.receipt().map(|placed| placed.number),
            faded_from_row: next_command_row(state),
            ruler: state.ruler,
            ..Scene::of(state.column())
        };

        let placement = self.roll.lay_out(ui, &scene);
        let in_view = printer.is_some() && placement.slot_y < desk.bottom() + 80.0;
        let drawing =
            in_view.then(|| Drawing::new(snapshot, placement.paper_edges, placement.slot_y, scale));
        if let Some(drawing) = &drawing {
            drawing.paint_back(ui);
        }
        self.roll.show(ui, &scene, &placement, outbox);
        if state.receipt().is_none() {
            welcome::show(
                ui,
                desk.with_max_y(placement.slot_y - 60.0),
                state.printer(),
                outbox,
            );
        }
        if let Some(drawing) = &drawing {
            self.machine.show_front(ui, drawing, outbox);
        }
        self.roll.show_edges(ui, &scene, &placement);

        let printer_height = printer.map_or(0.0, |room| room.height);
        let controls_hidden = placement.slot_y + printer_height * 0.6 > desk.bottom();
        if printer.is_none() || controls_hidden {
            let corner = desk.shrink(space::LARGE);
            let mut ui = ui.new_child(
                UiBuilder::new()
                    .max_rect(corner)
                    .layout(Layout::bottom_up(Align::Max)),
            );
            if ui
                .add(ButtonWidget::new("Back to the printer").icon(Icon::DOWN))
                .clicked()
            {
                outbox.send(Message::BackToPrinter);
            }
        }
    }

    fn show_comparison(
        &mut self,
        ui: &mut Ui,
        comparison: &Comparison,
        ruler: bool,
        outbox: &Outbox,
    ) {
        show_verdict(ui, comparison, outbox);
        let room = ui.available_rect_before_wrap();
        let width = room.width() / comparison.sides.len() as f32;
        let mut leader: Option<Viewport> = None;
        for (index, (side, view)) in comparison.sides.iter().zip(&mut self.sides).enumerate() {
            let column = Rect::from_min_size(
                room.min + vec2(width * index as f32, 0.0),
                vec2(width, room.height()),
            );
            let (heading, below) = column.split_top_bottom_at_y(column.top() + 54.0);
            let builder = UiBuilder::new().max_rect(heading.shrink(space::SMALL));
            let mut above = ui.new_child(builder.layout(Layout::top_down(Align::Center)));
            above.spacing_mut().item_spacing.y = 2.0;
            above.style_mut().wrap_mode = Some(eframe::egui::TextWrapMode::Truncate);
            widgets::strong(&mut above, harmless(&side.heading));
            widgets::hint(&mut above, &side.facts);

            let mut ui = ui.new_child(UiBuilder::new().id_salt(index).max_rect(below));
            ui.set_clip_rect(below);
            let scene = Scene {
                differences: &comparison.differences,
                ruler,
                ..Scene::of(&side.column)
            };
            let placement = view.lay_out(&ui, &scene);
            view.show(&ui, &scene, &placement, outbox);
            view.show_edges(&ui, &scene, &placement);
            if ui.rect_contains_pointer(below) {
                leader = Some(view.viewport.clone());
            }
        }
        // The sides scroll and zoom together, so that the same rows stay beside each other.
        if let Some(leader) = leader {
            for view in &mut self.sides {
                if view.viewport.follow(&leader) {
                    ui.ctx().request_repaint();
                }
            }
        }
    }
}

/// While the user steps through a receipt, the row at which its next command starts.
fn next_command_row(state: &WindowState) -> Option<Dots> {
    if !state.stepping {
        return None;
    }
    let journal = &state.inspected()?.piece.journal;
    let next = journal.commands.get(state.selected_command(journal)? + 1)?;
    Some(next.row)
}

fn show_verdict(ui: &mut Ui, comparison: &Comparison, outbox: &Outbox) {
    let palette = palette(ui);
    let frame = Frame::new()
        .fill(palette.panel)
        .inner_margin(Margin::symmetric(16, 10));
    Panel::top("comparison").frame(frame).show(ui, |ui| {
        let heading = |ui: &mut Ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                widgets::title(ui, harmless(&comparison.title));
                ui.label(RichText::new(&comparison.verdict).color(comparison.tone.text(palette)));
            });
        };
        let back = |ui: &mut Ui| {
            if ui
                .add(ButtonWidget::new("Back to the printer").icon(Icon::BACK))
                .clicked()
            {
                outbox.send(Message::BackToPrinter);
            }
        };
        Sides::new()
            .height(40.0)
            .shrink_left()
            .truncate()
            .show(ui, heading, back);
    });
}

/// In the corner of the desk: zoom, the rulers, the dot under the pointer and the file being watched.
fn show_tools(ui: &mut Ui, desk: Rect, view: &RollView, state: &WindowState, outbox: &Outbox) {
    if state.receipt().is_none() && state.comparison.is_none() && state.watched_file.is_none() {
        return;
    }
    let palette = palette(ui);
    let mut corner = desk.shrink(space::MEDIUM);
    if state.ruler {
        corner.min.x += crate::gui::roll::RULER_WIDTH;
    }
    let frame = Frame::new()
        .fill(palette.panel)
        .stroke(Stroke::new(1.0, palette.line))
        .corner_radius(radius::CARD)
        .inner_margin(2);

    let column = Rect::from_min_max(
        corner.left_bottom() - vec2(0.0, 114.0),
        corner.left_bottom() + vec2(33.0, 0.0),
    );
    let mut tools = ui.new_child(UiBuilder::new().max_rect(column));
    frame.show(&mut tools, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let fit = format!("Fit the paper (now {:.0}%)", view.viewport.percent());
        let buttons = [
            (
                ButtonWidget::icon_only(Icon::ADD, "Zoom in"),
                Message::Zoom(ZoomChange::In),
            ),
            (
                ButtonWidget::icon_only(Icon::MINUS, "Zoom out"),
                Message::Zoom(ZoomChange::Out),
            ),
            (
                ButtonWidget::icon_only(Icon::FIT, fit).selected(!view.viewport.is_fitted()),
                Message::Zoom(ZoomChange::Fit),
            ),
            (
                ButtonWidget::icon_only(Icon::RULER, "Rulers").selected(state.ruler),
                Message::ToggleRuler,
            ),
        ];
        for (button, message) in buttons {
            if ui.add(button.small()).clicked() {
                outbox.send(message);
            }
        }
    });

    let beside = corner.with_min_x(column.right() + space::SMALL);
    let mut ui = ui.new_child(
        UiBuilder::new()
            .max_rect(beside)
            .layout(Layout::left_to_right(Align::Max)),
    );
    if let Some(path) = &state.watched_file
        && let Some(name) = path.file_name()
    {
        let watching = format!(
            "Reprinting {} when it changes",
            harmless(&name.to_string_lossy())
        );
        let stop = ui.add(ButtonWidget::new(watching).icon(Icon::CLOSE).small());
        if stop.on_hover_text("Click to stop").clicked() {
            outbox.send(Message::StopWatchingFile);
        }
    }
    if state.ruler
        && let Some(dot) = &view.pointed_at
    {
        frame
            .inner_margin(Margin::symmetric(8, 4))
            .show(&mut ui, |ui| widgets::hint(ui, dot));
    }
}

fn paint_drop_target(ui: &Ui, desk: Rect) {
    let palette = palette(ui);
    let target = desk.shrink(space::LARGE);
    let outline = Stroke::new(2.0, palette.accent);
    let fill = palette.panel.gamma_multiply(0.9);
    ui.painter()
        .rect(target, radius::DIALOG, fill, outline, StrokeKind::Inside);
    let heading = font::bold(font::HEADING);
    ui.painter().text(
        target.center(),
        Align2::CENTER_CENTER,
        "Drop it to print it",
        heading,
        palette.text,
    );
}
