//! The timeline: who connected, what they asked and were told, and what happened to the printer.

use chrono::Local;
use eframe::egui::{Align2, Color32, Frame, Margin, Rect, ScrollArea, Stroke, Ui, pos2, vec2};

use crate::gui::design::{ButtonWidget, Icon, Palette, font, paint, palette, space, widgets};
use crate::gui::message::{Message, Outbox};
use crate::gui::state::{Selection, WindowState, day, sentence};
use crate::store::{Activity, TimelineEntry};
use crate::text::{harmless, plural};

const ROW_HEIGHT: f32 = 46.0;

#[derive(Default)]
pub struct TimelineTab {
    /// The serial number of the last selection that was scrolled to.
    revealed: u64,
}

/// How an entry reads.
struct Wording {
    icon: Icon,
    colour: Color32,
    title: String,
    detail: String,
}

impl TimelineTab {
    pub fn show(&mut self, ui: &mut Ui, state: &WindowState, outbox: &Outbox) {
        Frame::new()
            .inner_margin(Margin::symmetric(6, 0))
            .show(ui, |ui| match state.timeline.answer() {
                None => {}
                Some(Ok(entries)) => self.show_entries(ui, state, entries, outbox),
                Some(Err(error)) => {
                    widgets::hint(ui, sentence(error));
                }
            });
    }

    fn show_entries(
        &mut self,
        ui: &mut Ui,
        state: &WindowState,
        entries: &[TimelineEntry],
        outbox: &Outbox,
    ) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let earlier = ButtonWidget::new("Show earlier entries").link().small();
        if entries.len() == state.timeline_length && ui.add(earlier).clicked() {
            outbox.send(Message::LoadOlderTimeline);
        }
        let selected = state.selection.as_ref().map(|selection| selection.number);
        let reveal = self.newly_selected(state, entries);
        let area = ScrollArea::vertical()
            .auto_shrink(false)
            .stick_to_bottom(true)
            .animated(false);
        area.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, rows| {
            if let Some(index) = reveal {
                let top = ui.max_rect().top() + (index as f32 - rows.start as f32) * ROW_HEIGHT;
                let row = Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + ROW_HEIGHT);
                ui.scroll_to_rect(row, None);
            }
            for index in rows {
                let entry = &entries[index];
                let is_selected = selected.is_some() && entry.activity.receipt() == selected;
                if show_entry(ui, entry, is_selected) {
                    // An entry that is not a receipt selects the next receipt, which was being printed at the time.
                    let later = entries[index..]
                        .iter()
                        .find_map(|entry| entry.activity.receipt());
                    let uncut = state.roll.last().map(|placed| placed.number);
                    if let Some(number) = later.or(uncut) {
                        let selection = Selection::receipt(number);
                        self.revealed = selection.serial;
                        outbox.send(Message::Select(selection));
                    }
                }
            }
        });
    }

    fn newly_selected(&mut self, state: &WindowState, entries: &[TimelineEntry]) -> Option<usize> {
        let selection = state.selection.as_ref()?;
        if self.revealed >= selection.serial {
            return None;
        }
        self.revealed = selection.serial;
        entries
            .iter()
            .rposition(|entry| entry.activity.receipt() == Some(selection.number))
    }
}

fn wording(activity: &Activity, palette: &Palette) -> Wording {
    let mut wording = Wording {
        icon: Icon::INFO,
        colour: palette.muted,
        title: sentence(&activity.to_string()).trim_end_matches('.').into(),
        detail: String::new(),
    };
    match activity {
        Activity::Connected { client } => {
            wording.icon = Icon::CONNECT;
            wording.title = "Connected".into();
            wording.detail = client.to_string();
        }
        Activity::Disconnected { client, bytes } => {
            wording.icon = Icon::DISCONNECT;
            wording.title = format!("Left after {}", plural(*bytes as usize, "byte"));
            wording.detail = client.to_string();
        }
        Activity::Status {
            asked,
            reply,
            answer,
            ..
        } => {
            wording.icon = Icon::STATUS;
            wording.colour = palette.accent;
            wording.title = format!("Told “{answer}”");
            wording.detail = format!("Asked {asked}, answered {}", reply.to_uppercase());
        }
        Activity::Receipt {
            number,
            client,
            warnings,
            ..
        } => {
            wording.icon = Icon::RECEIPT;
            wording.colour = palette.text;
            wording.title = format!("Receipt {number}");
            wording.detail = client.to_string();
            if *warnings > 0 {
                wording.colour = palette.warning;
                wording.title += &format!(" · {}", plural(*warnings, "warning"));
            }
        }
        Activity::Fault { .. } => {
            wording.icon = Icon::FAULT;
            wording.colour = palette.fault;
        }
        Activity::Cleared { .. } => {
            wording.icon = Icon::CHECK;
            wording.colour = palette.good;
        }
        Activity::Started { .. } | Activity::Power { .. } => wording.icon = Icon::POWER,
        Activity::Drawer { .. } => wording.icon = Icon::DRAWER,
        Activity::Buzzer { .. } => wording.icon = Icon::BUZZER,
        Activity::Presenter { .. } => wording.icon = Icon::HAND,
        Activity::Setting { .. } => wording.icon = Icon::SWITCH,
        Activity::Model { .. } => wording.icon = Icon::PRINTER,
        _ => {}
    }
    wording
}

/// Returns whether it was clicked.
fn show_entry(ui: &mut Ui, entry: &TimelineEntry, selected: bool) -> bool {
    let palette = palette(ui);
    let Wording {
        icon,
        colour,
        title,
        detail,
    } = wording(&entry.activity, palette);
    let title = harmless(&title);
    let mut detail = harmless(&detail);
    if entry.count > 1 {
        detail = format!("{}× · {detail}", entry.count);
    }
    let response = widgets::list_row(
        ui,
        ROW_HEIGHT,
        selected,
        format!("{title}. {detail}").trim_end(),
    );
    let rect = response.rect;
    let painter = ui.painter();

    let node = rect.left_center() + vec2(22.0, 0.0);
    let thread = Stroke::new(1.0, palette.line);
    painter.vline(node.x, rect.y_range(), thread);
    painter.circle(node, 13.0, palette.card, thread);
    paint::icon(painter, node, icon, 15.0, colour);

    let time = entry.time.with_timezone(&Local);
    let today = Local::now().date_naive();
    let format = if time.date_naive() == today {
        "%H:%M:%S"
    } else {
        "%-d %b %H:%M"
    };
    let title_y = rect.center().y - if detail.is_empty() { 0.0 } else { 8.0 };
    let end = pos2(rect.right() - space::MEDIUM, title_y);
    let small = font::regular(font::SMALL);
    let stamp = painter.text(
        end,
        Align2::RIGHT_CENTER,
        time.format(format),
        small.clone(),
        palette.muted,
    );

    let left = rect.left() + 44.0;
    let width = stamp.left() - space::SMALL - left;
    paint::line_of_text(
        painter,
        pos2(left, title_y),
        width,
        &title,
        font::medium(font::BODY),
        palette.text,
    );
    let below = pos2(left, rect.center().y + 9.0);
    paint::line_of_text(painter, below, end.x - left, &detail, small, palette.muted);

    let response = response.on_hover_ui(|ui| {
        ui.label(sentence(&entry.activity.to_string()));
        widgets::hint(
            ui,
            format!(
                "{}, {}",
                day(time.date_naive(), today),
                time.format("%H:%M:%S%.3f")
            ),
        );
    });
    response.clicked()
}
