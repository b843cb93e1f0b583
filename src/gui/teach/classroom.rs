//! The screen of a lesson: its title above, the printer in the middle and the caption below.

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::accesskit::Live;
use eframe::egui::{
    Align, CentralPanel, Color32, FocusDirection, FontId, Frame, Galley, Key, Layout, Margin,
    Modifiers, Painter, Panel, RichText, Sense, Sides, Ui, UiBuilder, Vec2, vec2,
};

use super::ink_pictures::InkPictures;
use super::{Destination, TypeScale, controls, cutaway, switches, tickets};
use crate::gui::design::{ButtonWidget, Icon, font, palette, repaint_in, widgets};
use crate::lesson::{Lesson, LessonOperation, Player, StepProgress};

/// After a long sleep, the printer catches up by no more than this.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(300);

/// What the trainer or the learner asks for.
enum ClassroomRequest {
    Perform(LessonOperation),
    GoOn,
    GoBack,
    GoTo(Destination),
}

pub struct Classroom {
    player: Player,
    pictures: InkPictures,
    /// The window's clock at the last frame, in seconds.
    last_frame: Option<f64>,
}

impl Classroom {
    pub fn new(lesson: Arc<Lesson>) -> Self {
        Self {
            player: Player::new(lesson),
            pictures: InkPictures::default(),
            last_frame: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scale: TypeScale) -> Option<Destination> {
        let now = ui.input(|input| input.time);
        let elapsed = now - self.last_frame.replace(now).unwrap_or(now);
        let elapsed = Duration::try_from_secs_f64(elapsed).unwrap_or_default();
        self.player.advance(elapsed.min(LONGEST_CATCH_UP));

        let request = read_keys(ui).or(self.draw(ui, scale));
        if request.is_some() || !self.player.printer().is_at_rest() {
            ui.ctx().request_repaint();
        } else if let Some(delay) = self.player.next_change() {
            repaint_in(ui.ctx(), delay);
        }
        match request? {
            ClassroomRequest::Perform(operation) => self.player.perform(&operation),
            ClassroomRequest::GoOn if self.is_finished() => return Some(Destination::LessonList),
            ClassroomRequest::GoOn => self.player.go_on(),
            ClassroomRequest::GoBack => self.player.go_back(),
            ClassroomRequest::GoTo(destination) => return Some(destination),
        }
        None
    }

    fn is_finished(&self) -> bool {
        self.player.is_last_step()
            && matches!(
                self.player.progress(),
                StepProgress::Reading | StepProgress::Busy
            )
    }

    fn draw(&mut self, ui: &mut Ui, scale: TypeScale) -> Option<ClassroomRequest> {
        let palette = palette(ui);
        ui.spacing_mut().item_spacing = Vec2::splat(scale.gap());
        let title = Panel::top("lesson-title")
            .frame(scale.bar(palette.desk))
            .show_separator_line(false)
            .show(ui, |ui| self.title_bar(ui, scale));
        let caption = Panel::bottom("lesson-caption")
            .frame(scale.bar(palette.panel))
            .resizable(false)
            .show(ui, |ui| self.caption_bar(ui, scale));
        let margin = Margin {
            top: 0,
            ..scale.bar(palette.desk).inner_margin
        };
        let stage = CentralPanel::default()
            .frame(Frame::new().fill(palette.desk).inner_margin(margin))
            .show(ui, |ui| self.stage(ui, scale));
        title
            .inner
            .or(caption.inner)
            .or(stage.inner.map(ClassroomRequest::Perform))
    }

    fn title_bar(&self, ui: &mut Ui, scale: TypeScale) -> Option<ClassroomRequest> {
        let lesson = self.player.lesson();
        let (to_list, leaving) = Sides::new()
            .height(scale.body * 2.25)
            .shrink_left()
            .truncate()
            .show(
                ui,
                |ui| {
                    let back = ui.add(
                        ButtonWidget::icon_only(Icon::BACK, "All lessons").text_size(scale.body),
                    );
                    ui.label(RichText::new(&lesson.title).font(font::bold(scale.heading)));
                    ui.label(scale.text(&lesson.profile.name, palette(ui).muted));
                    back.clicked()
                },
                |ui| {
                    let leave = ui.add(scale.button("Leave"));
                    self.progress_dots(ui, scale);
                    leave.clicked()
                },
            );
        if leaving {
            return Some(ClassroomRequest::GoTo(Destination::MainWindow));
        }
        to_list.then_some(ClassroomRequest::GoTo(Destination::LessonList))
    }

    fn progress_dots(&self, ui: &mut Ui, scale: TypeScale) {
        const MOST_DOTS: usize = 10;
        let palette = palette(ui);
        let count = self.player.lesson().steps.len();
        let text = format!("Step {} of {count}", self.player.index() + 1);
        if count > MOST_DOTS {
            ui.label(scale.text(text, palette.muted));
            return;
        }
        let pitch = scale.heading * 0.9;
        let (rect, response) =
            ui.allocate_exact_size(vec2(pitch * (count as f32 + 0.5), pitch), Sense::hover());
        widgets::describe(ui, rect, response.id.with("text"), &text);
        for index in 0..count {
            let reached = index <= self.player.index();
            let colour = if reached {
                palette.accent
            } else {
                palette.muted.gamma_multiply(0.35)
            };
            let centre = rect.left_center() + vec2(pitch * (index as f32 + 0.5), 0.0);
            ui.painter().circle_filled(centre, pitch * 0.3, colour);
        }
    }

    fn caption_bar(&self, ui: &mut Ui, scale: TypeScale) -> Option<ClassroomRequest> {
        let progress = self.player.progress();
        let label = match progress {
            StepProgress::Asking | StepProgress::NeedsCorrection(_) => "Do it for me",
            _ if self.is_finished() => "Finish",
            StepProgress::Busy | StepProgress::Reading => "Next",
        };
        // The bar has room for three lines, so the picture above it keeps its size from step to step.
        let height = scale.heading * 3.8;
        let buttons_width = scale.body * 13.5;
        ui.horizontal(|ui| {
            let caption = vec2(ui.available_width() - buttons_width, height);
            self.caption(ui, caption, &progress, scale);
            let buttons = vec2(ui.available_width(), height);
            ui.allocate_ui_with_layout(buttons, Layout::right_to_left(Align::Center), |ui| {
                let go_on = ui.add(scale.button(label).primary());
                let back = ui.add_enabled(self.player.index() > 0, scale.button("Back"));
                if back.clicked() {
                    return Some(ClassroomRequest::GoBack);
                }
                go_on.clicked().then_some(ClassroomRequest::GoOn)
            })
            .inner
        })
        .inner
    }

    /// The caption is at least as large as `size`, and a screen reader speaks it when it changes.
    fn caption(&self, ui: &mut Ui, size: Vec2, progress: &StepProgress, scale: TypeScale) {
        let palette = palette(ui);
        let step = self.player.step();
        let (ask, ask_colour) = match progress {
            StepProgress::NeedsCorrection(correction) => (correction, palette.warning),
            _ => (&step.ask, palette.text),
        };
        let painter = ui.painter().clone();
        let say_text = evenly_wrapped(&painter, &step.say, font::regular(scale.heading), size.x);
        let ask_text = evenly_wrapped(&painter, ask, font::bold(scale.heading), size.x);
        let ask_offset = vec2(0.0, say_text.size().y + scale.heading * 0.1);
        let text_height = ask_offset.y + ask_text.size().y;
        let (rect, response) =
            ui.allocate_exact_size(vec2(size.x, size.y.max(text_height)), Sense::hover());
        let corner = rect.left_center() - vec2(0.0, text_height / 2.0);
        painter.galley(corner, say_text, palette.text);
        painter.galley(corner + ask_offset, ask_text, ask_colour);

        let spoken = widgets::describe(
            ui,
            rect,
            response.id.with("text"),
            &format!("{} {ask}", step.say),
        );
        ui.ctx()
            .accesskit_node_builder(spoken.id, |node| node.set_live(Live::Polite));
    }

    /// The cutaway, the ticket beside it, and a column at the right.
    ///
    /// The column has the DIP switches, and then the buttons go under the cutaway. In a lesson with
    /// no switches, it has the buttons.
    fn stage(&mut self, ui: &mut Ui, scale: TypeScale) -> Option<LessonOperation> {
        let player = &self.player;
        let pictures = &mut self.pictures;
        pictures.forget_if_replaced(player);
        let bank = switches::bank_to_show(player);
        let whole = ui.max_rect();
        let column_width = match bank {
            Some(_) => (whole.width() * 0.3).max(scale.body * 13.0),
            None => scale.body * 11.5,
        };
        let (rest, column) = whole.split_left_right_at_x(whole.right() - column_width);
        let rest = rest.with_max_x(rest.right() - scale.margin * 0.6);
        let mut column_ui = ui.new_child(UiBuilder::new().id_salt("column").max_rect(column));
        let mut rest_ui = ui.new_child(UiBuilder::new().id_salt("printer").max_rect(rest));

        let operation = match bank {
            Some(bank) => {
                let pressed = controls::show_in_row(&mut rest_ui, player, scale);
                let moved = switches::show(&mut column_ui, player, bank, scale);
                tickets::show_earlier(&mut column_ui, player, pictures, scale);
                pressed.or(moved)
            }
            None => controls::show_in_column(&mut column_ui, player, scale),
        };

        let room = rest_ui.available_rect_before_wrap();
        let is_kiosk = player.printer().profile().presenter.is_some();
        let ticket_share = if is_kiosk { 0.34 } else { 0.47 };
        let ticket_width = (room.width() * ticket_share).max(scale.body * 9.5);
        let cutaway_room = room.with_max_x(room.right() - ticket_width);
        let exit = cutaway::show(&rest_ui, cutaway_room, player, pictures, scale);
        let taken = tickets::show(
            &mut rest_ui,
            room.with_min_x(exit.x),
            exit,
            player,
            pictures,
            scale,
        );
        operation.or(taken)
    }
}

/// Wraps text between its sentences if that takes no more lines, or else into lines of like length.
fn evenly_wrapped(painter: &Painter, text: &str, font: FontId, width: f32) -> Arc<Galley> {
    let wrap =
        |text: &str, width| painter.layout(text.into(), font.clone(), Color32::PLACEHOLDER, width);
    let full = wrap(text, width);
    let lines = full.rows.len();
    let even_width = wrap(text, f32::INFINITY).size().x / lines as f32 * 1.2;
    let better = [
        wrap(&text.replace(". ", ".\n"), width),
        wrap(text, even_width.min(width)),
    ];
    better
        .into_iter()
        .find(|galley| galley.rows.len() == lines)
        .unwrap_or(full)
}

/// A remote control for slides sends Page Down and Page Up, or the arrows.
fn read_keys(ui: &Ui) -> Option<ClassroomRequest> {
    let pressed = |keys: &[Key]| {
        ui.input_mut(|input| {
            keys.iter()
                .any(|&key| input.consume_key(Modifiers::NONE, key))
        })
    };
    let request = if pressed(&[Key::ArrowRight, Key::PageDown]) {
        ClassroomRequest::GoOn
    } else if pressed(&[Key::ArrowLeft, Key::PageUp]) {
        ClassroomRequest::GoBack
    } else if pressed(&[Key::Escape]) {
        ClassroomRequest::GoTo(Destination::LessonList)
    } else {
        return None;
    };
    // Otherwise an arrow would move the keyboard's focus as well.
    ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
    Some(request)
}
