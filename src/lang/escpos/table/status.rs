//! Questions from the host, and real-time commands.

use super::{FamilyRows, Parsed, command, skip};
use crate::lang::escpos::status::ALL_WATCH_BITS;
use crate::lang::escpos::{Beep, Command, Pulse, Question, RealTime};
use crate::lang::table::{Read, Reader, bad, within};
use crate::profile::Query;
use crate::units::Milliseconds;

const EVERY_CHANGE: u8 = 0xFF;

// The fixed parameters of three `DLE DC4` functions. The command counts only with exactly these.
const POWER_OFF_PARAMETERS: [u8; 2] = [1, 8];
const HANDSHAKE_PARAMETERS: [u8; 9] = [4, 0, 1, 3, 20, 1, 6, 2, 8];
const CLEAR_BUFFERS_PARAMETERS: [u8; 7] = [1, 3, 20, 1, 6, 2, 8];

fn ask<'a>(ask: Question) -> Parsed<'a> {
    Ok(Command::Ask(ask))
}

fn real_time<'a>(command: RealTime) -> Parsed<'a> {
    Ok(Command::RealTime(command))
}

pub static TABLE: FamilyRows = &[
    command("DLE EOT", "Real-time status", |r| status(r.byte()?, r)),
    command(
        "DLE EOT (2 to 11)",
        "Real-time status or reset",
        |r| match r.byte()? {
            10 => real_time(RealTime::Reset),
            11 => real_time(RealTime::ClearError),
            n => status(n, r),
        },
    ),
    command("DLE EOT (and 20)", "Real-time status", |r| {
        match r.byte()? {
            20 => real_time(RealTime::FullStatus),
            n => status(n, r),
        }
    }),
    command("DLE ENQ", "Recover from an error", |r| {
        real_time(RealTime::Recover {
            clear_buffers: r.byte_in(0..=2)? == 2,
        })
    }),
    command("DLE DC4 (pulse only)", "Real-time drawer pulse", |r| {
        r.byte_in(1..=1)?;
        pulse(r)
    }),
    command("DLE DC4", "Real-time request", |r| {
        real_time_request(r.byte()?, r)
    }),
    command(
        "DLE DC4 (function 6 too)",
        "Real-time request",
        |r| match r.byte()? {
            6 if r.take(HANDSHAKE_PARAMETERS.len())? == HANDSHAKE_PARAMETERS => {
                real_time(RealTime::Handshake)
            }
            function => real_time_request(function, r),
        },
    ),
    command("GS r", "Send status", |r| {
        let n = r.byte()?;
        let query = Query::GsR(if n > b'0' { n - b'0' } else { n });
        check_answered(r, query)?;
        ask(Question::Status(query))
    }),
    command("GS r (low bit)", "Send status", |r| {
        if r.low_bit()? {
            ask(Question::Status(Query::GsR(1)))
        } else {
            Ok(Command::Nothing)
        }
    }),
    command("ESC v", "Send the paper status", |_| {
        ask(Question::Status(Query::EscV))
    }),
    command("ESC u", "Send the drawer status", |r| {
        // The parameter has only one valid value, 0.
        r.pick(&[()])?;
        ask(Question::Status(Query::EscU))
    }),
    command("GS a", "Automatic status back", |r| {
        ask(Question::Automatic(r.byte()? & ALL_WATCH_BITS))
    }),
    command("GS a (low bit)", "Automatic status back", |r| {
        let watched = if r.low_bit()? { EVERY_CHANGE } else { 0 };
        ask(Question::Automatic(watched))
    }),
    command("GS a (0 or 1)", "Automatic status back", |r| {
        match r.byte_in(0..=3)? {
            0 => ask(Question::Automatic(0)),
            1 => ask(Question::Automatic(EVERY_CHANGE)),
            _ => Ok(Command::Nothing),
        }
    }),
    command("GS j", "Automatic ink status", |r| skip(r, 1)),
    command("FS ( e", "Automatic status of options", |r| {
        r.sized(|r| match r.rest() {
            [51, 1..=u8::MAX] => ask(Question::OptionStatus),
            _ => Ok(Command::Nothing),
        })
    }),
    command("GS I", "Send the printer's identity", |r| {
        let n = match r.byte()? {
            digit @ b'1'..=b'3' => digit - b'0',
            n => n,
        };
        if r.profile().identity.contains_key(&n) {
            ask(Question::Identity(n))
        } else {
            bad(format!(
                "this model does not answer n = {n}, so a host that waits for the reply hangs"
            ))
        }
    }),
    command("GS ( H", "Acknowledge the job", |r| {
        r.sized(|r| match r.array()? {
            [48, 48] => ask(Question::ProcessId(r.array()?)),
            [49, 48] => Ok(Command::Nothing),
            _ => bad("this model has functions 48 and 49, with m = 48"),
        })
    }),
];

fn check_answered(r: &Reader<'_, '_>, query: Query) -> Read<()> {
    match r.profile().status_byte(query) {
        Some(_) => Ok(()),
        None => bad(format!(
            "this model does not answer {query}, so a host that waits for the reply hangs"
        )),
    }
}

fn status<'a>(n: u8, r: &Reader<'a, '_>) -> Parsed<'a> {
    check_answered(r, Query::DleEot(n))?;
    real_time(RealTime::Status(n))
}

fn real_time_request<'a>(function: u8, r: &mut Reader<'a, '_>) -> Parsed<'a> {
    match function {
        1 => pulse(r),
        2 if r.take(POWER_OFF_PARAMETERS.len())? == POWER_OFF_PARAMETERS => {
            real_time(RealTime::PowerOff)
        }
        3 => {
            let [_, _, count, time, _] = r.array()?;
            let on_ms = Milliseconds(100).times(time);
            real_time(RealTime::Buzz(Beep { count, on_ms }))
        }
        7 if r.byte()? == 1 => real_time(RealTime::AutomaticStatus),
        8 if r.take(CLEAR_BUFFERS_PARAMETERS.len())? == CLEAR_BUFFERS_PARAMETERS => {
            real_time(RealTime::ClearBuffers)
        }
        _ => bad(format!(
            "this model has no function {function} with these parameters, so it sends no reply"
        )),
    }
}

fn pulse<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let [m, t] = r.array()?;
    let time = Milliseconds(100).times(within("the time", t, 1..=8)?);
    let pin = match within("the pin", m, 0..=1)? {
        0 => 2,
        _ => 5,
    };
    real_time(RealTime::Pulse(Pulse {
        pin,
        on_ms: time,
        off_ms: time,
    }))
}
