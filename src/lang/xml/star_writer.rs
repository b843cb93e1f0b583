//! Writes text, pictures and machine commands for a Star printer, in Line Mode or StarPRNT.
//! WebPRNT and CloudPRNT both print through it.

use super::charset::{self, CodePages};
use super::writer::JobWriter;
use super::{TargetModel, Translation};
use crate::font::{CjkLanguage, CodePage, DoubleByteCode};
use crate::lang::TextCode;
use crate::paper::DiagnosticCode;
use crate::profile::Emulation;
use crate::raster::{Bitmap, Rect};
use crate::units::{Dots, Milliseconds};

/// The number that `ESC GS t` takes for UTF-8, in StarPRNT.
const UTF8_PAGE: u8 = 128;
/// `ESC k` prints a picture in strips of this many rows.
const STRIP_ROWS: u8 = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CutKind {
    pub partial: bool,
    /// Whether the last printing is first fed past the cutter.
    pub feed: bool,
}

pub struct StarWriter<'a> {
    target: TargetModel<'a>,
    pub(super) out: JobWriter,
    code_pages: CodePages,
    /// The page that this job or an earlier one has asked for, in which raw bytes are meant.
    chosen_page: Option<u8>,
    /// The page that this job has last selected, if it has selected any.
    current_page: Option<u8>,
    shift_jis_selected: bool,
}

impl<'a> StarWriter<'a> {
    pub fn new(target: TargetModel<'a>) -> Self {
        Self {
            target,
            out: JobWriter::default(),
            code_pages: CodePages::of(target.profile, target.config.emulation),
            chosen_page: page_number(target, target.text_code),
            current_page: None,
            shift_jis_selected: false,
        }
    }

    fn is_starprnt(&self) -> bool {
        self.target.config.emulation == Emulation::StarPrnt
    }

    pub(super) fn paper_width(&self) -> Dots {
        self.target.config.width
    }

    pub fn initialize(&mut self) {
        self.out.write(b"\x1B@");
        self.forget_modes();
        self.chosen_page = page_number(self.target, None);
    }

    /// Call it after commands that may have selected another code page.
    pub(super) fn forget_modes(&mut self) {
        self.chosen_page = None;
        self.current_page = None;
        self.shift_jis_selected = false;
    }

    pub(super) fn choose_page(&mut self, page: u8) {
        self.chosen_page = Some(page);
        self.select_page(page);
    }

    pub(super) fn choose_utf8(&mut self) {
        if self.is_starprnt() {
            self.choose_page(UTF8_PAGE);
        } else {
            self.out.note(
                DiagnosticCode::IgnoredCommand,
                "this model cannot read UTF-8, so the text is sent in its code pages",
            );
        }
    }

    pub(super) fn choose_double_byte(&mut self, language: CjkLanguage) {
        if self.fitted_font().map(DoubleByteCode::language) != Some(language) {
            return self
                .out
                .skip("the font for this codepage is not fitted; the cjk setting fits one");
        }
        if self.chosen_page == Some(UTF8_PAGE) {
            self.choose_page(0);
        }
        self.select_double_byte();
    }

    fn fitted_font(&self) -> Option<DoubleByteCode> {
        match self.target.config.double_byte? {
            DoubleByteCode::Jis => Some(DoubleByteCode::ShiftJis),
            code => Some(code),
        }
    }

    /// Turns Shift JIS on, if that font is fitted. The Chinese and Korean fonts need no command, as they are always on.
    fn select_double_byte(&mut self) {
        if self.fitted_font() == Some(DoubleByteCode::ShiftJis) && !self.shift_jis_selected {
            self.out.write(b"\x1B$\x01");
            self.shift_jis_selected = true;
        }
    }

    fn select_page(&mut self, page: u8) {
        if self.current_page != Some(page) {
            self.out.write(&[0x1B, 0x1D, b't', page]);
            self.current_page = Some(page);
        }
    }

    /// Goes back to the page that the job chose, if a character has needed another since.
    pub(super) fn restore_page(&mut self) {
        if let Some(page) = self.chosen_page
            && self.current_page.is_some()
        {
            self.select_page(page);
        }
    }

    /// A byte of text in the page that the job chose.
    pub fn text_byte(&mut self, byte: u8) {
        if !byte.is_ascii() {
            self.restore_page();
        }
        self.out.write(&[byte]);
    }

    pub fn text(&mut self, mut text: &str) {
        if self.chosen_page == Some(UTF8_PAGE) {
            return self.out.write(text.as_bytes());
        }
        let mut warned = false;
        loop {
            let (ascii, rest) = charset::split_ascii(text);
            self.out.write(ascii.as_bytes());
            let mut characters = rest.chars();
            let Some(character) = characters.next() else {
                return;
            };
            if !self.character(character) {
                if !warned {
                    let character = charset::describe(character);
                    self.out.warn(
                        DiagnosticCode::MissingGlyph,
                        format!("no character set of this model has {character}, so ? prints"),
                    );
                    warned = true;
                }
                self.out.write(b"?");
            }
            text = characters.as_str();
        }
    }

