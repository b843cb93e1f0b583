//! The history: a search box, and a row for each receipt, newest first.

use std::collections::HashMap;

use chrono::Local;
use eframe::egui::{
    Color32, Frame, Pos2, Rect, ScrollArea, Stroke, StrokeKind, TextureHandle, TextureOptions, Ui,
    UiBuilder, pos2, vec2,
};

use crate::gui::design::colour::PAPER;
use crate::gui::design::{ButtonWidget, Icon, Tone, font, ink, paint, palette, space, widgets};
use crate::gui::message::{Message, Outbox};
use crate::gui::state::{HistoryItem, HistoryPage, Selection, WindowState, clock, day, sentence};
use crate::text::plural;

const ROW_HEIGHT: f32 = 60.0;
const DAY_HEADING_HEIGHT: f32 = 30.0;
const THUMBNAIL_SIZE: eframe::egui::Vec2 = vec2(36.0, 46.0);

#[derive(Default)]
pub struct ReceiptList {
    typed: String,
    /// Set it to move the keyboard to the search box.
    pub wants_focus: bool,
    /// The serial number of the last selection that was scrolled to.
    revealed: u64,
    /// The thumbnails in view, by the roll's identity and the receipt's number.
    thumbnails: HashMap<(u64, u64), TextureHandle>,
}

impl ReceiptList {
    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        let title = |ui: &mut Ui| {
            ui.add_space(space::SMALL);
            widgets::section(ui, "Receipts");
        };
        widgets::split_row(ui, title, |ui| {
            let clear = ButtonWidget::new("Clear")
                .name("Clear the receipts")
                .quiet()
                .small();
            if state.receipt().is_some() && ui.add(clear).clicked() {
                outbox.send(Message::ClearReceipts);
            }
        });
        self.show_search(ui, state, outbox);
        ui.add_space(space::TIGHT);

        let query = &state.history.query;
        let searched = query
            .question()
            .is_some_and(|question| !question.search.is_empty());
        let note = match query.answer() {
            None => return,
            Some(Ok(page)) if !page.items.is_empty() => {
                return self.show_page(ui, state, page, outbox);
            }
            Some(Ok(_)) if searched => "No receipt has that in its text or barcodes.".into(),
            Some(Ok(_)) => "Each receipt is kept here when it is cut.".into(),
            Some(Err(error)) => sentence(error),
        };
        Frame::new()
            .inner_margin(space::SMALL)
            .show(ui, |ui| widgets::hint(ui, note));
    }

    fn show_search(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        let field = widgets::text_field(&mut self.typed, "Search text or barcodes");
        let field = ui.add(field).accessible_name("Search");
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        if field.changed() {
            outbox.send(Message::Search(self.typed.trim().into()));
        }
        if widgets::entered(ui, &field)
            && let Some(Ok(page)) = state.history.query.answer()
            && let Some(first) = page.items.first()
        {
            outbox.send(Message::Select(Selection::receipt(first.number)));
        }
        if self.typed.is_empty() {
            return;
        }
        let corner = field
            .rect
            .with_min_x(field.rect.right() - 28.0)
            .translate(vec2(0.0, 1.5));
        let mut corner = ui.new_child(UiBuilder::new().max_rect(corner));
        if corner
            .add(ButtonWidget::icon_only(Icon::CLOSE, "Clear the search").small())
            .clicked()
        {
            self.typed.clear();
            outbox.send(Message::Search(String::new()));
        }
    }

    fn show_page(&mut self, ui: &mut Ui, state: &WindowState, page: &HistoryPage, outbox: &Outbox) {
        let top_of = |index: usize| {
            let days_above = page.days.partition_point(|&start| start <= index);
            index as f32 * ROW_HEIGHT + days_above as f32 * DAY_HEADING_HEIGHT
        };
        let count = page.items.len();
        let current = state.receipt().map(|placed| placed.number);
        let today = Local::now().date_naive();
        let mut last_frame = std::mem::take(&mut self.thumbnails);

        let area = ScrollArea::vertical()
            .id_salt("receipts")
            .auto_shrink(false);
        area.show_viewport(ui, |ui, view| {
            let list = ui.max_rect();
            let row_rect = |top: f32, height: f32| {
                Rect::from_min_size(list.min + vec2(0.0, top), vec2(list.width(), height))
            };
            ui.set_height(top_of(count));
            if let Some(index) = self.newly_selected(state, page) {
                ui.scroll_to_rect(
                    row_rect(
                        top_of(index) - DAY_HEADING_HEIGHT,
                        ROW_HEIGHT + DAY_HEADING_HEIGHT,
                    ),
                    None,
                );
            }

            // One extra row is drawn at each end, so that the keyboard focus can move to a row that is out of view.
            let first = (0..count).find(|&index| top_of(index) + 2.0 * ROW_HEIGHT >= view.top());
            let first = first.unwrap_or(count);
            let end = (first..count).find(|&index| top_of(index) - ROW_HEIGHT >= view.bottom());
            let end = end.unwrap_or(count);
            for (index, item) in page.items.iter().enumerate().take(end).skip(first) {
                let top = top_of(index);
                if page.days.binary_search(&index).is_ok() {
                    let heading = row_rect(top - DAY_HEADING_HEIGHT + 11.0, DAY_HEADING_HEIGHT)
                        .shrink2(vec2(space::SMALL, 0.0));
                    let mut ui = ui.new_child(UiBuilder::new().max_rect(heading));
                    widgets::hint(&mut ui, day(item.time.date_naive(), today));
                }
                let key = (state.roll.identity(), item.number);
                let thumbnail = last_frame.remove(&key).unwrap_or_else(|| {
                    let picture = ink::picture(&item.thumbnail, ink::FULL_SIZE);
                    ui.ctx()
                        .load_texture("thumbnail", picture, TextureOptions::LINEAR)
                });
                let id = ui.scope_id().with(item.number);
                let mut ui = ui.new_child(
                    UiBuilder::new()
                        .scope_id(id)
                        .max_rect(row_rect(top, ROW_HEIGHT)),
                );
                show_row(
                    &mut ui,
                    item,
                    &thumbnail,
                    current == Some(item.number),
                    outbox,
                );
                self.thumbnails.insert(key, thumbnail);
            }

            if end == count && page.has_more {
                if !state.history.can_grow() {
                    widgets::hint(ui, "Search to find older receipts.");
                } else if count == state.history.length {
                    outbox.send(Message::LoadOlderReceipts);
                }
            }
        });
    }

    fn newly_selected(&mut self, state: &WindowState, page: &HistoryPage) -> Option<usize> {
        let selection = state.selection.as_ref()?;
        if std::mem::replace(&mut self.revealed, selection.serial) == selection.serial {
            return None;
        }
        page.items
            .binary_search_by(|item| selection.number.cmp(&item.number))
            .ok()
    }
}

