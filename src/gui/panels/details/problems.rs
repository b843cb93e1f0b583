//! A receipt's warnings, one at a time: what happened, what was sent, and what to send instead.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Color32, Label, RichText, TextFormat, Ui};

use super::commands::bytes_of;
use crate::gui::design::{ButtonWidget, Icon, Tone, font, palette, widgets};
use crate::gui::message::{CompareWith, Message, Outbox};
use crate::gui::state::{PlacedPiece, Selection, WindowState, sentence};
use crate::paper::{Diagnostic, Fix, Journal, Severity};
use crate::text::hex;

/// How many bytes are shown of each version, and how many of those come before the first change.
const BYTES_SHOWN: usize = 22;
const BYTES_BEFORE: usize = 4;

/// Shows the problem that the selection touches, or else the first warning.
pub fn show(ui: &mut Ui, state: &WindowState, placed: &PlacedPiece, outbox: &Outbox) {
    let journal = &placed.piece.journal;
    let all = &journal.diagnostics;
    let Some(index) = problem_to_show(state, journal) else {
        return;
    };
    let problem = &all[index];
    let palette = palette(ui);
    let (icon, colour) = match problem.severity {
        Severity::Warning => (Icon::WARNING, palette.warning),
        Severity::Note => (Icon::INFO, palette.text),
    };

    widgets::card(ui, Tone::Neutral, |ui| {
        ui.spacing_mut().item_spacing.y = 6.0;
        let title = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            widgets::icon(ui, icon, colour);
            ui.label(
                RichText::new(problem.title())
                    .font(font::bold(font::BODY))
                    .color(colour),
            );
        };
        let pager = |ui: &mut Ui| {
            let next =
                ButtonWidget::new(format!("{} of {}", index + 1, all.len())).name("Next problem");
            if all.len() > 1
                && ui
                    .add(next.link().small())
                    .on_hover_text("Go to the next")
                    .clicked()
            {
                let next = &all[(index + 1) % all.len()];
                outbox.send(Message::Select(Selection::at_row(
                    placed.number,
                    next.bytes(),
                    next.row,
                )));
            }
        };
        eframe::egui::Sides::new()
            .shrink_left()
            .truncate()
            .show(ui, title, pager);
        ui.add(Label::new(sentence(problem.message())).selectable(true));
        show_bytes(ui, journal, problem, outbox);
        widgets::hint(ui, offset_and_code(journal, problem));
    });
}

fn problem_to_show(state: &WindowState, journal: &Journal) -> Option<usize> {
    let all = &journal.diagnostics;
    if all.is_empty() {
        return None;
    }
    if let Some(selection) = &state.selection {
        let exact = all
            .iter()
            .position(|problem| selection.bytes == Some(problem.bytes()));
        let touched = all
            .iter()
            .position(|problem| selection.touches(&problem.bytes()));
        // A problem that repeats is listed once, with the bytes of its first time.
        let command = state
            .selected_command(journal)
            .and_then(|index| journal.commands.get(index));
        let repeated = command.and_then(|command| {
            let (_, message) = command.diagnostics.first()?;
            all.iter()
                .position(|problem| problem.message() == &**message)
        });
        if let Some(index) = exact.or(touched).or(repeated) {
            return Some(index);
        }
    }
    let first_warning = all
        .iter()
        .position(|problem| problem.severity == Severity::Warning);
    Some(first_warning.unwrap_or(0))
}

fn offset_and_code(journal: &Journal, problem: &Diagnostic) -> String {
    let place = format!("Byte {}", problem.offset.saturating_sub(journal.origin));
    match problem.count {
        1 => format!("{place} · {}", problem.code()),
        count => format!("{place} · {} · {count} times", problem.code()),
    }
}

