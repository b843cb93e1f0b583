//! Which part of a column is in view, and how large.

use std::ops::Range;

use eframe::egui::{Key, Rect, Response, Sense, Ui, Vec2};

use super::piece::{DrawnPiece, MAX_SCREEN_Y};
use super::zoom::Zoom;
use super::{Scene, callouts};
use crate::gui::design::{MOTION, palette, space, widgets};
use crate::gui::state::{PlacedPiece, Reveal};
use crate::units::Dots;

/// Points of desk above the first piece, and below the last if there is no printer.
const MARGIN: f32 = 56.0;
/// How much pinching or turning of the wheel makes one step of zoom, as a logarithm.
const PINCH_PER_STEP: f32 = 0.18;

/// Rows are 64-bit floats, since a kilometre of paper has too many for `f32`.
#[derive(Debug, Clone, Default)]
pub struct Viewport {
    /// The column's row at the top of the view. With `None`, the view stays at the printer.
    top: Option<f64>,
    /// With `None`, the paper is fitted to the desk.
    zoom: Option<Zoom>,
    /// How far the view is scrolled sideways, in dots.
    pan: f32,
    /// Pinching that has not yet added up to a step of zoom.
    pinch: f32,
    /// The serial number of the last selection that was scrolled to.
    revealed: u64,
    last_frame: LastFrame,
}

/// The view as it was last drawn.
#[derive(Debug, Clone, Default)]
struct LastFrame {
    zoom: Zoom,
    top: f64,
    rows: f64,
    /// The least and the greatest value of `top`.
    limits: Range<f64>,
}

/// Maps rows and dots to the screen for one frame.
pub struct Mapping {
    desk: Rect,
    top_row: f64,
    centre: f32,
    zoom: Zoom,
    pixels_per_point: f32,
    pub slot_y: f32,
}

impl Viewport {
    pub fn is_scrolled_back(&self) -> bool {
        self.top.is_some()
    }

    pub fn return_to_printer(&mut self) {
        self.top = None;
    }

    pub fn is_fitted(&self) -> bool {
        self.zoom.is_none()
    }

    pub fn fit(&mut self) {
        self.zoom = None;
    }

    /// Shows the same rows as another view, at the same size. Returns whether that changed anything.
    pub fn follow(&mut self, leader: &Self) -> bool {
        let Range { start, end } = self.last_frame.limits;
        let top = leader.top.map(|top| top.clamp(start, end.max(start)));
        let changed = self.top != top || self.zoom != leader.zoom;
        self.top = top;
        self.zoom = leader.zoom;
        self.pan = leader.pan;
        changed
    }

    /// The zoom as a percentage, where 100 is one pixel to a dot.
    pub fn percent(&self) -> f32 {
        self.last_frame.zoom.pixels_per_dot() * 100.0
    }

    /// `anchor` is the place in the view that stays still, from 0 at its top to 1 at its bottom.
    pub fn zoom_by(&mut self, steps: isize, anchor: f32) {
        let zoom = self.last_frame.zoom.stepped(steps);
        let growth = zoom.pixels_per_dot() / self.last_frame.zoom.pixels_per_dot();
        let rows_lost = self.last_frame.rows - self.last_frame.rows / f64::from(growth);
        if let Some(top) = &mut self.top {
            *top += rows_lost * f64::from(anchor);
        }
        self.zoom = Some(zoom);
    }

    pub(super) fn handle_input(&mut self, ui: &Ui, response: &Response) {
        let view = response.rect;
        let mut moved = response.drag_delta();
        if ui.rect_contains_pointer(view)
            && let Some(pointer) = ui.ctx().pointer_hover_pos()
        {
            moved += ui.input(|input| input.smooth_scroll_delta());
            self.pinch += ui.input(|input| input.zoom_delta()).ln();
            let steps = (self.pinch / PINCH_PER_STEP).trunc();
            if steps != 0.0 {
                self.pinch -= steps * PINCH_PER_STEP;
                self.top = Some(self.last_frame.top);
                self.zoom_by(steps as isize, (pointer.y - view.top()) / view.height());
            }
        }
        if !ui.ctx().text_edit_focused() {
            moved += self.handle_keys(ui, view.height());
        }
        let rows_per_point = self.last_frame.rows / f64::from(view.height().max(1.0));
        self.pan -= moved.x * rows_per_point as f32;
        if moved.y != 0.0 {
            let top = self.top.unwrap_or(self.last_frame.top);
            self.top = Some(top - f64::from(moved.y) * rows_per_point);
        }
    }

