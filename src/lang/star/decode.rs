//! Decodes Star's languages by their table, with Star's rule for commands that are not in it.

use std::sync::{LazyLock, OnceLock};

use super::command::{StarCommand, StarRaster};
use super::table::{FAMILIES, StarParser, rows};
use crate::lang::table::{Context, Decoded, Decoder, Incomplete};
use crate::profile::{Emulation, Profile};

pub const ACK: u8 = 0x06;
pub const DLE: u8 = 0x10;
pub const ESC: u8 = 0x1B;
pub const FS: u8 = 0x1C;
pub const GS: u8 = 0x1D;
pub const RS: u8 = 0x1E;

static ALL_PREFIXES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let rows = FAMILIES.iter().flat_map(|family| family.rows);
    rows.map(|row| row.spec.prefix()).collect()
});

pub struct StarDecoder(Decoder<StarParser>);

impl StarDecoder {
    /// A language has the same commands on every model, so each decoder is built just once.
    pub fn of(language: Emulation) -> &'static Self {
        static ESC_POS: OnceLock<StarDecoder> = OnceLock::new();
        static LINE: OnceLock<StarDecoder> = OnceLock::new();
        static PRNT: OnceLock<StarDecoder> = OnceLock::new();
        static GRAPHIC: OnceLock<StarDecoder> = OnceLock::new();
        let decoder = match language {
            Emulation::EscPos => &ESC_POS,
            Emulation::StarLine => &LINE,
            Emulation::StarPrnt => &PRNT,
            Emulation::StarGraphic => &GRAPHIC,
        };
        decoder.get_or_init(|| Self(Decoder::with_all(rows(language))))
    }

    /// In raster mode the letters `b` and `k` start commands. Elsewhere they are text.
    pub fn decode<'a>(
        &self,
        bytes: &'a [u8],
        in_raster_mode: bool,
        profile: &Profile,
    ) -> Result<Decoded<StarCommand<'a>>, Incomplete> {
        let context = Context::at_rest(profile);
        let decoded = match bytes {
            [b'b' | b'k', ..] if in_raster_mode => self.0.decode_command(bytes, context)?,
            _ => self.0.decode(bytes, context)?,
        };
        let Some(mut decoded) = decoded else {
            return decode_unknown(bytes);
        };
        if in_raster_mode
            && decoded.is_text()
            && let Some(next_row) = memchr::memchr2(b'b', b'k', &bytes[..decoded.length])
        {
            decoded.length = next_row;
        }
        Ok(decoded)
    }

    pub fn name_of_start(&self, bytes: &[u8]) -> String {
        self.0.name_of_start(bytes)
    }
}

/// A printer drops the bytes that it has read by the time it finds that it has no such command.
/// The parameters are then read as data.
fn decode_unknown<'a>(bytes: &[u8]) -> Result<Decoded<StarCommand<'a>>, Incomplete> {
    let length = match bytes {
        [ESC, b'*', b'r', ..] => 4,
        [ESC, FS | GS | RS, ..] => 3,
        [ESC | GS | DLE, ..] => 2,
        _ => 1,
    };
    Decoded::unknown(bytes, length, &ALL_PREFIXES)
}

/// Whether the printer is in raster mode after this command. It is for code that reads a job without carrying it out.
pub fn is_in_raster_mode_after(
    decoded: &Decoded<StarCommand<'_>>,
    was_in_raster_mode: bool,
) -> bool {
    match decoded.command() {
        Some(StarCommand::Raster(StarRaster::Enter)) => true,
        Some(StarCommand::Raster(StarRaster::Leave) | StarCommand::Initialize) => false,
        Some(StarCommand::RealTime(command)) => was_in_raster_mode && !command.clears_buffers(),
        _ => was_in_raster_mode,
    }
}

