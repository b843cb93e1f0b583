//! The cutter, the drawer, the presenter and the sensors.

use super::{FamilyRows, Parsed, command, skip};
use crate::lang::escpos::{
    Beep, Command, CutWhen, HardwareCommand, LabelFormat, Pulse, Question, TestPrint,
};
use crate::lang::table::{AllowedAt, Reader, Stop, bad, within};
use crate::profile::PresenterMode;
use crate::units::Milliseconds;

const BEEP_UNIT: Milliseconds = Milliseconds(100);
const PULSE_UNIT: Milliseconds = Milliseconds(2);
/// The pins of the drawer connector, in the order that `ESC p` numbers them.
const DRAWER_PINS: [u8; 2] = [2, 5];

fn hardware(command: HardwareCommand<'_>) -> Parsed<'_> {
    Ok(Command::Hardware(command))
}

fn full_cut<'a>(when: CutWhen) -> Parsed<'a> {
    cut(false, when)
}

fn partial_cut<'a>(when: CutWhen) -> Parsed<'a> {
    cut(true, when)
}

fn cut<'a>(partial: bool, when: CutWhen) -> Parsed<'a> {
    hardware(HardwareCommand::Cut {
        partial,
        when,
        documented: true,
    })
}

fn other_function<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    r.byte()?;
    r.sized(|_| Err(Stop::Unknown))
}

