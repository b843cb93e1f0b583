//! The list of a receipt's commands.

use std::ops::Range;

use eframe::egui::{Align, Align2, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::gui::design::{font, paint, palette};
use crate::gui::message::{Message, Outbox};
use crate::gui::state::{PlacedPiece, Selection, WindowState};
use crate::paper::{CommandRecord, Cut, Journal, Severity};
use crate::text::{harmless, hex};
use crate::units::Offset;

const ROW_HEIGHT: f32 = 26.0;
/// A row shows at most this many bytes of a reply, and this many characters of a meaning.
const MOST_REPLY_BYTES: usize = 8;
const MOST_MEANING_CHARS: usize = 200;

#[derive(Default)]
pub struct CommandList {
    revealed: Option<RevealedSelection>,
}

/// The last selection that was scrolled to, and how high the list was then.
#[derive(PartialEq)]
struct RevealedSelection {
    serial: u64,
    list_height: f32,
}

impl CommandList {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &WindowState,
        placed: &PlacedPiece,
        outbox: &Outbox,
    ) {
        let journal = &placed.piece.journal;
        let selection = state.selection.as_ref();
        // The panels above and below the list resize a frame after the selection changes. So the list scrolls to the
        // selected command when its own height changes, as well as when the selection does.
        let current = selection.map(|selection| RevealedSelection {
            serial: selection.serial,
            list_height: ui.available_height(),
        });
        let reveal = if current == self.revealed {
            None
        } else {
            state.selected_command(journal)
        };
        self.revealed = current;

        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical()
            .id_salt((
                state.column().identity(),
                placed.number,
                placed.piece.cut == Cut::None,
            ))
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .animated(false)
            .stick_to_bottom(selection.is_none() && placed.piece.cut == Cut::None);
        area.show_rows(ui, ROW_HEIGHT, journal.commands.len(), |ui, rows| {
            if let Some(index) = reveal {
                let top = ui.max_rect().top() + (index as f32 - rows.start as f32) * ROW_HEIGHT;
                let row = Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + ROW_HEIGHT);
                if row.top() < ui.clip_rect().top() || row.bottom() > ui.clip_rect().bottom() {
                    ui.scroll_to_rect(row, Some(Align::Center));
                }
            }
            for command in rows.filter_map(|index| journal.commands.get(index)) {
                let selected = selection.is_some_and(|selection| selection.touches(&command.bytes));
                if show_row(ui, journal, command, selected) {
                    let selection =
                        Selection::at_row(placed.number, command.bytes.clone(), command.row);
                    outbox.send(Message::Select(selection));
                }
            }
        });
    }
}

/// Returns whether it was clicked.
fn show_row(ui: &mut Ui, journal: &Journal, command: &CommandRecord, selected: bool) -> bool {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    let offset = command
        .bytes
        .start
        .saturating_sub(journal.origin)
        .to_string();
    let mut meaning = meaning(command);
    if !command.replies.is_empty() {
        meaning += &format!(
            " → {}",
            hex(&command.replies[..command.replies.len().min(MOST_REPLY_BYTES)])
        );
    }
    let name = format!("{offset} {}: {meaning}", command.name);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, selected, &name));

    let palette = palette(ui);
    let painter = ui.painter();
    let warns = command
        .diagnostics
        .iter()
        .any(|(severity, _)| *severity == Severity::Warning);
    let edge = rect.with_max_x(rect.left() + 3.0);
    if selected {
        painter.rect_filled(
            rect,
            0.0,
            if warns {
                palette.warning_fill
            } else {
                palette.selected
            },
        );
        painter.rect_filled(edge, 0.0, palette.accent);
    } else if response.hovered() {
        painter.rect_filled(rect, 0.0, palette.hover);
    }
    if warns {
        painter.rect_filled(edge, 0.0, palette.warning);
    }

    let at = |x: f32| pos2(rect.left() + x, rect.center().y);
    let mono = font::mono(font::SMALL);
    let offset_font = if offset.len() > 5 {
        font::mono(font::TINY - 2.0)
    } else {
        mono.clone()
    };
    painter.text(
        at(44.0),
        Align2::RIGHT_CENTER,
        offset,
        offset_font,
        palette.muted,
    );
    let name = painter.text(
        at(54.0),
        Align2::LEFT_CENTER,
        &command.name,
        mono,
        palette.accent,
    );
    let start = at(108.0).max(pos2(name.right() + 8.0, rect.center().y));
    let colour = if warns { palette.warning } else { palette.text };
    let width = rect.right() - 10.0 - start.x;
    paint::line_of_text(
        painter,
        start,
        width,
        &meaning,
        font::regular(font::BODY),
        colour,
    );
    paint::focus_ring(ui, &response, 0.0);
    response.clicked()
}

pub fn meaning(command: &CommandRecord) -> String {
    let start: String = command.meaning.chars().take(MOST_MEANING_CHARS).collect();
    if command.name == "text" {
        format!("“{}”", harmless(&start))
    } else {
        harmless(&start)
    }
}

/// The first `most` of these bytes, as far as this journal has them.
pub fn bytes_of(journal: &Journal, offsets: &Range<Offset>, most: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for offset in (offsets.start.max(journal.origin)..offsets.end).take(most) {
        if let Some(&byte) = journal.bytes.get((offset - journal.origin) as usize) {
            bytes.push(byte);
        }
    }
    bytes
}

pub fn hex_of(journal: &Journal, offsets: &Range<Offset>, most: usize) -> String {
    let shown = hex(&bytes_of(journal, offsets, most));
    if offsets.end.saturating_sub(offsets.start) > most as u64 {
        shown + " …"
    } else {
        shown
    }
}
