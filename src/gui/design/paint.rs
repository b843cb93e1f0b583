//! Small painting steps that egui's painter lacks.

use std::f32::consts::TAU;

use eframe::egui::epaint::RectShape;
use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Response, Shape, Stroke, StrokeKind, Ui,
    Vec2, vec2,
};

use super::{Icon, font, palette};

pub fn icon(painter: &Painter, centre: Pos2, icon: Icon, size: f32, colour: Color32) {
    painter.text(
        centre,
        Align2::CENTER_CENTER,
        icon.0,
        font::icons(size),
        colour,
    );
}

/// One line of text that starts at `left_centre`, and ends in an ellipsis if it is wider than `width`.
pub fn line_of_text(
    painter: &Painter,
    left_centre: Pos2,
    width: f32,
    text: &str,
    font: FontId,
    colour: Color32,
) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.into(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    let galley = painter.layout_job(job);
    let rect = Align2::LEFT_CENTER.anchor_size(left_centre, galley.size());
    painter.galley(rect.min, galley, colour);
    rect
}

/// Rings a widget while it has the keyboard focus, and scrolls to it when it gains the focus.
pub fn focus_ring(ui: &Ui, response: &Response, corners: f32) {
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if response.has_focus() {
        let stroke = Stroke::new(2.0, palette(ui).text);
        ui.painter()
            .rect_stroke(response.rect, corners, stroke, StrokeKind::Inside);
    }
}

/// The soft shadow of something that stands `height` points off the desk.
pub fn shadow(painter: &Painter, rect: Rect, height: f32, colour: Color32) {
    let fallen = rect.translate(vec2(0.0, height / 2.0));
    painter.add(RectShape::filled(fallen, height / 2.0, colour).with_blur_width(height * 2.5));
}

/// A pool of light that fades from `colour` at its centre to nothing at `radius`.
pub fn glow(painter: &Painter, centre: Pos2, radius: Vec2, colour: Color32) {
    const SPOKES: u32 = 48;
    let mut mesh = Mesh::default();
    mesh.colored_vertex(centre, colour);
    for spoke in 0..SPOKES {
        let direction = Vec2::angled(spoke as f32 / SPOKES as f32 * TAU);
        mesh.colored_vertex(centre + direction * radius, Color32::TRANSPARENT);
        mesh.add_triangle(0, 1 + spoke, 1 + (spoke + 1) % SPOKES);
    }
    painter.add(mesh);
}

/// Fills a convex polygon with a colour that changes from its top to its bottom.
pub fn shaded_polygon(painter: &Painter, points: Vec<Pos2>, top: Color32, bottom: Color32) {
    let bounds = Rect::from_points(&points);
    let colour_at = move |point: Pos2| {
        let depth = (point.y - bounds.top()) / bounds.height().max(1.0);
        top.lerp_to_gamma(bottom, depth.clamp(0.0, 1.0))
    };
    let mut mesh = Mesh::default();
    for &point in &points {
        mesh.colored_vertex(point, colour_at(point));
    }
    for corner in 2..points.len() as u32 {
        mesh.add_triangle(0, corner - 1, corner);
    }
    painter.add(mesh);
    // A mesh has jagged edges. A line in the same colours, which egui smooths, hides them.
    let edge = eframe::egui::epaint::PathStroke::new_uv(1.0, move |_, point| colour_at(point));
    painter.add(Shape::closed_line(points, edge));
}

/// The outline of a polygon whose corners are rounded, each by the radius beside it.
pub fn rounded(corners: &[(Pos2, f32)]) -> Vec<Pos2> {
    const STEPS: usize = 8;
    let mut points = Vec::new();
    for (index, &(corner, radius)) in corners.iter().enumerate() {
        if radius <= 0.0 {
            points.push(corner);
            continue;
        }
        let towards = |neighbour: usize| {
            let (next_corner, _) = corners[neighbour % corners.len()];
            let edge = next_corner - corner;
            corner + edge.normalized() * radius.min(edge.length() * 0.49)
        };
        let start = towards(index + corners.len() - 1);
        let end = towards(index + 1);
        for step in 0..=STEPS {
            let t = step as f32 / STEPS as f32;
            points.push(start.lerp(corner, t).lerp(corner.lerp(end, t), t));
        }
    }
    points
}

/// A shaded rectangle, with one radius for its top corners and one for its bottom corners.
pub fn shaded_box(painter: &Painter, rect: Rect, radii: [f32; 2], colours: [Color32; 2]) {
    let [top_radius, bottom_radius] = radii;
    let [top_colour, bottom_colour] = colours;
    let outline = rounded(&[
        (rect.left_top(), top_radius),
        (rect.right_top(), top_radius),
        (rect.right_bottom(), bottom_radius),
        (rect.left_bottom(), bottom_radius),
    ]);
    shaded_polygon(painter, outline, top_colour, bottom_colour);
}

/// A rectangle that fades from one colour at its top to another at its bottom. Either may be clear.
pub fn fade(painter: &Painter, rect: Rect, top: Color32, bottom: Color32) {
    let direction = eframe::egui::Direction::TopDown;
    painter.add(Shape::gradient_rect(rect, direction, [top, bottom]));
}
