//! What an expression stands for, and how text becomes bytes.

use oem_cp::code_table::ENCODING_TABLE_CP_MAP;

use crate::input::{TextError, TextResult};
use crate::text::harmless;

#[derive(Debug, Clone)]
pub enum Value<'a> {
    Number(i64),
    Bytes(Vec<u8>),
    Text(Text<'a>),
    /// Such as `Encoding.UTF8`, by its name.
    Encoding(String),
    /// Something that holds no part of the job, such as a socket.
    Nothing,
}

/// Characters that have not been encoded yet. Unless the code names an encoding, `\x82` stands for the byte 82h.
#[derive(Debug, Clone, Default)]
pub struct Text<'a> {
    pub string: String,
    /// The place of the first character that needs an encoding.
    pub first_unclear: Option<&'a str>,
}

/// Turns a number into a byte. It may be negative, since Java and C# write the bytes from 80h up that way.
pub fn to_byte(number: i64, place: &str) -> TextResult<'_, u8> {
    if (-128..=255).contains(&number) {
        return Ok(number as u8);
    }
    let why =
        format!("{number} is not a byte, which is from 0 to 255, or from -128 if it is signed");
    Err(TextError::new(place, why))
}

impl<'a> Value<'a> {
    /// What `chr(code)` gives.
    pub fn character(code: i64, place: &'a str) -> TextResult<'a, Self> {
        Ok(Self::Text(Text {
            string: char::from(to_byte(code, place)?).to_string(),
            first_unclear: None,
        }))
    }

    /// The number of bytes or, for text, of characters. Any other value has a length of 0.
    pub fn length(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Text(text) => text.string.chars().count(),
            _ => 0,
        }
    }

    pub fn is_sequence(&self) -> bool {
        matches!(self, Self::Bytes(_) | Self::Text(_))
    }

    /// A single character counts as its code.
    pub fn into_number(self, place: &'a str) -> TextResult<'a, i64> {
        if let Self::Number(number) = self {
            return Ok(number);
        }
        match self.into_bytes(place)?[..] {
            [byte] => Ok(byte.into()),
            _ => Err(TextError::new(place, "a number is needed here")),
        }
    }

    pub fn into_bytes(self, place: &'a str) -> TextResult<'a, Vec<u8>> {
        match self {
            Self::Number(number) => Ok(vec![to_byte(number, place)?]),
            Self::Bytes(bytes) => Ok(bytes),
            Self::Text(text) => match text.first_unclear {
                Some(character) => Err(unclear_character(character)),
                None => Ok(text.string.chars().map(|c| c as u8).collect()),
            },
            Self::Encoding(_) | Self::Nothing => {
                Err(TextError::new(place, "this does not stand for any bytes"))
            }
        }
    }

    /// The value as a string, for an argument that is a name, hex or base64.
    pub fn into_string(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Bytes(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Self::Text(text) => text.string,
            Self::Encoding(name) => name,
            Self::Nothing => String::new(),
        }
    }

    pub fn join(self, other: Self, place: &'a str) -> TextResult<'a, Self> {
        match (self, other) {
            (Self::Text(mut text), Self::Text(more)) => {
                text.string.push_str(&more.string);
                text.first_unclear = text.first_unclear.or(more.first_unclear);
                Ok(Self::Text(text))
            }
            (Self::Number(_), _) | (_, Self::Number(_)) => {
                let why = "it is not clear whether the number here is a byte or digits; write it with \\x, or in quotes";
                Err(TextError::new(place, why))
            }
            (first, second) => {
                let mut bytes = first.into_bytes(place)?;
                bytes.extend(second.into_bytes(place)?);
                Ok(Self::Bytes(bytes))
            }
        }
    }

    /// Text as bytes in the named encoding. What is bytes already stays as it is.
    pub fn encode(self, encoding: &str, place: &'a str) -> TextResult<'a, Self> {
        let Self::Text(Text { string, .. }) = self else {
            return Ok(self);
        };
        let shown = harmless(encoding);
        let encoder = Encoder::named(encoding).ok_or_else(|| {
            TextError::new(
                place,
                format!("tillroll does not know the encoding \"{shown}\""),
            )
        })?;
        let mut bytes = Vec::with_capacity(string.len());
        for character in string.chars() {
            if encoder.push(character, &mut bytes).is_none() {
                let why = format!(
                    "{shown} has no U+{:04X}, so this code sends ? for it, or fails; choose an encoding that has it",
                    u32::from(character)
                );
                return Err(TextError::new(place, why));
            }
        }
        Ok(Self::Bytes(bytes))
    }
}

enum Encoder {
    /// Each character up to this one is its own byte.
    UpTo(char),
    DosCodePage(u16),
    Standard(&'static encoding_rs::Encoding),
}

impl Encoder {
    /// Each language spells the names in its own way: `cp437`, `IBM437`, `437`, `ISO_8859_1`, `latin-1`.
    fn named(name: &str) -> Option<Self> {
        let label = name.to_ascii_lowercase();
        let squeezed = label.replace(['-', '_'], "");
        let number = squeezed.trim_start_matches(char::is_alphabetic);
        let label = match (squeezed.as_str(), number) {
            ("ascii" | "usascii", _) => return Some(Self::UpTo('\x7F')),
            ("binary" | "latin1" | "iso88591" | "28591", _) => return Some(Self::UpTo('\u{FF}')),
            ("shiftjis", _) | (_, "932") => "shift_jis".to_owned(),
            (_, "936") => "gbk".to_owned(),
            (_, "949") => "euc-kr".to_owned(),
            (_, "950") => "big5".to_owned(),
            _ if number.starts_with("125") => format!("windows-{number}"),
            _ => label.replace('_', "-"),
        };
        if let Ok(page) = number.parse()
            && ENCODING_TABLE_CP_MAP.contains_key(&page)
        {
            return Some(Self::DosCodePage(page));
        }
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes())?;
        // The crate reads UTF-16, but would write UTF-8 in its place.
        (encoding.output_encoding() == encoding).then_some(Self::Standard(encoding))
    }

    /// Adds the character's bytes, or returns `None` if the encoding lacks it.
    fn push(&self, character: char, bytes: &mut Vec<u8>) -> Option<()> {
        match *self {
            _ if character.is_ascii() => bytes.push(character as u8),
            Self::UpTo(last) if character > last => return None,
            Self::UpTo(_) => bytes.push(character as u8),
            Self::DosCodePage(page) => {
                bytes.push(*ENCODING_TABLE_CP_MAP.get(&page)?.get(&character)?)
            }
            Self::Standard(encoding) => {
                let mut buffer = [0; 4];
                let (encoded, _, is_missing) = encoding.encode(character.encode_utf8(&mut buffer));
                if is_missing {
                    return None;
                }
                bytes.extend_from_slice(&encoded);
            }
        }
        Some(())
    }
}

/// The error for a character whose bytes depend on an encoding that the paste does not name.
pub fn unclear_character(place: &str) -> TextError<'_> {
    let why = "it is not clear which bytes this character stands for; write them as \\x escapes in the printer's code \
               page";
    TextError::new(place, why)
}
