//! Pictures, logos and lines.

use super::translator::Translator;
use crate::lang::xml::XmlError;
use crate::lang::xml::element::Element;
use crate::paper::DiagnosticCode;

/// The bits in a dot of each `mode`.
const MODES: &[(&str, usize)] = &[("mono", 1), ("gray16", 4)];
/// The parameter m1 of `GS ( Q`.
const LINE_STYLES: &[(&str, u8)] = &[
    ("thin", 1),
    ("medium", 2),
    ("thick", 3),
    ("thin_double", 4),
    ("medium_double", 5),
    ("thick_double", 6),
];
// The functions of `GS ( Q`.
const DRAW_LINE: u8 = 48;
const DRAW_RECTANGLE: u8 = 49;
const DRAW_HORIZONTAL_LINE: u8 = 50;
const DRAW_VERTICAL_LINE: u8 = 51;
/// The parameter m of `GS ( L`, which comes before the function and has only this value.
const GRAPHICS_M: u8 = 48;
// The functions of `GS ( L`.
const PRINT_BUFFERED: u8 = 50;
const PRINT_NV_GRAPHICS: u8 = 69;
const STORE_IN_BUFFER: u8 = 112;
const NORMAL_SCALE: u8 = 1;
/// The parameters a and c of `GS ( L` function 112.
const ONE_TONE: u8 = 48;
const MULTI_TONE: u8 = 52;
const FIRST_COLOUR: u8 = 49;

#[derive(Debug, Clone, Copy)]
struct ImageSize {
    width: u16,
    height: u16,
}

pub fn image(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let size = ImageSize {
        width: element.required_number("width", 0..=u16::MAX)?,
        height: element.required_number("height", 0..=u16::MAX)?,
    };
    let bits = element.choice("mode", MODES)?.unwrap_or(1);
    let row_bytes = (usize::from(size.width) * bits).div_ceil(8);
    let data = element.picture_content(row_bytes, size.height)?;
    translator.apply_line_modes(element)?;
    translator.check_colour(element)?;
    if data.is_empty() || !translator.check_line_start() {
        return Ok(());
    }

    if bits == 1 {
        store_plane(translator, ONE_TONE, FIRST_COLOUR, size, &data);
    } else if translator.in_page {
        translator.out.skip("a page cannot hold a gray16 picture");
    } else {
        for plane in 0..4 {
            let rows = tone_plane(&data, size.width.into(), plane);
            store_plane(translator, MULTI_TONE, FIRST_COLOUR + plane, size, &rows);
        }
    }
    // In a page, storing a picture is what places it.
    if !translator.in_page {
        translator.write_sized(b"\x1D(L", &[GRAPHICS_M, PRINT_BUFFERED]);
    }
    Ok(())
}

fn store_plane(
    translator: &mut Translator<'_>,
    tone: u8,
    colour: u8,
    size: ImageSize,
    rows: &[u8],
) {
    const PARAMETER_BYTES: usize = 10;
    let length = u32::try_from(PARAMETER_BYTES + rows.len()).unwrap_or(u32::MAX);
    let out = &mut translator.out;
    out.write(b"\x1D8L");
    out.write(&length.to_le_bytes());
    out.write(&[
        GRAPHICS_M,
        STORE_IN_BUFFER,
        tone,
        NORMAL_SCALE,
        NORMAL_SCALE,
        colour,
    ]);
    out.write_u16s(&[size.width, size.height]);
    out.write(rows);
}

/// One bit of each dot's darkness, with plane 0 the highest. In gray16, 0 is black and 15 white.
fn tone_plane(data: &[u8], width: usize, plane: u8) -> Vec<u8> {
    let mut rows = Vec::new();
    for row in data.chunks(width.div_ceil(2)) {
        let start = rows.len();
        rows.resize(start + width.div_ceil(8), 0);
        for x in 0..width {
            let shift = if x % 2 == 0 { 4 } else { 0 };
            let darkness = 15 - ((row[x / 2] >> shift) & 15);
            if darkness & (8 >> plane) != 0 {
                rows[start + x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
    rows
}

pub fn logo(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let key1 = element.required_number("key1", 0..=u8::MAX)?;
    let key2 = element.required_number("key2", 0..=u8::MAX)?;
    translator.apply_line_modes(element)?;
    if translator.check_line_start() {
        translator.write_sized(
            b"\x1D(L",
            &[
                GRAPHICS_M,
                PRINT_NV_GRAPHICS,
                key1,
                key2,
                NORMAL_SCALE,
                NORMAL_SCALE,
            ],
        );
    }
    Ok(())
}

pub fn line(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let ends = coordinates(element, &["x1", "y1", "x2", "y2"])?;
    let style = line_style(element)?;
    draw(translator, DRAW_LINE, &ends, &[1, style, 48]);
    Ok(())
}

pub fn rectangle(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let corners = coordinates(element, &["x1", "y1", "x2", "y2"])?;
    let style = line_style(element)?;
    draw(translator, DRAW_RECTANGLE, &corners, &[1, style, 48, 48, 1]);
    Ok(())
}

pub fn hline(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let ends = coordinates(element, &["x1", "x2"])?;
    let style = line_style(element)?;
    // The paper moves by this many dots, or by the thickness of the line if that is more.
    let feed = 1;
    let parameters = [feed, 1, style, 48];
    if translator.check_line_start() && draw(translator, DRAW_HORIZONTAL_LINE, &ends, &parameters) {
        note_unlisted(translator);
    }
    Ok(())
}

/// Translates both `<vline-begin>` and `<vline-end>`.
pub fn vline(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let x = coordinates(element, &["x"])?;
    let style = line_style(element)?;
    let begins = element.name == "vline-begin";
    let parameters = [u8::from(begins), 1, style, 48];
    let is_drawn = draw(translator, DRAW_VERTICAL_LINE, &x, &parameters);
    if is_drawn && begins {
        note_unlisted(translator);
    }
    Ok(())
}

/// Notes that Epson does not list this element for the model.
fn note_unlisted(translator: &mut Translator<'_>) {
    translator.out.note(
        DiagnosticCode::NotEmulated,
        "the line is drawn, but Epson's list for this model has only <line> and <rectangle> in a \
         <page>, so a real one may skip it",
    );
}

fn coordinates(element: &Element<'_>, names: &[&str]) -> Result<Vec<u16>, XmlError> {
    let coordinate = |name: &&str| element.required_number(name, 0..=u16::MAX);
    names.iter().map(coordinate).collect()
}

fn line_style(element: &Element<'_>) -> Result<u8, XmlError> {
    Ok(element.choice("style", LINE_STYLES)?.unwrap_or(1))
}

/// Writes a function of `GS ( Q`. Returns false, with a warning, if the model lacks that command.
fn draw(translator: &mut Translator<'_>, function: u8, dots: &[u16], rest: &[u8]) -> bool {
    if !translator.target.profile.has_command("GS ( Q") {
        translator.out.skip(
            "this model draws no lines, so it is skipped; use an <image>, or a row of dashes",
        );
        return false;
    }
    let mut parameters = vec![function];
    parameters.extend(dots.iter().flat_map(|dots| dots.to_le_bytes()));
    parameters.extend(rest);
    translator.in_dots(|translator| translator.write_sized(b"\x1D(Q", &parameters));
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tone_planes_hold_the_darkness_from_its_highest_bit_down() {
        // Black, white and a darkness of 5, and then half a byte of padding.
        let planes = [0, 1, 2, 3].map(|plane| tone_plane(&[0x0F, 0xA0], 3, plane));
        assert_eq!(planes, [[0x80], [0xA0], [0x80], [0xA0]]);
    }
}
