//! CODE128, in each of the notations that printers use for its code sets.

use anyd::codes::code128::{Code128Encoder, Code128Input};
use anyd::output::{Encoding, LinearPattern};
use anyd::traits::Encode;
use serde::Deserialize;

use super::bars::{Doubt, Linear};
use super::{BarcodeError, Encoded, modules};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Notation {
    /// `{A`, `{B` or `{C` first, and `{` before each special character. Set C takes the values
    /// 0 to 99.
    Braces,
    /// `g`, `h` or `i` first, then as `Braces`, but set C takes pairs of ASCII digits.
    StartByte,
    /// An optional `A`, `B` or `C` first. 80h to 86h are the special characters, and set C takes
    /// ASCII digits.
    LetterPrefix,
}

// The values of the special symbol characters. In the set that it names, CODE A or CODE B is FNC4.
const FNC3: u8 = 96;
const FNC2: u8 = 97;
const SHIFT: u8 = 98;
const CODE_C: u8 = 99;
const CODE_B: u8 = 100;
const CODE_A: u8 = 101;
const FNC1: u8 = 102;
const START_A: u8 = 103;
const START_B: u8 = 104;
const START_C: u8 = 105;

/// If set C is sent at least this many bytes, and all are ASCII digits, they were probably meant as digits.
const FEWEST_SUSPECT_DIGITS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum CodeSet {
    /// Capitals, digits and control characters.
    A,
    /// Capitals, digits and small letters.
    B,
    /// Pairs of digits.
    C,
}

impl CodeSet {
    const ALL: [Self; 3] = [Self::A, Self::B, Self::C];

    fn start_value(self) -> u8 {
        match self {
            Self::A => START_A,
            Self::B => START_B,
            Self::C => START_C,
        }
    }
}

/// The symbol characters of a barcode, and the text that they stand for.
#[derive(Debug, Clone, Default)]
pub struct Code128Message {
    values: Vec<u8>,
    data: String,
    /// Function characters are spaces here. Control characters are still themselves.
    caption: String,
    doubt: Option<Doubt>,
}

/// Where the data stops making sense, and why.
#[derive(Debug, Clone)]
pub struct Code128Flaw {
    pub at: usize,
    pub error: BarcodeError,
}

/// Reads as much of `data` as is valid.
pub fn parse(notation: Notation, data: &[u8]) -> (Code128Message, Option<Code128Flaw>) {
    let (set, mut at) = match first_set(notation, data) {
        Ok(start) => start,
        Err(error) => {
            return (
                Code128Message::default(),
                Some(Code128Flaw { at: 0, error }),
            );
        }
    };
    let mut parser = Code128Parser::new(notation, set);
    while at < data.len() {
        match parser.step(&data[at..]) {
            Ok(length) => at += length,
            Err(error) => return (parser.message, Some(Code128Flaw { at, error })),
        }
    }
    let set_c_bytes = &parser.set_c_bytes;
    if set_c_bytes.len() >= FEWEST_SUSPECT_DIGITS && set_c_bytes.iter().all(u8::is_ascii_digit) {
        parser.message.doubt = Some(Doubt::AsciiDigitsInSetC);
    }
    (parser.message, None)
}

/// The code set that the data starts in, and how many bytes it takes to say so.
fn first_set(notation: Notation, data: &[u8]) -> Encoded<(CodeSet, usize)> {
    let set = |letter: u8, first: u8| CodeSet::ALL[usize::from(letter - first)];
    match (notation, data) {
        (Notation::Braces, &[b'{', letter @ b'A'..=b'C', ..]) => Ok((set(letter, b'A'), 2)),
        (Notation::Braces, _) => Err(BarcodeError::Takes(
            "a code set first: start the data with {A, {B or {C",
        )),
        (Notation::StartByte, &[letter @ b'g'..=b'i', ..]) => Ok((set(letter, b'g'), 1)),
        (Notation::StartByte, _) => Err(BarcodeError::Takes(
            "a code set first: start the data with g, h or i",
        )),
        (Notation::LetterPrefix, &[letter @ b'A'..=b'C', ..]) => Ok((set(letter, b'A'), 1)),
        (Notation::LetterPrefix, _) => Ok((CodeSet::B, 0)),
    }
}

