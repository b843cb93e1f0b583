//! The list of lessons: those that come with the program, and the trainer's own files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossbeam_channel::Receiver;
use eframe::egui::text::LayoutJob;
use eframe::egui::{
    Align2, CentralPanel, Key, Panel, Rect, RichText, ScrollArea, Sense, Sides, Stroke, StrokeKind,
    Ui, pos2, vec2,
};

use super::{Destination, TypeScale};
use crate::gui::design::{Icon, Tone, font, paint, palette, radius, widgets};
use crate::lesson::{self, Lesson, LessonError};
use crate::spawn;

const KEYS: &str = "In a lesson, → does the step for you, ← goes back, and Escape returns here.";

pub struct LessonList {
    lessons: Vec<Arc<Lesson>>,
    /// Why a file could not be opened.
    problems: Vec<String>,
    own_lessons: Option<PathBuf>,
    /// The path that is being typed, once the trainer has asked to open a file.
    typed_path: Option<String>,
    path_needs_focus: bool,
    /// The answer of the system's file chooser, while that is open.
    browsed: Option<Receiver<Option<PathBuf>>>,
}

impl LessonList {
    pub fn new(own_lessons: Option<PathBuf>) -> Self {
        let mut lesson_list = Self {
            lessons: Vec::new(),
            problems: Vec::new(),
            own_lessons,
            typed_path: None,
            path_needs_focus: false,
            browsed: None,
        };
        for (name, text) in lesson::BUILT_IN {
            lesson_list.add(lesson::parse(Path::new(name), text.as_bytes()));
        }
        for path in lesson_list.own_files() {
            lesson_list.add(lesson::load(&path));
        }
        lesson_list
    }

    fn own_files(&self) -> Vec<PathBuf> {
        let Some(Ok(entries)) = self.own_lessons.as_ref().map(std::fs::read_dir) else {
            return Vec::new();
        };
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| {
            path.extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("ron"))
        });
        paths.sort();
        paths
    }

    fn add(&mut self, lesson: Result<Lesson, LessonError>) {
        match lesson {
            Ok(lesson) => self.lessons.push(Arc::new(lesson)),
            Err(error) => self.problems.push(error.to_string()),
        }
    }

    /// Starts the lesson in a file, or comes back here to say what is wrong with it.
    pub fn open(&mut self, path: &Path) -> Destination {
        self.problems.clear();
        match lesson::load(path) {
            Ok(lesson) => Destination::Lesson(Arc::new(lesson)),
            Err(error) => {
                self.problems.push(error.to_string());
                Destination::LessonList
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scale: TypeScale) -> Option<Destination> {
        let palette = palette(ui);
        let mut destination = self.take_browsed();
        // Escape closes the path field if that is open, and otherwise leaves Teach.
        if ui.input(|input| input.key_pressed(Key::Escape)) && self.typed_path.take().is_none() {
            destination = Some(Destination::MainWindow);
        }
        let frame = scale.bar(palette.desk);
        Panel::top("lessons-title")
            .frame(frame)
            .show_separator_line(false)
            .show(ui, |ui| {
                if self.title_bar(ui, scale) {
                    destination = Some(Destination::MainWindow);
                }
            });
        CentralPanel::default().frame(frame).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(scale.gap(), scale.gap()) * 1.5;
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                if let Some(path) = self.path_field(ui, scale) {
                    destination = Some(self.open(&path));
                }
                for problem in &self.problems {
                    widgets::card(ui, Tone::Fault, |ui| {
                        ui.label(scale.text(problem, palette.text))
                    });
                }
                if let Some(lesson) = self.cards(ui, scale) {
                    destination = Some(Destination::Lesson(lesson));
                }
                ui.label(scale.text(KEYS, palette.muted));
            });
        });
        destination
    }

    /// Returns whether the trainer is leaving.
    fn title_bar(&mut self, ui: &mut Ui, scale: TypeScale) -> bool {
        let title = RichText::new("Choose a lesson").font(font::bold(scale.heading));
        ui.spacing_mut().item_spacing.x = scale.gap();
        let (_, leaving) = Sides::new().height(scale.body * 2.25).show(
            ui,
            |ui| ui.label(title),
            |ui| {
                let leaving = ui.add(scale.button("Leave")).clicked();
                if ui
                    .add(scale.button("Open a lesson file").icon(Icon::FOLDER))
                    .clicked()
                {
                    self.typed_path = Some(String::new());
                    self.path_needs_focus = true;
                }
                leaving
            },
        );
        leaving
    }

    /// The path can be typed, because not every Linux desktop has a file chooser.
    fn path_field(&mut self, ui: &mut Ui, scale: TypeScale) -> Option<PathBuf> {
        let typed = self.typed_path.as_mut()?;
        let mut accepted = false;
        let mut browse = false;
        ui.horizontal(|ui| {
            let field = widgets::text_field(typed, "Type its path, or drop the file here")
                .font(font::regular(scale.body))
                .min_size(vec2(0.0, scale.body * 2.22))
                .desired_width(ui.available_width() - scale.body * 12.5);
            let field = ui.add(field).accessible_name("Path of the lesson");
            if std::mem::take(&mut self.path_needs_focus) {
                field.request_focus();
            }
            accepted = widgets::entered(ui, &field);
            accepted |= ui.add(scale.button("Open").primary()).clicked();
            browse = ui.add(scale.button("Browse")).clicked();
        });
        // A file manager's "Copy as path" puts quotes around it.
        let path = PathBuf::from(typed.trim().trim_matches('"'));
        if let Some(folder) = &self.own_lessons {
            let hint = format!(
                "Lessons that you keep in {} are listed here.",
                folder.display()
            );
            ui.label(scale.text(hint, palette(ui).muted));
        }
        if browse {
            self.browse(ui);
        }
        (accepted && !path.as_os_str().is_empty()).then_some(path)
    }

    fn browse(&mut self, ui: &Ui) {
        let (sender, receiver) = crossbeam_channel::bounded(1);
        let context = ui.ctx().clone();
        let started = spawn::thread("file dialog", move || {
            let chosen = rfd::FileDialog::new()
                .add_filter("Lessons", &["ron"])
                .pick_file();
            if sender.send(chosen).is_ok() {
                context.request_repaint();
            }
        });
        match started {
            Ok(_) => self.browsed = Some(receiver),
            Err(error) => self.problems = vec![format!("No file chooser could be opened: {error}")],
        }
    }

    fn take_browsed(&mut self) -> Option<Destination> {
        let chosen = self.browsed.as_ref()?.try_recv().ok()?;
        self.browsed = None;
        let Some(path) = chosen else {
            self.problems =
                vec!["No file was chosen. If no chooser appeared, type the path.".into()];
            return None;
        };
        Some(self.open(&path))
    }

    fn cards(&self, ui: &mut Ui, scale: TypeScale) -> Option<Arc<Lesson>> {
        let gap = ui.spacing().item_spacing.x;
        let size = vec2(
            (ui.available_width() - gap) / 2.0,
            scale.heading * 4.0 + scale.body * 2.8,
        );
        let mut chosen = None;
        for (row, pair) in self.lessons.chunks(2).enumerate() {
            ui.horizontal(|ui| {
                for (column, lesson) in pair.iter().enumerate() {
                    let number = 2 * row + column + 1;
                    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
                    widgets::name_button(&response, &lesson.title);
                    paint_card(ui, rect, number, lesson, response.hovered(), scale);
                    paint::focus_ring(ui, &response, radius::DIALOG);
                    let is_typed =
                        self.typed_path.is_none() && super::typed_digit(ui) == Some(number);
                    if response.clicked() || is_typed {
                        chosen = Some(lesson.clone());
                    }
                }
            });
        }
        chosen
    }
}

