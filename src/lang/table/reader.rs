//! Reads a command's parameters from bytes that may not all be here yet.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::device::composer::Font;
use crate::profile::{Profile, Quirk};
use crate::units::Motion;

/// A command that declares more bytes than this is skipped without being kept.
pub const LONGEST_COMMAND: usize = 16 << 20;

/// The state of the printer that can change how long a command is.
#[derive(Debug, Clone, Copy)]
pub struct Context<'p> {
    pub profile: &'p Profile,
    pub page_mode: bool,
    pub line_empty: bool,
    pub font: Font,
}

impl<'p> Context<'p> {
    /// The context at the start of a line, after power-on.
    pub fn at_rest(profile: &'p Profile) -> Self {
        Self {
            profile,
            page_mode: false,
            line_empty: true,
            font: Font::A,
        }
    }
}

/// Why a parser gives no command.
#[derive(Debug)]
pub enum Stop {
    /// More bytes must come. The command is at least this long.
    Need(usize),
    /// A parameter is out of range. The command ends at the bytes read so far.
    Bad(Cow<'static, str>),
    /// The parameters are sound, but the model does not act. The command ends at the bytes read so far.
    Ignored(&'static str),
    /// The model can tell the command's length, but nothing more.
    Unknown,
}

pub type Read<T> = Result<T, Stop>;

pub fn bad<T>(why: impl Into<Cow<'static, str>>) -> Read<T> {
    Err(Stop::Bad(why.into()))
}

/// Passes `value` on if it is in range. `what` names it in the warning if it is not.
pub fn within<T: PartialOrd + Display>(what: &str, value: T, range: RangeInclusive<T>) -> Read<T> {
    if range.contains(&value) {
        return Ok(value);
    }
    let (least, most) = range.into_inner();
    if least == most {
        return bad(format!(
            "{what} is {value}, but this model takes only {least}"
        ));
    }
    bad(format!(
        "{what} is {value}, but this model takes {least} to {most}"
    ))
}

pub struct Reader<'a, 'p> {
    bytes: &'a [u8],
    position: usize,
    context: Context<'p>,
}

impl<'a, 'p> Reader<'a, 'p> {
    pub fn new(bytes: &'a [u8], position: usize, context: Context<'p>) -> Self {
        Self {
            bytes,
            position,
            context,
        }
    }

    pub fn profile(&self) -> &'p Profile {
        self.context.profile
    }

    pub fn context(&self) -> Context<'p> {
        self.context
    }

    /// How many bytes have been read, counted from the start of the command.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Gives back the bytes from `position` on, which are then read as normal data.
    pub fn go_back_to(&mut self, position: usize) {
        self.position = self.position.min(position);
    }

    pub fn give_back_byte(&mut self) {
        self.position = self.position.saturating_sub(1);
    }

