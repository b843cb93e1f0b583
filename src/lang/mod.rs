//! The printer languages, which turn bytes into calls on the device.
//!
//! Each language has a command [`table`], its own modes and its own status format. They
//! share the reading of [`text`] and the search for [`mistakes`], and know nothing of each other.

mod description;
pub mod escpos;
mod mistakes;
mod real_time;
mod real_time_origin;
pub mod star;
pub mod table;
mod text;
mod unknown;
pub mod xml;

use self::description::describe_modes;
use self::escpos::EscPos;
pub use self::mistakes::FormatChecker;
pub use self::real_time::{RealTimeCommand, RealTimeScanner};
pub use self::real_time_origin::{FoundRealTime, RealTimeOrigin};
use self::star::{Star, StatusFrame};
use self::table::{Incomplete, Spec};
use self::text::TextDecoder;
pub use self::text::{HalfCharacter, TextCode};
use crate::device::hardware::Signals;
use crate::device::{Device, Host, Recorder};
use crate::font::CodePage;
use crate::profile::{Emulation, Fault, Profile};

/// Something that a command asks for, and that only the printer as a whole can do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PrinterRequest {
    TestPrint(TestPrint),
    PowerOff,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TestPrint {
    HexDump,
    /// The self-test, which lists the settings.
    Status,
    /// Lines of all the characters, each shifted by one.
    Rolling,
}

/// The commands that a model acts on when it speaks this language, in the order of their bytes.
pub fn commands_of(profile: &Profile, language: Emulation) -> Vec<&'static Spec> {
    let lists = |ids: &[String], spec: &Spec| ids.iter().any(|id| id == spec.id);
    let acts_on =
        |spec: &&Spec| lists(&profile.commands, spec) && !lists(&profile.inert_commands, spec);
    let mut commands: Vec<_> = match language {
        Emulation::EscPos => escpos::specs().filter(acts_on).collect(),
        _ => star::specs(language).collect(),
    };
    commands.sort_by_key(|spec| spec.prefix());
    commands
}

/// The interpreter of the language that the printer speaks. The set is closed, so this is an enum
/// and no call goes through a trait object.
pub enum Language {
    EscPos(Box<EscPos>),
    Star(Box<Star>),
}

/// The modes that a language's initialize command resets, saved so that they can be put back after a job.
pub enum LanguageModes {
    EscPos(Box<escpos::SavedEscPosModes>),
    Star(Box<star::SavedStarModes>),
}

impl Language {
    pub fn new(device: &mut Device) -> Self {
        match device.memory.config().emulation {
            Emulation::EscPos => Self::EscPos(EscPos::new(device).into()),
            _ => Self::Star(Star::new(device).into()),
        }
    }

    /// Changes to the language that the switches choose, if a reset has read new ones.
    pub fn follow_switches(&mut self, device: &mut Device) {
        let spoken = match self {
            Self::EscPos(_) => Emulation::EscPos,
            Self::Star(star) => star.language(),
        };
        if spoken != device.memory.config().emulation {
            *self = Self::new(device);
        }
    }

    /// Carries out the command or the text that `unread` starts with, and returns its length.
    pub fn interpret(&mut self, unread: &[u8], device: &mut Device) -> Result<usize, Incomplete> {
        match self {
            Self::EscPos(escpos) => escpos.interpret(unread, device),
            Self::Star(star) => star.interpret(unread, device),
        }
    }

    /// Whether stored commands are running. No bytes are read until they are done.
    pub fn is_running_macro(&self) -> bool {
        match self {
            Self::EscPos(escpos) => escpos.macros().is_running(),
            Self::Star(_) => false,
        }
    }

    /// Whether the FEED button starts each run of the running macro, and so does not feed paper.
    pub fn macro_uses_feed_button(&self) -> bool {
        match self {
            Self::EscPos(escpos) => escpos.macros().runs_on_feed(),
            Self::Star(_) => false,
        }
    }

    /// Carries out the next command of the macro that is running.
    pub fn continue_macro(&mut self, device: &mut Device) {
        match self {
            Self::EscPos(escpos) => escpos.continue_macro(device),
            Self::Star(_) => {}
        }
    }

