//! Where the paper lies in the cutaway at each moment. It is geometry alone, with no painting.
//!
//! Lengths are in the drawing's own units, on the near edge of the paper. The drawing is not to
//! scale: the head and the cutter are set apart, so that each can be seen.

use std::f32::consts::PI;
use std::ops::Range;

use eframe::egui::{Pos2, Vec2, lerp, pos2, vec2};

use crate::lesson::PracticePrinter;
use crate::printer::PresenterPhase;
use crate::units::Dots;

// The y at which the paper runs, and the x of each part along it.
pub const PAPER_Y: f32 = 184.0;
pub const HEAD_X: f32 = 252.0;
pub const CUTTER_X: f32 = 322.0;
pub const LOOP_X: Range<f32> = 358.0..474.0;
pub const PRESENTER_X: f32 = 552.0;
pub const KIOSK_EXIT_X: f32 = 650.0;
pub const COUNTER_EXIT_X: f32 = 500.0;
pub const BIN_FLOOR_Y: f32 = 350.0;

const UNITS_PER_MM: f32 = 5.0;
const DEEPEST_LOOP: f32 = 160.0;
/// Paper reaches this far past the case, where the ticket that is drawn face on hides its end.
const OVERHANG: f32 = 44.0;

/// A stretch of paper.
pub struct Ribbon {
    /// From its trailing end to its leading end.
    pub points: Vec<Pos2>,
    /// The rows of its piece at those two ends.
    pub last_row: f32,
    pub first_row: f32,
}

pub fn exit(printer: &PracticePrinter) -> f32 {
    if printer.profile().presenter.is_some() {
        KIOSK_EXIT_X
    } else {
        COUNTER_EXIT_X
    }
}

fn units_per_row(printer: &PracticePrinter) -> f32 {
    UNITS_PER_MM / printer.profile().dpi.per_mm()
}

/// How far the presenter has got with its present move, from 0 to 1.
fn share_moved(printer: &PracticePrinter) -> f32 {
    let state = printer.state();
    let moving_for = printer.now().saturating_sub(state.phase_since);
    let share = moving_for.as_secs_f32() / state.move_time.as_secs_f32().max(0.001);
    if printer.jams().is_empty() {
        share.min(1.0)
    } else {
        0.0
    }
}

/// How much of the presenter's ticket is outside the case, from 0 to 1.
pub fn share_outside(printer: &PracticePrinter) -> f32 {
    match printer.state().phase {
        PresenterPhase::SlidingOut => (share_moved(printer) * 1.4 - 0.4).max(0.0),
        PresenterPhase::Retracting => (1.0 - share_moved(printer) * 2.0).max(0.0),
        PresenterPhase::AtExit | PresenterPhase::Ejecting => 1.0,
        PresenterPhase::Empty | PresenterPhase::Loading => 0.0,
    }
}

/// The paper from the head onwards that has not been cut off.
pub fn uncut(printer: &PracticePrinter) -> Vec<Ribbon> {
    let profile = printer.profile();
    let at_head = printer.uncut().length;
    let past_cutter = (at_head - profile.dots(profile.cutter.distance_mm))
        .max(Dots::ZERO)
        .0 as f32;
    let mut ribbons = vec![Ribbon {
        points: vec![pos2(HEAD_X, PAPER_Y), pos2(CUTTER_X, PAPER_Y)],
        last_row: at_head.0 as f32,
        first_row: past_cutter,
    }];
    let length = past_cutter * units_per_row(printer);
    let track = if printer.state().phase == PresenterPhase::Loading {
        // The presenter's rollers hold the leading edge, so the rest has to hang.
        through_loop(length - (PRESENTER_X - CUTTER_X), PRESENTER_X)
    } else {
        through_loop(0.0, exit(printer) + OVERHANG)
    };
    ribbons.push(lay(&track, 0.0, length, past_cutter, printer));
    ribbons
}

