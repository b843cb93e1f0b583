//! Encodes two-dimensional codes, and puts them in the line.

use std::time::Duration;

use super::{BarcodeStyle, Captions, Composer, Font};
use crate::barcode::composite::Composite;
use crate::barcode::gs1::{self, Stacking};
use crate::barcode::maxicode::{self, Carrier};
use crate::barcode::pdf417::{MicroPdf417, Pdf417, SizeLimits};
use crate::barcode::qr::{self, Qr};
use crate::barcode::{Aztec, BarcodeError, DataMatrix, Encoded, Symbology};
use crate::device::Recorder;
use crate::paper::{Ink, ItemKind};
use crate::profile::TooWide;
use crate::raster::{Bitmap, Rect, Scale};
use crate::units::{Dots, Offset};

/// The limit on a symbol's data, in bytes. The largest QR code holds this many digits, and no symbol holds more.
const MOST_DATA: usize = 7089;

// What encoding a symbol costs in the work budget.
const MICROS_PER_SYMBOL: u64 = 100;
const MICROS_PER_QR_BYTE: u64 = 4;
const MICROS_PER_OTHER_BYTE: u64 = 30;
/// Each module is charged as a square with this many dots to a side.
const CHARGED_MODULE_SIZE: i32 = 8;

/// A two-dimensional code, and all that decides its modules.
#[derive(Debug, Clone, Copy)]
pub enum Matrix<'a> {
    Qr(Qr),
    QrModel1(Qr),
    MicroQr(Qr),
    /// The options come first in the data.
    QrWithOptions,
    Pdf417(Pdf417),
    MicroPdf417(MicroPdf417),
    DataMatrix(DataMatrix),
    Aztec(Aztec),
    /// With its mode, from 2 to 6.
    MaxiCode(u8),
    MaxiCodeFor(Carrier<'a>),
    /// Fifteen digits of postal code, country and service come first in the data.
    MaxiCodeWithDigits,
    Stacked(Stacking),
    /// The data is that of the 2D component.
    Composite(Composite<'a>),
}

impl Matrix<'_> {
    pub fn symbology(self) -> Symbology {
        match self {
            Self::Qr(_) | Self::QrModel1(_) | Self::QrWithOptions => Symbology::Qr,
            Self::MicroQr(_) => Symbology::MicroQr,
            Self::Pdf417(_) => Symbology::Pdf417,
            Self::MicroPdf417(_) => Symbology::MicroPdf417,
            Self::DataMatrix(_) => Symbology::DataMatrix,
            Self::Aztec(_) => Symbology::Aztec,
            Self::MaxiCode(_) | Self::MaxiCodeFor(_) | Self::MaxiCodeWithDigits => {
                Symbology::MaxiCode
            }
            Self::Composite(_) => Symbology::Composite,
            Self::Stacked(_) => Symbology::DataBarStacked,
        }
    }
}

/// How large a symbol prints, and what shape it should take where it has a choice.
#[derive(Debug, Clone, Copy)]
pub struct SymbolShape {
    /// The dots in one module.
    pub cell: Scale,
    /// A PDF417's width divided by its height. With none, it is as wide as the line allows.
    pub aspect: Option<f32>,
    /// The limit on a stacked DataBar's width. With none, the limit is the room in the line.
    pub most_width: Option<Dots>,
}

/// A symbol that is ready to print.
pub struct EncodedSymbol {
    symbology: Symbology,
    modules: Bitmap,
    cell: Scale,
    /// What a scanner would read.
    data: String,
    /// Text for people that goes under it, and its font.
    pub caption: Option<(String, Font)>,
}

impl EncodedSymbol {
    pub fn width(&self) -> Dots {
        self.modules.width() * self.cell.x
    }

    pub fn height(&self) -> Dots {
        self.modules.height() * self.cell.y
    }
}

impl Composer {
    /// Encodes a symbol for the room that is left in the line.
    pub fn encode_symbol(
        &self,
        matrix: Matrix<'_>,
        shape: SymbolShape,
        data: &[u8],
        recorder: &mut Recorder,
    ) -> Encoded<EncodedSymbol> {
        if data.is_empty() {
            return Err(BarcodeError::Empty);
        }
        if data.len() > MOST_DATA {
            return Err(BarcodeError::TooMuchData);
        }
        let symbology = matrix.symbology();
        let micros_per_byte = if symbology == Symbology::Qr {
            MICROS_PER_QR_BYTE
        } else {
            MICROS_PER_OTHER_BYTE
        };
        let work = Duration::from_micros(MICROS_PER_SYMBOL + micros_per_byte * data.len() as u64);
        recorder.budget().spend(work);

        let (modules, content) = self.encode_modules(matrix, shape, data)?;
        recorder.budget().work_dots(
            modules.width() * CHARGED_MODULE_SIZE,
            modules.height() * CHARGED_MODULE_SIZE,
        );
        let cell = match symbology {
            // MaxiCode has one size, and is encoded straight into dots.
            Symbology::MaxiCode => Scale::NORMAL,
            _ => shape.cell,
        };
        Ok(EncodedSymbol {
            symbology,
            modules,
            cell,
            caption: None,
            data: String::from_utf8_lossy(&content).into_owned(),
        })
    }

