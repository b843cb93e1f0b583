//! UPC and EAN. Printers print a wrong check digit as it was sent, which no encoder crate allows.

use super::bars::{Doubt, Linear};
use super::{BarcodeError, Encoded, Symbology, grid};

/// The seven modules of each digit in number set A. Set C is their inverse, and set B is set C
/// backwards.
const SET_A: [u8; 10] = [0x0D, 0x19, 0x13, 0x3D, 0x23, 0x31, 0x2F, 0x3B, 0x37, 0x0B];
/// EAN-13's first digit has no bars. It decides which of the next six digits use set B.
const EAN13_PARITY: [u8; 10] = [0x00, 0x0B, 0x0D, 0x0E, 0x13, 0x19, 0x1C, 0x15, 0x16, 0x1A];
/// UPC-E's check digit has no bars either, and decides which of the six digits use set B.
const UPC_E_PARITY: [u8; 10] = [0x38, 0x34, 0x32, 0x31, 0x2C, 0x26, 0x23, 0x2A, 0x29, 0x25];

const DIGIT_MODULES: u8 = 7;

/// The GS1 check digit of these values, each 0 to 9.
pub(super) fn check_digit(digits: &[u8]) -> u8 {
    let weights = [3, 1].into_iter().cycle();
    let mut sum = 0;
    for (&digit, weight) in digits.iter().rev().zip(weights) {
        sum = (sum + digit * weight) % 10;
    }
    (10 - sum) % 10
}

/// `data` holds only ASCII digits.
pub(super) fn encode(symbology: Symbology, data: &[u8]) -> Encoded<Linear> {
    let digits: Vec<u8> = data.iter().map(|byte| byte - b'0').collect();
    let number = match symbology {
        Symbology::UpcE => return upc_e(digits),
        Symbology::Ean13 => Number::new(digits, 13, "12 or 13 digits")?,
        Symbology::Ean8 => Number::new(digits, 8, "7 or 8 digits")?,
        _ => Number::upc_a(digits)?,
    };
    let (parity, drawn) = match symbology {
        Symbology::Ean13 => (
            EAN13_PARITY[usize::from(number.digits[0])],
            &number.digits[1..],
        ),
        _ => (0, &number.digits[..]),
    };
    let (left, right) = drawn.split_at(drawn.len() / 2);
    let mut bars = Bars::default();
    bars.normal_guard();
    bars.left_half(left, parity);
    bars.centre_guard();
    bars.right_half(right);
    bars.normal_guard();
    Ok(bars.finish(&number.digits, number.doubt))
}

/// UPC-E is a UPC-A number with zeros left out. It may be sent in either form.
fn upc_e(mut digits: Vec<u8>) -> Encoded<Linear> {
    if digits.len() == 6 {
        digits.insert(0, 0);
    }
    if digits.first() != Some(&0) {
        return Err(BarcodeError::Takes("a number that starts with 0"));
    }
    let mut sent_short = None;
    if let Some((&six, check)) = digits[1..].split_first_chunk()
        && check.len() < 2
    {
        sent_short = Some(six);
        digits = [&expand(six), check].concat();
    }
    let number = Number::upc_a(digits)?;
    let six = sent_short
        .or_else(|| compress(&number.digits[..11]))
        .ok_or(BarcodeError::Takes(
            "a UPC-A number with enough zeros to be shortened",
        ))?;
    let check = number.digits[11];

    let mut bars = Bars::default();
    bars.normal_guard();
    bars.left_half(&six, UPC_E_PARITY[usize::from(check)]);
    bars.upc_e_end_guard();
    Ok(bars.finish(&[&[0], &six[..], &[check]].concat(), number.doubt))
}

/// A number of its full length, which ends in a check digit.
struct Number {
    digits: Vec<u8>,
    doubt: Option<Doubt>,
}

