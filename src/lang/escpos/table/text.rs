//! Fonts, sizes, character sets and characters that the host defines.

use super::{FamilyRows, Parsed, command, skip, skip_by_length};
use crate::font::CodePage;
use crate::lang::escpos::{Command, DefineCommand, Font, Image, StyleCommand};
use crate::lang::table::{AllowedAt, Read, Reader, Stop, bad, within};
use crate::raster::Scale;
use crate::units::{Motion, Percent};

const FONTS: [Font; 2] = [Font::A, Font::B];

// The bits of `ESC !`.
const MODE_FONT_B: u8 = 0x01;
const MODE_EMPHASIS: u8 = 0x08;
const MODE_DOUBLE_HEIGHT: u8 = 0x10;
const MODE_DOUBLE_WIDTH: u8 = 0x20;
const MODE_UNDERLINE: u8 = 0x80;

// The bits of `FS !`.
const KANJI_DOUBLE_WIDTH: u8 = 0x04;
const KANJI_DOUBLE_HEIGHT: u8 = 0x08;
const KANJI_UNDERLINE: u8 = 0x80;

/// Some models take an underline's thickness, in dots, from these bits of the parameter.
const THICKNESS_BITS: u8 = 0x07;

// An external character has 24 columns of 24 dots.
const EXTERNAL_COLUMN_BYTES: usize = 3;
const EXTERNAL_GLYPH_BYTES: usize = 24 * EXTERNAL_COLUMN_BYTES;

fn style<'a>(style: StyleCommand) -> Parsed<'a> {
    Ok(Command::Style(style))
}

