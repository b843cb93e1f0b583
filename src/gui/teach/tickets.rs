//! The paper that has come out, face on and large enough to read, and the button that takes it.

use std::time::Duration;

use eframe::egui::emath::Rot2;
use eframe::egui::epaint::RectShape;
use eframe::egui::{
    Align, Color32, Layout, Mesh, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, UiBuilder, pos2,
    vec2,
};

use super::ink_pictures::{InkPictures, MOST_ROWS};
use super::{TypeScale, controls, cutaway};
use crate::gui::design::colour::PAPER;
use crate::gui::design::{MOTION, palette, repaint_in, widgets};
use crate::lesson::{LessonOperation, Player, PracticePrinter, PrinterPart};
use crate::paper::Piece;
use crate::printer::{Action, PresenterPhase};

/// The white paper beside the printing, as a share of the printed width.
const SIDE_MARGIN: f32 = 0.04;
/// The angle at which a loose ticket lies, in radians.
const LOOSE_TILT: f32 = 0.025;

/// A piece of paper that is out of the printer.
#[derive(Clone, Copy)]
struct VisiblePaper<'a> {
    number: usize,
    piece: &'a Piece,
    /// The printer has let go of it, so it lies at an angle.
    is_loose: bool,
}

/// The paper that is out of the printer, the latest first.
fn paper_outside(printer: &PracticePrinter) -> Vec<VisiblePaper<'_>> {
    let mut shown = Vec::new();
    let is_printing_inside = printer.state().phase == PresenterPhase::Loading;
    if is_printing_inside || printer.uncut().is_inked() {
        shown.push(VisiblePaper {
            number: printer.tickets_cut() + 1,
            piece: printer.uncut(),
            is_loose: false,
        });
    }
    if let Some(ticket) = printer.in_presenter() {
        let held = VisiblePaper {
            number: ticket.number,
            piece: &ticket.piece,
            is_loose: false,
        };
        shown.insert(0, held);
    }
    for ticket in printer.handed_out() {
        shown.push(VisiblePaper {
            number: ticket.number,
            piece: &ticket.piece,
            is_loose: true,
        });
    }
    shown
}

/// Shows the latest paper beside `exit`. Returns `Take` if that button was pressed.
pub fn show(
    ui: &mut Ui,
    room: Rect,
    exit: Pos2,
    player: &Player,
    pictures: &mut InkPictures,
    scale: TypeScale,
) -> Option<LessonOperation> {
    let printer = player.printer();
    let has_presenter = printer.profile().presenter.is_some();
    let button_height = if has_presenter {
        scale.body * 2.25 + scale.gap()
    } else {
        0.0
    };
    let desk = room.with_max_y(room.bottom() - button_height);
    let desk = desk
        .shrink(scale.gap())
        .with_min_x(room.left() + scale.body * 0.8);

    let latest = paper_outside(printer).first().copied();
    let resting_rect = latest.map_or(desk, |paper| ticket_rect(paper.piece, desk, exit.y));
    if let Some(paper) = latest {
        let is_in_kiosk = printer.state().phase != PresenterPhase::Empty;
        let inside = if is_in_kiosk {
            1.0 - cutaway::share_outside(printer)
        } else {
            0.0
        };
        let rect =
            resting_rect.translate(vec2(-inside * (resting_rect.right() - room.left()), 0.0));
        if inside < 1.0 {
            // What has not come out yet is hidden by the edge of the case.
            let painter = ui.painter_at(room.expand(scale.body).with_min_x(room.left()));
            let id = ui
                .scope_id()
                .with(("ticket", player.printers_used(), paper.number));
            let tilt = LOOSE_TILT * ui.ctx().animate_bool_with_time(id, paper.is_loose, MOTION);
            paint_ticket(ui, &painter, rect, tilt, paper, pictures);
            if player.step().point_at == Some(PrinterPart::Ticket) {
                let ring = Stroke::new(scale.body / 6.0, palette(ui).accent);
                let outline =
                    RectShape::stroke(rect.expand(ring.width), 6.0, ring, StrokeKind::Outside);
                painter.add(outline.with_angle(tilt));
            }
            widgets::describe(
                ui,
                rect,
                id.with("text"),
                &format!("On the paper: {}", paper.piece.text()),
            );
        }
    }

    let under = resting_rect.center_bottom() + vec2(0.0, scale.gap() * 1.8);
    let width = scale.body * 9.5;
    let left = (under.x - width / 2.0).max(room.left() + scale.gap());
    let below = Rect::from_min_size(pos2(left, under.y), vec2(width, button_height));
    let builder = UiBuilder::new().id_salt("take").max_rect(below);
    take_button(
        &mut ui.new_child(builder.layout(Layout::top_down(Align::Center))),
        player,
        scale,
    )
}

