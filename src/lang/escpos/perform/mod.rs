//! Carries out commands. There is a file for each family, whose functions borrow just the modes
//! and the parts of the device that they need.

mod barcodes;
mod counter;
mod define;
mod drawing;
mod forms;
mod hardware;
mod kiosk;
mod layout;
mod page;
mod pictures;
mod questions;
mod set_up;
mod style;
mod symbol_modes;
mod symbols;

use self::barcodes::BarcodeModes;
use self::counter::SerialCounter;
use self::pictures::PictureModes;
use self::set_up::LogoModes;
pub use self::set_up::apply_custom_values;
use self::symbol_modes::SymbolModes;
use super::{Command, DefineCommand, EscPos};
use crate::device::Device;
use crate::lang::text::TextOrigin;
use crate::paper::DiagnosticCode;
use crate::profile::Quirk;

/// The modes that belong to one family each.
#[derive(Debug, Default)]
pub struct FamilyModes {
    barcodes: BarcodeModes,
    symbols: SymbolModes,
    pub pictures: PictureModes,
    counter: SerialCounter,
    logos: LogoModes,
}

pub fn perform(escpos: &mut EscPos, command: Command<'_>, device: &mut Device) {
    let modes = &mut escpos.modes;
    let families = &mut escpos.families;
    let text = &mut escpos.text;
    let Device {
        profile,
        composer,
        memory,
        recorder,
        ..
    } = device;
    match command {
        Command::Nothing | Command::RealTime(_) => {}
        Command::NotEmulated(effect) => {
            recorder.warn(
                DiagnosticCode::NotEmulated,
                format!("tillroll does not emulate {effect}"),
            );
        }
        Command::Initialize => escpos.initialize(device),
        Command::Select(selected) => modes.selected = selected,
        Command::Style(command) => style::perform(command, modes, text, device),
        Command::Layout(command) => layout::perform(command, modes, device),
        Command::Feed(command) => layout::feed(command, modes, device),
        Command::Page(command) => page::perform(command, modes.units, composer, recorder),
        Command::Picture(command) => {
            pictures::perform(command, &mut families.pictures, modes, device)
        }
        Command::Draw(command) => drawing::perform(command, modes.units, composer, recorder),
        Command::Kiosk(command) => kiosk::perform(command, device),
        Command::SetUp(command) => set_up::perform(command, escpos, device),
        Command::Define(command) => {
            let resets = matches!(command, DefineCommand::NvImages { .. })
                && profile.has(Quirk::NvImageResets);
            define::perform(command, &mut families.pictures, text, device);
            if resets {
                escpos.reset_after_storing(device);
            }
        }
        Command::Barcode(command) => {
            barcodes::perform(command, &mut families.barcodes, &families.symbols, device);
        }
        Command::Symbol(command) => {
            symbols::perform(command, &mut families.symbols, composer, recorder);
        }
        Command::Macro(command) => escpos.macros.perform(command, profile, recorder),
        Command::Counter(command) => {
            if let Some(digits) = families.counter.perform(command) {
                text.print(digits.as_bytes(), TextOrigin::Command, device);
            }
        }
        Command::Rule(command) => forms::ruled_line(command, composer, recorder),
        Command::Form(command) => forms::form(command, composer, memory, recorder),
        Command::Hardware(command) => hardware::perform(command, escpos, device),
        Command::Ask(question) => {
            questions::answer(question, &mut escpos.automatic_status, device);
        }
    }
}
