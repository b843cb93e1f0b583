//! Two-dimensional codes.

use super::sized_symbols::sized_symbol;
use super::{FamilyRows, Parsed, command};

use crate::barcode::pdf417::Correction;
use crate::barcode::qr::{Level, Qr};
use crate::barcode::{DataMatrix, Symbology};
use crate::lang::escpos::{Command, Font, Matrix, QrModel, SymbolCommand, SymbolOption};
use crate::lang::table::{Read, Reader, Stop, bad, within};
use crate::raster::Scale;

// The functions of `GS ( k` that every kind of symbol has.
const STORE_DATA: u8 = 80;
const PRINT_STORED: u8 = 81;
const SEND_SIZE: u8 = 82;

fn set<'a>(option: SymbolOption) -> Parsed<'a> {
    Ok(Command::Symbol(SymbolCommand::Set(option)))
}

fn unless_zero(n: u8) -> Option<u8> {
    (n > 0).then_some(n)
}

fn pdf417_rows(n: u8) -> Read<Option<u8>> {
    match n {
        0 => Ok(None),
        _ => Ok(Some(within("the number of rows", n, 3..=90)?)),
    }
}

pub static TABLE: FamilyRows = &[
    command("GS ( k", "2D code", |r| r.sized(stored_symbol)),
    command("GS ( k (Custom)", "2D code", |r| r.sized(custom_symbol)),
    command("ESC Z", "Print a QR code", |r| {
        let [version, level, cell] = r.array()?;
        let length = r.word()?;
        let data = r.take(length.into())?;
        let Some(level) = Level::from_letter(level).or(Level::ALL.get(usize::from(level)).copied())
        else {
            return bad(format!(
                "the error level is {level}, but this model takes L, M, Q, H or 0 to 3"
            ));
        };
        let qr = Qr {
            level,
            version: unless_zero(within("the version", version, 0..=40)?),
            mask: None,
        };
        Ok(Command::Symbol(SymbolCommand::Print(
            Matrix::Qr(qr),
            Some(within("the cell size", cell, 1..=8)?),
            data,
        )))
    }),
    command("GS Q", "Print a 2D code", |r| {
        let (matrix, data) = sized_symbol(r)?;
        Ok(Command::Symbol(SymbolCommand::Print(matrix, None, data)))
    }),
    command("GS S (cell size)", "Set the 2D cell size", |r| {
        set(SymbolOption::LargeCells(r.pick(&[false, true])?))
    }),
    command("GS o", "Set up QR codes", |r| {
        let [m, cell, language, model] = r.array()?;
        within("m", m, 0..=0)?;
        within("the language", language, 0..=1)?;
        let model = if within("the symbol type", model, 0..=2)? == 1 {
            QrModel::One
        } else {
            QrModel::Two
        };
        set(SymbolOption::QrCellAndModel(
            within("the cell size", cell, 1..=255)?,
            model,
        ))
    }),
    command("GS p", "Set up PDF417", |r| {
        let [height, width, rows, columns, x, y] = r.array()?;
        set(SymbolOption::Pdf417Shape {
            aspect: (
                within("the aspect's height", height, 1..=10)?,
                within("the aspect's width", width, 1..=100)?,
            ),
            rows: pdf417_rows(rows)?,
            columns: unless_zero(within("the number of columns", columns, 0..=30)?),
            cell: Scale {
                x: within("the cell's width", x, 1..=7)?,
                y: within("the cell's height", y, 2..=25)?,
            },
        })
    }),
    command("GS q", "Set PDF417's error level", |r| {
        set(SymbolOption::Pdf417Correction(Correction::Level(
            r.byte_in(0..=8)?,
        )))
    }),
];

/// The kinds of symbol that the parameter cn of `GS ( k` selects, in order from cn = 48.
const FAMILIES: [Symbology; 7] = [
    Symbology::Pdf417,
    Symbology::Qr,
    Symbology::MaxiCode,
    Symbology::DataBarStacked,
    Symbology::Composite,
    Symbology::Aztec,
    Symbology::DataMatrix,
];

fn symbol(command: SymbolCommand<'_>) -> Parsed<'_> {
    Ok(Command::Symbol(command))
}

fn stored_symbol<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    let family = FAMILIES[usize::from(r.named_byte("cn", 48..=54)? - 48)];
    if !r.profile().symbols.contains(&family) {
        return bad(format!(
            "this model has no {family} (`tillroll models ID` lists its symbols)"
        ));
    }
    match r.byte()? {
        function @ STORE_DATA..=SEND_SIZE => {
            r.named_byte("m", 48..=48)?;
            data_function(family, function, r)
        }
        // The width of an expanded stacked DataBar, which tillroll cannot put in a composite.
        71 if family == Symbology::Composite => Ok(Command::Nothing),
        function => set(option(family, function, r)?),
    }
}

fn data_function<'a>(family: Symbology, function: u8, r: &mut Reader<'a, '_>) -> Parsed<'a> {
    match function {
        STORE_DATA => {
            // A composite symbol is stored in two parts: a = 48 is its barcode, and 49 its 2D component.
            if family == Symbology::Composite && r.named_byte("a", 48..=49)? == 48 {
                let kind = r.named_byte("the kind of barcode", 65..=77)?;
                return symbol(SymbolCommand::StoreLinear(kind, r.rest()));
            }
            symbol(SymbolCommand::Store(family, r.rest()))
        }
        PRINT_STORED => symbol(SymbolCommand::PrintStored(family)),
        _ => symbol(SymbolCommand::AskSize(family)),
    }
}