    /// Returns the modules, and the data that they hold.
    fn encode_modules(
        &self,
        matrix: Matrix<'_>,
        shape: SymbolShape,
        data: &[u8],
    ) -> Encoded<(Bitmap, Vec<u8>)> {
        let dpi = self.profile.dpi;
        let cell = shape.cell;
        let modules_in = |width: Dots| width.count() / usize::from(cell.x);
        let most_modules = modules_in(self.room_in_line());
        let modules = match matrix {
            Matrix::Qr(qr) => qr.encode(data),
            Matrix::QrModel1(qr) => qr.encode_model_1(data),
            Matrix::Composite(code) => {
                let symbol = code.encode(data)?;
                return Ok((symbol.modules, symbol.data.into_bytes()));
            }
            Matrix::MicroQr(qr) => qr.encode_micro(data),
            Matrix::QrWithOptions => return qr::encode_with_options(data),
            Matrix::Pdf417(code) => {
                let in_modules = |aspect| aspect * f32::from(cell.y) / f32::from(cell.x);
                let room = SizeLimits {
                    most_modules,
                    modules_per_row: shape.aspect.map(in_modules),
                };
                code.encode(data, room)
            }
            Matrix::MicroPdf417(code) => code.encode(data),
            Matrix::DataMatrix(code) => code.encode(data),
            Matrix::Aztec(code) => code.encode(data),
            // In modes 2 and 3 the data starts with a postal code, a country and a class of service.
            Matrix::MaxiCode(mode @ ..=3) => maxicode::encode_separated(mode, data, dpi),
            Matrix::MaxiCode(mode) => maxicode::encode(mode, data, dpi),
            Matrix::MaxiCodeFor(carrier) => maxicode::encode_for_carrier(None, carrier, data, dpi),
            Matrix::MaxiCodeWithDigits => maxicode::encode_after_digits(data, dpi),
            Matrix::Stacked(stacking) => {
                let widest = match shape.most_width.map(modules_in) {
                    None | Some(0) => most_modules,
                    Some(asked) => asked.min(most_modules),
                };
                gs1::stacked(stacking, data, widest)
            }
        };
        Ok((modules?, data.to_vec()))
    }

    /// Prints a symbol on a line of its own, and returns whether it fitted. In page mode it joins
    /// the line. `stored_at` is the offset of an earlier command that brought its data.
    pub fn print_symbol(
        &mut self,
        symbol: EncodedSymbol,
        too_wide: TooWide,
        stored_at: Option<Offset>,
        recorder: &mut Recorder,
    ) -> bool {
        let fix = "make its modules smaller";
        let Some(width) = self.fit_code(symbol.symbology, symbol.width(), too_wide, fix, recorder)
        else {
            return false;
        };
        let rows = symbol.modules.height();
        let columns = Dots::from_count(width.count().div_ceil(symbol.cell.x.into()));
        let enlarged = symbol
            .modules
            .cropped(Rect::sized(columns, rows))
            .scaled(symbol.cell);
        let dots = enlarged.cropped(Rect::sized(width, enlarged.height()));
        recorder.budget().work_dots(width, rows);

        let rect = dots.bounds().moved(Dots::ZERO, -dots.height());
        let kind = ItemKind::Barcode(symbol.symbology, symbol.data.into());
        let mut item = self.item(kind, Ink::Dots(dots.into()), rect, recorder);
        if let Some(offset) = stored_at {
            item.bytes.start = item.bytes.start.min(offset);
        }
        self.add_to_line(item, recorder);
        if let Some((caption, caption_font)) = symbol.caption {
            let style = BarcodeStyle {
                height: rect.height,
                indent: Dots::ZERO,
                captions: Captions {
                    above: false,
                    below: true,
                },
                caption_font,
            };
            let spreads = false;
            for item in self.captions(&caption, rect, spreads, &style, recorder) {
                self.add_to_line(item, recorder);
            }
        }
        self.line.advance(width);
        self.print_block(self.style.upside_down, recorder);
        true
    }
}
