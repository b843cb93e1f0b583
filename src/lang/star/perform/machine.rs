//! Commands that work the cutter, the drawers and the buzzer.

use super::finish_printing;
use crate::device::Device;
use crate::device::hardware::{CutRequest, CutTiming};
use crate::lang::star::Star;
use crate::lang::star::command::{StarCut, StarMachine};
use crate::lang::star::modes::{DEFAULT_PULSE, Peripherals};
use crate::lang::{PrinterRequest, TestPrint};
use crate::paper::{Beep, DiagnosticCode, EventKind, Pulse};
use crate::units::Dots;

pub fn perform(command: StarMachine, star: &mut Star, device: &mut Device) {
    let peripherals = &mut star.peripherals;
    match command {
        StarMachine::Cut(kind) => {
            finish_printing(star, device);
            cut(kind, device);
        }
        StarMachine::FirstDrawerTimes { on_ms, off_ms } => {
            peripherals.drawer_on_ms = on_ms;
            peripherals.drawer_off_ms = off_ms;
        }
        StarMachine::FirstDrawer => {
            star.raster.print_early(device);
            pulse_first_drawer(peripherals, device);
        }
        StarMachine::SecondDrawer => {
            star.raster.print_early(device);
            pulse_second_drawer(device);
        }
        StarMachine::Buzz(beep) => buzz(beep, device),
        StarMachine::BuzzerTime { terminal, on_ms } => peripherals.buzzer_on_ms[terminal] = on_ms,
        StarMachine::RingBuzzer { terminal, count } => {
            let on_ms = peripherals.buzzer_on_ms[terminal];
            buzz(Beep { count, on_ms }, device);
        }
        StarMachine::ResetAndSelfTest => {
            star.reset(device);
            star.request = Some(PrinterRequest::TestPrint(TestPrint::Status));
        }
    }
}

pub fn cut(kind: StarCut, device: &mut Device) {
    device.queue_bands();
    let request = CutRequest {
        partial: kind.partial,
        timing: if kind.feeds {
            CutTiming::AfterFeed
        } else {
            CutTiming::Now
        },
        extra_feed: Dots::ZERO,
        present: true,
    };
    device.hardware.queue_cut(request, &mut device.recorder);
}

/// The two drawers are wired to pins 2 and 5 of the socket, as on other makers' printers.
pub fn pulse_first_drawer(peripherals: &Peripherals, device: &mut Device) {
    let on_ms = peripherals.drawer_on_ms;
    let off_ms = peripherals.drawer_off_ms;
    pulse(
        Pulse {
            pin: 2,
            on_ms,
            off_ms,
        },
        device,
    );
}

pub fn pulse_second_drawer(device: &mut Device) {
    pulse(
        Pulse {
            pin: 5,
            on_ms: DEFAULT_PULSE,
            off_ms: DEFAULT_PULSE,
        },
        device,
    );
}

fn pulse(pulse: Pulse, device: &mut Device) {
    let recorder = &mut device.recorder;
    device
        .hardware
        .pulse_drawer(pulse, recorder.command_start(), recorder);
}

fn buzz(beep: Beep, device: &mut Device) {
    let recorder = &mut device.recorder;
    if beep.on_ms.0 == 0 {
        let message = "the buzzer is silent until ESC GS EM DC1 sets its times";
        recorder.warn(DiagnosticCode::IgnoredCommand, message);
    } else {
        recorder.event(EventKind::Buzzer(beep), recorder.command_start());
    }
}
