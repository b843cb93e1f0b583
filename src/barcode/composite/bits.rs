//! Turns the fields of a 2D component into bits, as section 5 of ISO/IEC 24723 says.
//!
//! The standard's optional shorter form for data that starts with identifier 90 is not used.

use crate::barcode::gs1::FNC1;
use crate::barcode::{BarcodeError, Encoded, push_bits};

const ALPHANUMERIC_SIGNS: &[u8] = b"*,-./";
const ASCII_SIGNS: &[u8] = b"!\"%&'()*+,-./:;<=>?_ ";

/// A code, and its length in bits.
type BitCode = (u32, usize);

const LEAVE_NUMERIC: BitCode = (0, 4);
const TO_NUMERIC: BitCode = (0, 3);
/// This code changes from either of the modes for letters to the other. It is also the padding.
const OTHER_LETTERS: BitCode = (0b00100, 5);
/// FNC1 in the modes for letters. It also changes to the numeric mode.
const END_FIELD: BitCode = (0b01111, 5);

// A component starts with its encodation method.
const GENERAL_METHOD: BitCode = (0b0, 1);
const DATE_AND_LOT_METHOD: BitCode = (0b10, 2);
/// In that second method, this stands in for the date when there is only a lot number.
const NO_DATE: BitCode = (0b11, 2);
const DATE_BITS: usize = 16;

const PAIR_BITS: usize = 7;
/// A last digit takes this many bits if there is no room to pair it with FNC1.
const LONE_DIGIT_BITS: usize = 4;
/// The choice of a mode looks at no more than this many characters.
const LOOK_AHEAD: usize = 10;

/// Each mode has all the characters of the one before it, and takes more bits for them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Numeric,
    Alphanumeric,
    Ascii,
}

impl Mode {
    /// The first mode that has this byte.
    fn of(byte: u8) -> Encoded<Self> {
        match byte {
            b'0'..=b'9' | FNC1 => Ok(Self::Numeric),
            b'A'..=b'Z' => Ok(Self::Alphanumeric),
            b'a'..=b'z' => Ok(Self::Ascii),
            _ if ALPHANUMERIC_SIGNS.contains(&byte) => Ok(Self::Alphanumeric),
            _ if ASCII_SIGNS.contains(&byte) => Ok(Self::Ascii),
            _ => Err(BarcodeError::Byte(byte)),
        }
    }

    /// The mode to change to before the next character. `ahead` has the mode of each character that is left.
    fn next(self, ahead: &[Self]) -> Self {
        let fit = |mode: Self| {
            ahead
                .iter()
                .take(LOOK_AHEAD)
                .take_while(|&&next| next <= mode)
                .count()
        };
        let (digits, alphanumerics) = (fit(Self::Numeric), fit(Self::Alphanumeric));
        let ascii_is_near = alphanumerics < ahead.len().min(LOOK_AHEAD);
        match self {
            Self::Numeric if digits < ahead.len().min(2) => Self::Alphanumeric,
            Self::Alphanumeric if alphanumerics == 0 => Self::Ascii,
            Self::Alphanumeric if digits >= ahead.len().clamp(4, 6) => Self::Numeric,
            Self::Ascii if !ascii_is_near && digits >= 4 => Self::Numeric,
            Self::Ascii if !ascii_is_near && alphanumerics >= 5 => Self::Alphanumeric,
            _ => self,
        }
    }

    /// A character's code in one of the two modes for letters.
    fn letter_code(self, byte: u8) -> BitCode {
        let after = |first: u8| u32::from(byte - first);
        let place_in = |signs| memchr::memchr(byte, signs).unwrap_or(0) as u32;
        match (self, byte) {
            (_, b'0'..=b'9') => (5 + after(b'0'), 5),
            (Self::Ascii, b'A'..=b'Z') => (64 + after(b'A'), 7),
            (Self::Ascii, b'a'..=b'z') => (90 + after(b'a'), 7),
            (Self::Ascii, _) => (232 + place_in(ASCII_SIGNS), 8),
            (_, b'A'..=b'Z') => (32 + after(b'A'), 6),
            _ => (58 + place_in(ALPHANUMERIC_SIGNS), 6),
        }
    }
}

/// The bits of a component, without its last digit and its padding, which depend on the room that is left.
pub struct FieldBits {
    bits: Vec<bool>,
    mode: Mode,
    /// Digits go in pairs, so one may be left over.
    last_digit: Option<u32>,
}

impl FieldBits {
    pub fn new(fields: &[u8]) -> Encoded<Self> {
        let mut written = Self {
            bits: Vec::new(),
            mode: Mode::Numeric,
            last_digit: None,
        };
        let rest = written.date_and_lot(fields);
        written.general_fields(&rest)?;
        Ok(written)
    }

