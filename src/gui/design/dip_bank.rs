//! A bank of DIP switches, drawn as the red block on a printer's board.

use eframe::egui::{
    Align2, Color32, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, lerp, pos2, vec2,
};

use super::colour::{DIP_BODY, DIP_SLIDER, DIP_SLOT, LAMP_AMBER, METAL, darker};
use super::{MOTION, font, paint, palette, radius};

pub struct DipSwitch {
    /// The number that is printed under it.
    pub number: u8,
    /// Its name for screen readers, such as "DS1-2".
    pub name: String,
    pub tooltip: String,
    pub on: bool,
    /// Whether it has been moved since the printer last read it.
    pub pending: bool,
    /// Whether it is ringed, because a lesson's step is about it.
    pub highlighted: bool,
}

pub struct DipBank<'a> {
    pub name: &'a str,
    pub switches: &'a [DipSwitch],
    /// The bank grows with its lettering. It is always as wide as the `Ui`.
    pub text_size: f32,
}

impl DipBank<'_> {
    /// Returns the index of the switch that was clicked.
    pub fn show(&self, ui: &mut Ui) -> Option<usize> {
        let unit = self.text_size;
        let size = vec2(ui.available_width(), unit * 7.8);
        let (body, _) = ui.allocate_exact_size(size, Sense::hover());
        let corners = radius::CARD * unit / font::BODY;
        let shades = [DIP_BODY, darker(DIP_BODY, 0.12)];
        paint::shaded_box(ui.painter(), body, [corners; 2], shades);

        let inside = body.shrink2(vec2(unit * 0.85, unit * 0.45));
        let painter = ui.painter();
        let lettering = font::bold(unit);
        let white = Color32::WHITE;
        painter.text(inside.min, Align2::LEFT_TOP, "ON", lettering.clone(), white);
        painter.text(
            inside.right_top(),
            Align2::RIGHT_TOP,
            self.name,
            lettering,
            white,
        );

        let gap = unit * 0.55;
        let pitch = (inside.width() + gap) / self.switches.len().max(8) as f32;
        let mut clicked = None;
        for (index, switch) in self.switches.iter().enumerate() {
            let corner = inside.min + vec2(pitch * index as f32, unit * 1.5);
            let slot = Rect::from_min_size(corner, vec2(pitch - gap, unit * 3.9));
            if self.show_switch(ui, slot, switch) {
                clicked = Some(index);
            }
        }
        clicked
    }

    /// Returns whether the switch was clicked.
    fn show_switch(&self, ui: &Ui, slot: Rect, switch: &DipSwitch) -> bool {
        let unit = self.text_size;
        let id = ui.scope_id().with(&switch.name);
        let response = ui.interact(slot.expand(unit * 0.25), id, Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::Switch, true, switch.on, &switch.name));

        let painter = ui.painter();
        let corners = unit * 0.25;
        painter.rect_filled(slot, corners, DIP_SLOT);
        let travel = slot.shrink(unit * 0.17);
        let raised = ui.ctx().animate_bool_with_time(id, switch.on, MOTION / 2.0);
        let top = lerp(travel.center().y..=travel.top(), raised);
        let size = vec2(travel.width(), travel.height() / 2.0);
        let slider = Rect::from_min_size(pos2(travel.left(), top), size);
        let fill = if switch.pending {
            LAMP_AMBER
        } else {
            DIP_SLIDER
        };
        painter.rect_filled(slider, corners * 0.7, fill);
        for ridge in [-0.3, 0.0, 0.3] {
            let across = slider.shrink(unit * 0.35).x_range();
            let stroke = Stroke::new(unit / 12.0, darker(METAL, 0.1));
            painter.hline(across, slider.center().y + ridge * unit, stroke);
        }
        painter.text(
            slot.center_bottom() + vec2(0.0, unit * 0.95),
            Align2::CENTER_CENTER,
            switch.number,
            font::bold(unit),
            Color32::WHITE,
        );
        if switch.highlighted {
            let ring = Stroke::new(unit / 6.0, super::colour::DARK.accent);
            painter.rect_stroke(slot.expand(1.0), corners, ring, StrokeKind::Outside);
        }
        if response.has_focus() {
            let ring = Stroke::new(2.0, palette(ui).text);
            painter.rect_stroke(response.rect, corners, ring, StrokeKind::Outside);
        }
        if switch.tooltip.is_empty() {
            response.clicked()
        } else {
            response.on_hover_text(&switch.tooltip).clicked()
        }
    }
}
