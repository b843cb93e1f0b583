//! Carries out the commands of Custom's kiosk printers.

use crate::device::Device;
use crate::device::hardware::{CutRequest, CutTiming, Disposal};
use crate::lang::escpos::{KioskCommand, Meter};
use crate::profile::{Fault, PresenterMode};
use crate::units::{Dots, Millimetres};

/// The paper on a new roll, for the printer's count of what is left.
const ROLL_LENGTH: Millimetres = Millimetres(100_000.0);

pub fn perform(command: KioskCommand, device: &mut Device) {
    match command {
        KioskCommand::Present { timeout_s, then } => {
            device.hardware.set_presenter_timeout(timeout_s);
            device.hardware.set_presenter_mode(match then {
                Disposal::Eject => PresenterMode::Eject,
                Disposal::Retract => PresenterMode::Retract,
            });
            let present = true;
            cut(present, device);
        }
        KioskCommand::Dispose(disposal) => {
            let has_printing =
                device.hardware.uncut_paper().is_inked() || !device.composer.is_line_empty();
            if has_printing {
                let present = false;
                cut(present, device);
                device.hardware.queue_disposal(disposal);
            } else {
                device
                    .hardware
                    .dispose_of_ticket(disposal, &mut device.recorder);
            }
        }
        KioskCommand::ShortestTicket(length) => device.hardware.set_shortest_ticket(length),
        KioskCommand::Ask(meter) => {
            let reading = read(meter, device);
            device
                .recorder
                .reply_about("a meter's reading", reading.as_bytes());
        }
    }
    device.hardware.notice_status();
}

fn cut(present: bool, device: &mut Device) {
    device.composer.finish_line(&mut device.recorder);
    device.queue_bands();
    let request = CutRequest {
        partial: false,
        timing: CutTiming::AfterFeed,
        extra_feed: Dots::ZERO,
        present,
    };
    device.hardware.queue_cut(request, &mut device.recorder);
}

/// A meter's reading, as the printer sends it. The counts are not stored, so they begin anew each time tillroll starts.
fn read(meter: Meter, device: &Device) -> String {
    let Device {
        profile, hardware, ..
    } = device;
    let centimetres = |length: Dots| {
        let Millimetres(millimetres) = profile.dpi.millimetres(length.max(Dots::ZERO));
        format!("{:.0}cm", millimetres / 10.0)
    };
    match meter {
        Meter::PaperLeft if hardware.has_fault(Fault::PaperOut) => centimetres(Dots::ZERO),
        Meter::PaperLeft => {
            let on_roll = profile.dots(ROLL_LENGTH) - hardware.paper_used();
            centimetres(hardware.paper_left().unwrap_or(on_roll))
        }
        Meter::Cuts => format!("{}cuts", hardware.cuts_made()),
        Meter::PaperUsed => centimetres(hardware.paper_used()),
        Meter::Retractions => format!("{}ret", hardware.presenter_state().tickets_in_bin),
        Meter::Starts => format!("{}on", hardware.starts()),
    }
}
