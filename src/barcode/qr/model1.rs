//! QR Code model 1, the original design, as in annex M of ISO/IEC 18004:2000.
//!
//! It differs from model 2 in where things go. Small extension patterns along two edges take the
//! place of the alignment patterns, each codeword is a rectangle, and blocks are not interleaved.

use anyd::codes::qr::gf;
use rxing::Exceptions;
use rxing::common::BitArray;
use rxing::common::cpp_essentials::ByteMatrix;
use rxing::qrcode::encoder::{mask_util, matrix_util, qrcode_encoder};

use super::linked::append_segment;
use super::{LengthBits, Level, Qr, side_of, split};
use crate::barcode::{BarcodeError, Encoded, grid};
use crate::raster::Bitmap;

/// For versions 1 to 14, at levels L, M, Q and H: the number of blocks, the data codewords in each block, and the
/// correction codewords in each block.
const BLOCKS: [[(usize, usize, usize); 4]; 14] = [
    [(1, 19, 7), (1, 16, 10), (1, 13, 13), (1, 9, 17)],
    [(1, 36, 10), (1, 30, 16), (1, 24, 22), (1, 16, 30)],
    [(1, 57, 15), (1, 44, 28), (1, 36, 36), (1, 24, 48)],
    [(1, 80, 20), (1, 60, 40), (1, 50, 50), (1, 34, 66)],
    [(1, 108, 26), (1, 82, 52), (1, 68, 66), (2, 23, 44)],
    [(1, 136, 34), (2, 53, 32), (2, 43, 42), (2, 29, 56)],
    [(1, 170, 42), (2, 66, 40), (2, 54, 52), (3, 24, 46)],
    [(2, 104, 24), (2, 80, 48), (2, 64, 64), (3, 29, 56)],
    [(2, 123, 30), (2, 93, 60), (3, 52, 50), (3, 34, 68)],
    [(2, 145, 34), (2, 111, 68), (3, 61, 58), (4, 31, 58)],
    [(2, 168, 40), (4, 64, 40), (4, 52, 52), (5, 29, 54)],
    [(2, 192, 46), (4, 73, 46), (4, 61, 58), (5, 33, 62)],
    [(3, 144, 36), (4, 83, 52), (4, 69, 66), (6, 32, 58)],
    [(3, 163, 40), (4, 92, 60), (5, 62, 60), (6, 35, 66)],
];
/// A scanner tells the two models apart by the mask over the format information.
const FORMAT_MASK: u32 = 0x2825;
const FORMAT_POLYNOMIAL: u32 = 0x537;
const PADDING: [u8; 2] = [0xEC, 0x11];
/// A finder pattern and its light separator are this many modules square.
const FINDER_SIDE: u32 = 8;
/// A line of format information runs beside a finder, so no tile lies in the first nine rows or columns there.
const FINDER_AND_FORMAT: u32 = FINDER_SIDE + 1;
/// A tile is upright or flat, with sides of these lengths.
const SHORT_SIDE: u32 = 2;
const LONG_SIDE: u32 = 4;

impl Qr {
    /// Encodes the data in the smallest version that holds it.
    pub fn encode_model_1(self, data: &[u8]) -> Encoded<Bitmap> {
        let refused = |error: Exceptions| BarcodeError::Encoder(error.to_string());
        for (version, [at_l, at_m, at_q, at_h]) in (1..).zip(BLOCKS) {
            let (blocks, data_per_block, correction_per_block) = match self.level {
                Level::L => at_l,
                Level::M => at_m,
                Level::Q => at_q,
                Level::H => at_h,
            };
            let capacity = blocks * data_per_block;
            // No mode packs three characters into a byte.
            if data.len() > 3 * capacity {
                continue;
            }
            let length_bits = LengthBits::of(version);
            // The first codeword lies under the corner pattern, and has only its last four bits.
            let mut bits = BitArray::new();
            bits.appendBits(0, 4).map_err(refused)?;
            for segment in split(data, length_bits)? {
                append_segment(&segment, length_bits, &mut bits).map_err(refused)?;
            }
            if bits.get_size() > 8 * capacity {
                continue;
            }
            qrcode_encoder::terminateBits(capacity as u32, &mut bits).map_err(refused)?;
            let mut message = vec![0; capacity];
            bits.toBytes(0, &mut message, 0, capacity);
            let mut codewords = message.clone();
            for block in message.chunks(data_per_block) {
                codewords.extend(gf::encode(block, correction_per_block));
            }
            return draw(&codewords, version, self.level).map_err(refused);
        }
        Err(BarcodeError::TooMuchData)
    }
}