    /// Returns how far the paper is to move, in points.
    fn handle_keys(&mut self, ui: &Ui, page: f32) -> Vec2 {
        let pressed = |key| ui.input(|input| input.key_pressed(key) && input.modifiers.is_none());
        if pressed(Key::Home) {
            self.top = Some(self.last_frame.limits.start);
        }
        if pressed(Key::End) {
            self.top = Some(f64::MAX);
        }
        let mut pages: f32 = 0.0;
        if pressed(Key::PageUp) {
            pages += 1.0;
        }
        if pressed(Key::PageDown) {
            pages -= 1.0;
        }
        Vec2::new(0.0, 0.9 * page * pages)
    }

    pub(super) fn lay_out(&mut self, ui: &Ui, scene: &Scene<'_>, desk: Rect) -> Mapping {
        let pixels_per_point = ui.pixels_per_point();
        let zoom = self
            .zoom
            .unwrap_or_else(|| fitted(scene, desk, pixels_per_point));
        let scale = zoom.pixels_per_dot() / pixels_per_point;
        let rows = |points: f32| f64::from(points / scale);
        self.last_frame.zoom = zoom;
        self.last_frame.rows = rows(desk.height());

        let slot_row = slot_row(scene) as f64;
        let below = scene.printer.map_or(MARGIN, |printer| printer.height);
        let first = scene.column.top() as f64 - rows(MARGIN);
        let last = slot_row + rows(below) - self.last_frame.rows;
        // Short paper stands on its printer, or else hangs from the top of the view.
        self.last_frame.limits = match scene.printer {
            Some(_) => first.min(last)..last,
            None => first..last.max(first),
        };
        self.keep_within_limits(scene);
        self.reveal_selection(scene, rows(MARGIN));
        self.keep_within_limits(scene);

        let paper = scene.column.paper_width().0 as f32;
        let slack = ((paper - (desk.width() - MARGIN) / scale) / 2.0).max(0.0);
        self.pan = self.pan.clamp(-slack, slack);
        let shift = shift_for_callouts(ui, scene, desk, paper * scale);
        let mut mapping = Mapping {
            desk,
            top_row: self.last_frame.top,
            centre: desk.center().x - self.pan * scale - shift,
            zoom,
            pixels_per_point,
            slot_y: 0.0,
        };
        mapping.slot_y = mapping.y(slot_row).clamp(-MAX_SCREEN_Y, MAX_SCREEN_Y) as f32;
        mapping
    }

    /// Keeps the view within its limits. A view that reaches the printer follows the printing again.
    fn keep_within_limits(&mut self, scene: &Scene<'_>) {
        let Range { start, end } = self.last_frame.limits;
        self.top = self.top.map(|top| top.clamp(start, end));
        self.last_frame.top = if scene.printer.is_some() {
            if self.top.is_some_and(|top| top >= end) {
                self.top = None;
            }
            self.top.unwrap_or(end)
        } else {
            self.top.unwrap_or(start)
        };
    }

    /// Scrolls to a new selection, if it is not in view already.
    fn reveal_selection(&mut self, scene: &Scene<'_>, margin: f64) {
        let Some(selection) = scene.selection else {
            return;
        };
        if std::mem::replace(&mut self.revealed, selection.serial) == selection.serial {
            return;
        }
        let Some(placed) = scene.column.get(selection.number) else {
            return;
        };
        let LastFrame { top, rows, .. } = self.last_frame;
        let wanted = match selection.reveal {
            Reveal::Nothing => return,
            Reveal::Receipt => placed.top as f64..placed.bottom() as f64,
            Reveal::Row(row) => {
                let row = (placed.top + i64::from(row.0)) as f64;
                row - margin..row + margin
            }
        };
        if wanted.start < top || wanted.end > top + rows {
            let spare = rows - (wanted.end - wanted.start);
            self.top = Some(wanted.start - (spare / 2.0).max(margin / 2.0));
        }
    }

    pub(super) fn show_scroll_bar(&mut self, ui: &Ui, desk: Rect) {
        let Range { start, end } = self.last_frame.limits;
        if end <= start {
            return;
        }
        let track = desk.with_min_x(desk.right() - 12.0);
        let id = ui.scope_id().with("scroll bar");
        let response = ui.interact(track, id, Sense::CLICK | Sense::DRAG);
        widgets::name_button(&response, "Scroll the paper");

        let track = track.shrink(if response.hovered() { 2.0 } else { 4.0 });
        let share = self.last_frame.rows / (end - start + self.last_frame.rows);
        let length = (track.height() * share as f32).max(32.0);
        let travel = track.height() - length;
        if let Some(pointer) = response.interact_pointer_pos() {
            let along = (pointer.y - track.top() - length / 2.0) / travel.max(1.0);
            self.top = Some(start + (end - start) * f64::from(along));
        }
        let top = track.top() + travel * ((self.last_frame.top - start) / (end - start)) as f32;
        let handle = Rect::from_x_y_ranges(track.x_range(), top..=top + length);
        ui.painter()
            .rect_filled(handle, 4.0, palette(ui).muted.gamma_multiply(0.4));
    }
}