/// Custom numbers the functions of QR in its own way, and has no other symbol but PDF417.
fn custom_symbol<'a>(r: &mut Reader<'a, '_>) -> Parsed<'a> {
    // The values of the parameter cn.
    const QR: u8 = 49;
    const AZTEC: u8 = 0x50;
    const DATA_MATRIX: u8 = 0x51;
    match r.byte()? {
        QR => {}
        AZTEC | DATA_MATRIX => {
            return Err(Stop::Ignored(
                "this model's ROM has no Aztec or Data Matrix",
            ));
        }
        _ => {
            r.give_back_byte();
            return stored_symbol(r);
        }
    }
    match r.byte()? {
        65 => set(SymbolOption::QrModel(match r.byte()? {
            51 => QrModel::Micro,
            _ => QrModel::Two,
        })),
        SEND_SIZE => Ok(Command::NotEmulated(
            "sending the symbol's size, so no reply comes",
        )),
        66 => set(SymbolOption::QrVersion(unless_zero(
            r.named_byte("the version", 0..=40)?,
        ))),
        67 => set(SymbolOption::Cell(
            Symbology::Qr,
            r.named_byte("the module size", 2..=24)?,
        )),
        69 => {
            // 48 leaves the choice to the printer.
            let level = r.named_byte("the error level", 48..=52)?.saturating_sub(49);
            set(SymbolOption::QrLevel(Level::ALL[usize::from(level)]))
        }
        function @ (STORE_DATA | PRINT_STORED) => {
            r.named_byte("m", 49..=49)?;
            data_function(Symbology::Qr, function, r)
        }
        function => bad(format!("QR has no function {function}")),
    }
}

fn option(family: Symbology, function: u8, r: &mut Reader<'_, '_>) -> Read<SymbolOption> {
    use Symbology::{Aztec, Composite, DataBarStacked, MaxiCode, Pdf417, Qr};
    let mut cell = |sizes| {
        Ok(SymbolOption::Cell(
            family,
            r.named_byte(&format!("the module size of {family}"), sizes)?,
        ))
    };
    match (family, function) {
        (Qr, 67) => return cell(1..=16),
        (Pdf417 | DataBarStacked | Composite, 67) => return cell(2..=8),
        (Aztec | Symbology::DataMatrix, 67) => return cell(2..=16),
        _ => {}
    }
    Ok(match (family, function) {
        (Pdf417, 65) => {
            SymbolOption::Pdf417Columns(unless_zero(r.named_byte("the number of columns", 0..=30)?))
        }
        (Pdf417, 66) => SymbolOption::Pdf417Rows(pdf417_rows(r.byte()?)?),
        (Pdf417, 68) => SymbolOption::Pdf417RowHeight(r.named_byte("the row height", 2..=8)?),
        (Pdf417, 69) => SymbolOption::Pdf417Correction(match r.named_byte("m", 48..=49)? {
            48 => Correction::Level(r.named_byte("the error level", 48..=56)? - 48),
            _ => Correction::Ratio(r.named_byte("the error ratio", 1..=40)?),
        }),
        (Pdf417, 70) => SymbolOption::Pdf417Truncated(r.pick(&[false, true])?),
        (Qr, 65) => SymbolOption::QrModel(match r.named_byte("the QR model", 49..=51)? {
            49 => QrModel::One,
            50 => QrModel::Two,
            _ => QrModel::Micro,
        }),
        (Qr, 69) => SymbolOption::QrLevel(
            Level::ALL[usize::from(r.named_byte("the error level", 48..=51)? - 48)],
        ),
        (MaxiCode, 65) => SymbolOption::MaxiCodeMode(r.named_byte("the mode", 50..=54)? - 48),
        (DataBarStacked, 71) => SymbolOption::StackedWidth(r.word()?.into()),
        (Composite, 72) => {
            SymbolOption::CompositeCaption(r.pick(&[None, Some(Font::A), Some(Font::B)])?)
        }
        (Aztec, 66) => {
            let compact = r.pick(&[false, true])?;
            let most = if compact { 4 } else { 32 };
            let layers = unless_zero(r.named_byte("the number of layers", 0..=most)?);
            SymbolOption::AztecSize { compact, layers }
        }
        (Aztec, 69) => SymbolOption::AztecCorrection(r.named_byte("the error correction", 5..=95)?),
        (Symbology::DataMatrix, 66) => SymbolOption::DataMatrixSize(data_matrix_size(r)?),
        _ => return bad(format!("{family} has no function {function}")),
    })
}

fn data_matrix_size(r: &mut Reader<'_, '_>) -> Read<DataMatrix> {
    let rectangular = r.pick(&[false, true])?;
    let mut columns = unless_zero(r.byte()?);
    let mut rows = unless_zero(r.byte()?);
    // A rectangle may be given by its short side alone, or with either side first.
    if rectangular && (rows.is_none() || (columns.is_some() && columns < rows)) {
        std::mem::swap(&mut columns, &mut rows);
    }
    let size = DataMatrix {
        rectangular,
        columns,
        rows,
        gs1: false,
    };
    if !size.exists() {
        return bad("Data Matrix has no such size");
    }
    Ok(size)
}