pub static TABLE: FamilyRows = &[
    command("ESC !", "Select print mode", |r| {
        let n = r.byte()?;
        let has = |bit: u8| n & bit != 0;
        style(StyleCommand::PrintMode {
            font: if has(MODE_FONT_B) { Font::B } else { Font::A },
            emphasis: has(MODE_EMPHASIS),
            scale: Scale::doubled(has(MODE_DOUBLE_WIDTH), has(MODE_DOUBLE_HEIGHT)),
            underline: has(MODE_UNDERLINE),
        })
    }),
    command("ESC M", "Select font", |r| {
        style(StyleCommand::Font(pick_font(r)?))
    }),
    command("ESC M (special fonts too)", "Select font", |r| {
        match r.byte()? {
            97 | 98 => Ok(Command::NotEmulated(
                "the special fonts, so the font stays as it was",
            )),
            _ => {
                r.give_back_byte();
                style(StyleCommand::Font(pick_font(r)?))
            }
        }
    }),
    command("ESC M (low bit)", "Select font", |r| {
        let font = if r.low_bit()? { Font::B } else { Font::A };
        style(StyleCommand::Font(font))
    }),
    command("ESC M (four fonts)", "Select font", |r| {
        style(r.pick(&[
            StyleCommand::WesternFont(Font::A),
            StyleCommand::WesternFont(Font::B),
            StyleCommand::DownloadFont,
            StyleCommand::AsianFont,
        ])?)
    }),
    command("GS !", "Select character size", |r| {
        // The high four bits are the width less one, and the low four the height less one.
        let n = r.byte()?;
        let x = within("the width", 1 + (n >> 4), 1..=8)?;
        let y = within("the height", 1 + (n & 0x0F), 1..=8)?;
        let most = r.profile().max_character_size;
        style(StyleCommand::Size(Scale {
            x: x.min(most),
            y: y.min(most),
        }))
    }),
    command("SO", "Double width to the end of the line", |_| {
        style(StyleCommand::DoubleWidthForLine(true))
    })
    .at(AllowedAt::Standard),
    command("DC4", "Cancel SO", |_| {
        style(StyleCommand::DoubleWidthForLine(false))
    })
    .at(AllowedAt::Standard),
    command("ESC E", "Emphasis", |r| {
        style(StyleCommand::Emphasis(r.low_bit()?))
    }),
    command("ESC G", "Double strike", |r| {
        style(StyleCommand::DoubleStrike(r.low_bit()?))
    }),
    command("ESC G (as ESC E)", "Emphasis", |r| {
        style(StyleCommand::Emphasis(r.low_bit()?))
    }),
    command("ESC -", "Underline", |r| {
        style(StyleCommand::Underline(r.pick(&[0, 1, 2])?))
    }),
    command("ESC - (to 7)", "Underline", |r| {
        style(StyleCommand::Underline(r.byte()? & THICKNESS_BITS))
    }),
    command("GS B", "White on black", |r| {
        style(StyleCommand::Reverse(r.low_bit()?))
    }),
    command("ESC {", "Upside-down printing", |r| {
        style(StyleCommand::UpsideDown(r.low_bit()?))
    })
    .at(AllowedAt::LineStart),
    command("ESC { (not in a page)", "Upside-down printing", |r| {
        style(StyleCommand::UpsideDown(r.low_bit()?))
    })
    .at(AllowedAt::StandardLineStart),
    command("ESC V", "Turn characters 90° clockwise", |r| {
        style(StyleCommand::Rotate(r.pick(&[false, true])?))
    }),
    command("ESC V (0 to 2)", "Turn characters 90° clockwise", |r| {
        style(StyleCommand::Rotate(r.pick(&[false, true, true])?))
    }),
    command("ESC SP", "Set character spacing", |r| {
        style(StyleCommand::Spacing(r.motion()?))
    }),
    command("ESC SP (to 32)", "Set character spacing", |r| {
        style(StyleCommand::Spacing(Motion(r.byte_in(0..=32)?.into())))
    }),
    command("ESC SP (to 127)", "Set character spacing", |r| {
        style(StyleCommand::Spacing(Motion(r.byte_in(0..=127)?.into())))
    }),
    command("ESC t", "Select code page", |r| {
        let n = r.byte()?;
        match r.profile().code_pages.get(&n) {
            Some(CodePage::Unknown) => Ok(Command::NotEmulated(
                "this code page, so the page stays as it was",
            )),
            Some(&page) => style(StyleCommand::CodePage(page)),
            None => bad(format!(
                "this model has no code page {n} (`tillroll models ID` lists its pages)"
            )),
        }
    }),
    command("ESC R", "Select international character set", |r| {
        let n = r.byte()?;
        let sets = &r.profile().international_sets;
        match sets.get(usize::from(n)) {
            Some(&set) => style(StyleCommand::International(set)),
            None => bad(format!(
                "the set is {n}, but this model has 0 to {}",
                sets.len().saturating_sub(1)
            )),
        }
    }),
    command("DC2 ~", "Set print density", |r| {
        style(StyleCommand::Density(Percent(r.byte_in(50..=200)?)))
    }),
    command("GS ( K", "Print control", |r| {
        r.sized(|r| match (r.byte()?, r.byte()?.cast_signed()) {
            // Function 49 sets the density, in steps of 5% from the standard.
            (49, step @ -6..=8) => style(StyleCommand::Density(Percent(
                100_u8.saturating_add_signed(5 * step),
            ))),
            _ => Ok(Command::Nothing),
        })
    }),
    command("GS b", "Smoothing", |r| skip(r, 1)),
    command("ESC U", "Unidirectional printing", |r| skip(r, 1)),
    command("ESC r", "Select print colour", |r| skip(r, 1)),
    command("GS ( N", "Select character colour", skip_by_length),
    command("ESC %", "Use download characters", |r| {
        style(StyleCommand::DownloadSet(r.low_bit()?))
    }),
    command("ESC &", "Define download characters", download_characters),
    command("ESC ?", "Cancel a download character", |r| {
        let last = r.profile().memory.last_character;
        Ok(Command::Define(DefineCommand::CancelCharacter(
            r.byte_in(32..=last)?,
        )))
    }),
    command("DC2 D", "Reserve memory for download characters", |r| {
        Ok(Command::Define(DefineCommand::ReserveCharacters(
            r.low_bit()?,
        )))
    }),
    command("DC2 G", "Reserve memory for external characters", |r| {
        Ok(Command::Define(DefineCommand::ReserveExternal(
            r.low_bit()?,
        )))
    }),
    command("FS &", "Kanji mode", |_| style(StyleCommand::Kanji(true))),
    command("FS .", "Kanji mode", |_| style(StyleCommand::Kanji(false))),
    command("FS C", "Select kanji code", |r| {
        style(StyleCommand::KanjiCode(
            r.pick(&r.profile().japanese_codes)?,
        ))
    }),
    command("FS C (low bit)", "Select kanji code", |r| {
        let n = r.byte()? & 1;
        style(StyleCommand::KanjiCode(
            r.choose(n, &r.profile().japanese_codes)?,
        ))
    }),
    command("FS !", "Select kanji print mode", |r| {
        let n = r.byte()?;
        let has = |bit: u8| n & bit != 0;
        style(StyleCommand::KanjiMode {
            scale: Scale::doubled(has(KANJI_DOUBLE_WIDTH), has(KANJI_DOUBLE_HEIGHT)),
            underline: has(KANJI_UNDERLINE),
        })
    }),
    command("FS W", "Quadruple-size kanji", |r| {
        let on = r.low_bit()?;
        style(StyleCommand::KanjiSize(Scale::doubled(on, on)))
    }),
    command("FS -", "Kanji underline", |r| {
        style(StyleCommand::KanjiUnderline(r.pick(&[0, 1, 2])?))
    }),
    command("FS - (to 7)", "Kanji underline", |r| {
        style(StyleCommand::KanjiUnderline(r.byte()? & THICKNESS_BITS))
    }),
    command("FS S", "Set kanji spacing", |r| {
        style(StyleCommand::KanjiSpacing(r.motion()?, r.motion()?))
    }),
    command("FS S (to 127)", "Set kanji spacing", |r| {
        let [left, right] = r.array()?;
        let left = Motion(within("the spacing", left, 0..=127)?.into());
        let right = Motion(within("the spacing", right, 0..=127)?.into());
        style(StyleCommand::KanjiSpacing(left, right))
    }),
    command("FS 2", "Define an external character", |r| {
        external(r.array()?, r)
    }),
    command(
        "FS 2 (row FE)",
        "Define an external character",
        |r| match r.array()? {
            code @ [0xFE, 0xA1..=0xFE] => external(code, r),
            _ => {
                r.take(EXTERNAL_GLYPH_BYTES)?;
                bad("the code must be from FE A1 to FE FE")
            }
        },
    ),
    command("FS ?", "Cancel an external character", |r| {
        Ok(Command::Define(DefineCommand::External {
            code: r.array()?,
            glyph: None,
        }))
    }),
    command("FS ( A", "Select kanji font", skip_by_length),
    command("FS ( C (UTF-8)", "Select character encoding", |r| {
        r.sized(|r| match r.array()? {
            [48, 1 | 49] => style(StyleCommand::Utf8(false)),
            [48, 2 | 50] => style(StyleCommand::Utf8(true)),
            _ => Ok(Command::Nothing),
        })
    }),
    command("FS ( C", "Select character encoding", |r| {
        r.sized(|r| match r.array()? {
            [48, 2 | 50] => Err(Stop::Ignored(
                "this model has no UTF-8 mode; encode the text in a code page and select it with ESC t",
            )),
            _ => Ok(Command::Nothing),
        })
    }),
];

