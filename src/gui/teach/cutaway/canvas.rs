//! Paints solids and paper in the cutaway's own units.
//!
//! Everything is a flat shape on the near side, extruded backwards to the far side.

use eframe::egui::emath::TSTransform;
use eframe::egui::epaint::{Vertex, WHITE_UV};
use eframe::egui::{
    Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, TextureId, Vec2, pos2, vec2,
};

use super::paper_path::Ribbon;
use crate::gui::design::colour::{METAL, PAPER, darker};
use crate::gui::teach::ink_pictures::InkPicture;

/// From the near side of the paper to the far side.
pub const DEPTH: Vec2 = vec2(38.0, -66.0);

pub struct SolidCanvas {
    pub painter: Painter,
    pub to_screen: TSTransform,
}

impl SolidCanvas {
    pub fn polygon(&self, corners: impl IntoIterator<Item = Pos2>, colour: Color32) {
        let points = corners
            .into_iter()
            .map(|corner| self.to_screen * corner)
            .collect();
        self.painter.add(Shape::convex_polygon(
            points,
            colour,
            Stroke::new(0.6, colour),
        ));
    }

    pub fn disc(&self, centre: Pos2, radius: f32, colour: Color32) {
        self.painter.circle_filled(
            self.to_screen * centre,
            radius * self.to_screen.scaling,
            colour,
        );
    }

    /// A solid whose near face has these corners, clockwise.
    pub fn prism(&self, corners: &[Pos2], colour: Color32) {
        for (index, &start) in corners.iter().enumerate() {
            let end = corners[(index + 1) % corners.len()];
            if faces_viewer(start, end) {
                let shade = 0.42 - 0.24 * (end - start).normalized().x;
                self.polygon(
                    [start, start + DEPTH, end + DEPTH, end],
                    darker(colour, shade),
                );
            }
        }
        self.polygon(corners.iter().copied(), colour);
    }

    pub fn block(&self, rect: Rect, colour: Color32) {
        self.prism(
            &[
                rect.left_top(),
                rect.right_top(),
                rect.right_bottom(),
                rect.left_bottom(),
            ],
            colour,
        );
    }

    pub fn cylinder(&self, centre: Pos2, radius: f32, side: Color32, end: Color32) {
        let across = DEPTH.normalized().rot90() * radius;
        self.disc(centre + DEPTH, radius, side);
        self.polygon(
            [
                centre + across,
                centre + across + DEPTH,
                centre - across + DEPTH,
                centre - across,
            ],
            side,
        );
        self.disc(centre, radius, end);
    }

    pub fn roller(&self, centre: Pos2, radius: f32, rim: Color32) {
        self.cylinder(centre, radius, darker(METAL, 0.62), rim);
        self.disc(centre, radius - 3.5, darker(METAL, 0.72));
        self.disc(centre, 3.5, rim);
    }

    /// Paints paper, with its printing wherever the printed side faces the viewer.
    pub fn ribbon(&self, ribbon: &Ribbon, picture: Option<InkPicture>) {
        let near_edge: Vec<Pos2> = ribbon
            .points
            .iter()
            .map(|&point| self.to_screen * point)
            .collect();
        let depth = DEPTH * self.to_screen.scaling;
        // A mesh has jagged edges, so both edges of the paper also get a line, which egui smooths.
        let far_edge = near_edge.iter().map(|&point| point + depth).collect();
        self.painter
            .line(far_edge, Stroke::new(1.5, darker(PAPER, 0.1)));
        let rows = ribbon.rows();
        for (pair, rows) in near_edge.windows(2).zip(rows.windows(2)) {
            let corners = [pair[0], pair[0] + depth, pair[1] + depth, pair[1]];
            let printed_side = faces_viewer(pair[0], pair[1]);
            let steepness = (pair[1] - pair[0]).normalized().y.abs();
            let shade = darker(PAPER, if printed_side { 0.16 * steepness } else { 0.32 });
            self.painter
                .add(quad(TextureId::default(), corners, [WHITE_UV; 4], shade));
            if printed_side && let Some(picture) = picture {
                let trailing = picture.depth_of(rows[0]);
                let leading = picture.depth_of(rows[1]);
                let uvs = [
                    pos2(1.0, trailing),
                    pos2(0.0, trailing),
                    pos2(0.0, leading),
                    pos2(1.0, leading),
                ];
                self.painter
                    .add(quad(picture.small, corners, uvs, Color32::WHITE));
            }
        }
        for end in [near_edge.first(), near_edge.last()].into_iter().flatten() {
            self.painter
                .line_segment([*end, *end + depth], Stroke::new(1.0, PAPER));
        }
        self.painter
            .line(near_edge, Stroke::new(3.0 * self.to_screen.scaling, PAPER));
    }
}

/// A four-sided mesh. `uvs` says which point of the texture lies at each corner.
fn quad(texture: TextureId, corners: [Pos2; 4], uvs: [Pos2; 4], color: Color32) -> Mesh {
    let mut mesh = Mesh::with_texture(texture);
    for (pos, uv) in corners.into_iter().zip(uvs) {
        mesh.vertices.push(Vertex { pos, uv, color });
    }
    mesh.add_triangle(0, 1, 2);
    mesh.add_triangle(0, 2, 3);
    mesh
}

/// Whether the upper side of a surface that runs from `start` to `end` can be seen.
fn faces_viewer(start: Pos2, end: Pos2) -> bool {
    (end - start).rot90().dot(DEPTH) > 0.0
}
