//! The rows for fonts, styles, character sets and kanji.

use super::{StarParsed, StarRow, digit, digit_value, on_or_off, skip};
use crate::device::composer::Font;
use crate::font::International;
use crate::lang::star::command::{SideSpacing, StarCharacters, StarCommand, StarStyle};
use crate::lang::table::{AllowedAt, Read, Reader, bad};
use crate::units::Dots;

/// A defined character has 24 rows of two bytes, and a defined kanji has 24 rows of three.
const CHARACTER_BYTES: usize = 48;
const KANJI_BYTES: usize = 72;
const UTF8_PAGE: u8 = 128;
const LEGAL_SET: u8 = 64;

/// The parameter of `ESC R` is an index into this list.
const INTERNATIONAL_SETS: [International; 15] = [
    International::Usa,
    International::France,
    International::Germany,
    International::Uk,
    International::Denmark1,
    International::Sweden,
    International::Italy,
    International::Spain1,
    International::Japan,
    International::Norway,
    International::Denmark2,
    International::Spain2,
    International::LatinAmerica,
    International::Korea,
    International::Ireland,
];

pub const COMMON: &[StarRow] = &[
    StarRow::new("ESC i", "Set character height and width", |r| {
        let height = factor(r, "the height")?;
        size(factor(r, "the width")?, height)
    }),
    StarRow::new("ESC W", "Set character width", |r| {
        size(factor(r, "the width")?, None)
    }),
    StarRow::new("ESC h", "Set character height", |r| {
        size(None, factor(r, "the height")?)
    }),
    StarRow::new("SO", "Set character width", |_| size(Some(2), None)),
    StarRow::new("DC4", "Set character width", |_| size(Some(1), None)),
    StarRow::new("ESC SO", "Set character height", |_| size(None, Some(2))),
    StarRow::new("ESC DC4", "Set character height", |_| size(None, Some(1))),
    StarRow::new("ESC E", "Emphasis", |_| style(StarStyle::Emphasis(true))),
    StarRow::new("ESC F", "Emphasis", |_| style(StarStyle::Emphasis(false))),
    StarRow::new("ESC 4", "White on black", |_| {
        style(StarStyle::Reverse(true))
    }),
    StarRow::new("ESC 5", "White on black", |_| {
        style(StarStyle::Reverse(false))
    }),
    StarRow::new("ESC -", "Underline", |r| {
        style(StarStyle::Underline(on_or_off(r)?))
    }),
    StarRow::new("ESC _", "Overline", |r| {
        style(StarStyle::Overline(on_or_off(r)?))
    }),
    StarRow::new("SI", "Upside-down printing", |_| {
        style(StarStyle::UpsideDown(true))
    })
    .at(AllowedAt::LineStart),
    StarRow::new("DC2", "Upside-down printing", |_| {
        style(StarStyle::UpsideDown(false))
    })
    .at(AllowedAt::LineStart),
    StarRow::new("ESC /", "Slashed zero", |r| {
        style(StarStyle::SlashedZero(on_or_off(r)?))
    }),
    StarRow::new("ESC SP", "Set character spacing", |r| {
        spacing(digit(r, "the spacing", 0..=15)?)
    }),
    StarRow::new("ESC M", "Set character spacing", |_| spacing(0)),
    StarRow::new("ESC g", "Set character spacing", |_| spacing(2)),
    StarRow::new("ESC P", "Set character spacing", |_| spacing(3)),
    StarRow::new("ESC :", "Set character spacing", |_| spacing(4)),
    StarRow::new("ESC GS b", "Smoothing", |r| skip(r, 1)),
    StarRow::new(
        "ESC R",
        "Select international character set",
        international_set,
    ),
    StarRow::new("ESC GS =", "Define the user's code page", |r| {
        r.sized(|_| {
            Ok(StarCommand::NotEmulated(
                "the user's code page, which stays blank",
            ))
        })
    }),
    StarRow::new(
        "ESC &",
        "Define or delete a download character",
        download_character,
    ),
    StarRow::new("ESC %", "Use download characters", |r| {
        characters(StarCharacters::DownloadSet(on_or_off(r)?))
    }),
    StarRow::new("ESC $", "Shift-JIS kanji mode", |r| {
        characters(StarCharacters::ShiftJis(on_or_off(r)?))
    }),
    StarRow::new("ESC p", "JIS kanji mode", |_| {
        characters(StarCharacters::Jis(true))
    }),
    StarRow::new("ESC q", "JIS kanji mode", |_| {
        characters(StarCharacters::Jis(false))
    }),
    StarRow::new("ESC s", "Set full-width kanji spacing", |r| {
        style(StarStyle::FullWidthKanjiSpacing(side_spacing(r)?))
    }),
    StarRow::new("ESC t", "Set half-width kanji spacing", |r| {
        style(StarStyle::HalfWidthKanjiSpacing(side_spacing(r)?))
    }),
    StarRow::new("ESC r", "Define a kanji", |r| {
        let code = r.array()?;
        let rows = r.take(KANJI_BYTES)?;
        characters(StarCharacters::DefineKanji { code, rows })
    }),
];