/// The cut ticket that the presenter has, which is `rows` long.
pub fn in_presenter(printer: &PracticePrinter, rows: f32) -> Option<Ribbon> {
    let length = rows * units_per_row(printer);
    let out = KIOSK_EXIT_X + OVERHANG;
    let held_by = PRESENTER_X - 24.0;
    let moved = match printer.state().phase {
        PresenterPhase::Empty | PresenterPhase::Loading => return None,
        PresenterPhase::Retracting => {
            let track = from_bin(out);
            let start = (track_length(&track) - (out - held_by)) * (1.0 - share_moved(printer));
            return Some(lay(&track, start, length.min(out - held_by), rows, printer));
        }
        PresenterPhase::SlidingOut => share_moved(printer),
        PresenterPhase::AtExit | PresenterPhase::Ejecting => 1.0,
    };
    // The rollers take up the loop first, and then draw the end of the ticket after it.
    let slack = (length - (PRESENTER_X - CUTTER_X)).max(0.0);
    let travel = moved * (slack + held_by - CUTTER_X);
    let track = through_loop(slack - travel, (PRESENTER_X + travel).min(out));
    Some(lay(
        &track,
        (travel - slack).max(0.0),
        length,
        rows,
        printer,
    ))
}

/// Where the paper hangs when the loop is at its deepest.
pub fn full_loop() -> Vec<Pos2> {
    through_loop(2.0 * KIOSK_EXIT_X, PRESENTER_X)
}

/// The way from the cutter to `end`, with about `slack` of extra paper hanging in the loop.
fn through_loop(slack: f32, end: f32) -> Vec<Pos2> {
    const STEPS: usize = 48;
    let slack = slack.max(0.0);
    let width = LOOP_X.end - LOOP_X.start;
    let depth = (((width + slack).powi(2) - width.powi(2)).sqrt() * 0.44).min(DEEPEST_LOOP);
    // The sides of a deep loop swing out, as those of hanging paper do.
    let swing = 19.0 * depth / DEEPEST_LOOP;
    let mut points = vec![pos2(CUTTER_X, PAPER_Y)];
    for step in 0..=STEPS {
        let along = step as f32 / STEPS as f32;
        let x = lerp(LOOP_X.start..=LOOP_X.end, along) + swing * (4.0 * PI * along).sin();
        points.push(pos2(x, PAPER_Y + depth * (PI * along).sin().powi(2)));
    }
    points.push(pos2(end, PAPER_Y));
    points
}

/// The way from the floor of the bin, up through the presenter's rollers, to `end`.
fn from_bin(end: f32) -> Vec<Pos2> {
    const BEND: f32 = 30.0;
    let centre = pos2(PRESENTER_X - 18.0, PAPER_Y + BEND);
    let mut points = vec![pos2(centre.x - BEND, BIN_FLOOR_Y)];
    for step in 0..=8 {
        points.push(centre + BEND * Vec2::angled(PI + PI / 2.0 * step as f32 / 8.0));
    }
    points.push(pos2(end, PAPER_Y));
    points
}

fn track_length(track: &[Pos2]) -> f32 {
    track.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// Lays paper along a track, from `start`. What does not fit is left off its leading end.
fn lay(
    track: &[Pos2],
    start: f32,
    length: f32,
    last_row: f32,
    printer: &PracticePrinter,
) -> Ribbon {
    let end = start + length;
    let mut points = Vec::new();
    let mut covered = 0.0;
    for pair in track.windows(2) {
        let span = pair[0].distance(pair[1]);
        let at =
            |distance: f32| pair[0].lerp(pair[1], ((distance - covered) / span).clamp(0.0, 1.0));
        if span > 0.0 && covered + span > start && covered < end {
            if points.is_empty() {
                points.push(at(start));
            }
            points.push(at(end));
        }
        covered += span;
    }
    Ribbon {
        first_row: last_row - track_length(&points) / units_per_row(printer),
        last_row,
        points,
    }
}

impl Ribbon {
    pub fn blank(points: Vec<Pos2>) -> Self {
        Self {
            points,
            last_row: 0.0,
            first_row: 0.0,
        }
    }

    /// The row of the piece that lies at each point.
    pub fn rows(&self) -> Vec<f32> {
        let length = track_length(&self.points).max(f32::EPSILON);
        let mut covered = 0.0;
        let mut rows = vec![self.last_row];
        for pair in self.points.windows(2) {
            covered += pair[0].distance(pair[1]);
            rows.push(lerp(self.last_row..=self.first_row, covered / length));
        }
        rows
    }
}

/// Paper that has folded up against something at `x`.
pub fn crumpled(x: f32) -> Ribbon {
    let fold = |index: u8| {
        let rise = if index.is_multiple_of(2) { 0.0 } else { -22.0 };
        pos2(x - 42.0, PAPER_Y) + vec2(7.0 * f32::from(index), rise)
    };
    Ribbon::blank((0..7).map(fold).collect())
}
