//! How the printer stands at one moment, for the window and the control API.

use std::collections::BTreeSet;
use std::time::Duration;

use super::{NonVolatile, PresenterPhase, Printer};
use crate::lang::star::StatusFrame;
use crate::lang::{TextCode, escpos};
use crate::profile::{
    Button, Config, Fault, FlowControl, Lamp, PresenterMode, Process, Quirk, Service, Switches,
};
use crate::units::Dots;

/// What the printer tells a serial host about whether it may send.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Flow {
    /// The level of the printer's DTR or RTS line.
    pub line_ready: bool,
    /// Whether the last character sent was XON. There is none unless XON/XOFF is in use.
    pub xon: Option<bool>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PrinterState {
    pub power: bool,
    pub online: bool,
    pub faults: BTreeSet<Fault>,
    /// The faults that have been set up, and have not been raised yet.
    pub armed: BTreeSet<Fault>,
    /// Why it is not printing, and what would fix it.
    pub why_not_printing: Option<String>,
    /// A pattern for each of the profile's lamps.
    pub lamps: Vec<String>,
    /// A value for each of the profile's status bytes.
    pub status: Vec<u8>,
    /// The bytes of ESC/POS's automatic status back.
    pub automatic_status: Vec<u8>,
    /// Star's status frame. It is `None` unless the printer speaks one of Star's languages.
    pub star_status: Option<StatusFrame>,
    /// How text is being read.
    pub text_code: TextCode,
    /// The buttons that are held down.
    pub held: BTreeSet<Button>,
    pub printing: bool,
    pub cutting: bool,
    /// The fields from here to `in_bin` are the presenter's, as `PresenterState` describes them.
    pub phase: PresenterPhase,
    pub phase_since: Duration,
    pub move_time: Duration,
    pub presenter_mode: PresenterMode,
    pub times_out_at: Option<Duration>,
    pub in_bin: usize,
    pub drawer_open: bool,
    /// How many bytes are in the receive buffer.
    pub buffered: usize,
    pub flow: Flow,
    pub paper_used: Dots,
    pub paper_left: Option<Dots>,
    pub free_user_memory: Option<usize>,
    /// The switches as the printer last read them. Those in `nv` may have moved since.
    pub in_force: Switches,
    pub config: Config,
    pub nv: NonVolatile,
}

impl Printer {
    pub fn is_on(&self) -> bool {
        self.device.hardware.is_on()
    }

    pub fn flow(&self) -> Flow {
        let hardware = &self.device.hardware;
        let is_full = hardware.is_buffer_full();
        let hides_offline = self.is_on() && self.config().busy_only_when_full;
        let is_offline = hardware.is_offline() && !hides_offline;
        let is_available = !is_offline && hardware.service() != Some(Service::SelfTest);
        if self.config().line.flow != FlowControl::XonXoff || !self.is_on() {
            return Flow {
                line_ready: is_available && !is_full,
                xon: None,
            };
        }
        // With XON/XOFF, a full buffer sends XOFF and leaves the DTR or RTS line ready. Going off line drops that line,
        // except on models that send XOFF for it instead.
        let xoff_when_offline = self.profile().has(Quirk::XoffWhenOffline);
        let is_busy = is_full || (xoff_when_offline && is_offline);
        Flow {
            line_ready: is_available || xoff_when_offline,
            xon: Some(!is_busy),
        }
    }