pub const LINE: &[StarRow] = &[
    StarRow::new("ESC RS F (A, B, OCR-B)", "Select font", |r| font(r, 16)),
    StarRow::new("ESC GS t", "Select code page", |r| code_page(r.byte()?, r)),
];

pub const PRNT: &[StarRow] = &[
    StarRow::new("ESC RS F (A, B, C)", "Select font", |r| font(r, 2)),
    StarRow::new("ESC GS t (or UTF-8)", "Select code page", |r| {
        match r.byte()? {
            UTF8_PAGE => characters(StarCharacters::Utf8Page),
            number => code_page(number, r),
        }
    }),
    StarRow::new("ESC GS ) U", "Set up UTF-8", |r| r.sized(utf8_function)),
];

fn style<'a>(style: StarStyle) -> StarParsed<'a> {
    Ok(StarCommand::Style(style))
}

fn characters(command: StarCharacters<'_>) -> StarParsed<'_> {
    Ok(StarCommand::Characters(command))
}

fn size<'a>(width: Option<u8>, height: Option<u8>) -> StarParsed<'a> {
    style(StarStyle::Size { width, height })
}

/// A parameter of 0 is normal size.
fn factor(r: &mut Reader<'_, '_>, what: &str) -> Read<Option<u8>> {
    Ok(Some(digit(r, what, 0..=5)? + 1))
}

fn spacing<'a>(dots: u8) -> StarParsed<'a> {
    style(StarStyle::Spacing(dots.into()))
}

fn side_spacing(r: &mut Reader<'_, '_>) -> Read<SideSpacing> {
    Ok(SideSpacing {
        left: Dots::from(digit(r, "the left spacing", 0..=7)?),
        right: Dots::from(digit(r, "the right spacing", 0..=15)?),
    })
}

/// `third` is the parameter that selects the model's third font.
fn font<'a>(r: &mut Reader<'a, '_>, third: u8) -> StarParsed<'a> {
    match r.byte()? {
        0 => style(StarStyle::Font(Font::A)),
        1 => style(StarStyle::Font(Font::B)),
        n if n == third => style(StarStyle::Font(Font::C)),
        n => bad(format!(
            "the font is {n}, but this model takes 0, 1 or {third}"
        )),
    }
}

fn code_page<'a>(number: u8, r: &Reader<'a, '_>) -> StarParsed<'a> {
    match r.profile().star_code_pages.get(&number) {
        Some(&page) => characters(StarCharacters::CodePage(page)),
        None => bad(format!(
            "this model has no code page {number} (`tillroll models ID` lists its pages)"
        )),
    }
}

fn international_set<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let n = r.byte()?;
    match INTERNATIONAL_SETS.get(usize::from(digit_value(n))) {
        Some(&set) => characters(StarCharacters::International(set)),
        None if n == LEGAL_SET => characters(StarCharacters::International(International::Legal)),
        None => bad(format!(
            "the set is {n}, but this model takes 0 to 14, or 64"
        )),
    }
}

fn download_character<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    digit(r, "c1", 1..=1)?;
    let defines = digit(r, "c2", 0..=1)? == 1;
    let code = r.named_byte("the code", 32..=127)?;
    let rows = if defines {
        Some(r.take(CHARACTER_BYTES)?)
    } else {
        None
    };
    characters(StarCharacters::Define { code, rows })
}

fn utf8_function<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    match r.byte()? {
        48 => characters(StarCharacters::Utf8(on_or_off(r)?)),
        64 => characters(StarCharacters::WideAmbiguous(on_or_off(r)?)),
        // This orders the four Asian fonts, and tillroll draws them all from one.
        65 => skip(r, 4),
        function => bad(format!(
            "the function is {function}, but this model has 48, 64 and 65"
        )),
    }
}
