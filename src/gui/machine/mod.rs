//! The printer from the front, drawn as its profile describes it. Its parts are its controls.
//!
//! The paper stands between the two halves of the drawing, so a caller paints
//! [`Drawing::paint_back`], then the paper, then [`MachineView::show_front`].

mod case;
mod controls;
mod cover;
mod drawer;
mod exit;

use std::collections::BTreeSet;
use std::time::Duration;

use eframe::egui::{Color32, CursorIcon, Rangef, Rect, Response, Sense, Ui};

pub use self::exit::ticket_travel;
use super::design::{colour, paint, radius, widgets};
use super::message::Outbox;
use crate::engine::Snapshot;
use crate::profile::{BodyColour, Button, Fault, Profile, Shape};

// The heights of the parts from the slot down, in points at a scale of 1.
/// Between the slot and the cover.
const LIP_HEIGHT: f32 = 7.0;
const COVER_HEIGHT: f32 = 40.0;
const FACE_HEIGHT: f32 = 88.0;
const DRAWER_HEIGHT: f32 = 56.0;
/// The empty desk below the printer.
const BOTTOM_MARGIN: f32 = 22.0;
/// How far the case reaches past each edge of the paper.
const CASE_OVERHANG: f32 = 48.0;
/// How far the drawer reaches past the case.
const DRAWER_OVERHANG: f32 = 22.0;
/// The lamps, the name and the buttons need this width, however narrow the paper is.
const MIN_CASE_WIDTH: f32 = 430.0;

/// How large the drawing is on a desk of this height.
pub fn scale_for(desk_height: f32) -> f32 {
    (desk_height / 820.0).clamp(0.85, 1.15)
}

/// The room that the drawing needs below the slot.
pub fn height(profile: &Profile, scale: f32) -> f32 {
    let drawer = if profile.drawer { DRAWER_HEIGHT } else { 0.0 };
    (LIP_HEIGHT + COVER_HEIGHT + FACE_HEIGHT + drawer + BOTTOM_MARGIN) * scale
}

/// The room that the drawing needs on each side of the paper.
pub fn overhang(profile: &Profile, scale: f32) -> f32 {
    let drawer = if profile.drawer { DRAWER_OVERHANG } else { 0.0 };
    (CASE_OVERHANG + drawer) * scale
}

/// Where each part of one printer is in this frame.
pub struct Drawing<'a> {
    snapshot: &'a Snapshot,
    /// The time of this frame, on the engine's clock.
    now: Duration,
    scale: f32,
    shape: Shape,
    case_colour: Color32,
    /// The x of the paper's left and right edges.
    paper_edges: Rangef,
    /// The y at which the paper comes out.
    slot_y: f32,
    /// The upright front, with the lamps and buttons.
    face: Rect,
}

impl<'a> Drawing<'a> {
    pub fn new(snapshot: &'a Snapshot, paper_edges: Rangef, slot_y: f32, scale: f32) -> Self {
        let half_width =
            (paper_edges.span() / 2.0 + CASE_OVERHANG * scale).max(MIN_CASE_WIDTH * scale / 2.0);
        let across = Rangef::point(paper_edges.center()).expand(half_width);
        let top = slot_y + (LIP_HEIGHT + COVER_HEIGHT) * scale;
        let appearance = &snapshot.profile.appearance;
        Self {
            snapshot,
            now: snapshot.epoch.elapsed(),
            scale,
            shape: appearance.shape,
            case_colour: case_colour(appearance.colour),
            paper_edges,
            slot_y,
            face: Rect::from_x_y_ranges(across, top..=top + FACE_HEIGHT * scale),
        }
    }

    /// Paints the parts that are behind the paper.
    pub fn paint_back(&self, ui: &Ui) {
        case::paint_shadow(ui, self);
        case::paint_top(ui.painter(), self);
    }

    fn has(&self, fault: Fault) -> bool {
        self.snapshot.state.faults.contains(&fault)
    }

    /// Converts a length at a scale of 1 to points on the screen.
    fn scaled(&self, at_scale_one: f32) -> f32 {
        at_scale_one * self.scale
    }

    /// Scales a font size, to the nearest half point. Text grows with the drawing, but never shrinks with it.
    fn font_size(&self, size: f32) -> f32 {
        (size * self.scale.max(1.0) * 2.0).round() / 2.0
    }

    fn text_colour(&self) -> Color32 {
        colour::lettering_on(self.case_colour)
    }
}

fn case_colour(colour: BodyColour) -> Color32 {
    match colour {
        BodyColour::Black => colour::CASE_BLACK,
        BodyColour::DarkGrey => colour::CASE_DARK_GREY,
        BodyColour::White => colour::CASE_WHITE,
        BodyColour::Beige => colour::CASE_BEIGE,
        BodyColour::Steel => colour::CASE_STEEL,
    }
}

#[derive(Default)]
pub struct MachineView {
    /// The buttons that the mouse is holding down, as opposed to those that are held from the menu.
    held_by_mouse: BTreeSet<Button>,
}

impl MachineView {
    /// Shows the parts that are in front of the paper.
    pub fn show_front(&mut self, ui: &mut Ui, drawing: &Drawing<'_>, outbox: &Outbox) {
        if drawing.snapshot.profile.drawer {
            drawer::show(ui, drawing, outbox);
        }
        case::paint_face(ui.painter(), drawing);
        exit::paint_slot(ui, drawing);
        cover::show(ui, drawing, outbox);
        controls::show(ui, drawing, &mut self.held_by_mouse, outbox);
        exit::show_actions(ui, drawing, outbox);
    }
}

/// Makes a part of the drawing a button. `part` is its id, so it keeps the focus when `name` changes.
fn hot_spot(ui: &Ui, rect: Rect, part: &str, name: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(part), Sense::click());
    widgets::name_button(&response, name);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

fn focus_ring(ui: &Ui, response: &Response) {
    paint::focus_ring(ui, response, radius::CONTROL);
}