/// The row of the column that is at the printer's slot.
fn slot_row(scene: &Scene<'_>) -> i64 {
    /// Blank paper that stays inside the printer takes this many rows of the view, whatever its length.
    const HIDDEN_BLANK_ROWS: i64 = 48;

    let Some(last) = scene.column.last() else {
        return 0;
    };
    let Some(printer) = scene.printer else {
        return last.bottom();
    };
    if last.piece.is_inked() {
        return last.bottom();
    }
    match scene.column.get(last.number - 1) {
        Some(ticket) if printer.ticket_travel.is_some() => ticket.bottom(),
        _ if printer.hides_uncut_paper => last.top + HIDDEN_BLANK_ROWS,
        _ => last.bottom(),
    }
}

/// Paper is fitted by its size in millimetres, so that a narrow roll looks narrow and a finer head
/// does not look larger.
fn fitted(scene: &Scene<'_>, desk: Rect, pixels_per_point: f32) -> Zoom {
    /// A desk shows about this much paper from top to bottom.
    const MILLIMETRES_HIGH: f32 = 165.0;
    /// Below this, small type is hard to read.
    const READABLE_POINTS_PER_MM: f32 = 4.01;
    /// Paper is fitted no larger than this, however tall the desk is.
    const MAX_POINTS_PER_MM: f32 = 8.1;

    let Some(last) = scene.column.last() else {
        return Zoom::at_most(1.0);
    };
    let dots_per_mm = last.profile.dpi.per_mm();
    let paper = scene.column.paper_width().max(Dots::ONE).0 as f32 / dots_per_mm;
    let beside = scene.printer.map_or(0.0, |printer| printer.overhang) + space::WIDE;
    let filling_desk = (desk.width() - 2.0 * beside) / paper;
    let leaving_margin = (desk.width() - beside - callouts::PREFERRED_MARGIN) / paper;
    let by_height = (desk.height() / MILLIMETRES_HIGH).min(MAX_POINTS_PER_MM);
    let points_per_mm = by_height
        .min(leaving_margin)
        .max(READABLE_POINTS_PER_MM)
        .min(filling_desk);
    Zoom::at_most(points_per_mm / dots_per_mm * pixels_per_point)
}

/// How far the paper moves to the left to make room for its call-outs.
fn shift_for_callouts(ui: &Ui, scene: &Scene<'_>, desk: Rect, paper_width: f32) -> f32 {
    let current = scene.current.and_then(|number| scene.column.get(number));
    let needed = current.is_some_and(|placed| !placed.piece.journal.diagnostics.is_empty());
    let margin = (desk.width() - paper_width) / 2.0;
    let spare = margin - scene.printer.map_or(0.0, |printer| printer.overhang) - space::MEDIUM;
    let shift = (callouts::PREFERRED_MARGIN - margin).min(spare).max(0.0);
    let id = ui.scope_id().with("room for call-outs");
    let helps = margin + shift >= callouts::MIN_MARGIN;
    shift * ui.ctx().animate_bool_with_time(id, needed && helps, MOTION)
}

impl Mapping {
    fn scale(&self) -> f32 {
        self.zoom.pixels_per_dot() / self.pixels_per_point
    }

    /// Pieces start on a whole pixel, or their dots would blur.
    fn snap(&self, points: f64) -> f64 {
        let per_point = f64::from(self.pixels_per_point);
        (points * per_point).round() / per_point
    }

    fn y(&self, row: f64) -> f64 {
        self.snap(f64::from(self.desk.top()) + (row - self.top_row) * f64::from(self.scale()))
    }

    pub fn rows_in_view(&self) -> Range<f64> {
        self.top_row..self.top_row + f64::from(self.desk.height() / self.scale())
    }

    pub fn locate<'a>(&self, placed: &'a PlacedPiece) -> DrawnPiece<'a> {
        let left = self.centre - placed.piece.width.0 as f32 * self.scale() / 2.0;
        DrawnPiece {
            placed,
            left: self.snap(left.into()) as f32,
            top: self.y(placed.top as f64),
            zoom: self.zoom,
            scale: self.scale(),
            view: self.desk,
        }
    }
}
