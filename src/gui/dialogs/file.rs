//! Asks for a file's name. It can be typed, since not every desktop has a file chooser to offer.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, bounded};
use eframe::egui::{Context, Ui};

use super::{CLOSE, DialogFlow, STAY, complain, focus_once};
use crate::gui::design::{ButtonWidget, Icon, widgets};
use crate::gui::message::{FilePurpose, Message, Outbox};
use crate::spawn;

/// A chooser that fails gives the same answer as one that is cancelled. An answer within this time counts as a failure.
const TOO_SOON_TO_CANCEL: Duration = Duration::from_millis(900);
const NO_CHOOSER: &str =
    "No file chooser could be opened on this desktop. Type the file's path instead.";
const NOTHING_CHOSEN: &str =
    "No file was chosen. If no chooser appeared, type the file's path instead.";

pub struct FilePrompt {
    purpose: FilePurpose,
    path: String,
    focused: bool,
    /// While the system's chooser is open, where its answer will come.
    chooser: Option<Receiver<Result<PathBuf, &'static str>>>,
    complaint: Option<&'static str>,
}

impl FilePrompt {
    pub fn new(purpose: FilePurpose) -> Self {
        let path = suggested_name(&purpose).map(|name| folder_for_saving().join(name));
        Self {
            purpose,
            path: path.unwrap_or_default().display().to_string(),
            focused: false,
            chooser: None,
            complaint: None,
        }
    }

    pub fn title(&self) -> String {
        match &self.purpose {
            FilePurpose::Job => "Print a file".into(),
            FilePurpose::Profile => "Use a profile".into(),
            FilePurpose::Logo(slot) => format!("Store a picture as {slot}"),
            FilePurpose::ComparePicture => "Compare with a saved picture".into(),
            FilePurpose::SaveReceipt { number, .. } => format!("Save receipt {number}"),
            FilePurpose::SaveEvidence => "Save the evidence".into(),
            FilePurpose::SaveShop => "Save the shop".into(),
        }
    }

    fn explanation(&self) -> &'static str {
        match &self.purpose {
            FilePurpose::Job => {
                "Raw bytes, hex, XML or a packet capture. It prints again whenever it is saved."
            }
            FilePurpose::Profile => "A .ron file that describes a model.",
            FilePurpose::Logo(_) => "A PNG, JPEG, BMP, GIF or WebP file.",
            FilePurpose::ComparePicture => "A PNG with one pixel for each dot, as Export saves it.",
            FilePurpose::SaveReceipt { .. } => "Type where to save it, or browse.",
            FilePurpose::SaveEvidence => {
                "A zip of this printer's receipts, timeline, model and settings."
            }
            FilePurpose::SaveShop => {
                "A .ron file of all the printers, for a colleague or a test run."
            }
        }
    }

    fn is_saving(&self) -> bool {
        suggested_name(&self.purpose).is_some()
    }

    fn verb(&self, path: &Path) -> &'static str {
        match &self.purpose {
            FilePurpose::Job => "Print the file",
            FilePurpose::Profile => "Use the profile",
            FilePurpose::Logo(_) => "Store the picture",
            FilePurpose::ComparePicture => "Compare them",
            _ if path.is_file() => "Replace the file",
            _ => "Save the file",
        }
    }

    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox) -> DialogFlow {
        if let Some(chooser) = &self.chooser
            && let Ok(answer) = chooser.try_recv()
        {
            self.chooser = None;
            match answer {
                Ok(path) => return self.accept(path, outbox),
                Err(why) => self.complaint = Some(why),
            }
        }
        widgets::hint(ui, self.explanation());
        let field = ui
            .add(widgets::text_field(&mut self.path, "The file's path"))
            .accessible_name("File name");
        focus_once(&field, ui, &mut self.focused);
        if field.changed() {
            self.complaint = None;
        }
        if let Some(complaint) = self.complaint {
            complain(ui, complaint);
        }

        let path = typed_path(&self.path);
        let has_path = !path.as_os_str().is_empty();
        let mut accepted = has_path && widgets::entered(ui, &field);
        ui.horizontal(|ui| {
            accepted |= ui
                .add_enabled(has_path, ButtonWidget::new(self.verb(&path)).primary())
                .clicked();
            let browse = ButtonWidget::new("Browse…").icon(Icon::FOLDER);
            if ui.add_enabled(self.chooser.is_none(), browse).clicked() {
                self.browse(ui.ctx().clone(), &path);
            }
        });
        if !accepted {
            return STAY;
        }
        if !self.is_saving() && !path.exists() {
            self.complaint = Some("There is no file of that name.");
            field.request_focus();
            return STAY;
        }
        self.accept(path, outbox)
    }

    fn accept(&self, path: PathBuf, outbox: &Outbox) -> DialogFlow {
        outbox.send(Message::FileChosen(self.purpose.clone(), path));
        CLOSE
    }

    fn browse(&mut self, context: Context, path: &Path) {
        let mut chooser = rfd::FileDialog::new().set_title(self.title());
        if let Some(folder) = path.parent().filter(|folder| folder.is_dir()) {
            chooser = chooser.set_directory(folder);
        }
        if let Some(name) = path.file_name() {
            chooser = chooser.set_file_name(name.to_string_lossy());
        }
        let saving = self.is_saving();
        let (sender, receiver) = bounded(1);
        let started = spawn::thread("file dialog", move || {
            let opened = Instant::now();
            let chosen = if saving {
                chooser.save_file()
            } else {
                chooser.pick_file()
            };
            let why = if opened.elapsed() < TOO_SOON_TO_CANCEL {
                NO_CHOOSER
            } else {
                NOTHING_CHOSEN
            };
            if sender.send(chosen.ok_or(why)).is_ok() {
                context.request_repaint();
            }
        });
        if started.is_ok() {
            self.complaint = None;
            self.chooser = Some(receiver);
        } else {
            self.complaint = Some(NO_CHOOSER);
            self.chooser = None;
        }
    }
}

/// The name to offer for a file that is to be saved. A file that is to be opened has none.
fn suggested_name(purpose: &FilePurpose) -> Option<String> {
    match purpose {
        FilePurpose::SaveReceipt { number, format } => {
            Some(format!("receipt-{number}.{}", format.extension()))
        }
        FilePurpose::SaveEvidence => Some("evidence.zip".into()),
        FilePurpose::SaveShop => Some("shop.ron".into()),
        _ => None,
    }
}

fn folder_for_saving() -> PathBuf {
    let folders = directories::UserDirs::new();
    match folders.as_ref().and_then(|folders| folders.download_dir()) {
        Some(downloads) if downloads.is_dir() => downloads.into(),
        _ => std::env::current_dir().unwrap_or_default(),
    }
}

/// A path as people type and paste it: with `~` for their home, or in the quotes that Explorer adds.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    match (text.strip_prefix("~/"), directories::UserDirs::new()) {
        (Some(rest), Some(folders)) => folders.home_dir().join(rest),
        _ => text.into(),
    }
}
