//! The rows for the cutter, the drawers, the buzzer, status and the printer's own settings.

use super::{StarParsed, StarRow, digit, digit_value, not_emulated_if_on, skip};
use crate::lang::star::command::{
    StarCommand, StarCut, StarMachine, StarRealTime, StarStatus, StarStyle, StatusConditions,
};
use crate::lang::table::{Read, Reader, bad, within};
use crate::paper::Beep;
use crate::units::{Milliseconds, Percent};

const DRAWER_UNIT: Milliseconds = Milliseconds(10);
const BUZZER_UNIT: Milliseconds = Milliseconds(20);
/// The density in percent for each parameter of `ESC RS d`. The last is the extra step that newer models have.
const DENSITIES: [u8; 8] = [130, 120, 110, 100, 90, 80, 70, 140];
const MOST_MACRO_BYTES: usize = 7936;

pub const COMMON: &[StarRow] = &[
    StarRow::new("ESC BEL", "Set drawer 1's pulse", |r| {
        let on_ms = DRAWER_UNIT.times(r.named_byte("the on time", 1..=127)?);
        let off_ms = DRAWER_UNIT.times(r.named_byte("the off time", 1..=127)?);
        machine(StarMachine::FirstDrawerTimes { on_ms, off_ms })
    }),
    StarRow::new("BEL", "Pulse drawer 1", |_| {
        machine(StarMachine::FirstDrawer)
    }),
    StarRow::new("FS", "Pulse drawer 1", |_| {
        machine(StarMachine::FirstDrawer)
    }),
    StarRow::new("SUB", "Pulse drawer 2", |_| {
        machine(StarMachine::SecondDrawer)
    }),
    StarRow::new("EM", "Pulse drawer 2", |_| {
        machine(StarMachine::SecondDrawer)
    }),
    StarRow::new("ESC GS BEL", "Sound the buzzer", |r| {
        terminal(r)?;
        let on_ms = BUZZER_UNIT.times(r.named_byte("the on time", 1..=255)?);
        r.named_byte("the off time", 1..=255)?;
        machine(StarMachine::Buzz(Beep { count: 1, on_ms }))
    }),
    StarRow::new("ESC GS EM DC1", "Set the buzzer's times", |r| {
        let terminal = terminal(r)?;
        let [on, _off] = r.array()?;
        machine(StarMachine::BuzzerTime {
            terminal,
            on_ms: BUZZER_UNIT.times(on),
        })
    }),
    StarRow::new("ESC GS EM DC2", "Sound the buzzer with its times", |r| {
        let terminal = terminal(r)?;
        let count = r.named_byte("the count", 1..=20)?;
        r.named_byte("n2", 0..=0)?;
        machine(StarMachine::RingBuzzer { terminal, count })
    }),
    StarRow::new("ESC ACK SOH", "Real-time status frame", |_| {
        real_time(StarRealTime::Frame)
    }),
    StarRow::new("ETB", "Count what has printed", |_| {
        status(StarStatus::CountBlock)
    }),
    StarRow::new("ESC RS E", "Clear the ETB counter", |r| {
        digit(r, "the parameter", 0..=0)?;
        status(StarStatus::ClearBlockCount)
    }),
    StarRow::new("ESC ? LF NUL", "Reset, and print the self-test", |_| {
        machine(StarMachine::ResetAndSelfTest)
    }),
    StarRow::new("ESC RS r", "Set print speed", |r| {
        digit(r, "the speed", 0..=3)?;
        Ok(StarCommand::Nothing)
    }),
    StarRow::new("ESC RS A", "Set the printable width", |r| {
        not_emulated_if_on(r, 1, "a narrower printable width")
    }),
    StarRow::new("ESC RS C", "Select two-colour or other print modes", |r| {
        skip(r, 1)
    }),
    StarRow::new("ESC RS c", "Select print colour", |r| skip(r, 1)),
    StarRow::new("ESC RS R", "Set up Thai printing", |r| skip(r, 1)),
    StarRow::new("ESC RS S", "Select when printing starts", |r| skip(r, 1)),
    StarRow::new("ESC RS m", "Select black marks", |r| {
        not_emulated_if_on(r, 1, "paper with black marks")
    }),
    StarRow::new("ESC GS c", "Reduced printing", |r| {
        not_emulated_if_on(r, 2, "reduced printing")
    }),
    StarRow::new("ESC GS g", "Start printing, now or after a time", |r| {
        skip(r, 3)
    }),
    StarRow::new(
        "ESC GS h",
        "Turn the receipt over, or add a watermark",
        |r| {
            r.byte()?;
            not_emulated_if_on(r, 3, "turning a whole receipt, or a watermark")
        },
    ),
    StarRow::new("ESC GS L", "Blink a lamp", |r| skip(r, 4)),
    StarRow::new("ESC GS #", "Set a memory switch", |r| skip(r, 8)),
    StarRow::new(
        "ESC GS )",
        "Any other ESC GS ) function, skipped by its length",
        |r| {
            r.byte()?;
            r.sized(|_| Ok(StarCommand::Nothing))
        },
    ),
];

