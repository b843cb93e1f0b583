//! One symbol of a series that a scanner joins into one message, which the standard calls
//! structured append. `anyd` cannot make these, so the bits are laid out here.

use anyd::segment::{Mode, Segment};
use rxing::Exceptions;
use rxing::common::BitArray;
use rxing::common::cpp_essentials::ByteMatrix;
use rxing::qrcode::common::{ErrorCorrectionLevel, Version, VersionRef};
use rxing::qrcode::encoder::{matrix_util, qrcode_encoder};

use super::{LAST_VERSION, LengthBits, Level, Qr};
use crate::barcode::grid;
use crate::raster::Bitmap;

// Each segment, and the structured append header, starts with the indicator of its mode.
const NUMERIC_MODE: u8 = 0b0001;
const ALPHANUMERIC_MODE: u8 = 0b0010;
const STRUCTURED_APPEND_MODE: u8 = 0b0011;
const BYTE_MODE: u8 = 0b0100;
const KANJI_MODE: u8 = 0b1000;

/// The header that gives a symbol's place in its series.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StructuredAppend {
    /// From 1.
    pub position: u8,
    pub count: u8,
    /// The XOR of all the bytes in the series.
    pub parity: u8,
}

impl StructuredAppend {
    /// Encodes the segments in the smallest version that holds them.
    pub fn encode(self, qr: Qr, segments: &[Segment]) -> Result<Bitmap, Exceptions> {
        let level = match qr.level {
            Level::L => ErrorCorrectionLevel::L,
            Level::M => ErrorCorrectionLevel::M,
            Level::Q => ErrorCorrectionLevel::Q,
            Level::H => ErrorCorrectionLevel::H,
        };
        for number in 1..=LAST_VERSION {
            let version = Version::getVersionForNumber(number.into())?;
            let blocks = version.getECBlocksForLevel(level);
            let all_bytes = version.getTotalCodewords();
            let data_bytes = all_bytes - blocks.getTotalECCodewords();
            let mut bits = self.bits(segments, LengthBits::of(number))?;
            if bits.get_size() <= 8 * data_bytes as usize {
                qrcode_encoder::terminateBits(data_bytes, &mut bits)?;
                let block_count = blocks.getNumBlocks();
                let bits = qrcode_encoder::interleaveWithECBytes(
                    &bits,
                    all_bytes,
                    data_bytes,
                    block_count,
                )?;
                return draw(&bits, level, version, qr.mask);
            }
        }
        Err(Exceptions::WRITER)
    }

    fn bits(self, segments: &[Segment], length_bits: LengthBits) -> Result<BitArray, Exceptions> {
        let mut bits = BitArray::new();
        bits.appendBits(STRUCTURED_APPEND_MODE.into(), 4)?;
        bits.appendBits((self.position - 1).into(), 4)?;
        bits.appendBits((self.count - 1).into(), 4)?;
        bits.appendBits(self.parity.into(), 8)?;
        for segment in segments {
            append_segment(segment, length_bits, &mut bits)?;
        }
        Ok(bits)
    }
}

pub(super) fn append_segment(
    Segment { mode, data }: &Segment,
    length_bits: LengthBits,
    bits: &mut BitArray,
) -> Result<(), Exceptions> {
    let mut append_header = |mode: u8, characters: usize, length_bits: u32| {
        bits.appendBits(mode.into(), 4)?;
        bits.appendBits(characters as _, length_bits as usize)
    };
    match mode {
        Mode::Numeric => {
            append_header(NUMERIC_MODE, data.len(), length_bits.numeric)?;
            qrcode_encoder::appendNumericBytes(&String::from_utf8_lossy(data), bits)?;
        }
        Mode::Alphanumeric => {
            append_header(ALPHANUMERIC_MODE, data.len(), length_bits.alphanumeric)?;
            qrcode_encoder::appendAlphanumericBytes(&String::from_utf8_lossy(data), bits)?;
        }
        Mode::Kanji => {
            let (characters, _) = data.as_chunks();
            append_header(KANJI_MODE, characters.len(), length_bits.kanji)?;
            for &character in characters {
                bits.appendBits(kanji_value(character) as _, 13)?;
            }
        }
        _ => {
            append_header(BYTE_MODE, data.len(), length_bits.byte)?;
            for &byte in data {
                bits.appendBits(byte.into(), 8)?;
            }
        }
    }
    Ok(())
}

/// The standard packs the two ranges of Shift-JIS into 13 bits.
fn kanji_value([lead, trail]: [u8; 2]) -> usize {
    let first_lead = if lead < 0xE0 { 0x81 } else { 0xC1 };
    let row = usize::from(lead.wrapping_sub(first_lead));
    row * 0xC0 + usize::from(trail.wrapping_sub(0x40))
}

/// Draws the symbol with the given mask, or else with the one that is easiest to scan.
fn draw(
    bits: &BitArray,
    level: ErrorCorrectionLevel,
    version: VersionRef,
    mask: Option<u8>,
) -> Result<Bitmap, Exceptions> {
    let side = version.getDimensionForVersion();
    let mut matrices = Vec::new();
    for mask in mask.map_or(0..=7, |mask| mask..=mask) {
        let mut matrix = ByteMatrix::new(side, side);
        matrix_util::buildMatrix(bits, &level, version, mask.into(), &mut matrix)?;
        matrices.push(matrix);
    }
    let best = matrices
        .into_iter()
        .min_by_key(qrcode_encoder::calculateMaskPenalty)
        .ok_or(Exceptions::WRITER)?;
    let side = side as usize;
    Ok(grid(side, side, |x, y| best.get(x as u32, y as u32) == 1))
}
