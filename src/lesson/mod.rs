//! Lessons for trainers: their files, and playing one step by step on a printer of its own.
//!
//! Nothing here draws or reads a clock. The window's Teach mode and `tillroll lesson` both drive a
//! [`Player`].

mod condition;
mod file;
mod player;
mod practice_printer;

use std::sync::Arc;

use serde::Deserialize;

use self::condition::Condition;
pub use self::file::{LessonError, load, parse};
pub use self::player::{Player, StepProgress, play};
pub use self::practice_printer::PracticePrinter;
use crate::printer::Action;
use crate::profile::{Profile, Switches};

macro_rules! shipped {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../lessons/", $name, ".ron")))),*]
    };
}

/// The name and the text of each lesson that comes with the program, in the order to teach them.
pub const BUILT_IN: [(&str, &str); 6] = shipped![
    "double-spacing",
    "baud-rate",
    "paper-out",
    "cutter-jam",
    "self-test",
    "ticket-not-taken",
];

/// A lesson that has been checked against its model, and played through once.
#[derive(Debug)]
pub struct Lesson {
    pub title: String,
    pub summary: String,
    pub profile: Arc<Profile>,
    /// The settings that differ from the factory's when the lesson starts.
    pub switches: Switches,
    /// The speed at which the computer sends, if the lesson is about that.
    pub baud: Option<u32>,
    /// A lesson has at least one step.
    pub steps: Vec<LessonStep>,
    /// How the printer stands after each step, when the lesson is followed exactly.
    outcomes: Vec<Condition>,
}

#[derive(Debug)]
pub struct LessonStep {
    /// The text that explains the step to the learner.
    pub say: String,
    /// What the learner is to do. It may be empty.
    pub ask: String,
    /// What happens by itself as the step opens.
    pub first: Vec<LessonOperation>,
    /// What the learner does.
    pub task: Vec<LessonOperation>,
    pub point_at: Option<PrinterPart>,
    pub wait_for: Option<Wait>,
}

/// Something that is done to the printer.
#[derive(Debug, Clone, PartialEq)]
pub enum LessonOperation {
    Print {
        name: String,
        bytes: Arc<[u8]>,
    },
    Set {
        key: String,
        value: String,
    },
    Act(Action),
    /// Switches the printer off, and on again a moment later.
    Restart,
    /// Takes jammed paper out, and leaves the cover as it is.
    ClearJam,
}

/// What a step can point at.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
pub enum PrinterPart {
    Roll,
    Head,
    Cutter,
    Loop,
    Presenter,
    Bin,
    Cover,
    Ticket,
    /// A lamp, by the name that is printed beside it.
    Lamp(String),
    /// A switch, by its setting's key.
    Switch(String),
}

/// What a step waits for, once its task is done.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Wait {
    /// The presenter is empty.
    TicketGone,
    /// This long has passed since the step opened.
    Seconds(u8),
}

impl Lesson {
    /// All that the learner is ever asked to do, in order.
    pub fn tasks(&self) -> impl Iterator<Item = &LessonOperation> {
        self.steps.iter().flat_map(|step| &step.task)
    }
}