pub const WITH_FONTS: &[StarRow] = &[
    StarRow::new("ESC @", "Initialize", |_| Ok(StarCommand::Initialize)),
    StarRow::new("CAN", "Drop what has not printed, and initialize", |_| {
        real_time(StarRealTime::Cancel)
    }),
    StarRow::new("ESC ACK CAN", "Real-time reset", |_| {
        real_time(StarRealTime::Reset)
    }),
    StarRow::new("ENQ", "Real-time status", |_| real_time(StarRealTime::Enq)),
    StarRow::new("EOT", "Real-time paper status", |_| {
        real_time(StarRealTime::Eot)
    }),
    StarRow::new("ESC d", "Cut", |r| {
        let kind = digit(r, "the parameter", 0..=3)?;
        machine(StarMachine::Cut(StarCut {
            partial: kind % 2 == 1,
            feeds: kind >= 2,
        }))
    }),
    StarRow::new(
        "ESC GS ETX",
        "Print-end counter, or a document's start or end",
        |r| {
            let function = r.named_byte("the function", 0..=4)?;
            counter_or_document(function, r)
        },
    ),
    StarRow::new("ESC GS /", "Set up the automatic logo", automatic_logo),
    StarRow::new("ESC GS +", "Store macros", macros),
];

pub const LINE: &[StarRow] = &[
    StarRow::new("ESC RS d (0 to 6)", "Set print density", |r| density(r, 6)),
    StarRow::new("ESC RS a (0 to 3)", "Select when status is sent", |r| {
        conditions(r.byte()?)
    }),
];

pub const PRNT_AND_GRAPHIC: &[StarRow] = &[
    StarRow::new("ESC RS d (0 to 7)", "Set print density", |r| density(r, 7)),
    StarRow::new(
        "ESC RS a (16 and 255 too)",
        "Select when status is sent",
        |r| match r.byte()? {
            16 => status(StarStatus::Conditions(None)),
            255 => status(StarStatus::SendFrame),
            n => conditions(n),
        },
    ),
    StarRow::new("ESC # * LF NUL", "Send the model and its version", |_| {
        status(StarStatus::Version)
    }),
    StarRow::new("ESC GS B @", "Send data to a customer display", |r| {
        r.sized(|_| Ok(StarCommand::Nothing))
    }),
];

pub const GRAPHIC: &[StarRow] = &[
    // The manual does not list it, but Star's own CUPS driver starts every job with it.
    StarRow::new("ESC @ (no operation)", "No operation", |_| {
        Ok(StarCommand::Nothing)
    }),
    StarRow::new(
        "ESC GS ETX (no counter)",
        "A document's start or end, or the data timeout",
        |r| match r.named_byte("the function", 3..=5)? {
            5 => data_timeout(r),
            function => counter_or_document(function, r),
        },
    ),
];

fn machine<'a>(command: StarMachine) -> StarParsed<'a> {
    Ok(StarCommand::Machine(command))
}

fn status<'a>(command: StarStatus) -> StarParsed<'a> {
    Ok(StarCommand::Status(command))
}

fn real_time<'a>(command: StarRealTime) -> StarParsed<'a> {
    Ok(StarCommand::RealTime(command))
}

/// Reads which of the two buzzer terminals is meant, and counts it from 0.
pub fn terminal(r: &mut Reader<'_, '_>) -> Read<usize> {
    Ok(usize::from(digit(r, "the terminal", 1..=2)? - 1))
}

fn density<'a>(r: &mut Reader<'a, '_>, most: u8) -> StarParsed<'a> {
    let percent = DENSITIES[usize::from(digit(r, "the density", 0..=most)?)];
    Ok(StarCommand::Style(StarStyle::Density(Percent(percent))))
}

fn conditions<'a>(n: u8) -> StarParsed<'a> {
    match digit_value(n) {
        bits @ 0..=3 => status(StarStatus::Conditions(Some(StatusConditions {
            on_change: bits & 1 != 0,
            on_connect: bits & 2 != 0,
        }))),
        _ => bad(format!("the parameter is {n}, but this model takes 0 to 3")),
    }
}

fn counter_or_document<'a>(function: u8, r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let tag = r.array()?;
    status(match function {
        0 => StarStatus::ReadCounter(tag),
        1 => StarStatus::AdvanceCounter(tag),
        2 => StarStatus::ClearCounter,
        3 => StarStatus::BeginDocument,
        _ => StarStatus::EndDocument,
    })
}

fn data_timeout<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let operation = r.named_byte("n1", 0..=2)?;
    let seconds = r.byte()?;
    status(match operation {
        0 => StarStatus::SetDataTimeout(None),
        1 => StarStatus::SetDataTimeout(Some(seconds)),
        _ => StarStatus::ReadDataTimeout,
    })
}

fn automatic_logo<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    match r.byte()? {
        b'W' | b'C' => Ok(StarCommand::Nothing),
        b'1' => not_emulated_if_on(r, 1, "the automatic logo"),
        b'2' | b'5' | b'6' => skip(r, 1),
        b'3' | b'4' => r.sized(|_| Ok(StarCommand::Nothing)),
        function => bad(format!("this model has no function {function}")),
    }
}

fn macros<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    for _ in 0..r.named_byte("the number of macros", 1..=9)? {
        r.named_byte("a macro's number", 0..=8)?;
        let length = r.word()?.into();
        r.take(within("a macro's length", length, 0..=MOST_MACRO_BYTES)?)?;
    }
    Ok(StarCommand::NotEmulated("stored macros"))
}
