//! Reads jobs and logos as people have them: raw, written out as text, pasted from source code, or captured from the
//! network. Nothing is dropped in silence, and what could be read in two ways is refused with its line and column.

mod auto;
mod base64;
mod capture;
mod dump;
mod escaped;
mod hex;
mod hex_paste;
mod notation;
mod picture;
mod protocol;
mod shell;
mod source;
mod surroundings;
mod xml;

use std::fmt;
use std::path::Path;

pub use self::capture::is_capture;
pub use self::picture::{PictureFileError, Shading, read_logo, read_picture};
pub use self::protocol::{Opening, Protocol};
use crate::text::file::{self, Position};

/// How a job is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// The bytes themselves
    Raw,
    /// Works it out: any of these, a list of numbers, or arrays and strings from source code
    Auto,
    /// 1B 40, 0x1B,0x40 or 1b40, or a dump from xxd, hexdump -C or Wireshark
    Hex,
    /// Standard or URL-safe
    Base64,
    /// A string with \x1b, \n and the like
    Escaped,
    /// A packet capture, as pcap or pcapng
    Pcap,
    /// An ePOS-Print or WebPRNT document
    Xml,
}

impl Form {
    /// The form that a file's extension stands for.
    pub fn of_file(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("hex") => Self::Hex,
            Some("pcap" | "pcapng") => Self::Pcap,
            Some("xml") => Self::Xml,
            _ => Self::Raw,
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Why a job could not be read.
#[derive(Debug, Clone, thiserror::Error)]
pub enum InputError {
    #[error("{position}: {why}")]
    Text { position: Position, why: String },
    #[error(transparent)]
    Capture(#[from] capture::CaptureError),
    #[error("an XML document has no bytes until it is translated for a model")]
    Untranslated,
}

/// What is wrong with a text, and where.
#[derive(Debug)]
struct TextError<'a> {
    /// A slice of the text that starts at the mistake.
    place: &'a str,
    why: String,
}

type TextResult<'a, T> = Result<T, TextError<'a>>;

impl<'a> TextError<'a> {
    fn new(place: &'a str, why: impl Into<String>) -> Self {
        Self {
            place,
            why: why.into(),
        }
    }

    fn located_in(self, text: &str) -> InputError {
        let index = self.place.as_ptr().addr();
        InputError::Text {
            position: Position::of(text, index.saturating_sub(text.as_ptr().addr())),
            why: self.why,
        }
    }
}

/// What a file or a paste holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Payload {
    Bytes(Vec<u8>),
    /// A document, whose bytes depend on the model that it is printed on.
    Xml(String),
}

/// The job that `bytes` hold, in any form.
pub fn read(form: Form, bytes: Vec<u8>) -> Result<Payload, InputError> {
    if form == Form::Xml || (form == Form::Auto && xml::is_document(&bytes)) {
        return Ok(Payload::Xml(file::decode(&bytes)));
    }
    decode(form, bytes).map(Payload::Bytes)
}

/// The job that `bytes` hold, in any form but XML.
pub fn decode(form: Form, bytes: Vec<u8>) -> Result<Vec<u8>, InputError> {
    let parse = match form {
        Form::Raw => return Ok(bytes),
        Form::Xml => return Err(InputError::Untranslated),
        Form::Pcap => return Ok(capture::read(&bytes)?),
        Form::Auto if is_capture(&bytes) => return Ok(capture::read(&bytes)?),
        Form::Auto if auto::is_raw(&bytes) => return Ok(bytes),
        Form::Auto => auto::parse,
        Form::Hex => hex_paste::parse,
        Form::Base64 => base64::parse,
        Form::Escaped => escaped::parse,
    };
    let mut text = file::decode(&bytes).to_string();
    if form == Form::Auto {
        text = surroundings::blank_out(&text);
    }
    parse(&text).map_err(|error| error.located_in(&text))
}

/// The form that the start of a raw job seems to be written in, if it reads as commands in that form.
pub fn guess(start: &[u8]) -> Option<Form> {
    let text = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start);
    let text = text.trim_ascii_start();
    let form = match text {
        [b'0' | b'1', ..] if starts_like_hex(text) => Form::Hex,
        [b'\\' | b'b' | b'"' | b'\'', ..] if text.contains(&b'\\') => Form::Escaped,
        // In base64, ESC followed by `@` or by A to O starts with "G0", and ESC followed by a to o with "G2".
        [b'G', b'0' | b'2', ..] if text.len() >= 12 && !text.contains(&b' ') => Form::Base64,
        [b'[' | b'{' | b'<', ..] => Form::Auto,
        _ => return None,
    };
    let job = decode(form, start.to_vec()).ok()?;
    starts_with_command(&job).then_some(form)
}

/// Whether it starts with a dump's offset or with hex bytes. Many a receipt's lines start with a number, and this spares
/// them the parser.
fn starts_like_hex(text: &[u8]) -> bool {
    let has_offset = text.starts_with(b"0000");
    let has_letter = text.len() >= 8 && text[..8].iter().any(u8::is_ascii_alphabetic);
    // These letters are neither hex digits nor the `x` and `h` that mark a hex number.
    let is_other_letter =
        |byte: &u8| matches!(byte.to_ascii_lowercase(), b'g' | b'i'..=b'w' | b'y' | b'z');
    let mut first_words = text.split(|&byte| byte == b' ').take(2);
    (has_offset || has_letter) && !first_words.any(|word| word.iter().any(is_other_letter))
}

/// Whether it opens with DLE, ESC, FS or GS, as nearly every job does.
fn starts_with_command(job: &[u8]) -> bool {
    matches!(job, [0x10 | 0x1B..=0x1D, _, ..])
}
