//! Commands for the cutter, the drawer, the presenter and the sensors.

use super::LogoModes;
use super::layout::NOT_LABEL_PAPER;
use crate::device::Device;
use crate::device::hardware::{CutRequest, CutTiming, Disposal};
use crate::lang::PrinterRequest;
use crate::lang::escpos::modes::MotionUnits;
use crate::lang::escpos::{CutWhen, EscPos, HardwareCommand, LogoPlace};
use crate::paper::{DiagnosticCode, EventKind};
use crate::profile::Quirk;
use crate::units::Dots;

pub fn perform(command: HardwareCommand<'_>, escpos: &mut EscPos, device: &mut Device) {
    device.queue_bands();
    let Device {
        hardware,
        memory,
        recorder,
        ..
    } = device;
    let offset = recorder.command_start();
    match command {
        HardwareCommand::Cut {
            partial,
            when,
            documented,
        } => {
            if !documented {
                let message = "this model's manual has only partial cuts (modes 1, 49 and 66), so \
                               it cuts partially";
                recorder.note(DiagnosticCode::BadParameter, message);
            }
            cut(
                cut_request(partial, when, escpos.modes.units),
                &escpos.families.logos,
                device,
            );
        }
        HardwareCommand::Pulse(pulse) => hardware.pulse_drawer(pulse, offset, recorder),
        HardwareCommand::Buzz(beep) => recorder.event(EventKind::Buzzer(beep), offset),
        HardwareCommand::Buttons(enabled) => hardware.enable_buttons(enabled),
        HardwareCommand::NearEndStops(stops) => hardware.set_stops_at_near_end(stops),
        HardwareCommand::MarkedPaper(marked) => hardware.select_marked_paper(marked, recorder),
        HardwareCommand::CutPosition(Some(position)) => hardware.set_cut_position(position),
        HardwareCommand::CutPosition(None) => {
            memory.edit_nv(recorder).cut_position = Some(hardware.cut_position());
        }
        HardwareCommand::Labels(format) if hardware.has_label_paper() => {
            memory.edit_nv(recorder).labels = Some(format);
            hardware.set_label_format(format, recorder);
        }
        HardwareCommand::Labels(_) => {
            recorder.warn(DiagnosticCode::IgnoredCommand, NOT_LABEL_PAPER)
        }
        HardwareCommand::PresenterMode(mode) => hardware.set_presenter_mode(mode),
        HardwareCommand::PresenterTimeout(seconds) => hardware.set_presenter_timeout(Some(seconds)),
        HardwareCommand::Retract => hardware.dispose_of_ticket(Disposal::Retract, recorder),
        HardwareCommand::RealTimeCommands(enabled) => escpos.real_time.enable(enabled),
        HardwareCommand::RealTimeFunctions(pairs) => escpos.real_time.enable_functions(pairs),
        HardwareCommand::TestPrint(pattern) => {
            escpos.request = Some(PrinterRequest::TestPrint(pattern))
        }
    }
    device.hardware.notice_status();
}

fn cut(request: CutRequest, logos: &LogoModes, device: &mut Device) {
    let feeds = request.timing == CutTiming::AfterFeed;
    if feeds && !request.partial && device.profile.has(Quirk::OnlyFullCutFeeds) {
        device
            .composer
            .feed_forward(request.extra_feed, &mut device.recorder);
        device.queue_bands();
    }
    if feeds {
        logos.print(LogoPlace::Bottom, device);
    }
    device.hardware.queue_cut(request, &mut device.recorder);
    if feeds {
        logos.print(LogoPlace::Top, device);
    }
}

fn cut_request(partial: bool, when: CutWhen, units: MotionUnits) -> CutRequest {
    let (timing, extra_feed) = match when {
        CutWhen::Now => (CutTiming::Now, Dots::ZERO),
        CutWhen::AfterFeed(more) => (CutTiming::AfterFeed, units.along_paper(more)),
        CutWhen::OnArrival(more) => (CutTiming::OnArrival, units.along_paper(more)),
        CutWhen::AtMark => (CutTiming::AtMark, Dots::ZERO),
    };
    CutRequest {
        partial,
        timing,
        extra_feed,
        // `GS S`, which cuts on a mark, is the one cut that hands nothing out.
        present: timing != CutTiming::AtMark,
    }
}
