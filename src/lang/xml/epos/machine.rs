//! The elements that work the machine: the cutter, the drawer, the buzzer, recovery and batches.

use super::translator::Translator;
use crate::lang::xml::element::Element;
use crate::lang::xml::writer::JobWriter;
use crate::lang::xml::{Translation, XmlError};
use crate::paper::{DiagnosticCode, SourceElement};

const FEED_AND_CUT: &[u8] = &[66, 0];
/// The parameters of `GS V`.
const CUTS: &[(&str, &[u8])] = &[
    ("feed", FEED_AND_CUT),
    ("no_feed", &[1]),
    ("reserve", &[98, 0]),
    ("feed_fullcut", &[65, 0]),
    ("no_feed_fullcut", &[0]),
    ("reserve_fullcut", &[97, 0]),
];
const DRAWERS: &[(&str, u8)] = &[("drawer_1", 0), ("drawer_2", 1)];
/// In tenths of a second.
const PULSE_TIMES: &[(&str, u8)] = &[
    ("pulse_100", 1),
    ("pulse_200", 2),
    ("pulse_300", 3),
    ("pulse_400", 4),
    ("pulse_500", 5),
];
const PAPER_TYPES: &[(&str, ())] = &[
    ("receipt", ()),
    ("receipt_bm", ()),
    ("label", ()),
    ("label_bm", ()),
];
/// `DLE ENQ 2`, which ends a recoverable error and clears the buffers.
const RECOVER: &[u8] = b"\x10\x05\x02";

#[derive(Debug, Clone, Copy)]
enum Sound {
    Stop,
    /// A pattern of the optional buzzer, as `ESC ( A` function 97 numbers them.
    External(u8),
    /// A pattern of a buzzer in the printer, from 0.
    BuiltIn(u8),
}

const SOUNDS: &[(&str, Sound)] = &[
    ("none", Sound::Stop),
    ("pattern_a", Sound::External(1)),
    ("pattern_b", Sound::External(2)),
    ("pattern_c", Sound::External(3)),
    ("pattern_d", Sound::External(4)),
    ("pattern_e", Sound::External(5)),
    ("error", Sound::External(6)),
    ("paper_end", Sound::External(7)),
    ("pattern_0", Sound::BuiltIn(0)),
    ("pattern_1", Sound::BuiltIn(1)),
    ("pattern_2", Sound::BuiltIn(2)),
    ("pattern_3", Sound::BuiltIn(3)),
    ("pattern_4", Sound::BuiltIn(4)),
    ("pattern_5", Sound::BuiltIn(5)),
    ("pattern_6", Sound::BuiltIn(6)),
    ("pattern_7", Sound::BuiltIn(7)),
    ("pattern_8", Sound::BuiltIn(8)),
    ("pattern_9", Sound::BuiltIn(9)),
    ("pattern_10", Sound::BuiltIn(10)),
];

pub fn command(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let bytes = element.hex_content()?;
    translator.out.write(&bytes);
    translator.offline.write(element, &bytes);
    // The bytes are not decoded here, so the modes are now unknown. If they leave text in the line, it is left to the
    // printer to refuse what needs the start of a line.
    translator.mid_line = false;
    translator.alignment = None;
    translator.rotation = None;
    translator.text.forget_printer_modes();
    Ok(())
}

pub fn cut(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let parameters = element.choice("type", CUTS)?.unwrap_or(FEED_AND_CUT);
    if translator.check_line_start() {
        translator.out.write(b"\x1DV");
        translator.out.write(parameters);
    }
    Ok(())
}

pub fn pulse(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let drawer = element.choice("drawer", DRAWERS)?.unwrap_or(0);
    let tenths = element.choice("time", PULSE_TIMES)?.unwrap_or(1);
    // `ESC p` counts in steps of 2 ms.
    let time = tenths * 50;
    translator.out.write(&[0x1B, b'p', drawer, time, time]);
    // A printer that is off line takes the real-time pulse, `DLE DC4 1`.
    translator
        .offline
        .write(element, &[0x10, 0x14, 1, drawer, tenths]);
    Ok(())
}

pub fn sound(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let sound = element.choice("pattern", SOUNDS)?;
    let mut count = element.number("repeat", 0..=u8::MAX)?.unwrap_or(1);
    let cycle_ms: u16 = element.number("cycle", 1000..=25500)?.unwrap_or(1000);
    let cycle_tenths = u8::try_from(cycle_ms / 100).unwrap_or(u8::MAX);
    if count == 0 && !matches!(sound, Some(Sound::Stop)) {
        count = u8::MAX;
        translator.out.note(
            DiagnosticCode::NotEmulated,
            "the buzzer would sound until it is stopped; here it sounds 255 times",
        );
    }
    match sound.unwrap_or(Sound::External(1)) {
        // No sound here is endless, so there is none to stop.
        Sound::Stop => {}
        Sound::External(pattern) => translator.write_sized(b"\x1B(A", &[97, pattern, count]),
        Sound::BuiltIn(pattern) => {
            translator.write_sized(b"\x1B(A", &[48, 48 + pattern, count, cycle_tenths]);
        }
    }
    Ok(())
}

pub fn layout(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    element.choice("type", PAPER_TYPES)?;
    for name in ["width", "height"] {
        element.number(name, 0..=u16::MAX)?;
    }
    for name in ["margin-top", "margin-bottom", "offset-cut", "offset-label"] {
        element.number(name, i16::MIN..=i16::MAX)?;
    }
    translator
        .out
        .skip("this model cannot sense labels or marks, so the layout is skipped");
    Ok(())
}

pub fn recovery(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    translator.offline.write(element, RECOVER);
    translator
        .out
        .skip("it acts only on a printer that is off line, with force=\"true\" on <epos-print>");
    Ok(())
}

pub fn reset(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    translator.offline.write(element, RECOVER);
    translator.reset.get_or_insert(element.source());
    Ok(())
}

/// The whole job of a document that has a `<reset>`.
pub fn reset_job(source: SourceElement) -> Translation {
    let mut out = JobWriter::default();
    out.begin(source);
    out.note(
        DiagnosticCode::IgnoredCommand,
        "the printer is reset, and ignores any other element of this document",
    );
    // A printer that `ESC =` has disabled would ignore `ESC @` alone.
    out.write(b"\x1B=\x01\x1B@");
    out.finish()
}

/// Translates both `<batch-begin>` and `<rotate-begin>`.
pub fn begin_batch(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let turned = element.name == "rotate-begin";
    if translator.target.profile.has_command("ESC ( Y") {
        print_batch(translator);
        translator.write_sized(b"\x1B(Y", &[1, turned.into()]);
        translator.in_batch = true;
    } else if turned {
        translator
            .out
            .skip("this model cannot turn a batch over, so what follows prints the right way up");
    }
    Ok(())
}

/// Translates both `<batch-end>` and `<rotate-end>`.
pub fn end_batch(translator: &mut Translator<'_>, _: &Element<'_>) -> Result<(), XmlError> {
    print_batch(translator);
    Ok(())
}

/// Ends the batch, if one has begun.
pub fn print_batch(translator: &mut Translator<'_>) {
    if std::mem::take(&mut translator.in_batch) {
        translator.write_sized(b"\x1B(Y", &[0, 0]);
    }
}
