//! GS1-128 and GS1 DataBar.

use anyd::codes::code128::{Code128Encoder, Code128Input};
use anyd::codes::databar::DataBarEncoder;
use anyd::traits::Encode;

use super::bars::Linear;
use super::retail::check_digit;
use super::{BarcodeError, Encoded, Symbology, grid, modules};
use crate::raster::Bitmap;

/// In the data, the byte GS stands for FNC1, which separates fields.
pub(super) const FNC1: u8 = 0x1D;

// A row of DataBar Expanded Stacked is two guards, and pairs of characters that each have a finder pattern.
const GUARD_MODULES: usize = 4;
const PAIR_MODULES: usize = 49;
const MOST_PAIRS_IN_ROW: usize = 11;

/// GS1 data, which is a series of fields that each start with an application identifier.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Elements {
    pub encoded: Vec<u8>,
    pub caption: String,
}

impl Elements {
    /// Reads the printer's notation. Brackets show only in the caption, and `{1` is FNC1. In
    /// GS1-128, spaces too show only in the caption, and `*` stands for a check digit.
    pub fn parse(data: &[u8], symbology: Symbology) -> Encoded<Self> {
        let is_gs1_128 = symbology == Symbology::Gs1128;
        let mut elements = Self::default();
        // A check digit covers what follows the identifier, which the first `)` or space ends.
        let mut checked_from = 0;
        let mut identifier_ended = false;
        let mut bytes = data.iter().copied();
        while let Some(byte) = bytes.next() {
            if byte == b'(' {
                elements.caption.push('(');
            } else if byte == b')' || (byte == b' ' && is_gs1_128) {
                if !identifier_ended {
                    checked_from = elements.encoded.len();
                    identifier_ended = true;
                }
                elements.caption.push(byte.into());
            } else if byte == b'*' && is_gs1_128 {
                elements.push(ascii_check_digit(&elements.encoded[checked_from..]));
            } else if byte == b'{' {
                match bytes.next() {
                    Some(b'1') => {
                        checked_from = elements.encoded.len();
                        identifier_ended = false;
                        elements.push(FNC1);
                    }
                    // The encoder chooses the code sets itself.
                    Some(b'A'..=b'C') => {}
                    Some(escaped @ (b'(' | b')' | b'*' | b'{')) => elements.push(escaped),
                    _ => return Err(BarcodeError::Takes("1, (, ), * or { after a {")),
                }
            } else {
                elements.push(byte);
            }
        }
        // The encoder adds the FNC1 that starts every GS1 symbol.
        if elements.encoded.first() == Some(&FNC1) {
            elements.encoded.remove(0);
        }
        if elements.encoded.is_empty() {
            return Err(BarcodeError::Empty);
        }
        Ok(elements)
    }

    /// The one field of a trade item number, whose identifier is 01.
    pub fn of_item_number(number: &[u8]) -> Self {
        Self {
            encoded: [b"01", number].concat(),
            caption: format!("(01){}", String::from_utf8_lossy(number)),
        }
    }

    pub fn as_gs1_128(&self) -> Encoded<anyd::Symbol> {
        let as_input = |&byte: &u8| match byte {
            FNC1 => Code128Input::Fnc1,
            _ => Code128Input::Data(byte),
        };
        let input: Vec<_> = self.encoded.iter().map(as_input).collect();
        Ok(Code128Encoder::new().build_gs1(&input)?)
    }

    fn push(&mut self, byte: u8) {
        self.encoded.push(byte);
        if byte != FNC1 {
            self.caption.push(byte.into());
        }
    }

    fn with_bars(self, bars: Bitmap) -> Linear {
        let data = String::from_utf8_lossy(&self.encoded).into_owned();
        Linear {
            caption: self.caption,
            ..Linear::new(bars, data)
        }
    }
}

/// The check digit of the digits in a text.
fn ascii_check_digit(text: &[u8]) -> u8 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    let values: Vec<_> = digits.map(|digit| digit - b'0').collect();
    b'0' + check_digit(&values)
}

