//! Jobs that the window sends itself: samples, pastes and files.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::App;
use super::files::{file_name, read};
use super::watcher::FileWatcher;
use crate::engine::ClientKind;
use crate::gui::message::PrintJob;
use crate::gui::samples::{Sample, samples};
use crate::gui::state::{ComparedPaper, Comparison};
use crate::input::{self, Form, Payload};
use crate::job::{Job, translate};
use crate::lang::xml::Translation;
use crate::printer::{NonVolatile, Options};
use crate::station::PrinterId;

impl App {
    pub(super) fn print(&mut self, job: PrintJob) -> Result<()> {
        match job {
            PrintJob::Bytes(bytes) => self.send_job(ClientKind::Api, "this window", bytes)?,
            PrintJob::Text(text) => {
                let job = input::read(Form::Auto, text.into())
                    .context("What is on the clipboard is not a job")?;
                let job = self.translate_for(self.state.printer().id, job)?;
                self.send_job(ClientKind::File, "the clipboard", job)?;
            }
            PrintJob::File(path) => {
                let job = self.read_job(&path)?;
                self.ensure_power()?;
                self.print_file(job, Some(path))?;
            }
            PrintJob::ChangedFile(printer, path) => {
                let job = self.translate_for(printer, self.read_job(&path)?)?;
                self.send_to(printer, ClientKind::File, &file_name(&path), job);
            }
            PrintJob::Sample(sample) => self.print_sample(sample)?,
            PrintJob::FirstSample => {
                let snapshot = self.state.snapshot();
                let mut samples = samples(&snapshot.profile, &snapshot.state.config).into_iter();
                self.print_sample(samples.next().context("this model has no samples")?)?;
            }
        }
        Ok(())
    }

    fn ensure_power(&self) -> Result<()> {
        ensure!(
            self.state.snapshot().state.power,
            "nothing was printed, because the printer is switched off"
        );
        Ok(())
    }

    fn send_job(
        &mut self,
        kind: ClientKind,
        sender: &str,
        job: impl Into<Translation>,
    ) -> Result<()> {
        self.ensure_power()?;
        self.send_to(self.state.printer().id, kind, sender, job);
        Ok(())
    }

    fn send_to(
        &mut self,
        id: PrinterId,
        kind: ClientKind,
        sender: &str,
        job: impl Into<Translation>,
    ) {
        if let Some(printer) = self.fleet.get(id) {
            printer.station.engine().print(kind, sender, job);
        }
        if id == self.state.printer().id {
            self.back_to_printer();
        }
    }

    /// An XML document is translated for the printer that is to print it.
    fn translate_for(&self, id: PrinterId, job: Payload) -> Result<Translation> {
        let printer = self.state.printers.iter().find(|printer| printer.id == id);
        let snapshot = &printer.context("the printer has been removed")?.snapshot;
        let translated = translate(job, &snapshot.profile, &snapshot.state.config);
        translated.context("Cannot print the document")
    }

    fn read_job(&self, path: &Path) -> Result<Payload> {
        let form = self.input.unwrap_or_else(|| Form::of_file(path));
        let job = input::read(form, read(path)?);
        job.with_context(|| format!("Cannot read {} as {form}", path.display()))
    }

    /// Prints a job, and watches the file that it came from.
    pub(super) fn print_file(&mut self, job: Payload, file: Option<PathBuf>) -> Result<()> {
        let job = self.translate_for(self.state.printer().id, job)?;
        let sender = file.as_deref().map_or("stdin".into(), file_name);
        self.send_to(self.state.printer().id, ClientKind::File, &sender, job);
        self.watch(file);
        Ok(())
    }

    pub(super) fn watch(&mut self, file: Option<PathBuf>) {
        let printer = self.state.printer().id;
        self.watcher = file
            .clone()
            .map(|file| FileWatcher::start(file, printer, self.outbox.clone()));
        self.state.watched_file = file;
    }

    fn print_sample(&mut self, sample: Sample) -> Result<()> {
        let Some((key, value)) = sample.needs else {
            return self.send_job(ClientKind::Sample, "a sample", sample.bytes);
        };
        let snapshot = self.state.snapshot();
        let profile = snapshot.profile.clone();
        let mut memory = NonVolatile {
            switches: snapshot.state.in_force.clone(),
            ..NonVolatile::default()
        };
        let options = Options {
            typeface: snapshot.options.typeface,
            ..Options::default()
        };
        self.compare_in_background(move || {
            let setting = profile.setting(&key)?;
            memory.switches.insert(key, value);
            let meaning = setting
                .choice(&memory.switches)
                .map_or("", |choice| &choice.meaning);
            let heading = format!("{}: {meaning}", setting.title);
            let paper = Job::new(profile.clone(), memory, options)
                .print(&sample.bytes)?
                .paper;
            let why =
                "It needs another setting, so it was printed on a copy. Your printer is as it was.";
            Ok(Comparison::side_by_side(
                sample.title.into(),
                why,
                vec![ComparedPaper::new(heading, paper)],
            ))
        });
        Ok(())
    }
}
