//! Explains a command that the model does not have, and says which models do have it.

use std::collections::HashMap;

use crate::device::Recorder;
use crate::paper::DiagnosticCode;
use crate::profile::{Emulation, Profile, built_in, built_in_ids};

const NUL: u8 = 0x00;
const CR: u8 = 0x0D;
/// The commands after which a host waits for a reply.
const QUESTIONS: [&str; 12] = [
    "DLE EOT", "DLE DC4", "ESC u", "ESC v", "FS g 2", "GS ( C", "GS ( E", "GS ( H", "GS I", "GS a",
    "GS g 2", "GS r",
];

#[derive(Debug, Default)]
pub struct UnknownCommands {
    /// The ids of the models that have a command, by its name. Finding them parses every profile,
    /// and a broken job can hold thousands of unknown commands.
    owners: HashMap<String, Vec<&'static str>>,
}

impl UnknownCommands {
    /// Reports the current command, of which the model has dropped `bytes`.
    pub fn report(
        &mut self,
        bytes: &[u8],
        skipped_by_length: bool,
        profile: &Profile,
        recorder: &mut Recorder,
    ) {
        let owners = match bytes {
            // Senders pad with NUL, and end lines with CR LF, on every model.
            [NUL] => return,
            [CR] => &[],
            _ => self.owners_of(recorder.command_name()),
        };
        let model = &profile.name;
        if bytes.len() == 1 && owners.is_empty() {
            let message = format!("the {model} ignores this control code");
            recorder.note(DiagnosticCode::UnknownCommand, message);
            return;
        }
        let effect = if skipped_by_length {
            "skips it by its length"
        } else if bytes.len() == 1 {
            "drops this byte and reads the rest as data"
        } else {
            "drops these two bytes and reads the rest as data"
        };
        let advice = if owners.is_empty() {
            "No model here has it".into()
        } else {
            format!("These have it: {}", owners.join(", "))
        };
        let silence = if QUESTIONS.contains(&recorder.command_name()) {
            " It sends no reply, so a host that waits for one hangs."
        } else {
            ""
        };
        let message = format!("the {model} has no such command, and {effect}.{silence} {advice}");
        recorder.warn(DiagnosticCode::UnknownCommand, message);
    }

    fn owners_of(&mut self, name: &str) -> &[&'static str] {
        self.owners.entry(name.into()).or_insert_with(|| {
            let has_it = |id: &&str| {
                built_in(id).is_ok_and(|model| {
                    model.emulation == Emulation::EscPos && model.has_command(name)
                })
            };
            built_in_ids().filter(has_it).collect()
        })
    }
}
