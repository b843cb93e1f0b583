//! The dialogs. One is open at a time, over the rest of the window.

mod connect;
mod file;
mod models;
mod rename;
mod shortcuts;
mod type_job;

use std::ops::ControlFlow;

use eframe::egui::{Align2, Color32, Context, Frame, Id, Modal, RichText, Stroke, Ui, vec2};

use self::connect::Connect;
use self::file::FilePrompt;
use self::models::{ModelPicker, Picking};
use self::rename::Rename;
use self::type_job::TypeJob;
use super::design::{ButtonWidget, Icon, font, palette, radius, space, widgets};
use super::message::{DialogKind, Outbox};
use super::state::WindowState;

/// Whether a dialog stays open. `Break` closes it.
type DialogFlow = ControlFlow<()>;
const STAY: DialogFlow = ControlFlow::Continue(());
const CLOSE: DialogFlow = ControlFlow::Break(());

pub enum Dialog {
    Models(ModelPicker),
    Rename(Rename),
    Connect(Connect),
    TypeJob(TypeJob),
    File(FilePrompt),
    Shortcuts,
}

impl Dialog {
    pub fn open(kind: DialogKind, state: &WindowState) -> Self {
        match kind {
            DialogKind::AddPrinter => Self::Models(ModelPicker::new(Picking::NewPrinter, state)),
            DialogKind::ChangeModel => Self::Models(ModelPicker::new(Picking::Model, state)),
            DialogKind::CompareModel => Self::Models(ModelPicker::new(Picking::Comparison, state)),
            DialogKind::RenamePrinter => Self::Rename(Rename::new(state)),
            DialogKind::Connect => Self::Connect(Connect::default()),
            DialogKind::TypeJob => Self::TypeJob(TypeJob::default()),
            DialogKind::File(purpose) => Self::File(FilePrompt::new(purpose)),
            DialogKind::Shortcuts => Self::Shortcuts,
        }
    }

    fn title(&self, state: &WindowState) -> String {
        match self {
            Self::Models(picker) => picker.title().into(),
            Self::Rename(_) => "Rename the printer".into(),
            Self::Connect(_) => format!("Connect to {}", state.printer().name),
            Self::TypeJob(_) => "Type a job".into(),
            Self::File(prompt) => prompt.title(),
            Self::Shortcuts => "Keyboard shortcuts".into(),
        }
    }

    fn width(&self) -> f32 {
        match self {
            Self::Connect(_) => 860.0,
            Self::Shortcuts => 660.0,
            Self::Models(_) | Self::TypeJob(_) | Self::File(_) => 540.0,
            Self::Rename(_) => 380.0,
        }
    }

    pub fn show(&mut self, ui: &Ui, state: &WindowState, outbox: &Outbox) -> DialogFlow {
        let palette = palette(ui);
        let screen = ui.ctx().content_rect();
        let title = self.title(state);
        let id = Id::unique(("dialog", &title));
        // Its top stays still, so that nothing moves under the pointer when its content changes.
        let top = vec2(
            0.0,
            (screen.height() * 0.11 - 30.0).max(space::SMALL).round(),
        );
        let frame = Frame::popup(ui.style())
            .fill(palette.panel)
            .stroke(Stroke::new(1.0, palette.line))
            .corner_radius(radius::DIALOG)
            .inner_margin(20);
        let modal = Modal::new(id)
            .area(Modal::default_area(id).anchor(Align2::CENTER_TOP, top))
            .backdrop_color(Color32::from_black_alpha(130))
            .frame(frame);
        let shown = modal.show(ui.ctx(), |ui| {
            ui.set_width(self.width().min(screen.width() - 70.0));
            show_title(ui, &title)?;
            match self {
                Self::Models(picker) => picker.show(ui, state, outbox),
                Self::Rename(rename) => rename.show(ui, state, outbox),
                Self::Connect(connect) => connect.show(ui, state.printer(), outbox),
                Self::TypeJob(job) => job.show(ui, outbox),
                Self::File(prompt) => prompt.show(ui, outbox),
                Self::Shortcuts => shortcuts::show(ui),
            }
        });
        if shown.should_close() {
            CLOSE
        } else {
            shown.inner
        }
    }
}

fn show_title(ui: &mut Ui, title: &str) -> DialogFlow {
    let mut outcome = STAY;
    let heading = |ui: &mut Ui| {
        ui.label(RichText::new(title).font(font::bold(font::HEADING)));
    };
    widgets::split_row(ui, heading, |ui| {
        if ui
            .add(ButtonWidget::icon_only(Icon::CLOSE, "Close"))
            .clicked()
        {
            outcome = CLOSE;
        }
    });
    ui.add_space(space::TIGHT);
    outcome
}

/// How high the part of a dialog that scrolls can be, when the rest of it takes `taken`.
fn scroll_height(context: &Context, taken: f32, most: f32) -> f32 {
    (context.content_rect().height() * 0.89 - 90.0 - taken).clamp(100.0, most)
}

/// Gives a field the keyboard focus when its dialog has just opened.
fn focus_once(field: &eframe::egui::Response, ui: &Ui, done: &mut bool) {
    if !ui.is_sizing_pass() && !*done {
        *done = true;
        field.request_focus();
    }
}

fn complain(ui: &mut Ui, complaint: &str) {
    ui.label(RichText::new(complaint).color(palette(ui).warning));
}
