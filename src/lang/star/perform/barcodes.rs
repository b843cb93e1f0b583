//! Prints a barcode, by Star's rules for its data.

use crate::barcode::code128::{self, Notation};
use crate::barcode::{BarcodeError, Encoded, Linear, Symbology, linear};
use crate::device::Device;
use crate::device::composer::{BarcodeStyle, Captions, Font};
use crate::lang::star::command::StarBarcode;
use crate::paper::DiagnosticCode;
use crate::units::Dots;

/// CODE128 starts in set C if its data starts with more digits than this.
const DIGITS_WORTH_SET_C: usize = 4;
const DEL: u8 = 0x7F;

pub fn print(command: StarBarcode<'_>, device: &mut Device) {
    let Device {
        composer, recorder, ..
    } = device;
    let symbology = command.symbology;
    let barcode = match encode(symbology, command.data) {
        Ok(barcode) => barcode,
        Err(error) => {
            let message = format!("this {symbology} does not print, because {error}");
            recorder.warn(DiagnosticCode::BadBarcode, message);
            return;
        }
    };
    let style = BarcodeStyle {
        height: command.height,
        indent: Dots::ZERO,
        captions: Captions {
            above: false,
            below: command.caption,
        },
        caption_font: Font::A,
    };
    if command.feeds {
        composer.print_barcode(symbology, barcode, command.widths, &style, recorder);
    } else {
        composer.add_barcode(symbology, barcode, command.widths, &style, recorder);
    }
}

fn encode(symbology: Symbology, data: &[u8]) -> Encoded<Linear> {
    if let Some(length) = symbology.fixed_length() {
        if !(length - 1..=length).contains(&data.len()) {
            return Err(BarcodeError::Length(length - 1..=length));
        }
        // The printer works the check digit out, whatever was sent in its place.
        return linear::encode(symbology, &data[..length - 1]);
    }
    match symbology {
        Symbology::Itf if data.len() % 2 == 1 => linear::encode(symbology, &[b"0", data].concat()),
        Symbology::Code39 if data.contains(&b'*') => Err(BarcodeError::Takes(
            "no *, which the printer adds at each end",
        )),
        Symbology::Code93 => code93(&unescape(data)?),
        Symbology::Code128 => code128(&unescape(data)?),
        _ => linear::encode(symbology, data),
    }
}

/// What a byte, or a `%` and the byte after it, stands for in CODE128 and CODE93.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum BarcodeToken {
    Character(u8),
    /// `b'1'` to `b'4'`.
    Function(u8),
    /// `b'A'` to `b'C'`.
    CodeSet(u8),
}

fn unescape(data: &[u8]) -> Encoded<Vec<BarcodeToken>> {
    let mut tokens = Vec::new();
    let mut bytes = data.iter().copied();
    while let Some(byte) = bytes.next() {
        if byte != b'%' {
            tokens.push(BarcodeToken::Character(byte));
            continue;
        }
        tokens.push(match bytes.next() {
            Some(b'0') => BarcodeToken::Character(b'%'),
            Some(b'5') => BarcodeToken::Character(DEL),
            Some(letter @ b'@'..=b'_') => BarcodeToken::Character(letter - b'@'),
            Some(digit @ b'1'..=b'4') => BarcodeToken::Function(digit),
            Some(digit @ b'6'..=b'8') => BarcodeToken::CodeSet(b'A' + (digit - b'6')),
            _ => return Err(BarcodeError::Takes("%0 for a percent sign")),
        });
    }
    Ok(tokens)
}

fn code93(tokens: &[BarcodeToken]) -> Encoded<Linear> {
    let mut data = Vec::new();
    for token in tokens {
        let &BarcodeToken::Character(byte) = token else {
            return Err(BarcodeError::Takes("no function codes or code sets"));
        };
        data.push(byte);
    }
    let mut barcode = linear::encode(Symbology::Code93, &data)?;
    barcode.caption = barcode.data.clone();
    Ok(barcode)
}

fn code128(tokens: &[BarcodeToken]) -> Encoded<Linear> {
    match code128::parse(Notation::StartByte, &with_code_sets(tokens)) {
        (message, None) => message.encode(),
        (_, Some(flaw)) => Err(flaw.error),
    }
}

/// Writes the data in the `StartByte` notation. The code set changes where the host says so, and
/// wherever the set in use lacks the next character.
fn with_code_sets(mut tokens: &[BarcodeToken]) -> Vec<u8> {
    let mut set = first_code_set(tokens);
    // The notation starts with `g`, `h` or `i`, for set A, B or C.
    let mut data = vec![b'g' + (set - b'A')];
    while let [token, ref rest @ ..] = *tokens {
        if let (
            b'C',
            [
                BarcodeToken::Character(tens),
                BarcodeToken::Character(ones),
                after @ ..,
            ],
        ) = (set, tokens)
            && tens.is_ascii_digit()
            && ones.is_ascii_digit()
        {
            data.extend([tens, ones]);
            tokens = after;
            continue;
        }
        let needed = code_set_for(token, set);
        if needed != set {
            set = needed;
            data.extend([b'{', set]);
        }
        match token {
            BarcodeToken::Character(b'{') => data.extend(b"{{"),
            BarcodeToken::Character(byte) => data.push(byte),
            BarcodeToken::Function(digit) => data.extend([b'{', digit]),
            BarcodeToken::CodeSet(_) => {}
        }
        tokens = rest;
    }
    data
}

fn first_code_set(tokens: &[BarcodeToken]) -> u8 {
    let is_digit = |token: &&BarcodeToken| matches!(token, BarcodeToken::Character(b'0'..=b'9'));
    let digits = tokens.iter().take_while(is_digit).count();
    match (tokens.first(), tokens.get(digits)) {
        (Some(&BarcodeToken::CodeSet(set)), _) => set,
        _ if digits > DIGITS_WORTH_SET_C => b'C',
        (_, Some(BarcodeToken::Character(..b' '))) => b'A',
        _ => b'B',
    }
}

/// The code set for a token that is not half of a pair of digits.
fn code_set_for(token: BarcodeToken, in_use: u8) -> u8 {
    match token {
        BarcodeToken::CodeSet(set) => set,
        BarcodeToken::Character(..b' ') => b'A',
        BarcodeToken::Character(b'`'..) => b'B',
        // FNC1 is in every set.
        BarcodeToken::Function(b'1') => in_use,
        _ if in_use == b'C' => b'B',
        _ => in_use,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sets(data: &str) -> String {
        String::from_utf8(with_code_sets(&unescape(data.as_bytes()).unwrap())).unwrap()
    }

    #[test]
    fn the_first_code_set_follows_from_the_data() {
        assert_eq!(sets("1234"), "h1234");
        assert_eq!(sets("123456"), "i123456");
        assert_eq!(sets("%IA"), "g\tA");
        assert_eq!(sets("%81234"), "i1234");
    }

    #[test]
    fn the_set_changes_where_it_lacks_a_character() {
        assert_eq!(sets("12345"), "i1234{B5");
        assert_eq!(sets("%6Ab%M{%0"), "gA{Bb{A\r{B{{%");
    }
}