/// Eight modules that hold a codeword or an extension pattern. They fill leftwards and upwards.
#[derive(Clone, Copy)]
struct CodewordTile {
    right: u32,
    bottom: u32,
    /// `SHORT_SIDE` for an upright tile, and `LONG_SIDE` for a flat one.
    width: u32,
    is_extension: bool,
}

impl CodewordTile {
    /// The modules' places, from the codeword's highest bit.
    fn modules(self) -> impl Iterator<Item = (u32, u32)> {
        (0..8).map(move |bit| {
            (
                self.right - bit % self.width,
                self.bottom - bit / self.width,
            )
        })
    }
}

/// All the tiles, in the order of the codewords: up each column, from the right.
///
/// Along the right edge and the bottom edge, every second tile is an extension pattern, but never the first or the
/// last. A side is 17 modules and a multiple of 4, so each division here is exact.
fn tiles(side: u32) -> Vec<CodewordTile> {
    let last = side - 1;
    let mut tiles = Vec::new();
    let mut add = |right, bottom, width, is_extension| {
        tiles.push(CodewordTile {
            right,
            bottom,
            width,
            is_extension,
        });
    };
    // Two columns of upright tiles lie under the top right finder.
    let upright_rows = (side - FINDER_AND_FORMAT) / LONG_SIDE;
    for right in [last, last - SHORT_SIDE] {
        for row in 0..upright_rows {
            let is_at_an_end = row == 0 || row + 1 == upright_rows;
            let is_extension = right == last && row % 2 == 0 && !is_at_an_end;
            add(right, last - LONG_SIDE * row, SHORT_SIDE, is_extension);
        }
    }
    // Flat tiles fill the middle, between those two columns and the left finders.
    let upright_width = 2 * SHORT_SIDE;
    let flat_columns = (side - upright_width - FINDER_AND_FORMAT) / LONG_SIDE;
    for column in 0..flat_columns {
        let right = last - upright_width - LONG_SIDE * column;
        // The tiles step over the timing pattern in row 6.
        for bottom in (8..=last).rev().step_by(2).chain([5, 3, 1]) {
            // The first column still lies under the top right finder, and ends there.
            if column == 0 && bottom < FINDER_AND_FORMAT {
                break;
            }
            let is_extension = bottom == last && column % 2 == 1 && column + 1 < flat_columns;
            add(right, bottom, LONG_SIDE, is_extension);
        }
    }
    // Four columns of upright tiles lie between the left finders. They step over the timing pattern in column 6.
    let left_rows = (side - FINDER_AND_FORMAT - FINDER_SIDE) / LONG_SIDE;
    for right in [8, 5, 3, 1] {
        for row in 0..left_rows {
            let is_extension = false;
            add(
                right,
                last - FINDER_SIDE - LONG_SIDE * row,
                SHORT_SIDE,
                is_extension,
            );
        }
    }
    tiles
}

