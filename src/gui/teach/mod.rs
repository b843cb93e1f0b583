//! Teach: the full-screen mode in which a trainer plays lessons to a room.
//!
//! `lesson_list` offers the lessons and `classroom` shows the one that is being played. A lesson has a
//! printer of its own, so nothing here touches the user's.

mod classroom;
mod controls;
mod cutaway;
mod ink_pictures;
mod lesson_list;
mod switches;
mod tickets;
mod type_scale;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Event, Ui};

use self::classroom::Classroom;
use self::lesson_list::LessonList;
use self::type_scale::TypeScale;
use crate::lesson::Lesson;

/// Where a screen asks to go.
enum Destination {
    Lesson(Arc<Lesson>),
    LessonList,
    MainWindow,
}

pub struct Teach {
    lesson_list: LessonList,
    classroom: Option<Classroom>,
}

impl Teach {
    /// `own_lessons` is the folder for a trainer's own files. It need not exist.
    pub fn new(own_lessons: Option<PathBuf>) -> Self {
        Self {
            lesson_list: LessonList::new(own_lessons),
            classroom: None,
        }
    }

    /// Fills the window. Returns `Break` when the user leaves.
    pub fn show(&mut self, ui: &mut Ui) -> ControlFlow<()> {
        let scale = TypeScale::for_screen(ui.max_rect().size());
        let dropped = ui.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
        let destination = match (dropped, &mut self.classroom) {
            (Some(path), _) => Some(self.lesson_list.open(&path)),
            (None, Some(classroom)) => classroom.show(ui, scale),
            (None, None) => self.lesson_list.show(ui, scale),
        };
        match destination {
            Some(Destination::Lesson(lesson)) => self.classroom = Some(Classroom::new(lesson)),
            Some(Destination::LessonList) => self.classroom = None,
            Some(Destination::MainWindow) => return ControlFlow::Break(()),
            None => return ControlFlow::Continue(()),
        }
        ui.ctx().request_repaint();
        ControlFlow::Continue(())
    }
}

/// The digit whose key has just been pressed.
fn typed_digit(ui: &Ui) -> Option<usize> {
    ui.input(|input| {
        input.events.iter().find_map(|event| match event {
            Event::Key {
                key,
                pressed: true,
                repeat: false,
                modifiers,
                ..
            } if !modifiers.command => key.name().parse().ok(),
            _ => None,
        })
    })
}
