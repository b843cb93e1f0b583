//! ESC/POS, the language of Epson's printers and of most others.
//!
//! The [`table`] parses bytes into a [`Command`]. [`EscPos`] decides whether the printer's
//! state allows that command, and hands it to the function in [`perform`] for its family.

mod command;
mod decode;
mod interpret;
mod macros;
mod meaning;
mod mistakes;
mod modes;
mod perform;
mod real_time;
mod scanner;
mod status;
mod table;

pub use self::command::*;
use self::decode::EscPosDecoder;
use self::macros::Macros;
use self::mistakes::{CommandChecker, EscPosSyntax};
use self::modes::Modes;
use self::perform::FamilyModes;
use self::real_time::RealTimeModes;
pub use self::real_time::has_real_time_switch;
pub use self::scanner::EscPosScanner;
use self::status::AutomaticStatus;
pub use self::status::automatic_status;
use super::PrinterRequest;
use super::mistakes::TextChecker;
use super::table::Spec;
use super::text::TextDecoder;
use super::unknown::UnknownCommands;
use crate::device::hardware::Signals;
use crate::device::{CommandNames, Composer, Device, Host, Recorder};
use crate::paper::DiagnosticCode;
use crate::profile::Quirk;
use crate::units::Offset;

const COMMAND_NAMES: CommandNames = CommandNames {
    set_tabs: "ESC D",
    set_bar_width: "GS w",
    set_baseline: "GS $",
    set_page_area: "ESC W",
    end_kanji: "FS .",
    end_shift_jis: "FS C 0 and FS .",
};

/// Every ESC/POS command of every model.
pub fn specs() -> impl Iterator<Item = &'static Spec> {
    table::rows().map(|row| &row.spec)
}

/// The ESC/POS interpreter. It keeps only the state that the device has no use for.
pub struct EscPos {
    decoder: EscPosDecoder,
    modes: Modes,
    families: FamilyModes,
    text: TextDecoder,
    macros: Macros,
    automatic_status: AutomaticStatus,
    real_time: RealTimeModes,
    text_checker: TextChecker,
    command_checker: CommandChecker,
    unknown: UnknownCommands,
    request: Option<PrinterRequest>,
}

pub struct SavedEscPosModes {
    modes: Modes,
    families: FamilyModes,
    text: TextDecoder,
    real_time: RealTimeModes,
}

impl EscPos {
    pub fn new(device: &mut Device) -> Self {
        device.recorder.set_command_names(&COMMAND_NAMES);
        perform::apply_custom_values(device);
        let profile = &device.profile;
        Self {
            decoder: EscPosDecoder::new(profile),
            modes: Modes::new(profile),
            families: FamilyModes::default(),
            text: TextDecoder::new(profile, device.memory.config()),
            macros: Macros::default(),
            automatic_status: AutomaticStatus::new(profile.clone()),
            real_time: RealTimeModes::default(),
            text_checker: TextChecker::default(),
            command_checker: CommandChecker::new(profile.clone()),
            unknown: UnknownCommands::default(),
            request: None,
        }
    }

    pub fn text(&self) -> &TextDecoder {
        &self.text
    }

    pub fn text_mut(&mut self) -> &mut TextDecoder {
        &mut self.text
    }

    pub fn macros(&self) -> &Macros {
        &self.macros
    }

    pub fn take_request(&mut self) -> Option<PrinterRequest> {
        self.request.take()
    }

    pub fn name_of_start(&self, bytes: &[u8]) -> String {
        self.decoder.name_of_start(bytes)
    }

    pub fn describe_modes(&self, composer: &Composer) -> String {
        super::describe_modes(&self.text, composer, self.modes.selected)
    }

    pub fn report_status(&mut self, signals: Signals, recorder: &mut Recorder) {
        self.automatic_status.report(signals, recorder);
    }

    pub fn forget_host(&mut self, host: Host) {
        self.automatic_status.unsubscribe(host);
    }

    pub fn reset(&mut self, device: &mut Device) {
        device.reset();
        self.restore_default_modes(device);
        self.macros = Macros::default();
        self.automatic_status.unsubscribe_all();
    }