    pub fn take(&mut self, count: usize) -> Read<&'a [u8]> {
        let end = self.position.saturating_add(count);
        if end > self.bytes.len().min(LONGEST_COMMAND) {
            return Err(Stop::Need(end));
        }
        let start = std::mem::replace(&mut self.position, end);
        Ok(self.since(start))
    }

    pub fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    pub fn byte(&mut self) -> Read<u8> {
        let [byte] = self.array()?;
        Ok(byte)
    }

    /// Reads two bytes, of which the low one comes first.
    pub fn word(&mut self) -> Read<u16> {
        Ok(u16::from_le_bytes(self.array()?))
    }

    pub fn low_bit(&mut self) -> Read<bool> {
        Ok(self.byte()? & 1 == 1)
    }

    pub fn byte_in(&mut self, range: RangeInclusive<u8>) -> Read<u8> {
        self.named_byte("the parameter", range)
    }

    /// Like [`Self::byte_in`], for a command with several parameters. `what` names this one.
    pub fn named_byte(&mut self, what: &str, range: RangeInclusive<u8>) -> Read<u8> {
        within(what, self.byte()?, range)
    }

    pub fn motion(&mut self) -> Read<Motion> {
        Ok(Motion(self.byte()?.into()))
    }

    pub fn long_motion(&mut self) -> Read<Motion> {
        Ok(Motion(self.word()?.into()))
    }

    pub fn signed_motion(&mut self) -> Read<Motion> {
        Ok(Motion(self.word()?.cast_signed().into()))
    }

    /// Reads a parameter that picks from a list.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> Read<T> {
        let n = self.byte()?;
        self.choose(n, choices)
    }

    /// Like [`Self::pick`], for a parameter that has already been read.
    pub fn choose<T: Copy>(&self, n: u8, choices: &[T]) -> Read<T> {
        let is_digit = n >= b'0' && self.profile().has(Quirk::DigitParameters);
        let index = if is_digit { n - b'0' } else { n };
        if let Some(&choice) = choices.get(usize::from(index)) {
            return Ok(choice);
        }
        let last = choices.len().saturating_sub(1);
        bad(format!(
            "the parameter is {n}, but this model takes 0 to {last}"
        ))
    }

    /// Reads up to `most` bytes and the NUL after them, and returns them without the NUL.
    pub fn until_nul(&mut self, most: usize) -> Read<&'a [u8]> {
        let start = self.position;
        while self.byte()? != 0 {
            if self.position - start > most {
                return bad(format!("no NUL ends its data within {most} bytes"));
            }
        }
        Ok(&self.bytes[start..self.position - 1])
    }

    /// The bytes that have been read since an earlier [`Self::position`].
    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.bytes[start..self.position]
    }

    /// Reads what is left of a body.
    pub fn rest(&mut self) -> &'a [u8] {
        let start = std::mem::replace(&mut self.position, self.bytes.len());
        self.since(start)
    }

    /// Parses a body of `length` bytes. Whatever is wrong with it, all of it is consumed.
    pub fn body<T>(&mut self, length: usize, parse: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let mut body = Self::new(self.take(length)?, 0, self.context);
        match parse(&mut body) {
            Err(Stop::Need(needed)) => bad(format!(
                "its length is given as {length}, but this function needs at least {needed}"
            )),
            other => other,
        }
    }

    /// Parses a body whose length comes first, in two bytes.
    pub fn sized<T>(&mut self, parse: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let length = self.word()?;
        self.body(length.into(), parse)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::built_in;

    /// Returns what `parse` gives, and how many bytes it has read.
    fn read<T>(bytes: &[u8], parse: impl FnOnce(&mut Reader) -> Read<T>) -> (Read<T>, usize) {
        let profile = built_in("epson-tm-t20").unwrap();
        let mut reader = Reader::new(bytes, 0, Context::at_rest(&profile));
        (parse(&mut reader), reader.position())
    }

    #[test]
    fn a_body_that_has_not_all_come_asks_for_its_whole_length() {
        let (result, _) = read(b"\x05\x00ab", |r| r.sized(|r| r.byte()));
        assert!(matches!(result, Err(Stop::Need(7))));
    }

    #[test]
    fn a_body_that_is_too_short_for_its_function_is_bad_and_is_consumed() {
        let (result, length) = read(b"\x01\x00ab", |r| r.sized(|r| r.word()));
        assert!(matches!(result, Err(Stop::Bad(_))));
        assert_eq!(length, 3);
    }

    #[test]
    fn a_digit_picks_as_its_value_does() {
        let (result, _) = read(b"1", |r| r.pick(&['a', 'b']));
        assert_eq!(result.unwrap(), 'b');
    }

    #[test]
    fn data_without_its_nul_ends_at_the_limit() {
        let (result, length) = read(b"abcdef", |r| r.until_nul(3).map(<[u8]>::len));
        assert!(matches!(result, Err(Stop::Bad(_))));
        assert_eq!(length, 4);
    }
}
