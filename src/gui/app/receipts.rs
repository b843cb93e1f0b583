//! The selection, and what can be done with the selected receipt.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use eframe::egui::{Color32, ColorImage};

use super::App;
use super::update::Undo;
use crate::catalog;
use crate::export::{Format, Paper};
use crate::gui::message::{CompareWith, Message};
use crate::gui::samples::setting_example;
use crate::gui::state::{ComparedPaper, Comparison, PaperColumn, PlacedPiece, Reveal, Selection};
use crate::printer::Action;
use crate::text::hex;
use crate::units::Dots;

/// A longer receipt is not copied as a picture, since the clipboard takes four bytes for each dot.
const MOST_ROWS_COPIED: Dots = Dots(50_000);

impl App {
    pub(super) fn receipt(&self) -> Result<PlacedPiece> {
        self.state
            .receipt()
            .cloned()
            .context("nothing has been printed yet")
    }

    /// A receipt's paper: from the roll if it is still there, and otherwise from the history.
    pub(super) fn paper(&self, number: u64) -> Result<Arc<Paper>> {
        let on_desk = self.state.column().get(number);
        if let Some(placed) = on_desk.or(self.state.roll.get(number)) {
            return Ok(placed.paper().into());
        }
        let kept = self.state.printer().history.receipt(number)?;
        Ok(kept
            .with_context(|| format!("receipt {number} is no longer kept"))?
            .paper)
    }

    /// Brings the roll up to date with the current printer's snapshot.
    pub(super) fn follow_printer(&mut self) {
        let state = &mut self.state;
        let identity = state.roll.identity();
        let uncut = state.roll.last().map(|placed| placed.number);
        let printer = &state.printers[state.current];
        state.roll.follow(&printer.snapshot, &printer.history);

        let Some(selection) = &state.selection else {
            return;
        };
        let is_gone =
            state.roll.identity() != identity || selection.number < printer.history.numbers().start;
        // Someone who is watching the printer wants to see its next receipt. Someone reading an old one does not.
        let has_new_receipt = state.roll.last().map(|placed| placed.number) != uncut;
        let is_watching = state.from_history.is_none() && self.desk.is_at_printer();
        let has_left_roll = state.column().get(selection.number).is_none();
        if is_gone || has_left_roll || (has_new_receipt && is_watching) {
            self.drop_selection();
        }
    }

    fn drop_selection(&mut self) {
        self.state.selection = None;
        self.state.from_history = None;
        self.state.stepping = false;
    }

    pub(super) fn back_to_printer(&mut self) {
        self.drop_selection();
        self.state.comparison = None;
        self.state.first_to_compare = None;
        self.desk.return_to_printer();
    }

    pub(super) fn select(&mut self, selection: Selection) -> Result<()> {
        let number = selection.number;
        if let Some(first) = self.state.first_to_compare.take() {
            let second = ComparedPaper::new(
                format!("Receipt {number}"),
                Paper::clone(&*self.paper(number)?),
            );
            self.compare_in_background(move || Ok(Comparison::dot_for_dot(first, second)));
            return Ok(());
        }
        if self.state.roll.get(number).is_some() {
            self.state.from_history = None;
        } else if self.state.column().get(number).is_none() {
            self.state.from_history = Some(PaperColumn::of(&*self.paper(number)?, number));
        }
        if selection.bytes.is_none() {
            self.state.stepping = false;
        }
        self.state.selection = Some(self.narrow_to_search_hit(selection));
        self.state.comparison = None;
        Ok(())
    }

    /// During a search, selecting a receipt selects what was found in it.
    fn narrow_to_search_hit(&self, selection: Selection) -> Selection {
        let wanted = self.state.history.search.to_lowercase();
        if wanted.is_empty() || selection.reveal != Reveal::Receipt {
            return selection;
        }
        let Some(placed) = self.state.column().get(selection.number) else {
            return selection;
        };
        let piece = &placed.piece;
        let Some(line) = piece
            .lines()
            .find(|line| line.text.to_lowercase().contains(&wanted))
        else {
            return selection;
        };
        let on_line = piece
            .items()
            .filter(|item| item.rect.contains(item.rect.x, line.row));
        let bytes = on_line.map(|item| item.bytes.clone());
        let bytes = bytes.reduce(|all, more| all.start.min(more.start)..all.end.max(more.end));
        Selection::new(selection.number, bytes, Reveal::Row(line.row))
    }

