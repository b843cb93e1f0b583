//! MaxiCode, which has one physical size and so is drawn straight in dots.

use std::ops::Range;

use anyd::codes::maxicode::MaxiCodeEncoder;
use anyd::traits::Encode;

use super::{BarcodeError, Encoded, grid, modules};
use crate::raster::Bitmap;
use crate::units::PerInch;

const GS: u8 = 0x1D;

/// The primary message of modes 2 and 3, which tells a carrier where a parcel goes. Each field is ASCII text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Carrier<'a> {
    pub postal_code: &'a [u8],
    pub country: &'a [u8],
    pub service: &'a [u8],
}

/// Modes 4 to 6.
pub fn encode(mode: u8, data: &[u8], dpi: PerInch) -> Encoded<Bitmap> {
    draw(&MaxiCodeEncoder::new().build_mode(data, mode)?, dpi)
}

/// Mode 2 or 3. If no mode is given, it is 2 for a postal code that is all digits.
pub fn encode_for_carrier(
    mode: Option<u8>,
    carrier: Carrier<'_>,
    data: &[u8],
    dpi: PerInch,
) -> Encoded<Bitmap> {
    let postal_code: &[u8] = match carrier.postal_code {
        [] => b"0",
        given => given,
    };
    let is_numeric = postal_code.iter().all(u8::is_ascii_digit);
    let mode = mode.unwrap_or(if is_numeric { 2 } else { 3 });
    let country = number(carrier.country)?;
    let service = number(carrier.service)?;
    let postal_code = String::from_utf8_lossy(postal_code);
    let symbol =
        MaxiCodeEncoder::new().build_structured(mode, &postal_code, country, service, data)?;
    draw(&symbol, dpi)
}

fn number(digits: &[u8]) -> Encoded<u16> {
    if digits.is_empty() {
        return Ok(0);
    }
    String::from_utf8_lossy(digits)
        .parse()
        .map_err(|_| BarcodeError::Takes("digits for country and service"))
}

/// Mode 2 or 3 from one message. It may start with a `[)>` header. Then come the postal code, the
/// country and the service, each ended by GS.
pub fn encode_separated(mode: u8, message: &[u8], dpi: PerInch) -> Encoded<Bitmap> {
    const HEADER: &[u8] = b"[)>\x1e01\x1d";
    const YEAR_DIGITS: usize = 2;
    let header_length = if message.starts_with(HEADER) {
        message.len().min(HEADER.len() + YEAR_DIGITS)
    } else {
        0
    };
    let (header, body) = message.split_at(header_length);
    let fields: Vec<_> = body.splitn(4, |&byte| byte == GS).collect();
    let [postal_code, country, service, rest] = fields[..] else {
        return Err(BarcodeError::Takes(
            "postal code, country and service, each ended by GS, in modes 2 and 3; use mode 4 for plain data",
        ));
    };
    let carrier = Carrier {
        postal_code,
        country,
        service,
    };
    encode_for_carrier(Some(mode), carrier, &[header, rest].concat(), dpi)
}

/// Mode 2 from one message that starts with fifteen digits.
pub fn encode_after_digits(message: &[u8], dpi: PerInch) -> Encoded<Bitmap> {
    let (digits, rest) = message
        .split_at_checked(15)
        .filter(|(digits, _)| digits.iter().all(u8::is_ascii_digit))
        .ok_or(BarcodeError::Takes(
            "9 digits of postal code, 3 of country and 3 of service first",
        ))?;
    let carrier = Carrier {
        postal_code: &digits[..9],
        country: &digits[9..12],
        service: &digits[12..],
    };
    encode_for_carrier(Some(2), carrier, rest, dpi)
}

const MODULE_MM: f32 = 0.88;
const FEWEST_MODULE_DOTS: f32 = 4.0;
/// The symbol is a grid of this many rows and columns of hexagons.
const ROWS: f32 = 33.0;
const COLUMNS: f32 = 30.0;
const SQRT_3: f32 = 1.732_050_8;

// These lengths are in widths of a hexagon.
const ROW_PITCH: f32 = SQRT_3 / 2.0;
/// From a hexagon's centre to its top corner.
const CORNER: f32 = 1.0 / SQRT_3;
/// The standard's radii of the three dark rings in the middle.
const RINGS: [Range<f32>; 3] = [0.58..1.34, 2.11..2.88, 3.65..4.42];

fn draw(symbol: &anyd::Symbol, dpi: PerInch) -> Encoded<Bitmap> {
    let hexagons = modules(&MaxiCodeEncoder::new().encode(symbol)?);
    let module_dots = (MODULE_MM * dpi.per_mm()).round().max(FEWEST_MODULE_DOTS);
    let width = COLUMNS * module_dots;
    let height = (((ROWS - 1.0) * ROW_PITCH + 2.0 * CORNER) * module_dots).round();
    Ok(grid(width as usize, height as usize, |x, y| {
        // The centre of the dot, where y is 0 at the centres of the first row.
        let x = (x as f32 + 0.5) / module_dots;
        let y = (y as f32 + 0.5) / module_dots - CORNER;
        let row_above = (y / ROW_PITCH).max(0.0) as usize;
        is_in_ring(x, y)
            || is_in_dark_hexagon(&hexagons, row_above, x, y)
            || is_in_dark_hexagon(&hexagons, row_above + 1, x, y)
    }))
}

fn is_in_ring(x: f32, y: f32) -> bool {
    // The rings are centred on the hexagon in column 14 of row 16, counting from 0.
    let radius = (x - 14.5).hypot(y - 16.0 * ROW_PITCH);
    RINGS.iter().any(|ring| ring.contains(&radius))
}

/// Odd rows are moved half a hexagon to the right. Each hexagon is drawn a little small, so that
/// its neighbours do not touch it.
fn is_in_dark_hexagon(hexagons: &Bitmap, row: usize, x: f32, y: f32) -> bool {
    let along_row = x - 0.5 * (row % 2) as f32;
    if along_row < 0.0 || !hexagons.get(along_row as usize, row) {
        return false;
    }
    let across = (along_row.fract() - 0.5).abs();
    let down = (y - row as f32 * ROW_PITCH).abs();
    // At full size, these two factors would be 0.5 and 1.
    across <= 0.46 && down + across * CORNER <= 0.93 * CORNER
}
