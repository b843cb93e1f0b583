//! QR Code (model 2) and Micro QR.

use anyd::codes::microqr::{MicroEcLevel, MicroQrEncoder, MicroVersion};
use anyd::codes::qr::{EcLevel, Mask, QrEncoder, Version};
use anyd::output::MatrixBuf;
use anyd::segment::{Mode, ModeCost, Segment, optimize_segments};
use rxing::common::BitArray;
use rxing::common::cpp_essentials::ByteMatrix;
use rxing::qrcode::common::{ErrorCorrectionLevel, Version as Blocks};
use rxing::qrcode::encoder::{matrix_util, qrcode_encoder};

use super::{BarcodeError, Encoded, grid};
use crate::raster::Bitmap;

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
        b"LMQH".iter().position(|&known| known == letter).map(|index| Self::ALL[index])
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Qr {
    pub level: Level,
    /// 1 to 40; the smallest that fits if there is none.
    pub version: Option<u8>,
    pub mask: Option<u8>,
}

impl Qr {
    /// In the modes that make it smallest.
    pub fn encode(self, data: &[u8]) -> Encoded<Bitmap> {
        // The length fields grow at versions 10 and 27, which changes the best split.
        let groups = [(9, [10, 9, 8]), (26, [12, 11, 16]), (40, [14, 13, 16])];
        for (last, length_bits) in groups.into_iter().filter(|&(last, _)| self.version.is_none_or(|v| v <= last)) {
            match self.encode_segments(&split(data, length_bits)?) {
                Ok(symbol) if symbol.width().count() <= 17 + 4 * usize::from(last) => return Ok(symbol),
                Ok(_) | Err(BarcodeError::TooMuchData) => {}
                Err(error) => return Err(error),
            }
        }
        Err(BarcodeError::TooMuchData)
    }

    fn encode_segments(self, segments: &[Segment]) -> Encoded<Bitmap> {
        let level = [EcLevel::L, EcLevel::M, EcLevel::Q, EcLevel::H][self.level as usize];
        let size = Version::new(40).map_or(0, QrEncoder::buffer_len);
        let (mut scratch, mut storage) = (vec![0; size], vec![0; size]);
        let views: Vec<_> = segments.iter().map(Segment::view).collect();
        let (version, mask) = (self.version.and_then(Version::new), self.mask.and_then(Mask::new));
        Ok(bitmap(&QrEncoder::new().encode_into(&views, level, version, mask, &mut scratch, &mut storage)?.0))
    }

    pub fn encode_micro(self, data: &[u8]) -> Encoded<Bitmap> {
        let level = match self.level {
            Level::L => MicroEcLevel::L,
            Level::M => MicroEcLevel::M,
            Level::Q => MicroEcLevel::Q,
            Level::H => return Err(BarcodeError::Takes("error level L, M or Q")),
        };
        let mut storage = vec![0; MicroQrEncoder::buffer_len(MicroVersion::M4)];
        Ok(bitmap(&MicroQrEncoder::new().encode_text_into(data, level, &mut storage)?.0))
    }

    /// One of a linked series. `anyd` has no structured append, so the bits are laid out here.
    fn encode_linked(self, [position, count, parity]: [u8; 3], data: &[u8]) -> Result<Bitmap, rxing::Exceptions> {
        use ErrorCorrectionLevel as Ec;
        let level = [Ec::L, Ec::M, Ec::Q, Ec::H][self.level as usize];
        let mut number = 1;
        let (version, length_bits, capacity) = loop {
            let version = Blocks::getVersionForNumber(number)?;
            let capacity = version.getTotalCodewords() - version.getECBlocksForLevel(level).getTotalECCodewords();
            let length_bits = if number < 10 { 8 } else { 16 };
            if 24 + length_bits + 8 * data.len() <= 8 * capacity as usize {
                break (version, length_bits, capacity);
            }
            number += 1;
        };
        let mut bits = BitArray::new();
        let header = [(0b0011, 4), (position - 1, 4), (count - 1, 4), (parity, 8), (0b0100, 4)];
        header.into_iter().try_for_each(|(value, size)| bits.appendBits(value.into(), size))?;
        bits.appendBits(data.len() as _, length_bits)?;
        data.iter().try_for_each(|&byte| bits.appendBits(byte.into(), 8))?;
        qrcode_encoder::terminateBits(capacity, &mut bits)?;
        let blocks = version.getECBlocksForLevel(level).getNumBlocks();
        let bits = qrcode_encoder::interleaveWithECBytes(&bits, version.getTotalCodewords(), capacity, blocks)?;
        let side = version.getDimensionForVersion();
        let mut matrix = ByteMatrix::new(side, side);
        matrix_util::buildMatrix(&bits, &level, version, self.mask.unwrap_or(0).into(), &mut matrix)?;
        Ok(grid(side as usize, side as usize, |x, y| matrix.get(x as u32, y as u32) == 1))
    }
}

