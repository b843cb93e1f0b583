//! The bar along the top: the printer's state, where to print to, and the main things to do.

use eframe::egui::{
    Align, Color32, Key, Layout, RichText, Sense, Stroke, StrokeKind, Ui, UiBuilder, vec2,
};

use super::paint_state_lamp;
use crate::engine::Snapshot;
use crate::gui::design::widgets::{self, MenuItem};
use crate::gui::design::{ButtonWidget, CONTROL_HEIGHT, Icon, font, paint, palette, radius, space};
use crate::gui::message::{DialogKind, FilePurpose, Message, Outbox, PrintJob};
use crate::gui::samples::samples;
use crate::gui::shortcuts;
use crate::gui::state::{Headline, ThemeChoice, WindowState};
use crate::printer::{Action, Timing};
use crate::profile::Fault;
use crate::units::Millimetres;

/// In a narrower bar, buttons lose their labels.
const MIN_WIDTH_FOR_LABELS: f32 = 1000.0;
/// The paper runs out after this length, which is shorter than almost any receipt.
const PAPER_FOR_HALF_A_JOB: Millimetres = Millimetres(25.0);

/// `list_width` is the width of the panel below the bar's left end.
pub fn show(ui: &mut Ui, state: &WindowState, list_width: f32, outbox: &Outbox) {
    let bar = ui.max_rect();
    let roomy = bar.width() >= MIN_WIDTH_FOR_LABELS;
    let row = Layout::left_to_right(Align::Center);

    // The right end is measured first and drawn last, so that Tab goes through the bar in order.
    let width_id = ui.scope_id().with("actions width");
    let actions_width = ui.data(|data| data.get_temp(width_id)).unwrap_or(0.0);
    let inside = bar.shrink2(vec2(space::MEDIUM, 0.0));
    let (left, right) = inside.split_left_right_at_x(inside.right() - actions_width);

    let mut ui_left = ui.new_child(UiBuilder::new().max_rect(left).layout(row));
    if state.list_open && bar.width() >= MIN_WIDTH_FOR_LABELS + list_width {
        ui_left.add_space(space::TIGHT);
        let name = ui_left.label(RichText::new("tillroll").font(font::bold(font::TITLE)));
        ui_left.add_space(bar.left() + list_width - name.rect.right());
    }
    show_state(&mut ui_left, state.snapshot());
    if roomy && let Some(address) = state.printer().address() {
        show_address(&mut ui_left, &address, outbox);
    }
    let connect = ButtonWidget::new("Connect")
        .icon(Icon::CONNECT)
        .label_shown(roomy);
    if ui_left.add(connect).clicked() {
        outbox.send(Message::OpenDialog(DialogKind::Connect));
    }

    let mut ui_right = ui.new_child(UiBuilder::new().max_rect(right).layout(row));
    show_actions(&mut ui_right, state, roomy, outbox);
    let measured = ui_right.min_rect().width();
    if (measured - actions_width).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(width_id, measured));
        ui.ctx().request_discard("the top bar was measured");
    }
}

