//! QR data that starts with its own options, as the Microcom 814M takes it.
//!
//! `QA,text` is error level Q with automatic modes. `D0102ff,H3M,N123,AABC,B0002ab` is the first of
//! two linked symbols, at level H with mask 3, whose parts each name their mode.

use anyd::segment::{Mode, Segment};

use super::linked::StructuredAppend;
use super::{LengthBits, Level, Qr, is_alphanumeric, split, split_at_kanji};
use crate::barcode::{BarcodeError, Encoded};
use crate::raster::Bitmap;

const BAD_OPTIONS: BarcodeError =
    BarcodeError::Takes("an error level, a mode and a comma before its data, as in QA,text");
const BAD_SERIES: BarcodeError =
    BarcodeError::Takes("a position, a count of up to 16 and a parity, in hex, after D");
const BAD_PART: BarcodeError =
    BarcodeError::Takes("N, A, K, or B and a four-digit count, before each part in manual mode");

/// Returns the symbol, and the data that it holds.
pub fn encode_with_options(data: &[u8]) -> Encoded<(Bitmap, Vec<u8>)> {
    let parsed = OptionsAndBody::parse(data)?;
    if !parsed.is_manual && parsed.series.is_none() {
        return Ok((parsed.qr.encode(parsed.body)?, parsed.body.to_vec()));
    }
    let segments = if parsed.is_manual {
        manual_segments(parsed.body)?
    } else {
        split(parsed.body, LengthBits::of(1))?
    };
    let symbol = match parsed.series {
        Some(series) => series
            .encode(parsed.qr, &segments)
            .map_err(|_| BarcodeError::TooMuchData)?,
        None => parsed.qr.encode_segments(&segments)?,
    };
    let held = segments.into_iter().flat_map(|part| part.data).collect();
    Ok((symbol, held))
}

#[derive(Debug, PartialEq, Eq)]
struct OptionsAndBody<'a> {
    series: Option<StructuredAppend>,
    qr: Qr,
    /// Each part of the body names its own mode.
    is_manual: bool,
    body: &'a [u8],
}

impl<'a> OptionsAndBody<'a> {
    fn parse(data: &'a [u8]) -> Encoded<Self> {
        let (series, rest) = match data {
            [b'D', _, _, _, _, _, _, b',', rest @ ..] => {
                (Some(series(&data[1..7]).ok_or(BAD_SERIES)?), rest)
            }
            // The manual's last example starts with `F,`, which it does not explain, so that is skipped.
            [b'F', b',', rest @ ..] => (None, rest),
            _ => (None, data),
        };
        let comma = memchr::memchr(b',', rest).ok_or(BAD_OPTIONS)?;
        let (&letter, options) = rest[..comma].split_first().ok_or(BAD_OPTIONS)?;
        let level = Level::from_letter(letter).ok_or(BAD_OPTIONS)?;
        let (mask, mode) = match options {
            [digit @ b'0'..=b'7', mode @ ..] => (Some(digit - b'0'), mode),
            [b'8', mode @ ..] => (None, mode),
            _ => (None, options),
        };
        let is_manual = match mode {
            b"" | b"A" => false,
            b"M" => true,
            _ => return Err(BAD_OPTIONS),
        };
        Ok(Self {
            series,
            qr: Qr {
                level,
                version: None,
                mask,
            },
            is_manual,
            body: &rest[comma + 1..],
        })
    }
}

/// Reads the six hex digits after `D`.
fn series(digits: &[u8]) -> Option<StructuredAppend> {
    let field = |at: usize| u8::try_from(number(&digits[at..at + 2], 16)?).ok();
    let series = StructuredAppend {
        position: field(0)?,
        count: field(2)?,
        parity: field(4)?,
    };
    let is_possible = series.count <= 16 && (1..=series.count).contains(&series.position);
    is_possible.then_some(series)
}

fn number(digits: &[u8], radix: u32) -> Option<usize> {
    usize::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

fn manual_segments(mut rest: &[u8]) -> Encoded<Vec<Segment>> {
    let mut segments = Vec::new();
    while let Some((&mode, after_mode)) = rest.split_first() {
        let (part, after) = split_part(mode, after_mode).ok_or(BAD_PART)?;
        segments.extend(part_segments(mode, part)?);
        rest = after.strip_prefix(b",").unwrap_or(after);
    }
    if segments.is_empty() {
        return Err(BarcodeError::Empty);
    }
    Ok(segments)
}

/// Splits one part from what follows it. Bytes are counted, and the other modes end at a comma.
fn split_part(mode: u8, data: &[u8]) -> Option<(&[u8], &[u8])> {
    match mode {
        b'B' => {
            let (count, bytes) = data.split_at_checked(4)?;
            bytes.split_at_checked(number(count, 10)?)
        }
        b'N' | b'A' | b'K' => {
            let length = memchr::memchr(b',', data).unwrap_or(data.len());
            Some(data.split_at(length))
        }
        _ => None,
    }
}

fn part_segments(mode: u8, part: &[u8]) -> Encoded<Vec<Segment>> {
    let segments = match mode {
        b'N' => vec![Segment::numeric(part)],
        b'A' => vec![Segment::alphanumeric(part)],
        b'K' => split_at_kanji(part),
        _ => vec![Segment::byte(part)],
    };
    let fits = |byte: u8| match mode {
        b'N' => byte.is_ascii_digit(),
        b'A' => is_alphanumeric(byte),
        // Half-width katakana may stand among the kanji.
        b'K' => (0xA1..=0xDF).contains(&byte),
        _ => true,
    };
    for segment in &segments {
        if segment.mode == Mode::Kanji {
            continue;
        }
        if let Some(byte) = segment.data.iter().find(|&&byte| !fits(byte)) {
            return Err(BarcodeError::Encoder(format!(
                "mode {} cannot hold the byte {byte:02X}h; use mode B",
                char::from(mode)
            )));
        }
    }
    Ok(segments)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_is_read() {
        let parsed = OptionsAndBody::parse(b"D0102ff,H3M,N123").unwrap();
        let series = StructuredAppend {
            position: 1,
            count: 2,
            parity: 0xFF,
        };
        assert_eq!(parsed.series, Some(series));
        assert_eq!(parsed.qr.level, Level::H);
        assert_eq!(parsed.qr.mask, Some(3));
        assert!(parsed.is_manual);
        assert_eq!(parsed.body, b"N123");
    }

    #[test]
    fn counted_bytes_may_hold_a_comma() {
        let (_, held) = encode_with_options(b"LM,N12,B0003a,b,AXY").unwrap();
        assert_eq!(held, b"12a,bXY");
    }

    #[test]
    fn each_kind_of_mistake_is_named() {
        assert_eq!(encode_with_options(b"text").unwrap_err(), BAD_OPTIONS);
        assert_eq!(
            encode_with_options(b"D0302ff,LA,a").unwrap_err(),
            BAD_SERIES
        );
        assert_eq!(encode_with_options(b"LM,B0009a").unwrap_err(), BAD_PART);
    }
}