/// Whether the data has a flaw that no further byte could mend.
pub fn is_beyond_repair(notation: Notation, data: &[u8]) -> bool {
    let (_, Some(Code128Flaw { at, error })) = parse(notation, data) else {
        return false;
    };
    // The last byte may be half of something: a brace before its letter, or one digit of a pair.
    let is_last_byte = at + 1 >= data.len();
    !is_last_byte || matches!(error, BarcodeError::Byte(byte) if byte != b'{')
}

struct Code128Parser {
    notation: Notation,
    message: Code128Message,
    set: CodeSet,
    /// The next character is from the other one of sets A and B.
    shifted: bool,
    /// The bytes that were read as values in set C, kept to notice ASCII digits sent by mistake.
    set_c_bytes: Vec<u8>,
}

impl Code128Parser {
    fn new(notation: Notation, set: CodeSet) -> Self {
        Self {
            notation,
            message: Code128Message {
                values: vec![set.start_value()],
                ..Code128Message::default()
            },
            set,
            shifted: false,
            set_c_bytes: Vec::new(),
        }
    }

    /// Reads one symbol character, and returns how many bytes it took.
    fn step(&mut self, rest: &[u8]) -> Encoded<usize> {
        let has_braces = self.notation != Notation::LetterPrefix;
        let in_set_c = self.set == CodeSet::C;
        match *rest {
            [byte @ 0x80..=0x86, ..] if !has_braces => {
                self.special(FNC3 + (byte - 0x80))?;
                Ok(1)
            }
            [b'{', b'{', ..] if has_braces => {
                self.character(b'{')?;
                Ok(2)
            }
            [b'{', letter, ..] if has_braces => {
                self.escaped(letter)?;
                Ok(2)
            }
            [b'{'] if has_braces => Err(BarcodeError::Byte(b'{')),
            [value @ 0..=99, ..] if in_set_c && self.notation == Notation::Braces => {
                self.set_c_bytes.push(value);
                self.pair(value);
                Ok(1)
            }
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9', ..] if in_set_c => {
                self.pair((tens - b'0') * 10 + (ones - b'0'));
                Ok(2)
            }
            [b'0'..=b'9', ..] if in_set_c => {
                Err(BarcodeError::Takes("pairs of digits in code set C"))
            }
            [byte, ..] => {
                self.character(byte)?;
                Ok(1)
            }
            [] => Err(BarcodeError::Empty),
        }
    }

    fn pair(&mut self, value: u8) {
        self.message.values.push(value);
        let digits = format!("{value:02}");
        self.message.data += &digits;
        self.message.caption += &digits;
    }

    fn character(&mut self, byte: u8) -> Encoded<()> {
        let shifted = std::mem::take(&mut self.shifted);
        let from_set_a = match self.set {
            CodeSet::A => !shifted,
            CodeSet::B => shifted,
            CodeSet::C => return Err(BarcodeError::Byte(byte)),
        };
        let value = match byte {
            0x20..=0x5F => byte - 0x20,
            0x00..=0x1F if from_set_a => byte + 0x40,
            0x60..=0x7F if !from_set_a => byte - 0x20,
            _ => return Err(BarcodeError::Byte(byte)),
        };
        self.message.values.push(value);
        self.message.data.push(byte.into());
        self.message.caption.push(byte.into());
        Ok(())
    }

    /// Reads the letter after a brace.
    fn escaped(&mut self, letter: u8) -> Encoded<()> {
        match (letter, self.set) {
            (b'A', CodeSet::A) | (b'B', CodeSet::B) | (b'C', CodeSet::C) => match self.notation {
                Notation::Braces => Err(BarcodeError::Takes(
                    "no change to the code set that is already in use",
                )),
                _ => Ok(()),
            },
            (b'1', _) => self.special(FNC1),
            (b'2', _) => self.special(FNC2),
            (b'3', _) => self.special(FNC3),
            (b'S', _) => self.special(SHIFT),
            (b'A', _) | (b'4', CodeSet::A) => self.special(CODE_A),
            (b'B', _) | (b'4', CodeSet::B) => self.special(CODE_B),
            (b'C', _) => self.special(CODE_C),
            _ => Err(BarcodeError::Takes("A, B, C, S, 1 to 4 or { after a {")),
        }
    }

    fn special(&mut self, value: u8) -> Encoded<()> {
        match (value, self.set) {
            // In set C the values up to 99 are pairs of digits.
            (..=99, CodeSet::C) => {
                return Err(BarcodeError::Takes("no SHIFT, FNC2 or FNC3 in code set C"));
            }
            (SHIFT, _) => self.shifted = true,
            (CODE_A, CodeSet::B | CodeSet::C) => self.set = CodeSet::A,
            (CODE_B, CodeSet::A | CodeSet::C) => self.set = CodeSet::B,
            (CODE_C, _) => self.set = CodeSet::C,
            _ => self.message.caption.push(' '),
        }
        self.message.values.push(value);
        Ok(())
    }
}

