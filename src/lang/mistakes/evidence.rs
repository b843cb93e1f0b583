//! A suspect command with the bytes after it, and the signs by which those bytes are told apart.

use super::syntax::{Framing, Reading, Syntax};
use crate::paper::{Diagnostic, DiagnosticCode};
use crate::units::Offset;

pub const LF: u8 = 0x0A;

/// A suspect command, and the bytes that came after it.
#[derive(Debug)]
pub struct FramingEvidence {
    pub name: String,
    pub start: Offset,
    pub bytes: Vec<u8>,
    /// How many of the bytes the printer took for the command.
    pub length: usize,
    pub framing: Framing,
    /// Whether the model decoded the command without finding anything wrong.
    pub is_sound: bool,
    /// Whether the job ended inside the command.
    pub never_ended: bool,
    /// Whether the job ends where the bytes do.
    pub job_ended: bool,
}

/// A command that has been found to end in the wrong place.
pub struct FramingMistake {
    pub diagnostic: Diagnostic,
    /// How many bytes the mistake spoils, from the start of the command.
    pub reach: usize,
}

impl FramingEvidence {
    pub fn new(
        name: String,
        start: Offset,
        command: &[u8],
        framing: Framing,
        is_sound: bool,
    ) -> Self {
        Self {
            name,
            start,
            bytes: command.to_vec(),
            length: command.len(),
            framing,
            is_sound,
            never_ended: false,
            job_ended: false,
        }
    }

    fn following(&self) -> &[u8] {
        &self.bytes[self.length..]
    }

    /// How many bytes after the command are worth collecting before it is judged.
    pub fn most_to_follow(&self) -> usize {
        match self.framing {
            Framing::Fixed | Framing::Opaque | Framing::List { .. } => 16,
            Framing::Terminated { .. } | Framing::Barcode(_) => 256,
            Framing::Symbol(_) => 8000,
            Framing::Function(_) if self.is_sound => 16,
            Framing::Picture(_) if matches!(self.following(), [LF, ..]) => 0,
            Framing::Function(_) | Framing::Picture(_) => usize::MAX,
        }
    }

    /// Whether it is a picture with no sign of more dots after it.
    pub fn is_whole_picture(&self) -> bool {
        self.is_sound
            && matches!(self.framing, Framing::Picture(_))
            && !is_like_dots(self.following())
    }

    /// Whether dots have run on after the command, so that the last `count` bytes may be dots too.
    pub fn may_run_on_past(&self, count: usize) -> bool {
        let (Framing::Picture(field) | Framing::Function(field)) = &self.framing else {
            return false;
        };
        let between = &self.following()[..self.following().len().saturating_sub(count)];
        !between.len().is_multiple_of(field.unit) && is_like_dots(between)
    }

    pub fn warning(&self, code: DiagnosticCode, message: &str) -> Diagnostic {
        let bytes = self.start..self.start + self.length as Offset;
        Diagnostic::warning(code, bytes, format!("{}: {message}", self.name))
    }

    pub fn offset_of(&self, index: usize) -> Offset {
        self.start + index as Offset
    }
}

/// Whether this is ESC, FS or GS, with which nearly every command of several bytes starts.
pub fn is_introducer(byte: u8) -> bool {
    matches!(byte, 0x1B..=0x1D)
}

/// Whether these bytes look like a picture's dots. Text has few control codes and no FFh. NULs could be padding, so
/// they do not count.
pub fn is_like_dots(bytes: &[u8]) -> bool {
    const SAMPLE_BYTES: usize = 4096;
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let is_odd = |byte: &&u8| matches!(byte, 0x01..=0x08 | 0x0E..=0x1A | 0x1E | 0x1F | 0xFF);
    let inked = sample.iter().filter(|&&byte| byte != 0).count();
    let odd = sample.iter().filter(is_odd).count();
    odd >= 4 && odd * 16 >= inked
}

/// The name and length of the command that these bytes start, if a sender would really write it.
/// A parameter of 27 followed by the word "Eggs" reads as `ESC E`, but nobody sends `g` for on.
pub fn deliberate_command(bytes: &[u8], syntax: &impl Syntax) -> Option<(String, usize)> {
    if !is_introducer(*bytes.first()?) {
        return None;
    }
    let (name, length) = match syntax.read(bytes) {
        Reading::Command { name, length } => (name.into_owned(), length),
        Reading::Incomplete { name, least_length } if bytes.len() >= 8 => (name, least_length),
        _ => return None,
    };
    let is_unlike_text = |byte: &u8| matches!(byte, 0..=8 | 0x0E..=0x1F | b'0' | b'1');
    let is_deliberate = match &bytes[1..length.min(bytes.len()).min(8)] {
        [b'@'] => true,
        // Any two bytes could look like a command with no parameters, so it counts only if no text follows it.
        [_] => bytes.get(2).is_none_or(|&next| next < b' '),
        [_, parameters @ ..] => parameters.iter().any(is_unlike_text),
        [] => false,
    };
    is_deliberate.then_some((name, length))
}
