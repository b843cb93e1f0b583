//! The commands of Custom's VKP80III, as its open driver sends them.

use super::{FamilyRows, Parsed, command, skip};
use crate::device::hardware::Disposal;
use crate::lang::escpos::status::ALL_FOUR_BYTES;
use crate::lang::escpos::{
    Command, DefineCommand, Image, KioskCommand, LayoutCommand, Meter, PictureCommand, Question,
    StyleCommand,
};
use crate::lang::table::{Read, Reader, bad, within};
use crate::profile::Query;
use crate::raster::Scale;
use crate::units::{Dots, Millimetres, PerInch, Percent};

const BLACK_MARKS: Command<'static> = Command::NotEmulated("this model's black marks");
const CONTINUOUS_MODE: Command<'static> =
    Command::NotEmulated("paper that hangs out while it prints");

/// A time-out of 0 seconds leaves the ticket at the exit until the next one comes.
const NO_TIMEOUT: u8 = 0;

pub static TABLE: FamilyRows = &[
    command("FS P (present)", "Cut and present the ticket", |r| {
        let [_length, _lamp, action, seconds] = r.array()?;
        let then = match action {
            b'E' => Disposal::Eject,
            b'R' => Disposal::Retract,
            _ => {
                return bad(format!(
                    "the action is {action}, but this model takes 69 to eject or 82 to retract"
                ));
            }
        };
        present(seconds, then)
    }),
    command("GS e", "Work the presenter", |r| match r.byte()? {
        2 => kiosk(KioskCommand::Dispose(Disposal::Retract)),
        5 => kiosk(KioskCommand::Dispose(Disposal::Eject)),
        3 => {
            let _length = r.byte()?;
            present(NO_TIMEOUT, Disposal::Eject)
        }
        32 => {
            let [_length, seconds] = r.array()?;
            present(seconds, Disposal::Retract)
        }
        6 => Ok(Command::Ask(Question::Status(Query::GsE))),
        // These turn continuous mode off and on. In tillroll it is always off.
        18 => Ok(Command::Nothing),
        20 => Ok(CONTINUOUS_MODE),
        n => bad(format!(
            "the function is {n}, but this model has 2, 3, 5, 6, 18, 20 and 32"
        )),
    }),
    command(
        "ESC C (collect)",
        "Send tickets uncut to the bin",
        |r| match r.byte()? {
            1 => Ok(Command::NotEmulated("collecting tickets uncut")),
            _ => Ok(Command::Nothing),
        },
    ),
    command("ESC F", "Let the paper hang out while it prints", |_| {
        Ok(CONTINUOUS_MODE)
    }),
    command("FS K", "Set the length of the paper's loop", |r| skip(r, 1)),
    command("GS E8h", "Set the shortest ticket", |r| {
        kiosk(KioskCommand::ShortestTicket(Millimetres(
            r.byte_in(54..=255)?.into(),
        )))
    }),
    command("FS C1h", "Draw the paper back after a cut", |r| {
        match r.byte_in(0..=11)? {
            0 => Ok(Command::Nothing),
            _ => Ok(Command::NotEmulated("drawing the paper back after a cut")),
        }
    }),
    command("GS F6h", "Bring the black mark to the head", |_| {
        Ok(BLACK_MARKS)
    }),
    command("GS F8h", "Bring the black mark to the cutter", |_| {
        Ok(BLACK_MARKS)
    }),
    command("GS E7h", "Set the black mark's offset", |r| skip(r, 2)),
    command("GS |", "Set print density", |r| {
        /// In percent, for the parameters 2 to 6.
        const DENSITIES: [u8; 5] = [75, 88, 100, 112, 125];
        let step = usize::from(r.byte_in(2..=6)? - 2);
        Ok(Command::Style(StyleCommand::Density(Percent(
            DENSITIES[step],
        ))))
    }),
    command("GS F0h", "Set print speed", |r| skip(r, 1)),
    command("GS D0h", "Set motion units", |r| {
        let units = [high_byte_first(r)?, high_byte_first(r)?];
        let units = units.map(|unit| (unit > 0).then_some(PerInch(unit)));
        Ok(Command::Layout(LayoutCommand::MotionUnits(units)))
    }),
    command("ESC 0 (1/8 inch)", "Set line spacing", |r| {
        let dots = Dots::from(r.profile().dpi.0 / 8);
        Ok(Command::Layout(LayoutCommand::LineSpacingInDots(dots)))
    }),
    command("ESC 4", "Italic", |r| match r.low_bit()? {
        true => Ok(Command::NotEmulated("italic, so the text prints upright")),
        false => Ok(Command::Nothing),
    }),
    command("BS", "Go back one character", |_| {
        Ok(Command::Layout(LayoutCommand::Backspace))
    }),
    command("FS B", "Work the mouth's lamp", |r| match r.byte()? {
        // Blinking takes a parameter. Off (C), on (S) and reset (R) take none.
        b'F' => skip(r, 1),
        _ => Ok(Command::Nothing),
    }),
    command("FS L", "Colour the mouth's lamp", |r| match r.byte()? {
        // The lamp is not emulated, so the function's letter matters only for how many parameters follow it.
        b'B' | b'C' | b'F' => skip(r, 4),
        b'R' => skip(r, 2),
        _ => skip(r, 1),
    }),
    command("FS G", "Work the data logger", |r| skip(r, 1)),
    command("FS 93h", "Print a logo", |r| {
        let number = high_byte_first(r)?;
        let _placement = r.take(4)?;
        Ok(Command::Picture(PictureCommand::Nv(
            logo_number(number)?,
            Scale::NORMAL,
        )))
    }),
    command("FS 94h", "Store a logo", store_logo),
    command("ESC FAh", "Print a graphic page", |r| {
        r.take(5)?;
        Ok(Command::NotEmulated("graphic pages"))
    }),
    command("GS E0h", "Automatic full status", |r| {
        let wanted_bytes = r.byte()? & ALL_FOUR_BYTES;
        Ok(Command::Ask(Question::AutomaticFull(wanted_bytes)))
    }),
    command("GS E1h", "Send how much paper is left", |_| {
        kiosk(KioskCommand::Ask(Meter::PaperLeft))
    }),
    command("GS E2h", "Send the number of cuts", |_| {
        kiosk(KioskCommand::Ask(Meter::Cuts))
    }),
    command("GS E3h", "Send how much paper has printed", |_| {
        kiosk(KioskCommand::Ask(Meter::PaperUsed))
    }),
    command("GS E4h", "Send the number of retractions", |_| {
        kiosk(KioskCommand::Ask(Meter::Retractions))
    }),
    command("GS E5h", "Send the number of starts", |_| {
        kiosk(KioskCommand::Ask(Meter::Starts))
    }),
    command("GS E6h", "Set the paper left at near end", |r| skip(r, 2)),
];

