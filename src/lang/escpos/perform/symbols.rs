//! Commands that print two-dimensional codes.

use super::SymbolModes;
use super::questions::framed;
use super::symbol_modes::StoredData;
use crate::barcode::composite::{Composite, LinearKind};
use crate::barcode::gs1::{self, Stacking};
use crate::barcode::pdf417::Correction;
use crate::barcode::{BarcodeError, DataMatrix, Encoded, Symbology};
use crate::device::composer::EncodedSymbol;
use crate::device::{Composer, Recorder};
use crate::lang::escpos::{Matrix, QrModel, SymbolCommand};
use crate::paper::DiagnosticCode;
use crate::profile::TooWide;
use crate::raster::Scale;
use crate::units::Dots;

pub fn perform(
    command: SymbolCommand<'_>,
    modes: &mut SymbolModes,
    composer: &mut Composer,
    recorder: &mut Recorder,
) {
    match command {
        SymbolCommand::Set(option) => modes.set(option),
        SymbolCommand::Store(family, data) => {
            let stored = StoredData {
                bytes: data.to_vec(),
                since: recorder.command_start(),
            };
            modes.stored.insert(family, stored);
        }
        SymbolCommand::StoreLinear(kind, data) => {
            modes.composite_linear = Some((kind, data.to_vec()))
        }
        SymbolCommand::PrintStored(family) => print_stored(family, modes, composer, recorder),
        SymbolCommand::AskSize(family) => send_size(family, modes, composer, recorder),
        SymbolCommand::Print(matrix, side, data) => {
            print_at_once(matrix, side, data, modes, composer, recorder);
        }
    }
}

/// Passes on a symbol that could be encoded, and says why if it could not.
pub(super) fn printable(
    family: Symbology,
    encoded: Encoded<EncodedSymbol>,
    recorder: &mut Recorder,
) -> Option<EncodedSymbol> {
    if let Err(error) = &encoded {
        let message = format!("this {family} does not print, because {error}");
        recorder.warn(DiagnosticCode::BadBarcode, message);
    }
    encoded.ok()
}

fn print_stored(
    family: Symbology,
    modes: &SymbolModes,
    composer: &mut Composer,
    recorder: &mut Recorder,
) {
    if !composer.can_start_block(recorder) {
        return;
    }
    let linear = modes.composite_linear.as_ref();
    if family == Symbology::Composite
        && linear.is_some_and(|(kind, _)| linear_kind(*kind).is_none())
    {
        let message = "the printer would print this, but tillroll cannot draw a composite on an expanded DataBar";
        recorder.warn(DiagnosticCode::NotEmulated, message);
        return;
    }
    let stored = modes.stored.get(&family);
    if family == Symbology::Aztec && stored.is_some_and(is_marked_as_gs1) {
        let message = "the symbol holds the data, but not the FNC1 that marks it as GS1's";
        recorder.note(DiagnosticCode::NotEmulated, message);
    }
    let encoded = encode_stored(family, modes, composer, recorder);
    if let Some(symbol) = printable(family, encoded, recorder) {
        let stored_at = stored.map(|data| data.since);
        composer.print_symbol(symbol, TooWide::Ignored, stored_at, recorder);
    }
}

fn is_marked_as_gs1(data: &StoredData) -> bool {
    let (_, starts_with_fnc1) = gs1::unescape(&data.bytes);
    starts_with_fnc1
}

fn encode_stored(
    family: Symbology,
    modes: &SymbolModes,
    composer: &Composer,
    recorder: &mut Recorder,
) -> Encoded<EncodedSymbol> {
    let Some(stored) = modes.stored.get(&family) else {
        return Err(BarcodeError::Takes("its data first, by function 80"));
    };
    let mut data = stored.bytes.clone();
    let mut cell = modes.cell(family, 3);
    let matrix = match family {
        Symbology::Qr if modes.qr_model == QrModel::Micro => Matrix::MicroQr(modes.qr),
        Symbology::Qr if modes.qr_model == QrModel::One => Matrix::QrModel1(modes.qr),
        Symbology::Qr => Matrix::Qr(modes.qr),
        Symbology::Composite => return encode_composite(&data, modes, composer, recorder),
        Symbology::Pdf417 => {
            cell.y *= modes.pdf417.row_height;
            modes.pdf417.matrix(Correction::Ratio(1))
        }
        Symbology::MaxiCode => Matrix::MaxiCode(modes.maxicode_mode),
        Symbology::Aztec => {
            (data, _) = gs1::unescape(&data);
            Matrix::Aztec(modes.aztec)
        }
        Symbology::DataMatrix => {
            let gs1;
            (data, gs1) = gs1::unescape(&data);
            Matrix::DataMatrix(DataMatrix {
                gs1,
                ..modes.data_matrix
            })
        }
        _ => {
            cell = modes.cell(family, 2);
            Matrix::Stacked(take_stacking(&mut data)?)
        }
    };
    composer.encode_symbol(matrix, modes.shape(cell), &data, recorder)
}

