//! A column of paper on the desk: its pieces, what is marked on them, scrolling and zooming.
//!
//! A frame has two steps, so that the caller can draw a printer behind the paper:
//! [`RollView::lay_out`], then [`RollView::show`].

mod callouts;
mod marks;
mod piece;
mod ruler;
mod tiles;
mod viewport;
mod zoom;

use std::ops::Range;

use eframe::egui::{Rangef, Rect, Response, Sense, Stroke, StrokeKind, Ui, vec2};

use self::piece::DrawnPiece;
pub use self::ruler::LEFT_WIDTH as RULER_WIDTH;
use self::tiles::Tiles;
pub use self::viewport::Viewport;
use super::design::colour::PAPER_SELECTION;
use super::design::{paint, widgets};
use super::message::{Message, Outbox};
use super::state::{PaperColumn, Reveal, Selection};
use crate::units::Dots;

/// What to show.
pub struct Scene<'a> {
    pub column: &'a PaperColumn,
    /// The printer under the last piece, if the column hangs from one.
    pub printer: Option<PrinterRoom>,
    /// Whether a click selects what is under it.
    pub selectable: bool,
    pub selection: Option<&'a Selection>,
    /// The receipt that stands out from the rest.
    pub current: Option<u64>,
    /// While the user steps through the selected receipt, the paper is faded out from this row down.
    pub faded_from_row: Option<Dots>,
    /// Rows of the column to tint, because they differ from another column's.
    pub differences: &'a [Range<Dots>],
    pub ruler: bool,
}

impl<'a> Scene<'a> {
    /// The paper alone.
    pub fn of(column: &'a PaperColumn) -> Self {
        Self {
            column,
            printer: None,
            selectable: false,
            selection: None,
            current: None,
            faded_from_row: None,
            differences: &[],
            ruler: false,
        }
    }
}

/// What the roll must know of the printer that it comes out of.
#[derive(Clone, Copy)]
pub struct PrinterRoom {
    /// How far the printer reaches below the slot, in points.
    pub height: f32,
    /// How far the printer reaches past each edge of the paper, in points.
    pub overhang: f32,
    /// Whether uncut paper stays inside the printer.
    pub hides_uncut_paper: bool,
    /// How much of the last ticket is outside, from 0 to 1, while a presenter holds it.
    pub ticket_travel: Option<f32>,
}

/// Where the paper is in this frame.
pub struct Placement<'a> {
    /// The x of the last piece's left and right edges.
    pub paper_edges: Rangef,
    /// The y of the printer's slot.
    pub slot_y: f32,
    /// The part of the view that the rulers leave free.
    desk: Rect,
    pieces: Vec<DrawnPiece<'a>>,
    response: Response,
}

#[derive(Default)]
pub struct RollView {
    pub viewport: Viewport,
    /// The dot under the pointer, in words.
    pub pointed_at: Option<String>,
    tiles: Tiles,
}

impl RollView {
    /// Takes all of the `Ui`, and obeys the wheel, drags and keys.
    pub fn lay_out<'a>(&mut self, ui: &Ui, scene: &Scene<'a>) -> Placement<'a> {
        let view = ui.max_rect();
        let response = ui.interact(view, ui.scope_id().with("paper"), Sense::click_and_drag());
        widgets::name_button(&response, "Paper");
        let mut desk = view;
        if scene.ruler {
            desk.min += vec2(ruler::LEFT_WIDTH, ruler::TOP_HEIGHT);
        }
        self.viewport.handle_input(ui, &response);
        let mapping = self.viewport.lay_out(ui, scene, desk);

        let mut pieces = Vec::new();
        for placed in scene.column.between(mapping.rows_in_view()) {
            pieces.push(mapping.locate(placed));
        }
        let paper_edges = match scene.column.last() {
            Some(last) => mapping.locate(last).outline().x_range(),
            None => Rangef::point(desk.center().x),
        };
        Placement {
            paper_edges,
            slot_y: mapping.slot_y,
            desk,
            pieces,
            response,
        }
    }

    pub fn show(&mut self, ui: &Ui, scene: &Scene<'_>, placement: &Placement<'_>, outbox: &Outbox) {
        self.tiles.start_frame(scene.column.identity());
        let mut painter = ui.painter().clone();
        if scene.printer.is_some() {
            painter.shrink_clip_rect(Rect::everything_above(placement.slot_y));
        }
        for drawn in &placement.pieces {
            marks::paint_piece(ui, &painter, &mut self.tiles, scene, drawn);
        }
        for drawn in &placement.pieces {
            marks::paint_over(ui, &painter, scene, drawn, placement.slot_y);
        }
        self.handle_pointer(ui, scene, placement, outbox);
        callouts::show(ui, scene, placement, outbox);
    }

    /// The rulers and the scroll bar, which go over everything else on the desk.
    pub fn show_edges(&mut self, ui: &Ui, scene: &Scene<'_>, placement: &Placement<'_>) {
        if scene.ruler {
            ruler::paint(ui, &placement.pieces);
        }
        self.viewport.show_scroll_bar(ui, placement.desk);
        paint::focus_ring(ui, &placement.response, 0.0);
    }

    /// Notes the dot under the pointer, outlines the item there, and selects it on a click.
    fn handle_pointer(
        &mut self,
        ui: &Ui,
        scene: &Scene<'_>,
        placement: &Placement<'_>,
        outbox: &Outbox,
    ) {
        self.pointed_at = None;
        let response = &placement.response;
        let Some(pointer) = response.hover_pos() else {
            return;
        };
        let mut pieces = placement.pieces.iter();
        let Some(drawn) = pieces.find(|drawn| drawn.outline().contains(pointer)) else {
            return;
        };
        let (x, y) = drawn.dot_at(pointer);
        let dpi = drawn.placed.profile.dpi;
        let across = dpi.millimetres(x).0;
        let down = dpi.millimetres(y).0;
        self.pointed_at = Some(format!("dot {x}, {y} · {across:.1}, {down:.1} mm"));
        if !scene.selectable {
            return;
        }

        let number = drawn.placed.number;
        let Some(item) = drawn.item_at(pointer) else {
            if response.clicked() && drawn.placed.piece.is_receipt() {
                outbox.send(Message::Select(Selection::new(
                    number,
                    None,
                    Reveal::Nothing,
                )));
            }
            return;
        };
        let outline = Stroke::new(1.0, PAPER_SELECTION);
        ui.painter()
            .rect_stroke(drawn.rect(item.rect), 2.0, outline, StrokeKind::Outside);
        if response.clicked() {
            // What is printed between the head and the cutter was sent with the receipt before.
            let sent_earlier = item.bytes.start < drawn.placed.piece.journal.origin;
            let number = if sent_earlier { number - 1 } else { number };
            outbox.send(Message::Inspect(Selection::in_view(
                number,
                item.bytes.clone(),
            )));
        }
    }
}