impl Code128Message {
    /// How many digits it holds, if it starts in code set C.
    pub fn digits_from_set_c(&self) -> Option<usize> {
        let starts_in_set_c = self.values.first() == Some(&CodeSet::C.start_value());
        starts_in_set_c.then_some(self.data.len())
    }

    pub fn encode(self) -> Encoded<Linear> {
        // The first value is only the start character.
        if self.values.len() < 2 {
            return Err(BarcodeError::Empty);
        }
        let mut pattern = LinearPattern::new();
        Code128Encoder::new().encode_into(&self.values, &mut pattern)?;
        Ok(Linear {
            caption: self.caption,
            doubt: self.doubt,
            ..Linear::new(modules(&Encoding::Linear(pattern)), self.data)
        })
    }
}

/// The last character of a GS1-128 that is part of a composite. It changes to a code set that is never used, and the
/// choice of set tells a scanner whether the 2D component is a CC-C (`to_full_size`) or a smaller one.
pub(super) fn linkage_flag(values: &[u8], to_full_size: bool) -> u8 {
    let mut set = CodeSet::B;
    for &value in values {
        set = match value {
            CODE_A | START_A => CodeSet::A,
            CODE_B | START_B => CodeSet::B,
            // Within set C this value is the digits 99, which also leaves set C in use.
            CODE_C | START_C => CodeSet::C,
            _ => set,
        };
    }
    match (set, to_full_size) {
        (CodeSet::A, false) | (CodeSet::C, true) => CODE_B,
        (CodeSet::B, false) | (CodeSet::A, true) => CODE_C,
        (CodeSet::C, false) | (CodeSet::B, true) => CODE_A,
    }
}

/// Encodes plain data with the code sets that make it shortest.
pub(super) fn automatic(data: &[u8]) -> Encoded<Linear> {
    let encoder = Code128Encoder::new();
    let input: Vec<_> = data.iter().copied().map(Code128Input::Data).collect();
    let bars = modules(&encoder.encode(&encoder.build(&input)?)?);
    let text = data.iter().copied().map(char::from).collect();
    Ok(Linear::new(bars, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_notations_give_the_same_symbol_characters() {
        let spellings: [(Notation, &[u8]); 3] = [
            (Notation::Braces, b"{BNo.{C\x0c\x22"),
            (Notation::StartByte, b"hNo.{C1234"),
            (Notation::LetterPrefix, b"BNo.\x831234"),
        ];
        for (notation, data) in spellings {
            let (message, flaw) = parse(notation, data);
            assert!(flaw.is_none(), "{notation:?}");
            assert_eq!(message.values, [104, 46, 79, 14, CODE_C, 12, 34]);
            assert_eq!(message.data, "No.1234");
        }
    }

    #[test]
    fn a_shift_lasts_for_one_character() {
        let (message, flaw) = parse(Notation::Braces, b"{A{Sab");
        assert_eq!(message.data, "a");
        assert_eq!(flaw.map(|flaw| flaw.at), Some(5));
    }

    #[test]
    fn half_an_escape_can_still_be_mended() {
        assert!(!is_beyond_repair(Notation::Braces, b"{BA{"));
        assert!(is_beyond_repair(Notation::Braces, b"{BA{x"));
    }
}
