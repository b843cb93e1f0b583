//! Writes Unicode text in the model's character sets.

use crate::font::{CjkLanguage, DoubleByteCode};
use crate::lang::xml::TargetModel;
use crate::lang::xml::charset::{self, CodePages};
use crate::lang::xml::writer::JobWriter;
use crate::paper::DiagnosticCode;

/// What `lang` says of the text that follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LangEncoding {
    SingleByte,
    DoubleByte(CjkLanguage),
    Utf8,
}

/// Writes Unicode text, and keeps track of the printer's modes. `code_page` and `kanji_mode` are `None` when the
/// printer's state is not known.
#[derive(Debug)]
pub struct TextEncoder {
    code_pages: CodePages,
    pub fitted_font: Option<DoubleByteCode>,
    pub encoding: LangEncoding,
    code_page: Option<u8>,
    kanji_mode: Option<bool>,
    /// The magnification of characters, from 1 to 8. `GS !` sets both factors at once, so each is remembered.
    pub width: u8,
    pub height: u8,
}

impl TextEncoder {
    /// The modes after `ESC @`.
    pub fn new(target: TargetModel<'_>) -> Self {
        Self {
            code_pages: CodePages::of(target.profile, target.config.emulation),
            fitted_font: target.config.double_byte,
            encoding: LangEncoding::SingleByte,
            // A setting can choose another page than 0 to start with.
            code_page: target.config.code_page.is_none().then_some(0),
            kanji_mode: Some(target.config.starts_in_kanji_mode),
            width: 1,
            height: 1,
        }
    }

    /// Call it after raw commands, which may have selected another page or mode.
    pub fn forget_printer_modes(&mut self) {
        self.code_page = None;
        if self.fitted_font.is_some() {
            self.kanji_mode = None;
        }
    }

    pub fn write_text(&mut self, out: &mut JobWriter, mut text: &str) {
        if self.encoding == LangEncoding::Utf8 {
            return out.write(text.as_bytes());
        }
        let mut warned = false;
        loop {
            let (ascii, rest) = charset::split_ascii(text);
            self.write_ascii(out, ascii);
            let mut characters = rest.chars();
            let Some(character) = characters.next() else {
                return;
            };
            if !self.write_character(out, character) {
                if !warned {
                    out.warn(DiagnosticCode::MissingGlyph, self.why_missing(character));
                    warned = true;
                }
                self.write_ascii(out, "?");
            }
            text = characters.as_str();
        }
    }

    fn write_ascii(&mut self, out: &mut JobWriter, ascii: &str) {
        // JIS is the one code whose pairs are made of ASCII bytes.
        if !ascii.is_empty() && self.fitted_font == Some(DoubleByteCode::Jis) {
            self.set_kanji_mode(out, false);
        }
        out.write(ascii.as_bytes());
    }

    /// Writes a character beyond ASCII. Returns false if the model cannot print it.
    fn write_character(&mut self, out: &mut JobWriter, character: char) -> bool {
        let font = self
            .fitted_font
            .filter(|code| self.encoding == LangEncoding::DoubleByte(code.language()));
        let wide = font.and_then(|code| charset::double_byte(code, character));
        let narrow = self.code_pages.find(character, self.code_page);
        match (wide, narrow) {
            // GB18030 has four bytes for every character there is, but no font has glyphs for all.
            (Some(bytes), _) if bytes.len() == 2 || narrow.is_none() => {
                self.set_kanji_mode(out, true);
                out.write(&bytes);
            }
            (_, Some(found)) => {
                self.set_kanji_mode(out, false);
                if self.code_page != Some(found.page) {
                    out.write(&[0x1B, b't', found.page]);
                    self.code_page = Some(found.page);
                }
                out.write(&[found.byte]);
            }
            _ => return false,
        }
        true
    }

    pub fn set_kanji_mode(&mut self, out: &mut JobWriter, on: bool) {
        if self.kanji_mode != Some(on) {
            out.write(if on { b"\x1C&" } else { b"\x1C." });
            self.kanji_mode = Some(on);
        }
    }

    fn why_missing(&self, character: char) -> String {
        let fitted = self.fitted_font.map(DoubleByteCode::language);
        let fix = match self.encoding {
            LangEncoding::DoubleByte(language) if fitted != Some(language) => {
                "the font for this lang is not fitted; the cjk setting fits one"
            }
            LangEncoding::DoubleByte(_) => "send it as an <image>",
            _ => {
                "Chinese, Japanese and Korean need lang and a fitted font, and the rest an <image>"
            }
        };
        let character = charset::describe(character);
        format!("no code page of this model has {character}, so ? prints; {fix}")
    }
}
