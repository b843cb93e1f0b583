//! Paints each part of the mechanism in its present state.

use eframe::egui::emath::Rot2;
use eframe::egui::{Align2, Color32, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, pos2, vec2};

use super::canvas::DEPTH;
use super::paper_path::{
    self, BIN_FLOOR_Y, CUTTER_X, HEAD_X, LOOP_X, PAPER_Y, PRESENTER_X, Ribbon,
};
use super::{CORE_RADIUS, Cutaway, FULL_ROLL_RADIUS, ROLL_CENTRE};
use crate::gui::design::colour::{
    CAVITY, DARK, LAMP_RED, LEVER, METAL, PAPER, ROLL_CORE, darker, lighter,
};
use crate::gui::design::paint;
use crate::lesson::PrinterPart;
use crate::printer::PresenterPhase;
use crate::profile::{Blade, Fault, PresenterMode};

/// The y at which the names of the parts are written.
const UPPER_LABELS_Y: f32 = 36.0;
const LOWER_LABELS_Y: f32 = 382.0;

impl Cutaway<'_> {
    pub fn case(&self, case: Rect) {
        let zoom = self.canvas.to_screen.scaling;
        let wall = Stroke::new(5.0 * zoom, darker(METAL, 0.58));
        self.canvas
            .painter
            .rect(case, 22.0 * zoom, DARK.card, wall, StrokeKind::Inside);

        let is_open = self.has(Fault::CoverOpen);
        let hinge = pos2(26.0, 0.0);
        let turn = Rot2::from_angle(-0.17 * self.eased("cover", is_open));
        let length = CUTTER_X - hinge.x;
        let outline = [
            vec2(-8.0, 6.0),
            vec2(-4.0, -12.0),
            vec2(length - 12.0, -12.0),
            vec2(length, 6.0),
        ];
        let corners = outline.map(|corner| (hinge + turn * corner, 6.0));
        self.canvas.polygon(
            paint::rounded(&corners),
            self.colour_of(&PrinterPart::Cover, darker(METAL, 0.35)),
        );
        self.canvas.disc(hinge + vec2(2.0, -3.0), 4.0, CAVITY);
        let trouble = is_open.then_some("open");
        self.label(
            &PrinterPart::Cover,
            pos2(28.0, UPPER_LABELS_Y),
            Align2::LEFT_CENTER,
            "cover",
            trouble,
        );
    }

    pub fn roll(&self) {
        let is_empty = self.has(Fault::PaperOut);
        let is_low = self.has(Fault::PaperNearEnd) || is_empty;
        let paper = 1.0 - 0.84 * self.eased("near end", is_low);
        let radius = CORE_RADIUS + (FULL_ROLL_RADIUS - CORE_RADIUS) * paper;
        if self.pointed_at == Some(&PrinterPart::Roll) {
            let reach = Vec2::splat((radius + 90.0) * self.canvas.to_screen.scaling);
            let centre = self.canvas.to_screen * (ROLL_CENTRE + DEPTH / 2.0);
            paint::glow(
                &self.canvas.painter,
                centre,
                reach,
                DARK.accent.gamma_multiply(0.5),
            );
        }
        if is_empty {
            self.canvas
                .cylinder(ROLL_CENTRE, CORE_RADIUS, darker(ROLL_CORE, 0.25), ROLL_CORE);
        } else {
            self.canvas.cylinder(
                ROLL_CENTRE,
                radius,
                darker(PAPER, 0.12),
                darker(PAPER, 0.04),
            );
            self.roll_end(radius);
        }
        self.canvas.disc(ROLL_CENTRE, CORE_RADIUS, ROLL_CORE);
        self.canvas.disc(ROLL_CENTRE, CORE_RADIUS - 7.0, DARK.card);
        let name = if is_low { "near end" } else { "roll" };
        let trouble = is_empty.then_some("no paper");
        self.label(
            &PrinterPart::Roll,
            pos2(ROLL_CENTRE.x, LOWER_LABELS_Y),
            Align2::CENTER_CENTER,
            name,
            trouble,
        );
    }

    /// The layers of the roll. Each has a gap, so that the roll can be seen to turn.
    fn roll_end(&self, radius: f32) {
        let used = self
            .printer
            .profile()
            .dpi
            .millimetres(self.printer.state().paper_used);
        let turned = used.0 / 18.0;
        let mut layer = CORE_RADIUS + 13.0;
        while layer < radius - 6.0 {
            let point = |step: u8| {
                ROLL_CENTRE + layer * Vec2::angled(turned + layer + f32::from(step) * 0.14)
            };
            let arc = (0..38)
                .map(|step| self.canvas.to_screen * point(step))
                .collect();
            self.canvas
                .painter
                .line(arc, Stroke::new(1.2, darker(PAPER, 0.2)));
            layer += 13.0;
        }
    }

    /// Paints the parts that lie under the paper.
    pub fn lower_parts(&self) {
        let profile = self.printer.profile();
        self.canvas
            .roller(pos2(HEAD_X, PAPER_Y + 22.0), 20.0, darker(METAL, 0.2));
        if profile.cutter.blade != Blade::TearBar {
            let anvil = Rect::from_min_size(pos2(CUTTER_X - 12.0, PAPER_Y + 3.0), vec2(12.0, 26.0));
            self.canvas.block(anvil, darker(METAL, 0.2));
        }
        if profile.presenter.is_none() {
            return;
        }
        let middle = pos2(f32::midpoint(LOOP_X.start, LOOP_X.end), LOWER_LABELS_Y);
        self.label(
            &PrinterPart::Loop,
            middle,
            Align2::CENTER_CENTER,
            "loop",
            None,
        );
        // The loop has no part of its own to draw, so a dashed line marks it while no paper hangs there.
        let guide: Vec<Pos2> = paper_path::full_loop()
            .into_iter()
            .map(|point| self.canvas.to_screen * point)
            .collect();
        let dashes = Stroke::new(2.0, self.colour_of(&PrinterPart::Loop, darker(METAL, 0.5)));
        let phase = self.printer.state().phase;
        if !matches!(phase, PresenterPhase::Loading | PresenterPhase::SlidingOut) {
            self.canvas
                .painter
                .extend(Shape::dashed_line(&guide, dashes, 6.0, 7.0));
        }
        if self.printer.state().presenter_mode == PresenterMode::Retract
            || self.printer.state().in_bin > 0
        {
            self.bin();
        }
        self.canvas.roller(
            pos2(PRESENTER_X, PAPER_Y + 18.0),
            16.0,
            self.presenter_colour(),
        );
    }

    fn presenter_colour(&self) -> Color32 {
        self.colour_of(&PrinterPart::Presenter, darker(METAL, 0.2))
    }

    fn bin(&self) {
        let inside = Rect::from_x_y_ranges(498.0..=592.0, BIN_FLOOR_Y - 44.0..=BIN_FLOOR_Y);
        let colour = self.colour_of(&PrinterPart::Bin, darker(METAL, 0.4));
        self.canvas
            .block(inside.with_max_x(inside.left() + 4.0), colour);
        self.canvas.block(
            Rect::from_min_size(inside.left_bottom(), vec2(inside.width(), 4.0)),
            colour,
        );
        for ticket in 0..self.printer.state().in_bin.min(4) {
            let y = BIN_FLOOR_Y - 8.0 - 7.0 * ticket as f32;
            let curl = vec![
                pos2(inside.left() + 6.0, y - 26.0),
                pos2(inside.left() + 36.0, y - 5.0),
                pos2(inside.right() - 10.0, y),
            ];
            self.canvas.ribbon(&Ribbon::blank(curl), None);
        }
        self.canvas.block(
            inside
                .with_min_x(inside.right() - 4.0)
                .with_min_y(BIN_FLOOR_Y - 14.0),
            colour,
        );
        self.label(
            &PrinterPart::Bin,
            pos2(inside.center().x + 10.0, LOWER_LABELS_Y),
            Align2::CENTER_CENTER,
            "bin",
            None,
        );
    }

    /// Paints the parts that lie over the paper.
    pub fn upper_parts(&self) {
        let state = self.printer.state();
        let lifted = 16.0 * self.eased("cover", self.has(Fault::CoverOpen));
        let head = Rect::from_min_size(
            pos2(HEAD_X - 26.0, PAPER_Y - 34.0 - lifted),
            vec2(40.0, 31.0),
        );
        let is_hot = self.has(Fault::Overheat);
        let is_printing = state.printing && !state.cutting && state.online;
        let head_colour = if is_printing {
            lighter(LEVER, 0.45)
        } else {
            LEVER
        };
        self.canvas.block(
            head,
            if is_hot {
                LAMP_RED
            } else {
                self.colour_of(&PrinterPart::Head, head_colour)
            },
        );
        let trouble = if self.has(Fault::PaperJam) {
            Some("jam")
        } else if is_hot {
            Some("hot")
        } else {
            None
        };
        self.label(
            &PrinterPart::Head,
            pos2(HEAD_X + 52.0, UPPER_LABELS_Y),
            Align2::RIGHT_CENTER,
            "head",
            trouble,
        );

        let is_jammed = self.has(Fault::CutterJam);
        let stroke = 20.0 * self.eased("blade", is_jammed || (state.cutting && state.online));
        let tip = pos2(CUTTER_X + 11.0, PAPER_Y - 16.0 + stroke);
        let blade = [
            tip + vec2(-11.0, -38.0),
            tip + vec2(0.0, -38.0),
            tip + vec2(0.0, -14.0),
            tip - vec2(11.0, 0.0),
        ];
        self.canvas.prism(
            &blade,
            if is_jammed {
                LAMP_RED
            } else {
                self.colour_of(&PrinterPart::Cutter, METAL)
            },
        );
        let name = if self.printer.profile().cutter.blade == Blade::TearBar {
            "tear bar"
        } else {
            "cutter"
        };
        let trouble = is_jammed.then_some("jammed");
        self.label(
            &PrinterPart::Cutter,
            pos2(CUTTER_X + 2.0, UPPER_LABELS_Y),
            Align2::LEFT_CENTER,
            name,
            trouble,
        );

        if self.printer.profile().presenter.is_some() {
            self.canvas.roller(
                pos2(PRESENTER_X, PAPER_Y - 18.0),
                16.0,
                self.presenter_colour(),
            );
            let corner = pos2(paper_path::KIOSK_EXIT_X - 16.0, UPPER_LABELS_Y);
            let trouble = self.has(Fault::PresenterJam).then_some("jammed");
            self.label(
                &PrinterPart::Presenter,
                corner,
                Align2::RIGHT_CENTER,
                "presenter",
                trouble,
            );
        }
    }
}