    pub fn state(&self) -> PrinterState {
        let profile = self.profile();
        let hardware = &self.device.hardware;
        let memory = &self.device.memory;
        let signals = hardware.signals();
        let presenter = hardware.presenter_state();
        let has_user_memory = profile.memory.reserved.is_some();
        let lamps = profile.lamps.iter().map(|lamp| self.pattern_of(lamp));
        let status = profile.status.iter().map(|byte| signals.value_of(byte));
        PrinterState {
            power: hardware.is_on(),
            online: !hardware.is_offline(),
            faults: hardware.faults().clone(),
            armed: hardware.armed_faults(),
            why_not_printing: self.why_not_printing().map(String::from),
            lamps: lamps.collect(),
            status: status.collect(),
            automatic_status: escpos::automatic_status(profile, signals).reply,
            star_status: self.language.status_frame(&self.device),
            text_code: self.language.text_code(),
            held: hardware.held_buttons().clone(),
            printing: hardware.process().is_some(),
            cutting: hardware.process() == Some(Process::Cutting),
            phase: presenter.phase,
            phase_since: presenter.since,
            move_time: presenter.move_time,
            presenter_mode: presenter.mode,
            times_out_at: presenter.times_out_at,
            in_bin: presenter.tickets_in_bin,
            drawer_open: hardware.is_drawer_open(),
            buffered: self.buffer.level(),
            flow: self.flow(),
            paper_used: hardware.paper_used(),
            paper_left: hardware.paper_left(),
            free_user_memory: has_user_memory.then(|| memory.free_user_memory()),
            in_force: memory.switches_in_force().clone(),
            config: *memory.config(),
            nv: memory.nv().clone(),
        }
    }

    /// The lamp's blink pattern: a 1 or a 0 for each tenth of a second. So `"0"` is off.
    fn pattern_of(&self, lamp: &Lamp) -> String {
        let signals = self.device.hardware.signals();
        for (signal, pattern) in &lamp.shows {
            if self.is_on() && signals.holds(*signal) {
                return pattern.clone();
            }
        }
        "0".into()
    }

    fn why_not_printing(&self) -> Option<&str> {
        if let Some(why) = self.why_stopped().or(self.language.why_dropping_jobs()) {
            return Some(why);
        }
        if !self.is_drained() {
            return None;
        }
        if self.is_mid_command() {
            return Some("A command is incomplete. The printer waits for the rest of it.");
        }
        self.language.why_holding_print(&self.device)
    }

    /// Why the printer needs a person before it can go on, if it does.
    fn why_stopped(&self) -> Option<&str> {
        let hardware = &self.device.hardware;
        if !hardware.is_on() {
            return Some("The printer is switched off, and drops what it is sent. Switch it on.");
        }
        if let Some(why) = hardware.held_because() {
            return Some(why);
        }
        if let Some(fault) = hardware.stopped_by() {
            return Some(cause_and_cure(fault));
        }
        match hardware.service() {
            Some(Service::Menu) => {
                Some("The set-up menu is open, so jobs wait. Answer it with FEED and CHARGE.")
            }
            Some(Service::HexDump) => {
                Some("Hex dump is on, so bytes print as hex. Switch off and on to end it.")
            }
            _ if hardware.awaits_feed_button() => Some("A macro is waiting. Press FEED to run it."),
            _ if hardware.presenter_state().blocks_printing => {
                Some("Printing waits until the ticket has gone. Take it.")
            }
            _ => None,
        }
    }
}

fn cause_and_cure(fault: Fault) -> &'static str {
    match fault {
        Fault::CoverOpen => "The cover is open, so jobs wait. Close it.",
        Fault::PaperOut => "The paper has run out, so jobs wait. Load a new roll.",
        Fault::PaperNearEnd => {
            "The roll is nearly out, and the printer is set to stop at that. Load a new roll."
        }
        Fault::CutterJam => "The cutter is jammed. Clear the fault, and it cuts again.",
        Fault::PaperJam => "The paper is jammed at the head. Clear the fault to go on.",
        Fault::PresenterJam => {
            "A ticket is jammed in the presenter. Clear the fault to take it out."
        }
        Fault::MarkMissing => "No black mark was found. Clear the fault, or switch off and on.",
        Fault::Overheat => "The head is too hot to print. Clear the fault to let it cool.",
        Fault::LowVoltage => {
            "The supply voltage is too low to print. Clear the fault to restore it."
        }
        Fault::LoadingError => "The paper did not load. Load it again.",
        Fault::SystemError => "The controller has an error. Clear the fault, or switch off and on.",
    }
}
