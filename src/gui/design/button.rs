//! The window's button.

use eframe::egui::{
    Color32, Response, Role, Sense, Stroke, StrokeKind, Ui, Widget, WidgetInfo, pos2, vec2,
};

use super::colour::lighter;
use super::{CONTROL_HEIGHT, Icon, Palette, font, paint, palette, radius};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Emphasis {
    /// Filled with the accent. A view has at most one.
    Primary,
    Normal,
    /// No outline until it is pointed at.
    Quiet,
    /// Like `Quiet`, with its text in the accent colour.
    Link,
}

/// A button on the screen, to be shown with `ui.add`. Its label is also its name for screen readers.
#[must_use]
pub struct ButtonWidget {
    label: String,
    name: Option<String>,
    icon: Option<Icon>,
    shows_label: bool,
    opens_menu: bool,
    selected: bool,
    emphasis: Emphasis,
    text_size: f32,
}

struct Colours {
    fill: Color32,
    outline: Color32,
    text: Color32,
}

impl ButtonWidget {
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            name: None,
            icon: None,
            shows_label: true,
            opens_menu: false,
            selected: false,
            emphasis: Emphasis::Normal,
            text_size: font::BODY,
        }
    }

    /// A quiet button that shows only its icon, and its label as a tooltip.
    pub fn icon_only(icon: Icon, label: impl Into<String>) -> Self {
        Self::new(label).icon(icon).quiet().label_shown(false)
    }

    pub fn primary(mut self) -> Self {
        self.emphasis = Emphasis::Primary;
        self
    }

    pub fn quiet(mut self) -> Self {
        self.emphasis = Emphasis::Quiet;
        self
    }

    pub fn link(mut self) -> Self {
        self.emphasis = Emphasis::Link;
        self
    }

    pub fn icon(mut self, icon: Icon) -> Self {
        self.icon = Some(icon);
        self
    }

    /// A hidden label becomes a tooltip.
    pub fn label_shown(mut self, shown: bool) -> Self {
        self.shows_label = shown;
        self
    }

    /// A fuller name for screen readers, where the label says too little by itself.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Adds a caret, which shows that the button opens a menu.
    pub fn menu(mut self) -> Self {
        self.opens_menu = true;
        self
    }

    pub fn selected(mut self, selected: bool) -> Self {
        self.selected = selected;
        self
    }

    pub fn small(self) -> Self {
        self.text_size(font::SMALL)
    }

    /// The whole button grows with the size of its text.
    pub fn text_size(mut self, size: f32) -> Self {
        self.text_size = size;
        self
    }

    fn colours(&self, palette: &Palette, hovered: bool) -> Colours {
        let mut colours = Colours {
            fill: Color32::TRANSPARENT,
            outline: Color32::TRANSPARENT,
            text: palette.text,
        };
        match self.emphasis {
            Emphasis::Primary => {
                colours.fill = lighter(palette.accent, if hovered { 0.1 } else { 0.0 });
                colours.text = palette.on_accent;
                return colours;
            }
            Emphasis::Normal => {
                colours.fill = palette.control;
                colours.outline = palette.line;
            }
            Emphasis::Quiet if !hovered => colours.text = palette.muted,
            Emphasis::Quiet => {}
            Emphasis::Link => colours.text = palette.accent,
        }
        if self.selected {
            colours.fill = palette.selected;
            colours.text = palette.accent;
        } else if hovered {
            colours.fill = palette.hover;
        }
        colours
    }
}

impl Widget for ButtonWidget {
    fn ui(self, ui: &mut Ui) -> Response {
        let scale = self.text_size / font::BODY;
        let height = (CONTROL_HEIGHT * scale).round();
        let icon_size = (16.0 * scale).round();
        let caret_size = (11.0 * scale).round();
        let gap = (6.0 * scale).round();

        let label = self.shows_label.then(|| {
            let font = font::medium(self.text_size);
            ui.painter()
                .layout_no_wrap(self.label.clone(), font, Color32::PLACEHOLDER)
        });
        let parts = [
            self.icon.map(|_| icon_size),
            label.as_ref().map(|label| label.size().x),
            self.opens_menu.then_some(caret_size),
        ];
        let content = parts.iter().flatten().map(|width| width + gap).sum::<f32>() - gap;
        let padding = match self.emphasis {
            _ if !self.shows_label => (height - icon_size) / 2.0,
            Emphasis::Quiet | Emphasis::Link => 8.0 * scale,
            Emphasis::Primary | Emphasis::Normal => 12.0 * scale,
        };
        let size = vec2((content + 2.0 * padding).round(), height);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let name = self.name.as_ref().unwrap_or(&self.label);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));

        let colours = self.colours(palette(ui), response.hovered());
        let corners = radius::CONTROL * scale;
        let outline = Stroke::new(1.0, colours.outline);
        let painter = ui.painter();
        painter.rect(rect, corners, colours.fill, outline, StrokeKind::Inside);

        let middle = rect.center().y;
        let mut left = rect.left() + padding;
        if let Some(icon) = self.icon {
            let centre = pos2(left + icon_size / 2.0, middle);
            paint::icon(painter, centre, icon, icon_size, colours.text);
            left += icon_size + gap;
        }
        if let Some(label) = label {
            let corner = pos2(left, middle - label.size().y / 2.0);
            left += label.size().x + gap;
            painter.galley(corner, label, colours.text);
        }
        if self.opens_menu {
            let centre = pos2(left + caret_size / 2.0, middle + 1.0);
            paint::icon(painter, centre, Icon::MENU, caret_size, colours.text);
        }
        paint::focus_ring(ui, &response, corners);

        if self.shows_label {
            response
        } else {
            response.on_hover_text(name)
        }
    }
}
