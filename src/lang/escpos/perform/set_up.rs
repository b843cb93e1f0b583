//! Commands that change what the printer keeps through power-off, or that read it back.

use super::questions::framed;
use crate::device::memory::{AutomaticLogo, GraphicsArea, NonVolatile};
use crate::device::{Device, Memory, Recorder};
use crate::lang::escpos::{EscPos, LogoPlace, SetUpCommand};
use crate::paper::DiagnosticCode;
use crate::profile::{FlowControl, Parity, SerialLine};
use crate::raster::Scale;
use crate::units::Percent;

const USER_MODE_NOTICE: &[u8] = b"\x37\x20\0";

// The identifiers that say what a framed reply answers.
const MEMORY_SWITCH_REPLY: u8 = 0x21;
const CUSTOM_VALUE_REPLY: u8 = 0x27;
const SERIAL_VALUE_REPLY: u8 = 0x33;
const LOGO_REPLY: u8 = 0x48;

// The customised values whose meaning is known.
const PAPER_WIDTH: u8 = 3;
const DENSITY: u8 = 5;
const SPEED: u8 = 6;
/// Epson's SDK asks for this one when it connects, and a TM-m30 answers 0.
const ASKED_BY_SDK: u8 = 11;
/// Each customised value for the paper's width, with the value of the `paper-width` setting.
const PAPER_WIDTHS: [(u16, &str); 2] = [(PAPER_58_MM, "58"), (PAPER_80_MM, "80")];
const PAPER_58_MM: u16 = 2;
const PAPER_80_MM: u16 = 6;

/// Which of the automatic logos the host has turned off until the next `ESC @`.
#[derive(Debug, Default)]
pub struct LogoModes {
    top_disabled: bool,
    bottom_disabled: bool,
}

impl LogoModes {
    fn is_disabled(&self, place: LogoPlace) -> bool {
        match place {
            LogoPlace::Top => self.top_disabled,
            LogoPlace::Bottom => self.bottom_disabled,
        }
    }

    fn enable(&mut self, place: LogoPlace, on: bool) {
        match place {
            LogoPlace::Top => self.top_disabled = !on,
            LogoPlace::Bottom => self.bottom_disabled = !on,
        }
    }

    /// Prints the logo that is set for this place, if there is one.
    pub fn print(&self, place: LogoPlace, device: &mut Device) {
        let Device {
            composer,
            memory,
            recorder,
            ..
        } = device;
        let Some(logo) = logo_at(place, memory.nv()) else {
            return;
        };
        let key = String::from_utf8_lossy(&logo.key);
        if let Some(dots) = memory.graphics(GraphicsArea::Nv).get(&*key)
            && !self.is_disabled(place)
            && !composer.is_in_page_mode()
        {
            let alignment = composer.alignment();
            composer.set_alignment(logo.alignment);
            let upside_down = false;
            composer.print_picture(dots.clone(), Scale::NORMAL, upside_down, recorder);
            composer.set_alignment(alignment);
            device.queue_bands();
        }
    }
}

fn logo_at(place: LogoPlace, nv: &NonVolatile) -> Option<AutomaticLogo> {
    match place {
        LogoPlace::Top => nv.top_logo,
        LogoPlace::Bottom => nv.bottom_logo,
    }
}

pub fn perform(command: SetUpCommand<'_>, escpos: &mut EscPos, device: &mut Device) {
    let Device {
        memory, recorder, ..
    } = device;
    if command.needs_user_mode() && !escpos.modes.user_mode {
        let message = "it only works in user set-up mode; enter that with function 1";
        return recorder.warn(DiagnosticCode::IgnoredCommand, message);
    }
    match command {
        SetUpCommand::UserMode(true) => {
            escpos.modes.user_mode = true;
            recorder.reply_about("ready for set-up", USER_MODE_NOTICE);
        }
        SetUpCommand::UserMode(false) => escpos.reset_after_storing(device),
        SetUpCommand::SetMemorySwitches(switches) => {
            set_memory_switches(switches, memory, recorder)
        }
        SetUpCommand::AskMemorySwitch(number) => {
            let bits = memory.nv().memory_switches[usize::from(number - 1)];
            recorder.reply_about(
                "a memory switch",
                &framed(MEMORY_SWITCH_REPLY, format!("{bits:08b}")),
            );
        }
        SetUpCommand::SetCustomValues(entries) => {
            for &[number, low, high] in entries {
                set_custom_value(number, u16::from_le_bytes([low, high]), device);
            }
        }
        SetUpCommand::AskCustomValue(number) => send_custom_value(number, device),
        SetUpCommand::SetSerialValue(number, digits) => {
            let digits = String::from_utf8_lossy(digits).into_owned();
            memory
                .edit_nv(recorder)
                .serial_values
                .insert(number, digits);
            let message =
                "the value is stored and read back, but the serial line follows only the switches";
            recorder.note(DiagnosticCode::NotEmulated, message);
        }
        SetUpCommand::AskSerialValue(number) => {
            let stored = memory.nv().serial_values.get(&number).cloned();
            let value =
                stored.unwrap_or_else(|| serial_value(number, memory.config().line).to_string());
            recorder.reply_about(
                "a serial setting",
                &framed(SERIAL_VALUE_REPLY, format!("{number}\x1F{value}")),
            );
        }
        SetUpCommand::AskOther(_) => {
            let message = "the printer would answer, but tillroll does not keep these settings, so a \
                           host that waits for the reply hangs";
            recorder.warn(DiagnosticCode::NotEmulated, message);
        }
        SetUpCommand::WriteUserData { address, data } => {
            let stored = &mut memory.edit_nv(recorder).user_data;
            let end = address + data.len();
            stored.resize(stored.len().max(end), b' ');
            stored[address..end].copy_from_slice(data);
        }
        SetUpCommand::ReadUserData { address, count } => {
            let mut data = memory.nv().user_data.clone();
            data.resize(address + count, b' ');
            recorder.reply_about(
                "the stored user data",
                &[b"_", &data[address..], b"\0"].concat(),
            );
        }
        SetUpCommand::SetLogo(LogoPlace::Top, logo) => memory.edit_nv(recorder).top_logo = logo,
        SetUpCommand::SetLogo(LogoPlace::Bottom, logo) => {
            memory.edit_nv(recorder).bottom_logo = logo
        }
        SetUpCommand::AskLogo(place) => {
            // The fields are the parameters of `FS ( E` in decimal, with 1Fh between them. That command numbers the
            // places and the alignments from 48, in the order of their enums.
            let mut fields = format!("2\x1F{}", 48 + place as u8);
            if let Some(AutomaticLogo {
                key: [first, second],
                alignment,
            }) = logo_at(place, memory.nv())
            {
                fields += &format!("\x1F{first}\x1F{second}\x1F{}", 48 + alignment as u8);
            }
            recorder.reply_about("the logo's settings", &framed(LOGO_REPLY, fields));
        }
        SetUpCommand::EnableLogo(place, on) => escpos.families.logos.enable(place, on),
    }
}