fn show_bytes(ui: &mut Ui, journal: &Journal, problem: &Diagnostic, outbox: &Outbox) {
    const MOST_COMPARED: usize = 200;
    let palette = palette(ui);
    let mut range = problem.bytes();
    let Some(fix) = problem.fix() else {
        let sent = bytes_of(journal, &range, BYTES_SHOWN + 1);
        if !sent.is_empty() {
            show_version(ui, "You sent", &sent, &[], palette.text);
        }
        return;
    };

    range = range.start.min(fix.bytes.start)..range.end.max(fix.bytes.end);
    let before = bytes_of(journal, &(range.start..fix.bytes.start), MOST_COMPARED);
    let replaced = bytes_of(journal, &fix.bytes, MOST_COMPARED);
    let after = bytes_of(journal, &(fix.bytes.end..range.end), MOST_COMPARED);
    let sent = [before.as_slice(), &replaced, &after].concat();
    let send = &fix.send[..fix.send.len().min(MOST_COMPARED)];
    let fixed = [before.as_slice(), send, &after].concat();

    let [sent_marks, fixed_marks] = changes(&sent, &fixed);
    show_version(ui, "You sent", &sent, &sent_marks, palette.fault);
    show_version(ui, "Send instead", &fixed, &fixed_marks, palette.accent);
    ui.horizontal_wrapped(|ui| {
        if ui
            .add(ButtonWidget::new("Preview the fix").small())
            .clicked()
        {
            outbox.send(Message::Compare(CompareWith::Fix(fix.clone())));
        }
        if !fixed.is_empty()
            && ui
                .add(ButtonWidget::new("Copy the bytes").small())
                .clicked()
        {
            outbox.send(Message::CopyText(hex(&fixed_in_full(journal, &range, fix))));
        }
    });
}

fn fixed_in_full(journal: &Journal, range: &std::ops::Range<u64>, fix: &Fix) -> Vec<u8> {
    let mut bytes = bytes_of(journal, &(range.start..fix.bytes.start), usize::MAX);
    bytes.extend(&fix.send);
    bytes.extend(bytes_of(journal, &(fix.bytes.end..range.end), usize::MAX));
    bytes
}

/// For each version, whether each of its bytes is missing from the other.
fn changes(old: &[u8], new: &[u8]) -> [Vec<bool>; 2] {
    let old_bytes: Vec<&[u8]> = old.chunks(1).collect();
    let new_bytes: Vec<&[u8]> = new.chunks(1).collect();
    let mut removed = vec![false; old.len()];
    let mut added = vec![false; new.len()];
    for replacement in crate::text::replacements(&old_bytes, &new_bytes) {
        removed[replacement.old].fill(true);
        added[replacement.new].fill(true);
    }
    [removed, added]
}

/// The bytes around the first change, with those that `marks` picks out in `colour`.
fn show_version(ui: &mut Ui, title: &str, bytes: &[u8], marks: &[bool], colour: Color32) {
    let palette = palette(ui);
    let first_change = marks.iter().position(|&marked| marked).unwrap_or(0);
    let latest_start = bytes.len().saturating_sub(BYTES_SHOWN);
    let start = first_change.saturating_sub(BYTES_BEFORE).min(latest_start);

    let mut job = LayoutJob::default();
    let mut append = |text: &str, colour| {
        job.append(
            text,
            0.0,
            TextFormat::simple(font::mono(font::SMALL), colour),
        );
    };
    if start > 0 {
        append("… ", palette.muted);
    }
    for (index, byte) in bytes.iter().enumerate().skip(start).take(BYTES_SHOWN) {
        let marked = marks.get(index) == Some(&true);
        append(
            &format!("{byte:02X} "),
            if marked { colour } else { palette.text },
        );
    }
    if bytes.len() > start + BYTES_SHOWN {
        append("…", palette.muted);
    } else if bytes.is_empty() {
        append("nothing", palette.muted);
    }
    ui.add_space(2.0);
    widgets::section(ui, title);
    widgets::well(ui, |ui| ui.add(Label::new(job).selectable(true)));
}
