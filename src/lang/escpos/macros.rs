//! The macro: bytes that are stored once, between two `GS :`, and run many times by `GS ^`.

use std::sync::Arc;
use std::time::Duration;

use super::{Command, DefineCommand, HardwareCommand, MacroCommand, PictureCommand, SetUpCommand};
use crate::device::{Hardware, Recorder};
use crate::lang::table::Decoded;
use crate::paper::DiagnosticCode;
use crate::profile::{Profile, Quirk};
use crate::units::Offset;

#[derive(Debug, Default)]
pub struct Macros {
    stored: Arc<[u8]>,
    definition: Option<Definition>,
    playback: Option<Playback>,
}

#[derive(Debug)]
struct Definition {
    since: Offset,
    bytes: Vec<u8>,
}

#[derive(Debug)]
struct Playback {
    /// The index of the next stored byte. Between two runs, it is the macro's length.
    position: usize,
    runs_left: u8,
    /// The wait before each run.
    delay: Duration,
    waits_for_feed: bool,
}

/// How much of a command or text is only stored in the macro, and so must not be carried out now.
#[derive(Debug, PartialEq, Eq)]
pub enum MacroTakes {
    /// All of it is carried out now. Most models do that even while they store it.
    Nothing,
    All,
    /// The macro became full after this many bytes of text, and the rest prints now.
    TextUpTo(usize),
}

impl Macros {
    pub fn is_running(&self) -> bool {
        self.playback.is_some()
    }

    pub fn runs_on_feed(&self) -> bool {
        let playback = self.playback.as_ref();
        playback.is_some_and(|playback| playback.waits_for_feed)
    }

    /// The offset of the command that began a definition which has not ended.
    pub fn defining_since(&self) -> Option<Offset> {
        Some(self.definition.as_ref()?.since)
    }

    pub fn stop(&mut self) {
        self.playback = None;
    }

    /// A definition that is broken off also clears the macro that it was to replace.
    pub fn abandon_definition(&mut self) {
        if self.definition.take().is_some() {
            self.stored = Arc::default();
        }
    }

    pub fn perform(&mut self, command: MacroCommand, profile: &Profile, recorder: &mut Recorder) {
        if self.is_running() {
            return;
        }
        let MacroCommand::Run {
            times,
            ticks,
            on_feed,
        } = command
        else {
            self.begin_or_end_definition(profile, recorder);
            return;
        };
        if self.definition.is_some() {
            self.abandon_definition();
            let message = "it came while the macro was being defined, which clears the macro; end \
                           it with GS : first";
            recorder.warn(DiagnosticCode::IgnoredCommand, message);
        } else if self.stored.is_empty() {
            let message = "no macro is defined; put its bytes between two GS : commands";
            recorder.warn(DiagnosticCode::IgnoredCommand, message);
        } else {
            let delay = profile.memory.macro_tick_ms.times(ticks);
            self.play(times, delay.into(), on_feed);
        }
    }

    fn begin_or_end_definition(&mut self, profile: &Profile, recorder: &Recorder) {
        let Some(definition) = self.definition.take() else {
            self.definition = Some(Definition {
                since: recorder.command_start(),
                bytes: Vec::new(),
            });
            return;
        };
        self.stored = definition.bytes.into();
        if profile.has(Quirk::MacroRunsAfterDefinition) {
            let waits_for_feed = false;
            self.play(1, Duration::ZERO, waits_for_feed);
        }
    }

    fn play(&mut self, runs_left: u8, delay: Duration, waits_for_feed: bool) {
        self.playback = Some(Playback {
            position: self.stored.len(),
            runs_left,
            delay,
            waits_for_feed,
        });
    }

    /// Adds the current command to the definition, if one is under way.
    pub fn store(
        &mut self,
        bytes: &[u8],
        decoded: &Decoded<Command<'_>>,
        profile: &Profile,
        recorder: &mut Recorder,
    ) -> MacroTakes {
        let Some(definition) = &mut self.definition else {
            return MacroTakes::Nothing;
        };
        let only_stores = profile.has(Quirk::MacroRunsAfterDefinition);
        match decoded.command() {
            Some(Command::Macro(_) | Command::RealTime(_)) => return MacroTakes::Nothing,
            Some(Command::Hardware(HardwareCommand::TestPrint(_))) if only_stores => {
                // Nothing of the macro has printed yet, and no reset follows to clear it.
                self.begin_or_end_definition(profile, recorder);
                return MacroTakes::Nothing;
            }
            Some(command) if breaks_definition(command, only_stores) => {
                self.abandon_definition();
                let message =
                    "it cannot be part of a macro, so the macro's definition ends and is cleared";
                recorder.warn(DiagnosticCode::IgnoredCommand, message);
                return MacroTakes::Nothing;
            }
            _ => {}
        }

        let capacity = profile.memory.macro_bytes;
        let kept = bytes.len().min(capacity - definition.bytes.len());
        definition.bytes.extend_from_slice(&bytes[..kept]);
        let overflows = kept < bytes.len();
        if overflows {
            let message =
                format!("GS :: the macro holds {capacity} bytes, and the rest is not part of it");
            let offset = recorder.command_start() + kept as Offset;
            recorder.warn_at(offset, DiagnosticCode::Clipped, message);
        }
        if only_stores && !overflows {
            MacroTakes::All
        } else if only_stores && decoded.is_text() {
            MacroTakes::TextUpTo(kept)
        } else {
            MacroTakes::Nothing
        }
    }

    /// The stored bytes, and how far the present run has come in them.
    pub fn stored_and_position(&self) -> (Arc<[u8]>, usize) {
        let position = match &self.playback {
            Some(playback) => playback.position.min(self.stored.len()),
            None => self.stored.len(),
        };
        (self.stored.clone(), position)
    }

    pub fn advance(&mut self, count: usize) {
        if let Some(playback) = &mut self.playback {
            playback.position += count;
        }
    }

    /// Queues the waits that come before the next run, or ends the playback if none is left.
    pub fn start_next_run(&mut self, hardware: &mut Hardware) {
        self.playback.take_if(|playback| playback.runs_left == 0);
        let Some(playback) = &mut self.playback else {
            return;
        };
        playback.runs_left -= 1;
        playback.position = 0;
        hardware.queue_wait(playback.delay);
        if playback.waits_for_feed {
            hardware.queue_wait_for_feed_button();
        }
    }
}

/// Whether the manuals forbid this command in a macro. They differ about pictures.
fn breaks_definition(command: &Command<'_>, only_stores: bool) -> bool {
    match command {
        Command::Define(DefineCommand::NvImages { .. })
        | Command::Hardware(HardwareCommand::TestPrint(_))
        | Command::SetUp(SetUpCommand::UserMode(_) | SetUpCommand::WriteUserData { .. }) => true,
        Command::Define(DefineCommand::Image(_)) => only_stores,
        Command::Picture(PictureCommand::Raster(..)) => !only_stores,
        _ => false,
    }
}
