//! Puts another printer on the same connections.

use std::sync::Arc;

use super::Engine;
use super::authorship::Authorship;
use super::model::LoadedModel;
use crate::printer::{Action, NonVolatile, Printer};
use crate::profile::Profile;

impl Engine {
    /// Puts another model on the same connections. What the old one had printed is torn off and kept.
    pub fn change_model(&mut self, model: LoadedModel) {
        self.retire_printer();
        self.storage.report_unsaved_memory();
        self.storage.replace_state_file(model.state_file);
        self.install_printer(model.profile, model.nv);
    }

    /// The same as [`change_model`](Self::change_model), but the new printer has the old one's memory.
    pub fn change_profile(&mut self, profile: Arc<Profile>) {
        self.retire_printer();
        self.install_printer(profile, self.printer.non_volatile().clone());
    }

    /// Restarts the printer with other switches and stored pictures.
    pub fn replace_memory(&mut self, memory: NonVolatile) {
        self.retire_printer();
        self.install_printer(self.printer.profile().clone(), memory);
        self.storage.mark_memory_changed();
    }

    fn retire_printer(&mut self) {
        self.act_if_possible(Action::Power(false));
        self.act_if_possible(Action::Tear);
        self.save_memory();
    }

    fn install_printer(&mut self, profile: Arc<Profile>, memory: NonVolatile) {
        self.printer = Printer::new(profile, memory, *self.printer.options());
        for (&host, client) in &mut self.clients {
            client.scan_with(self.printer.real_time_scanner());
            self.printer.connect(host, client.kind().host_link());
        }
        self.log.model_changed(&self.printer);
        self.storage_failure = None;
        self.told_of_power_off = false;
        self.authorship = Authorship::default();
        self.printer.set_time(self.now);
        let host = self.turns.current().unwrap_or_default();
        self.printer.begin_turn(host, None);
    }
}
