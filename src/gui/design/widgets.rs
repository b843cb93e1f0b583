//! Widgets that several views share. The button has a file of its own.

use eframe::egui::{
    self, Align, Align2, Color32, Frame, Layout, Margin, Popup, Rect, Response, RichText, Role,
    Sense, Stroke, StrokeKind, TextEdit, Ui, WidgetInfo, lerp, pos2, vec2,
};

use super::{
    ButtonWidget, CONTROL_HEIGHT, Icon, MOTION, Tone, font, paint, palette, radius, space,
};

pub fn title(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).font(font::bold(font::TITLE)))
}

pub fn strong(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).font(font::bold(font::BODY)))
}

/// Small, muted text that explains something beside it.
pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).small().color(palette(ui).muted))
}

/// The small capitals over a part of a panel.
pub fn section(ui: &mut Ui, text: &str) -> Response {
    let capitals = RichText::new(text.to_uppercase())
        .font(font::bold(font::TINY))
        .extra_letter_spacing(0.8);
    ui.label(capitals.color(palette(ui).muted))
}

pub fn icon(ui: &mut Ui, icon: Icon, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(vec2(16.0, 17.0), Sense::hover());
    paint::icon(ui.painter(), rect.center(), icon, 16.0, colour);
}

/// A rounded box as wide as the `Ui`.
pub fn card<R>(ui: &mut Ui, tone: Tone, content: impl FnOnce(&mut Ui) -> R) -> R {
    let palette = palette(ui);
    let outline = match tone {
        Tone::Warning => palette.warning_line,
        _ => palette.line.gamma_multiply(0.7),
    };
    let frame = Frame::new()
        .fill(tone.fill(palette))
        .stroke(Stroke::new(1.0, outline))
        .corner_radius(radius::CARD)
        .inner_margin(space::MEDIUM);
    full_width_frame(ui, frame, content)
}

/// A sunken box as wide as the `Ui`, for bytes and code.
pub fn well<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new()
        .fill(palette(ui).well)
        .corner_radius(radius::CONTROL)
        .inner_margin(Margin::symmetric(10, 8));
    full_width_frame(ui, frame, content)
}

fn full_width_frame<R>(ui: &mut Ui, frame: Frame, content: impl FnOnce(&mut Ui) -> R) -> R {
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.vertical(content).inner
    });
    shown.inner
}

/// A row as high as a button. `left` is cut short, if need be, to leave room for `right`.
///
/// `right` adds its widgets from right to left.
pub fn split_row(ui: &mut Ui, left: impl FnOnce(&mut Ui), right: impl FnOnce(&mut Ui)) {
    let sides = egui::Sides::new().height(CONTROL_HEIGHT);
    sides.shrink_left().truncate().show(ui, left, right);
}

/// A text field of one line. Give it a name with `accessible_name` or `labelled_by`.
pub fn text_field<'a>(text: &'a mut String, placeholder: &str) -> TextEdit<'a> {
    TextEdit::singleline(text)
        .hint_text(placeholder.to_owned())
        .margin(Margin::symmetric(10, 6))
        .min_size(vec2(0.0, CONTROL_HEIGHT))
        .align(Align2::LEFT_CENTER)
        .desired_width(f32::INFINITY)
}

/// Whether Enter has just been pressed in this text field.
pub fn entered(ui: &Ui, field: &Response) -> bool {
    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
}

/// Gives a drawn control its name for screen readers.
pub fn name_button(response: &Response, name: &str) {
    response.widget_info(|| WidgetInfo::labeled(Role::Button, response.enabled(), name));
}

/// Gives something that is only drawn a description for screen readers.
pub fn describe(ui: &Ui, rect: Rect, id: egui::Id, description: &str) -> Response {
    let response = ui.interact(rect, id, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, description));
    response
}

/// A sliding switch. The caller changes the value when it is clicked.
pub fn toggle(ui: &mut Ui, on: bool, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(34.0, 20.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, ui.is_enabled(), on, name));
    let palette = palette(ui);
    let slid = ui
        .ctx()
        .animate_bool_with_time(response.id, on, MOTION / 2.0);
    let off_track = palette.muted.gamma_multiply(0.45);
    let track = if on { palette.accent } else { off_track };
    ui.painter().rect_filled(rect, 10.0, track);
    let x = lerp(rect.left() + 10.0..=rect.right() - 10.0, slid);
    ui.painter()
        .circle_filled(pos2(x, rect.center().y), 7.5, Color32::WHITE);
    paint::focus_ring(ui, &response, 10.0);
    response
}

/// One of a few choices. The caller changes the value when it is clicked.
pub fn radio(ui: &mut Ui, chosen: bool, label: &str) -> Response {
    const INDENT: f32 = 24.0;
    let palette = palette(ui);
    let width = ui.available_width();
    let body = font::regular(font::BODY);
    let text = ui
        .painter()
        .layout(label.into(), body, Color32::PLACEHOLDER, width - INDENT);
    let (rect, response) = ui.allocate_exact_size(vec2(width, text.size().y + 4.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, chosen, label));

    let painter = ui.painter();
    let centre = rect.min + vec2(8.0, 10.0);
    if chosen {
        painter.circle_stroke(centre, 5.0, Stroke::new(3.0, palette.accent));
    } else {
        painter.circle_stroke(centre, 6.5, Stroke::new(1.0, palette.muted));
    }
    let stands_out = chosen || response.hovered();
    let colour = if stands_out {
        palette.text
    } else {
        palette.muted
    };
    painter.galley(rect.min + vec2(INDENT, 2.0), text, colour);
    paint::focus_ring(ui, &response, radius::SMALL);
    response
}