/// In Data Matrix and Aztec data, `ESC 1` is FNC1 and `ESC ESC` is ESC. Returns the plain data, and
/// whether FNC1 came first, which marks the symbol as GS1's. A later FNC1 separates fields.
pub fn unescape(data: &[u8]) -> (Vec<u8>, bool) {
    const ESC: u8 = 0x1B;
    let after_mark = data.strip_prefix(&[ESC, b'1']);
    let mut rest = after_mark.unwrap_or(data);
    let mut plain = Vec::new();
    loop {
        let (byte, after) = match rest {
            [ESC, b'1', after @ ..] => (FNC1, after),
            [ESC, ESC, after @ ..] => (ESC, after),
            [byte, after @ ..] => (*byte, after),
            [] => return (plain, after_mark.is_some()),
        };
        plain.push(byte);
        rest = after;
    }
}

pub(super) fn gs1_128(data: &[u8]) -> Encoded<Linear> {
    let elements = Elements::parse(data, Symbology::Gs1128)?;
    let bars = modules(&Code128Encoder::new().encode(&elements.as_gs1_128()?)?);
    Ok(elements.with_bars(bars))
}

/// The 14 digits of a trade item number, from the 13 that are sent.
pub(super) fn item_number(data: &[u8]) -> Encoded<Vec<u8>> {
    if data.len() != 13 || !data.iter().all(u8::is_ascii_digit) {
        return Err(BarcodeError::Takes("13 digits"));
    }
    let mut number = data.to_vec();
    number.push(ascii_check_digit(data));
    Ok(number)
}

/// A DataBar of one row.
pub(super) fn databar(symbology: Symbology, data: &[u8]) -> Encoded<Linear> {
    let encoder = DataBarEncoder::new();
    if symbology == Symbology::DataBarExpanded {
        let elements = Elements::parse(data, symbology)?;
        let symbol = encoder.build_expanded(&elements.encoded)?;
        return Ok(elements.with_bars(modules(&encoder.encode(&symbol)?)));
    }
    let number = item_number(data)?;
    let symbol = match symbology {
        Symbology::DataBarLimited => encoder.build_limited(&number)?,
        _ => encoder.build_omni(&number)?,
    };
    let bars = modules(&encoder.encode(&symbol)?);
    Ok(Elements::of_item_number(&number).with_bars(bars))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stacking {
    Plain,
    Omnidirectional,
    Expanded,
}

impl Stacking {
    /// The standard's heights of the rows and their separators, in modules. They repeat down the
    /// symbol.
    fn row_heights(self) -> &'static [usize] {
        match self {
            Self::Plain => &[5, 1, 7],
            Self::Omnidirectional => &[33, 1, 1, 1],
            Self::Expanded => &[34, 1, 1, 1],
        }
    }
}

/// A DataBar of several rows. An expanded one is made no wider than `most_modules`.
pub fn stacked(stacking: Stacking, data: &[u8], most_modules: usize) -> Encoded<Bitmap> {
    let encoder = DataBarEncoder::new();
    let symbol = match stacking {
        Stacking::Plain => encoder.build_stacked(&item_number(data)?)?,
        Stacking::Omnidirectional => encoder.build_stacked_omni(&item_number(data)?)?,
        Stacking::Expanded => {
            let pairs_that_fit = most_modules.saturating_sub(GUARD_MODULES) / PAIR_MODULES;
            let pairs_in_row = pairs_that_fit.clamp(1, MOST_PAIRS_IN_ROW);
            let elements = Elements::parse(data, Symbology::DataBarExpanded)?;
            encoder.build_expanded_stacked(&elements.encoded, pairs_in_row)?
        }
    };
    let thin_rows = modules(&encoder.encode(&symbol)?);
    let heights = stacking.row_heights().iter().cycle();
    let mut row_at = Vec::new();
    for (row, &height) in (0..thin_rows.height().count()).zip(heights) {
        row_at.extend(std::iter::repeat_n(row, height));
    }
    let width = thin_rows.width().count();
    Ok(grid(width, row_at.len(), |x, y| {
        thin_rows.get(x, row_at[y])
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_are_for_the_caption_and_a_star_is_the_check_digit() {
        let elements = Elements::parse(b"(01)9501234567890*{1(10)A", Symbology::Gs1128).unwrap();
        assert_eq!(elements.encoded, b"0195012345678903\x1d10A");
        assert_eq!(elements.caption, "(01)95012345678903(10)A");
    }

    #[test]
    fn only_a_first_fnc1_marks_a_symbol_as_gs1() {
        assert_eq!(unescape(b"\x1b1a\x1b1b"), (b"a\x1db".to_vec(), true));
        assert_eq!(unescape(b"\x1b\x1b1"), (b"\x1b1".to_vec(), false));
    }
}
