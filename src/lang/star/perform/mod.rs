//! Carries out commands. There is a file for each family, whose functions borrow just the modes
//! and the parts of the device that they need.

mod barcodes;
mod layout;
mod machine;
mod pictures;
mod raster;
mod style;
mod symbols;

pub use self::style::print_text;
use super::command::{StarCommand, StarPicture, StarRealTime, StarStatus};
use super::modes::LayoutModes;
use super::status::ReplyKind;
use super::{AfterPrinting, Star};
use crate::device::Device;
use crate::device::composer::Alignment;
use crate::paper::DiagnosticCode;
use crate::profile::Emulation;

pub fn perform(star: &mut Star, command: StarCommand<'_>, device: &mut Device) {
    let modes = &mut star.modes;
    match command {
        // A host must not cancel another's job, so the CAN of one that does not have the turn takes effect only here.
        // Any other CAN has already acted on arrival, and doing it twice does no harm.
        StarCommand::RealTime(StarRealTime::Cancel) => star.cancel(device),
        StarCommand::Nothing | StarCommand::RealTime(_) => {}
        StarCommand::NotEmulated(effect) => {
            let message = format!("tillroll does not emulate {effect}");
            device.recorder.warn(DiagnosticCode::NotEmulated, message);
        }
        StarCommand::Initialize => initialize(star, device),
        StarCommand::Style(command) => {
            style::set_style(command, &mut modes.characters, &mut device.composer)
        }
        StarCommand::Characters(command) => {
            style::set_characters(command, &mut modes.characters, &mut star.text, device);
        }
        StarCommand::Layout(command) => layout::perform(command, &mut modes.layout, device),
        StarCommand::Feed(command) => layout::feed(command, &modes.layout, device),
        StarCommand::Page(command) => layout::page(command, device),
        StarCommand::Picture(command) => {
            let initializes = matches!(command, StarPicture::DefineLogos { .. });
            pictures::perform(command, &mut star.strip_checker, device);
            if initializes {
                initialize(star, device);
            }
        }
        StarCommand::Barcode(barcode) => barcodes::print(barcode, device),
        StarCommand::Symbol(command) => {
            symbols::perform(command, &mut modes.symbols, &mut star.status, device);
        }
        StarCommand::Raster(command) => raster::perform(command, star, device),
        StarCommand::Machine(command) => machine::perform(command, star, device),
        StarCommand::Status(command) => status(command, star, device),
    }
}

/// Prints the line and the raster rows, if there are any, so that what follows comes after them.
fn finish_printing(star: &mut Star, device: &mut Device) {
    star.raster.print(device);
    device.composer.finish_line(&mut device.recorder);
    device.queue_bands();
}

/// Unlike ESC/POS's, Star's `ESC @` prints what is waiting. Only an unfinished page is lost.
fn initialize(star: &mut Star, device: &mut Device) {
    finish_printing(star, device);
    star.warn_of_unprinted(device);
    star.initialize(device);
    star.after_printing = Some(AfterPrinting::StartPage);
}

fn status(command: StarStatus, star: &mut Star, device: &mut Device) {
    match command {
        StarStatus::Conditions(conditions) => star.status.set_conditions(conditions),
        StarStatus::SendFrame => star.status.send_frame(device),
        StarStatus::CountBlock => {
            star.raster.print_early(device);
            star.after_printing = Some(AfterPrinting::CountBlock);
        }
        StarStatus::ClearBlockCount => star.status.clear_block_count(),
        StarStatus::ReadCounter(tag) => star.status.read_counter(tag, device),
        StarStatus::AdvanceCounter(tag) => {
            finish_printing(star, device);
            star.after_printing = Some(AfterPrinting::AdvanceCounter(tag));
        }
        StarStatus::ClearCounter => star.status.clear_counter(),
        StarStatus::BeginDocument => begin_document(star, device),
        StarStatus::EndDocument => {
            finish_printing(star, device);
            star.after_printing = Some(AfterPrinting::EndDocument);
        }
        StarStatus::SetDataTimeout(seconds) => star.status.set_data_timeout(seconds),
        StarStatus::ReadDataTimeout => star.status.read_data_timeout(device),
        StarStatus::Version => {
            let reply = format!("\x1B#*,{}Ver1.0\n\0", device.profile.short_name());
            star.status
                .reply(ReplyKind::Version, reply.as_bytes(), device);
        }
    }
}

/// A document starts with the layout put back. Fonts, sizes and the code page stay.
fn begin_document(star: &mut Star, device: &mut Device) {
    star.document.begin();
    if star.language == Emulation::StarGraphic || star.raster.is_on() {
        return;
    }
    finish_printing(star, device);
    star.modes.layout = LayoutModes::new(device);
    star.text.use_download_set(false);
    star.after_printing = Some(AfterPrinting::StartPage);
    let composer = &mut device.composer;
    layout::apply_margins(&star.modes.layout, composer);
    composer.set_alignment(Alignment::default());
    composer.style_mut().upside_down = false;
    composer.style_mut().slashed_zero = false;
}
