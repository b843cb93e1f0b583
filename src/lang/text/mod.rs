//! Turns the bytes of text into characters in the line. Every language reads text this way.

mod double_byte;
mod utf8;

use std::ops::Range;

pub use self::double_byte::HalfCharacter;

use crate::device::Device;
use crate::device::composer::CharacterWidth;
use crate::font::{CjkLanguage, CodePage, DoubleByteCode, International, is_thai_mark};
use crate::paper::{Diagnostic, DiagnosticCode, TextStyle};
use crate::profile::{Config, Profile, Quirk};
use crate::raster::Rect;
use crate::text::plural;
use crate::units::Offset;

const DEL: u8 = 0x7F;

/// Where a run of text comes from. This decides which bytes of the job are recorded as each character's source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextOrigin {
    /// The text is the current command's bytes, so each character has its own offset.
    Job,
    /// The text comes from a macro or a counter. All of it belongs to the command that called it.
    Command,
}

/// What a byte of text from 80h up stands for, outside kanji mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextCode {
    Page(CodePage),
    Utf8,
}

/// The modes that decide which characters the bytes of text stand for.
#[derive(Debug)]
pub struct TextDecoder {
    code_page: CodePage,
    international: International,
    /// Whether characters that the host has defined replace the font's own.
    download_set: bool,
    /// The code of the double-byte font, if one is fitted.
    kanji_code: Option<DoubleByteCode>,
    kanji_mode: bool,
    /// Whether the job asked for kanji itself, as opposed to finding the mode on by default.
    kanji_asked: bool,
    shift_jis_needs_kanji_mode: bool,
    /// While this is on, code pages and kanji mode do not count.
    utf8: bool,
    /// Whether UTF-8 characters that have no certain width take the cell of a kanji.
    ambiguous_wide: bool,
    half: HalfCharacter,
}

impl TextDecoder {
    pub fn new(profile: &Profile, config: &Config) -> Self {
        Self {
            code_page: config.code_page.unwrap_or(CodePage::Pc437),
            international: config.international.unwrap_or(International::Usa),
            download_set: false,
            kanji_code: config.double_byte,
            kanji_mode: config.starts_in_kanji_mode,
            kanji_asked: false,
            shift_jis_needs_kanji_mode: profile.has(Quirk::ShiftJisNeedsKanjiMode),
            utf8: false,
            ambiguous_wide: false,
            half: HalfCharacter::default(),
        }
    }

    pub fn code_page(&self) -> CodePage {
        self.code_page
    }

    pub fn set_code_page(&mut self, page: CodePage) {
        self.code_page = page;
    }

    pub fn set_international(&mut self, set: International) {
        self.international = set;
    }

    pub fn uses_download_set(&self) -> bool {
        self.download_set
    }

    pub fn use_download_set(&mut self, on: bool) {
        self.download_set = on;
    }

    /// The code of the double-byte font, whether or not text is being read in it.
    pub fn kanji_code(&self) -> Option<DoubleByteCode> {
        self.kanji_code
    }

    /// Chooses among the codes of a Japanese font. The other fonts have just one each.
    pub fn select_japanese_code(&mut self, code: DoubleByteCode) {
        self.kanji_asked |= code == DoubleByteCode::ShiftJis;
        let fitted = self.kanji_code.map(DoubleByteCode::language);
        if fitted == Some(CjkLanguage::Japanese) {
            self.kanji_code = Some(code);
        }
    }

    pub fn set_kanji_mode(&mut self, on: bool) {
        self.kanji_mode = on;
        self.kanji_asked = on;
    }

    /// Ends kanji mode because another font is chosen. The job still counts as one that uses kanji.
    pub fn leave_kanji_font(&mut self) {
        self.kanji_mode = false;
    }

    /// Whether the job asked for kanji, and did not just find the mode on.
    pub fn was_kanji_asked(&self) -> bool {
        self.kanji_asked
    }

    pub fn is_utf8(&self) -> bool {
        self.utf8
    }

    pub fn set_utf8(&mut self, on: bool) {
        self.utf8 = on;
    }

    pub fn set_ambiguous_wide(&mut self, wide: bool) {
        self.ambiguous_wide = wide;
    }

    /// Shift-JIS shows by its first byte where a kanji starts, so most models need no mode for it.
    pub fn is_kanji_always_on(&self) -> bool {
        self.kanji_code == Some(DoubleByteCode::ShiftJis) && !self.shift_jis_needs_kanji_mode
    }

    /// The code in which text is being read as double-byte, if it is.
    pub fn double_byte(&self) -> Option<DoubleByteCode> {
        if !self.utf8 && (self.kanji_mode || self.is_kanji_always_on()) {
            self.kanji_code
        } else {
            None
        }
    }

