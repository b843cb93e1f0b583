//! Carries out the commands that act as they arrive, ahead of all that waits in the buffer.

use super::status::{answer_to, automatic_status, full_status};
use super::{EscPos, RealTime};
use crate::device::{Device, Hardware, Timing};
use crate::lang::{PrinterRequest, RealTimeOrigin};
use crate::paper::EventKind;
use crate::profile::{Fault, Profile, Query};

// The replies of `DLE DC4`, as Epson's reference gives them.
const BUZZER_DONE: &[u8] = b"\x37\x54\x40\0";
const BUFFERS_CLEARED: &[u8] = b"\x37\x25\0";
const POWER_OFF_NOTICE: &[u8] = b"\x3B\x30\0";
/// The reply to function 6, as measured on a TM-m30.
const HANDSHAKE_DONE: &[u8] = b"\x37\x5C\x30\0";

// The functions of `DLE DC4` that `GS ( D` can enable and disable.
const PULSE_FUNCTION: u8 = 1;
const POWER_OFF_FUNCTION: u8 = 2;

/// Which real-time commands the host has enabled.
#[derive(Debug)]
pub(super) struct RealTimeModes {
    enabled: bool,
    pulse_enabled: bool,
    power_off_enabled: bool,
}

impl Default for RealTimeModes {
    fn default() -> Self {
        Self {
            enabled: true,
            pulse_enabled: true,
            power_off_enabled: false,
        }
    }
}

impl RealTimeModes {
    pub fn enable(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    /// Takes pairs of a `DLE DC4` function and whether it is enabled.
    pub fn enable_functions(&mut self, pairs: &[u8]) {
        for &[function, setting] in pairs.as_chunks().0 {
            let enabled = setting & 1 == 1;
            match function {
                PULSE_FUNCTION => self.pulse_enabled = enabled,
                POWER_OFF_FUNCTION => self.power_off_enabled = enabled,
                _ => {}
            }
        }
    }
}

impl RealTime {
    /// Whether the printer must clear its buffers before it carries this command out.
    pub fn clears_buffers(self, hardware: &Hardware) -> bool {
        match self {
            Self::Reset | Self::ClearBuffers => true,
            // It does nothing unless there is an error to recover from.
            Self::Recover { clear_buffers } => {
                let mut faults = hardware.faults().iter();
                clear_buffers && faults.any(|fault| fault.waits_for_motion())
            }
            _ => false,
        }
    }
}

/// Whether the bytes hold `ESC c @`, which turns real-time commands on or off, and the model has that command.
pub fn has_real_time_switch(unread: &[u8], profile: &Profile) -> bool {
    memchr::memmem::find(unread, b"\x1Bc@").is_some() && profile.has_command("ESC c @")
}

impl EscPos {
    /// Whether the printer obeys real-time commands. While it is off line it always does, so that the host can ask what
    /// is wrong.
    pub fn obeys_real_time(&self, hardware: &Hardware) -> bool {
        hardware.is_on() && (self.real_time.enabled || hardware.is_offline())
    }

    /// Any fault but paper near end turns real-time commands on again.
    pub fn on_fault(&mut self, fault: Fault) {
        if fault != Fault::PaperNearEnd {
            self.real_time.enable(true);
        }
    }

    pub fn real_time(
        &mut self,
        command: RealTime,
        origin: RealTimeOrigin,
        device: &mut Device,
    ) -> Vec<u8> {
        let Device {
            profile,
            hardware,
            recorder,
            ..
        } = device;
        let mut reply = Vec::new();
        let mut status = None;
        match command {
            RealTime::Status(n) => {
                status = Some(answer_to(Query::DleEot(n), profile, hardware.signals()))
            }
            RealTime::AutomaticStatus => {
                status = Some(automatic_status(profile, hardware.signals()))
            }
            RealTime::FullStatus => status = Some(full_status(profile, hardware.signals())),
            RealTime::Handshake => reply.extend(HANDSHAKE_DONE),
            RealTime::Pulse(pulse) => {
                if self.real_time.pulse_enabled && !hardware.is_pulsing_drawer() {
                    hardware.pulse_drawer(pulse, origin.offset, recorder);
                }
            }
            RealTime::Buzz(beep) => {
                if beep.count > 0 {
                    recorder.event(EventKind::Buzzer(beep), origin.offset);
                }
                reply.extend(BUZZER_DONE);
            }
            RealTime::ClearError | RealTime::Recover { .. } => hardware.clear_errors(),
            RealTime::ClearBuffers => {
                hardware.clear_errors();
                reply.extend(BUFFERS_CLEARED);
            }
            RealTime::Reset => self.restart(device),
            RealTime::PowerOff => {
                if self.real_time.power_off_enabled {
                    reply.extend(POWER_OFF_NOTICE);
                    self.request = Some(PrinterRequest::PowerOff);
                }
            }
        }
        if let Some(status) = status {
            reply.clone_from(&status.reply);
            device.recorder.explain_status(origin.host, status);
        }
        device.recorder.reply_to(origin.host, &reply, origin.in_job);
        reply
    }

    /// A kiosk printer threads its paper again when it restarts, which takes a moment.
    fn restart(&mut self, device: &mut Device) {
        device.hardware.clear_errors();
        self.reset(device);
        let hardware = &mut device.hardware;
        if hardware.options().timing == Timing::Real && !hardware.is_offline() {
            hardware.queue_paper_loading();
        }
    }
}
