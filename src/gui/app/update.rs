//! The one place where messages are applied.

use std::time::{Duration, Instant};

use anyhow::Result;
use eframe::egui::ThemePreference;

use super::App;
use super::layout::FOLD_BOTH_BELOW;
use crate::gui::design::Tone;
use crate::gui::dialogs::Dialog;
use crate::gui::message::{DialogKind, FilePurpose, Message};
use crate::gui::state::{Preferences, Tab, ThemeChoice, Toast, sentence};
use crate::printer::{NonVolatile, Timing};
use crate::station::{PrinterId, PrinterSpec};

const CONFIRMATION_SHOWN: Duration = Duration::from_millis(2500);
/// After this the toast goes, but the key for Undo still works.
const UNDO_OFFERED: Duration = Duration::from_secs(12);
const MOST_TOASTS: usize = 3;

/// What it takes to bring back something that was destroyed.
pub enum Undo {
    ClearedReceipts(PrinterId),
    RemovedPrinter(Box<PrinterSpec>),
    ChangedMemory {
        printer: PrinterId,
        model: String,
        memory: Box<NonVolatile>,
    },
}

impl App {
    pub(super) fn apply(&mut self, message: Message) -> Result<()> {
        match message {
            Message::Shop(message) => self.change_shop(message)?,
            Message::Printer(message) => self.apply_to_printer(message),
            Message::Print(job) => self.print(job)?,
            Message::Compare(other) => self.compare(other)?,
            Message::ShowComparison(comparison) => {
                self.state.comparison = Some(*comparison);
                self.desk.start_comparison();
            }

            Message::Select(selection) => self.select(selection)?,
            Message::Inspect(selection) => {
                self.select(selection)?;
                self.show_tab(Tab::Inspector);
            }
            Message::StepReceipt(steps) => self.step_receipt(steps)?,
            Message::StepCommand(steps) => self.step_command(steps)?,
            Message::StopStepping => self.state.stepping = false,
            Message::BackToPrinter => self.back_to_printer(),
            Message::Search(text) => self.state.history.set_search(text),
            Message::FocusSearch => {
                self.open_list();
                self.receipt_list.wants_focus = true;
            }
            Message::LoadOlderReceipts => self.state.history.grow(),
            Message::LoadOlderTimeline => self.state.timeline_length *= 2,
            Message::CopyReceipt(format) => self.copy_receipt(format)?,
            Message::CopyText(text) => {
                self.outbox.context().copy_text(text);
                self.confirm("Copied");
            }
            Message::ClearReceipts => self.clear_receipts(),
            Message::Undo => self.undo_latest()?,

            Message::ShowTab(tab) => {
                self.state.comparison = None;
                self.show_tab(tab);
            }
            Message::ToggleList if self.state.list_open => self.state.list_open = false,
            Message::ToggleList => self.open_list(),
            Message::ToggleDetails if self.state.details_open => self.state.details_open = false,
            Message::ToggleDetails => self.show_tab(self.state.tab),
            Message::Zoom(change) => self.desk.zoom(self.state.comparison.is_some(), change),
            Message::ToggleRuler => self.state.ruler = !self.state.ruler,
            Message::SetTheme(theme) => {
                self.state.theme = theme;
                self.remember(|preferences| preferences.look = theme)?;
            }
            Message::SetRealTiming(real) => {
                let timing = if real { Timing::Real } else { Timing::Instant };
                self.change_options(move |options| options.timing = timing);
                self.remember(|preferences| preferences.real_timing = real)?;
            }
            Message::SetCustomerTakes(takes) => {
                self.change_options(move |options| options.customer_takes = takes);
                self.remember(|preferences| preferences.customer_takes = takes)?;
            }
            Message::StopWatchingFile => self.watch(None),
            Message::Teach => self.set_teaching(true),

            Message::OpenDialog(kind) => self.open_dialog(kind),
            Message::SaveReceipt(format) => {
                let number = self.receipt()?.number;
                self.open_dialog(DialogKind::File(FilePurpose::SaveReceipt {
                    number,
                    format,
                }));
            }
            Message::FileChosen(purpose, path) => self.use_file(purpose, path)?,
            Message::Confirm(text) => self.confirm(&text),
            Message::Trouble(text) => self.show_trouble(&text),
            Message::DismissToast(index) if index < self.state.toasts.len() => {
                self.state.toasts.remove(index);
            }
            Message::DismissToast(_) => {}
        }
        Ok(())
    }

    fn open_dialog(&mut self, kind: DialogKind) {
        self.dialog = Some(Dialog::open(kind, &self.state));
    }

    pub(super) fn open_list(&mut self) {
        self.state.list_open = true;
        if self.width < FOLD_BOTH_BELOW {
            self.state.details_open = false;
        }
    }

    fn show_tab(&mut self, tab: Tab) {
        self.state.tab = tab;
        self.state.details_open = true;
        if self.width < FOLD_BOTH_BELOW {
            self.state.list_open = false;
        }
    }

    pub(super) fn apply_theme(&self) {
        self.outbox.context().set_theme(match self.state.theme {
            ThemeChoice::System => ThemePreference::System,
            ThemeChoice::Light => ThemePreference::Light,
            ThemeChoice::Dark => ThemePreference::Dark,
        });
    }

    pub(super) fn remember(&mut self, change: impl FnOnce(&mut Preferences)) -> Result<()> {
        change(&mut self.preferences);
        if let Some(file) = &self.preferences_file {
            file.save(&self.preferences)?;
        }
        Ok(())
    }

    fn undo_latest(&mut self) -> Result<()> {
        self.state.toasts.retain(|toast| !toast.offers_undo);
        match self.undo.pop() {
            None => {}
            Some(Undo::RemovedPrinter(spec)) => self.add_printer(&spec)?,
            Some(Undo::ClearedReceipts(printer)) => {
                self.call(printer, |engine| engine.history().undo_clear());
            }
            Some(Undo::ChangedMemory {
                printer,
                model,
                memory,
            }) => self.call(printer, move |engine| {
                // The model may have been changed since, and one model cannot use another's memory.
                if engine.printer().profile().id == model {
                    engine.replace_memory(*memory);
                }
            }),
        }
        Ok(())
    }

    pub(super) fn offer_undo(&mut self, text: &str, undo: Undo) {
        self.undo.push(undo);
        self.state.toasts.retain(|toast| !toast.offers_undo);
        self.add_toast(Toast {
            text: text.into(),
            tone: Tone::Neutral,
            offers_undo: true,
            until: Some(Instant::now() + UNDO_OFFERED),
        });
    }

    pub(super) fn confirm(&mut self, text: &str) {
        self.add_toast(Toast {
            text: crate::text::harmless(text),
            tone: Tone::Good,
            offers_undo: false,
            until: Some(Instant::now() + CONFIRMATION_SHOWN),
        });
    }

    pub(super) fn show_trouble(&mut self, text: &str) {
        self.add_toast(Toast {
            text: sentence(text),
            tone: Tone::Warning,
            offers_undo: false,
            until: None,
        });
    }

    fn add_toast(&mut self, toast: Toast) {
        let toasts = &mut self.state.toasts;
        toasts.retain(|old| old.text != toast.text);
        toasts.push(toast);
        toasts.drain(..toasts.len().saturating_sub(MOST_TOASTS));
    }
}