    pub fn take_request(&mut self) -> Option<PrinterRequest> {
        match self {
            Self::EscPos(escpos) => escpos.take_request(),
            Self::Star(star) => star.take_request(),
        }
    }

    /// Resets the device, and forgets all that hosts have set, as power-on does.
    pub fn reset(&mut self, device: &mut Device) {
        match self {
            Self::EscPos(escpos) => escpos.reset(device),
            Self::Star(star) => star.reset(device),
        }
        self.follow_switches(device);
    }

    /// Puts the modes back to their defaults, and returns what they were.
    pub fn take_modes(&mut self, device: &Device) -> LanguageModes {
        match self {
            Self::EscPos(escpos) => LanguageModes::EscPos(escpos.take_modes(device).into()),
            Self::Star(star) => LanguageModes::Star(star.take_modes(device).into()),
        }
    }

    pub fn restore_modes(&mut self, modes: LanguageModes) {
        match (self, modes) {
            (Self::EscPos(escpos), LanguageModes::EscPos(modes)) => escpos.restore_modes(*modes),
            (Self::Star(star), LanguageModes::Star(modes)) => star.restore_modes(*modes),
            // The printer has changed to another language since.
            _ => {}
        }
    }

    /// Drops what the language holds that has not printed, because the buffers are being cleared.
    pub fn clear_buffers(&mut self) {
        match self {
            Self::EscPos(escpos) => escpos.clear_buffers(),
            Self::Star(star) => star.clear_buffers(),
        }
    }

    /// Looks for mistakes in the text so far, because no more of it is coming for now.
    pub fn check_text(&mut self, device: &mut Device) {
        match self {
            Self::EscPos(escpos) => escpos.check_text(device),
            Self::Star(star) => star.check_text(device),
        }
    }

    /// Warns of what the job leaves unprinted.
    pub fn end_job(&mut self, device: &mut Device) {
        match self {
            Self::EscPos(escpos) => escpos.end_job(device),
            Self::Star(star) => star.end_job(device),
        }
    }

    /// Forgets a definition that a job left unfinished, so that the next job does not become part of it.
    pub fn abandon_job(&mut self) {
        match self {
            Self::EscPos(escpos) => escpos.abandon_job(),
            Self::Star(star) => star.abandon_job(),
        }
    }

    /// Swaps the first half of a double-byte character, when another host's turn comes.
    pub fn swap_half_character(&mut self, half: HalfCharacter) -> HalfCharacter {
        self.text_mut().swap_half_character(half)
    }

    pub fn code_page(&self) -> CodePage {
        self.text().code_page()
    }

    /// The name of a command of which only the start has come.
    pub fn name_of_start(&self, bytes: &[u8]) -> String {
        match self {
            Self::EscPos(escpos) => escpos.name_of_start(bytes),
            Self::Star(star) => star.name_of_start(bytes),
        }
    }

    /// The modes in force, in words, for `explain` and the inspector.
    pub fn describe_modes(&self, device: &Device) -> String {
        match self {
            Self::EscPos(escpos) => escpos.describe_modes(&device.composer),
            Self::Star(star) => star.describe_modes(&device.composer),
        }
    }

