//! Starting, choosing, changing and removing printers, and their ways in.

use std::sync::PoisonError;

use anyhow::{Context, Result};

use super::App;
use super::update::Undo;
use crate::engine::Engine;
use crate::gui::message::{PrinterMessage, ShopMessage};
use crate::gui::state::{
    BackgroundQuery, LinkEntry, PaperColumn, PrinterEntry, SavedLinks, SavedPrinter, sentence,
};
use crate::printer::Options;
use crate::station::{LinkKind, PrinterId, PrinterSpec};

/// A new printer takes the first free one of these. Star's libraries expect a status port at 9101.
const SPARE_PORTS: std::ops::Range<u16> = 9102..9200;

impl App {
    /// Runs `work` on a printer's own thread, if that printer is still there.
    pub(super) fn call(&self, id: PrinterId, work: impl FnOnce(&mut Engine) + Send + 'static) {
        if let Some(printer) = self.fleet.get(id) {
            printer.station.engine().call(work);
        }
    }

    pub(super) fn change_options(&self, change: impl Fn(&mut Options) + Copy + Send + 'static) {
        for printer in &self.state.printers {
            self.call(printer.id, move |engine| change(engine.printer().options()));
        }
    }

    pub(super) fn apply_to_printer(&mut self, message: PrinterMessage) {
        if matches!(message, PrinterMessage::FactoryReset) {
            self.offer_undo_of_memory("The printer is as it left the factory.");
        }
        self.call(self.state.printer().id, move |engine| {
            let printer = engine.printer();
            let refusal = match message {
                PrinterMessage::Act(action) => {
                    printer.act(action).err().map(|error| error.to_string())
                }
                PrinterMessage::Set { key, value } => printer
                    .set(&key, &value)
                    .err()
                    .map(|error| error.to_string()),
                PrinterMessage::FactoryReset => {
                    printer.restore_factory_state();
                    None
                }
            };
            if let Some(refusal) = refusal {
                engine.report(refusal);
            }
        });
    }

    /// Saves the current printer's memory for Undo, so it must be called before that memory is changed.
    pub(super) fn offer_undo_of_memory(&mut self, text: &str) {
        let printer = self.state.printer();
        let undo = Undo::ChangedMemory {
            printer: printer.id,
            model: printer.snapshot.profile.id.clone(),
            memory: printer.snapshot.state.nv.clone().into(),
        };
        self.offer_undo(text, undo);
    }

    pub(super) fn change_shop(&mut self, message: ShopMessage) -> Result<()> {
        match message {
            ShopMessage::Choose(id) => {
                let index = self
                    .state
                    .printers
                    .iter()
                    .position(|printer| printer.id == id);
                if let Some(index) = index
                    && index != self.state.current
                {
                    self.choose_printer(index);
                }
                Ok(())
            }
            ShopMessage::Add { name, model } => self.add_new_printer(name, model),
            ShopMessage::Rename(name) => self.rename_printer(name),
            ShopMessage::Remove => self.remove_printer(),
            ShopMessage::ChangeModel(model) => self.change_model(model),
            ShopMessage::OpenLink { kind, target } => self.set_link(kind, Some(target)),
            ShopMessage::CloseLink(kind) => self.set_link(kind, None),
        }
    }

    /// Starts a printer and adds it to the state. Returns any warnings about its links.
    pub(super) fn start_printer(&mut self, spec: &PrinterSpec) -> Result<Vec<String>> {
        let added = self.fleet.add(spec)?;
        let id = added.id;
        let station = &self.fleet.get(id).context("the printer has gone")?.station;

        let mailbox = self.mailbox.clone();
        let context = self.outbox.context().clone();
        let publish = move |snapshot| {
            mailbox
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(id, snapshot);
            context.request_repaint();
        };
        let watching = station.engine().ask(|engine| engine.watch(publish));
        let ((), snapshot) = watching.context("the printer did not start")?;

        let mut troubles = station.exposure_warnings();
        let mut links = Vec::new();
        for (kind, target) in &spec.links {
            let failure = added.link_errors.iter().find(|(failed, _)| failed == kind);
            let why = failure
                .map(|(_, error)| sentence(&error.to_string()))
                .unwrap_or_default();
            if failure.is_some() {
                troubles.push(format!(
                    "{}: {why} You can change that under Connect.",
                    spec.name
                ));
            }
            links.push(LinkEntry {
                kind: *kind,
                target: target.clone(),
                endpoint: station.endpoint(*kind).cloned().ok_or(why),
                certificate: station.certificate(*kind).map(Into::into),
            });
        }
        self.state.printers.push(PrinterEntry {
            id,
            name: spec.name.clone(),
            snapshot,
            history: station.history().clone(),
            links,
        });
        Ok(troubles)
    }

    pub(super) fn choose_printer(&mut self, index: usize) {
        let state = &mut self.state;
        state.current = index;
        state.roll = PaperColumn::default();
        state.history.query = BackgroundQuery::default();
        state.timeline = BackgroundQuery::default();
        // The other side of a comparison may be a receipt of another printer.
        let first_to_compare = state.first_to_compare.take();
        self.back_to_printer();
        self.state.first_to_compare = first_to_compare;
        self.follow_printer();
    }

