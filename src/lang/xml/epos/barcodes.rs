//! `<barcode>`.

use super::text::FONTS;
use super::translator::Translator;
use crate::barcode::code128::{self, Notation};
use crate::barcode::{BarcodeError, Symbology};
use crate::lang::xml::XmlError;
use crate::lang::xml::element::{Element, unescape_to_utf8};
use crate::paper::DiagnosticCode;
use crate::profile::Profile;

/// The first parameter of `GS k`.
const TYPES: &[(&str, u8)] = &[
    ("upc_a", 65),
    ("upc_e", 66),
    ("ean13", 67),
    ("jan13", 67),
    ("ean8", 68),
    ("jan8", 68),
    ("code39", 69),
    ("itf", 70),
    ("codabar", 71),
    ("code93", 72),
    ("code128", 73),
    ("gs1_128", 74),
    ("gs1_databar_omnidirectional", 75),
    ("gs1_databar_truncated", 76),
    ("gs1_databar_limited", 77),
    ("gs1_databar_expanded", 78),
    ("code128_auto", 79),
];
const CAPTIONS: &[(&str, u8)] = &[("none", 0), ("above", 1), ("below", 2), ("both", 3)];

pub fn barcode(translator: &mut Translator<'_>, element: &Element<'_>) -> Result<(), XmlError> {
    let kind = element.required_choice("type", TYPES)?;
    let data = unescape_to_utf8(&element.content()?);
    translator.apply_line_modes(element)?;
    translator.warn_if_rotated();
    let settings = [
        (b'H', element.choice("hri", CAPTIONS)?),
        (b'f', element.choice("font", FONTS)?),
        (b'w', element.number("width", 2..=6)?),
        (b'h', element.number("height", 1..=255)?),
    ];
    for (command, value) in settings {
        if let Some(value) = value {
            translator.out.write(&[0x1D, command, value]);
        }
    }

    // `GS k` prints the data of a barcode that it refuses as text. ePOS-Print prints nothing.
    let profile = translator.target.profile;
    let Some(&symbology) = profile.barcodes.types.get(&kind) else {
        translator.out.skip("this model lacks this type of barcode");
        return Ok(());
    };
    match checked_length(profile, symbology, &data) {
        Err(error) => translator.out.warn(
            DiagnosticCode::BadBarcode,
            format!("this {symbology} does not print, because {error}"),
        ),
        Ok(length) if translator.check_line_start() => {
            translator.out.write(&[0x1D, b'k', kind, length]);
            translator.out.write(&data);
        }
        Ok(_) => {}
    }
    Ok(())
}

/// The length of the data, if `GS k` would read all of it as the barcode's.
fn checked_length(
    profile: &Profile,
    symbology: Symbology,
    data: &[u8],
) -> Result<u8, BarcodeError> {
    let listed = profile.barcodes.lengths.get(&symbology);
    let shortest = listed.and_then(|lengths| lengths.iter().min());
    let longest = listed.and_then(|lengths| lengths.iter().max());
    let lengths = *shortest.unwrap_or(&1)..=*longest.unwrap_or(&255);
    let length = match u8::try_from(data.len()) {
        Ok(length) if lengths.contains(&data.len()) => length,
        _ => return Err(BarcodeError::Length(lengths)),
    };

    if let Some(&byte) = data.iter().find(|&&byte| !symbology.allows(byte)) {
        return Err(BarcodeError::Byte(byte));
    }
    if symbology == Symbology::Code128
        && let (_, Some(flaw)) = code128::parse(Notation::Braces, data)
    {
        return Err(flaw.error);
    }
    Ok(length)
}