fn paint_card(
    ui: &Ui,
    rect: Rect,
    number: usize,
    lesson: &Lesson,
    hovered: bool,
    scale: TypeScale,
) {
    let palette = palette(ui);
    let painter = ui.painter_at(rect);
    let outline = Stroke::new(
        1.5,
        if hovered {
            palette.accent
        } else {
            palette.line
        },
    );
    painter.rect(
        rect,
        radius::DIALOG,
        palette.panel,
        outline,
        StrokeKind::Inside,
    );

    let inside = rect.shrink(scale.heading * 0.8);
    let badge = inside.min + vec2(scale.body * 0.9, scale.heading * 0.6);
    painter.circle_filled(badge, scale.body * 0.9, palette.selected);
    let centred = Align2::CENTER_CENTER;
    painter.text(
        badge,
        centred,
        number,
        font::bold(scale.body),
        palette.accent,
    );

    let left = inside.left() + scale.body * 2.6;
    let width = inside.right() - left;
    let line = |y: f32, text: &str, font, colour| {
        paint::line_of_text(&painter, pos2(left, y), width, text, font, colour)
    };
    let title = line(
        badge.y,
        &lesson.title,
        font::bold(scale.heading),
        palette.text,
    );
    let body = font::regular(scale.body);
    let mut summary = LayoutJob::simple(lesson.summary.clone(), body.clone(), palette.text, width);
    summary.wrap.max_rows = 2;
    painter.galley(
        title.left_bottom() + vec2(0.0, scale.gap() / 2.0),
        painter.layout_job(summary),
        palette.text,
    );
    let details = format!("{} · {} steps", lesson.profile.name, lesson.steps.len());
    line(
        inside.bottom() - scale.body * 0.5,
        &details,
        body,
        palette.muted,
    );
}
