//! The elements of a WebPRNT job, and the Star commands that each becomes.

use super::text;
use crate::lang::xml::element::{Element, unescape_to_utf8};
use crate::lang::xml::{CutKind, StarWriter, XmlError};
use crate::paper::DiagnosticCode;
use crate::raster::{Bitmap, Rect};
use crate::units::{Dots, Milliseconds};

pub struct WebPrntElement {
    pub name: &'static str,
    pub attributes: &'static [&'static str],
    pub has_content: bool,
    pub translate: TranslateWebPrnt,
}

type TranslateWebPrnt = fn(&mut StarWriter<'_>, &Element<'_>) -> Result<(), XmlError>;

const fn element(
    name: &'static str,
    attributes: &'static [&'static str],
    translate: TranslateWebPrnt,
) -> WebPrntElement {
    WebPrntElement {
        name,
        attributes,
        has_content: false,
        translate,
    }
}

impl WebPrntElement {
    const fn with_content(self) -> Self {
        Self {
            has_content: true,
            ..self
        }
    }
}

const MAX_QR_BYTES: u16 = 7089;
const MAX_PDF417_BYTES: u16 = 1024;

const PDF417: &[&str] = &["level", "line", "column", "module", "aspect"];
const STORED_SOUND: &[&str] = &["sound_storage_area", "sound_number", "volume"];

pub static ELEMENTS: &[WebPrntElement] = &[
    element("text", text::ATTRIBUTES, text::text).with_content(),
    element("initialization", &["reset", "print"], initialization),
    element("alignment", &["position"], alignment),
    element("feed", &["line", "unit"], feed),
    element("bitimage", &["width", "height"], bit_image).with_content(),
    element("logo", &["number", "width", "height"], logo),
    element("ruledline", &["thickness", "width"], ruled_line),
    element("barcode", &["symbology", "width", "hri", "height"], barcode).with_content(),
    element("qrcode", &["model", "level", "cell"], qr_code).with_content(),
    element("pdf417", PDF417, pdf417).with_content(),
    element("cutpaper", &["feed", "type"], cut_paper),
    element("peripheral", &["channel", "on", "off"], peripheral),
    element("sound", &["channel", "repeat"], sound),
    element("rawdata", &[], raw_data).with_content(),
    element("sound_with_setting", STORED_SOUND, accessory),
    element("holdprint", &["type"], accessory),
];

fn initialization(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    // A restart leaves the same modes as `ESC @`.
    element.boolean("reset")?;
    writer.initialize();
    if element.boolean("print")? == Some(true) {
        const SELF_TEST: &[u8] = b"\x1B?\n\0";
        writer.out.write(SELF_TEST);
    }
    Ok(())
}

fn alignment(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let position = element.choice("position", &[("left", 0), ("center", 1), ("right", 2)])?;
    writer.out.write(&[0x1B, 0x1D, b'a', position.unwrap_or(0)]);
    Ok(())
}

fn feed(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    const MAX_LINES_AT_ONCE: u8 = 127;
    let dots = element.number("unit", 1..=u8::MAX)?;
    let default_lines = if dots.is_some() { 0 } else { 1 };
    let mut lines = element
        .number("line", 1..=u8::MAX)?
        .unwrap_or(default_lines);
    while lines > 0 {
        let now = lines.min(MAX_LINES_AT_ONCE);
        writer.out.write(&[0x1B, b'a', now]);
        lines -= now;
    }
    if let Some(dots) = dots {
        writer.out.write(&[0x1B, b'I', dots]);
    }
    Ok(())
}

fn bit_image(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let width = element.required_number("width", 0..=u16::MAX)?;
    let height = element.required_number("height", 0..=u16::MAX)?;
    let data = element.picture_content(usize::from(width).div_ceil(8), height)?;
    if !data.is_empty() {
        writer.picture(&Bitmap::from_owned_rows(width.into(), data));
    }
    Ok(())
}

fn logo(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    const DOUBLED: &[(&str, u8)] = &[("single", 0), ("double", 1)];
    let number = element.number("number", 1..=u8::MAX)?.unwrap_or(1);
    let wide = element.choice("width", DOUBLED)?.unwrap_or(0);
    let tall = element.choice("height", DOUBLED)?.unwrap_or(0);
    writer
        .out
        .write(&[0x1B, 0x1C, b'p', number, wide + 2 * tall]);
    Ok(())
}

