//! Spots the mistakes that senders make in ESC/POS commands. The paper is not affected.

use std::sync::Arc;

use super::decode::{ESC, EscPosDecoder, FS, GS};
use super::{BarcodeCommand, Command, EscPosScanner, HardwareCommand};
use crate::device::Recorder;
use crate::lang::mistakes::{
    Framing, FramingChecker, LengthField, ManglingChecker, Reading, SpillChecker, Syntax,
};
use crate::lang::table::Context;
use crate::paper::DiagnosticCode;
use crate::profile::Profile;
use crate::units::Offset;

const RS: u8 = 0x1E;
/// Only a command that is at least this long can hide a real-time command in its data.
const SHORTEST_WITH_DATA: usize = 5;

pub struct CommandChecker {
    framing: FramingChecker,
    mangling: ManglingChecker,
    spill: SpillChecker,
    scanner: EscPosScanner,
}

impl CommandChecker {
    pub fn new(profile: Arc<Profile>) -> Self {
        Self {
            framing: FramingChecker::default(),
            mangling: ManglingChecker::default(),
            spill: SpillChecker::default(),
            scanner: EscPosScanner::new(profile),
        }
    }

    /// `unread` is the start of a command that never ended.
    pub fn end_job(&mut self, unread: &[u8], syntax: &EscPosSyntax<'_>, recorder: &mut Recorder) {
        self.mangling.end_job();
        self.spill.end_job();
        self.framing.end_job(unread, syntax, recorder);
    }

    pub fn clear(&mut self) {
        self.framing.clear();
    }

    /// Looks at text that follows a command, and returns how many of its bytes are really the
    /// end of that command's mangled parameter.
    pub fn check_text(
        &mut self,
        bytes: &[u8],
        syntax: &EscPosSyntax<'_>,
        recorder: &mut Recorder,
    ) -> usize {
        self.framing.add_text(bytes, syntax, recorder);
        self.mangling.check_text(bytes, recorder)
    }

    pub fn check_command(
        &mut self,
        bytes: &[u8],
        command: Option<&Command<'_>>,
        syntax: &EscPosSyntax<'_>,
        recorder: &mut Recorder,
    ) {
        self.framing
            .add_command(bytes, is_sound(command), syntax, recorder);
        if matches!(
            command,
            Some(Command::Hardware(HardwareCommand::Cut { .. }))
        ) {
            self.framing.end_receipt(syntax, recorder);
        }
        let is_picture = matches!(command, Some(Command::Picture(_) | Command::Define(_)));
        self.mangling.check_command(bytes, is_picture, recorder);
        self.spill
            .add_command(bytes, command.is_some(), is_picture, recorder);
        let Some(model) = star_model_for(bytes) else {
            return;
        };
        recorder.warn_of_other_language(&format!(
            "this looks like a Star command; set the sender to ESC/POS (Epson), or use a Star model such as {model}"
        ));
    }

    pub fn check_for_real_time(&mut self, bytes: &[u8], recorder: &mut Recorder) {
        if bytes.len() < SHORTEST_WITH_DATA {
            return;
        }
        self.scanner.restart();
        let Some(found) = self.scanner.find(bytes) else {
            return;
        };
        let message = format!(
            "{}: its data holds the bytes of {}, which the printer also obeys as they arrive, so \
             the host may get a reply that it did not ask for; change one dot there, or switch \
             real-time commands off first",
            recorder.command_name(),
            found.command.name()
        );
        let offset = recorder.command_start() + (found.end - found.length) as Offset;
        recorder.warn_at(offset, DiagnosticCode::RealTimeInData, message);
    }
}

/// If the command is one of Star's, a model that has it. Such a command gets a warning about the sender's language, in
/// place of the one for an unknown command.
pub fn star_model_for(command: &[u8]) -> Option<&'static str> {
    match command {
        [ESC, GS | RS] => Some("star-mc-print3"),
        [ESC, b'*', b'r'] => Some("star-tsp143iii"),
        _ => None,
    }
}

/// Whether a command was decoded, and is not a barcode with a flaw in its data.
fn is_sound(command: Option<&Command<'_>>) -> bool {
    !matches!(
        command,
        None | Some(Command::Barcode(BarcodeCommand::Print {
            flaw: Some(_),
            ..
        }))
    )
}

/// ESC/POS as one model reads it.
pub struct EscPosSyntax<'a> {
    decoder: &'a EscPosDecoder,
    profile: &'a Profile,
}

impl<'a> EscPosSyntax<'a> {
    pub fn new(decoder: &'a EscPosDecoder, profile: &'a Profile) -> Self {
        Self { decoder, profile }
    }
}

impl Syntax for EscPosSyntax<'_> {
    fn framing(&self, command: &[u8]) -> Framing {
        let columns = |unit| Framing::Picture(LengthField { bytes: 3..5, unit });
        match *command {
            // Tab positions.
            [ESC, b'D', ..] => Framing::List { start: 2 },
            // Barcodes, first those that end at a NUL and then those that give their length.
            [GS, b'k', 0..=6, _, ..] => Framing::Terminated {
                start: 3,
                terminator: 0,
            },
            [GS, b'k', 65..=u8::MAX, _, ..] => Framing::Barcode(LengthField::of_bytes(3..4)),
            // Function 80 stores a symbol's data.
            [GS, b'(', b'k', _, _, _, 80, ..] => Framing::Symbol(LengthField::of_bytes(3..5)),
            [ESC | FS | GS, b'(', _, _, _, ..] => Framing::Function(LengthField::of_bytes(3..5)),
            [GS, b'8', b'L', _, _, _, _, ..] => Framing::Function(LengthField::of_bytes(3..7)),
            // A bit image counts its columns, of one byte or of three. A raster image counts its rows.
            [ESC, b'*', 0 | 1, _, _, ..] => columns(1),
            [ESC, b'*', 32 | 33, _, _, ..] => columns(3),
            [GS, b'v', b'0', _, low, high, _, _, ..] if [low, high] != [0, 0] => {
                let unit = u16::from_le_bytes([low, high]).into();
                Framing::Picture(LengthField { bytes: 6..8, unit })
            }
            _ => Framing::Fixed,
        }
    }

    fn read(&self, bytes: &[u8]) -> Reading {
        match self.decoder.decode(bytes, Context::at_rest(self.profile)) {
            Ok(decoded) if is_sound(decoded.command()) => Reading::Command {
                name: decoded.name,
                length: decoded.length,
            },
            Ok(_) => Reading::Other,
            Err(incomplete) => Reading::Incomplete {
                name: self.decoder.name_of_start(bytes),
                least_length: incomplete.least_length,
            },
        }
    }
}
