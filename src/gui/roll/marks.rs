//! What is drawn over and beside a piece: the selection, differences, and notes in the left margin.

use eframe::egui::{Align2, Color32, Painter, Rect, Stroke, StrokeKind, Ui, pos2};

use super::Scene;
use super::piece::DrawnPiece;
use super::tiles::Tiles;
use crate::gui::design::colour::{PAPER, PAPER_DIFFERENCE, PAPER_SELECTION};
use crate::gui::design::{font, paint, palette, space};
use crate::paper::{Cut, EventKind, TicketMove};
use crate::profile::Blade;
use crate::units::Dots;

/// The opacity of paper while it is inside a kiosk.
const INSIDE_OPACITY: f32 = 0.45;

/// Paints a piece. Whatever part of it is inside a kiosk is painted faintly.
pub fn paint_piece(
    ui: &Ui,
    painter: &Painter,
    tiles: &mut Tiles,
    scene: &Scene<'_>,
    drawn: &DrawnPiece<'_>,
) {
    let placed = drawn.placed;
    let above = scene.column.get(placed.number.wrapping_sub(1));
    let cut_above = above.map_or(Cut::None, |above| above.piece.cut);
    let shadow = palette(ui).shadow;
    let mut faint = painter.clone();
    faint.multiply_opacity(INSIDE_OPACITY);

    let Some(printer) = scene.printer else {
        return drawn.paint(painter, tiles, cut_above, shadow);
    };
    if printer.hides_uncut_paper && placed.piece.cut == Cut::None {
        if placed.piece.is_inked() {
            drawn.paint(&faint, tiles, cut_above, Color32::TRANSPARENT);
        }
        return;
    }
    let is_last_ticket = scene
        .column
        .last()
        .is_some_and(|last| last.number == placed.number + 1);
    match printer.ticket_travel {
        Some(travel) if is_last_ticket && travel < 1.0 => {
            drawn.paint(&faint, tiles, cut_above, Color32::TRANSPARENT);
            let inside = drawn.outline().height() * (1.0 - travel);
            let mut moving = *drawn;
            moving.top += f64::from(inside.round());
            let outside = painter.with_clip_rect(Rect::everything_above(drawn.outline().bottom()));
            moving.paint(&outside, tiles, cut_above, shadow);
        }
        _ if ticket_outcome(scene, drawn) == Some(TicketMove::Retracted) => {
            drawn.paint(&faint, tiles, cut_above, Color32::TRANSPARENT);
        }
        _ => drawn.paint(painter, tiles, cut_above, shadow),
    }
}

/// What became of a kiosk's ticket. That happens after its cut, so the next piece's journal has it.
fn ticket_outcome(scene: &Scene<'_>, drawn: &DrawnPiece<'_>) -> Option<TicketMove> {
    /// Only this many events are searched, since this runs in every frame.
    const MOST_EVENTS: usize = 20;
    // Only a model with a presenter has tickets.
    drawn.placed.profile.presenter.as_ref()?;
    let next = scene.column.get(drawn.placed.number + 1)?;
    for event in next.piece.journal.events.iter().take(MOST_EVENTS) {
        match event.kind {
            EventKind::Presenter {
                action: TicketMove::Presented,
            } => {}
            EventKind::Presenter { action } => return Some(action),
            EventKind::Cut { .. } => break,
            _ => {}
        }
    }
    None
}

pub fn paint_over(
    ui: &Ui,
    painter: &Painter,
    scene: &Scene<'_>,
    drawn: &DrawnPiece<'_>,
    slot_y: f32,
) {
    let paper = drawn.visible_outline();
    let piece = &drawn.placed.piece;
    let is_current = scene.current == Some(drawn.placed.number);
    if scene.current.is_some() && !is_current && piece.cut != Cut::None {
        painter.rect_filled(paper, 0.0, palette(ui).desk.gamma_multiply(0.2));
    }
    if let Some(printer) = scene.printer
        && (paper.top()..=paper.bottom() + 1.0).contains(&slot_y)
        && (!printer.hides_uncut_paper || printer.ticket_travel.is_some())
    {
        // The paper curves down into the slot, out of the light.
        let curve =
            Rect::from_x_y_ranges(paper.x_range(), (slot_y - 26.0).max(paper.top())..=slot_y);
        paint::fade(
            painter,
            curve,
            Color32::TRANSPARENT,
            Color32::from_black_alpha(85),
        );
    }
    paint_differences(painter, scene, drawn);
    paint_selection(ui, painter, scene, drawn);
    if scene.selectable {
        paint_margin(ui, scene, drawn);
    }
}

