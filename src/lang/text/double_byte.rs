//! Reads double-byte text, whose characters may be split between two runs of bytes.

use std::ops::Range;

use super::{TextDecoder, half_width_style, put_character, wrap_for};
use crate::device::Device;
use crate::device::composer::CharacterWidth;
use crate::font::{DoubleByteCharacter, DoubleByteCode};
use crate::paper::DiagnosticCode;
use crate::profile::Quirk;
use crate::raster::{Bitmap, Rect};
use crate::text::hex;
use crate::units::Offset;

const WIDE_SPACE: char = '\u{3000}';
/// The geta mark is Unicode's stand-in for a character that a user has drawn.
const GETA: char = '〓';

/// The first bytes of a character whose last byte has not come. It is empty between characters.
#[derive(Debug, Default)]
pub struct HalfCharacter {
    pub(super) bytes: Vec<u8>,
    pub(super) offset: Offset,
}

impl TextDecoder {
    pub fn swap_half_character(&mut self, half: HalfCharacter) -> HalfCharacter {
        std::mem::replace(&mut self.half, half)
    }

    pub fn drop_half_character(&mut self) {
        self.half.bytes.clear();
    }

    /// Prints a blank for a character whose second half is not coming, and says so.
    pub fn end_half_character(&mut self, device: &mut Device) {
        if self.half.bytes.is_empty() {
            return;
        }
        if self.utf8 {
            return self.print_broken_utf8(device);
        }
        let HalfCharacter { bytes, offset } = std::mem::take(&mut self.half);
        let Some(code) = self.kanji_code else {
            return;
        };
        let names = device.recorder.command_names();
        let command = match code {
            DoubleByteCode::ShiftJis => names.end_shift_jis,
            _ => names.end_kanji,
        };
        let message = format!(
            "kanji mode is on, and took this byte for half of a {code} character; send {command} \
             before single-byte text"
        );
        let style = half_width_style(device);
        let recorder = &mut device.recorder;
        recorder.warn_at(offset, DiagnosticCode::KanjiMode, message);
        device.composer.wrap_for(style.pitch(), recorder);
        put_character(&style, ' ', offset..offset + bytes.len() as Offset, device);
    }

    /// Takes the next byte, and returns false if it is not part of a double-byte character.
    pub(super) fn read_double_byte(
        &mut self,
        code: DoubleByteCode,
        byte: u8,
        place: &Range<Offset>,
        device: &mut Device,
    ) -> bool {
        let pairs_every_byte =
            code == DoubleByteCode::Jis && device.profile.has(Quirk::JisPairsEveryByte);
        if self.half.bytes.is_empty() {
            if !code.is_lead(byte) && !pairs_every_byte {
                return false;
            }
            self.half.offset = place.start;
        }
        self.half.bytes.push(byte);
        let whole_place = self.half.offset..place.end;
        match code.decode(&self.half.bytes) {
            DoubleByteCharacter::Incomplete => return true,
            DoubleByteCharacter::Character(character) => {
                print_full_width(character, whole_place, device)
            }
            DoubleByteCharacter::External(number) => match device.memory.external_character(number)
            {
                Some(glyph) => print_external(glyph.clone(), whole_place, device),
                None => print_full_width(WIDE_SPACE, whole_place, device),
            },
            DoubleByteCharacter::Unassigned => {
                let bytes = hex(&self.half.bytes);
                let message = format!("{code} has no character {bytes}, so a box prints");
                let recorder = &mut device.recorder;
                recorder.warn_at(self.half.offset, DiagnosticCode::MissingGlyph, message);
                print_full_width(char::REPLACEMENT_CHARACTER, whole_place, device);
            }
            DoubleByteCharacter::Malformed if pairs_every_byte => {
                let recorder = &mut device.recorder;
                let message = format!(
                    "kanji mode reads all text in pairs, and {} is no JIS code, so a blank prints; \
                     send {} before single-byte text",
                    hex(&self.half.bytes),
                    recorder.command_names().end_kanji
                );
                recorder.warn_at(self.half.offset, DiagnosticCode::KanjiMode, message);
                print_full_width(WIDE_SPACE, whole_place, device);
            }
            DoubleByteCharacter::Malformed => {
                // This byte cannot finish the character, so it is read again as a new start.
                self.half.bytes.pop();
                self.end_half_character(device);
                return self.read_double_byte(code, byte, place, device);
            }
        }
        self.half.bytes.clear();
        true
    }
}

pub(super) fn print_full_width(character: char, place: Range<Offset>, device: &mut Device) {
    let style = device.composer.text_style(CharacterWidth::Full);
    wrap_for(&style, place.start, device);
    put_character(&style, character, place, device);
}

/// Prints a character that the host has drawn. The glyph is enlarged or cropped to the font's cell.
fn print_external(glyph: Bitmap, place: Range<Offset>, device: &mut Device) {
    let Device {
        composer, recorder, ..
    } = device;
    let style = composer.text_style(CharacterWidth::Full);
    let (width, height) = (style.face.width(), style.face.height());
    let glyph = if width > glyph.width() {
        glyph.resized(width, height)
    } else {
        glyph.cropped(Rect::sized(width, height))
    };
    composer.wrap_for(style.pitch(), recorder);
    composer.put_glyph(&style, GETA, glyph, place, recorder);
}
