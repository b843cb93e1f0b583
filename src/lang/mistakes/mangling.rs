//! Spots commands that went through a string, which turned each byte from 80h up into two.

use crate::device::Recorder;
use crate::paper::{Diagnostic, DiagnosticCode};
use crate::text::hex;
use crate::units::Offset;

/// A command with more parameters than this carries data, where any bytes may come.
const MOST_PARAMETERS: usize = 4;

#[derive(Debug, Default)]
pub struct ManglingChecker {
    /// The last command, if it ended in a byte that starts a UTF-8 pair.
    cut_off: Option<CutOffPair>,
}

#[derive(Debug)]
struct CutOffPair {
    command_start: Offset,
    command_name: String,
    first_byte: u8,
}

impl ManglingChecker {
    pub fn end_job(&mut self) {
        self.cut_off = None;
    }

    /// Looks at text that follows a command, and returns how many of its bytes are really the
    /// end of that command's mangled parameter.
    pub fn check_text(&mut self, bytes: &[u8], recorder: &mut Recorder) -> usize {
        let (Some(cut_off), Some(&second_byte)) = (self.cut_off.take(), bytes.first()) else {
            return 0;
        };
        let pair = [cut_off.first_byte, second_byte];
        if !is_mangled(&pair) {
            return 0;
        }
        let pair_start = recorder.command_start().saturating_sub(1);
        recorder.add_diagnostic(describe(
            &cut_off.command_name,
            cut_off.command_start,
            &pair,
            pair_start,
        ));
        1
    }

    pub fn check_command(&mut self, bytes: &[u8], is_picture: bool, recorder: &mut Recorder) {
        self.cut_off = None;
        let found = match bytes {
            _ if is_picture => find_in_picture(bytes),
            [_, _, parameters @ ..] if parameters.len() <= MOST_PARAMETERS => find_pair(bytes),
            _ => return,
        };
        let command_start = recorder.command_start();
        if let Some(index) = found {
            let pair = &bytes[index..index + 2];
            let mut diagnostic = describe(
                recorder.command_name(),
                command_start,
                pair,
                command_start + index as Offset,
            );
            // A picture has many such pairs, so mending one is no cure.
            if is_picture {
                diagnostic.fix = None;
            }
            recorder.add_diagnostic(diagnostic);
        } else if !is_picture && let [_, _, .., first_byte @ (0xC2 | 0xC3)] = *bytes {
            let command_name = recorder.command_name().into();
            self.cut_off = Some(CutOffPair {
                command_start,
                command_name,
                first_byte,
            });
        }
    }
}

/// The index of the first mangled pair.
pub fn find_pair(bytes: &[u8]) -> Option<usize> {
    bytes.windows(2).position(is_mangled)
}

/// A picture has been through a string if nearly all its high bytes come in mangled pairs.
fn find_in_picture(command: &[u8]) -> Option<usize> {
    const HEADER: usize = 18;
    const TELLING_PAIRS: usize = 8;
    const MOST_BYTES: usize = 4096;
    let sample = command.get(HEADER..command.len().min(MOST_BYTES))?;
    let starts = memchr::memchr2_iter(0xC2, 0xC3, sample);
    let pairs = starts
        .filter(|&start| sample.get(start..start + 2).is_some_and(is_mangled))
        .count();
    if pairs < TELLING_PAIRS {
        return None;
    }
    let high_bytes = sample.iter().filter(|byte| !byte.is_ascii()).count();
    // Each end of the sample may cut a pair in half.
    if high_bytes > 2 * pairs + 2 {
        return None;
    }
    Some(HEADER + find_pair(sample)?)
}

/// Whether this is how a byte of 80h or more looks after it has been encoded as UTF-8.
fn is_mangled(pair: &[u8]) -> bool {
    matches!(pair, [0xC2 | 0xC3, 0x80..=0xBF])
}

pub fn describe(name: &str, command_start: Offset, pair: &[u8], pair_start: Offset) -> Diagnostic {
    let meant = (pair[0] << 6) | (pair[1] & 0x3F);
    let message = format!(
        "{name}: {} is the byte {meant:02X} encoded as UTF-8; send the job as bytes, not as a \
         string (or encode it as Latin-1)",
        hex(pair)
    );
    Diagnostic::warning(
        DiagnosticCode::LooksLikeUtf8,
        command_start..pair_start + 2,
        message,
    )
    .with_fix(pair_start..pair_start + 2, [meant])
}