/// The link that a receipt came by, in a word.
fn sender(item: &HistoryItem) -> String {
    match item.link.as_str() {
        "" => "printer".into(),
        "pty" | "serial" => "COM".into(),
        "http" => "API".into(),
        "web" => "browser".into(),
        "file" => "window".into(),
        other => other.to_uppercase(),
    }
}

fn show_row(
    ui: &mut Ui,
    item: &HistoryItem,
    thumbnail: &TextureHandle,
    current: bool,
    outbox: &Outbox,
) {
    let mut name = format!("Receipt {}: {}", item.number, item.title);
    if item.warnings > 0 {
        name += &format!(", {}", plural(item.warnings, "warning"));
    }
    let response = widgets::list_row(ui, ROW_HEIGHT - 2.0, current, &name);
    let rect = response.rect;
    let palette = palette(ui);
    let painter = ui.painter();

    let paper = Rect::from_center_size(rect.left_center() + vec2(28.0, 0.0), THUMBNAIL_SIZE);
    painter.rect(
        paper,
        2.0,
        PAPER,
        Stroke::new(1.0, palette.line),
        StrokeKind::Outside,
    );
    let printed = paper.shrink(3.0);
    let size = thumbnail.size_vec2() * printed.width() / thumbnail.size_vec2().x.max(1.0);
    let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
    let faint = Color32::WHITE.gamma_multiply(0.75);
    let image_rect = Rect::from_min_size(printed.min, size);
    painter
        .with_clip_rect(printed)
        .image(thumbnail.id(), image_rect, whole_texture, faint);

    let mut right = rect.right() - space::SMALL;
    if item.warnings > 0 {
        let end = pos2(right, rect.center().y);
        right =
            widgets::paint_badge(ui, end, &item.warnings.to_string(), Tone::Warning).left() - 4.0;
    }
    let left = paper.right() + 10.0;
    let line = |y: f32, text: &str, font, colour| {
        paint::line_of_text(
            painter,
            pos2(left, rect.center().y + y),
            right - left,
            text,
            font,
            colour,
        );
    };
    let facts = format!(
        "#{} · {} · {}",
        item.number,
        clock(&item.time),
        sender(item)
    );
    let small = font::regular(font::SMALL);
    if let Some(found) = &item.found {
        line(-15.0, &item.title, font::bold(font::BODY), palette.text);
        line(1.0, found, small.clone(), palette.accent);
        line(16.0, &facts, small, palette.muted);
    } else {
        line(-8.0, &item.title, font::bold(font::BODY), palette.text);
        line(9.0, &facts, small, palette.muted);
    }

    let response = response.on_hover_ui(|ui| {
        ui.label(item.time.format("%-d %B %Y, %H:%M:%S").to_string());
        if !item.client.is_empty() {
            widgets::hint(ui, format!("From {}", item.client));
        }
    });
    if response.clicked() {
        outbox.send(Message::Select(Selection::receipt(item.number)));
    }
}