/// A row of a list, as wide as the `Ui`. The caller paints what is in it.
pub fn list_row(ui: &mut Ui, height: f32, selected: bool, name: &str) -> Response {
    let size = vec2(ui.available_width(), height);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), selected, name));
    let palette = palette(ui);
    if selected {
        ui.painter()
            .rect_filled(rect, radius::CONTROL, palette.selected);
        let bar = Rect::from_min_size(rect.min, vec2(3.0, height)).shrink2(vec2(0.0, 6.0));
        ui.painter().rect_filled(bar, 1.5, palette.accent);
    } else if response.hovered() {
        ui.painter()
            .rect_filled(rect, radius::CONTROL, palette.hover);
    }
    paint::focus_ring(ui, &response, radius::CONTROL);
    response
}

/// A tab, underlined when it is the open one.
pub fn tab(ui: &mut Ui, label: &str, open: bool, height: f32) -> Response {
    let palette = palette(ui);
    let font = font::medium(font::BODY);
    let text = ui
        .painter()
        .layout_no_wrap(label.into(), font, Color32::PLACEHOLDER);
    let size = vec2(text.size().x + 2.0 * space::SMALL, height);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, open, label));
    let colour = if open || response.hovered() {
        palette.text
    } else {
        palette.muted
    };
    let text_rect = Align2::CENTER_CENTER.anchor_size(rect.center(), text.size());
    ui.painter().galley(text_rect.min, text, colour);
    if open {
        let underline = Stroke::new(2.0, palette.accent);
        ui.painter()
            .hline(text_rect.x_range(), rect.bottom() - 1.0, underline);
    }
    paint::focus_ring(ui, &response, radius::SMALL);
    response
}

/// Paints a count in a pill that ends at `right_centre`.
pub fn paint_badge(ui: &Ui, right_centre: egui::Pos2, text: &str, tone: Tone) -> Rect {
    let palette = palette(ui);
    let colour = tone.text(palette);
    let text = ui
        .painter()
        .layout_no_wrap(text.into(), font::bold(font::SMALL), colour);
    let size = vec2((text.size().x + 12.0).max(20.0), 20.0);
    let pill = Align2::RIGHT_CENTER.anchor_size(right_centre, size);
    let outline = Stroke::new(1.0, colour.gamma_multiply(0.35));
    ui.painter()
        .rect(pill, 10.0, tone.fill(palette), outline, StrokeKind::Inside);
    ui.painter()
        .galley(pill.center() - text.size() / 2.0, text, colour);
    pill
}

/// A button that opens a menu `width` points wide. Fill it with [`MenuItem`]s.
pub fn menu(ui: &mut Ui, button: ButtonWidget, width: f32, content: impl FnOnce(&mut Ui)) {
    let response = ui.add(button);
    fill_menu(Popup::menu(&response), width, content);
}

/// Shows any popup as one of the window's menus.
pub fn fill_menu(popup: Popup<'_>, width: f32, content: impl FnOnce(&mut Ui)) {
    let popup = popup
        .gap(space::TIGHT)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .layout(Layout::top_down(Align::Min));
    popup.show(|ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 0.0;
        let tallest = ui.ctx().content_rect().height() - 90.0;
        let area = egui::ScrollArea::vertical().max_height(tallest);
        area.min_scrolled_height(tallest).show(ui, content);
    });
}

/// A heading inside a menu.
pub fn menu_section(ui: &mut Ui, text: &str) {
    let margin = Margin::symmetric(10, 6);
    Frame::new()
        .inner_margin(margin)
        .show(ui, |ui| section(ui, text));
}

pub fn menu_separator(ui: &mut Ui) {
    ui.add(egui::Separator::default().spacing(9.0));
}

/// One choice in a menu. Clicking it closes the menu.
#[must_use]
pub struct MenuItem<'a> {
    label: &'a str,
    icon: Option<Icon>,
    note: &'a str,
}

impl<'a> MenuItem<'a> {
    pub fn new(label: &'a str) -> Self {
        Self {
            label,
            icon: None,
            note: "",
        }
    }

    pub fn icon(mut self, icon: Icon) -> Self {
        self.icon = Some(icon);
        self
    }

    pub fn checked(mut self, checked: bool) -> Self {
        self.icon = checked.then_some(Icon::CHECK);
        self
    }

    /// Muted words at the right, such as a shortcut.
    pub fn note(mut self, note: &'a str) -> Self {
        self.note = note;
        self
    }

    /// Returns whether it was chosen.
    pub fn show(self, ui: &mut Ui) -> bool {
        let response = list_row(ui, CONTROL_HEIGHT, false, self.label);
        let palette = palette(ui);
        let painter = ui.painter();
        let inside = response.rect.shrink2(vec2(10.0, 0.0));
        if let Some(icon) = self.icon {
            let centre = inside.left_center() + vec2(8.0, 0.0);
            let colour = if icon == Icon::CHECK {
                palette.accent
            } else {
                palette.muted
            };
            paint::icon(painter, centre, icon, 16.0, colour);
        }
        let small = font::regular(font::SMALL);
        let right = inside.right_center();
        let note = painter.text(right, Align2::RIGHT_CENTER, self.note, small, palette.muted);
        let start = inside.left_center() + vec2(26.0, 0.0);
        let body = font::regular(font::BODY);
        paint::line_of_text(
            painter,
            start,
            note.left() - start.x,
            self.label,
            body,
            palette.text,
        );
        if response.clicked() {
            ui.close();
        }
        response.clicked()
    }
}
