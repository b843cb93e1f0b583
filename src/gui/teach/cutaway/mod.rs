//! The printer with its side cut away, seen from a little above, so that the printing shows.
//!
//! Parts are painted from the bottom up and from left to right, which puts the nearer in front.

mod canvas;
mod lamps;
mod paper_path;
mod parts;

use eframe::egui::emath::TSTransform;
use eframe::egui::{Align2, Color32, Pos2, Rect, Ui, pos2, vec2};

use self::canvas::{DEPTH, SolidCanvas};
pub use self::paper_path::share_outside;
use self::paper_path::{CUTTER_X, HEAD_X, PAPER_Y, PRESENTER_X, Ribbon};
use super::TypeScale;
use super::ink_pictures::InkPictures;
use crate::gui::design::colour::DARK;
use crate::gui::design::{MOTION, font, widgets};
use crate::lesson::{Player, PracticePrinter, PrinterPart};
use crate::printer::PresenterPhase;
use crate::profile::Fault;

const CASE_HEIGHT: f32 = 410.0;
/// The room above the case, into which the cover opens.
const HEADROOM: f32 = 62.0;
const ROLL_CENTRE: Pos2 = pos2(104.0, PAPER_Y + FULL_ROLL_RADIUS);
const FULL_ROLL_RADIUS: f32 = 84.0;
const CORE_RADIUS: f32 = 22.0;
/// The length at which a blank scrap in the presenter is drawn.
const SCRAP_ROWS: f32 = 400.0;

/// The inside is dark in both themes, because white paper has to stand out from it.
struct Cutaway<'a> {
    ui: &'a Ui,
    canvas: SolidCanvas,
    printer: &'a PracticePrinter,
    pointed_at: Option<&'a PrinterPart>,
    scale: TypeScale,
}

/// Draws the printer and its lamps in `room`, and returns the place where the paper leaves it.
pub fn show(
    ui: &Ui,
    room: Rect,
    player: &Player,
    pictures: &mut InkPictures,
    scale: TypeScale,
) -> Pos2 {
    let printer = player.printer();
    let exit = paper_path::exit(printer);
    let lamps_height = scale.body * 2.2;
    let zoom = (room.width() / exit)
        .min((room.height() - lamps_height) / (CASE_HEIGHT + HEADROOM))
        .max(0.1);
    let spare = room.height() - lamps_height - zoom * (CASE_HEIGHT + HEADROOM);
    let corner = room.min + vec2(0.0, spare / 2.0 + zoom * HEADROOM);
    let cutaway = Cutaway {
        ui,
        canvas: SolidCanvas {
            painter: ui.painter().clone(),
            to_screen: TSTransform::new(corner.to_vec2(), zoom),
        },
        printer,
        pointed_at: player.step().point_at.as_ref(),
        scale,
    };
    let case = cutaway.canvas.to_screen * Rect::from_min_size(Pos2::ZERO, vec2(exit, CASE_HEIGHT));
    cutaway.case(case);
    cutaway.roll();
    cutaway.lower_parts();
    cutaway.paper(pictures);
    cutaway.upper_parts();
    widgets::describe(
        ui,
        case,
        ui.scope_id().with("cutaway"),
        &description(printer),
    );
    lamps::show(
        ui,
        case.left_bottom() + vec2(0.0, lamps_height * 0.55),
        player,
        scale,
    );
    cutaway.canvas.to_screen * pos2(exit, PAPER_Y + DEPTH.y / 2.0)
}

fn description(printer: &PracticePrinter) -> String {
    let state = printer.state();
    let text = match (&state.why_not_printing, state.phase) {
        (_, PresenterPhase::AtExit) => "A ticket waits at the exit.",
        (_, PresenterPhase::Retracting) => "The ticket is being pulled back.",
        (Some(reason), _) => reason,
        (None, _) if state.printing => "It is printing.",
        (None, _) => "It is ready.",
    };
    format!("Inside the printer. {text} In the bin: {}.", state.in_bin)
}

impl Cutaway<'_> {
    fn has(&self, fault: Fault) -> bool {
        self.printer.state().faults.contains(&fault)
    }

    /// Moves smoothly between 0 and 1 as `on` changes.
    fn eased(&self, name: &str, on: bool) -> f32 {
        self.ui
            .ctx()
            .animate_bool_with_time(self.ui.scope_id().with(name), on, MOTION)
    }

    /// A part's own colour, or the accent while the step points at it.
    fn colour_of(&self, part: &PrinterPart, own: Color32) -> Color32 {
        if self.pointed_at == Some(part) {
            DARK.accent
        } else {
            own
        }
    }

    /// Names a part. `trouble` takes the name's place while something is wrong with it.
    fn label(
        &self,
        part: &PrinterPart,
        at: Pos2,
        anchor: Align2,
        name: &str,
        trouble: Option<&str>,
    ) {
        let colour = if trouble.is_some() {
            DARK.fault
        } else {
            self.colour_of(part, DARK.muted)
        };
        let stands_out = trouble.is_some() || self.pointed_at == Some(part);
        let font = if stands_out {
            font::bold
        } else {
            font::regular
        };
        let text = trouble.unwrap_or(name);
        self.canvas.painter.text(
            self.canvas.to_screen * at,
            anchor,
            text,
            font(self.scale.body),
            colour,
        );
    }

    fn paper(&self, pictures: &mut InkPictures) {
        let printer = self.printer;
        if !self.has(Fault::PaperOut) {
            let radius = if self.has(Fault::PaperNearEnd) {
                CORE_RADIUS + 10.0
            } else {
                FULL_ROLL_RADIUS
            };
            let top_of_roll = ROLL_CENTRE - vec2(0.0, radius);
            let towards_head = (pos2(HEAD_X, PAPER_Y) - top_of_roll).normalized();
            let leaves_roll = ROLL_CENTRE + radius * towards_head.rot90();
            self.canvas.ribbon(
                &Ribbon::blank(vec![
                    leaves_roll,
                    pos2(HEAD_X - 22.0, PAPER_Y),
                    pos2(HEAD_X, PAPER_Y),
                ]),
                None,
            );
        }
        let picture = pictures.of(self.ui.ctx(), printer.tickets_cut() + 1, printer.uncut());
        for ribbon in paper_path::uncut(printer) {
            self.canvas.ribbon(&ribbon, Some(picture));
        }
        // A presenter also hands out the blank scrap that is trimmed from a new roll.
        let ticket = printer.in_presenter();
        let rows = ticket.map_or(SCRAP_ROWS, |ticket| ticket.piece.length.0 as f32);
        if let Some(ribbon) = paper_path::in_presenter(printer, rows) {
            let picture =
                ticket.map(|ticket| pictures.of(self.ui.ctx(), ticket.number, &ticket.piece));
            self.canvas.ribbon(&ribbon, picture);
        }
        for jam in printer.jams() {
            let x = match jam {
                Fault::CutterJam => CUTTER_X + 50.0,
                Fault::PresenterJam => PRESENTER_X - 14.0,
                _ => HEAD_X - 24.0,
            };
            self.canvas.ribbon(&paper_path::crumpled(x), None);
        }
    }
}
