//! The rows for barcodes, QR codes and PDF417.

use super::{StarParsed, StarRow, digit_within};
use crate::barcode::BarWidths;
use crate::barcode::Symbology;
use crate::barcode::qr::Level;
use crate::lang::star::command::{Pdf417Shape, StarBarcode, StarCommand, StarSymbol, SymbolKind};
use crate::lang::table::{Read, Reader, bad, within};

const RS: u8 = 0x1E;
/// A barcode that has no RS is given up after this many bytes, which is more than fits across the paper.
const LONGEST_BARCODE: usize = 255;
const MOST_QR_DATA: usize = 7089;
const MOST_PDF417_DATA: usize = 1024;

/// The first parameter of `ESC b` is an index into this list.
pub const SYMBOLOGIES: [Symbology; 14] = [
    Symbology::UpcE,
    Symbology::UpcA,
    Symbology::Ean8,
    Symbology::Ean13,
    Symbology::Code39,
    Symbology::Itf,
    Symbology::Code128,
    Symbology::Code93,
    Symbology::Codabar,
    Symbology::Gs1128,
    Symbology::DataBar,
    Symbology::DataBarTruncated,
    Symbology::DataBarLimited,
    Symbology::DataBarExpanded,
];

/// The widths in dots of the narrow and the wide bars, in modes 1 to 9. CODABAR has those of CODE39.
const CODE39_BARS: [(u8, u8); 9] = [
    (2, 6),
    (3, 9),
    (4, 12),
    (2, 5),
    (3, 8),
    (4, 10),
    (2, 4),
    (3, 6),
    (4, 8),
];
const ITF_BARS: [(u8, u8); 9] = [
    (2, 5),
    (4, 10),
    (6, 15),
    (2, 4),
    (4, 8),
    (6, 12),
    (2, 6),
    (3, 9),
    (4, 12),
];
/// The other symbologies have a single module width, and only modes 1 to 3.
const MODULES: [(u8, u8); 3] = [(2, 2), (3, 3), (4, 4)];

pub const COMMON: &[StarRow] = &[
    StarRow::new("ESC b", "Print a barcode", barcode),
    StarRow::new("ESC GS y S 0", "Set the QR model", |r| {
        symbol(StarSymbol::QrModel(r.byte_in(1..=2)?))
    }),
    StarRow::new("ESC GS y S 1", "Set the QR error level", |r| {
        symbol(StarSymbol::QrLevel(
            Level::ALL[usize::from(r.byte_in(0..=3)?)],
        ))
    }),
    StarRow::new("ESC GS y S 2", "Set the QR cell size", |r| {
        symbol(StarSymbol::QrCell(r.byte_in(1..=8)?))
    }),
    StarRow::new("ESC GS y D 1", "Store QR data", |r| {
        r.named_byte("m", 0..=0)?;
        symbol(StarSymbol::Store(
            SymbolKind::Qr,
            vec![qr_data(r, MOST_QR_DATA)?],
        ))
    }),
    StarRow::new("ESC GS y D 2", "Store QR data in blocks", qr_blocks),
    StarRow::new("ESC GS y P", "Print the QR code", |_| {
        symbol(StarSymbol::Print(SymbolKind::Qr))
    }),
    StarRow::new("ESC GS y I", "Send the QR code's size", |_| {
        symbol(StarSymbol::Ask(SymbolKind::Qr))
    }),
    StarRow::new("ESC GS x S 0", "Set the PDF417 shape", pdf417_shape),
    StarRow::new("ESC GS x S 1", "Set the PDF417 error level", |r| {
        symbol(StarSymbol::Pdf417Level(r.byte_in(0..=8)?))
    }),
    StarRow::new("ESC GS x S 2", "Set the PDF417 module width", |r| {
        symbol(StarSymbol::Pdf417Module(r.byte_in(1..=10)?))
    }),
    StarRow::new("ESC GS x S 3", "Set the PDF417 row height", |r| {
        symbol(StarSymbol::Pdf417RowHeight(r.byte_in(1..=10)?))
    }),
    StarRow::new("ESC GS x D", "Store PDF417 data", |r| {
        // Unlike QR data, this is read and dropped if it is too long.
        let data = r.sized(|body| Ok(body.rest()))?;
        within("the length of the data", data.len(), 1..=MOST_PDF417_DATA)?;
        symbol(StarSymbol::Store(SymbolKind::Pdf417, vec![data]))
    }),
    StarRow::new("ESC GS x P", "Print the PDF417 symbol", |_| {
        symbol(StarSymbol::Print(SymbolKind::Pdf417))
    }),
    StarRow::new(
        "ESC GS x I",
        "Send whether the PDF417 symbol would print",
        |_| symbol(StarSymbol::Ask(SymbolKind::Pdf417)),
    ),
];

