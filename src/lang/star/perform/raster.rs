//! The commands of raster mode.

use super::machine::{cut, pulse_first_drawer, pulse_second_drawer};
use crate::device::Device;
use crate::lang::star::command::{EndingMode, PageEnding, StarCut, StarRaster};
use crate::lang::star::raster::{RasterMode, RasterSettings};
use crate::lang::star::{AfterPrinting, Star};
use crate::paper::DiagnosticCode;
use crate::profile::Emulation;
use crate::units::Dots;

pub fn perform(command: StarRaster<'_>, star: &mut Star, device: &mut Device) {
    let is_graphic_mode = star.language == Emulation::StarGraphic;
    let raster = &mut star.raster;
    let has_page = raster.has_page();
    if is_graphic_mode && raster.has_waiting_rows() && must_come_before_rows(command) {
        let message = "ignored, because rows are waiting to print; send it before the first row, \
                       or after ESC FF NUL";
        device
            .recorder
            .warn(DiagnosticCode::IgnoredCommand, message);
        return;
    }
    let settings = &mut raster.settings;
    match command {
        StarRaster::Enter => {
            device.composer.finish_line(&mut device.recorder);
            raster.set_on(true);
        }
        StarRaster::Initialize => {
            raster.clear();
            raster.settings = RasterSettings::default();
        }
        StarRaster::Leave => {
            if has_page {
                end_page(EndingMode::Eot, is_graphic_mode, raster, device);
            }
            raster.set_on(false);
            star.after_printing = Some(AfterPrinting::StartPage);
        }
        StarRaster::Clear => raster.clear(),
        StarRaster::Row { dots, advances } => raster.add_row(dots, advances, device),
        StarRaster::MoveDown(rows) => raster.move_down(rows, device),
        StarRaster::PageLength(length) => settings.page_length = length,
        StarRaster::LeftMargin(left) => set_margins(left, settings.right_margin, settings, device),
        StarRaster::RightMargin(right) => {
            set_margins(settings.left_margin, right, settings, device)
        }
        StarRaster::SetEnding(mode, ending) => settings.set_ending(mode, ending),
        StarRaster::End(EndingMode::Eot | EndingMode::Ff) if is_graphic_mode && !has_page => {}
        StarRaster::End(mode) => end_page(mode, is_graphic_mode, raster, device),
        StarRaster::EndBlock if has_page => {
            end_page(EndingMode::Em, is_graphic_mode, raster, device)
        }
        StarRaster::EndBlock => {}
        StarRaster::Print => raster.end_page(device),
        StarRaster::Drawers { first, second } => {
            if first {
                pulse_first_drawer(&star.peripherals, device);
            }
            if second {
                pulse_second_drawer(device);
            }
        }
    }
}

/// Graphic Mode ignores these while rows are waiting. Line Mode's manual has no such rule.
fn must_come_before_rows(command: StarRaster<'_>) -> bool {
    matches!(
        command,
        StarRaster::PageLength(_)
            | StarRaster::LeftMargin(_)
            | StarRaster::RightMargin(_)
            | StarRaster::SetEnding(EndingMode::Eot | EndingMode::Ff, _)
            | StarRaster::Drawers { .. }
    )
}

fn set_margins(left: Dots, right: Dots, settings: &mut RasterSettings, device: &mut Device) {
    if left + right >= device.composer.printable_width() {
        let message = "the margins would leave no room to print, so the command is ignored";
        device.recorder.warn(DiagnosticCode::BadParameter, message);
        return;
    }
    settings.left_margin = left;
    settings.right_margin = right;
}

fn end_page(mode: EndingMode, is_graphic_mode: bool, raster: &mut RasterMode, device: &mut Device) {
    match mode {
        EndingMode::Eot | EndingMode::Ff => raster.end_page(device),
        EndingMode::Em => raster.end_page_here(device),
    }
    let default = PageEnding::Cut(StarCut {
        partial: is_graphic_mode,
        feeds: true,
    });
    match raster.settings.ending(mode).unwrap_or(default) {
        PageEnding::Stay => {}
        PageEnding::FeedToCutter => {
            let distance = device.profile.dots(device.profile.cutter.distance_mm);
            device.composer.feed_forward(distance, &mut device.recorder);
        }
        PageEnding::Cut(kind) => cut(kind, device),
    }
}