    /// A sentence that says why jobs do not print, if the host has put the printer in such a mode.
    pub fn why_dropping_jobs(&self) -> Option<&'static str> {
        match self {
            Self::EscPos(escpos) => escpos.why_dropping_jobs(),
            Self::Star(_) => None,
        }
    }

    /// A sentence that says which command the host must send, if the printer is holding data back until then.
    pub fn why_holding_print(&self, device: &Device) -> Option<&'static str> {
        match self {
            Self::EscPos(_) => escpos::why_holding_print(&device.composer),
            Self::Star(star) => star.why_holding_print(&device.composer),
        }
    }

    /// Sends automatic status to each host that wants to hear of this change.
    pub fn report_status(&mut self, signals: Signals, recorder: &mut Recorder) {
        match self {
            Self::EscPos(escpos) => escpos.report_status(signals, recorder),
            Self::Star(star) => star.report_status(signals, recorder),
        }
    }

    pub fn on_fault(&mut self, fault: Fault, device: &mut Device) {
        match self {
            Self::EscPos(escpos) => escpos.on_fault(fault),
            Self::Star(star) => star.on_fault(fault, device),
        }
    }

    /// Stops sending automatic status to a host that has gone.
    pub fn forget_host(&mut self, host: Host) {
        match self {
            Self::EscPos(escpos) => escpos.forget_host(host),
            Self::Star(_) => {}
        }
    }

    /// Whether the printer obeys real-time commands at present.
    pub fn obeys_real_time(&self, device: &Device) -> bool {
        match self {
            Self::EscPos(escpos) => escpos.obeys_real_time(&device.hardware),
            Self::Star(_) => device.hardware.is_on(),
        }
    }

    /// Whether these bytes hold a command that turns real-time commands on or off.
    pub fn has_real_time_switch(&self, unread: &[u8], device: &Device) -> bool {
        match self {
            Self::EscPos(_) => escpos::has_real_time_switch(unread, &device.profile),
            Self::Star(_) => false,
        }
    }

    /// Carries out a real-time command, and returns its reply. If the command
    /// [clears the buffers](RealTimeCommand::clears_buffers), the printer has done that first.
    pub fn real_time(
        &mut self,
        command: RealTimeCommand,
        origin: RealTimeOrigin,
        device: &mut Device,
    ) -> Vec<u8> {
        match (self, command) {
            (Self::EscPos(escpos), RealTimeCommand::EscPos(command)) => {
                escpos.real_time(command, origin, device)
            }
            (Self::Star(star), RealTimeCommand::Star(command)) => {
                star.real_time(command, origin, device)
            }
            // It arrived before the printer changed to another language.
            _ => Vec::new(),
        }
    }

    /// Looks for mistakes in the last commands, because no more are coming for now. `unread` is
    /// the start of one that has not ended.
    pub fn check_commands(&mut self, unread: &[u8], device: &mut Device) {
        match self {
            Self::EscPos(escpos) => escpos.check_commands(unread, device),
            Self::Star(star) => star.check_commands(unread, device),
        }
    }

    /// Whether a command is waiting for everything before it to print.
    pub fn is_waiting_for_printing(&self) -> bool {
        matches!(self, Self::Star(star) if star.is_waiting_for_printing())
    }

    /// Finishes the command that was waiting for everything before it to print.
    pub fn paper_has_stopped(&mut self, device: &mut Device) {
        if let Self::Star(star) = self {
            star.paper_has_stopped(device);
        }
    }

    /// Whether the printer is discarding a document. It goes on reading those bytes even while it is off line.
    pub fn is_dropping_document(&self, device: &Device) -> bool {
        matches!(self, Self::Star(star) if star.is_dropping_document(&device.hardware))
    }

    /// Sends what this language sends to a host that has just connected.
    pub fn greet(&mut self, host: Host, device: &mut Device) {
        if let Self::Star(star) = self {
            star.greet(host, device);
        }
    }

    /// Clears the bits that show in only one of Star's status frames.
    pub fn mark_frame_sent(&mut self) {
        if let Self::Star(star) = self {
            star.mark_frame_sent();
        }
    }

    pub fn text_code(&self) -> TextCode {
        if self.text().is_utf8() {
            TextCode::Utf8
        } else {
            TextCode::Page(self.code_page())
        }
    }

    /// Notes, for Star's next status frame, that the receive buffer has overflowed.
    pub fn note_overrun(&mut self) {
        if let Self::Star(star) = self {
            star.note_overrun();
        }
    }

    /// Star's status frame, or `None` while the printer speaks ESC/POS.
    pub fn status_frame(&self, device: &Device) -> Option<StatusFrame> {
        match self {
            Self::EscPos(_) => None,
            Self::Star(star) => Some(star.status_frame(&device.hardware)),
        }
    }

    fn text(&self) -> &TextDecoder {
        match self {
            Self::EscPos(escpos) => escpos.text(),
            Self::Star(star) => star.text(),
        }
    }

    fn text_mut(&mut self) -> &mut TextDecoder {
        match self {
            Self::EscPos(escpos) => escpos.text_mut(),
            Self::Star(star) => star.text_mut(),
        }
    }
}
