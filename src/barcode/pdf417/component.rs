//! The three kinds of 2D component in a GS1 Composite, which are all made of PDF417's codewords.

use super::compaction::write_bytes;
use super::micro::{self, ADDRESS_MODULES, Size};
use super::{Codeword, Correction, FEWEST_ROWS, GridSize, Pdf417, complete, correction_codewords};
use crate::barcode::Encoded;
use crate::raster::{Bitmap, Rect};
use crate::units::Dots;

/// The first codeword of CC-B and CC-C, which tells a scanner to look for a linear component.
const LINKED: Codeword = 920;
/// CC-A turns each group of 69 bits into 7 codewords.
const CC_A_GROUP_BITS: usize = 69;
const CC_A_GROUP_CODEWORDS: usize = 7;
/// The codewords before the data of a CC-B are `LINKED` and the latch to bytes. A CC-C starts with its length too.
const CC_B_HEADER: usize = 2;
const CC_C_HEADER: usize = 3;
const CC_C_MOST_ROWS: usize = 30;
const CC_C_MOST_COLUMNS: usize = 30;

const CC_A_SIZES: [Size; 17] = [
    Size::new(2, 5, 4, 39, 32),
    Size::new(2, 6, 4, 1, 32),
    Size::new(2, 7, 5, 32, 32),
    Size::new(2, 8, 5, 8, 32),
    Size::new(2, 9, 6, 14, 32),
    Size::new(2, 10, 6, 43, 32),
    Size::new(2, 12, 7, 20, 32),
    Size::new(3, 4, 4, 11, 32),
    Size::new(3, 5, 5, 1, 32),
    Size::new(3, 6, 6, 5, 32),
    Size::new(3, 7, 7, 15, 32),
    Size::new(3, 8, 7, 21, 32),
    Size::new(4, 3, 4, 40, 32),
    Size::new(4, 4, 5, 43, 32),
    Size::new(4, 5, 6, 46, 32),
    Size::new(4, 6, 7, 34, 32),
    Size::new(4, 7, 8, 29, 32),
];

/// A kind of component, in one of its sizes.
#[derive(Debug, Clone, Copy)]
pub struct Component(Kind);

#[derive(Debug, Clone, Copy)]
enum Kind {
    A(Size),
    B(Size),
    C { shape: GridSize, level: usize },
}

impl Component {
    /// The smallest CC-A with these columns that holds this many bits, or else the smallest CC-B.
    pub fn small(columns: usize, bits: usize) -> Option<Self> {
        let has_columns = |size: &Size| size.columns == columns;
        let cc_a = CC_A_SIZES.into_iter().filter(has_columns).map(Kind::A);
        let cc_b = micro::SIZES.into_iter().filter(has_columns).map(Kind::B);
        cc_a.chain(cc_b)
            .map(Self)
            .find(|component| component.bits() >= bits)
    }

    /// A CC-C that holds this many bits. It has more than these columns only if it would be too tall.
    pub fn full_size(columns: usize, bits: usize) -> Option<Self> {
        let bytes = bits.div_ceil(8);
        // Six bytes make five codewords.
        let data = bytes / 6 * 5 + bytes % 6;
        let level = match data {
            0..=40 => 2,
            41..=160 => 3,
            161..=320 => 4,
            321..=833 => 5,
            // The largest symbols have no room for the recommended level.
            834..=865 => 4,
            _ => return None,
        };
        let needed = CC_C_HEADER + data + correction_codewords(level);
        let columns = columns.clamp(needed.div_ceil(CC_C_MOST_ROWS), CC_C_MOST_COLUMNS);
        let rows = needed.div_ceil(columns).max(FEWEST_ROWS);
        let shape = GridSize { columns, rows };
        Some(Self(Kind::C { shape, level }))
    }

    pub fn is_full_size(self) -> bool {
        matches!(self.0, Kind::C { .. })
    }

    /// How many bits it holds.
    pub fn bits(self) -> usize {
        let as_bytes = |codewords: usize| 8 * (codewords / 5 * 6 + codewords % 5);
        match self.0 {
            Kind::A(size) => {
                let (groups, rest) = (
                    size.data_codewords() / CC_A_GROUP_CODEWORDS,
                    size.data_codewords() % CC_A_GROUP_CODEWORDS,
                );
                // A shorter last group holds ten bits for each codeword, less one.
                groups * CC_A_GROUP_BITS + (10 * rest).saturating_sub(1)
            }
            Kind::B(size) => as_bytes(size.data_codewords() - CC_B_HEADER),
            Kind::C { shape, level } => {
                as_bytes(shape.codewords() - correction_codewords(level) - CC_C_HEADER)
            }
        }
    }

    /// Draws one row of dots for each row. `bits` must fill the component.
    pub fn draw(self, bits: &[bool]) -> Encoded<Bitmap> {
        match self.0 {
            Kind::A(size) => {
                let symbol = size.draw(in_base_928(bits))?;
                // A CC-A of three columns has no left address.
                let left = if size.columns == 3 {
                    Dots::from_count(ADDRESS_MODULES)
                } else {
                    Dots::ZERO
                };
                let kept = Rect::sized(symbol.width() - left, symbol.height());
                Ok(symbol.cropped(kept.moved(left, Dots::ZERO)))
            }
            Kind::B(size) => size.draw(linked_bytes(bits)),
            Kind::C { shape, level } => {
                let correction = correction_codewords(level);
                let mut data = vec![(shape.codewords() - correction) as Codeword];
                data.extend(linked_bytes(bits));
                let codewords = complete(data, shape.codewords(), correction)?;
                let plain = Pdf417 {
                    columns: None,
                    rows: None,
                    correction: Correction::Level(level as u8),
                    truncated: false,
                    binary: true,
                };
                Ok(plain.draw(&codewords, shape, level))
            }
        }
    }
}

fn as_number(bits: &[bool]) -> u128 {
    bits.iter()
        .fold(0, |number, &bit| 2 * number + u128::from(bit))
}

fn linked_bytes(bits: &[bool]) -> Vec<Codeword> {
    let bytes: Vec<_> = bits.chunks(8).map(|byte| as_number(byte) as u8).collect();
    let mut codewords = vec![LINKED];
    write_bytes(&bytes, &mut codewords);
    codewords
}

fn in_base_928(bits: &[bool]) -> Vec<Codeword> {
    let mut codewords = Vec::new();
    for group in bits.chunks(CC_A_GROUP_BITS) {
        let number = as_number(group);
        for place in (0..=group.len() as u32 / 10).rev() {
            codewords.push((number / 928_u128.pow(place) % 928) as Codeword);
        }
    }
    codewords
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_columns_hold_the_bits_that_the_standard_lists() {
        let mut capacities = vec![0];
        while let Some(next) = Component::small(2, capacities[capacities.len() - 1] + 1) {
            capacities.push(next.bits());
        }
        assert_eq!(
            capacities[1..],
            [59, 78, 88, 108, 118, 138, 167, 208, 256, 296, 336]
        );
    }
}
