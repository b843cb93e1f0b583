//! What the printer keeps and adds by itself: macros, counters, ruled lines and forms.

use super::{FamilyRows, Parsed, command};
use crate::lang::escpos::{
    Command, CounterCommand, FormCommand, MacroCommand, Padding, RuleCommand,
};
use crate::lang::table::{Reader, within};

const LAST_RULE_DOT: u16 = 1023;

fn rule<'a>(rule: RuleCommand) -> Parsed<'a> {
    Ok(Command::Rule(rule))
}

fn counter<'a>(counter: CounterCommand) -> Parsed<'a> {
    Ok(Command::Counter(counter))
}

fn form<'a>(r: &mut Reader<'a, '_>, kind: fn(u8) -> FormCommand) -> Parsed<'a> {
    Ok(Command::Form(kind(r.byte_in(0..=2)?)))
}

pub static TABLE: FamilyRows = &[
    command("GS :", "Begin or end the macro", |_| {
        Ok(Command::Macro(MacroCommand::BeginOrEnd))
    }),
    command("GS ^", "Run the macro", |r| {
        let [times, ticks, mode] = r.array()?;
        Ok(Command::Macro(MacroCommand::Run {
            times,
            ticks,
            on_feed: within("the mode", mode, 0..=1)? == 1,
        }))
    }),
    command("GS C 0", "Set the counter's format", |r| {
        let digits = r.byte()?;
        let padding = r.pick(&[Padding::SpacesBefore, Padding::Zeros, Padding::SpacesAfter])?;
        counter(CounterCommand::Format {
            digits: within("the number of digits", digits, 0..=5)?,
            padding,
        })
    }),
    command("GS C 1", "Set the counter", |r| {
        let from = Some(r.word()?);
        let to = Some(r.word()?);
        let step = Some(r.byte()?.into());
        let repeats = Some(r.byte()?.into());
        counter(CounterCommand::Set([from, to, step, repeats, None]))
    }),
    command("GS C 2", "Set the counter", |r| {
        let value = Some(r.word()?);
        counter(CounterCommand::Set([None, None, None, None, value]))
    }),
    command("GS C ;", "Set the counter", counter_in_digits),
    command("GS c", "Print the counter", |_| {
        counter(CounterCommand::Print)
    }),
    command("DC3 A", "Select a ruled-line buffer", |_| {
        rule(RuleCommand::BufferB(false))
    }),
    command("DC3 B", "Select a ruled-line buffer", |_| {
        rule(RuleCommand::BufferB(true))
    }),
    command("DC3 C", "Clear the ruled-line buffer", |_| {
        rule(RuleCommand::Clear)
    }),
    command("DC3 D", "Write in the ruled-line buffer", |r| {
        let dot = within("the dot", r.word()?, 0..=LAST_RULE_DOT)?.into();
        rule(RuleCommand::Write(dot, dot))
    }),
    command("DC3 L", "Write in the ruled-line buffer", |r| {
        let (first, last) = (r.word()?, r.word()?);
        let first = within("the first dot", first, 0..=LAST_RULE_DOT)?;
        rule(RuleCommand::Write(
            first.into(),
            within("the last dot", last, first..=LAST_RULE_DOT)?.into(),
        ))
    }),
    command("DC3 +", "Ruled lines", |_| rule(RuleCommand::Enable(true))),
    command("DC3 -", "Ruled lines", |_| rule(RuleCommand::Enable(false))),
    command(
        "DC3 P",
        "Print one dot line of the ruled-line buffer",
        |_| rule(RuleCommand::PrintRow),
    ),
    command("FS Q", "Start recording a form", |r| {
        form(r, FormCommand::Record)
    }),
    command("FS R", "Stop recording a form", |r| {
        form(r, FormCommand::EndRecording)
    }),
    command("FS O", "Start overlaying a form", |r| {
        form(r, FormCommand::Overlay)
    }),
    command("FS P", "Stop overlaying a form", |r| {
        form(r, FormCommand::EndOverlay)
    }),
];

/// Reads five decimal numbers, each ended by `;`. A byte that does not belong ends the command: the numbers before it
/// take effect, and the rest is read as normal data.
fn counter_in_digits<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    const MOST_DIGITS: usize = 5;
    /// The largest from, to, step, repeats and value. A larger number leaves its field as it was.
    const LARGEST: [u32; 5] = [65_535, 65_535, 255, 255, 65_535];
    let mut fields = [None; 5];
    for (field, most) in fields.iter_mut().zip(LARGEST) {
        let start = r.position();
        let mut value: Option<u32> = None;
        loop {
            match r.byte()? {
                b';' => break,
                digit @ b'0'..=b'9' if r.position() - start <= MOST_DIGITS => {
                    value = Some(value.unwrap_or(0) * 10 + u32::from(digit - b'0'))
                }
                _ => {
                    r.give_back_byte();
                    return counter(CounterCommand::Set(fields));
                }
            }
        }
        *field = value
            .filter(|&value| value <= most)
            .and_then(|value| value.try_into().ok());
    }
    counter(CounterCommand::Set(fields))
}
