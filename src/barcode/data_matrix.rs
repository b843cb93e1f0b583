//! Data Matrix (ECC 200).

use datamatrix::SymbolList;

use super::{BarcodeError, Encoded, grid};
use crate::raster::Bitmap;

/// The largest symbol holds this many digits, so longer data is refused without trying to encode it.
const MOST_DATA: usize = 3116;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct DataMatrix {
    pub rectangular: bool,
    pub columns: Option<u8>,
    pub rows: Option<u8>,
    /// The symbol starts with FNC1, which marks its data as GS1's.
    pub gs1: bool,
}

impl DataMatrix {
    /// The sizes that the options leave to choose from.
    fn sizes(self) -> SymbolList {
        let exactly = |modules: Option<u8>| match modules {
            Some(modules) => usize::from(modules)..=usize::from(modules),
            None => 0..=usize::MAX,
        };
        let all = SymbolList::default();
        let shaped = if self.rectangular {
            all.enforce_rectangular()
        } else {
            all.enforce_square()
        };
        shaped
            .enforce_width_in(exactly(self.columns))
            .enforce_height_in(exactly(self.rows))
    }

    /// Whether the standard has such a size.
    pub fn exists(self) -> bool {
        !self.sizes().is_empty()
    }

    pub fn encode(self, data: &[u8]) -> Encoded<Bitmap> {
        if data.len() > MOST_DATA {
            return Err(BarcodeError::TooMuchData);
        }
        let encode = if self.gs1 {
            datamatrix::DataMatrix::encode_gs1
        } else {
            datamatrix::DataMatrix::encode
        };
        let cells = encode(data, self.sizes())
            .map_err(|_| BarcodeError::TooMuchData)?
            .bitmap();
        Ok(grid(cells.width(), cells.height(), |x, y| {
            cells.bits()[y * cells.width() + x]
        }))
    }
}