    /// Carries out `ESC @`. Unlike a reset, it keeps the macro and the download graphics.
    fn initialize(&mut self, device: &mut Device) {
        let composer = &device.composer;
        if let Some(offset) = composer.first_in_line().or(composer.first_unprinted()) {
            let message = "ESC @ cleared this from the print buffer before it was printed; send LF \
                           or FF first";
            let recorder = &mut device.recorder;
            recorder.warn_at(offset, DiagnosticCode::UnprintedData, message);
        }
        if device.profile.has(Quirk::InitializeReadsSwitches) {
            device.memory.read_switches();
        }
        if !device.profile.has(Quirk::InitializeKeepsAsb) {
            self.automatic_status.unsubscribe(device.recorder.host());
        }
        device.initialize();
        self.restore_default_modes(device);
    }

    /// Resets the printer after a command that has stored something. A real printer loses what
    /// arrives meanwhile, but that depends on the host's speed, and our paper must not.
    fn reset_after_storing(&mut self, device: &mut Device) {
        self.reset(device);
        let message = "the printer resets after storing, and a real one drops what is sent \
                       meanwhile; wait before sending more";
        device
            .recorder
            .note(DiagnosticCode::IgnoredCommand, message);
    }

    fn restore_default_modes(&mut self, device: &mut Device) {
        perform::apply_custom_values(device);
        self.modes = Modes::new(&device.profile);
        self.families = FamilyModes::default();
        self.text = TextDecoder::new(&device.profile, device.memory.config());
        self.real_time = RealTimeModes::default();
    }

    pub fn take_modes(&mut self, device: &Device) -> SavedEscPosModes {
        let text = TextDecoder::new(&device.profile, device.memory.config());
        SavedEscPosModes {
            modes: std::mem::replace(&mut self.modes, Modes::new(&device.profile)),
            families: std::mem::take(&mut self.families),
            text: std::mem::replace(&mut self.text, text),
            real_time: std::mem::take(&mut self.real_time),
        }
    }

    pub fn restore_modes(&mut self, saved: SavedEscPosModes) {
        self.modes = saved.modes;
        self.families = saved.families;
        self.text = saved.text;
        self.real_time = saved.real_time;
    }

    pub fn clear_buffers(&mut self) {
        self.macros.stop();
        self.command_checker.clear();
        self.families.pictures.drop_buffered();
        self.text.drop_half_character();
    }

    pub fn check_text(&mut self, device: &mut Device) {
        self.text_checker.check(&self.text, device);
    }

    /// `unread` is the start of a command that has not ended.
    pub fn check_commands(&mut self, unread: &[u8], device: &mut Device) {
        let syntax = EscPosSyntax::new(&self.decoder, &device.profile);
        self.command_checker
            .end_job(unread, &syntax, &mut device.recorder);
    }

    pub fn end_job(&mut self, device: &mut Device) {
        self.text.end_half_character(device);
        self.text_checker.end_job();
        if let Some((offset, message)) = self.first_unprinted(&device.composer) {
            let recorder = &mut device.recorder;
            recorder.warn_at(offset, DiagnosticCode::UnprintedData, message);
        }
    }

    pub fn abandon_job(&mut self) {
        self.macros.abandon_definition();
    }

    /// Where the job has left something unprinted, and what it should have sent.
    fn first_unprinted(&self, composer: &Composer) -> Option<(Offset, &'static str)> {
        if let Some(offset) = composer.first_unprinted() {
            let message = if composer.is_in_page_mode() {
                "the page was never printed; end it with FF"
            } else if composer.is_in_batch() {
                "the batch was never printed; end it with ESC ( Y"
            } else {
                "the last line stays in the print buffer, unprinted; end it with LF"
            };
            return Some((offset, message));
        }
        if let Some(offset) = self.families.pictures.buffered_since() {
            let message =
                "GS ( L: the picture was buffered but never printed; follow it with function 50";
            return Some((offset, message));
        }
        let macro_start = self.macros.defining_since();
        let offset = macro_start.or(composer.form_recording_since())?;
        let message =
            "this macro or form was begun and never ended, so it takes in all that follows";
        Some((offset, message))
    }

    pub fn why_dropping_jobs(&self) -> Option<&'static str> {
        if !self.modes.selected {
            Some("The host has deselected the printer, so data is dropped. It must send ESC = 1.")
        } else if self.modes.user_mode {
            Some("The host has left the printer in user set-up mode. Switch off and on.")
        } else {
            None
        }
    }
}

pub fn why_holding_print(composer: &Composer) -> Option<&'static str> {
    if composer.form_recording_since().is_some() {
        Some("Printing goes into a stored form until the host sends FS R.")
    } else if composer.is_in_page_mode() {
        Some("A page is being put together. It prints when the host sends FF.")
    } else if !composer.is_line_empty() {
        Some("A line waits in the print buffer. It prints when the host sends LF.")
    } else {
        None
    }
}
