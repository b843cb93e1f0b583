//! Tells the search for mistakes how Star's commands are built.

use super::decode::{ESC, GS, RS, StarDecoder};
use crate::lang::mistakes::{Framing, LengthField, Reading, Syntax};
use crate::lang::table::Outcome;
use crate::profile::Profile;

/// One of Star's languages, as a model reads it outside raster mode.
pub struct StarSyntax<'a> {
    decoder: &'a StarDecoder,
    profile: &'a Profile,
}

impl<'a> StarSyntax<'a> {
    pub fn new(decoder: &'a StarDecoder, profile: &'a Profile) -> Self {
        Self { decoder, profile }
    }
}

impl Syntax for StarSyntax<'_> {
    fn framing(&self, command: &[u8]) -> Framing {
        let columns = |unit| Framing::Picture(LengthField { bytes: 2..4, unit });
        match *command {
            [ESC, b'D' | b'B', ..] => Framing::List { start: 2 },
            [ESC, b'b', ..] => Framing::Terminated {
                start: 6,
                terminator: RS,
            },
            [ESC, GS, b'y', b'D', b'1', _, _, _, ..] => {
                Framing::Symbol(LengthField::of_bytes(6..8))
            }
            [ESC, GS, b'x', b'D', _, _, ..] => Framing::Symbol(LengthField::of_bytes(4..6)),
            [ESC, GS, b'(' | b')', _, _, _, ..] => Framing::Function(LengthField::of_bytes(4..6)),
            [ESC, b'K' | b'L', _, _, ..] => columns(1),
            [ESC, b'X', _, _, ..] => columns(3),
            [ESC, ..] => Framing::Fixed,
            _ => Framing::Opaque,
        }
    }

    fn read(&self, bytes: &[u8]) -> Reading {
        let in_raster_mode = false;
        match self.decoder.decode(bytes, in_raster_mode, self.profile) {
            Ok(decoded) if matches!(decoded.outcome, Outcome::Command(_)) => Reading::Command {
                name: decoded.name,
                length: decoded.length,
            },
            Ok(_) => Reading::Other,
            Err(incomplete) => Reading::Incomplete {
                name: self.decoder.name_of_start(bytes),
                least_length: incomplete.least_length,
            },
        }
    }
}
