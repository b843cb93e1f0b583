//! Spots a picture's dots being read as text and commands, which would give dozens of warnings for one mistake.

use std::ops::Range;

use crate::device::Recorder;
use crate::paper::{Diagnostic, DiagnosticCode};
use crate::units::Offset;

/// This many different control codes that the printer does not know are a sign of dots, because text has fewer.
const TELLING_CODES: u32 = 5;
/// A spill has ended when this many bytes go by with no such code.
const LONGEST_GAP: Offset = 256;

#[derive(Debug, Default)]
pub struct SpillChecker {
    source: Option<SpillSource>,
}

/// A command after which dots may spill: a picture, or a command that the model lacks.
#[derive(Debug)]
struct SpillSource {
    /// This is `None` for a command that the model lacks, which has had its own warning.
    picture_name: Option<String>,
    bytes: Range<Offset>,
    /// A bit for each unknown control code that has come since.
    codes: u32,
    last_code_at: Offset,
}

impl SpillChecker {
    pub fn end_job(&mut self) {
        self.source = None;
    }

    /// Takes the current command.
    pub fn add_command(
        &mut self,
        bytes: &[u8],
        is_known: bool,
        is_picture: bool,
        recorder: &mut Recorder,
    ) {
        let place = recorder.command_bytes();
        self.source
            .take_if(|source| place.start > source.last_code_at + LONGEST_GAP);
        match (bytes, &mut self.source) {
            (&[code @ 1..=0x1F], Some(source)) if !is_known && code != b'\r' => {
                source.add_code(code, place.start, recorder);
            }
            // Dots can spell any command.
            (_, Some(source)) if source.codes != 0 => {}
            ([_, _, ..], _) if is_picture || !is_known => {
                self.source = Some(SpillSource {
                    picture_name: is_picture.then(|| recorder.command_name().into()),
                    codes: 0,
                    last_code_at: place.end,
                    bytes: place,
                });
            }
            _ => {}
        }
    }
}

impl SpillSource {
    fn add_code(&mut self, code: u8, offset: Offset, recorder: &mut Recorder) {
        let was_sure = self.codes.count_ones() >= TELLING_CODES;
        self.codes |= 1 << code;
        self.last_code_at = offset;
        if self.codes.count_ones() < TELLING_CODES {
            return;
        }
        if !was_sure && let Some(name) = &self.picture_name {
            let message = format!(
                "{name}: its size does not fit its data, so a picture's dots are read as text after it; check its \
                 width and height against the number of bytes"
            );
            recorder.add_diagnostic(Diagnostic::warning(
                DiagnosticCode::LengthMismatch,
                self.bytes.clone(),
                message,
            ));
        }
        recorder.explain_away(self.bytes.end..offset + LONGEST_GAP);
    }
}
