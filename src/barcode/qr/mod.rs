//! QR Code in its two models, and Micro QR.

mod linked;
mod mask;
mod model1;
mod options;

use anyd::codes::microqr::{MicroEcLevel, MicroQrEncoder, MicroVersion};
use anyd::codes::qr::{EcLevel, Mask, QrEncoder, Version};
use anyd::output::MatrixBuf;
use anyd::segment::{Mode, ModeCost, Segment, optimize_segments};

pub use self::options::encode_with_options;
use super::{BarcodeError, Encoded, grid};
use crate::raster::Bitmap;

const LAST_VERSION: u8 = 40;

/// The side of a symbol in modules, in either model.
fn side_of(version: u8) -> u32 {
    17 + 4 * u32::from(version)
}

/// The data is sent in segments, and each starts with its length. These are the sizes of that
/// field in bits, for each mode. They grow with the version, which changes the best split.
#[derive(Debug, Clone, Copy)]
struct LengthBits {
    last_version: u8,
    numeric: u32,
    alphanumeric: u32,
    byte: u32,
    kanji: u32,
}

const LENGTH_BITS: [LengthBits; 3] = [
    LengthBits {
        last_version: 9,
        numeric: 10,
        alphanumeric: 9,
        byte: 8,
        kanji: 8,
    },
    LengthBits {
        last_version: 26,
        numeric: 12,
        alphanumeric: 11,
        byte: 16,
        kanji: 10,
    },
    LengthBits {
        last_version: LAST_VERSION,
        numeric: 14,
        alphanumeric: 13,
        byte: 16,
        kanji: 12,
    },
];

impl LengthBits {
    fn of(version: u8) -> Self {
        let found = LENGTH_BITS
            .into_iter()
            .find(|bits| version <= bits.last_version);
        found.unwrap_or(LENGTH_BITS[2])
    }
}

/// The level of error correction, from the least to the most.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    L,
    M,
    Q,
    H,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::L, Self::M, Self::Q, Self::H];

    pub fn from_letter(letter: u8) -> Option<Self> {
        match letter {
            b'L' => Some(Self::L),
            b'M' => Some(Self::M),
            b'Q' => Some(Self::Q),
            b'H' => Some(Self::H),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Qr {
    pub level: Level,
    /// From 1 to 40. Without one, the symbol is the smallest that fits.
    pub version: Option<u8>,
    pub mask: Option<u8>,
}

impl Qr {
    /// Encodes the data in the modes that make the symbol smallest.
    pub fn encode(self, data: &[u8]) -> Encoded<Bitmap> {
        for length_bits in LENGTH_BITS {
            if self
                .version
                .is_some_and(|version| version > length_bits.last_version)
            {
                continue;
            }
            let most_modules = side_of(length_bits.last_version) as usize;
            match self.encode_segments(&split(data, length_bits)?) {
                Ok(symbol) if symbol.width().count() <= most_modules => return Ok(symbol),
                Ok(_) | Err(BarcodeError::TooMuchData) => {}
                Err(error) => return Err(error),
            }
        }
        // Kanji mode is the last resort, because other bytes can look like Shift-JIS, and a scanner
        // would then show them as kanji.
        let length_bits = LengthBits::of(self.version.unwrap_or(LAST_VERSION));
        let mut segments = Vec::new();
        for part in split_at_kanji(data) {
            if part.mode == Mode::Kanji {
                segments.push(part);
            } else {
                segments.extend(split(&part.data, length_bits)?);
            }
        }
        self.encode_segments(&segments)
    }

    fn encode_segments(self, segments: &[Segment]) -> Encoded<Bitmap> {
        if self.mask.is_some() {
            return self.draw(segments, self.mask);
        }
        // The symbol is encoded just once, with mask 0, and the best mask is then put in its place.
        Ok(mask::with_best_mask(&self.draw(segments, Some(0))?))
    }

    fn draw(self, segments: &[Segment], mask: Option<u8>) -> Encoded<Bitmap> {
        let level = match self.level {
            Level::L => EcLevel::L,
            Level::M => EcLevel::M,
            Level::Q => EcLevel::Q,
            Level::H => EcLevel::H,
        };
        let version = self.version.and_then(Version::new);
        let mask = mask.and_then(Mask::new);
        let views: Vec<_> = segments.iter().map(Segment::view).collect();
        let size = Version::new(LAST_VERSION).map_or(0, QrEncoder::buffer_len);
        let mut scratch = vec![0; size];
        let mut storage = vec![0; size];
        let (matrix, _) = QrEncoder::new().encode_into(
            &views,
            level,
            version,
            mask,
            &mut scratch,
            &mut storage,
        )?;
        Ok(bitmap(&matrix))
    }

    pub fn encode_micro(self, data: &[u8]) -> Encoded<Bitmap> {
        let level = match self.level {
            Level::L => MicroEcLevel::L,
            Level::M => MicroEcLevel::M,
            Level::Q => MicroEcLevel::Q,
            Level::H => return Err(BarcodeError::Takes("error level L, M or Q")),
        };
        let mut storage = vec![0; MicroQrEncoder::buffer_len(MicroVersion::M4)];
        let (matrix, _) = MicroQrEncoder::new().encode_text_into(data, level, &mut storage)?;
        Ok(bitmap(&matrix))
    }
}

fn bitmap(matrix: &MatrixBuf<'_>) -> Bitmap {
    grid(matrix.width(), matrix.height(), |x, y| matrix.get(x, y))
}

fn is_alphanumeric(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'A'..=b'Z') || b" $%*+-./:".contains(&byte)
}

/// Splits data into runs of Shift-JIS kanji and runs of other bytes.
fn split_at_kanji(mut rest: &[u8]) -> Vec<Segment> {
    let mut segments: Vec<Segment> = Vec::new();
    while !rest.is_empty() {
        let is_kanji = matches!(
            rest,
            [0x81..=0x9F | 0xE0..=0xEA, 0x40..=0x7E | 0x80..=0xFC, ..]
        );
        let (character, after) = rest.split_at(if is_kanji { 2 } else { 1 });
        rest = after;
        let segment = if is_kanji {
            Segment::kanji(character)
        } else {
            Segment::byte(character)
        };
        match segments.last_mut() {
            Some(last) if last.mode == segment.mode => last.data.extend(character),
            _ => segments.push(segment),
        }
    }
    segments
}

/// Splits data into the segments of digits, alphanumerics and bytes that take the fewest bits.
fn split(data: &[u8], length_bits: LengthBits) -> Encoded<Vec<Segment>> {
    const MODE_BITS: u32 = 4;
    // A character's cost is in sixths of a bit: three digits take 10 bits, two letters take 11, and a byte takes 8.
    let cost = |mode, length_bits: u32, char_cost_sixths, accepts: fn(u8) -> bool| ModeCost {
        mode,
        head_bits: MODE_BITS + length_bits,
        tail_bits: 0,
        char_cost_sixths,
        accepts,
    };
    let costs = [
        cost(Mode::Numeric, length_bits.numeric, 20, |byte| {
            byte.is_ascii_digit()
        }),
        cost(
            Mode::Alphanumeric,
            length_bits.alphanumeric,
            33,
            is_alphanumeric,
        ),
        cost(Mode::Byte, length_bits.byte, 48, |_| true),
    ];
    optimize_segments(data, &costs)
        .filter(|segments| !segments.is_empty())
        .ok_or(BarcodeError::Empty)
}
