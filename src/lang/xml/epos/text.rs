//! `<text>` and `<feed>`: characters, their styles and the lines that they stand in.

use super::text_encoder::LangEncoding;
use super::translator::Translator;
use crate::font::{CjkLanguage, International};
use crate::lang::xml::XmlError;
use crate::lang::xml::element::Element;

pub const FONTS: &[(&str, u8)] = &[
    ("font_a", 0),
    ("font_b", 1),
    ("font_c", 2),
    ("font_d", 3),
    ("font_e", 4),
    ("special_a", 97),
    ("special_b", 98),
];
/// Each attribute that turns a style on or off, with its command.
const STYLES: [(&str, [u8; 2]); 4] = [
    ("em", *b"\x1BE"),
    ("ul", *b"\x1B-"),
    ("reverse", *b"\x1DB"),
    ("smooth", *b"\x1Db"),
];
const LABEL_POSITIONS: &[(&str, ())] = &[
    ("peeling", ()),
    ("cutting", ()),
    ("current_tof", ()),
    ("next_tof", ()),
];
/// The row of the command table for a model that can read UTF-8.
const UTF8_COMMAND: &str = "FS ( C (UTF-8)";

pub fn text(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    if element.has_attributes() {
        if let Some(lang) = element.attribute("lang") {
            select_language(translator, lang);
        }
        translator.apply_line_modes(element)?;
        translator.check_colour(element)?;
        select_style(translator, element)?;
        select_size(translator, element)?;
        set_line_spacing(translator, element)?;
        set_position(translator, element)?;
    }
    let content = element.content()?;
    translator.text.write_text(&mut translator.out, &content);
    if let Some(last) = content.bytes().rfind(|byte| !b"\r\t".contains(byte)) {
        translator.mid_line = last != b'\n';
    }
    Ok(())
}

fn select_language(translator: &mut Translator<'_>, lang: &str) {
    let profile = translator.target.profile;
    let has_utf8 = profile.commands.iter().any(|id| id == UTF8_COMMAND);
    let encoding = match lang.to_ascii_lowercase().as_str() {
        "ja" | "ja-jp" | "ja-ex" => LangEncoding::DoubleByte(CjkLanguage::Japanese),
        "ko" | "ko-kr" => LangEncoding::DoubleByte(CjkLanguage::Korean),
        "zh-hans" | "zh-cn" => LangEncoding::DoubleByte(CjkLanguage::SimplifiedChinese),
        "zh-hant" | "zh-tw" => LangEncoding::DoubleByte(CjkLanguage::TraditionalChinese),
        "mul" if has_utf8 => LangEncoding::Utf8,
        _ => LangEncoding::SingleByte,
    };
    let before = std::mem::replace(&mut translator.text.encoding, encoding);
    if (before == LangEncoding::Utf8) != (encoding == LangEncoding::Utf8) {
        translator.text.set_kanji_mode(&mut translator.out, false);
        // Function 48 of `FS ( C` selects UTF-8 with 2, and the code pages with 1.
        let number = if encoding == LangEncoding::Utf8 { 2 } else { 1 };
        translator.write_sized(b"\x1C(C", &[48, number]);
    }
    let set = international_set(encoding);
    if set != international_set(before) {
        let mut numbered = (0..=u8::MAX).zip(&profile.international_sets);
        if let Some((number, _)) = numbered.find(|&(_, &listed)| listed == set) {
            translator.out.write(&[0x1B, b'R', number]);
        }
    }
}

/// These sets print a currency sign for `\` or `$`, as the manual's table of `lang` shows.
fn international_set(encoding: LangEncoding) -> International {
    match encoding {
        LangEncoding::DoubleByte(CjkLanguage::Japanese) => International::Japan,
        LangEncoding::DoubleByte(CjkLanguage::Korean) => International::Korea,
        LangEncoding::DoubleByte(CjkLanguage::SimplifiedChinese) => International::China,
        _ => International::Usa,
    }
}

fn select_style(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    if let Some(font) = element.choice("font", FONTS)? {
        translator.out.write(&[0x1B, b'M', font]);
    }
    for (name, command) in STYLES {
        if let Some(on) = element.boolean(name)? {
            translator.out.write(&command);
            translator.out.write(&[on.into()]);
            // Double-byte characters have an underline mode of their own.
            if name == "ul" && translator.text.fitted_font.is_some() {
                translator.out.write(&[0x1C, b'-', on.into()]);
            }
        }
    }
    Ok(())
}

fn select_size(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let factor = |name, doubling| -> Result<Option<u8>, XmlError> {
        let doubled = element.boolean(doubling)?.map(|on| if on { 2 } else { 1 });
        Ok(element.number(name, 1..=8)?.or(doubled))
    };
    let width = factor("width", "dw")?;
    let height = factor("height", "dh")?;
    if width.is_some() || height.is_some() {
        let modes = &mut translator.text;
        modes.width = width.unwrap_or(modes.width);
        modes.height = height.unwrap_or(modes.height);
        let size = ((modes.width - 1) << 4) | (modes.height - 1);
        translator.out.write(&[0x1D, b'!', size]);
    }
    Ok(())
}

fn set_line_spacing(
    translator: &mut Translator<'_>,
    element: &Element<'_>,
) -> Result<(), XmlError> {
    if let Some(dots) = element.number("linespc", 0..=u8::MAX)? {
        translator.line_spacing = Some(dots);
        translator.write_line_spacing();
    }
    Ok(())
}

fn set_position(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    if let Some(x) = element.number("x", 0..=u16::MAX)? {
        translator.write_lengths(b"\x1B$", &[x]);
    }
    match element.number("y", 0..=u16::MAX)? {
        Some(y) if translator.in_page => translator.write_lengths(b"\x1D$", &[y]),
        Some(_) => translator.out.skip("y has no effect outside a <page>"),
        None => {}
    }
    Ok(())
}

pub fn feed(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    set_line_spacing(translator, element)?;
    let dots = element.number("unit", 0..=u8::MAX)?;
    let lines = element.number("line", 0..=u8::MAX)?;
    let to_label = element.choice("pos", LABEL_POSITIONS)?.is_some();
    if to_label {
        translator
            .out
            .skip("pos is for labels and marked paper, which this model cannot sense");
    }
    if let Some(dots) = dots {
        translator.in_dots(|translator| translator.out.write(&[0x1B, b'J', dots]));
    }
    match lines {
        Some(lines) => translator.out.write(&[0x1B, b'd', lines]),
        None if dots.is_some() => {}
        None if to_label => return Ok(()),
        None => translator.out.write(b"\n"),
    }
    translator.mid_line = false;
    Ok(())
}
