//! A whole printer: a receive buffer, one language, and the device that the language drives.
//!
//! It has no I/O, threads or clock. Bytes, [`Action`]s and the time go in, and [`Output`]s come out.

mod action;
mod buffer;
mod hex_dump;
mod hosts;
mod limits;
mod menu;
mod panel;
mod reading;
mod self_test;
mod state;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

pub use self::action::{Action, ActionError};
use self::buffer::ReceiveBuffer;
use self::hex_dump::HexDump;
pub use self::hosts::Parked;
use self::menu::OpenMenu;
pub use self::state::PrinterState;
use crate::device::hardware::HardwareNotice;
pub use crate::device::hardware::PresenterPhase;
pub use crate::device::memory::LogoSlot;
pub use crate::device::recorder::LimitExceeded;
use crate::device::{Device, DeviceModes};
pub use crate::device::{Host, HostLink, NonVolatile, Options, Output, Timing};
use crate::lang::{FormatChecker, Language, LanguageModes, PrinterRequest};
use crate::paper::Piece;
use crate::profile::{Config, Fault, Profile};
use crate::units::Offset;

/// Why [`Printer::run`] returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RunOutcome {
    /// It has used its share of time, and can go on at once.
    More,
    /// It needs bytes.
    NeedsBytes,
    /// It needs time to pass, or someone to act.
    Held,
}

pub struct Printer {
    buffer: ReceiveBuffer,
    language: Language,
    device: Device,
    format_checker: FormatChecker,
    hex_dump: HexDump,
    menu: Option<OpenMenu>,
    /// The modes to put back when the job in print ends.
    saved_modes: Option<(DeviceModes, LanguageModes)>,
    /// With `Timing::Batch`, the job has passed a limit, so no more of it is read.
    refused: bool,
}

impl Printer {
    /// Makes a printer that is switched on and has a fresh roll.
    pub fn new(profile: Arc<Profile>, nv: NonVolatile, options: Options) -> Self {
        let mut device = Device::new(profile, nv, options);
        Self {
            buffer: ReceiveBuffer::default(),
            language: Language::new(&mut device),
            device,
            format_checker: FormatChecker::default(),
            hex_dump: HexDump::default(),
            menu: None,
            saved_modes: None,
            refused: false,
        }
    }

    pub fn profile(&self) -> &Arc<Profile> {
        &self.device.profile
    }

    /// What the switches in force add up to.
    pub fn config(&self) -> &Config {
        self.device.memory.config()
    }

    pub fn options(&mut self) -> &mut Options {
        self.device.hardware.options_mut()
    }

    pub fn faults(&self) -> &BTreeSet<Fault> {
        self.device.hardware.faults()
    }

    pub fn non_volatile(&self) -> &NonVolatile {
        self.device.memory.nv()
    }

    /// A copy of the paper that has not been cut off, with its journal so far.
    pub fn piece(&self) -> Piece {
        self.device.uncut_piece()
    }

    /// The paper that has not been cut off. Unlike [`Self::piece`] it costs nothing, and has no journal.
    pub fn uncut_paper(&self) -> &Piece {
        self.device.hardware.uncut_paper()
    }

    /// Where the bytes of the uncut paper start in all that the printer has read.
    pub fn origin_of_uncut_paper(&self) -> Offset {
        self.device.recorder.journal().origin
    }

    /// Whether anything has been printed since the last cut.
    pub fn has_uncut_printing(&self) -> bool {
        self.device.hardware.uncut_paper().is_inked()
    }

    pub fn take_outputs(&mut self) -> Vec<Output> {
        self.device.recorder.take_outputs()
    }

    /// `now` counts from any fixed moment, and never goes back.
    pub fn set_time(&mut self, now: Duration) {
        self.device
            .hardware
            .set_time(now, &mut self.device.recorder);
        self.follow_up();
    }

    /// When `set_time` and `run` will next have something to do, if no bytes or actions come.
    pub fn next_deadline(&self) -> Option<Duration> {
        self.device.hardware.next_deadline()
    }

    /// Works until it is stuck, or for about `share` of time.
    ///
    /// The next command is read only when the paper has stopped moving, so a fault never finds a
    /// command half done.
    pub fn run(&mut self, share: Duration) -> RunOutcome {
        let pause_at = self.device.recorder.budget().spent() + share;
        let outcome = loop {
            self.move_paper();
            if self.device.hardware.is_idle() {
                self.language.paper_has_stopped(&mut self.device);
            }
            if !self.device.hardware.is_idle() || !self.is_reading() {
                break RunOutcome::Held;
            }
            if self.device.recorder.budget().spent() >= pause_at {
                return RunOutcome::More;
            }
            if !self.read_next() {
                break RunOutcome::NeedsBytes;
            }
            self.follow_up();
            self.enforce_limits();
        };
        self.update_busy_signal();
        outcome
    }

    /// Tells the printer that no more bytes wait for it, so that it counts as idle when it is done.
    pub fn rest(&mut self) {
        self.device.hardware.rest();
        self.follow_up();
    }

    fn move_paper(&mut self) {
        while !self.device.hardware.is_idle() {
            let moved = self.device.hardware.step(&mut self.device.recorder);
            self.follow_up();
            if !moved {
                break;
            }
        }
    }

    /// Queues the composer's finished bands, and acts on the language's requests and the hardware's notices. Call it
    /// after every change to the printer.
    fn follow_up(&mut self) {
        self.device.queue_bands();
        let request = self.language.take_request();
        self.language.follow_switches(&mut self.device);
        match request {
            Some(PrinterRequest::TestPrint(pattern)) => {
                self.start_test_print(pattern);
                self.device.hardware.notice_status();
            }
            Some(PrinterRequest::PowerOff) => self.power_off(),
            None => {}
        }
        while let Some(notice) = self.device.hardware.take_notice() {
            match notice {
                HardwareNotice::Status(signals) => {
                    let recorder = &mut self.device.recorder;
                    self.language.report_status(signals, recorder);
                }
                HardwareNotice::FaultRaised(fault) => {
                    if fault == Fault::PaperOut {
                        self.clear_for_paper_end();
                    }
                    self.language.on_fault(fault, &mut self.device);
                }
                HardwareNotice::PaperLimit => self.stop_at_paper_limit(),
            }
        }
    }

    /// Like `follow_up`, for a change that may show in the status but for which the hardware leaves no notice itself.
    fn report_status(&mut self) {
        self.device.hardware.notice_status();
        self.follow_up();
    }
}