fn symbol(symbol: StarSymbol<'_>) -> StarParsed<'_> {
    Ok(StarCommand::Symbol(symbol))
}

/// Everything up to the RS is read before any of it is checked, because a bad parameter drops that much.
fn barcode<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let mut digit = || match r.byte()? {
        RS => bad("an RS comes before its four parameters are complete"),
        byte => Ok(byte),
    };
    let (kind, form, mode) = (digit()?, digit()?, digit()?);
    let height = r.byte()?;
    let data = until_rs(r)?;

    let symbology = SYMBOLOGIES[usize::from(digit_within("the type", kind, 0..=13)?)];
    let form = digit_within("the caption and feed parameter", form, 1..=4)?;
    let bars: &[(u8, u8)] = match symbology {
        Symbology::Code39 | Symbology::Codabar => &CODE39_BARS,
        Symbology::Itf => &ITF_BARS,
        _ => &MODULES,
    };
    let mode = digit_within("the width mode", mode, 1..=bars.len() as u8)?;
    let (narrow, wide) = bars[usize::from(mode - 1)];
    Ok(StarCommand::Barcode(StarBarcode {
        symbology,
        caption: matches!(form, 2 | 4),
        feeds: matches!(form, 1 | 2),
        widths: BarWidths {
            module: narrow,
            narrow,
            wide,
        },
        height: within("the height", height, 1..=255)?.into(),
        data,
    }))
}

fn until_rs<'a>(r: &mut Reader<'a, '_>) -> Read<&'a [u8]> {
    let start = r.position();
    loop {
        let data = r.since(start);
        if r.byte()? == RS {
            return Ok(data);
        }
        if data.len() == LONGEST_BARCODE {
            return bad(format!(
                "no RS ends its data within {LONGEST_BARCODE} bytes"
            ));
        }
    }
}

fn qr_data<'a>(r: &mut Reader<'a, '_>, most: usize) -> Read<&'a [u8]> {
    let length = within("the length of the data", r.word()?.into(), 1..=most)?;
    r.take(length)
}

fn qr_blocks<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    let mut room = MOST_QR_DATA;
    let mut blocks = Vec::new();
    for _ in 0..r.named_byte("the number of blocks", 1..=255)? {
        let kind = r.named_byte("a block's kind", 1..=4)?;
        let data = qr_data(r, room)?;
        if let Some(byte) = data.iter().find(|&&byte| !block_holds(kind, byte)) {
            return bad(format!(
                "a block of kind {kind} cannot hold the byte {byte:02X}h"
            ));
        }
        room -= data.len();
        blocks.push(data);
    }
    symbol(StarSymbol::Store(SymbolKind::Qr, blocks))
}

/// Kind 1 is digits, 2 is QR's alphanumeric set, 3 is bytes and 4 is Shift-JIS kanji.
fn block_holds(kind: u8, byte: u8) -> bool {
    match kind {
        1 => byte.is_ascii_digit(),
        2 => byte.is_ascii_digit() || byte.is_ascii_uppercase() || b" $%*+-./:".contains(&byte),
        _ => true,
    }
}

fn pdf417_shape<'a>(r: &mut Reader<'a, '_>) -> StarParsed<'a> {
    if r.byte_in(0..=1)? == 0 {
        let height = r.named_byte("the height in the ratio", 1..=99)?;
        let width = r.named_byte("the width in the ratio", 1..=99)?;
        return symbol(StarSymbol::Pdf417Shape(Pdf417Shape::Ratio {
            height,
            width,
        }));
    }
    let rows = match r.byte()? {
        0 => None,
        rows => Some(within("the number of rows", rows, 3..=90)?),
    };
    let columns = Some(r.named_byte("the number of columns", 0..=30)?).filter(|&n| n > 0);
    if rows.is_none() && columns.is_none() {
        // The manual rules this out, but clients send it to mean "as you like".
        return Ok(StarCommand::Nothing);
    }
    symbol(StarSymbol::Pdf417Shape(Pdf417Shape::Fixed {
        rows,
        columns,
    }))
}