#[derive(Debug, Clone, Copy)]
enum Stroke {
    Single(Dots),
    /// Two lines, with a gap as thick as each.
    Double(Dots),
}

fn ruled_line(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    const STROKES: &[(&str, Stroke)] = &[
        ("thin", Stroke::Single(Dots(2))),
        ("medium", Stroke::Single(Dots(4))),
        ("thick", Stroke::Single(Dots(8))),
        ("double_thin", Stroke::Double(Dots(2))),
        ("double_medium", Stroke::Double(Dots(4))),
        ("double_thick", Stroke::Double(Dots(8))),
    ];
    let stroke = element.choice("thickness", STROKES)?;
    // Star's samples ask for 832 dots to mean the whole width of any paper.
    let asked = element.number("width", 1..=u16::MAX)?.unwrap_or(u16::MAX);
    let width = Dots::from(asked).min(writer.paper_width());
    let (thickness, last_top) = match stroke.unwrap_or(Stroke::Single(Dots(4))) {
        Stroke::Single(thickness) => (thickness, Dots::ZERO),
        Stroke::Double(thickness) => (thickness, thickness * 2),
    };
    let mut picture = Bitmap::new(width, last_top + thickness);
    for top in [Dots::ZERO, last_top] {
        picture.fill(Rect::sized(width, thickness).moved(Dots::ZERO, top));
    }
    writer.picture(&picture);
    Ok(())
}

fn barcode(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    const WITHOUT_CAPTION: u8 = 1;
    const WITH_CAPTION: u8 = 2;
    const CODE128: u8 = 6;
    const CODE93: u8 = 7;
    const SYMBOLOGIES: &[(&str, u8)] = &[
        ("UPCE", 0),
        ("UPCA", 1),
        ("JAN8", 2),
        ("JAN13", 3),
        ("Code39", 4),
        ("ITF", 5),
        ("Code128", CODE128),
        ("Code93", CODE93),
        ("NW7", 8),
    ];
    const WIDTHS: &[(&str, u8)] = &[
        ("width2", 1),
        ("width3", 2),
        ("width4", 3),
        ("width_mode1", 1),
        ("width_mode2", 2),
        ("width_mode3", 3),
        ("width_mode4", 4),
        ("width_mode5", 5),
        ("width_mode6", 6),
        ("width_mode7", 7),
        ("width_mode8", 8),
        ("width_mode9", 9),
    ];
    /// This byte ends the data of `ESC b`.
    const RS: u8 = 0x1E;

    let symbology = element.choice("symbology", SYMBOLOGIES)?.unwrap_or(CODE128);
    let width = element.choice("width", WIDTHS)?.unwrap_or(1);
    let caption = match element.boolean("hri")? {
        Some(true) => WITH_CAPTION,
        _ => WITHOUT_CAPTION,
    };
    let height = element.number("height", 1..=u8::MAX)?.unwrap_or(32);
    let data = unescape_to_utf8(&element.content()?);

    let out = &mut writer.out;
    let has_escapes = matches!(symbology, CODE128 | CODE93);
    if data.contains(&RS) && !has_escapes {
        out.warn(
            DiagnosticCode::BadBarcode,
            "this barcode does not print, because it cannot hold the byte 1Eh",
        );
        return Ok(());
    }
    out.write(&[0x1B, b'b', symbology, caption, width, height]);
    for byte in data {
        if has_escapes && byte < b' ' {
            out.write(&[b'%', b'@' + byte]);
        } else {
            out.write(&[byte]);
        }
    }
    out.write(&[RS]);
    Ok(())
}

fn qr_code(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    const MODELS: &[(&str, u8)] = &[("model1", 1), ("model2", 2)];
    const LEVELS: &[(&str, u8)] = &[
        ("level_l", 0),
        ("level_m", 1),
        ("level_q", 2),
        ("level_h", 3),
    ];
    let settings = [
        (b'0', element.choice("model", MODELS)?.unwrap_or(2)),
        (b'1', element.choice("level", LEVELS)?.unwrap_or(0)),
        (b'2', element.number("cell", 1..=8)?.unwrap_or(3)),
    ];
    for (setting, value) in settings {
        writer.out.write(&[0x1B, 0x1D, b'y', b'S', setting, value]);
    }
    if store_symbol(writer, element, b"\x1B\x1DyD1\0", MAX_QR_BYTES)? {
        writer.out.write(b"\x1B\x1DyP");
    }
    Ok(())
}

