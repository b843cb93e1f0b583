//! What the printer keeps through power-off: its set-up, user data and automatic logos.

use super::pictures::key_code;
use super::{FamilyRows, Parsed, command};
use crate::device::memory::AutomaticLogo;
use crate::lang::escpos::{Alignment, Command, LogoPlace, SetUpCommand};
use crate::lang::table::{AllowedAt, Read, Reader, bad, within};

const USER_DATA_BYTES: usize = 1024;

pub static TABLE: FamilyRows = &[
    command("GS ( E", "User set-up", |r| {
        r.sized(|r| any_function(r.rest()))
    }),
    command("GS ( E (memory switches)", "User set-up", |r| {
        r.sized(|r| memory_switch_function(r.rest()))
    }),
    command("FS g 1", "Write user NV memory", |r| {
        let (address, count) = user_data_range(r)?;
        let start = r.position();
        for _ in 0..count {
            // A control code ends the command, and is read as normal data.
            if r.byte()? < b' ' {
                r.give_back_byte();
                break;
            }
        }
        set_up(SetUpCommand::WriteUserData {
            address,
            data: r.since(start),
        })
    })
    .at(AllowedAt::StandardLineStart),
    command("FS g 2", "Read user NV memory", |r| {
        let (address, count) = user_data_range(r)?;
        set_up(SetUpCommand::ReadUserData { address, count })
    }),
    command("FS ( E", "Set up top and bottom logos", |r| {
        r.sized(logo_function)
    }),
];

fn set_up(command: SetUpCommand<'_>) -> Parsed<'_> {
    Ok(Command::SetUp(command))
}

/// Reads the body of `GS ( E`, whose first byte is the function.
fn any_function(body: &[u8]) -> Parsed<'_> {
    match *body {
        [1..=4, ..] => memory_switch_function(body),
        [5, ref entries @ ..] => match entries.as_chunks() {
            (values @ [_, ..], []) => set_up(SetUpCommand::SetCustomValues(values)),
            _ => bad("each customised value takes its number and two bytes"),
        },
        [6, number] => set_up(SetUpCommand::AskCustomValue(number)),
        [11, number @ 1..=4, ref digits @ ..]
            if (1..=6).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit) =>
        {
            set_up(SetUpCommand::SetSerialValue(number, digits))
        }
        [12, number @ 1..=4] => set_up(SetUpCommand::AskSerialValue(number)),
        [function @ (6 | 11 | 12), ..] => bad(format!(
            "function {function} does not take these parameters"
        )),
        // These functions ask for other settings.
        [function @ (14 | 16 | 50 | 52 | 100), ..] => set_up(SetUpCommand::AskOther(function)),
        [] => bad("it has no function"),
        _ => Ok(Command::NotEmulated("this set-up function")),
    }
}

fn memory_switch_function(body: &[u8]) -> Parsed<'_> {
    let is_sound = |[number, bits @ ..]: &[u8; 9]| {
        (1..=8).contains(number) && bits.iter().all(|bit| b"012".contains(bit))
    };
    match *body {
        [1, b'I', b'N'] => set_up(SetUpCommand::UserMode(true)),
        [2, b'O', b'U', b'T'] => set_up(SetUpCommand::UserMode(false)),
        [3, ref entries @ ..] => match entries.as_chunks() {
            (switches @ [_, ..], []) if switches.iter().all(is_sound) => {
                set_up(SetUpCommand::SetMemorySwitches(switches))
            }
            _ => bad(
                "each memory switch takes its number, 1 to 8, and eight of the characters 0, 1 and 2",
            ),
        },
        [4, number @ 1..=8] => set_up(SetUpCommand::AskMemorySwitch(number)),
        _ => bad("this model has functions 1 to 4, with memory switches 1 to 8"),
    }
}

/// Reads an address and a count of bytes.
fn user_data_range(r: &mut Reader<'_, '_>) -> Read<(usize, usize)> {
    let mode = r.byte()?;
    let address = u32::from_le_bytes(r.array()?);
    let count = r.word()?;
    within("m", mode, 0..=0)?;
    let address = within("the address", address as usize, 0..=USER_DATA_BYTES - 1)?;
    let count = within("the count", count.into(), 1..=USER_DATA_BYTES - address)?;
    Ok((address, count))
}

fn logo_function<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let function = r.named_byte("the function", 60..=65)?;
    r.named_byte("m", 2..=2)?;
    set_up(match function {
        60 => SetUpCommand::SetLogo(logo_place(r)?, None),
        61 => match r.pick(&[Some(LogoPlace::Top), Some(LogoPlace::Bottom), None])? {
            Some(place) => SetUpCommand::AskLogo(place),
            None => SetUpCommand::AskOther(function),
        },
        62 => SetUpCommand::SetLogo(LogoPlace::Top, Some(logo(r)?)),
        63 => SetUpCommand::SetLogo(LogoPlace::Bottom, Some(logo(r)?)),
        64 => {
            return Ok(Command::NotEmulated(
                "printing the top logo at other times than after a cut",
            ));
        }
        _ => SetUpCommand::EnableLogo(logo_place(r)?, r.pick(&[true, false])?),
    })
}

fn logo_place(r: &mut Reader<'_, '_>) -> Read<LogoPlace> {
    r.pick(&[LogoPlace::Top, LogoPlace::Bottom])
}

fn logo(r: &mut Reader<'_, '_>) -> Read<AutomaticLogo> {
    let key = key_code(r)?;
    let alignment = r.pick(&[Alignment::Left, Alignment::Centre, Alignment::Right])?;
    Ok(AutomaticLogo { key, alignment })
}
