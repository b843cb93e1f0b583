//! Aztec Code.

use rxing::aztec::encoder::AztecCode;
use rxing::aztec::encoder::aztec_encoder::encode_bytes;

use super::{BarcodeError, Encoded, grid};
use crate::raster::Bitmap;

/// The largest symbol holds this many digits, so longer data is refused without trying to encode it.
const MOST_DATA: usize = 3832;
const MOST_COMPACT_LAYERS: u8 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Aztec {
    pub compact: bool,
    /// Without a number, the symbol is the smallest that fits.
    pub layers: Option<u8>,
    pub correction_percent: u8,
}

impl Aztec {
    pub fn encode(self, data: &[u8]) -> Encoded<Bitmap> {
        if data.len() > MOST_DATA {
            return Err(BarcodeError::TooMuchData);
        }
        let code = match self.layers {
            Some(layers) => self.with_layers(data, layers),
            None => self.smallest(data),
        };
        let code = code.ok_or(BarcodeError::TooMuchData)?;
        let matrix = code.getMatrix();
        let width = matrix.getWidth() as usize;
        let height = matrix.getHeight() as usize;
        Ok(grid(width, height, |x, y| matrix.get(x as u32, y as u32)))
    }

    fn smallest(self, data: &[u8]) -> Option<AztecCode> {
        // Given 0 layers, the encoder picks the smallest symbol of either kind.
        let either_kind = self.with_layers(data, 0)?;
        if either_kind.isCompact() == self.compact {
            return Some(either_kind);
        }
        (1..=MOST_COMPACT_LAYERS).find_map(|layers| self.with_layers(data, layers))
    }

    fn with_layers(self, data: &[u8], layers: u8) -> Option<AztecCode> {
        // The encoder takes a negative number of layers to mean a compact symbol.
        let sign = if self.compact { -1 } else { 1 };
        encode_bytes(
            data,
            self.correction_percent.into(),
            sign * i32::from(layers),
        )
        .ok()
    }
}