fn pdf417(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    const LEVELS: &[(&str, u8)] = &[
        ("level0", 0),
        ("level1", 1),
        ("level2", 2),
        ("level3", 3),
        ("level4", 4),
        ("level5", 5),
        ("level6", 6),
        ("level7", 7),
        ("level8", 8),
    ];
    let rows = element.number("line", 0..=90)?.unwrap_or(0);
    if matches!(rows, 1 | 2) {
        return Err(element.invalid("must have a line of 0, or from 3 to 90"));
    }
    let columns = element.number("column", 0..=30)?.unwrap_or(0);
    // A shape is 0 and a ratio of height to width, or 1 and the numbers of rows and columns.
    let shape = match (rows, columns) {
        // The printer's own choice is twice as wide as it is high.
        (0, 0) => [0, 1, 2],
        _ => [1, rows, columns],
    };
    writer.out.write(b"\x1B\x1DxS0");
    writer.out.write(&shape);
    let settings = [
        (b'1', element.choice("level", LEVELS)?.unwrap_or(1)),
        (b'2', element.number("module", 1..=8)?.unwrap_or(2)),
        (b'3', element.number("aspect", 1..=8)?.unwrap_or(3)),
    ];
    for (setting, value) in settings {
        writer.out.write(&[0x1B, 0x1D, b'x', b'S', setting, value]);
    }
    if store_symbol(writer, element, b"\x1B\x1DxD", MAX_PDF417_BYTES)? {
        writer.out.write(b"\x1B\x1DxP");
    }
    Ok(())
}

/// Writes the command that stores the element's content as a symbol's data. Returns false, with a warning, if the
/// printer would refuse that length.
fn store_symbol(
    writer: &mut StarWriter<'_>,
    element: &Element<'_>,
    command: &[u8],
    max_bytes: u16,
) -> Result<bool, XmlError> {
    let data = unescape_to_utf8(&element.content()?);
    let length = u16::try_from(data.len()).unwrap_or(u16::MAX);
    if !(1..=max_bytes).contains(&length) {
        writer.out.warn(
            DiagnosticCode::BadBarcode,
            format!("this symbol does not print, because it takes 1 to {max_bytes} bytes"),
        );
        return Ok(false);
    }
    writer.out.write(command);
    writer.out.write_u16s(&[length]);
    writer.out.write(&data);
    Ok(true)
}

fn cut_paper(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let partial = element.choice("type", &[("full", false), ("partial", true)])?;
    writer.cut(CutKind {
        partial: partial.unwrap_or(false),
        feed: element.boolean("feed")?.unwrap_or(false),
    });
    Ok(())
}

fn peripheral(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let on = Milliseconds(element.number("on", 1..=65535)?.unwrap_or(200));
    let off = Milliseconds(element.number("off", 1..=65535)?.unwrap_or(200));
    match element.number("channel", 1..=2)? {
        // The second drawer's pulse is always 200 ms long.
        Some(2) => writer.out.write(b"\x1A"),
        _ => writer.pulse_first_drawer(on, off),
    }
    Ok(())
}

fn sound(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let buzzer = element.number("channel", 1..=2)?.unwrap_or(1);
    writer.ring(buzzer, element.number("repeat", 1..=20)?.unwrap_or(1));
    Ok(())
}

fn raw_data(writer: &mut StarWriter<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    writer.out.write(&element.base64_content()?);
    writer.forget_modes();
    Ok(())
}

/// Skips an element for the melody speaker, or for the sensor that holds the next receipt back.
fn accessory(writer: &mut StarWriter<'_>, _: &Element<'_>) -> Result<(), XmlError> {
    writer.out.note(
        DiagnosticCode::NotEmulated,
        "it is for an accessory that tillroll does not have, so it is skipped",
    );
    Ok(())
}