/// Each entry is a switch's number from 1, and then its bits from the highest: `0` for off, `1`
/// for on and `2` to leave that bit as it is.
fn set_memory_switches(entries: &[[u8; 9]], memory: &mut Memory, recorder: &mut Recorder) {
    let switches = &mut memory.edit_nv(recorder).memory_switches;
    for [number, bits @ ..] in entries {
        let switch = &mut switches[usize::from(number - 1)];
        for (index, bit) in bits.iter().enumerate() {
            let mask = 0x80 >> index;
            match bit {
                b'0' => *switch &= !mask,
                b'1' => *switch |= mask,
                _ => {}
            }
        }
    }
}

fn set_custom_value(number: u8, value: u16, device: &mut Device) {
    if number == PAPER_WIDTH {
        let width = PAPER_WIDTHS.iter().find(|&&(known, _)| known == value);
        if width.is_none_or(|(_, width)| device.set_switch("paper-width", width).is_err()) {
            let message = format!("this model has no paper width {value}, so the width stays");
            device.recorder.warn(DiagnosticCode::BadParameter, message);
        }
        return;
    }
    let recorder = &mut device.recorder;
    device
        .memory
        .edit_nv(recorder)
        .custom_values
        .insert(number, value);
    if !matches!(number, DENSITY | SPEED) {
        let message =
            format!("customised value {number} is stored and read back, but has no effect here");
        recorder.note(DiagnosticCode::NotEmulated, message);
    }
}

fn send_custom_value(number: u8, device: &mut Device) {
    let Device {
        profile,
        memory,
        recorder,
        ..
    } = device;
    let stored = memory.nv().custom_values.get(&number).copied();
    let value = if number == PAPER_WIDTH {
        let is_narrow = profile.configure(&memory.nv().switches).paper_width.0 < 60.0;
        if is_narrow { PAPER_58_MM } else { PAPER_80_MM }
    } else {
        stored.unwrap_or(0)
    };
    if stored.is_none() && !matches!(number, PAPER_WIDTH | DENSITY | ASKED_BY_SDK) {
        let message =
            format!("the factory's customised value {number} is not known, so it reads 0");
        recorder.note(DiagnosticCode::NotEmulated, message);
    }
    recorder.reply_about(
        "a customised value",
        &framed(CUSTOM_VALUE_REPLY, format!("{number}\x1F{value}")),
    );
}

/// Puts the customised density in force. It counts in steps of 5%, from -6 to 6.
pub fn apply_custom_values(device: &mut Device) {
    let stored = device.memory.nv().custom_values.get(&DENSITY);
    if let Some(steps @ (-6..=-1 | 1..=6)) = stored.map(|value| value.cast_signed()) {
        device.composer.style_mut().density =
            Percent(100_u8.saturating_add_signed(5 * steps as i8));
    }
}

/// Values 1 to 4 are the baud rate, the parity, the flow control and the number of data bits.
fn serial_value(number: u8, line: SerialLine) -> u32 {
    match number {
        1 => line.baud.unwrap_or(38_400),
        2 if line.parity == Parity::Odd => 1,
        2 if line.parity == Parity::Even => 2,
        2 => 0,
        3 => (line.flow == FlowControl::XonXoff).into(),
        _ if line.seven_bits => 7,
        _ => 8,
    }
}