    pub(super) fn step_receipt(&mut self, steps: i64) -> Result<()> {
        let Some(current) = self.state.receipt() else {
            return Ok(());
        };
        let number = current.number.saturating_add_signed(steps);
        let on_roll = self
            .state
            .roll
            .get(number)
            .is_some_and(|placed| placed.piece.is_receipt());
        if on_roll || self.state.printer().history.numbers().contains(&number) {
            self.select(Selection::receipt(number))?;
        }
        Ok(())
    }

    pub(super) fn step_command(&mut self, steps: isize) -> Result<()> {
        let Some(placed) = self.state.inspected() else {
            return Ok(());
        };
        let journal = &placed.piece.journal;
        let index = match self.state.selected_command(journal) {
            Some(index) => index.saturating_add_signed(steps),
            None => 0,
        };
        if let Some(command) = journal.commands.get(index) {
            self.select(Selection::at_row(
                placed.number,
                command.bytes.clone(),
                command.row,
            ))?;
            self.state.stepping = true;
        }
        Ok(())
    }

    pub(super) fn clear_receipts(&mut self) {
        let id = self.state.printer().id;
        // What is still on the printer is torn off first, so that Undo can bring it back too.
        if self.state.snapshot().piece.is_inked()
            && let Some(printer) = self.fleet.get(id)
        {
            printer
                .station
                .engine()
                .ask(|engine| engine.printer().act(Action::Tear));
        }
        self.call(id, |engine| engine.history().clear());
        self.back_to_printer();
        self.offer_undo("The receipts were cleared.", Undo::ClearedReceipts(id));
    }

    pub(super) fn copy_receipt(&mut self, format: Format) -> Result<()> {
        let receipt = self.receipt()?;
        let paper = receipt.paper();
        let context = self.outbox.context();
        let what = match format {
            Format::Png => {
                context.copy_image(clipboard_picture(&paper)?);
                "picture"
            }
            Format::Bytes => {
                context.copy_text(hex(&paper.to_vec(format)));
                "bytes"
            }
            Format::Text | Format::Report => {
                context.copy_text(String::from_utf8_lossy(&paper.to_vec(format)).into_owned());
                "text"
            }
        };
        self.confirm(&format!("Copied the {what} of receipt {}", receipt.number));
        Ok(())
    }

    pub(super) fn compare(&mut self, other: CompareWith) -> Result<()> {
        match other {
            CompareWith::PreviousReceipt => {
                let receipt = self.receipt()?;
                let number = receipt.number - 1;
                let before = ComparedPaper::new(
                    format!("Receipt {number}"),
                    Paper::clone(&*self.paper(number)?),
                );
                self.compare_in_background(move || {
                    Ok(Comparison::dot_for_dot(
                        before,
                        ComparedPaper::receipt(&receipt),
                    ))
                });
            }
            CompareWith::ChosenReceipt => {
                self.state.first_to_compare = Some(ComparedPaper::receipt(&self.receipt()?));
                self.open_list();
            }
            CompareWith::Model(model) => {
                let receipt = self.receipt()?;
                self.compare_in_background(move || {
                    Comparison::on_model(&receipt, catalog::load(&model)?)
                });
            }
            CompareWith::Fix(fix) => {
                let receipt = self
                    .state
                    .inspected()
                    .context("that receipt has gone")?
                    .clone();
                let mut memory = self.state.snapshot().state.nv.clone();
                // A receipt from the history was printed with the settings of its own time.
                if let Some(kept) = self.state.printer().history.receipt(receipt.number)? {
                    memory.switches = (*kept.settings).clone();
                }
                self.compare_in_background(move || Comparison::with_fix(&receipt, &fix, memory));
            }
            CompareWith::Setting(key) => {
                let snapshot = self.state.snapshot().clone();
                self.compare_in_background(move || setting_example(&snapshot, &key));
            }
        }
        Ok(())
    }

    /// Makes a comparison on another thread, and shows it when it is ready.
    pub(super) fn compare_in_background(
        &self,
        make: impl FnOnce() -> Result<Comparison> + Send + 'static,
    ) {
        self.outbox
            .in_background(|| Ok(Message::ShowComparison(make()?.into())));
    }
}

fn clipboard_picture(paper: &Paper) -> Result<ColorImage> {
    ensure!(
        paper.height() <= MOST_ROWS_COPIED,
        "this receipt is too long for the clipboard; save it as a picture"
    );
    let dots = paper.bitmap();
    let width = dots.width().count();
    let height = dots.height().count();
    let mut pixels = Vec::with_capacity(width * height);
    for y in 0..height {
        for x in 0..width {
            pixels.push(if dots.get(x, y) {
                Color32::BLACK
            } else {
                Color32::WHITE
            });
        }
    }
    Ok(ColorImage::new([width, height], pixels))
}
