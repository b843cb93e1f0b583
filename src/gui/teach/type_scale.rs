//! Type sizes and margins that read from the back of a room.

use eframe::egui::{Color32, Frame, Margin, RichText, Vec2, remap_clamp};

use crate::gui::design::{ButtonWidget, font};

/// In points. Body type grows on a large screen, but never shrinks on a small one.
#[derive(Debug, Clone, Copy)]
pub struct TypeScale {
    pub body: f32,
    /// For the title and the caption.
    pub heading: f32,
    pub margin: f32,
}

impl TypeScale {
    pub fn for_screen(size: Vec2) -> Self {
        let screen_ratio = (size.x / 1440.0).min(size.y / 900.0);
        let growth = screen_ratio.clamp(1.0, 2.5);
        let heading = remap_clamp(
            screen_ratio,
            0.75..=1.0,
            font::CLASSROOM..=font::CLASSROOM_HEADING,
        );
        Self {
            body: (font::CLASSROOM * growth).round(),
            heading: (heading * growth).round(),
            margin: remap_clamp(screen_ratio, 0.75..=1.0, 20.0..=48.0) * growth,
        }
    }

    /// The space between things that belong together.
    pub fn gap(self) -> f32 {
        self.body / 2.0
    }

    pub fn button(self, label: impl Into<String>) -> ButtonWidget {
        ButtonWidget::new(label).text_size(self.body)
    }

    pub fn text(self, text: impl Into<String>, colour: Color32) -> RichText {
        RichText::new(text)
            .font(font::regular(self.body))
            .color(colour)
    }

    pub fn bold_text(self, text: impl Into<String>, colour: Color32) -> RichText {
        RichText::new(text)
            .font(font::bold(self.body))
            .color(colour)
    }

    /// The frame of a bar across the top or the bottom of the screen.
    pub fn bar(self, fill: Color32) -> Frame {
        let margin = Margin::symmetric(self.margin as i8, (self.margin * 0.6) as i8);
        Frame::new().fill(fill).inner_margin(margin)
    }
}
