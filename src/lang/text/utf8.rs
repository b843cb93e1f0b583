//! Reads UTF-8, on the few models that have it.

use std::ops::Range;

use super::double_byte::print_full_width;
use super::{HalfCharacter, TextDecoder, half_width_style, put_character, stack_if_mark, wrap_for};
use crate::device::Device;
use crate::font::{has_ambiguous_width, is_full_width};
use crate::paper::DiagnosticCode;
use crate::text::hex;
use crate::units::Offset;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

impl TextDecoder {
    /// Takes the next byte, and returns false if it is a character by itself.
    pub(super) fn read_utf8(
        &mut self,
        byte: u8,
        place: &Range<Offset>,
        device: &mut Device,
    ) -> bool {
        let is_continuation = (0x80..=0xBF).contains(&byte);
        if !is_continuation {
            self.end_half_character(device);
        }
        if byte.is_ascii() {
            return false;
        }
        if self.half.bytes.is_empty() {
            self.half.offset = place.start;
        }
        self.half.bytes.push(byte);
        match str::from_utf8(&self.half.bytes).map(|text| text.chars().next()) {
            Ok(Some(character)) => {
                self.half.bytes.clear();
                self.print_unicode(character, self.half.offset..place.end, device);
            }
            // The bytes are valid so far, and the rest of the character is still to come.
            Err(error) if error.error_len().is_none() => {}
            _ => self.print_broken_utf8(device),
        }
        true
    }

    fn print_unicode(&self, character: char, place: Range<Offset>, device: &mut Device) {
        if character == BYTE_ORDER_MARK || character.is_control() {
            return;
        }
        if is_full_width(character) || (self.ambiguous_wide && has_ambiguous_width(character)) {
            return print_full_width(character, place, device);
        }
        let style = half_width_style(device);
        if !stack_if_mark(&style, character, &place, device) {
            wrap_for(&style, place.start, device);
            put_character(&half_width_style(device), character, place, device);
        }
    }

    pub(super) fn print_broken_utf8(&mut self, device: &mut Device) {
        let HalfCharacter { bytes, offset } = std::mem::take(&mut self.half);
        let message = format!(
            "the printer is set to read UTF-8, and {} is not that, so a box prints; encode the text \
             as UTF-8, or select a code page",
            hex(&bytes)
        );
        device
            .recorder
            .warn_at(offset, DiagnosticCode::WrongCodePage, message);
        let place = offset..offset + bytes.len() as Offset;
        self.print_unicode(char::REPLACEMENT_CHARACTER, place, device);
    }
}