/// `data` is that of the 2D component, after a byte that is 66 if it must be a CC-C.
fn encode_composite(
    data: &[u8],
    modes: &SymbolModes,
    composer: &Composer,
    recorder: &mut Recorder,
) -> Encoded<EncodedSymbol> {
    let lacks_part = BarcodeError::Takes("both its parts first, by function 80");
    let (Some((kind, linear_data)), [size, fields @ ..]) = (&modes.composite_linear, data) else {
        return Err(lacks_part);
    };
    let code = Composite {
        linear: linear_kind(*kind).ok_or(lacks_part)?,
        linear_data,
        full_size: *size == 66,
    };
    let shape = modes.shape(modes.cell(Symbology::Composite, 2));
    let mut symbol = composer.encode_symbol(Matrix::Composite(code), shape, fields, recorder)?;
    if let Some(font) = modes.composite_caption {
        symbol.caption = Some((code.caption()?, font));
    }
    Ok(symbol)
}

/// The kind of barcode in a composite symbol, or `None` for the expanded DataBars (75 and 76), which are not emulated.
fn linear_kind(number: u8) -> Option<LinearKind> {
    Some(match number {
        65 => LinearKind::Retail(Symbology::Ean8),
        66 => LinearKind::Retail(Symbology::Ean13),
        67 => LinearKind::Retail(Symbology::UpcA),
        68 | 69 => LinearKind::Retail(Symbology::UpcE),
        70 => LinearKind::DataBar,
        71 => LinearKind::DataBarTruncated,
        72 => LinearKind::DataBarStacked,
        73 => LinearKind::DataBarStackedOmnidirectional,
        74 => LinearKind::DataBarLimited,
        77 => LinearKind::Gs1128,
        _ => return None,
    })
}

/// The data of a stacked DataBar starts with a byte that says which kind it is.
fn take_stacking(data: &mut Vec<u8>) -> Encoded<Stacking> {
    let stacking = match data.first() {
        Some(72) => Stacking::Plain,
        Some(73) => Stacking::Omnidirectional,
        Some(76) => Stacking::Expanded,
        _ => {
            return Err(BarcodeError::Takes(
                "72, 73 or 76 for its kind, before its data",
            ));
        }
    };
    data.remove(0);
    Ok(stacking)
}

/// Answers function 82 with the stored symbol's size in dots, and with whether it would print.
fn send_size(family: Symbology, modes: &SymbolModes, composer: &Composer, recorder: &mut Recorder) {
    let identifier = match family {
        Symbology::Pdf417 => 0x2F,
        Symbology::Qr => 0x36,
        Symbology::MaxiCode => 0x37,
        Symbology::DataBarStacked => 0x4F,
        Symbology::Composite => 0x50,
        Symbology::Aztec => 0x58,
        _ => 0x59,
    };
    let (width, height, prints) = match encode_stored(family, modes, composer, recorder) {
        Ok(symbol) => {
            let fits = symbol.width() <= composer.room_in_line() && composer.has_room_for_block();
            (symbol.width(), symbol.height(), fits)
        }
        Err(_) => (Dots::ZERO, Dots::ZERO, false),
    };
    let verdict = if prints { '0' } else { '1' };
    let body = format!("{width}\x1F{height}\x1F1\x1F{verdict}");
    recorder.reply_about("the symbol's size", &framed(identifier, body));
}

/// Prints `ESC Z` or `GS Q`, which bring all that the symbol needs with them.
fn print_at_once(
    matrix: Matrix<'_>,
    side: Option<u8>,
    data: &[u8],
    modes: &SymbolModes,
    composer: &mut Composer,
    recorder: &mut Recorder,
) {
    if let Matrix::Pdf417(code) = matrix
        && code.columns == Some(20)
        && modes.large_cells
    {
        let message = "PDF417 sizes 12 to 15 do not print with large cells; send GS S 0, or use a \
                       smaller size";
        recorder.warn(DiagnosticCode::BadBarcode, message);
        return;
    }
    let extra = u8::from(modes.large_cells);
    let (width, height_per_width) = match matrix {
        Matrix::Pdf417(_) => (2 + extra, 3),
        Matrix::MicroPdf417(_) => (2 + extra, 2),
        _ => (side.unwrap_or(3 + extra), 1),
    };
    let shape = modes.shape(Scale {
        x: width,
        y: width * height_per_width,
    });
    composer.finish_line(recorder);
    let encoded = composer.encode_symbol(matrix, shape, data, recorder);
    if let Some(symbol) = printable(matrix.symbology(), encoded, recorder) {
        composer.print_symbol(symbol, TooWide::Ignored, None, recorder);
    }
}
