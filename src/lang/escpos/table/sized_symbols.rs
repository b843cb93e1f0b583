//! Sanei's `GS Q`, which picks a symbol of a set size and brings its data along. The data is read
//! whole before any parameter is judged.

use crate::barcode::DataMatrix;
use crate::barcode::maxicode::Carrier;
use crate::barcode::pdf417::{Code128Flag, Correction, MicroPdf417, Pdf417};
use crate::barcode::qr::{Level, Qr};
use crate::lang::escpos::Matrix;
use crate::lang::table::{Read, Reader, bad, within};

type SymbolAndData<'a> = (Matrix<'a>, &'a [u8]);

/// The columns and rows of each size of MicroPDF417.
const MICRO_PDF417_SIZES: [(u8, u8); 15] = [
    (1, 11),
    (1, 17),
    (1, 28),
    (2, 8),
    (2, 17),
    (2, 26),
    (3, 6),
    (3, 12),
    (3, 26),
    (3, 44),
    (4, 4),
    (4, 10),
    (4, 12),
    (4, 26),
    (4, 44),
];
const DATA_MATRIX_RECTANGLES: [(u8, u8); 6] =
    [(18, 8), (32, 8), (26, 12), (36, 12), (36, 16), (48, 16)];

/// The sizes 0 to 15 of PDF417 pair each of these numbers of columns with each of these numbers of rows.
const PDF417_COLUMNS: [u8; 4] = [2, 7, 12, 20];
const PDF417_ROWS: [u8; 4] = [4, 9, 15, 20];

// Each of these bits says that one of a MaxiCode carrier's fields follows.
const HAS_SERVICE: u8 = 0x01;
const HAS_COUNTRY: u8 = 0x02;
const HAS_POSTAL_CODE: u8 = 0x04;
const HAS_ANY_FIELD: u8 = HAS_SERVICE | HAS_COUNTRY | HAS_POSTAL_CODE;

pub fn sized_symbol<'a>(r: &mut Reader<'a, '_>) -> Read<SymbolAndData<'a>> {
    match r.named_byte("the code", 2..=6)? {
        2 => pdf417(r),
        3 => micro_pdf417(r),
        4 => data_matrix(r),
        5 => maxicode(r),
        _ => qr(r),
    }
}

fn pdf417<'a>(r: &mut Reader<'a, '_>) -> Read<SymbolAndData<'a>> {
    let [truncated, binary, level, size] = r.array()?;
    let data = take_data(r.word()?.into(), 384, r)?;
    let size = usize::from(within("the size", size, 0..=15)?);
    let code = Pdf417 {
        columns: Some(PDF417_COLUMNS[size / 4]),
        rows: Some(PDF417_ROWS[size % 4]),
        correction: Correction::Level(within("the error level", level, 0..=7)?),
        truncated: r.choose(truncated, &[false, true])?,
        binary: r.choose(binary, &[false, true])?,
    };
    Ok((Matrix::Pdf417(code), data))
}

fn micro_pdf417<'a>(r: &mut Reader<'a, '_>) -> Read<SymbolAndData<'a>> {
    let [kind, binary, size] = r.array()?;
    let data = take_data(r.byte()?.into(), 150, r)?;
    let (columns, rows) = r.choose(size, &MICRO_PDF417_SIZES)?;
    let flags = [
        None,
        Some(Code128Flag::Plain),
        Some(Code128Flag::Fnc1First),
        Some(Code128Flag::Fnc1Second),
    ];
    let code = MicroPdf417 {
        columns,
        rows,
        binary: r.choose(binary, &[false, true])?,
        flag: r.choose(kind, &flags)?,
    };
    Ok((Matrix::MicroPdf417(code), data))
}

fn data_matrix<'a>(r: &mut Reader<'a, '_>) -> Read<SymbolAndData<'a>> {
    let [kind, size] = r.array()?;
    let data = take_data(r.word()?.into(), 172, r)?;
    let rectangular = r.choose(kind, &[false, true])?;
    let (columns, rows) = match size {
        _ if rectangular => r.choose(size, &DATA_MATRIX_RECTANGLES)?,
        10 | 18 | 22 | 26 | 32 | 40 | 48 => (size, size),
        _ => {
            return bad(format!(
                "the size is {size}, but this model takes 10, 18, 22, 26, 32, 40 or 48"
            ));
        }
    };
    let code = DataMatrix {
        rectangular,
        columns: Some(columns),
        rows: Some(rows),
        gs1: false,
    };
    Ok((Matrix::DataMatrix(code), data))
}

fn maxicode<'a>(r: &mut Reader<'a, '_>) -> Read<SymbolAndData<'a>> {
    let kind = r.byte()?;
    let fields = if kind == 2 { r.byte()? } else { 0 };
    let mut field = |bit: u8, longest| match fields & bit {
        0 => Ok(&[][..]),
        _ => r.until_nul(longest),
    };
    let carrier = Carrier {
        service: field(HAS_SERVICE, 3)?,
        country: field(HAS_COUNTRY, 3)?,
        postal_code: field(HAS_POSTAL_CODE, 9)?,
    };
    let data = take_data(r.byte()?.into(), 92, r)?;
    match within("the type", kind, 0..=2)? {
        2 if fields & HAS_ANY_FIELD == 0 => {
            bad("type 2 needs a service class, a country or a postal code")
        }
        2 => Ok((Matrix::MaxiCodeFor(carrier), data)),
        // Type 0 is MaxiCode's standard mode, 4. Type 1 is its mode 5, with full error correction.
        _ => Ok((Matrix::MaxiCode(4 + kind), data)),
    }
}

fn qr<'a>(r: &mut Reader<'a, '_>) -> Read<SymbolAndData<'a>> {
    let [version, level] = r.array()?;
    let data = take_data(r.word()?.into(), 448, r)?;
    if !matches!(version, 1 | 4 | 6 | 8 | 10 | 12 | 14) {
        return bad(format!(
            "the size is {version}, but this model takes 1, 4, 6, 8, 10, 12 or 14"
        ));
    }
    let level = Level::ALL[usize::from(within("the error level", level, 1..=4)? - 1)];
    Ok((
        Matrix::Qr(Qr {
            level,
            version: Some(version),
            mask: None,
        }),
        data,
    ))
}

/// Reads `length` bytes, and only then refuses a length of 0 or of more than `most`.
fn take_data<'a>(length: usize, most: usize, r: &mut Reader<'a, '_>) -> Read<&'a [u8]> {
    let data = r.take(length)?;
    within("the length of the data", length, 1..=most)?;
    Ok(data)
}