    /// Adds text to the line, and starts a new line whenever that one is full.
    pub fn print(&mut self, bytes: &[u8], origin: TextOrigin, device: &mut Device) {
        let command = device.recorder.command_bytes();
        let double_byte = self.double_byte();
        let ascii_prints_as_it_is = origin == TextOrigin::Job
            && double_byte.is_none()
            && !self.download_set
            && self.international == International::Usa;
        // A new line can end double width, so the style is fetched again after each wrap.
        let mut style = half_width_style(device);
        let mut index = 0;
        while let Some(&byte) = bytes.get(index) {
            let offset = command.start + index as Offset;
            let place = match origin {
                TextOrigin::Job => offset..offset + 1,
                TextOrigin::Command => command.clone(),
            };
            index += 1;
            let is_part_of_longer_character = match double_byte {
                Some(code) => self.read_double_byte(code, byte, &place, device),
                None => self.utf8 && self.read_utf8(byte, &place, device),
            };
            if is_part_of_longer_character {
                style = half_width_style(device);
                continue;
            }
            let Some(character) = self.single_byte_character(byte, device) else {
                continue;
            };
            if stack_if_mark(&style, character, &place, device) {
                continue;
            }
            if wrap_for(&style, place.start, device) {
                style = half_width_style(device);
            }
            self.print_single_byte(&style, byte, character, place, device);
            if ascii_prints_as_it_is {
                let (rest, recorder) = (&bytes[index..], &mut device.recorder);
                index += device
                    .composer
                    .extend_with_ascii(&style, rest, offset + 1, recorder);
            }
        }
    }

    fn print_single_byte(
        &self,
        style: &TextStyle,
        byte: u8,
        character: char,
        place: Range<Offset>,
        device: &mut Device,
    ) {
        let font = device.composer.style().font;
        if self.download_set
            && let Some(glyph) = device.memory.download_character(font, byte)
        {
            let glyph = glyph.cropped(Rect::sized(style.face.width(), style.face.height()));
            let recorder = &mut device.recorder;
            device
                .composer
                .put_glyph(style, character, glyph, place, recorder);
        } else {
            put_character(style, character, place, device);
        }
    }

    /// The character that a byte stands for, or `None` if the model ignores that byte.
    fn single_byte_character(&self, byte: u8, device: &Device) -> Option<char> {
        let profile = &device.profile;
        let shift_jis = self.double_byte() == Some(DoubleByteCode::ShiftJis);
        let page = if shift_jis && !profile.has(Quirk::ShiftJisKeepsCodePage) {
            CodePage::Katakana
        } else {
            self.code_page
        };
        Some(match byte {
            ..DEL => self.international.character(byte),
            DEL | 0xFF
                if profile.has(Quirk::BlankCodesIgnored) && !self.is_defined(byte, device) =>
            {
                return None;
            }
            DEL if profile.has(Quirk::EuroAt7F) => '€',
            DEL => ' ',
            0x80 | 0xFD.. if shift_jis => ' ',
            _ => page.character(byte),
        })
    }

    /// Whether a download character prints in place of this byte.
    fn is_defined(&self, byte: u8, device: &Device) -> bool {
        let font = device.composer.style().font;
        self.download_set && device.memory.download_character(font, byte).is_some()
    }
}

/// Prints a Thai mark on the character before it, and returns whether it did.
fn stack_if_mark(
    style: &TextStyle,
    character: char,
    place: &Range<Offset>,
    device: &mut Device,
) -> bool {
    is_thai_mark(character)
        && device
            .composer
            .stack_mark(style, character, place.clone(), &mut device.recorder)
}

/// Starts a new line, with a note, if the character at `offset` does not fit. Returns whether the line wrapped.
fn wrap_for(style: &TextStyle, offset: Offset, device: &mut Device) -> bool {
    let Device {
        composer, recorder, ..
    } = device;
    if !composer.wrap_for(style.pitch(), recorder) {
        return false;
    }
    if !recorder.count_repeat(DiagnosticCode::LineWrapped) {
        let columns = composer.line_length().count() / style.pitch().count();
        let message = format!(
            "the line is full at {} of this size, so the rest prints on the next; lay the receipt out \
             for that width",
            plural(columns, "column")
        );
        recorder.add_diagnostic(Diagnostic::note(
            DiagnosticCode::LineWrapped,
            offset..offset + 1,
            message,
        ));
    }
    true
}

fn half_width_style(device: &Device) -> TextStyle {
    device.composer.text_style(CharacterWidth::Half)
}

/// Adds a character of the font, with a warning if the font lacks it.
fn put_character(style: &TextStyle, character: char, place: Range<Offset>, device: &mut Device) {
    let recorder = &mut device.recorder;
    // A caller that passes the replacement character has already given its own warning.
    let may_be_missing = !character.is_ascii() && character != char::REPLACEMENT_CHARACTER;
    if may_be_missing && !style.face.has(character) {
        let message = format!(
            "tillroll's font has no glyph for U+{:04X} at this size, so a box prints",
            u32::from(character)
        );
        recorder.warn_at(place.start, DiagnosticCode::MissingGlyph, message);
    }
    device
        .composer
        .put_character(style, character, place, recorder);
}
