//! MicroPDF417.

use super::compaction::compact;
use super::{CODEWORD_MODULES, Codeword, PATTERNS, complete};
use crate::barcode::{BarcodeError, Encoded, grid, push_bits};
use crate::raster::Bitmap;

/// The width of an address, which is the pattern that numbers a row.
pub(super) const ADDRESS_MODULES: usize = 10;
/// The numbers of the addresses wrap round after this many.
const ADDRESSES: usize = 52;
/// The addresses at the two ends of a row.
const SIDE_ADDRESSES: [u32; ADDRESSES] = [
    0x322, 0x3A2, 0x3B2, 0x332, 0x372, 0x37A, 0x33A, 0x3BA, 0x39A, 0x3DA, 0x3CA, 0x38A, 0x30A,
    0x31A, 0x312, 0x392, 0x3D2, 0x3D6, 0x3D4, 0x394, 0x3B4, 0x3A4, 0x3A6, 0x3AE, 0x3AC, 0x3A8,
    0x328, 0x32C, 0x32E, 0x326, 0x336, 0x3B6, 0x396, 0x316, 0x314, 0x334, 0x374, 0x364, 0x366,
    0x36E, 0x36C, 0x368, 0x348, 0x358, 0x35C, 0x35E, 0x34E, 0x34C, 0x344, 0x346, 0x342, 0x362,
];
/// The addresses in the middle of a row of three or four columns.
const CENTRE_ADDRESSES: [u32; ADDRESSES] = [
    0x2CE, 0x24E, 0x26E, 0x22E, 0x226, 0x236, 0x216, 0x212, 0x21A, 0x23A, 0x232, 0x222, 0x262,
    0x272, 0x27A, 0x2FA, 0x2F2, 0x2F6, 0x276, 0x274, 0x264, 0x266, 0x246, 0x242, 0x2C2, 0x2E2,
    0x2E6, 0x2E4, 0x2EC, 0x26C, 0x22C, 0x228, 0x268, 0x2E8, 0x2C8, 0x2CC, 0x2C4, 0x2C6, 0x286,
    0x28E, 0x28C, 0x29C, 0x298, 0x2B8, 0x2B0, 0x290, 0x2D0, 0x250, 0x258, 0x25C, 0x2DC, 0x2DE,
];

#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub columns: usize,
    pub rows: usize,
    /// How many of its codewords are for error correction.
    pub correction: usize,
    /// The number of the top row's left address, from 1.
    first_address: usize,
    /// How much higher each address in a row is than the one to its left.
    rotation: usize,
}

pub(super) const SIZES: [Size; 34] = [
    Size::new(1, 11, 7, 1, 8),
    Size::new(1, 14, 7, 8, 0),
    Size::new(1, 17, 7, 36, 0),
    Size::new(1, 20, 8, 19, 0),
    Size::new(1, 24, 8, 9, 8),
    Size::new(1, 28, 8, 25, 8),
    Size::new(2, 8, 8, 1, 0),
    Size::new(2, 11, 9, 1, 8),
    Size::new(2, 14, 9, 8, 0),
    Size::new(2, 17, 10, 36, 0),
    Size::new(2, 20, 11, 19, 0),
    Size::new(2, 23, 13, 9, 8),
    Size::new(2, 26, 15, 27, 8),
    Size::new(3, 6, 12, 1, 0),
    Size::new(3, 8, 14, 7, 0),
    Size::new(3, 10, 16, 15, 0),
    Size::new(3, 12, 18, 25, 0),
    Size::new(3, 15, 21, 37, 0),
    Size::new(3, 20, 26, 1, 16),
    Size::new(3, 26, 32, 1, 8),
    Size::new(3, 32, 38, 21, 8),
    Size::new(3, 38, 44, 15, 16),
    Size::new(3, 44, 50, 1, 24),
    Size::new(4, 4, 8, 47, 24),
    Size::new(4, 6, 12, 1, 0),
    Size::new(4, 8, 14, 7, 0),
    Size::new(4, 10, 16, 15, 0),
    Size::new(4, 12, 18, 25, 0),
    Size::new(4, 15, 21, 37, 0),
    Size::new(4, 20, 26, 1, 16),
    Size::new(4, 26, 32, 1, 8),
    Size::new(4, 32, 38, 21, 8),
    Size::new(4, 38, 44, 15, 16),
    Size::new(4, 44, 50, 1, 24),
];

impl Size {
    pub const fn new(
        columns: usize,
        rows: usize,
        correction: usize,
        first_address: usize,
        rotation: usize,
    ) -> Self {
        Self {
            columns,
            rows,
            correction,
            first_address,
            rotation,
        }
    }

    pub fn data_codewords(self) -> usize {
        self.columns * self.rows - self.correction
    }

    /// Pads the data, adds its error correction, and draws one row of dots for each row.
    pub fn draw(self, data: Vec<Codeword>) -> Encoded<Bitmap> {
        let codewords = complete(data, self.columns * self.rows, self.correction)?;
        let mut rows = Vec::new();
        for (y, in_row) in codewords.chunks(self.columns).enumerate() {
            rows.push(self.row(self.first_address - 1 + y, in_row));
        }
        Ok(grid(rows[0].len(), rows.len(), |x, y| rows[y][x]))
    }

    fn row(self, mut address: usize, codewords: &[Codeword]) -> Vec<bool> {
        let cluster = &PATTERNS[address % 3];
        let mut row = Vec::new();
        push_bits(
            &mut row,
            SIDE_ADDRESSES[address % ADDRESSES],
            ADDRESS_MODULES,
        );
        for (column, &codeword) in codewords.iter().enumerate() {
            if self.columns >= 3 && column + 2 == self.columns {
                address += self.rotation;
                push_bits(
                    &mut row,
                    CENTRE_ADDRESSES[address % ADDRESSES],
                    ADDRESS_MODULES,
                );
            }
            push_bits(&mut row, cluster[codeword as usize], CODEWORD_MODULES);
        }
        address += self.rotation;
        push_bits(
            &mut row,
            SIDE_ADDRESSES[address % ADDRESSES],
            ADDRESS_MODULES,
        );
        // The stop bar.
        row.push(true);
        row
    }
}

/// A first codeword that makes a scanner report the symbol as CODE128.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code128Flag {
    Plain = 910,
    Fnc1First = 903,
    Fnc1Second = 908,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MicroPdf417 {
    pub columns: u8,
    pub rows: u8,
    /// Byte compaction only.
    pub binary: bool,
    pub flag: Option<Code128Flag>,
}

impl MicroPdf417 {
    pub fn encode(self, data: &[u8]) -> Encoded<Bitmap> {
        let wanted = (usize::from(self.columns), usize::from(self.rows));
        let size = SIZES
            .iter()
            .find(|size| (size.columns, size.rows) == wanted)
            .ok_or(BarcodeError::Takes("one of its 34 sizes"))?;
        // The data starts with its own latch, so it reads the same whichever mode a flag implies.
        let mut codewords = Vec::new();
        if let Some(flag) = self.flag {
            codewords.push(flag as Codeword);
        }
        let starts_in_text = false;
        codewords.extend(compact(data, self.binary, starts_in_text));
        size.draw(codewords)
    }
}