/// Fills what is left of the `Ui` with the ticket before the latest, so that the two can be compared.
pub fn show_earlier(ui: &mut Ui, player: &Player, pictures: &mut InkPictures, scale: TypeScale) {
    let Some(&earlier) = paper_outside(player.printer()).get(1) else {
        return;
    };
    if ui.available_height() < scale.body * 8.0 {
        return;
    }
    ui.label(scale.text("The ticket before", palette(ui).muted));
    let room = ui.available_rect_before_wrap().shrink(scale.gap() / 2.0);
    let rect = ticket_rect(earlier.piece, room, room.top());
    paint_ticket(ui, ui.painter(), rect, 0.0, earlier, pictures);
}

/// Where to draw a piece: as large as fits on the desk, and with its middle as near to `middle_y` as it can be.
fn ticket_rect(piece: &Piece, desk: Rect, middle_y: f32) -> Rect {
    let rows = piece.length.count().clamp(1, MOST_ROWS);
    let dots = vec2(
        piece.width.0 as f32 * (1.0 + 2.0 * SIDE_MARGIN),
        rows as f32,
    );
    // A short ticket is not made huge, or it would shrink as it was printed.
    let widest = desk.width().min(desk.height() * 1.1);
    let size = dots * (widest / dots.x).min(desk.height() / dots.y).max(0.01);
    let top = (middle_y - size.y / 2.0)
        .min(desk.bottom() - size.y)
        .max(desk.top());
    Rect::from_min_size(pos2(desk.left(), top), size)
}

fn paint_ticket(
    ui: &Ui,
    painter: &Painter,
    rect: Rect,
    tilt: f32,
    paper: VisiblePaper<'_>,
    pictures: &mut InkPictures,
) {
    let shadow = RectShape::filled(rect.translate(vec2(0.0, 5.0)), 4.0, palette(ui).shadow);
    painter.add(shadow.with_blur_width(22.0).with_angle(tilt));
    let edge = Stroke::new(1.0, Color32::from_black_alpha(40));
    painter.add(RectShape::new(rect, 1.0, PAPER, edge, StrokeKind::Inside).with_angle(tilt));

    let picture = pictures.of(ui.ctx(), paper.number, paper.piece);
    let printed = rect.shrink2(vec2(
        rect.width() * SIDE_MARGIN / (1.0 + 2.0 * SIDE_MARGIN),
        0.0,
    ));
    let last_row = paper.piece.length.0 as f32;
    let first_row = last_row - rect.height() * paper.piece.width.0 as f32 / printed.width();
    let part = Rect::from_x_y_ranges(
        0.0..=1.0,
        picture.depth_of(first_row)..=picture.depth_of(last_row),
    );
    let mut mesh = Mesh::with_texture(picture.large);
    mesh.add_rect_with_uv(printed, part, Color32::WHITE);
    mesh.rotate(Rot2::from_angle(tilt), rect.center());
    painter.add(mesh);
}

/// The button, while a ticket waits. It counts down the last seconds before the ticket goes.
fn take_button(ui: &mut Ui, player: &Player, scale: TypeScale) -> Option<LessonOperation> {
    const COUNTDOWN: Duration = Duration::from_secs(30);
    let printer = player.printer();
    if printer.state().phase != PresenterPhase::AtExit {
        return None;
    }
    let mut label = "Take the ticket".to_owned();
    if let Some(time) = printer.state().times_out_at {
        let left = time.saturating_sub(printer.now());
        if left <= COUNTDOWN {
            label = format!("Take it: {} s", left.as_secs() + 1);
        }
        let to_next_second = Duration::from_nanos(left.subsec_nanos().into());
        repaint_in(ui.ctx(), left.saturating_sub(COUNTDOWN).max(to_next_second));
    }
    let take = LessonOperation::Act(Action::Take);
    let response = ui.add(scale.button(label).name("Take the ticket"));
    if player.wanted() == Some(&take) {
        controls::point_at(ui, &response, scale);
    }
    response.clicked().then_some(take)
}