pub fn pick_font(r: &mut Reader<'_, '_>) -> Read<Font> {
    match r.profile().font_c {
        Some(_) => r.pick(&[Font::A, Font::B, Font::C]),
        None => r.pick(&FONTS),
    }
}

fn external<'a>(code: [u8; 2], r: &mut Reader<'a, '_>) -> Parsed<'a> {
    Ok(Command::Define(DefineCommand::External {
        code,
        glyph: Some(Image::Columns {
            bytes: EXTERNAL_COLUMN_BYTES,
            data: r.take(EXTERNAL_GLYPH_BYTES)?,
        }),
    }))
}

fn download_characters<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let memory = r.profile().memory;
    let (fewest, most) = memory.character_column_bytes;
    let bytes = usize::from(r.named_byte("the height in bytes", fewest..=most)?);
    let first = r.named_byte("the first code", 32..=memory.last_character)?;
    let last = r.named_byte("the last code", first..=memory.last_character)?;
    let [widest_in_a, widest_in_b] = memory.character_columns;
    let widest = match r.context().font {
        Font::A => widest_in_a,
        _ => widest_in_b,
    };
    let mut glyphs = Vec::new();
    for _ in first..=last {
        let columns = r.named_byte("a character's width in this font", 0..=widest)?;
        let data = r.take(bytes * usize::from(columns))?;
        glyphs.push(Image::Columns { bytes, data });
    }
    Ok(Command::Define(DefineCommand::Characters { first, glyphs }))
}
