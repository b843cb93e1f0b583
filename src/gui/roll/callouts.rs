//! Warnings and notes in the margin of the paper, each tied to the line that it is about.

use std::sync::Arc;

use eframe::egui::text::LayoutJob;
use eframe::egui::{
    Color32, CursorIcon, FontId, Galley, Rect, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, pos2,
    vec2,
};

use super::piece::DrawnPiece;
use super::{Placement, Scene};
use crate::gui::design::colour::PAPER_WARNING;
use crate::gui::design::{Icon, Tone, font, paint, palette, radius, space, widgets};
use crate::gui::message::{Message, Outbox};
use crate::gui::state::{Selection, summary};
use crate::paper::{Diagnostic, Severity};

/// The margin that is made for call-outs when the desk is wide enough, in points.
pub const PREFERRED_MARGIN: f32 = 212.0;
/// With less margin than this, a call-out shrinks to its icon.
pub const MIN_MARGIN: f32 = 165.0;
const MAX_WIDTH: f32 = 260.0;
/// The gap between the paper and a call-out, which its leader line crosses.
const LEADER_LENGTH: f32 = 20.0;
const PADDING: Vec2 = vec2(10.0, 8.0);
const ICON_BOX: Vec2 = Vec2::splat(24.0);

struct Callout<'a> {
    drawn: &'a DrawnPiece<'a>,
    diagnostic: &'a Diagnostic,
    index: usize,
    /// Where the diagnostic's bytes printed. It is empty for a command that printed nothing.
    printed: Vec<Rect>,
    /// The y of the printed line that the diagnostic is about.
    y: f32,
    /// Its title and its sentence, unless it has only room for an icon.
    text: Option<[Arc<Galley>; 2]>,
    rect: Rect,
}

pub fn show(ui: &Ui, scene: &Scene<'_>, placement: &Placement<'_>, outbox: &Outbox) {
    let mut callouts = Vec::new();
    for drawn in &placement.pieces {
        for (index, diagnostic) in drawn.placed.piece.journal.diagnostics.iter().enumerate() {
            if let Some(callout) = Callout::new(drawn, diagnostic, index) {
                callouts.push(callout);
            }
        }
    }
    callouts.sort_by(|one, other| one.y.total_cmp(&other.y));

    let desk = placement.desk.shrink(space::SMALL);
    let mut room = desk;
    if scene.printer.is_some() {
        room.max.y = room.max.y.min(placement.slot_y - space::WIDE);
    }
    let mut height = 0.0;
    for callout in &mut callouts {
        callout.lay_out_text(ui, desk);
        height += callout.rect.height() + space::SMALL;
    }
    if height > room.height() {
        for callout in &mut callouts {
            callout.shrink_to_icon(desk);
        }
    }
    stack(&mut callouts, room);
    for callout in &callouts {
        callout.paint_leader(ui);
    }
    for callout in &callouts {
        callout.show(ui, scene, outbox);
    }
}