    /// Writes a character beyond ASCII. Returns false if the model cannot print it.
    fn character(&mut self, character: char) -> bool {
        // With a double-byte font fitted, bytes from 80h up are read in pairs.
        if let Some(code) = self.fitted_font() {
            let Some(bytes) = charset::double_byte(code, character) else {
                return self.half_width_katakana(character);
            };
            self.select_double_byte();
            self.out.write(&bytes);
            return true;
        }
        let preferred = self.chosen_page.or(self.current_page);
        let Some(found) = self.code_pages.find(character, preferred) else {
            return false;
        };
        self.select_page(found.page);
        self.out.write(&[found.byte]);
        true
    }

    /// Writes a half-width katakana, which is one byte from A1h to DFh in Shift JIS. Returns false for any other
    /// character, or if that font is not fitted.
    fn half_width_katakana(&mut self, character: char) -> bool {
        let byte = (0xA1..=0xDF)
            .zip('\u{FF61}'..)
            .find_map(|(byte, katakana)| (katakana == character).then_some(byte));
        match byte {
            Some(byte) if self.fitted_font() == Some(DoubleByteCode::ShiftJis) => {
                self.out.write(&[byte]);
                true
            }
            _ => false,
        }
    }

    pub fn picture(&mut self, picture: &Bitmap) {
        // The printer would refuse a wider picture, and print its data as text.
        let width = self.paper_width();
        if picture.width() > width {
            self.out.warn(
                DiagnosticCode::Clipped,
                format!(
                    "the picture is {} dots wide and the paper {width}, so its right side is lost; \
                     scale it down",
                    picture.width()
                ),
            );
            return self.picture(&picture.cropped(Rect::sized(width, picture.height())));
        }
        if picture.bytes().is_empty() {
            return;
        }
        if self.is_starprnt() {
            self.raster_blocks(picture);
        } else {
            self.strips(picture);
        }
    }

    /// Writes the picture with StarPRNT's `ESC GS S`.
    fn raster_blocks(&mut self, picture: &Bitmap) {
        let row_bytes = picture.stride();
        for block in picture.bytes().chunks(row_bytes * usize::from(u16::MAX)) {
            let rows = block.len() / row_bytes;
            self.out.write(b"\x1B\x1DS\x01");
            self.out.write_u16s(&[row_bytes as u16, rows as u16]);
            self.out.write(&[0]);
            self.out.write(block);
        }
    }

    /// Line Mode has no command that aligns a picture of any height. So the picture is written in strips with `ESC k`,
    /// and the last strip is padded with blank rows.
    fn strips(&mut self, picture: &Bitmap) {
        let strip_bytes = picture.stride() * usize::from(STRIP_ROWS);
        for strip in picture.bytes().chunks(strip_bytes) {
            self.out.write(b"\x1Bk");
            self.out.write_u16s(&[picture.stride() as u16]);
            self.out.write(strip);
            self.out.write(&vec![0; strip_bytes - strip.len()]);
            self.out.write(&[0x1B, b'I', STRIP_ROWS]);
        }
    }

    pub fn cut(&mut self, cut: CutKind) {
        let mode = u8::from(cut.partial) + 2 * u8::from(cut.feed);
        self.out.write(&[0x1B, b'd', mode]);
    }

    pub fn pulse_first_drawer(&mut self, on: Milliseconds, off: Milliseconds) {
        let hundredths = |time: Milliseconds| (time.0 / 10).clamp(1, 127) as u8;
        // `ESC BEL` sets the times, and `BEL` sends the pulse.
        self.out
            .write(&[0x1B, 0x07, hundredths(on), hundredths(off), 0x07]);
    }

    /// Rings buzzer 1 or 2, for 200 ms each time.
    pub fn ring(&mut self, buzzer: u8, times: u8) {
        // `ESC GS EM DC1` sets the on and off times, in units of 20 ms, and `ESC GS EM DC2` rings.
        self.out.write(&[0x1B, 0x1D, 0x19, 0x11, buzzer, 10, 10]);
        self.out.write(&[0x1B, 0x1D, 0x19, 0x12, buzzer, times, 0]);
    }

    pub fn finish(self) -> Translation {
        self.out.finish()
    }
}

/// The parameter of `ESC GS t` that selects this encoding, or else the code page that is in force after `ESC @`.
fn page_number(target: TargetModel<'_>, code: Option<TextCode>) -> Option<u8> {
    let wanted = match code {
        Some(TextCode::Utf8) => return Some(UTF8_PAGE),
        Some(TextCode::Page(page)) => page,
        None => target.config.code_page.unwrap_or(CodePage::Star),
    };
    for (&number, &page) in target.profile.code_pages_in(target.config.emulation) {
        if page == wanted {
            return Some(number);
        }
    }
    None
}
