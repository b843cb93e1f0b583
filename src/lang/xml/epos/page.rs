//! The elements that lay out a page.

use super::translator::Translator;
use crate::lang::xml::XmlError;
use crate::lang::xml::element::Element;

const DIRECTIONS: &[(&str, u8)] = &[
    ("left_to_right", 0),
    ("bottom_to_top", 1),
    ("right_to_left", 2),
    ("top_to_bottom", 3),
];

pub fn area(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let length = |name| element.required_number(name, 0..=u16::MAX);
    let area = [
        length("x")?,
        length("y")?,
        length("width")?,
        length("height")?,
    ];
    translator.write_lengths(b"\x1BW", &area);
    Ok(())
}

pub fn direction(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let direction = element.required_choice("dir", DIRECTIONS)?;
    translator.out.write(&[0x1B, b'T', direction]);
    Ok(())
}

pub fn position(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let x = element.required_number("x", 0..=u16::MAX)?;
    let y = element.required_number("y", 0..=u16::MAX)?;
    translator.write_lengths(b"\x1B$", &[x]);
    translator.write_lengths(b"\x1D$", &[y]);
    Ok(())
}

pub fn begin(translator: &mut Translator<'_>) {
    // Page mode can begin only at the start of a line, and the elements inside mean nothing without it.
    if translator.mid_line {
        translator.out.write(b"\n");
    }
    translator.out.write(b"\x1BL");
    translator.write_line_spacing();
    translator.in_page = true;
}

pub fn end(translator: &mut Translator<'_>, element: &Element<'_>) {
    translator.out.begin(element.source());
    translator.out.write(b"\x0C");
    translator.write_line_spacing();
    translator.in_page = false;
    translator.mid_line = false;
}