/// Puts each call-out as near to its line as it can be without covering another.
fn stack(callouts: &mut [Callout<'_>], room: Rect) {
    let mut free_from = room.top();
    for callout in callouts.iter_mut() {
        let top = (callout.y - callout.leader_offset()).max(free_from);
        callout.rect = callout.rect.translate(vec2(0.0, top - callout.rect.top()));
        free_from = callout.rect.bottom() + space::SMALL;
    }
    let mut free_to = room.bottom();
    for callout in callouts.iter_mut().rev() {
        let overlap = (callout.rect.bottom() - free_to).max(0.0);
        callout.rect = callout.rect.translate(vec2(0.0, -overlap));
        free_to = callout.rect.top() - space::SMALL;
    }
}

impl<'a> Callout<'a> {
    /// Returns `None` if the diagnostic's line is out of view.
    fn new(drawn: &'a DrawnPiece<'a>, diagnostic: &'a Diagnostic, index: usize) -> Option<Self> {
        let row = drawn.y(diagnostic.row.min(drawn.placed.piece.length));
        if !drawn.view.y_range().expand(200.0).contains(row) {
            return None;
        }
        let printed = drawn.printed_by(&diagnostic.bytes());
        let y = printed.first().map_or(row, |rect| rect.center().y);
        drawn.view.y_range().contains(y).then_some(Self {
            drawn,
            diagnostic,
            index,
            printed,
            y,
            text: None,
            rect: Rect::NOTHING,
        })
    }

    fn is_warning(&self) -> bool {
        self.diagnostic.severity == Severity::Warning
    }

    /// How far below the call-out's top the leader line meets it.
    fn leader_offset(&self) -> f32 {
        if self.text.is_some() {
            16.0
        } else {
            ICON_BOX.y / 2.0
        }
    }

    fn lay_out_text(&mut self, ui: &Ui, desk: Rect) {
        let edge = self.drawn.outline().right();
        // Only a warning gets text. A note does not change the paper, so an icon is enough.
        if desk.right() + space::SMALL - edge < MIN_MARGIN || !self.is_warning() {
            return self.shrink_to_icon(desk);
        }
        let width = (desk.right() - space::TIGHT - edge - LEADER_LENGTH).min(MAX_WIDTH);
        let wrapped = |text: String, font: FontId, colour: Color32, rows: usize| {
            let mut job = LayoutJob::simple(text, font, colour, width - 2.0 * PADDING.x);
            job.wrap.max_rows = rows;
            ui.painter().layout_job(job)
        };
        let palette = palette(ui);
        let title = self.diagnostic.title().into();
        let title = wrapped(title, font::bold(font::SMALL), palette.warning, 2);
        let sentence = summary(self.diagnostic);
        let sentence = wrapped(sentence, font::regular(font::SMALL), palette.text, 3);
        let height = title.size().y + 3.0 + sentence.size().y + 2.0 * PADDING.y;
        self.rect = Rect::from_min_size(pos2(edge + LEADER_LENGTH, 0.0), vec2(width, height));
        self.text = Some([title, sentence]);
    }

    fn shrink_to_icon(&mut self, desk: Rect) {
        let left = self.drawn.outline().right() + space::MEDIUM;
        let left = left.min(desk.right() - space::TIGHT - ICON_BOX.x);
        self.rect = Rect::from_min_size(pos2(left, 0.0), ICON_BOX);
        self.text = None;
    }

    /// Marks the place on the paper, and draws a line from there to the call-out.
    fn paint_leader(&self, ui: &Ui) {
        let painter = ui.painter();
        let paper = self.drawn.visible_outline();
        let colour = if self.is_warning() {
            PAPER_WARNING
        } else {
            palette(ui).muted
        };
        let stroke = Stroke::new(1.0, colour);
        let edge = pos2(paper.right(), self.y);
        if self.is_warning() {
            for rect in &self.printed {
                let fill = PAPER_WARNING.gamma_multiply(0.2);
                painter.rect(rect.expand(1.0), 2.0, fill, stroke, StrokeKind::Outside);
            }
            if self.printed.is_empty() {
                let across = [pos2(paper.left(), self.y), edge];
                painter.extend(Shape::dashed_line(&across, stroke, 5.0, 4.0));
            }
        }
        let leader_end = self.rect.left_top() + vec2(0.0, self.leader_offset());
        if leader_end.x > edge.x {
            let bend = vec2((leader_end.x - edge.x) * 0.3, 0.0);
            painter.line(
                vec![edge, edge + bend, leader_end - bend, leader_end],
                stroke,
            );
        }
    }

    fn show(&self, ui: &Ui, scene: &Scene<'_>, outbox: &Outbox) {
        let palette = palette(ui);
        let number = self.drawn.placed.number;
        let id = ui.scope_id().with((number, self.index));
        let response = ui.interact(self.rect, id, Sense::click());
        let kind = if self.is_warning() { "Warning" } else { "Note" };
        widgets::name_button(&response, &format!("{kind}: {}", self.diagnostic.title()));

        let bytes = self.diagnostic.bytes();
        let selected = scene
            .selection
            .is_some_and(|selection| selection.number == number && selection.touches(&bytes));
        let (tone, icon, line) = if self.is_warning() {
            (Tone::Warning, Icon::WARNING, palette.warning_line)
        } else {
            (Tone::Neutral, Icon::INFO, palette.line)
        };
        let line = if selected || response.hovered() {
            tone.text(palette)
        } else {
            line
        };
        let painter = ui.painter();
        let outline = Stroke::new(1.0, line);
        painter.rect(
            self.rect,
            radius::CONTROL,
            tone.fill(palette),
            outline,
            StrokeKind::Inside,
        );
        if let Some([title, sentence]) = &self.text {
            let corner = self.rect.min + PADDING;
            painter.galley(corner, title.clone(), palette.text);
            painter.galley(
                corner + vec2(0.0, title.size().y + 3.0),
                sentence.clone(),
                palette.text,
            );
        } else {
            paint::icon(painter, self.rect.center(), icon, 15.0, tone.text(palette));
        }
        paint::focus_ring(ui, &response, radius::CONTROL);

        let response = response.on_hover_text(self.diagnostic.message());
        if scene.selectable && response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            outbox.send(Message::Inspect(Selection::in_view(number, bytes)));
        }
    }
}
