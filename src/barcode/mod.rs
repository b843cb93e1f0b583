//! Encodes data as barcodes and 2D symbols.
//!
//! A module is the narrowest bar or the smallest square of a symbol. The encoders draw one dot for
//! each module, and leave it to the printer to enlarge them.

mod aztec;
mod bars;
pub mod code128;
pub mod composite;
mod data_matrix;
pub mod gs1;
pub mod linear;
pub mod maxicode;
pub mod pdf417;
pub mod qr;
mod retail;

use anyd::output::Encoding;
use serde::Deserialize;

pub use self::aztec::Aztec;
pub use self::bars::{BarWidths, Linear};
pub use self::data_matrix::DataMatrix;
use crate::raster::Bitmap;
use crate::units::Dots;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Symbology {
    UpcA,
    UpcE,
    Ean13,
    Ean8,
    Code39,
    Itf,
    Codabar,
    Code93,
    Code128,
    Code128Auto,
    Gs1128,
    DataBar,
    DataBarTruncated,
    DataBarLimited,
    DataBarExpanded,
    DataBarStacked,
    Composite,
    Qr,
    MicroQr,
    Pdf417,
    MicroPdf417,
    MaxiCode,
    Aztec,
    DataMatrix,
}

impl Symbology {
    /// The symbols whose data is stored by one command and printed by another.
    pub const STORED: [Self; 8] = [
        Self::Pdf417,
        Self::Qr,
        Self::MicroQr,
        Self::MaxiCode,
        Self::DataBarStacked,
        Self::Composite,
        Self::Aztec,
        Self::DataMatrix,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::UpcA => "UPC-A",
            Self::UpcE => "UPC-E",
            Self::Ean13 => "EAN-13",
            Self::Ean8 => "EAN-8",
            Self::Code39 => "CODE39",
            Self::Itf => "ITF",
            Self::Codabar => "CODABAR",
            Self::Code93 => "CODE93",
            Self::Code128 | Self::Code128Auto => "CODE128",
            Self::Gs1128 => "GS1-128",
            Self::DataBar => "GS1 DataBar",
            Self::DataBarTruncated => "GS1 DataBar Truncated",
            Self::DataBarLimited => "GS1 DataBar Limited",
            Self::DataBarExpanded => "GS1 DataBar Expanded",
            Self::DataBarStacked => "GS1 DataBar Stacked",
            Self::Composite => "GS1 Composite",
            Self::Qr => "QR",
            Self::MicroQr => "Micro QR",
            Self::Pdf417 => "PDF417",
            Self::MicroPdf417 => "MicroPDF417",
            Self::MaxiCode => "MaxiCode",
            Self::Aztec => "Aztec",
            Self::DataMatrix => "Data Matrix",
        }
    }

    /// The length of a fixed-length code, with its check digit.
    pub fn fixed_length(self) -> Option<usize> {
        match self {
            Self::UpcA | Self::UpcE => Some(12),
            Self::Ean13 => Some(13),
            Self::Ean8 => Some(8),
            _ => None,
        }
    }

    /// Whether this byte may appear in the data at all.
    pub fn allows(self, byte: u8) -> bool {
        match self {
            Self::UpcA | Self::UpcE | Self::Ean13 | Self::Ean8 | Self::Itf => byte.is_ascii_digit(),
            Self::DataBar | Self::DataBarTruncated | Self::DataBarLimited => byte.is_ascii_digit(),
            Self::Code39 => {
                byte.is_ascii_digit() || byte.is_ascii_uppercase() || b" $%*+-./".contains(&byte)
            }
            Self::Codabar => byte.is_ascii_digit() || b"ABCDabcd$+-./:".contains(&byte),
            Self::Code93 | Self::Gs1128 | Self::DataBarExpanded => byte.is_ascii(),
            _ => true,
        }
    }
}

impl std::fmt::Display for Symbology {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum BarcodeError {
    #[error("it has no data")]
    Empty,
    #[error("it takes {0}")]
    Takes(&'static str),
    #[error("it takes {} to {} characters on this model", .0.start(), .0.end())]
    Length(std::ops::RangeInclusive<usize>),
    #[error("it takes an even number of digits")]
    OddDigit,
    #[error("its count must be even on this model")]
    OddCount,
    #[error("it cannot hold the byte {0:02X}h")]
    Byte(u8),
    #[error(
        "the data does not fit; shorten it, or choose a larger size or a lower error level if the symbol has them"
    )]
    TooMuchData,
    #[error("{0}")]
    Encoder(String),
}

impl From<anyd::Error> for BarcodeError {
    fn from(error: anyd::Error) -> Self {
        match error {
            anyd::Error::Capacity { .. } => Self::TooMuchData,
            other => Self::Encoder(other.to_string()),
        }
    }
}

pub type Encoded<T> = Result<T, BarcodeError>;

fn grid(width: usize, height: usize, dark: impl FnMut(usize, usize) -> bool) -> Bitmap {
    Bitmap::from_fn(Dots::from_count(width), Dots::from_count(height), dark)
}

/// Appends the low `count` bits of a value, from the highest.
fn push_bits(bits: &mut Vec<bool>, value: u32, count: usize) {
    bits.extend((0..count).rev().map(|bit| (value >> bit) & 1 == 1));
}

/// Draws what `anyd` has encoded, with one dot for each module.
fn modules(encoding: &Encoding) -> Bitmap {
    match encoding {
        Encoding::Matrix(matrix) => grid(matrix.width(), matrix.height(), |x, y| matrix.get(x, y)),
        Encoding::Linear(pattern) => grid(pattern.modules.len(), 1, |x, _| pattern.modules[x]),
    }
}