/// The languages that a job could be meant for. `profile` is any Star model's.
///
/// The first command that only Star or only ESC/POS has decides between the two, because picture
/// data that comes later could look like anything. A job with no such command counts as ESC/POS.
pub fn languages_of(mut job: &[u8], profile: &Profile) -> &'static [Emulation] {
    let decoder = StarDecoder::of(Emulation::StarPrnt);
    let mut is_star = false;
    let mut has_raster = false;
    let mut has_text = false;
    let mut in_raster_mode = false;
    while let Ok(decoded) = decoder.decode(job, in_raster_mode, profile) {
        let (bytes, rest) = job.split_at(decoded.length);
        if !is_star && decoded.spec.is_none() && is_escpos(bytes) {
            break;
        }
        is_star |= is_only_star(bytes);
        has_text |= decoded.is_text() && !in_raster_mode;
        in_raster_mode = is_in_raster_mode_after(&decoded, in_raster_mode);
        has_raster |= in_raster_mode;
        job = rest;
    }
    if !is_star {
        &[Emulation::EscPos]
    } else if has_raster && !has_text {
        &[
            Emulation::StarLine,
            Emulation::StarPrnt,
            Emulation::StarGraphic,
        ]
    } else {
        &[Emulation::StarLine, Emulation::StarPrnt]
    }
}

/// Whether these are the bytes of a command that no ESC/POS printer has.
fn is_only_star(command: &[u8]) -> bool {
    const BEL: u8 = 0x07;
    matches!(
        command,
        [
            ESC,
            BEL | FS | GS | RS | b'4' | b'5' | b'F' | b'X' | b'b' | b'k' | b'z',
            ..
        ] | [ESC, b'*', b'r', ..]
    )
}

/// Whether an undefined command starts as a common one of ESC/POS does.
pub fn is_escpos(command: &[u8]) -> bool {
    match command {
        [GS, second] => b"!(*/8BHILPVWafhkrvw".contains(second),
        [ESC, second] => b"!*23=GV\\cmv{".contains(second),
        [DLE, 0x04 | 0x05 | 0x14] => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::built_in;

    fn length_of(bytes: &[u8], in_raster_mode: bool) -> usize {
        let profile = built_in("star-tsp650ii").unwrap();
        let decoder = StarDecoder::of(Emulation::StarLine);
        decoder
            .decode(bytes, in_raster_mode, &profile)
            .unwrap()
            .length
    }

    #[test]
    fn an_undefined_command_loses_the_bytes_that_showed_it_to_be_so() {
        assert_eq!(length_of(b"\x03abcd", false), 1);
        assert_eq!(length_of(b"\x1B\"abcd", false), 2);
        assert_eq!(length_of(b"\x1D!abcd", false), 2);
        assert_eq!(length_of(b"\x1B\x1D~abcd", false), 3);
    }

    #[test]
    fn the_first_parameter_out_of_range_ends_the_command() {
        assert_eq!(length_of(b"\x1Bi\x09\x01", false), 3);
        assert_eq!(length_of(b"\x1Bi\x01\x09", false), 4);
    }

    #[test]
    fn b_starts_a_row_only_in_raster_mode() {
        assert_eq!(length_of(b"b\x02\x00\x04\x18", true), 5);
        assert_eq!(length_of(b"b\x02\x00\x04\x18", false), 1);
        assert_eq!(length_of(b"crab\x01\x00\xFF", true), 3);
    }

    #[test]
    fn the_first_telling_command_decides_a_jobs_language() {
        let profile = built_in("star-mc-print3").unwrap();
        let count = |job: &[u8]| languages_of(job, &profile).len();
        assert_eq!(languages_of(b"Plain\n", &profile), [Emulation::EscPos]);
        assert_eq!(count(b"\x1Dv0\0\x03\0\x01\0\x1B\x1Da"), 1);
        assert_eq!(count(b"\x1B@\x1B\x1Da\x01Total\n"), 2);
        assert_eq!(count(b"\x1B*rAb\x01\0\xFF\x1B*rB"), 3);
    }
}
