//! The receive buffer, flow control, and each status byte with its bits named.

use eframe::egui::{Align2, ProgressBar, Rect, RichText, Sense, Ui, vec2};

use crate::engine::Snapshot;
use crate::gui::design::{Tone, font, paint, palette, radius, space, widgets};
use crate::profile::{FlowControl, Signal, StatusByte};
use crate::text::hex;

pub fn show_buffer(ui: &mut Ui, snapshot: &Snapshot) {
    let buffer = snapshot.state.config.buffer;
    let level = snapshot.state.buffered.min(buffer.bytes);
    widgets::card(ui, Tone::Neutral, |ui| {
        ui.spacing_mut().item_spacing.y = 6.0;
        let mut text = format!("{level} of {} bytes", buffer.bytes);
        if snapshot.queued > 0 {
            text += &format!(", and {} more on their way", snapshot.queued);
        }
        ui.label(text);
        let bar = ProgressBar::new(level as f32 / buffer.bytes as f32)
            .desired_height(6.0)
            .corner_radius(3.0)
            .fill(palette(ui).accent);
        ui.add(bar).accessible_name("Buffer level");
        let limits = format!(
            "Busy from {} bytes, and ready again at {}.",
            buffer.busy_at, buffer.ready_at
        );
        widgets::hint(ui, format!("{} {limits}", flow_control(snapshot)));
    });
}

fn flow_control(snapshot: &Snapshot) -> String {
    let state = &snapshot.state;
    let line = if state.config.line.flow == FlowControl::RtsCts {
        "RTS"
    } else {
        "DTR"
    };
    match state.flow.xon {
        Some(false) => "XOFF: the POS must wait.".into(),
        Some(true) if state.flow.line_ready => "XON: the POS may send.".into(),
        Some(true) => format!("XON, but {line} is busy."),
        None if state.flow.line_ready => format!("{line} is ready: the POS may send."),
        None => format!("{line} is busy: the POS must wait."),
    }
}

pub fn show_bytes(ui: &mut Ui, snapshot: &Snapshot) {
    let state = &snapshot.state;
    if snapshot.profile.status.is_empty() {
        widgets::hint(ui, "This model sends no status.");
    } else if state.config.parallel || !state.power {
        widgets::hint(
            ui,
            "It sends none while it is off, or set to its parallel interface.",
        );
    } else {
        widgets::card(ui, Tone::Neutral, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let bytes = snapshot.profile.status.iter().zip(&state.status);
            for (index, (byte, &value)) in bytes.enumerate() {
                ui.push_id(index, |ui| show_byte(ui, byte, value));
            }
        });
    }
}

/// A row for one status byte. It names the bits that are set, and a click expands it to name every bit.
fn show_byte(ui: &mut Ui, byte: &StatusByte, value: u8) {
    let palette = palette(ui);
    let id = ui.scope_id().with("expanded");
    let expanded = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let queries: Vec<String> = byte.asked_by.iter().map(ToString::to_string).collect();
    let queries = queries.join(", ");
    let row = widgets::list_row(ui, 26.0, false, &format!("{queries}: {value:02X}"));
    if row.clicked() {
        ui.data_mut(|data| data.insert_temp(id, !expanded));
    }

    let painter = ui.painter();
    let mono = font::mono(font::SMALL);
    let mut cell =
        Rect::from_center_size(row.rect.right_center() - vec2(34.0, 0.0), vec2(9.0, 14.0));
    for bit in 0..8 {
        let fill = if value >> bit & 1 == 1 {
            palette.accent
        } else {
            palette.line
        };
        painter.rect_filled(cell, radius::SMALL / 2.0, fill);
        cell = cell.translate(vec2(-11.0, 0.0));
    }
    let end = row.rect.right_center() - vec2(space::TIGHT, 0.0);
    painter.text(end, Align2::RIGHT_CENTER, hex(&[value]), mono, palette.text);
    let start = row.rect.left_center() + vec2(space::TIGHT, 0.0);
    let body = font::regular(font::BODY);
    paint::line_of_text(
        painter,
        start,
        cell.right() - start.x,
        &queries,
        body,
        palette.text,
    );

    for bit in named_bits(byte, value) {
        if expanded || (bit.set && !bit.fixed) {
            ui.horizontal(|ui| {
                ui.allocate_exact_size(vec2(space::TIGHT, 0.0), Sense::hover());
                let text = format!(
                    "{} {:02X}  {}",
                    if bit.set { "●" } else { "○" },
                    bit.mask,
                    bit.name
                );
                let colour = if bit.set {
                    palette.accent
                } else {
                    palette.muted
                };
                ui.label(RichText::new(text).small().color(colour));
            });
        }
    }
}

struct NamedBits {
    mask: u8,
    name: &'static str,
    set: bool,
    fixed: bool,
}

fn named_bits(byte: &StatusByte, value: u8) -> Vec<NamedBits> {
    // The codes for what the mechanism is doing share their bits, and only one holds at a time.
    let mut process_mask = 0;
    for (mask, signal) in &byte.bits {
        if matches!(signal, Signal::Process(_)) {
            process_mask |= mask;
        }
    }
    let mut bits = Vec::new();
    for &(mask, signal) in &byte.bits {
        let field = if matches!(signal, Signal::Process(_)) {
            process_mask
        } else {
            mask
        };
        bits.push(NamedBits {
            mask,
            name: signal.label(),
            set: value & field == mask,
            fixed: false,
        });
    }
    if byte.fixed != 0 {
        bits.push(NamedBits {
            mask: byte.fixed,
            name: "Always set",
            set: true,
            fixed: true,
        });
    }
    bits
}

pub fn show_real_time_log(ui: &mut Ui, snapshot: &Snapshot) {
    const MOST_RECORDS: usize = 4;
    widgets::well(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for record in snapshot.real_time_log.iter().rev().take(MOST_RECORDS).rev() {
            let mut line = format!("{} {}", record.command.name(), record.command.details());
            if !record.reply.is_empty() {
                line += &format!(" → {}", hex(&record.reply));
            }
            ui.monospace(format!("{line}  ×{}", record.count));
        }
    });
}
