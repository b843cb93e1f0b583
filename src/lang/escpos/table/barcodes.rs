//! `GS k` and its settings.

use std::ops::RangeInclusive;

use super::text::pick_font;
use super::{FamilyRows, Parsed, command};
use crate::barcode::{BarcodeError, Symbology, code128};
use crate::lang::escpos::{BarcodeCommand, Captions, Command};
use crate::lang::table::{Read, Reader, Stop, bad};
use crate::profile::{BadByte, MidLine, OddItf, Profile, Quirk, TooWide};

/// From this type on, a count comes before the data. The data of the types below it ends at a NUL.
const FIRST_COUNTED_TYPE: u8 = 65;
/// The most bytes that are read for a barcode on a model that clips it to the paper. No manual gives a limit, so this
/// one is many times what the paper can hold.
const LONGEST_CLIPPED: usize = 2048;
const LONGEST_MAXICODE: usize = 84;
const LONGEST_PDF417_OR_QR: usize = 928;

fn barcode(barcode: BarcodeCommand<'_>) -> Parsed<'_> {
    Ok(Command::Barcode(barcode))
}

fn captions<'a>(bits: u8) -> Parsed<'a> {
    barcode(BarcodeCommand::Captions(Captions {
        above: bits & 1 != 0,
        below: bits & 2 != 0,
    }))
}

pub static TABLE: FamilyRows = &[
    command("GS h", "Set barcode height", |r| {
        barcode(BarcodeCommand::Height(r.byte_in(1..=255)?.into()))
    }),
    command("GS w", "Set barcode width", |r| {
        let n = r.byte()?;
        let widths = &r.profile().barcodes.widths;
        let known: Vec<_> = widths.keys().map(u8::to_string).collect();
        if widths.contains_key(&n) {
            barcode(BarcodeCommand::Width(n))
        } else {
            bad(format!(
                "the width is {n}, but this model takes {}",
                known.join(", ")
            ))
        }
    }),
    command("GS H", "Place barcode captions", |r| {
        captions(r.pick(&[0, 1, 2, 3])?)
    }),
    command("GS H (low bits)", "Place barcode captions", |r| {
        captions(r.byte()?)
    }),
    command("GS f", "Select the caption font", |r| {
        barcode(BarcodeCommand::CaptionFont(pick_font(r)?))
    }),
    command("GS x", "Indent barcodes", |r| {
        barcode(BarcodeCommand::Indent(r.byte()?.into()))
    }),
    command("GS k", "Print a barcode", print),
];

fn print<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let m = r.byte()?;
    let profile = r.profile();
    let Some(&symbology) = profile.barcodes.types.get(&m) else {
        return bad(format!(
            "this model has no barcode type {m} (`tillroll models ID` lists its types)"
        ));
    };
    if profile.barcodes.mid_line == MidLine::DataAsText
        && !r.context().page_mode
        && !r.context().line_empty
    {
        return Err(Stop::Ignored(
            "the line already holds text, so the barcode's data prints as text; send LF first",
        ));
    }
    let counted = m >= FIRST_COUNTED_TYPE;
    let print = |data, flaw| {
        barcode(BarcodeCommand::Print {
            symbology,
            data,
            flaw,
            counted,
        })
    };
    let start = r.position() + usize::from(counted);
    let data = if counted {
        let count = usize::from(r.byte()?);
        if let Some(flaw) = flaw_in_count(count, symbology, profile) {
            return print(&[], Some(flaw));
        }
        r.take(count)?
    } else {
        nul_ended(r, symbology)?
    };
    let rules = &profile.barcodes;
    if let Some((index, flaw)) = flaw_in_data(data, symbology, counted, profile) {
        // With the brace notation, every model stops at the flaw.
        let has_braces =
            symbology == Symbology::Code128 && rules.code128 == code128::Notation::Braces;
        if has_braces || rules.bad_byte != BadByte::Ignored {
            r.go_back_to(start + index);
        }
        return print(&data[..index], Some(flaw));
    }
    if symbology == Symbology::Itf && data.len() % 2 == 1 && rules.odd_itf.drops_digit(counted) {
        return print(&data[..data.len() - 1], Some(BarcodeError::OddDigit));
    }
    print(data, None)
}

