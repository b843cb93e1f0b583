//! What is done with a file once the user has named it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::App;
use crate::gui::message::{FilePurpose, Message, PrintJob};
use crate::gui::state::Comparison;
use crate::input::read_logo;
use crate::printer::LogoSlot;
use crate::store::replace_file;

impl App {
    pub(super) fn use_file(&mut self, purpose: FilePurpose, path: PathBuf) -> Result<()> {
        match purpose {
            FilePurpose::Job => self.print(PrintJob::File(path))?,
            FilePurpose::Profile => {
                self.change_model(std::path::absolute(path)?.display().to_string())?
            }
            FilePurpose::Logo(slot) => self.store_logo(slot, &path)?,
            FilePurpose::ComparePicture => {
                let receipt = self.receipt()?;
                self.compare_in_background(move || {
                    Comparison::with_picture(&receipt, file_name(&path), &read(&path)?)
                });
            }
            FilePurpose::SaveReceipt { number, format } => {
                let paper = self.paper(number)?;
                self.save(path, move |out| paper.write(format, out));
            }
            FilePurpose::SaveEvidence => {
                let printer = self.state.printer();
                let snapshot = printer.snapshot.clone();
                let history = printer.history.clone();
                self.save(path, move |out| {
                    let written = snapshot.evidence(&history).write(1..=u64::MAX, out);
                    written.map_err(io::Error::other)
                });
            }
            FilePurpose::SaveShop => {
                let shop = self.fleet.shop().to_ron();
                self.save(path, move |out| out.write_all(shop.as_bytes()));
            }
        }
        Ok(())
    }

    /// Writes on another thread. If that fails, any old file is left as it was.
    fn save(
        &self,
        path: PathBuf,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
    ) {
        self.outbox.in_background(move || {
            replace_file(&path, write)
                .with_context(|| format!("Cannot write {}", path.display()))?;
            Ok(Message::Confirm(format!("Saved {}", path.display())))
        });
    }

    fn store_logo(&mut self, slot: LogoSlot, path: &Path) -> Result<()> {
        let snapshot = self.state.snapshot();
        let cannot = || format!("Cannot store {}", path.display());
        let dots = read_logo(&read(path)?, snapshot.state.config.width).with_context(cannot)?;
        // A trial on a copy of the memory finds out whether it fits, before success is reported.
        let mut trial = snapshot.state.nv.clone();
        trial
            .store_logo(&snapshot.profile, &slot, &dots)
            .with_context(cannot)?;

        self.offer_undo_of_memory(&format!("The picture is stored as {slot}."));
        self.call(self.state.printer().id, move |engine| {
            if let Err(error) = engine.printer().store_logo(&slot, &dots) {
                engine.report(error.to_string());
            }
        });
        Ok(())
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("Cannot read {}", path.display()))
}

pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}