/// Draws the symbol with the mask that is easiest to scan.
fn draw(codewords: &[u8], version: u8, level: Level) -> Result<Bitmap, Exceptions> {
    let side = side_of(version);
    let mut matrices = Vec::new();
    for mask in 0..8 {
        let mut matrix = ByteMatrix::new(side, side);
        matrix_util::clearMatrix(&mut matrix);
        matrix_util::embedPositionDetectionPatternsAndSeparators(&mut matrix)?;
        matrix_util::embedDarkDotAtLeftBottomCorner(&mut matrix)?;
        matrix_util::embedTimingPatterns(&mut matrix);
        draw_format(&mut matrix, level, mask)?;
        draw_tiles(&mut matrix, codewords, mask)?;
        matrices.push(matrix);
    }
    let best = matrices
        .into_iter()
        .min_by_key(qrcode_encoder::calculateMaskPenalty)
        .ok_or(Exceptions::WRITER)?;
    let side = side as usize;
    Ok(grid(side, side, |x, y| best.get(x as u32, y as u32) == 1))
}

fn draw_tiles(matrix: &mut ByteMatrix, codewords: &[u8], mask: u32) -> Result<(), Exceptions> {
    let last = matrix.getWidth() - 1;
    // Some levels leave a few tiles over.
    let mut codewords = codewords.iter().chain(PADDING.iter().cycle());
    for tile in tiles(last + 1) {
        if tile.is_extension {
            // An extension pattern is dark along the symbol's edge, and light inside.
            for (x, y) in tile.modules() {
                matrix.set_bool(x, y, x == last || y == last);
            }
        } else if let Some(codeword) = codewords.next() {
            for ((x, y), bit) in tile.modules().zip((0..8).rev()) {
                let is_set = (codeword >> bit) & 1 == 1;
                matrix.set_bool(x, y, is_set != mask_util::getDataMaskBit(mask, x, y)?);
            }
        }
    }
    // The corner pattern is one dark module with a light border.
    for x in last - 1..=last {
        for y in last - 1..=last {
            matrix.set_bool(x, y, x == last && y == last);
        }
    }
    Ok(())
}

/// Writes the level and the mask twice, beside the finders.
fn draw_format(matrix: &mut ByteMatrix, level: Level, mask: u32) -> Result<(), Exceptions> {
    let level_bits = match level {
        Level::L => 1,
        Level::M => 0,
        Level::Q => 3,
        Level::H => 2,
    };
    let format = (level_bits << 3) | mask;
    let check = matrix_util::calculateBCHCode(format, FORMAT_POLYNOMIAL)?;
    let bits = ((format << 10) | check) ^ FORMAT_MASK;

    let side = matrix.getWidth();
    let down = [0, 1, 2, 3, 4, 5, 7, 8].map(|y| (8, y));
    let leftwards = [7, 5, 4, 3, 2, 1, 0].map(|x| (x, 8));
    let around_top_left = down.into_iter().chain(leftwards);
    let under_top_right = (side - 8..side).rev().map(|x| (x, 8));
    let beside_bottom_left = (side - 7..side).map(|y| (8, y));
    let at_other_finders = under_top_right.chain(beside_bottom_left);
    for (bit, (place, place_of_copy)) in around_top_left.zip(at_other_finders).enumerate() {
        for (x, y) in [place, place_of_copy] {
            matrix.set_bool(x, y, (bits >> bit) & 1 == 1);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_version_has_a_tile_for_each_codeword_and_none_overlap() {
        for (version, [(blocks, data, correction), ..]) in (1..).zip(BLOCKS) {
            let tiles = tiles(17 + 4 * version);
            let for_data = tiles.iter().filter(|tile| !tile.is_extension).count();
            let left_over = for_data - blocks * (data + correction);
            assert!(left_over < blocks, "version {version}");
            let modules: BTreeSet<_> = tiles.iter().flat_map(|tile| tile.modules()).collect();
            assert_eq!(modules.len(), 8 * tiles.len(), "version {version}");
        }
    }

    #[test]
    fn the_largest_symbol_holds_1167_digits() {
        let symbol = Qr::default().encode_model_1(&[b'7'; 1167]).unwrap();
        assert_eq!(symbol.width().0, 73);
        let too_long = Qr::default().encode_model_1(&[b'7'; 1168]);
        assert_eq!(too_long.unwrap_err(), BarcodeError::TooMuchData);
    }
}