pub static TABLE: FamilyRows = &[
    command("ESC @", "Initialize", |_| Ok(Command::Initialize)),
    command("ESC =", "Select the printer", |r| {
        Ok(Command::Select(r.low_bit()?))
    }),
    command("GS V", "Cut", |r| match r.byte()? {
        0 | 48 => full_cut(CutWhen::Now),
        1 | 49 => partial_cut(CutWhen::Now),
        65 | 103 => full_cut(CutWhen::AfterFeed(r.motion()?)),
        66 | 104 => partial_cut(CutWhen::AfterFeed(r.motion()?)),
        97 => full_cut(CutWhen::OnArrival(r.motion()?)),
        98 => partial_cut(CutWhen::OnArrival(r.motion()?)),
        m => bad(format!(
            "the mode is {m}, but this model takes 0, 1, 48, 49, 65, 66, 97, 98, 103 or 104"
        )),
    })
    .at(AllowedAt::LineStart),
    command("GS V (partial)", "Cut", |r| {
        let m = r.byte()?;
        let when = match m {
            0 | 1 | 48 | 49 => CutWhen::Now,
            65 | 66 => CutWhen::AfterFeed(r.motion()?),
            _ => return bad(format!("the mode is {m}, but this model takes 1, 49 or 66")),
        };
        hardware(HardwareCommand::Cut {
            partial: true,
            when,
            documented: matches!(m, 1 | 49 | 66),
        })
    })
    .at(AllowedAt::LineStart),
    command("GS V (full)", "Cut", |r| match r.byte()? {
        0 | 48 => full_cut(CutWhen::Now),
        66 => full_cut(CutWhen::AfterFeed(r.motion()?)),
        m => bad(format!("the mode is {m}, but this model takes 0, 48 or 66")),
    })
    .at(AllowedAt::LineStart),
    command("ESC i", "Cut", |_| partial_cut(CutWhen::Now)).at(AllowedAt::LineStart),
    command("ESC i (anywhere)", "Cut", |_| partial_cut(CutWhen::Now)),
    command("ESC i (full)", "Cut", |_| full_cut(CutWhen::Now)),
    command("ESC m", "Cut", |_| partial_cut(CutWhen::Now)).at(AllowedAt::LineStart),
    command("GS S (black mark)", "Cut at the next black mark", |_| {
        full_cut(CutWhen::AtMark)
    }),
    command("ESC p", "Pulse the drawer", |r| {
        let [m, on, off] = r.array()?;
        hardware(HardwareCommand::Pulse(Pulse {
            pin: r.choose(m, &DRAWER_PINS)?,
            on_ms: PULSE_UNIT.times(on),
            off_ms: PULSE_UNIT.times(off.max(on)),
        }))
    }),
    command("ESC p (times as sent)", "Pulse the drawer", |r| {
        let [m, on, off] = r.array()?;
        hardware(HardwareCommand::Pulse(Pulse {
            pin: r.choose(m, &DRAWER_PINS)?,
            on_ms: PULSE_UNIT.times(on),
            off_ms: PULSE_UNIT.times(off),
        }))
    }),
    command("ESC p (no operation)", "No operation", |r| skip(r, 3)),
    command("ESC u (no operation)", "No operation", |r| skip(r, 1)),
    command("ESC B", "Sound the buzzer", |r| {
        let [count, time] = r.array()?;
        hardware(HardwareCommand::Buzz(Beep {
            count: within("the count", count, 1..=9)?,
            on_ms: BEEP_UNIT.times(within("the time", time, 1..=9)?),
        }))
    }),
    command("ESC ( A", "Sound the buzzer", |r| {
        r.sized(|r| match *r.rest() {
            [48, _, count, time] | [97, 100, count, time, _] => {
                hardware(HardwareCommand::Buzz(Beep {
                    count,
                    on_ms: BEEP_UNIT.times(time),
                }))
            }
            [97, _, count] => hardware(HardwareCommand::Buzz(Beep {
                count,
                on_ms: BEEP_UNIT,
            })),
            [98 | 99, ..] => Ok(Command::Nothing),
            _ => bad("this model has functions 48 and 97 to 99"),
        })
    }),
    command("ESC c 0", "Select the paper to print on", |r| skip(r, 1)),
    command("ESC c 1", "Select the paper that settings apply to", |r| {
        skip(r, 1)
    }),
    command("ESC c 0 (marks)", "Select the paper", |r| {
        hardware(HardwareCommand::MarkedPaper(r.byte_in(0..=2)? > 0))
    }),
    command("ESC c 1 (cut position)", "Set the cut position", |r| {
        let position = match r.word()? {
            // This value asks the printer to store the present position.
            u16::MAX => None,
            dots => Some(dots.into()),
        };
        hardware(HardwareCommand::CutPosition(position))
    }),
    command(
        "ESC c 3",
        "Select the sensors for the parallel port's paper-end line",
        |r| skip(r, 1),
    ),
    command("ESC c 4", "Stop printing at paper near end", |r| {
        hardware(HardwareCommand::NearEndStops(r.byte()? & 3 != 0))
    }),
    command(
        "ESC c 4 (low bit)",
        "Stop printing at paper near end",
        |r| hardware(HardwareCommand::NearEndStops(r.low_bit()?)),
    ),
    command("ESC c 5", "Panel buttons", |r| {
        hardware(HardwareCommand::Buttons(!r.low_bit()?))
    }),
    command("ESC c 8", "Select the presenter's mode", |r| {
        let mode = match r.byte_in(0..=3)? {
            0 => PresenterMode::Retract,
            1 => PresenterMode::Eject,
            2 => PresenterMode::Wait,
            _ => PresenterMode::Disabled,
        };
        hardware(HardwareCommand::PresenterMode(mode))
    }),
    command("ESC c 9", "Set the presenter's waiting time", |r| {
        hardware(HardwareCommand::PresenterTimeout(r.byte_in(0..=240)?))
    }),
    command("ESC c I", "Retract the ticket now", |_| {
        hardware(HardwareCommand::Retract)
    }),
    command("ESC c @", "Real-time commands", |r| {
        hardware(HardwareCommand::RealTimeCommands(r.low_bit()?))
    }),
    command("GS ( D", "Enable or disable DLE DC4 functions", |r| {
        r.sized(|r| {
            r.named_byte("m", 20..=20)?;
            hardware(HardwareCommand::RealTimeFunctions(r.rest()))
        })
    }),
    command("DC2 L", "Set up labels", |r| {
        let [length, gap, feed_after, back_before] = r.array()?;
        within("n1", length, 1..=255)?;
        within("n2", gap, 0..=20)?;
        within("n3", feed_after, 0..=15)?;
        within("n4", back_before, 0..=15)?;
        hardware(HardwareCommand::Labels(LabelFormat {
            length,
            gap,
            feed_after,
            back_before,
        }))
    }),
    command("GS ( A", "Test print", |r| {
        r.sized(|r| {
            let _paper = r.pick(&[0, 1, 2])?;
            let patterns = [
                None,
                Some(TestPrint::HexDump),
                Some(TestPrint::Status),
                Some(TestPrint::Rolling),
            ];
            match r.pick(&patterns)? {
                Some(pattern) => hardware(HardwareCommand::TestPrint(pattern)),
                None => bad("the pattern is 0, but this model takes 1 to 3"),
            }
        })
    })
    .at(AllowedAt::StandardLineStart),
    command("GS g 0", "Reset a maintenance counter", |r| skip(r, 3)),
    command("GS g 2", "Send a maintenance counter", |r| {
        r.byte()?;
        Ok(Command::Ask(Question::Counter(r.word()?)))
    }),
    command("FS ( L", "Set up label paper", |r| {
        r.sized(|r| match r.rest() {
            [34 | 48, ..] => Err(Stop::Ignored(
                "this model has no label paper and sends no reply, so a host that waits for one hangs",
            )),
            _ => Ok(Command::Nothing),
        })
    }),
    command(
        "ESC (",
        "Any other ESC ( function, skipped by its length",
        other_function,
    ),
    command(
        "FS (",
        "Any other FS ( function, skipped by its length",
        other_function,
    ),
    command(
        "GS (",
        "Any other GS ( function, skipped by its length",
        other_function,
    ),
];