fn show_state(ui: &mut Ui, snapshot: &Snapshot) {
    /// The state takes at least this width, so that the address stays still as "Ready" changes to "Printing".
    const LEAST_WIDTH: f32 = 68.0;
    let headline = Headline::of(snapshot);
    let (lamp, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
    paint_state_lamp(ui.painter(), lamp.center(), headline.tone);
    let title = widgets::strong(ui, headline.title);
    ui.add_space((LEAST_WIDTH - title.rect.width()).max(space::TIGHT));
}

fn show_address(ui: &mut Ui, address: &str, outbox: &Outbox) {
    const MAX_TEXT_WIDTH: f32 = 180.0;
    let palette = palette(ui);
    if ui.available_width() > 400.0 {
        ui.label(RichText::new("Print to").color(palette.muted));
    }
    let mono = font::mono(font::SMALL);
    let text = ui
        .painter()
        .layout_no_wrap(address.into(), mono.clone(), Color32::PLACEHOLDER);
    let width = text.size().x.ceil().min(MAX_TEXT_WIDTH);
    let (rect, response) =
        ui.allocate_exact_size(vec2(width + 46.0, CONTROL_HEIGHT), Sense::click());
    widgets::name_button(&response, "Copy the address");

    let painter = ui.painter();
    let fill = if response.hovered() {
        palette.hover
    } else {
        palette.well
    };
    painter.rect(
        rect,
        radius::CONTROL,
        fill,
        Stroke::new(1.0, palette.line),
        StrokeKind::Inside,
    );
    let start = rect.left_center() + vec2(space::MEDIUM, 0.0);
    paint::line_of_text(painter, start, width + 1.0, address, mono, palette.text);
    paint::icon(
        painter,
        rect.right_center() - vec2(17.0, 0.0),
        Icon::COPY,
        15.0,
        palette.muted,
    );
    paint::focus_ring(ui, &response, radius::CONTROL);
    if response.on_hover_text("Copy the address").clicked() {
        outbox.send(Message::CopyText(address.into()));
    }
}

fn show_actions(ui: &mut Ui, state: &WindowState, roomy: bool, outbox: &Outbox) {
    let snapshot = state.snapshot();
    let faults = ButtonWidget::new("Cause a fault").icon(Icon::FAULT).menu();
    widgets::menu(ui, faults.label_shown(roomy), 290.0, |ui| {
        fault_menu(ui, snapshot, outbox)
    });
    if ui
        .add(
            ButtonWidget::new("Teach")
                .icon(Icon::TEACH)
                .label_shown(roomy),
        )
        .clicked()
    {
        outbox.send(Message::Teach);
    }
    let print = ButtonWidget::new("Print a sample").primary().menu();
    widgets::menu(ui, print, 270.0, |ui| sample_menu(ui, snapshot, outbox));

    ui.spacing_mut().item_spacing.x = 0.0;
    let options = ButtonWidget::icon_only(Icon::SETTINGS, "Options");
    widgets::menu(ui, options, 290.0, |ui| options_menu(ui, state, outbox));
}

fn fault_menu(ui: &mut Ui, snapshot: &Snapshot, outbox: &Outbox) {
    let state = &snapshot.state;
    let faults = &snapshot.profile.faults;
    let item = |ui: &mut Ui, fault: Fault| {
        let caused = state.faults.contains(&fault) || state.armed.contains(&fault);
        let note = if caused { "Click to mend" } else { "" };
        if MenuItem::new(fault.label())
            .checked(caused)
            .note(note)
            .show(ui)
        {
            outbox.act(if caused {
                Action::Clear(fault)
            } else {
                Action::Cause(fault)
            });
        }
    };
    widgets::menu_section(ui, "At once");
    for &fault in faults.iter().filter(|fault| !fault.waits_for_motion()) {
        item(ui, fault);
    }
    if MenuItem::new("Power cut").checked(!state.power).show(ui) {
        outbox.act(Action::Power(!state.power));
    }

    widgets::menu_section(ui, "In the next job");
    let runs_out = MenuItem::new("Paper out in mid-job").checked(state.paper_left.is_some());
    if faults.contains(&Fault::PaperOut) && runs_out.show(ui) {
        outbox.act(match state.paper_left {
            Some(_) => Action::LoadPaper,
            None => Action::PaperOutAfter(PAPER_FOR_HALF_A_JOB),
        });
    }
    for &fault in faults.iter().filter(|fault| fault.waits_for_motion()) {
        item(ui, fault);
    }
    let takes = snapshot.options.customer_takes;
    let nobody = MenuItem::new("Nobody takes the ticket").checked(!takes);
    if snapshot.profile.presenter.is_some() && nobody.show(ui) {
        outbox.send(Message::SetCustomerTakes(!takes));
    }

    if !state.faults.is_empty() || !state.armed.is_empty() || state.paper_left.is_some() {
        widgets::menu_separator(ui);
        if MenuItem::new("Clear all faults").icon(Icon::UNDO).show(ui) {
            outbox.act(Action::ClearFaults);
        }
    }
}

fn sample_menu(ui: &mut Ui, snapshot: &Snapshot, outbox: &Outbox) {
    for sample in samples(&snapshot.profile, &snapshot.state.config) {
        if MenuItem::new(sample.title).icon(Icon::RECEIPT).show(ui) {
            outbox.send(Message::Print(PrintJob::Sample(sample)));
        }
    }
    widgets::menu_separator(ui);
    let keys = |ui: &Ui, key| shortcuts::label(ui.ctx(), shortcuts::command(key));
    if MenuItem::new("Print a file…")
        .icon(Icon::FILE)
        .note(&keys(ui, Key::O))
        .show(ui)
    {
        outbox.ask_for_file(FilePurpose::Job);
    }
    if MenuItem::new("Type a job…")
        .icon(Icon::KEYBOARD)
        .note(&keys(ui, Key::T))
        .show(ui)
    {
        outbox.send(Message::OpenDialog(DialogKind::TypeJob));
    }
    if MenuItem::new("Paste a job")
        .icon(Icon::PASTE)
        .note(&keys(ui, Key::V))
        .show(ui)
    {
        ui.ctx()
            .send_viewport_cmd(eframe::egui::ViewportCommand::RequestPaste);
    }
}

fn options_menu(ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
    let real = state.snapshot().options.timing == Timing::Real;
    if MenuItem::new("Print at the model's own speed")
        .checked(real)
        .show(ui)
    {
        outbox.send(Message::SetRealTiming(!real));
    }
    widgets::menu_section(ui, "Theme");
    let themes = [
        (ThemeChoice::System, "As the system"),
        (ThemeChoice::Light, "Light"),
        (ThemeChoice::Dark, "Dark"),
    ];
    for (theme, name) in themes {
        if MenuItem::new(name).checked(state.theme == theme).show(ui) {
            outbox.send(Message::SetTheme(theme));
        }
    }
    widgets::menu_section(ui, "Size of the window's text");
    let context = ui.ctx().clone();
    if MenuItem::new("Larger").icon(Icon::ADD).show(ui) {
        eframe::egui::gui_zoom::zoom_in(&context);
    }
    if MenuItem::new("Smaller").icon(Icon::MINUS).show(ui) {
        eframe::egui::gui_zoom::zoom_out(&context);
    }
    if MenuItem::new("Normal")
        .checked(context.zoom_factor() == 1.0)
        .show(ui)
    {
        context.set_zoom_factor(1.0);
    }
    widgets::menu_separator(ui);
    if MenuItem::new("Keyboard shortcuts")
        .icon(Icon::KEYBOARD)
        .note("?")
        .show(ui)
    {
        outbox.send(Message::OpenDialog(DialogKind::Shortcuts));
    }
}