fn paint_differences(painter: &Painter, scene: &Scene<'_>, drawn: &DrawnPiece<'_>) {
    let paper = drawn.visible_outline();
    let in_view = drawn.rows_in_view();
    let first = scene
        .differences
        .partition_point(|rows| rows.end <= in_view.start);
    for rows in &scene.differences[first..] {
        if rows.start >= in_view.end {
            break;
        }
        let down = drawn.y(rows.start) - 2.0..=drawn.y(rows.end) + 2.0;
        let band = Rect::from_x_y_ranges(paper.x_range(), down).intersect(paper);
        painter.rect_filled(band, 0.0, PAPER_DIFFERENCE.gamma_multiply(0.13));
        painter.rect_filled(band.with_max_x(band.left() + 3.0), 0.0, PAPER_DIFFERENCE);
    }
}

fn paint_selection(ui: &Ui, painter: &Painter, scene: &Scene<'_>, drawn: &DrawnPiece<'_>) {
    let Some(selection) = scene.selection else {
        return;
    };
    let paper = drawn.visible_outline();
    let number = drawn.placed.number;
    if selection.number == number {
        let ring = Stroke::new(2.0, palette(ui).accent);
        painter.rect_stroke(paper.expand(3.0), 3.0, ring, StrokeKind::Outside);
        if let Some(row) = scene.faded_from_row {
            let y = drawn.y(row).max(paper.top());
            painter.rect_filled(paper.with_min_y(y), 0.0, PAPER.gamma_multiply(0.9));
            painter.hline(paper.x_range(), y, Stroke::new(2.0, PAPER_SELECTION));
        }
    }
    // The last bytes before a cut may print on the next piece.
    if let Some(bytes) = &selection.bytes
        && (selection.number..=selection.number + 1).contains(&number)
    {
        let fill = PAPER_SELECTION.gamma_multiply(0.12);
        let outline = Stroke::new(1.5, PAPER_SELECTION);
        for rect in drawn.printed_by(bytes) {
            painter.rect(rect.expand(1.0), 2.0, fill, outline, StrokeKind::Outside);
        }
    }
}

/// The receipt's number, what became of it, and where the cutter would fall on uncut paper.
fn paint_margin(ui: &Ui, scene: &Scene<'_>, drawn: &DrawnPiece<'_>) {
    let paper = drawn.outline();
    let placed = drawn.placed;
    let muted = palette(ui).muted;
    let note = |y: f32, text: &str| {
        let small = font::medium(font::SMALL);
        let text = ui.painter().layout_no_wrap(text.into(), small, muted);
        let end = pos2(paper.left() - space::MEDIUM, y);
        let rect = Align2::RIGHT_CENTER.anchor_size(end, text.size());
        if rect.left() > drawn.view.left() {
            ui.painter().galley(rect.min, text, muted);
        }
    };

    if placed.piece.cut != Cut::None {
        if paper.height() > 24.0 {
            note(paper.top() + 10.0, &format!("#{}", placed.number));
        }
        match ticket_outcome(scene, drawn) {
            Some(TicketMove::Retracted) => note(paper.top() + 28.0, "retracted"),
            Some(TicketMove::Ejected) => note(paper.top() + 28.0, "ejected"),
            Some(TicketMove::Taken) => note(paper.top() + 28.0, "taken"),
            _ => {}
        }
        return;
    }
    if !placed.piece.is_inked() {
        return;
    }
    let Some(printer) = scene.printer else {
        return;
    };
    if printer.hides_uncut_paper {
        note(paper.top() + 10.0, "still inside");
    }
    let cutter = &placed.profile.cutter;
    let head_to_cutter = placed.profile.dots(cutter.distance_mm);
    if head_to_cutter > Dots::ZERO {
        let y = drawn.y(placed.piece.length - head_to_cutter);
        let tick = paper.right() + 3.0..=paper.right() + 11.0;
        ui.painter().hline(tick, y, Stroke::new(1.0, muted));
        let name = if cutter.blade == Blade::TearBar {
            "tear bar"
        } else {
            "cutter"
        };
        let start = pos2(paper.right() + 15.0, y);
        ui.painter().text(
            start,
            Align2::LEFT_CENTER,
            name,
            font::regular(font::SMALL),
            muted,
        );
    }
}
