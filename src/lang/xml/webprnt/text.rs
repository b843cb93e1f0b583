//! `<text>`, whose attributes are modes that stay in force.

use crate::font::CjkLanguage;
use crate::lang::xml::element::{ContentPart, Element, unescape};
use crate::lang::xml::{StarWriter, XmlError};

pub const ATTRIBUTES: &[&str] = &[
    "emphasis",
    "invert",
    "underline",
    "font",
    "width",
    "height",
    "characterspace",
    "linespace",
    "codepage",
    "international",
];

#[derive(Debug, Clone, Copy)]
enum CodepageChoice {
    /// The parameter of `ESC GS t`.
    Page(u8),
    Utf8,
    DoubleByte(CjkLanguage),
}

const ENCODINGS: &[(&str, CodepageChoice)] = {
    use CodepageChoice::{DoubleByte, Page, Utf8};
    &[
        ("cp437", Page(1)),
        ("cp737", Page(15)),
        ("cp772", Page(19)),
        ("cp774", Page(20)),
        ("cp851", Page(16)),
        ("cp852", Page(5)),
        ("cp855", Page(11)),
        ("cp857", Page(12)),
        ("cp858", Page(4)),
        ("cp860", Page(6)),
        ("cp861", Page(7)),
        ("cp862", Page(13)),
        ("cp863", Page(8)),
        ("cp864", Page(14)),
        ("cp865", Page(9)),
        ("cp866", Page(10)),
        ("cp869", Page(17)),
        ("cp874", Page(21)),
        ("cp928", Page(18)),
        ("cp932", Page(2)),
        ("cp998", Page(0)),
        ("cp999", Page(32)),
        ("cp1001", Page(72)),
        ("cp1250", Page(33)),
        ("cp1251", Page(34)),
        ("cp1252", Page(32)),
        ("cp2001", Page(73)),
        ("cp3001", Page(74)),
        ("cp3002", Page(75)),
        ("cp3011", Page(76)),
        ("cp3012", Page(77)),
        ("cp3021", Page(78)),
        ("cp3041", Page(79)),
        ("cp3840", Page(64)),
        ("cp3841", Page(65)),
        ("cp3843", Page(66)),
        ("cp3844", Page(67)),
        ("cp3845", Page(68)),
        ("cp3846", Page(69)),
        ("cp3847", Page(70)),
        ("cp3848", Page(71)),
        ("blank", Page(255)),
        ("utf8", Utf8),
        ("shift_jis", DoubleByte(CjkLanguage::Japanese)),
        ("gb18030", DoubleByte(CjkLanguage::SimplifiedChinese)),
        ("gb2312", DoubleByte(CjkLanguage::SimplifiedChinese)),
        ("big5", DoubleByte(CjkLanguage::TraditionalChinese)),
        ("korea", DoubleByte(CjkLanguage::Korean)),
    ]
};

/// The parameter of `ESC R`.
const INTERNATIONAL_SETS: &[(&str, u8)] = &[
    ("usa", 0),
    ("france", 1),
    ("germany", 2),
    ("uk", 3),
    ("denmark", 4),
    ("sweden", 5),
    ("italy", 6),
    ("spain", 7),
    ("japan", 8),
    ("norway", 9),
    ("denmark2", 10),
    ("spain2", 11),
    ("latin_america", 12),
    ("korea", 13),
    ("ireland", 14),
    ("legal", 64),
];
const FONTS: &[(&str, u8)] = &[("font_a", 0), ("font_b", 1)];
const LINE_SPACINGS: &[(&str, &[u8])] = &[("24", b"\x1B0"), ("32", b"\x1Bz\x01")];

pub fn text(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    if element.has_attributes() {
        select_style(writer, element)?;
        match element.choice("codepage", ENCODINGS)? {
            Some(CodepageChoice::Page(page)) => writer.choose_page(page),
            Some(CodepageChoice::Utf8) => writer.choose_utf8(),
            Some(CodepageChoice::DoubleByte(language)) => writer.choose_double_byte(language),
            None => {}
        }
    }
    for part in unescape(&element.content()?) {
        match part {
            ContentPart::Text(text) => writer.text(text),
            ContentPart::Byte(byte) => writer.text_byte(byte),
        }
    }
    writer.restore_page();
    Ok(())
}

fn select_style(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let out = &mut writer.out;
    if let Some(on) = element.boolean("emphasis")? {
        out.write(if on { b"\x1BE" } else { b"\x1BF" });
    }
    if let Some(on) = element.boolean("invert")? {
        out.write(if on { b"\x1B4" } else { b"\x1B5" });
    }
    if let Some(on) = element.boolean("underline")? {
        out.write(&[0x1B, b'-', on.into()]);
    }
    if let Some(font) = element.choice("font", FONTS)? {
        out.write(&[0x1B, 0x1E, b'F', font]);
    }
    if let Some(width) = element.number("width", 1..=6)? {
        out.write(&[0x1B, b'W', width - 1]);
    }
    if let Some(height) = element.number("height", 1..=6)? {
        out.write(&[0x1B, b'h', height - 1]);
    }
    if let Some(dots) = element.number("characterspace", 0..=7)? {
        out.write(&[0x1B, b' ', dots]);
    }
    if let Some(command) = element.choice("linespace", LINE_SPACINGS)? {
        out.write(command);
    }
    if let Some(set) = element.choice("international", INTERNATIONAL_SETS)? {
        out.write(&[0x1B, b'R', set]);
    }
    Ok(())
}
