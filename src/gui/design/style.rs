//! Gives egui's own widgets the window's colours and fonts.

use eframe::egui::style::ScrollStyle;
use eframe::egui::{Context, Margin, Shadow, Stroke, Style, TextStyle, Theme, vec2};

use super::colour::{DARK, LIGHT};
use super::{Palette, font, radius, space};

/// Call it once. The fonts can be used from the next frame on.
pub fn install(context: &Context) {
    context.set_fonts(font::definitions());
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        context.style_mut_of(theme, |style| {
            set_type_and_spacing(style);
            set_colours(style, palette);
        });
    }
}

fn set_type_and_spacing(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Small, font::regular(font::SMALL)),
        (TextStyle::Body, font::regular(font::BODY)),
        (TextStyle::Button, font::regular(font::BODY)),
        (TextStyle::Heading, font::regular(font::HEADING)),
        (TextStyle::Monospace, font::mono(font::SMALL)),
    ]);
    style.interaction.selectable_labels = false;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(space::SMALL, space::SMALL);
    spacing.button_padding = vec2(10.0, 5.0);
    spacing.interact_size.y = 20.0;
    spacing.icon_width = 16.0;
    spacing.icon_spacing = space::SMALL;
    spacing.menu_margin = Margin::same(6);
    spacing.tooltip_width = 360.0;
    spacing.extra_text_line_spacing = 2.0;
    spacing.scroll = ScrollStyle::thin();
    spacing.scroll.bar_width = 8.0;
    spacing.scroll.dormant_background_opacity = 0.0;
    spacing.scroll.active_background_opacity = 0.0;
    spacing.scroll.dormant_handle_opacity = 0.25;
    spacing.scroll.active_handle_opacity = 0.35;
}

fn set_colours(style: &mut Style, palette: &Palette) {
    let visuals = &mut style.visuals;
    let hairline = Stroke::new(1.0, palette.line);
    let shadow = Shadow {
        offset: [0, 8],
        blur: 24,
        spread: 0,
        color: palette.shadow,
    };
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.card;
    visuals.window_stroke = hairline;
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.menu_corner_radius = radius::CARD.into();
    visuals.extreme_bg_color = palette.well;
    visuals.selection.bg_fill = palette.accent.gamma_multiply(0.3);
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.hyperlink_color = palette.accent;
    visuals.weak_text_color = Some(palette.muted);
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.fault;
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.accent);
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;

    let widgets = &mut visuals.widgets;
    for state in [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ] {
        state.corner_radius = radius::CONTROL.into();
        state.fg_stroke.color = palette.text;
        state.expansion = 0.0;
        state.bg_fill = palette.hover;
        state.weak_bg_fill = palette.hover;
        state.bg_stroke = hairline;
    }
    widgets.inactive.weak_bg_fill = palette.control;
    widgets.hovered.bg_stroke = Stroke::new(1.0, palette.muted);
    widgets.active.bg_stroke = Stroke::new(1.5, palette.accent);
}
