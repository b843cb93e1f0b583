//! The buttons with which a learner works the printer. A lesson has those that its tasks need.

use eframe::egui::{Frame, Margin, Panel, Response, ScrollArea, Stroke, StrokeKind, Ui};

use super::TypeScale;
use crate::gui::design::{font, palette, radius};
use crate::lesson::{LessonOperation, Player};
use crate::printer::{Action, PrinterState};
use crate::profile::{Button, Fault, Profile, SettingKind};

/// Takes a band from the bottom of the `Ui`, and returns what the learner pressed.
pub fn show_in_row(ui: &mut Ui, player: &Player, scale: TypeScale) -> Option<LessonOperation> {
    let margin = Margin {
        top: scale.gap() as i8,
        ..ring_margin(scale)
    };
    let band = Panel::bottom("lesson-controls")
        .frame(Frame::new().inner_margin(margin))
        .resizable(false)
        .show_separator_line(false);
    band.show(ui, |ui| {
        ui.horizontal_wrapped(|ui| buttons(ui, player, scale)).inner
    })
    .inner
}

/// Fills the `Ui`, and returns what the learner pressed.
pub fn show_in_column(ui: &mut Ui, player: &Player, scale: TypeScale) -> Option<LessonOperation> {
    let height = offered(player).len() as f32 * (scale.body * 2.25 + scale.gap());
    ui.add_space(((ui.available_height() - height) / 2.0).max(0.0));
    let frame = Frame::new().inner_margin(ring_margin(scale));
    let shown = ScrollArea::vertical().show(ui, |ui| {
        frame.show(ui, |ui| buttons(ui, player, scale)).inner
    });
    shown.inner
}

/// The ring of `point_at` lies outside its button, and must not be clipped.
fn ring_margin(scale: TypeScale) -> Margin {
    Margin::same((scale.body / 6.0).ceil() as i8)
}

fn buttons(ui: &mut Ui, player: &Player, scale: TypeScale) -> Option<LessonOperation> {
    let mut pressed = None;
    for operation in offered(player) {
        let is_held = matches!(operation, LessonOperation::Act(Action::Release(_)));
        let button = scale.button(label(&operation, player.printer().profile()));
        let response = ui.add(button.selected(is_held));
        if player.wanted() == Some(&operation) {
            point_at(ui, &response, scale);
        }
        if response.clicked() {
            pressed = Some(operation);
        }
    }
    pressed
}

/// Rings the button that the step asks for.
pub fn point_at(ui: &Ui, button: &Response, scale: TypeScale) {
    let ring = Stroke::new(scale.body / 6.0, palette(ui).accent);
    let corners = radius::CONTROL * scale.body / font::BODY;
    ui.painter()
        .rect_stroke(button.rect, corners, ring, StrokeKind::Outside);
}

/// What each button would do if it were pressed now.
fn offered(player: &Player) -> Vec<LessonOperation> {
    let printer = player.printer();
    let mut operations = Vec::new();
    if let Some(job) = job_to_offer(player) {
        operations.push(job.clone());
    }
    for task in player.lesson().tasks() {
        let is_drawn_elsewhere = match task {
            LessonOperation::Print { .. } | LessonOperation::Act(Action::Take) => true,
            LessonOperation::Set { key, .. } => {
                let setting = printer.profile().setting(key);
                setting.is_ok_and(|setting| matches!(setting.kind, SettingKind::Dip(..)))
            }
            _ => false,
        };
        let operation = toggled(task, printer.state());
        if !is_drawn_elsewhere && !operations.contains(&operation) {
            operations.push(operation);
        }
    }
    operations
}

/// There is one Print button. It has the job that is asked for next, or else the lesson's last.
fn job_to_offer(player: &Player) -> Option<&LessonOperation> {
    let is_job = |operation: &&LessonOperation| matches!(operation, LessonOperation::Print { .. });
    let coming = &player.lesson().steps[player.index()..];
    let wanted = player.wanted().filter(is_job);
    wanted
        .or_else(|| coming.iter().flat_map(|step| &step.task).find(is_job))
        .or_else(|| player.lesson().tasks().filter(is_job).last())
}

/// A thing with two positions has one button, which moves it to the position that it is not in.
fn toggled(task: &LessonOperation, state: &PrinterState) -> LessonOperation {
    let LessonOperation::Act(action) = task else {
        return task.clone();
    };
    LessonOperation::Act(match *action {
        Action::Power(_) => Action::Power(!state.power),
        Action::Drawer { .. } => Action::Drawer {
            open: !state.drawer_open,
        },
        Action::Cause(fault) | Action::Clear(fault) if state.faults.contains(&fault) => {
            Action::Clear(fault)
        }
        Action::Clear(fault) => Action::Cause(fault),
        Action::Press(button) | Action::Release(button) if state.held.contains(&button) => {
            Action::Release(button)
        }
        Action::Release(button) => Action::Press(button),
        other => other,
    })
}

fn label(operation: &LessonOperation, profile: &Profile) -> String {
    match operation {
        LessonOperation::Print { name, .. } => format!("Print {name}"),
        LessonOperation::Set { key, value } => {
            let title = profile.setting(key).map_or(key, |setting| &setting.title);
            format!("{title}: {value}")
        }
        LessonOperation::Restart => "Switch off and on".into(),
        LessonOperation::ClearJam => "Clear the jam".into(),
        LessonOperation::Act(action) => action_label(*action),
    }
}

fn action_label(action: Action) -> String {
    let name = |button: Button| format!("{button:?}").to_uppercase();
    match action {
        Action::Power(true) => "Switch on".into(),
        Action::Power(false) => "Switch off".into(),
        Action::Cause(Fault::CoverOpen) => "Open the cover".into(),
        Action::Clear(Fault::CoverOpen) => "Close the cover".into(),
        Action::Cause(fault) => format!("Cause {}", fault.label().to_lowercase()),
        Action::Clear(fault) => format!("End {}", fault.label().to_lowercase()),
        Action::PaperOutAfter(length) => format!("Leave {} mm of paper", length.0),
        Action::LoadPaper => "Load a new roll".into(),
        Action::ClearFaults => "Clear the faults".into(),
        Action::Drawer { open: true } => "Open the drawer".into(),
        Action::Drawer { open: false } => "Close the drawer".into(),
        Action::Take => "Take the ticket".into(),
        Action::Tear => "Tear off the paper".into(),
        Action::Tap(button) => format!("Press {}", name(button)),
        Action::Press(button) => format!("Hold {}", name(button)),
        Action::Release(button) => format!("Let go of {}", name(button)),
    }
}