fn kiosk<'a>(command: KioskCommand) -> Parsed<'a> {
    Ok(Command::Kiosk(command))
}

fn present<'a>(seconds: u8, then: Disposal) -> Parsed<'a> {
    let timeout_s = (seconds != NO_TIMEOUT).then_some(seconds);
    kiosk(KioskCommand::Present { timeout_s, then })
}

fn high_byte_first(r: &mut Reader<'_, '_>) -> Read<u16> {
    Ok(u16::from_be_bytes(r.array()?))
}

fn logo_number(number: u16) -> Read<u8> {
    Ok(within("the logo's number", number, 0..=255)? as u8)
}

fn store_logo<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    /// The header has 24 bytes. tillroll needs only the first six: the number, the width and the height.
    const REST_OF_HEADER: usize = 18;
    let number = high_byte_first(r)?;
    let width = Dots::from(within("the width", high_byte_first(r)?, 1..=1024)?);
    let height = high_byte_first(r)?;
    r.take(REST_OF_HEADER)?;
    let data = r.take(width.count().div_ceil(8) * usize::from(height))?;
    r.named_byte("the closing byte", b'>'..=b'>')?;
    Ok(Command::Define(DefineCommand::Logo(
        logo_number(number)?,
        Image::Rows { width, data },
    )))
}
