//! Decodes ESC/POS by a model's table, with ESC/POS's rule for commands that are not in it.

use std::sync::LazyLock;

use super::table::{EscPosParser, rows};
use super::{Command, specs};
use crate::lang::table::{Context, Decoded, Decoder, Incomplete, Spec};
use crate::profile::Profile;

pub const DLE: u8 = 0x10;
pub const ESC: u8 = 0x1B;
pub const FS: u8 = 0x1C;
pub const GS: u8 = 0x1D;

static ALL_PREFIXES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| specs().map(Spec::prefix).collect());

pub struct EscPosDecoder(Decoder<EscPosParser>);

impl EscPosDecoder {
    pub fn new(profile: &Profile) -> Self {
        Self(Decoder::new(profile, rows()))
    }

    pub fn decode<'a>(
        &self,
        bytes: &'a [u8],
        context: Context<'_>,
    ) -> Result<Decoded<Command<'a>>, Incomplete> {
        match self.0.decode(bytes, context)? {
            Some(decoded) => Ok(decoded),
            None => self.decode_unknown(bytes),
        }
    }

    pub fn name_of_start(&self, bytes: &[u8]) -> String {
        self.0.name_of_start(bytes)
    }

    /// A printer drops an unknown control code. If that opens a family of commands, it drops the
    /// next byte too. The parameters are read as data, since it cannot know how many there are.
    fn decode_unknown<'a>(&self, bytes: &[u8]) -> Result<Decoded<Command<'a>>, Incomplete> {
        let length = match bytes[0] {
            ESC | FS | GS => 2,
            DLE => 1,
            other if self.0.has_command_starting(other) => 2,
            _ => 1,
        };
        Decoded::unknown(bytes, length, &ALL_PREFIXES)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::built_in;

    fn name_and_length(model: &str, bytes: &[u8]) -> (String, usize) {
        let profile = built_in(model).unwrap();
        let decoder = EscPosDecoder::new(&profile);
        let decoded = decoder.decode(bytes, Context::at_rest(&profile)).unwrap();
        (decoded.name.into(), decoded.length)
    }

    #[test]
    fn an_unknown_command_loses_two_bytes_but_is_named_in_full() {
        let qr_model = b"\x1D(k\x04\x001A2\x00";
        assert_eq!(
            name_and_length("citizen-ppu231", qr_model),
            ("GS ( k".into(), 2)
        );
        assert_eq!(
            name_and_length("epson-tm-t20", qr_model),
            ("GS ( k".into(), 9)
        );
    }

    #[test]
    fn dc2_opens_a_command_only_on_a_model_that_has_such_commands() {
        assert_eq!(name_and_length("sanei-bl112ps", b"\x12zz").1, 2);
        assert_eq!(name_and_length("epson-tm-t20", b"\x12zz").1, 1);
    }
}