    /// The fewest bits that a component must hold for these fields to fit.
    pub fn needed(&self) -> usize {
        match self.last_digit {
            Some(_) => self.bits.len() + LONE_DIGIT_BITS,
            None => self.bits.len(),
        }
    }

    /// Ends the data, and pads it to fill a component.
    pub fn filling(mut self, capacity: usize) -> Vec<bool> {
        match self.last_digit {
            Some(digit) if capacity - self.bits.len() < PAIR_BITS => {
                self.push((digit + 1, LONE_DIGIT_BITS))
            }
            Some(digit) => self.push(pair_code(digit, numeric_value(FNC1))),
            None => {}
        }
        if self.mode == Mode::Numeric {
            self.push(LEAVE_NUMERIC);
        }
        while self.bits.len() < capacity {
            self.push(OTHER_LETTERS);
        }
        self.bits.truncate(capacity);
        self.bits
    }

    fn push(&mut self, (value, length): BitCode) {
        push_bits(&mut self.bits, value, length);
    }

    /// Writes the encodation method, and the short form of a leading date (identifier 11 or 17) and lot number (10).
    /// Returns the data that is left to write.
    fn date_and_lot(&mut self, fields: &[u8]) -> Vec<u8> {
        if let Some(lot) = fields.strip_prefix(b"10") {
            self.push(DATE_AND_LOT_METHOD);
            self.push(NO_DATE);
            return lot.to_vec();
        }
        if let [b'1', kind @ (b'1' | b'7'), rest @ ..] = fields
            && let Some((date, rest)) = rest.split_first_chunk()
            && let Some(date) = date_value(date)
        {
            self.push(DATE_AND_LOT_METHOD);
            self.push((date, DATE_BITS));
            self.bits.push(*kind == b'7');
            // An FNC1 after a date has no meaning of its own, as the field has a fixed length.
            let rest = rest.strip_prefix(&[FNC1]).unwrap_or(rest);
            if let Some(lot) = rest.strip_prefix(b"10") {
                return lot.to_vec();
            }
            // In this method, an FNC1 straight after the date says that there is no lot number.
            return [&[FNC1], rest].concat();
        }
        self.push(GENERAL_METHOD);
        fields.to_vec()
    }

    fn general_fields(&mut self, fields: &[u8]) -> Encoded<()> {
        let modes: Vec<_> = fields
            .iter()
            .map(|&byte| Mode::of(byte))
            .collect::<Encoded<_>>()?;
        let mut at = 0;
        while at < fields.len() {
            let next = self.mode.next(&modes[at..]);
            match (self.mode, &fields[at..]) {
                // The numeric mode has no code for FNC1 without a digit.
                (Mode::Numeric, [FNC1] | [FNC1, FNC1, ..]) => self.change_to(Mode::Alphanumeric),
                (Mode::Alphanumeric | Mode::Ascii, [FNC1, ..]) => {
                    self.push(END_FIELD);
                    self.mode = Mode::Numeric;
                    at += 1;
                }
                _ if next != self.mode => self.change_to(next),
                (Mode::Numeric, &[first, second, ..]) => {
                    self.push(pair_code(numeric_value(first), numeric_value(second)));
                    at += 2;
                }
                (Mode::Numeric, _) => {
                    self.last_digit = Some(numeric_value(fields[at]));
                    at += 1;
                }
                (letters, _) => {
                    self.push(letters.letter_code(fields[at]));
                    at += 1;
                }
            }
        }
        Ok(())
    }

    fn change_to(&mut self, mode: Mode) {
        self.push(match (self.mode, mode) {
            (Mode::Numeric, _) => LEAVE_NUMERIC,
            (_, Mode::Numeric) => TO_NUMERIC,
            _ => OTHER_LETTERS,
        });
        self.mode = mode;
    }
}

/// A digit's value, or 10 for FNC1.
fn numeric_value(byte: u8) -> u32 {
    char::from(byte).to_digit(10).unwrap_or(10)
}

fn pair_code(first: u32, second: u32) -> BitCode {
    (8 + 11 * first + second, PAIR_BITS)
}

/// A date of the form YYMMDD as one number.
fn date_value(digits: &[u8; 6]) -> Option<u32> {
    let digit = |at: usize| char::from(digits[at]).to_digit(10);
    let pair = |at: usize| Some(10 * digit(at)? + digit(at + 1)?);
    let (year, month, day) = (pair(0)?, pair(2)?, pair(4)?);
    let is_date = (1..=12).contains(&month) && day <= 31;
    is_date.then(|| 384 * year + 32 * (month - 1) + day)
}