fn flaw_in_count(count: usize, symbology: Symbology, profile: &Profile) -> Option<BarcodeError> {
    let lengths = lengths(profile, symbology);
    if !lengths.contains(&count) {
        return Some(BarcodeError::Length(lengths));
    }
    let must_be_even =
        symbology == Symbology::Itf && profile.barcodes.odd_itf == OddItf::OddCountOutOfRange;
    (must_be_even && count % 2 == 1).then_some(BarcodeError::OddCount)
}

/// The index of the first byte that the symbology cannot take, and what is wrong there.
fn flaw_in_data(
    data: &[u8],
    symbology: Symbology,
    counted: bool,
    profile: &Profile,
) -> Option<(usize, BarcodeError)> {
    if symbology == Symbology::Code128 {
        let (_, flaw) = code128::parse(profile.barcodes.code128, data);
        return flaw.map(|flaw| (flaw.at, flaw.error));
    }
    let is_maxicode = symbology == Symbology::MaxiCode;
    if is_maxicode && data.len() > LONGEST_MAXICODE {
        return Some((
            LONGEST_MAXICODE,
            BarcodeError::Takes("at most 84 characters"),
        ));
    }
    let is_refused = |&byte: &u8| {
        !allows(profile, symbology, byte) || (is_maxicode && counted && byte.is_ascii_lowercase())
    };
    let index = data.iter().position(is_refused)?;
    Some((index, BarcodeError::Byte(data[index])))
}

fn allows(profile: &Profile, symbology: Symbology, byte: u8) -> bool {
    match (symbology, byte) {
        (Symbology::Code39, b'*') => profile.has(Quirk::Code39TakesStars),
        (Symbology::Codabar, b'a'..=b'd') => profile.has(Quirk::LowerCaseCodabar),
        (Symbology::Codabar, b'*' | b'E' | b'N' | b'T') => profile.has(Quirk::OldCodabarStops),
        (Symbology::MaxiCode, _) => byte.is_ascii_alphanumeric() || b" .".contains(&byte),
        _ => symbology.allows(byte),
    }
}

fn lengths(profile: &Profile, symbology: Symbology) -> RangeInclusive<usize> {
    let fixed = profile.barcodes.lengths.get(&symbology);
    match fixed.and_then(|lengths| Some(*lengths.iter().min()?..=*lengths.iter().max()?)) {
        Some(range) => range,
        None if symbology == Symbology::Code128 => 2..=255,
        None if symbology == Symbology::MaxiCode => 1..=LONGEST_MAXICODE,
        None => 1..=255,
    }
}

/// Reads data up to its NUL. Some models stop sooner: at a byte that the symbology cannot take, or when a UPC or EAN
/// has all its digits.
fn nul_ended<'a>(r: &mut Reader<'a, '_>, symbology: Symbology) -> Read<&'a [u8]> {
    let start = r.position();
    let profile = r.profile();
    let ending_length = if profile.has(Quirk::FixedLengthEndsBarcode) {
        symbology.fixed_length()
    } else {
        None
    };
    let most = match symbology {
        Symbology::Pdf417 | Symbology::Qr => LONGEST_PDF417_OR_QR,
        _ if profile.barcodes.too_wide == TooWide::Clipped => LONGEST_CLIPPED,
        _ => 255,
    };
    let stops_at_flaw = profile.barcodes.bad_byte != BadByte::Ignored;
    // What CODE128 can hold depends on the code set, so its data is checked as a whole and not byte by byte. That is
    // done here only when the bytes run out, or pass the limit, before a NUL.
    let is_broken = |data| {
        stops_at_flaw
            && symbology == Symbology::Code128
            && code128::is_beyond_repair(profile.barcodes.code128, data)
    };
    loop {
        let next = r.byte();
        let data = r.since(start);
        if (next.is_err() || data.len() > most) && is_broken(data) {
            return Ok(data);
        }
        let byte = next?;
        if byte == 0 {
            return Ok(&data[..data.len() - 1]);
        }
        if data.len() > most {
            return bad(format!("no NUL ends its data within {most} bytes"));
        }
        let ends_at_flaw = stops_at_flaw && !allows(profile, symbology, byte);
        if ends_at_flaw || Some(data.len()) == ending_length {
            return Ok(data);
        }
    }
}
