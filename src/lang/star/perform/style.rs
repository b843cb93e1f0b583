//! Commands that decide which characters print, and how they look.

use crate::device::composer::{Font, Spacing};
use crate::device::{Composer, Device};
use crate::font::{self, CodePage, DoubleByteCode};
use crate::lang::star::command::{StarCharacters, StarStyle};
use crate::lang::star::modes::CharacterModes;
use crate::lang::text::{TextDecoder, TextOrigin};
use crate::paper::DiagnosticCode;
use crate::raster::Bitmap;
use crate::text::hex;
use crate::units::Dots;

/// An underline or an overline is this thick on characters of normal height.
const LINE_DOTS: u8 = 2;
/// The widths of the glyphs that a host defines.
const CHARACTER_WIDTH: Dots = Dots(12);
const KANJI_WIDTH: Dots = Dots(24);

pub fn print_text(
    bytes: &[u8],
    modes: &CharacterModes,
    text: &mut TextDecoder,
    device: &mut Device,
) {
    let usual = device.composer.spacing();
    if let Some(sides) = modes.half_width_kanji_spacing
        && text.double_byte() == Some(DoubleByteCode::ShiftJis)
    {
        *device.composer.spacing_mut() = Spacing {
            before_half_width: sides.left,
            after_half_width: sides.right,
            ..usual
        };
    }
    text.print(bytes, TextOrigin::Job, device);
    *device.composer.spacing_mut() = usual;
}

pub fn set_style(command: StarStyle, modes: &mut CharacterModes, composer: &mut Composer) {
    let style = composer.style_mut();
    match command {
        StarStyle::Font(font) => style.font = font,
        StarStyle::Size { width, height } => {
            let scale = &mut style.half_width.scale;
            scale.x = width.unwrap_or(scale.x);
            scale.y = height.unwrap_or(scale.y);
        }
        StarStyle::Emphasis(on) => style.emphasis = on,
        StarStyle::Reverse(on) => style.reverse = on,
        StarStyle::Underline(on) => style.half_width.underline = on,
        // Any thickness above 0 turns the overline on. The real thickness is set below.
        StarStyle::Overline(on) => style.overline_dots = on.into(),
        StarStyle::UpsideDown(on) => style.upside_down = on,
        StarStyle::SlashedZero(on) => style.slashed_zero = on,
        StarStyle::Density(density) => style.density = density,
        StarStyle::Spacing(dots) => composer.spacing_mut().after_half_width = dots,
        StarStyle::FullWidthKanjiSpacing(sides) => {
            let spacing = composer.spacing_mut();
            spacing.before_full_width = sides.left;
            spacing.after_full_width = sides.right;
        }
        StarStyle::HalfWidthKanjiSpacing(sides) => modes.half_width_kanji_spacing = Some(sides),
    }

    // The lines grow with the characters' height, and kanji have no size or underline of their own.
    let style = composer.style_mut();
    let thickness = LINE_DOTS * style.half_width.scale.y;
    style.half_width.underline_dots = thickness;
    if style.overline_dots > 0 {
        style.overline_dots = thickness;
    }
    style.full_width = style.half_width;
}

pub fn set_characters(
    command: StarCharacters<'_>,
    modes: &mut CharacterModes,
    text: &mut TextDecoder,
    device: &mut Device,
) {
    let fitted = text.kanji_code().map(DoubleByteCode::language);
    let is_japanese = fitted == Some(font::CjkLanguage::Japanese);
    match command {
        StarCharacters::CodePage(page) => {
            modes.utf8_page = false;
            select_code_page(page, text, device);
        }
        StarCharacters::Utf8Page => modes.utf8_page = true,
        StarCharacters::Utf8(on) => modes.utf8_always = on,
        StarCharacters::WideAmbiguous(wide) => text.set_ambiguous_wide(wide),
        // A Japanese printer keeps to the Japanese set.
        StarCharacters::International(_) if is_japanese => {}
        StarCharacters::International(set) => text.set_international(set),
        StarCharacters::Jis(true) | StarCharacters::ShiftJis(true) if !is_japanese => {
            let message = "no Japanese font is fitted, so kanji print as single bytes; choose one \
                           with the cjk setting, on a model that has it";
            device.recorder.warn(DiagnosticCode::KanjiMode, message);
        }
        StarCharacters::Jis(on) => modes.jis = on,
        StarCharacters::ShiftJis(on) => modes.shift_jis = on,
        StarCharacters::DownloadSet(on) => text.use_download_set(on),
        StarCharacters::Define { code, rows: None } => {
            device.memory.delete_download_character(Font::A, code);
        }
        StarCharacters::Define {
            code,
            rows: Some(rows),
        } => {
            let glyph = Bitmap::from_rows(CHARACTER_WIDTH, rows);
            device
                .memory
                .define_download_character(Font::A, code, glyph);
        }
        StarCharacters::DefineKanji { code, rows } => define_kanji(code, rows, text, device),
    }

    text.set_utf8(modes.utf8_page || modes.utf8_always);
    if is_japanese {
        let code = if modes.jis {
            DoubleByteCode::Jis
        } else {
            DoubleByteCode::ShiftJis
        };
        text.select_japanese_code(code);
        text.set_kanji_mode(modes.jis || modes.shift_jis);
    }
}

fn select_code_page(page: CodePage, text: &mut TextDecoder, device: &mut Device) {
    let recorder = &mut device.recorder;
    if page == text.code_page() {
        return;
    }
    if text.kanji_code().is_some() {
        let message = "ignored, because a printer with an Asian font keeps to one code page; use \
                       UTF-8, or set cjk to none";
        recorder.note(DiagnosticCode::IgnoredCommand, message);
    } else if page == CodePage::Unknown {
        let message = "the printer has this code page, but tillroll has no table for it, so the \
                       page stays as it was";
        recorder.warn(DiagnosticCode::NotEmulated, message);
    } else {
        text.set_code_page(page);
    }
}

fn define_kanji(code: [u8; 2], rows: &[u8], text: &TextDecoder, device: &mut Device) {
    let place = match text.kanji_code() {
        None => {
            let message = "no Asian font is fitted; choose one with the cjk setting";
            device
                .recorder
                .warn(DiagnosticCode::IgnoredCommand, message);
            return;
        }
        // The two Japanese codes name the same places, and either is taken in either mode.
        Some(DoubleByteCode::Jis | DoubleByteCode::ShiftJis) => {
            let as_jis = DoubleByteCode::Jis.external(code);
            as_jis.or(DoubleByteCode::ShiftJis.external(code))
        }
        Some(other) => other.external(code),
    };
    let Some(place) = place else {
        let message = format!("{} is not among the codes that can be defined", hex(&code));
        device.recorder.warn(DiagnosticCode::BadParameter, message);
        return;
    };
    let glyph = Bitmap::from_rows(KANJI_WIDTH, rows);
    device.memory.define_external_character(place, glyph);
}