fn bitmap(matrix: &MatrixBuf<'_>) -> Bitmap {
    grid(matrix.width(), matrix.height(), |x, y| matrix.get(x, y))
}

fn split(data: &[u8], [numeric, alphanumeric, byte]: [u32; 3]) -> Encoded<Vec<Segment>> {
    let cost = |mode, length_bits: u32, char_cost_sixths, accepts: fn(u8) -> bool| ModeCost {
        mode,
        head_bits: 4 + length_bits,
        tail_bits: 0,
        char_cost_sixths,
        accepts,
    };
    let costs = [
        cost(Mode::Numeric, numeric, 20, |b| b.is_ascii_digit()),
        cost(Mode::Alphanumeric, alphanumeric, 33, |b| {
            matches!(b, b'0'..=b'9' | b'A'..=b'Z') || b" $%*+-./:".contains(&b)
        }),
        cost(Mode::Byte, byte, 48, |_| true),
    ];
    optimize_segments(data, &costs).filter(|segments| !segments.is_empty()).ok_or(BarcodeError::Empty)
}

/// Data that carries its own options, as in `QA,text` or `Daabbcc,HM,N123,AABC,B0002ab`. Returns the symbol
/// and what it holds.
pub fn encode_with_options(data: &[u8]) -> Encoded<(Bitmap, Vec<u8>)> {
    const FORM: BarcodeError = BarcodeError::Takes("an error level, a mode and a comma before its data, as in QA,text");
    let (link, rest) = match data {
        [b'D', a, b, c, d, e, f, b',', rest @ ..] => {
            let fields = [[*a, *b], [*c, *d], [*e, *f]].map(|hex| number(&hex, 16).map(|value| value as u8));
            match fields {
                [Some(position @ 1..), Some(count @ ..=16), Some(parity)] if position <= count => {
                    (Some([position, count, parity]), rest)
                }
                _ => return Err(BarcodeError::Takes("a position, a count of up to 16 and a parity, in hex, after D")),
            }
        }
        // The manual's last example starts so, with no explanation.
        [b'F', b',', rest @ ..] => (None, rest),
        _ => (None, data),
    };
    let comma = rest.iter().position(|&byte| byte == b',').ok_or(FORM)?;
    let (&letter, options) = rest[..comma].split_first().ok_or(FORM)?;
    let (mask, mode) = match options {
        [digit @ b'0'..=b'8', mode @ ..] => (Some(digit - b'0').filter(|&mask| mask < 8), mode),
        _ => (None, options),
    };
    let qr = Qr { level: Level::from_letter(letter).ok_or(FORM)?, version: None, mask };
    let body = &rest[comma + 1..];
    let segments = match mode {
        b"" | b"A" => None,
        b"M" => Some(manual_segments(body)?),
        _ => return Err(FORM),
    };
    let held =
        segments.as_ref().map_or(body.to_vec(), |parts| parts.iter().flat_map(|part| part.data.clone()).collect());
    let symbol = match (link, segments) {
        (Some(link), _) => qr.encode_linked(link, &held).map_err(|_| BarcodeError::TooMuchData),
        (None, Some(segments)) => qr.encode_segments(&segments),
        (None, None) => qr.encode(body),
    }?;
    Ok((symbol, held))
}

fn number(digits: &[u8], radix: u32) -> Option<usize> {
    usize::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

fn manual_segments(mut rest: &[u8]) -> Encoded<Vec<Segment>> {
    const FORM: BarcodeError =
        BarcodeError::Takes("N, A, K, or B and a four-digit count, before each part in manual mode");
    let mut segments = Vec::new();
    while let Some((&mode, body)) = rest.split_first() {
        let (body, length) = match (mode, body.split_at_checked(4)) {
            (b'B', Some((count, body))) => (body, number(count, 10).ok_or(FORM)?),
            (b'N' | b'A' | b'K', _) => (body, body.iter().position(|&byte| byte == b',').unwrap_or(body.len())),
            _ => return Err(FORM),
        };
        let (part, after) = body.split_at_checked(length).ok_or(FORM)?;
        segments.push(match mode {
            b'N' => Segment::numeric(part),
            b'A' => Segment::alphanumeric(part),
            b'K' => Segment::kanji(part),
            _ => Segment::byte(part),
        });
        rest = after.strip_prefix(b",").unwrap_or(after);
    }
    if segments.is_empty() { Err(BarcodeError::Empty) } else { Ok(segments) }
}
