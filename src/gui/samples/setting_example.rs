//! "Show me": one short job, printed with a setting one way and then the other.

use std::sync::Arc;

use anyhow::Result;

use super::writer::{LARGE, SampleWriter};
use super::{setting_with, star};
use crate::engine::Snapshot;
use crate::export::Paper;
use crate::font::DoubleByteCode;
use crate::gui::state::{ComparedPaper, Comparison};
use crate::job::Job;
use crate::printer::{Action, NonVolatile, Options};
use crate::profile::{
    Button, Config, Effect, Emulation, Fault, PaperType, Profile, Setting, SettingKind, Switches,
};

/// What to print so that the difference between two configurations shows.
#[derive(Clone, Copy)]
enum Demonstration {
    CarriageReturns,
    Characters,
    DoubleByte(DoubleByteCode),
    TwoTickets,
    PaperFault(Fault),
    Text,
    /// A job in Star's language.
    Star,
    /// The setting does not show on paper, except where the printer lists its settings.
    SelfTest,
}

pub fn setting_example(snapshot: &Snapshot, key: &str) -> Result<Comparison> {
    let profile = &snapshot.profile;
    let setting = profile.setting(key)?;
    let moved = &snapshot.state.nv.switches;
    let in_force = setting.value(&snapshot.state.in_force);
    let mut other = setting.value(moved);
    if other == in_force {
        other = next_value(setting, in_force);
    }

    let [before, after] = [in_force, other].map(|value| {
        let mut switches = moved.clone();
        switches.insert(setting.key.clone(), value.into());
        // The distance between black marks only shows on marked paper.
        let selects_marks = |effect: &Effect| *effect == Effect::Paper(PaperType::Marked);
        if setting.kind == SettingKind::MarkPitch
            && let Some((paper_key, marked)) = setting_with(profile, selects_marks)
        {
            switches.insert(paper_key, marked);
        }
        switches
    });
    let demonstration = demonstration_for(&profile.configure(&before), &profile.configure(&after));
    let options = Options {
        typeface: snapshot.options.typeface,
        ..Options::default()
    };
    let mut sides = Vec::new();
    for (when, switches) in [("Before", before), ("After", after)] {
        let heading = format!("{when}: {}", meaning(profile, setting, &switches));
        sides.push(ComparedPaper::new(
            heading,
            print(profile, switches, options, demonstration)?,
        ));
    }
    let title = format!("{} ({})", setting.title, setting.key);
    Ok(Comparison::side_by_side(
        title,
        "Printed on a copy. Your printer is as it was.",
        sides,
    ))
}

fn next_value<'a>(setting: &'a Setting, value: &str) -> &'a str {
    let choices = &setting.values;
    match choices.iter().position(|choice| choice.value == value) {
        Some(index) => &choices[(index + 1) % choices.len()].value,
        // The distance between black marks is a number, with no list of choices.
        None if value == "60" => "100",
        None => "60",
    }
}

fn meaning(profile: &Profile, setting: &Setting, switches: &Switches) -> String {
    let mut combinations = profile.combinations.iter();
    let combination = combinations.find(|combination| combination.keys.contains(&setting.key));
    let case = combination.and_then(|combination| combination.case(profile, switches));
    match case.or(setting.choice(switches)) {
        Some(choice) => choice.meaning.clone(),
        None => format!("{} mm", setting.value(switches)),
    }
}

fn demonstration_for(a: &Config, b: &Config) -> Demonstration {
    let characters_differ = a.international != b.international
        || a.code_page != b.code_page
        || a.line.seven_bits != b.line.seven_bits;
    let is_star = a.emulation != Emulation::EscPos || b.emulation != Emulation::EscPos;
    if is_star && (a.emulation != b.emulation || a.double_byte != b.double_byte) {
        Demonstration::Star
    } else if a.carriage_return != b.carriage_return {
        Demonstration::CarriageReturns
    } else if characters_differ {
        Demonstration::Characters
    } else if (a.double_byte != b.double_byte || a.starts_in_kanji_mode != b.starts_in_kanji_mode)
        && let Some(code) = b.double_byte.or(a.double_byte)
    {
        Demonstration::DoubleByte(code)
    } else if a.cutter_off != b.cutter_off || a.paper != b.paper || a.mark_pitch != b.mark_pitch {
        Demonstration::TwoTickets
    } else if a.near_end_stops != b.near_end_stops {
        Demonstration::PaperFault(Fault::PaperNearEnd)
    } else if a.clear_at_paper_end != b.clear_at_paper_end {
        Demonstration::PaperFault(Fault::PaperOut)
    } else if a.width != b.width || a.font_b != b.font_b || a.density != b.density {
        Demonstration::Text
    } else {
        Demonstration::SelfTest
    }
}

fn print(
    profile: &Arc<Profile>,
    switches: Switches,
    options: Options,
    demonstration: Demonstration,
) -> Result<Paper> {
    let config = profile.configure(&switches);
    let memory = NonVolatile {
        switches,
        ..NonVolatile::default()
    };
    let mut printer = Job::new(profile.clone(), memory, options);
    let mut job = SampleWriter::new(profile, &config);
    match demonstration {
        Demonstration::CarriageReturns => {
            job.raw(LARGE)
                .raw(b"One,\rtwo,\rthree: each\rends in CR.\r\n")
                .cut();
        }
        Demonstration::Characters => {
            job.line("Bytes that differ by country:");
            job.line("# $ @ [ \\ ] ^ ` { | } ~");
            job.line("Bytes B1 to BA:");
            job.raw(b"\xB1\xB2\xB3\xB4\xB5\xB6\xB7\xB8\xB9\xBA\n").cut();
        }
        Demonstration::DoubleByte(code) => {
            job.line("The same bytes:").double_byte_receipt(code);
            job.cut();
        }
        Demonstration::TwoTickets => {
            if job.has("GS FF") {
                job.raw(b"\x1Bc0\x01");
            }
            job.line("First ticket").end_ticket();
            job.line("Second ticket").end_ticket();
        }
        Demonstration::PaperFault(fault) => {
            printer.send(format!("Now: {}.\n", fault.label().to_lowercase()).as_bytes())?;
            printer.act(Action::Cause(fault))?;
            printer.send(b"This line is sent after that.\n")?;
            if fault == Fault::PaperOut {
                printer.act(Action::LoadPaper)?;
            }
            job.cut();
        }
        Demonstration::Text => {
            job.line("The quick brown fox jumps over the lazy dog");
            job.raw(b"\x1BE\x01").line("TOTAL 12.50").barcode().cut();
        }
        Demonstration::Star => return Ok(printer.print(&star::setting_example())?.paper),
        Demonstration::SelfTest => {
            printer.act(Action::Power(false))?;
            printer.act(Action::Press(Button::Feed))?;
            printer.act(Action::Power(true))?;
            return Ok(printer.finish()?.paper);
        }
    }
    Ok(printer.print(&job.into_bytes())?.paper)
}
