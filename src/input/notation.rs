//! Jobs in which control characters go by their names: `GS V 66 0` as manuals write it, and
//! `<ESC>@Total<LF>` as logs and terminals do.

use super::escaped::{self, Marker};
use super::{TextError, TextResult, source};
use crate::text::control_code;

const DC2: u8 = 0x12;
const DC3: u8 = 0x13;
const EM: u8 = 0x19;
const ESC: u8 = 0x1B;
const FS: u8 = 0x1C;
const GS: u8 = 0x1D;
const RS: u8 = 0x1E;
const DEL: u8 = 0x7F;

/// Unicode's pictures of the control characters, such as ␛, start here.
const CONTROL_PICTURES: u32 = 0x2400;

/// None unless the text opens with a command's name as a manual writes it.
pub fn parse_manual_style(text: &str) -> Option<TextResult<'_, Vec<u8>>> {
    let first = text.split_whitespace().next()?;
    matches!(first, "ESC" | "GS" | "FS" | "DLE").then(|| read_words(text))
}

fn read_words(text: &str) -> TextResult<'_, Vec<u8>> {
    let mut bytes = Vec::new();
    let mut command_start = 0;
    for line in text.lines() {
        let mut rest = line.trim_start();
        while !rest.is_empty() && !is_comment(rest, &bytes[command_start..]) {
            let word = first_word(rest)?;
            rest = rest[word.len()..].trim_start();
            let command = &bytes[command_start..];
            if let Some(code) = control_code(word) {
                // Star has these codes inside names too, as in `ESC GS` and `ESC GS EM DC2`.
                let is_in_name = matches!(command, [ESC] | [ESC, GS, EM]);
                if matches!(code, DC2 | DC3 | ESC | FS | GS) && !is_in_name {
                    command_start = bytes.len();
                }
                bytes.push(code);
            } else if word.starts_with(['"', '\'']) {
                bytes.extend(source::parse(word)?);
            } else {
                bytes.push(read_byte(word, command)?);
            }
        }
    }
    Ok(bytes)
}

/// `command` is what has been read of the present command. A few commands have `#` in their names.
fn is_comment(rest_of_line: &str, command: &[u8]) -> bool {
    let may_be_name = matches!(command, [ESC | GS] | [ESC, GS]);
    rest_of_line.starts_with("//") || (rest_of_line.starts_with("# ") && !may_be_name)
}

/// A string in quotes is one word.
fn first_word(text: &str) -> TextResult<'_, &str> {
    let Some(quote @ ('"' | '\'')) = text.chars().next() else {
        return Ok(text.split_whitespace().next().unwrap_or(text));
    };
    let mut is_escaped = false;
    for (index, character) in text.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return Ok(&text[..=index]);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    Err(TextError::new(text, "this string is never closed"))
}

/// Whether a command's name goes on with this character. There even a digit stands for its character, as in `GS v 0`.
fn continues_name(command: &[u8], character: u8) -> bool {
    match command {
        [DC2 | DC3 | ESC | FS | GS] | [_, b'('] => true,
        [ESC, b'c'] | [FS, b'g'] | [GS, b'8' | b'C' | b'g' | b'v' | b'z'] => true,
        // The rest are Star's. In ESC/POS, `ESC *` is followed by a number.
        [ESC, b'*'] => character == b'r',
        [ESC, b'#' | FS | GS | RS] | [ESC, b'*', b'r'] | [ESC, b'*', b'r', b'm'] => true,
        [ESC, GS, b'B' | b'P'] | [ESC, GS, b'x', b'S'] | [ESC, GS, b'y', b'D' | b'S'] => true,
        _ => false,
    }
}

/// `command` is what has been read of the command that the word is in.
fn read_byte<'a>(word: &'a str, command: &[u8]) -> TextResult<'a, u8> {
    match word.as_bytes() {
        &[character] if character.is_ascii_uppercase() || continues_name(command, character) => {
            return Ok(character);
        }
        [b'0', b'0'..=b'9'] => {
            let why =
                "it is not clear whether these numbers are hex or decimal; put 0x before hex ones";
            return Err(TextError::new(word, why));
        }
        _ => {}
    }
    let number = match word.strip_prefix("0x").or(word.strip_suffix(['h', 'H'])) {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => word.parse(),
    };
    let why = "this is not a byte; write a parameter as a number, and text in quotes";
    number.map_err(|_| TextError::new(word, why))
}