    fn add_new_printer(&mut self, name: String, model: String) -> Result<()> {
        let options = self.state.snapshot().options;
        self.add_printer(&PrinterSpec {
            name,
            model,
            timing: Some(options.timing),
            customer_takes: Some(options.customer_takes),
            ..PrinterSpec::default()
        })?;
        let mut addresses = SPARE_PORTS.map(|port| format!("127.0.0.1:{port}"));
        let Some(address) = addresses.find(|address| self.try_tcp(address)) else {
            anyhow::bail!("no TCP port was free for it; choose one under Connect");
        };
        self.confirm(&format!(
            "{} is listening on {address}",
            self.state.printer().name
        ));
        self.remember_printer(|saved| saved.links.set(LinkKind::Tcp, Some(address)))
    }

    /// Opens the current printer's TCP link at this address. Returns whether that worked.
    fn try_tcp(&mut self, address: &str) -> bool {
        // An address that another printer asked for is not free, even if that printer could not open it this time.
        let mut links = self
            .state
            .printers
            .iter()
            .flat_map(|printer| &printer.links);
        if links.any(|link| link.target == address) {
            return false;
        }
        self.switch_link(LinkKind::Tcp, Some(address.into()));
        let link = self.state.printer().link(LinkKind::Tcp);
        link.is_some_and(|link| link.endpoint.is_ok())
    }

    pub(super) fn add_printer(&mut self, spec: &PrinterSpec) -> Result<()> {
        for trouble in self.start_printer(spec)? {
            self.show_trouble(&trouble);
        }
        self.choose_printer(self.state.printers.len() - 1);
        if !self.remembers_printers {
            return Ok(());
        }
        let mut links = SavedLinks::default();
        for (kind, target) in &spec.links {
            links.set(*kind, Some(target.clone()));
        }
        let running = self.fleet.get(self.state.printer().id);
        let saved = SavedPrinter {
            name: spec.name.clone(),
            model: spec.model.clone(),
            folder: running.map(|printer| printer.spec().folder().into()),
            links,
        };
        self.remember(|preferences| {
            preferences
                .more_printers
                .retain(|other| other.name != saved.name);
            preferences.more_printers.push(saved);
        })
    }

    fn rename_printer(&mut self, name: String) -> Result<()> {
        self.fleet.rename(self.state.printer().id, &name)?;
        let remembered = self.remember_printer(|saved| saved.name = name.clone());
        self.state.printers[self.state.current].name = name;
        remembered
    }

    fn remove_printer(&mut self) -> Result<()> {
        let index = self.state.current;
        anyhow::ensure!(index > 0, "the first printer cannot be removed");
        let removed = self.state.printers.remove(index);
        self.choose_printer(index - 1);
        if let Some(spec) = self.fleet.remove(removed.id) {
            let text = format!("{} was removed.", removed.name);
            self.offer_undo(&text, Undo::RemovedPrinter(spec.into()));
        }
        if !self.remembers_printers {
            return Ok(());
        }
        self.remember(|preferences| {
            preferences
                .more_printers
                .retain(|saved| saved.name != removed.name)
        })
    }

    pub(super) fn change_model(&mut self, model: String) -> Result<()> {
        self.fleet.change_model(self.state.printer().id, &model)?;
        self.back_to_printer();
        self.remember_printer(|saved| saved.model = model)
    }

    /// Switches a link on, or off if `target` is `None`, and saves that in the preferences.
    fn set_link(&mut self, kind: LinkKind, target: Option<String>) -> Result<()> {
        self.switch_link(kind, target.clone());
        // An address that does not work is not saved, or it would give a warning at every start.
        let link = self.state.printer().link(kind);
        if link.is_some_and(|link| link.endpoint.is_err()) {
            return Ok(());
        }
        self.remember_printer(|saved| saved.links.set(kind, target))
    }

    fn switch_link(&mut self, kind: LinkKind, target: Option<String>) {
        let entry = &mut self.state.printers[self.state.current];
        let Some(printer) = self.fleet.get_mut(entry.id) else {
            return;
        };
        entry.links.retain(|link| link.kind != kind);
        printer.station.close(kind);
        let Some(target) = target else {
            return;
        };
        let endpoint = if target.is_empty() && kind != LinkKind::VirtualPort {
            Err("Fill in the field above first.".into())
        } else {
            let opened = printer.station.open(kind, &target);
            opened
                .cloned()
                .map_err(|error| sentence(&error.to_string()))
        };
        entry.links.push(LinkEntry {
            kind,
            target,
            endpoint,
            certificate: printer.station.certificate(kind).map(Into::into),
        });
    }

    /// Changes only what the user changed, so that options given for this one run are not remembered.
    fn remember_printer(&mut self, change: impl FnOnce(&mut SavedPrinter)) -> Result<()> {
        if !self.remembers_printers {
            return Ok(());
        }
        if self.state.current == 0 {
            let mut first = self.preferences.first_printer();
            change(&mut first);
            return self.remember(|preferences| preferences.set_first_printer(first));
        }
        let name = self.state.printer().name.clone();
        self.remember(|preferences| {
            let mut printers = preferences.more_printers.iter_mut();
            if let Some(saved) = printers.find(|saved| saved.name == name) {
                change(saved);
            }
        })
    }
}