impl Number {
    /// Adds the check digit if it was left out. `takes` describes the lengths, for the error.
    fn new(mut digits: Vec<u8>, length: usize, takes: &'static str) -> Encoded<Self> {
        if !(length - 1..=length).contains(&digits.len()) {
            return Err(BarcodeError::Takes(takes));
        }
        let right = check_digit(&digits[..length - 1]);
        digits.resize(length, right);
        let sent = digits[length - 1];
        let doubt = (sent != right).then_some(Doubt::CheckDigit { sent, right });
        Ok(Self { digits, doubt })
    }

    fn upc_a(digits: Vec<u8>) -> Encoded<Self> {
        Self::new(digits, 12, "11 or 12 digits")
    }
}

#[derive(Default)]
struct Bars {
    is_dark: Vec<bool>,
}

impl Bars {
    /// Adds the low `modules` bits of a pattern, from the highest.
    fn push(&mut self, pattern: u8, modules: u8) {
        for bit in (0..modules).rev() {
            self.is_dark.push((pattern >> bit) & 1 == 1);
        }
    }

    fn normal_guard(&mut self) {
        self.push(0b101, 3);
    }

    fn centre_guard(&mut self) {
        self.push(0b01010, 5);
    }

    fn upc_e_end_guard(&mut self) {
        self.push(0b010101, 6);
    }

    /// `parity` has a bit for each of six digits, which is set where the digit uses set B.
    fn left_half(&mut self, digits: &[u8], parity: u8) {
        for (&digit, bit) in digits.iter().zip((0..6).rev()) {
            let set_a = SET_A[usize::from(digit)];
            let set_b = (!set_a).reverse_bits() >> 1;
            let uses_set_b = (parity >> bit) & 1 == 1;
            self.push(if uses_set_b { set_b } else { set_a }, DIGIT_MODULES);
        }
    }

    fn right_half(&mut self, digits: &[u8]) {
        for &digit in digits {
            self.push(!SET_A[usize::from(digit)], DIGIT_MODULES);
        }
    }

    fn finish(self, digits: &[u8], doubt: Option<Doubt>) -> Linear {
        let text = digits
            .iter()
            .map(|digit| char::from(b'0' + digit))
            .collect();
        let modules = grid(self.is_dark.len(), 1, |x, _| self.is_dark[x]);
        Linear {
            doubt,
            ..Linear::new(modules, text)
        }
    }
}

/// The UPC-A number, without its check digit, that six digits of UPC-E stand for.
fn expand([a, b, c, d, e, f]: [u8; 6]) -> [u8; 11] {
    match f {
        0..=2 => [0, a, b, f, 0, 0, 0, 0, c, d, e],
        3 => [0, a, b, c, 0, 0, 0, 0, 0, d, e],
        4 => [0, a, b, c, d, 0, 0, 0, 0, 0, e],
        _ => [0, a, b, c, d, e, 0, 0, 0, 0, f],
    }
}

/// The six digits of UPC-E that stand for a UPC-A number without its check digit, if it has enough zeros.
fn compress(upc_a: &[u8]) -> Option<[u8; 6]> {
    let &[_, a, b, c, d, e, _, _, x, y, z] = upc_a else {
        return None;
    };
    let candidates = [
        [a, b, x, y, z, c],
        [a, b, c, y, z, 3],
        [a, b, c, d, z, 4],
        [a, b, c, d, e, z],
    ];
    candidates.into_iter().find(|&six| expand(six) == upc_a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_digit_is_added_or_doubted() {
        let added = encode(Symbology::Ean13, b"400638133393").unwrap();
        assert_eq!(added.data, "4006381333931");
        assert_eq!(added.modules.width().0, 95);

        let wrong = encode(Symbology::Ean13, b"4006381333930").unwrap();
        assert_eq!(wrong.doubt, Some(Doubt::CheckDigit { sent: 0, right: 1 }));
    }

    #[test]
    fn upc_e_is_the_same_in_every_form() {
        for data in [
            "425261",
            "0425261",
            "04252614",
            "04210000526",
            "042100005264",
        ] {
            let barcode = encode(Symbology::UpcE, data.as_bytes()).unwrap();
            assert_eq!(barcode.data, "04252614", "{data}");
        }
    }
}