/// None unless the text holds a marker for ESC or GS, before any quote or `=`, which would suggest source code.
pub fn parse_marked_text(text: &str) -> Option<TextResult<'_, Vec<u8>>> {
    let styles: [(&[&str], escaped::MarkerReader); 5] = [
        (
            &["<ESC>", "<GS>", "[ESC]", "[GS]", "{ESC}", "{GS}"],
            read_bracketed_name,
        ),
        (
            &["<1B>", "<1D>", "<1b>", "<1d>", "[1B]", "[1D]"],
            read_bracketed_hex,
        ),
        (&["%1B", "%1D", "%1b", "%1d"], read_percent),
        (&["^[", "^]"], read_caret),
        (&["␛", "␝"], read_control_picture),
    ];
    let before_code = text.split(['"', '\'', '=']).next()?;
    let is_used = |markers: &[&str]| markers.iter().any(|marker| before_code.contains(marker));
    let (_, read_marker) = styles.into_iter().find(|(markers, _)| is_used(markers))?;
    Some(escaped::parse_with_markers(text.trim_start(), read_marker))
}

/// What stands between a pair of brackets at the start of the text, if that is short.
fn bracketed(text: &str) -> Option<&str> {
    const LONGEST: usize = 4;
    let close = match text.as_bytes().first()? {
        b'<' => b'>',
        b'[' => b']',
        b'{' => b'}',
        _ => return None,
    };
    let length = text
        .bytes()
        .skip(1)
        .take(LONGEST + 1)
        .position(|byte| byte == close)?;
    text.get(1..=length)
}

fn read_bracketed_name(text: &str) -> TextResult<'_, Option<Marker>> {
    let Some(inside) = bracketed(text) else {
        return Ok(None);
    };
    let length = inside.len() + 2;
    let number = match inside.strip_prefix("0x") {
        Some(digits) => u8::from_str_radix(digits, 16).ok(),
        // One digit means the same in hex and in decimal.
        None => inside.parse().ok().filter(|&number| number < 10),
    };
    let byte = control_code(inside).or(number);
    if byte.is_none() && u16::from_str_radix(inside, 16).is_ok() {
        let why = "it is not clear whether this number is hex or decimal; write it in hex, with 0x before it";
        return Err(TextError::new(text, why));
    }
    if matches!(byte, Some(ESC | FS | GS)) && text[length..].starts_with(' ') {
        let why = "it is not clear whether the spaces here are part of the job; take out those that are not";
        return Err(TextError::new(&text[length..], why));
    }
    Ok(byte.map(|byte| Marker { byte, length }))
}

fn two_hex_digits(digits: &str, marker_length: usize) -> Option<Marker> {
    if digits.len() != 2 || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    let byte = u8::from_str_radix(digits, 16).ok()?;
    Some(Marker {
        byte,
        length: marker_length,
    })
}

fn read_bracketed_hex(text: &str) -> TextResult<'_, Option<Marker>> {
    Ok(bracketed(text).and_then(|digits| two_hex_digits(digits, 4)))
}

fn read_percent(text: &str) -> TextResult<'_, Option<Marker>> {
    let digits = text.strip_prefix('%').and_then(|rest| rest.get(..2));
    Ok(digits.and_then(|digits| two_hex_digits(digits, 3)))
}

/// `cat -v` and editors show ESC as `^[`.
fn read_caret(text: &str) -> TextResult<'_, Option<Marker>> {
    Ok(match text.as_bytes() {
        [b'^', letter @ b'@'..=b'_', ..] => Some(Marker {
            byte: letter - b'@',
            length: 2,
        }),
        [b'^', b'?', ..] => Some(Marker {
            byte: DEL,
            length: 2,
        }),
        [b'M', b'-', b'^', b'?', ..] => Some(Marker {
            byte: DEL + 0x80,
            length: 4,
        }),
        [b'M', b'-', b'^', letter @ b'@'..=b'_', ..] => Some(Marker {
            byte: letter - b'@' + 0x80,
            length: 4,
        }),
        [b'M', b'-', b' '..=b'~', ..] => {
            let why = "it is not clear whether M- is text, or marks a byte from 80h up; dump the job with xxd";
            return Err(TextError::new(text, why));
        }
        _ => None,
    })
}

fn read_control_picture(text: &str) -> TextResult<'_, Option<Marker>> {
    let picture = text.chars().next().unwrap_or_default();
    let code = u32::from(picture)
        .checked_sub(CONTROL_PICTURES)
        .filter(|&code| code < 0x20);
    Ok(code.map(|code| Marker {
        byte: code as u8,
        length: picture.len_utf8(),
    }))
}
